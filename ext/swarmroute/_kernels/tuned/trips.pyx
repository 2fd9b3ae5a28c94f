"""Doing without a reload, or making it elsewhere. Reinsertion only ever adds them."""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.change cimport Change, price
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport State, put_walked
from swarmroute._kernels.rules.load cimport capacity_of
from swarmroute._kernels.rules.reloads cimport first_depot, is_depot, may_reload
from swarmroute._kernels.types cimport Model


cdef inline double detour(const Route* route, int position, int depot) noexcept nogil:
    return distance(route.roads, route.nodes[position - 1], depot) + distance(
        route.roads, depot, route.nodes[position + 1]
    )


cdef bint may_join(const Model* model, const Route* route, int position) noexcept nogil:
    cdef int index = route.stages[position - 1].trip + 1
    cdef double delivery = 0, pickup = 0
    while index == position or not is_depot(model, route.nodes[index]):
        delivery += model.clients[route.nodes[index]].delivery
        pickup += model.clients[route.nodes[index]].pickup
        index += 1
    return larger(delivery, pickup) <= capacity_of(model, route.vehicle, 0)


cdef int join_trips(State* state, int slot) except -1 nogil:
    """Drop some of a valid route's reloads that it can do without, and move the others."""
    cdef const Model* model = state.model
    cdef const Route* route = state.routes[slot]
    cdef int* stops = state.scratch
    cdef Change change
    cdef int position, depot, best, size
    for position in range(route.size - 1, 0, -1):
        if not is_depot(model, route.nodes[position]):
            continue
        size, best = route.size, route.nodes[position]
        memcpy(stops, route.nodes + 1, size * sizeof(int))
        if may_join(model, route, position) and below(&state.rng, 2):
            size -= 1
            memcpy(
                stops + position - 1, route.nodes + position + 1,
                (size + 1 - position) * sizeof(int),
            )
        else:
            for depot in range(first_depot(model), model.width):
                if may_reload(model, route.vehicle, depot):
                    if detour(route, position, depot) < detour(route, position, best):
                        best = depot
            if best == route.nodes[position] or below(&state.rng, 2):
                continue
            stops[position - 1] = best
        change = Change(route, route, stops, size, position - 1, route.size - position)
        if price(model, &change, INFINITY) < INFINITY:
            put_walked(state, slot, stops, size, position - 1, route.judged)
            route = state.routes[slot]
    return 0
