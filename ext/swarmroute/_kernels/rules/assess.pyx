"""The one exact statement of whether a route is valid, and of what it costs."""

import numpy as np

from cpython.pycapsule cimport PyCapsule_GetContext, PyCapsule_New, PyCapsule_SetContext
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.math cimport INFINITY, NAN
from libc.stdlib cimport free, malloc

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.access cimport is_barred, move_charge
from swarmroute._kernels.rules.choices cimport choose
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.limits cimport (ACCESS, BREAK, CAPACITY, DISTANCE, DURATION, RELOAD,
                                               ROAD, SHIFT, STOPS, TRAVEL, TRIPS, WINDOW,
                                               extent_faults, route_cost)
from swarmroute._kernels.rules.load cimport fill_loads, overload
from swarmroute._kernels.rules.reloads cimport (drop_empty_trips, first_depot, is_depot, may_reload,
                                                trip_release)
from swarmroute._kernels.rules.windows cimport Call, Trip, drive
from swarmroute._kernels.types cimport FLEXIBLE, Model, Vehicle

cdef Call one_call
CALL = np.asarray(<Call[:1]> &one_call).dtype
FAULTS = {
    "access": ACCESS, "reload": RELOAD, "trips": TRIPS, "capacity": CAPACITY, "stops": STOPS,
    "window": WINDOW, "road": ROAD, "break": BREAK, "shift": SHIFT, "duration": DURATION,
    "distance": DISTANCE, "travel": TRAVEL,
}

cdef enum:
    STACK_CALLS = 128


cdef inline double schedule(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Call* calls, bint shown
) noexcept nogil:
    """The best departure, and the best choices in `calls`. It is inf if memory ran out."""
    cdef bint flexible = model.timing == FLEXIBLE or model.flexible and shown
    cdef double unused, earliest = larger(vehicle.opens, trip_release(model, stops, size))
    if model.choices:
        return choose(model, vehicle, stops, size, earliest, flexible, calls)
    return best_departure(model, vehicle, stops, size, &unused) if flexible else earliest


cdef inline int admit(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Verdict* verdict
) noexcept nogil:
    """Judge who is on the route, whatever the order. Returns the number of customers."""
    cdef int reloads = 0, strangers = 0, i
    for i in range(size):
        if is_depot(model, stops[i]):
            reloads += 1
            if not may_reload(model, vehicle, stops[i]):
                verdict.faults, strangers = verdict.faults | RELOAD, strangers + 1
        elif model.tolled:
            verdict.cost += move_charge(model, vehicle, stops[i])
            if is_barred(model, vehicle, stops[i]):
                verdict.faults, strangers = verdict.faults | ACCESS, strangers + 1
    if reloads > vehicle.max_reloads and not verdict.faults & RELOAD:
        verdict.faults |= TRIPS
        strangers += reloads - vehicle.max_reloads
    verdict.excess += strangers
    return size - reloads


cdef Verdict assess(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Call* calls=NULL,
    bint shown=False,
) noexcept nogil:
    """`calls`, if given, gets the timetable. One that is `shown` also has no needless wait."""
    cdef Verdict verdict = Verdict(0, 0, vehicle.opens, 0)
    cdef Call[STACK_CALLS] stack
    cdef Call* rows = calls
    cdef Trip trip
    cdef int customers = size
    if size == 0:
        return verdict
    if model.choices and calls == NULL:
        rows = &stack[0] if size < STACK_CALLS else <Call*> malloc((size + 1) * sizeof(Call))
    verdict.departure = INFINITY
    if rows != NULL or not model.choices:
        verdict.departure = schedule(model, vehicle, stops, size, rows, shown)
    if verdict.departure < INFINITY:
        trip = drive(model, vehicle, stops, size, verdict.departure, rows)
    if rows != calls and size >= STACK_CALLS:
        free(rows)
    if not verdict.departure < INFINITY:
        return Verdict(INFINITY, INFINITY, INFINITY, 0)
    if model.tolled or model.depots:
        customers = admit(model, vehicle, stops, size, &verdict)
    cdef double surplus = overload(model, vehicle, stops, size)
    verdict.cost += route_cost(vehicle, trip.distance, trip.penalty)
    verdict.faults |= extent_faults(vehicle, trip.distance, customers) | trip.faults
    verdict.faults |= CAPACITY * (surplus > 0) | ROAD * (trip.gaps > 0)
    verdict.excess += surplus + trip.gaps + trip.overtime / model.horizon
    if verdict.faults & DISTANCE:
        verdict.excess += (trip.distance - vehicle.max_distance) / trip.distance
    if verdict.faults & STOPS:
        verdict.excess += <double> (customers - vehicle.max_stops) / customers
    return verdict


def timetable(Instance instance, int vehicle_type, const int[::1] stops):
    """A route that is not empty: its departure, the names of its faults, its `Call`s, and its
    load on leaving the depot (row 0) and each stop, with a column for each unit.
    """
    cdef const Model* model = &instance.model
    cdef int size = stops.shape[0], unit
    calls, loads = np.zeros(size + 1, CALL), np.empty((size + 1, model.units))
    cdef Call[::1] rows = calls
    cdef double[:, ::1] aboard = loads
    cdef Verdict verdict
    with nogil:
        verdict = assess(model, &model.vehicles[vehicle_type], &stops[0], size, &rows[0], True)
        for unit in range(model.units):
            fill_loads(model, &stops[0], size, unit, &aboard[0, unit], model.units)
    if verdict.departure == INFINITY:
        raise MemoryError()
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
                if model.vehicles[index].count > 0 and model.vehicles[index].fixed_cost < costs[i]:
                    verdict = assess(model, &model.vehicles[index], &customers[i], 1)
                    if verdict.excess == 0:
                        costs[i] = min(costs[i], verdict.cost)
    return result


cdef inline int inner_node(const Model* model, int place) noexcept nogil:
    """The node of a customer, or of a depot to reload at; -1 for any other number."""
    cdef int node
    if not 0 <= place < model.size:
        return -1
    if model.roads.target[place] >= 0:
        return place
    for node in range(first_depot(model), model.width):
        if model.roads.source[node] == place:
            return node
    return -1


cdef double checked_price(
    const void* given, int vehicle_type, const int* stops, int size
) noexcept nogil:
    cdef const Model* model = <const Model*> given
    cdef int* nodes = NULL
    cdef int i
    if size < 0 or not 0 <= vehicle_type < model.types:
        return NAN
    for i in range(size):
        if inner_node(model, stops[i]) < 0:
            return NAN
    if model.depots and size:
        nodes = <int*> malloc(size * sizeof(int))
        if nodes == NULL:
            return NAN
        for i in range(size):
            nodes[i] = inner_node(model, stops[i])
        stops, size = nodes, drop_empty_trips(model, nodes, size)
    cdef Verdict verdict = assess(model, &model.vehicles[vehicle_type], stops, size)
    free(nodes)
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
