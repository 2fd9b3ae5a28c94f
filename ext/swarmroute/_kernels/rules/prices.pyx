"""The judge's prices of whole routes, for Python and for other Cython code."""

import numpy as np

from cpython.number cimport PyNumber_Index
from cpython.pycapsule cimport PyCapsule_GetContext, PyCapsule_New, PyCapsule_SetContext
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.math cimport INFINITY, NAN
from libc.stdlib cimport free, malloc

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.access cimport is_barred
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.custom cimport assess_fully
from swarmroute._kernels.rules.goods cimport lacks_goods
from swarmroute._kernels.rules.limits cimport ROAD
from swarmroute._kernels.rules.reloads cimport drop_empty_trips, first_depot, may_reload
from swarmroute._kernels.types cimport DELIVERY, Client, Model, Vehicle

SOLO_TYPES = 16     # types that can serve a customer alone, after which no more are priced


def assess_types(Instance instance, const int[::1] stops):
    """A row of (cost, excess) for each vehicle type on a route that is not empty."""
    cdef const Model* model = &instance.model
    result = np.empty((model.types, 2))
    cdef double[:, ::1] rows = result
    cdef Verdict verdict
    cdef int index
    with nogil:
        for index in range(model.types):
            verdict = assess_fully(model, &model.vehicles[index], &stops[0], stops.shape[0])
            rows[index, 0], rows[index, 1] = verdict.cost, verdict.excess
    return result


cdef double solo_cost(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    cdef const Client* client = &model.clients[node]
    cdef int[3] stops
    cdef int size = 0, depot
    if vehicle.under_way and lacks_goods(vehicle, client, True):
        for depot in range(first_depot(model), model.width):
            if may_reload(model, vehicle, depot):
                stops[0], size = depot, 1
    stops[size], stops[size + 1] = node, client.partner
    if client.role == DELIVERY:
        stops[size], stops[size + 1] = client.partner, node
    cdef Verdict verdict = assess(model, vehicle, &stops[0], size + 1 + (client.partner >= 0))
    return INFINITY if verdict.excess > 0 else verdict.cost


def solo_costs(Instance instance, const int[::1] customers):
    """The cost of a route for each customer's job alone; inf if no type can drive one.

    It is that of the cheapest type, among the first few that can.
    """
    cdef const Model* model = &instance.model
    result = np.full(customers.shape[0], INFINITY)
    cdef double[::1] costs = result
    cdef const Vehicle* vehicle
    cdef int i, index, tried, most = SOLO_TYPES
    with nogil:
        for i in range(customers.shape[0]):
            tried = 0
            for index in range(model.types):
                vehicle = &model.vehicles[index]
                if vehicle.count > 0 and vehicle.fixed_cost < costs[i] and not (
                    is_barred(model, vehicle, customers[i])
                ):
                    costs[i] = min(costs[i], solo_cost(model, vehicle, customers[i]))
                    tried += costs[i] < INFINITY
                    if tried == most:
                        break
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
        stops, size = nodes, drop_empty_trips(model, &model.vehicles[vehicle_type], nodes, size)
    cdef Verdict verdict = assess_fully(model, &model.vehicles[vehicle_type], stops, size)
    free(nodes)
    return INFINITY if verdict.excess > 0 else verdict.cost


cdef Verdict best_verdict(
    const Model* model, int vehicle_type, int* stops, int size
) noexcept nogil:
    """With type -1, that of the cheapest type that can drive the route, or else of the nearest."""
    cdef Verdict best, verdict
    cdef int first = max(vehicle_type, 0), index
    while vehicle_type < 0 and first < model.types - 1 and model.vehicles[first].count == 0:
        first += 1
    size = drop_empty_trips(model, &model.vehicles[first], stops, size)
    best = assess_fully(model, &model.vehicles[first], stops, size)
    for index in range(first + 1, model.types if vehicle_type < 0 else 0):
        if model.vehicles[index].count == 0:
            continue
        verdict = assess_fully(model, &model.vehicles[index], stops, size)
        if verdict.excess < best.excess or (
            verdict.excess == best.excess and verdict.cost < best.cost
        ):
            best = verdict
    return best


def price_routes(Instance instance, list routes, const int[::1] types):
    """The costs of routes that are sequences of the problem's nodes, and whether each is valid.

    Last comes the index of the first route with an unknown or a repeated stop, or -1.
    """
    cdef const Model* model = &instance.model
    costs, valid = np.zeros(len(routes)), np.zeros(len(routes), np.uint8)
    cdef double[::1] cost = costs
    cdef unsigned char[::1] sound = valid
    cdef int[::1] stops = np.empty(2 * model.size + 2, np.intc)
    cdef int[::1] seen = np.zeros(model.width, np.intc)
    cdef int number, size, node
    cdef Verdict verdict
    for number, route in enumerate(routes):
        size = 0
        try:
            for stop in route.tolist() if isinstance(route, np.ndarray) else route:
                node = -1 if isinstance(stop, bool) else inner_node(model, PyNumber_Index(stop))
                if node < 0 or size == stops.shape[0] or seen[node] > number and node < model.size:
                    return costs, valid.view(bool), number
                stops[size], seen[node], size = node, number + 1, size + 1
        except (TypeError, OverflowError):
            return costs, valid.view(bool), number
        with nogil:
            verdict = best_verdict(model, types[number], &stops[0], size)
        cost[number] = INFINITY if verdict.faults & ROAD else verdict.cost
        sound[number] = verdict.excess == 0
    return costs, valid.view(bool), -1


cdef void release_owner(object capsule) noexcept:
    Py_DECREF(<object> PyCapsule_GetContext(capsule))


def pricer_capsule(Instance instance):
    """The `Pricer` of pricing.pxd, in a capsule that keeps the instance alive."""
    instance.pricer.model, instance.pricer.price = &instance.model, checked_price
    capsule = PyCapsule_New(&instance.pricer, b"swarmroute.Pricer", release_owner)
    Py_INCREF(instance)
    PyCapsule_SetContext(capsule, <void*> instance)
    return capsule
