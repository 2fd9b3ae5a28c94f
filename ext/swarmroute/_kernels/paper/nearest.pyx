"""The paper's starting plans: always drive to the nearest customer that still fits."""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.routes.change cimport Change, price
from swarmroute._kernels.routes.route cimport Route, fill_stages
from swarmroute._kernels.routes.state cimport (ABSENT, State, assign, has_free, keep,
                                               load_tour, open_slot)
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.types cimport Client, Model, Vehicle
from swarmroute._kernels.watch cimport Alarm, ringing


cdef inline bint fits(State* state, const Route* route, int node) noexcept nogil:
    """At the end of the route being built, whose stops are in the scratch space too."""
    cdef const Client* client = &state.model.clients[node]
    cdef Change change = Change(route, route, state.scratch, route.size + 1, route.size, 0)
    if route.delivery + client.delivery > route.vehicle.capacity:
        return False
    state.scratch[route.size] = node
    return price(state.model, &change, INFINITY) < INFINITY


cdef int nearest(State* state, const Route* route) noexcept nogil:
    """The nearest absent customer that fits, or -1."""
    cdef const Model* model = state.model
    cdef const int* near
    cdef int last = route.nodes[route.size], index, node, best = -1
    cdef double least = INFINITY, length
    if route.size:
        near = model.neighbours + last * model.reach
        while near[0] >= 0:
            if state.slot_of[near[0]] == ABSENT and fits(state, route, near[0]):
                return near[0]
            near += 1
    for index in range(model.customer_count):
        node = model.customers[index]
        if state.slot_of[node] == ABSENT:
            length = distance(&model.roads, last, node)
            if length < least and fits(state, route, node):
                best, least = node, length
    return best


cdef int build(State* state, Alarm* alarm, const int[::1] types, int first) except -1 nogil:
    cdef const Model* model = state.model
    cdef const Vehicle* vehicle
    cdef Route* route
    cdef int index, node, slot
    load_tour(state, NULL, 0)
    for index in range(types.shape[0]):
        vehicle = &model.vehicles[types[index]]
        while has_free(state, vehicle) and not ringing(alarm):
            route, node = state.blanks[vehicle.index], first
            fill_stages(model, route)
            if state.slot_of[first] != ABSENT or not fits(state, route, first):
                node = nearest(state, route)
            if node < 0:
                break
            slot = open_slot(state, vehicle)
            while node >= 0:
                state.scratch[route.size] = node
                assign(state, slot, vehicle, state.scratch, route.size + 1)
                route = state.routes[slot]
                fill_stages(model, route)
                node = nearest(state, route)
            keep(state)
    return 0


def nearest_neighbour(Workspace work, const int[::1] types, int first):
    """Build a plan that starts at customer `first`, and uses up the vehicle types in order."""
    with nogil:
        build(&work.state, work.alarm, types, first)
