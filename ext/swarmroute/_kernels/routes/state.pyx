"""The plan that a search works on, and the journal that undoes a step.

A tour is a plan as one array: each route is -1 - its vehicle type, then its stops.
"""

from libc.math cimport INFINITY
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.route cimport (Route, add_stop, copy_route, drop_stops, free_route,
                                               new_route, refresh, same_route, set_stops)
from swarmroute._kernels.rules.access cimport is_barred
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.load cimport overload
from swarmroute._kernels.rules.reloads cimport is_depot, may_reload
from swarmroute._kernels.rules.windows cimport too_late
from swarmroute._kernels.sorting cimport Ranked
from swarmroute._kernels.types cimport UNTIMED, Model, Vehicle, out_of_memory, require

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef void* zeros(int count, size_t size) except NULL nogil:
    cdef void* block = calloc(count + 1, size)
    if block == NULL:
        out_of_memory()
    return block


cdef int init_state(State* state, const Model* model) except -1 nogil:
    """`state` must be zeroed. A step may empty every slot and open as many again."""
    cdef int size = model.size, index
    state.model, state.vehicle_limit = model, size
    state.room = 3 * size + model.types + 8
    state.routes = <Route**> zeros(state.room, sizeof(Route*))
    state.originals = <Route**> zeros(state.room, sizeof(Route*))
    state.spares = <Route**> zeros(state.room, sizeof(Route*))
    state.blanks = <Route**> zeros(model.types, sizeof(Route*))
    state.edited = <int*> zeros(state.room, sizeof(int))
    state.candidates = <int*> zeros(2 * state.room + 2, sizeof(int))
    state.marks = state.candidates + state.room + 3
    state.slot_of = <int*> zeros(model.width, sizeof(int))
    state.used = <int*> zeros(model.types, sizeof(int))
    state.absences = <int*> zeros(size, sizeof(int))
    state.pool = <int*> zeros(size, sizeof(int))
    state.scratch = <int*> zeros(2 * size + 2, sizeof(int))
    state.ranked = <Ranked*> zeros(state.room, sizeof(Ranked))
    for index in range(size):
        state.absences[index] = 1
    for index in range(model.types):
        state.blanks[index] = new_route()
        set_stops(model, state.blanks[index], &model.vehicles[index], NULL, 0)
        refresh(model, state.blanks[index])
    load_tour(state, NULL, 0)
    return 0


cdef void free_routes(Route** routes, int count) noexcept nogil:
    cdef int index
    if routes != NULL:
        for index in range(count):
            free_route(routes[index])
        free(routes)


cdef void free_state(State* state) noexcept nogil:
    if state.model == NULL:
        return
    free_routes(state.routes, state.room)
    free_routes(state.originals, state.room)
    free_routes(state.spares, state.spare_count)
    free_routes(state.blanks, state.model.types)
    free(state.edited)
    free(state.candidates)
    free(state.slot_of)
    free(state.used)
    free(state.absences)
    free(state.pool)
    free(state.scratch)
    free(state.ranked)


cdef inline void account(State* state, const Route* route, int sign) noexcept nogil:
    if route.size:
        state.used[route.vehicle.index] += sign
        state.totals.vehicles += sign
        state.totals.cost += sign * route.cost


cdef inline void claim(State* state, const Route* route, int slot) noexcept nogil:
    cdef int position
    for position in range(1, route.size + 1):
        state.slot_of[route.nodes[position]] = slot


cdef int load_tour(State* state, const int* tour, int length) except -1 nogil:
    """Take the routes as they are, valid or not, each in the slot of its number."""
    cdef const Model* model = state.model
    cdef int start = 0, end, slot, node
    cdef Route* route
    keep(state)
    state.totals.slots = state.pool_count = 0
    for node in range(model.size):
        state.slot_of[node] = ABSENT
    while start < length:
        end = start + 1
        while end < length and tour[end] >= 0:
            end += 1
        slot = open_slot(state, &model.vehicles[-1 - tour[start]])
        route = state.routes[slot]
        set_stops(model, route, route.vehicle, tour + start + 1, end - start - 1)
        refresh(model, route)
        claim(state, route, slot)
        start = end
    recount(state)
    return 0


cdef int write_tour(const State* state, int* tour) noexcept nogil:
    """Write the routes that are not empty. Returns the length, at most twice the nodes."""
    cdef int length = 0, slot
    cdef const Route* route
    for slot in range(state.totals.slots):
        route = state.routes[slot]
        if route.size:
            tour[length] = -1 - route.vehicle.index
            memcpy(tour + length + 1, route.nodes + 1, route.size * sizeof(int))
            length += route.size + 1
    return length


cdef void recount(State* state) noexcept nogil:
    """Sum the totals anew, which clears their rounding errors."""
    cdef const Model* model = state.model
    cdef int index
    state.totals = Totals(0, 0, 0, state.totals.slots, 0)
    for index in range(model.types):
        state.used[index] = 0
    for index in range(state.totals.slots):
        account(state, state.routes[index], 1)
    for index in range(model.customer_count):
        if state.slot_of[model.customers[index]] == ABSENT:
            count_absence(state, model.customers[index], 1)


cdef int open_slot(State* state, const Vehicle* vehicle) except -1 nogil:
    """Add an empty route. Returns its slot."""
    cdef int slot = state.totals.slots
    require(slot < state.room, "there is a slot for every route")
    if state.routes[slot] == NULL:
        state.routes[slot] = new_route()
    copy_route(state.model, state.routes[slot], state.blanks[vehicle.index])
    state.totals.slots += 1
    return slot


cdef Route* edit(State* state, int slot) except NULL nogil:
    """The route of a slot, safe to change."""
    cdef Route* copy
    if state.originals[slot] == NULL:
        if state.spare_count:
            state.spare_count -= 1
            copy = state.spares[state.spare_count]
        else:
            copy = new_route()
        state.originals[slot], state.routes[slot] = state.routes[slot], copy
        state.edited[state.edited_count] = slot
        state.edited_count += 1
        copy_route(state.model, copy, state.originals[slot])
    return state.routes[slot]


cdef int assign(
    State* state, int slot, const Vehicle* vehicle, const int* stops, int size
) except -1 nogil:
    """Give a slot other stops. The caller finds a home for those that it had."""
    cdef Route* route = edit(state, slot)
    account(state, route, -1)
    set_stops(state.model, route, vehicle, stops, size)
    refresh(state.model, route)
    account(state, route, 1)
    claim(state, route, slot)
    return 0


cdef int put(State* state, int slot, int position, int node) except -1 nogil:
    cdef Route* route = edit(state, slot)
    account(state, route, -1)
    add_stop(state.model, route, position, node)
    account(state, route, 1)
    state.slot_of[node] = slot
    return 0


cdef int take(State* state, int slot, int position, int count) except -1 nogil:
    """Move the customers among `count` stops to the pool."""
    cdef Route* route = edit(state, slot)
    cdef int index
    if position > route.size:  # an earlier call has taken a reload with it
        return 0
    count = min(count, route.size + 1 - position)
    for index in range(position, position + count):
        if not is_depot(state.model, route.nodes[index]):
            pool(state, route.nodes[index])
    account(state, route, -1)
    drop_stops(state.model, route, position, count)
    account(state, route, 1)
    return 0


cdef bint overloaded_at(const Model* model, const Route* route, int position) noexcept nogil:
    cdef int first = route.halts[position].trip + 1, end = first
    while not is_depot(model, route.nodes[end]):
        end += 1
    return overload(model, route.vehicle, route.nodes + first, end - first) > 0


cdef int first_fault(State* state, const Route* route) noexcept nogil:
    """The first stop that is forbidden, too late or on no road; or else any suspect one."""
    cdef const Model* model = state.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef int position, node, offset
    for position in range(1, route.size + 1):
        node = route.nodes[position]
        if is_depot(model, node):
            if route.reloads > vehicle.max_reloads or not may_reload(model, vehicle, node):
                return position
        elif model.tolled and is_barred(model, vehicle, node):
            return position
        if route.stops[position].leg == INFINITY or model.timing != UNTIMED and too_late(
            &model.sites[node], route.stops[position - 1].leave + route.stops[position].ride
        ):
            return position
    offset = below(&state.rng, route.size)
    for position in range(route.size if route.reloads else 0):
        node = 1 + (offset + position) % route.size
        if not is_depot(model, route.nodes[node]) and overloaded_at(model, route, node):
            return node
    return 1 + offset + is_depot(model, route.nodes[1 + offset])


cdef inline bint is_broken(const Model* model, const Route* route, bint exactly) noexcept nogil:
    if not route.valid:
        return True
    if exactly:
        return assess(model, route.vehicle, route.nodes + 1, route.size).excess > 0
    return overload(model, route.vehicle, route.nodes + 1, route.size) > 0


cdef int mend(State* state, int slot, bint exactly=False) except -1 nogil:
    """Move stops to the pool until the route breaks no limit. A long one sheds several a time."""
    cdef const Route* route = state.routes[slot]
    while is_broken(state.model, route, exactly):
        take(state, slot, first_fault(state, route), 1 + route.size // 256)
        route = state.routes[slot]
    return 0


cdef bint confirm(const State* state) noexcept nogil:
    """Whether `assess` finds every route valid that has changed since `begin`."""
    cdef const Route* route
    cdef const Route* old
    cdef int index
    for index in range(state.edited_count):
        route, old = state.routes[state.edited[index]], state.originals[state.edited[index]]
        if not same_route(route, old) and is_broken(state.model, route, True):
            return False
    return True


cdef inline void retire(State* state, int slot, Route* route) noexcept nogil:
    state.spares[state.spare_count] = route
    state.spare_count += 1
    state.originals[slot] = NULL


cdef void keep(State* state) noexcept nogil:
    """Accept the edits since `begin`."""
    cdef int index, slot
    for index in range(state.edited_count):
        slot = state.edited[index]
        retire(state, slot, state.originals[slot])
    state.edited_count = 0


cdef void undo(State* state) noexcept nogil:
    """Go back to the plan at `begin`. The pool must still list all that it held since then."""
    cdef int index, slot
    cdef Route* changed
    for index in range(state.pool_count):
        state.slot_of[state.pool[index]] = ABSENT
    for index in range(state.edited_count):
        slot = state.edited[index]
        changed, state.routes[slot] = state.routes[slot], state.originals[slot]
        account(state, changed, -1)
        account(state, state.routes[slot], 1)
        claim(state, state.routes[slot], slot)
        retire(state, slot, changed)
    state.edited_count = state.pool_count = 0
    state.totals = state.saved


cdef void tidy(State* state) noexcept nogil:
    """Accept the edits, clear the pool, and close the slots of empty routes."""
    cdef int slot = 0, last
    keep(state)
    state.pool_count = 0
    while state.totals.slots > state.totals.vehicles:
        if state.routes[slot].size:
            slot += 1
            continue
        last = state.totals.slots = state.totals.slots - 1
        state.routes[slot], state.routes[last] = state.routes[last], state.routes[slot]
        claim(state, state.routes[slot], slot)


cdef int verify(State* state) except -1 nogil:
    """The checked build's audit: everything that is kept up to date equals a recomputation."""
    cdef const Model* model = state.model
    cdef const Route* route
    cdef Verdict verdict
    cdef int slot, index, placed = 0, missing = 0, vehicles = 0
    for slot in range(state.totals.slots):
        route = state.routes[slot]
        verdict = assess(model, route.vehicle, route.nodes + 1, route.size)
        require(route.valid and verdict.excess == 0, "every route is valid")
        require(abs(verdict.cost - route.cost) <= 1e-7 * verdict.cost + 1e-9, "costs are current")
        for index in range(1, route.size + 1):
            if not is_depot(model, route.nodes[index]):
                require(state.slot_of[route.nodes[index]] == slot, "customers know their route")
        placed += route.size - route.reloads
        vehicles += route.size > 0
    for index in range(model.customer_count):
        slot = state.slot_of[model.customers[index]]
        require(slot != POOLED, "nobody is left in the pool")
        placed -= slot >= 0
        missing += slot == ABSENT and model.sites[model.customers[index]].skip_cost == INFINITY
    require(placed == 0, "each customer is on one route at most")
    require(missing == state.totals.missing and vehicles == state.totals.vehicles, "totals hold")
    for index in range(model.types):
        require(0 <= state.used[index] <= model.vehicles[index].count, "the fleet suffices")
    return 0
