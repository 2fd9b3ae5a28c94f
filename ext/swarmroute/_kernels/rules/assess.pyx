"""The one exact statement of whether a route is valid, and of what it costs."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetContext, PyCapsule_New, PyCapsule_SetContext
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.math cimport INFINITY, NAN

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.limits cimport (CAPACITY, DISTANCE, DURATION, ROAD, SHIFT, STOPS,
                                               WINDOW, extent_faults, route_cost)
from swarmroute._kernels.rules.load cimport fill_loads, overload
from swarmroute._kernels.rules.windows cimport Call, Trip, drive
from swarmroute._kernels.types cimport FLEXIBLE, Model, Vehicle

cdef Call one_call
CALL = np.asarray(<Call[:1]> &one_call).dtype
FAULTS = {
    "capacity": CAPACITY, "stops": STOPS, "window": WINDOW, "road": ROAD, "shift": SHIFT,
    "duration": DURATION, "distance": DISTANCE,
}


cdef Verdict assess(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Call* calls=NULL
) noexcept nogil:
    cdef Verdict verdict = Verdict(0, 0, vehicle.opens, 0)
    cdef double unused
    if size == 0:
        return verdict
    if model.timing == FLEXIBLE or model.flexible and calls != NULL:
        verdict.departure = best_departure(model, vehicle, stops, size, &unused)
    cdef Trip trip = drive(model, vehicle, stops, size, verdict.departure, calls)
    cdef double surplus = overload(model, vehicle, stops, size)
    verdict.cost = route_cost(vehicle, trip.distance, trip.penalty)
    verdict.faults = extent_faults(vehicle, trip.distance, size) | trip.faults
    verdict.faults |= CAPACITY * (surplus > 0) | ROAD * (trip.gaps > 0)
    verdict.excess = surplus + trip.gaps + trip.overtime / model.horizon
    if verdict.faults & DISTANCE:
        verdict.excess += (trip.distance - vehicle.max_distance) / trip.distance
    if verdict.faults & STOPS:
        verdict.excess += <double> (size - vehicle.max_stops) / size
    return verdict


def timetable(Instance instance, int vehicle_type, const int[::1] stops):
    """A route that is not empty: its departure, the names of its faults, its `Call`s, and its
    load on leaving the depot (row 0) and each stop, with a column for each unit.
    """
    cdef const Model* model = &instance.model
    cdef int size = stops.shape[0], unit
    calls, loads = np.empty(size + 1, CALL), np.empty((size + 1, model.units))
    cdef Call[::1] rows = calls
    cdef double[:, ::1] aboard = loads
    cdef Verdict verdict
    with nogil:
        verdict = assess(model, &model.vehicles[vehicle_type], &stops[0], size, &rows[0])
        for unit in range(model.units):
            fill_loads(model, &stops[0], size, unit, &aboard[0, unit], model.units)
    faults = [name for name, bit in FAULTS.items() if verdict.faults & bit]
    return verdict.departure, faults, calls, loads


def assess_types(Instance instance, const int[::1] stops):
    """A row of (cost, excess) for each vehicle type on a route that is not empty."""
    cdef const Model* model = &instance.model
    result = np.empty((model.types, 2))
    cdef double[:, ::1] rows = result
    cdef Verdict verdict
    cdef int index
    with nogil:
        for index in range(model.types):
            verdict = assess(model, &model.vehicles[index], &stops[0], stops.shape[0])
            rows[index, 0], rows[index, 1] = verdict.cost, verdict.excess
    return result


def solo_costs(Instance instance, const int[::1] customers):
    """The cost of serving each customer alone with the cheapest type that can; inf if none can."""
    cdef const Model* model = &instance.model
    result = np.full(customers.shape[0], INFINITY)
    cdef double[::1] costs = result
    cdef Verdict verdict
    cdef int i, index
    with nogil:
        for i in range(customers.shape[0]):
            for index in range(model.types):
                verdict = assess(model, &model.vehicles[index], &customers[i], 1)
                if verdict.excess == 0 and model.vehicles[index].count > 0:
                    costs[i] = min(costs[i], verdict.cost)
    return result


cdef double checked_price(
    const void* given, int vehicle_type, const int* stops, int size
) noexcept nogil:
    cdef const Model* model = <const Model*> given
    cdef int i
    if size < 0 or not 0 <= vehicle_type < model.types:
        return NAN
    for i in range(size):
        if not 0 <= stops[i] < model.size or model.roads.target[stops[i]] < 0:
            return NAN
    cdef Verdict verdict = assess(model, &model.vehicles[vehicle_type], stops, size)
    return INFINITY if verdict.excess > 0 else verdict.cost


cdef void release_owner(object capsule) noexcept:
    Py_DECREF(<object> PyCapsule_GetContext(capsule))


def pricer_capsule(Instance instance):
    """The `Pricer` of pricing.pxd, in a capsule that keeps the instance alive."""
    instance.pricer.model, instance.pricer.price = &instance.model, checked_price
    capsule = PyCapsule_New(&instance.pricer, b"swarmroute.Pricer", release_owner)
    Py_INCREF(instance)
    PyCapsule_SetContext(capsule, <void*> instance)
    return capsule
