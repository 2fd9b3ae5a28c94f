"""Steps that inserting one customer at a time never takes: new routes, and other vehicle types."""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from swarmroute._kernels.arcs cimport distance, roads_of
from swarmroute._kernels.rng cimport below, shuffle
from swarmroute._kernels.routes.change cimport Change, price
from swarmroute._kernels.routes.mending cimport mend
from swarmroute._kernels.routes.route cimport Route, fill_stages
from swarmroute._kernels.routes.state cimport (ABSENT, State, assign, has_free, open_slot,
                                               partner_of, remove_absent)
from swarmroute._kernels.rules.limits cimport route_cost
from swarmroute._kernels.tuned.recreate cimport awaits_place
from swarmroute._kernels.types cimport Model, Vehicle

cdef enum:
    LONGEST_CHAIN = 12


cdef double fresh_cost(
    State* state, const Vehicle* vehicle, const int* stops, int size, double bound
) except? -1 nogil:
    cdef Route* blank = state.blanks[vehicle.index]
    cdef Change change = Change(blank, blank, stops, size, 0, 0)
    if not blank.has_stages:
        fill_stages(state.model, blank)
    return price(state.model, &change, bound)


cdef int found_route(State* state) except -1 nogil:
    """Open a route of any type for a few removed jobs, whatever it costs.

    Some customers are worth a vehicle only together, or can be reached only by way of each other.
    """
    cdef const Model* model = state.model
    cdef const Vehicle* vehicle = &model.vehicles[below(&state.rng, model.types)]
    if state.totals.vehicles >= state.vehicle_limit or not has_free(state, vehicle):
        return 0
    cdef int* chain = state.removed
    cdef int* stops = state.scratch
    cdef int count = 0, here = vehicle.terminal, length = 0, size, index
    for index in range(state.removed_count):
        if awaits_place(state, chain[index]):
            chain[count], chain[index], count = chain[index], chain[count], count + 1
    cdef int least = 1 if below(&state.rng, 2) else 1 + below(&state.rng, min(count, LONGEST_CHAIN))
    shuffle(&state.rng, chain, count)
    for size in range(1, min(count, LONGEST_CHAIN) + 1):
        index = size - 1
        while index < count and distance(roads_of(model, vehicle), here, chain[index]) == INFINITY:
            index += 1
        if index == count:
            break
        here = chain[index]
        chain[index], chain[size - 1] = chain[size - 1], here
        stops[length], length = here, length + 1
        if partner_of(model, here) >= 0:
            here = stops[length] = partner_of(model, here)
            length += 1
        if size >= least and fresh_cost(state, vehicle, stops, length, INFINITY) < INFINITY:
            return assign(state, open_slot(state, vehicle), vehicle, stops, length)
    return 0


cdef int enlist(State* state, int seed) except -1 nogil:
    """Open a route for an absent customer, and remove the absent ones around it to pay for that."""
    cdef const int* near = state.model.neighbours + seed * state.model.reach
    remove_absent(state, seed)
    found_route(state)
    while near[0] >= 0 and state.slot_of[seed] >= 0:
        if state.slot_of[near[0]] == ABSENT:
            remove_absent(state, near[0])
        near += 1
    return 0


cdef int set_type(State* state, int slot, const Vehicle* vehicle, int turn) except -1 nogil:
    """Give a route to another vehicle, and start it `turn` stops further on."""
    cdef const Route* route = state.routes[slot]
    memcpy(state.scratch, route.nodes + 1 + turn, (route.size - turn) * sizeof(int))
    memcpy(state.scratch + route.size - turn, route.nodes + 1, turn * sizeof(int))
    return assign(state, slot, vehicle, state.scratch, route.size)


cdef inline bint is_tied(const Vehicle* vehicle) noexcept nogil:
    """Whether its route is no use to another vehicle."""
    return vehicle.under_way or vehicle.count == 0


cdef int change_type(State* state) except -1 nogil:
    """Give a ruined route another type. If none of that type is free, two routes trade vehicles."""
    cdef const Model* model = state.model
    if state.edited_count == 0:
        return 0
    cdef int slot = state.edited[below(&state.rng, state.edited_count)], other = -1, seen = 0, index
    cdef const Vehicle* old = state.routes[slot].vehicle
    cdef const Vehicle* new = &model.vehicles[below(&state.rng, model.types)]
    if new == old or state.routes[slot].size == 0 or is_tied(old) or is_tied(new):
        return 0
    if not has_free(state, new):
        for index in range(state.totals.slots):
            if state.routes[index].vehicle == new and state.routes[index].size:
                seen += 1
                if below(&state.rng, seen) == 0 or state.originals[index] != NULL:
                    other = index
        if other < 0:
            return 0
        set_type(state, other, old, 0)
        mend(state, other)
    # From another depot, the same round may be best entered elsewhere.
    cdef int turn = 0
    cdef const int* source = model.roads.source
    if source[new.terminal] != source[old.terminal] and not model.paired and below(&state.rng, 2):
        turn = below(&state.rng, state.routes[slot].size)
    set_type(state, slot, new, turn)
    return mend(state, slot)


cdef inline double least_cost(
    const Model* model, const Route* route, const Vehicle* vehicle
) noexcept nogil:
    cdef int size = route.size
    if vehicle.profile != route.vehicle.profile:
        return vehicle.fixed_cost
    cdef double length = route.distance - route.visits[1].leg - route.visits[size + 1].leg
    length += distance(route.roads, vehicle.terminal, route.nodes[1])
    length += distance(route.roads, route.nodes[size], vehicle.terminal)
    return route_cost(vehicle, length, 0)


cdef int settle_types(State* state) except -1 nogil:
    """Give each route of this step the cheapest free vehicle that can drive it."""
    cdef const Model* model = state.model
    cdef const Route* route
    cdef const Vehicle* vehicle
    cdef double cost
    cdef int edit, index
    for edit in range(state.edited_count):
        for index in range(model.types):
            route, vehicle = state.routes[state.edited[edit]], &model.vehicles[index]
            if (
                route.size and vehicle != route.vehicle and has_free(state, vehicle)
                and max(route.delivery, route.pickup) <= vehicle.capacity
                and not route.vehicle.under_way and least_cost(model, route, vehicle) < route.cost
            ):
                cost = fresh_cost(state, vehicle, route.nodes + 1, route.size, route.cost)
                if cost < route.cost - 1e-11 * abs(route.cost):
                    set_type(state, state.edited[edit], vehicle, 0)
    return 0
