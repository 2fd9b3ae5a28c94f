"""The plan that a search works on, and the journal that undoes a step.

A tour is a plan as one array: each route is -1 - its vehicle type, then its stops.
"""

from libc.math cimport INFINITY
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from swarmroute._kernels.routes.route cimport (Route, add_stop, copy_route, drop_stops, free_route,
                                               new_route, refresh, rewrite, set_stops,
                                               walk_may_miss)
from swarmroute._kernels.rules.custom cimport custom_cost
from swarmroute._kernels.rules.reloads cimport drop_empty_trips, is_depot
from swarmroute._kernels.sorting cimport Ranked
from swarmroute._kernels.types cimport Model, Vehicle, out_of_memory, require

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
    state.removed = <int*> zeros(size, sizeof(int))
    state.scratch = <int*> zeros(3 * size + 8, sizeof(int))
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
    free(state.removed)
    free(state.scratch)
    free(state.ranked)


cdef inline int account(State* state, const Route* route, int sign) noexcept nogil:
    if route.size:
        state.used[route.vehicle.index] += sign
        state.totals.vehicles += sign
        state.totals.cost += sign * (route.cost + route.extra)
    return 0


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
    state.totals.slots = state.removed_count = 0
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
        if not route.valid and walk_may_miss(model):
            route.judged = True
            refresh(model, route)
        claim(state, route, slot)
        ask(state, slot)
        start = end
    recount(state)
    return 0


cdef int write_tour(const State* state, int* tour) noexcept nogil:
    """Write the routes that are not empty. Returns the length, at most three a node."""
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
    state.totals = Totals(0, 0, 0, 0, state.totals.slots, 0)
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


cdef int put_walked(
    State* state, int slot, const int* stops, int size, int kept, bint judged
) except -1 nogil:
    """Give a walked route more stops, after the first `kept`."""
    cdef Route* route = edit(state, slot)
    account(state, route, -1)
    route.judged = judged
    rewrite(state.model, route, stops, size, kept)
    account(state, route, 1)
    claim(state, route, slot)
    return 0


cdef int close_ranks(State* state, int slot, int reload) except -1 nogil:
    """Take the removed customers off a walked route, and the reload at that position, if any."""
    cdef const Model* model = state.model
    cdef Route* route = edit(state, slot)
    cdef int* stops = state.scratch
    cdef int size = 0, kept = 0, position, node
    cdef bint judged = route.judged
    account(state, route, -1)
    for position in range(1, route.size + 1):
        stops[size] = node = route.nodes[position]
        size += (state.slot_of[node] != REMOVED) & (position != reload)
    size = drop_empty_trips(model, route.vehicle, stops, size)
    if route.valid and not judged and reload == 0:
        while kept < size and stops[kept] == route.nodes[kept + 1]:
            kept += 1
        rewrite(model, route, stops, size, kept)
    else:
        set_stops(model, route, route.vehicle, stops, size)
        refresh(model, route)
        if judged and not (route.valid or route.judged):
            route.judged = True
            refresh(model, route)
    return account(state, route, 1)


cdef int take(State* state, int slot, int position, int count) except -1 nogil:
    """Remove the jobs that have a stop among `count` from `position`.

    A reload among them stays, unless its trip is left empty.
    """
    cdef const Model* model = state.model
    cdef Route* route = edit(state, slot)
    cdef int index, node, first = state.removed_count, home
    if position > route.size:  # an earlier call has taken a reload or a partner with it
        return 0
    count = min(count, route.size + 1 - position)
    for index in range(position, position + count):
        if not is_depot(model, route.nodes[index]):
            list_removed(state, route.nodes[index])
    if not model.walked:
        account(state, route, -1)
        drop_stops(model, route, position, count)
        return account(state, route, 1)
    for first in range(first, state.removed_count if model.paired else 0):
        node = model.clients[state.removed[first]].partner
        home = REMOVED if node < 0 else state.slot_of[node]
        if home != REMOVED:
            list_removed(state, node)
            if home == ABSENT:
                count_absence(state, node, -1)
            elif home != slot:
                close_ranks(state, home, 0)
    return close_ranks(state, slot, 0)


cdef bint ask(State* state, int slot) noexcept nogil:
    """Count the caller's own cost of a valid route. Returns false if that forbids the route."""
    cdef Route* route = state.routes[slot]
    if state.model.hook == NULL or route.asked or not route.valid:
        return True
    cdef double extra = custom_cost(state.model, route.vehicle, route.nodes + 1, route.size)
    if extra < INFINITY:
        route.extra, route.asked = extra, True
        state.totals.cost += extra
    return route.asked


cdef bint ask_edited(State* state) noexcept nogil:
    """Ask about each route that has changed since `begin`. Returns whether all are allowed."""
    cdef bint allowed = True
    cdef int index
    for index in range(state.edited_count):
        allowed &= ask(state, state.edited[index])
    return allowed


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
    """Go back to the plan at `begin`. `removed` must still list all that it held since then."""
    cdef int index, slot
    cdef Route* changed
    for index in range(state.removed_count):
        state.slot_of[state.removed[index]] = ABSENT
    for index in range(state.edited_count):
        slot = state.edited[index]
        changed, state.routes[slot] = state.routes[slot], state.originals[slot]
        account(state, changed, -1)
        account(state, state.routes[slot], 1)
        claim(state, state.routes[slot], slot)
        retire(state, slot, changed)
    state.edited_count = state.removed_count = 0
    state.totals = state.saved


cdef void tidy(State* state) noexcept nogil:
    """Accept the edits, forget the removed, and close the slots of empty routes."""
    cdef int slot = 0, last
    keep(state)
    state.removed_count = 0
    while state.totals.slots > state.totals.vehicles:
        if state.routes[slot].size:
            slot += 1
            continue
        last = state.totals.slots = state.totals.slots - 1
        state.routes[slot], state.routes[last] = state.routes[last], state.routes[slot]
        claim(state, state.routes[slot], slot)
