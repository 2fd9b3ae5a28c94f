"""Where the orders fill the fleet to the brim, room for the last one is found by filling routes."""

from libc.math cimport INFINITY, log, sqrt

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rng cimport below, shuffle, uniform
from swarmroute._kernels.routes.insertion cimport cheapest_in, insert
from swarmroute._kernels.routes.mending cimport mend
from swarmroute._kernels.routes.places cimport NOWHERE, Place
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport REMOVED, State, take
from swarmroute._kernels.types cimport Client, Model

cdef double TIGHT = 0.99    # of the room in the vehicles
cdef double HEAT = 0.008

cdef enum:
    MOST_ITEMS = 12     # removed customers among which a route's best filling is sought


ctypedef struct Filling:
    int count
    int[MOST_ITEMS] nodes
    double[MOST_ITEMS] loads
    double least_spare
    int best            # a bit for each node


cdef bint is_tight(const State* state) noexcept nogil:
    """Whether the required loads would fill the vehicles in use almost to the brim."""
    cdef const Model* model = state.model
    cdef const Client* client
    cdef double delivery = 0, pickup = 0, room = 0
    cdef int index
    for index in range(model.customer_count):
        client = &model.clients[model.customers[index]]
        if client.skip_cost == INFINITY:
            delivery, pickup = delivery + client.delivery, pickup + client.pickup
    for index in range(state.totals.slots):
        room += state.routes[index].vehicle.capacity
    if model.carried != NULL or model.weighted:
        return False
    return TIGHT * room < larger(delivery, pickup) <= room


cdef inline double waste(const Route* route) noexcept nogil:
    """The root of the spare share, so that one full route is worth more than two nearly full."""
    cdef double load = larger(route.delivery, route.pickup)
    return sqrt(larger(1 - load / larger(route.vehicle.capacity, 1e-100), 0.0))


cdef bint packs_better(State* state) noexcept nogil:
    """Whether to accept a step, by annealing on the waste of its routes."""
    cdef double change = 0
    cdef int index, slot
    for index in range(state.edited_count):
        slot = state.edited[index]
        change += waste(state.routes[slot]) - waste(state.originals[slot])
    return change <= -HEAT * log(1.0 - uniform(&state.rng))


cdef void try_fillings(Filling* filling, int first, int chosen, double spare) noexcept nogil:
    cdef int index
    if spare < filling.least_spare:
        filling.least_spare, filling.best = spare, chosen
    for index in range(first, filling.count):
        if filling.loads[index] <= spare:
            try_fillings(filling, index + 1, chosen | 1 << index, spare - filling.loads[index])


cdef int fill_route(State* state, int slot) except -1 nogil:
    """Give a route the removed customers that fill it best, as far as they can be placed."""
    cdef const Model* model = state.model
    cdef const Route* route = state.routes[slot]
    cdef const Client* client
    cdef Filling filling
    cdef Place place
    cdef bint delivers = route.delivery >= route.pickup
    cdef int index, node
    filling.count, filling.least_spare = 0, INFINITY
    shuffle(&state.rng, state.removed, state.removed_count)
    for index in range(state.removed_count):
        node = state.removed[index]
        if state.slot_of[node] == REMOVED and filling.count < MOST_ITEMS:
            client, filling.nodes[filling.count] = &model.clients[node], node
            filling.loads[filling.count] = client.delivery if delivers else client.pickup
            filling.count += 1
    try_fillings(&filling, 0, 0, route.vehicle.capacity - larger(route.delivery, route.pickup))
    for index in range(filling.count):
        if filling.least_spare < INFINITY and filling.best >> index & 1:
            place = cheapest_in(state, slot, filling.nodes[index])
            if place.slot != NOWHERE:
                insert(state, filling.nodes[index], place)
    return 0


cdef int refill(State* state) except -1 nogil:
    """Also ruin a route that has room, wherever it lies. Then fill the ruined ones in turn."""
    cdef int slot = 0, index, offset
    for index in range(4):
        offset = below(&state.rng, state.totals.slots)
        if index == 0 or waste(state.routes[offset]) > waste(state.routes[slot]):
            slot = offset
    cdef int size = state.routes[slot].size
    if size > 1:
        offset = 1 + below(&state.rng, min(size - 1, 3))
        take(state, slot, 1 + below(&state.rng, size + 1 - offset), offset)
        mend(state, slot)
    offset = below(&state.rng, state.edited_count)
    for index in range(state.edited_count):
        fill_route(state, state.edited[(index + offset) % state.edited_count])
    return 0
