"""The price of any list of stops, from scratch."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetContext, PyCapsule_New, PyCapsule_SetContext
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.math cimport INFINITY, NAN

from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.load cimport overload
from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.types cimport FLEXIBLE
from swarmroute._kernels.rules.windows cimport Trip, drive


cdef Verdict assess(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    if size == 0:
        return Verdict(0, 0)
    cdef double departure = vehicle.opens, unused
    if model.timing == FLEXIBLE:
        departure = best_departure(model, vehicle, stops, size, &unused)
    cdef Trip trip = drive(model, vehicle, stops, size, departure)
    cdef double excess = overload(model, vehicle, stops, size) + trip.gaps
    if trip.overtime > 0:
        excess += trip.overtime / model.horizon
    if trip.distance > vehicle.max_distance:
        excess += (trip.distance - vehicle.max_distance) / trip.distance
    if size > vehicle.max_stops:
        excess += <double> (size - vehicle.max_stops) / size
    cdef double cost = vehicle.fixed_cost + vehicle.distance_cost * trip.distance + trip.penalty
    return Verdict(cost, excess)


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
        if not 0 <= stops[i] < model.size or model.target[stops[i]] < 0:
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
