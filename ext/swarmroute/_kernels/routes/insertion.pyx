"""The cheapest valid place for one job: the routes to try, and the way to price each.

Most of a search's time is spent here.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.routes.gaps cimport rank_gaps
from swarmroute._kernels.routes.offers cimport price_place, price_places
from swarmroute._kernels.routes.pairs cimport rank_pairs
from swarmroute._kernels.routes.places cimport (NEW_ROUTE, NOWHERE, SHORTLIST, Place, Search,
                                                route_at, spell_place)
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.scan cimport price_flexible, scan, scan_tabled
from swarmroute._kernels.routes.state cimport (ABSENT, REMOVED, State, ask, has_free, next_mark,
                                               open_slot, put, put_walked)
from swarmroute._kernels.rules.access cimport toll_of
from swarmroute._kernels.types cimport CHECKED, HARD, Client, Model, Roads, Vehicle, require

cimport swarmroute._kernels.inlining  # no-cython-lint

cdef enum:
    FEW_ROUTES = 12  # a thorough search tries them all
    MANY_ROUTES = 100  # while vehicles are left, it tries no more than the newest so many
    NEAR = 28       # customers whose routes are tried
    JUDGED = 12     # stops, up to which the judge prices every place of a route, if it is asked


cdef void price_shortlist(Search* search) noexcept nogil:
    cdef Place place
    cdef int rank
    for rank in range(search.listed):
        place = search.shortlist[rank].place
        if not search.shortlist[rank].least < search.best.cost:
            break
        if search.model.walked:
            price_place(search, route_at(search.state, place.slot), place)
        else:
            price_flexible(search, route_at(search.state, place.slot), place)
    search.listed = 0


cdef inline void look_up(Search* search, const Roads* roads) noexcept nogil:
    cdef int row = search.node * roads.width
    search.legs_in = search.legs_out = search.rides_in = search.rides_out = NULL
    if roads.distance != NULL:
        search.legs_in, search.legs_out = roads.distance_to + row, roads.distance + row
        search.rides_in, search.rides_out = roads.duration_to + row, roads.duration + row


cdef void scan_special(Search* search, Route* route, int slot, double fixed) noexcept nogil:
    cdef const Model* model = search.model
    if model.restricted:
        fixed += toll_of(model, route.vehicle, search.node)
        if search.partner >= 0:
            fixed += toll_of(model, route.vehicle, search.partner)
        if fixed == INFINITY:
            return
    if model.profile_count > 1:
        look_up(search, route.roads)
    if search.state.asking or search.judges and route.size <= JUDGED:
        price_places(search, route, slot)
    elif search.partner >= 0:
        rank_pairs(search, route, slot, fixed)
    elif model.walked:
        rank_gaps(search, route, slot, fixed)
    elif search.legs_in == NULL:
        scan(search, route, slot, fixed, route.vehicle.pace, model.timing, False)
    else:
        scan_tabled(search, route, slot, fixed, route.vehicle.pace)


cdef void scan_route(Search* search, Route* route, int slot) noexcept nogil:
    cdef double fixed = 0.0 if route.size else route.vehicle.fixed_cost
    if not search.plain:
        scan_special(search, route, slot, fixed)
    else:
        scan_tabled(search, route, slot, fixed, 1.0)


cdef inline bint has_room(const Route* route, const Client* client) noexcept nogil:
    cdef const Vehicle* vehicle = route.vehicle
    return (
        (larger(route.delivery + client.delivery, route.pickup + client.pickup) <= vehicle.capacity)
        & (route.size - route.reloads < vehicle.max_stops)
    )


cdef inline void start(
    Search* search, State* state, int node, double bound, bint blinks, bint judges
) noexcept nogil:
    cdef const Model* model = state.model
    search.state, search.model, search.node = state, model, node
    search.client, search.best = &model.clients[node], Place(bound, NOWHERE, 0, 0, 0, False)
    search.partner = search.client.partner if model.paired else -1
    search.blinks, search.judges, search.listed = blinks, judges or model.exact, 0
    search.room = SHORTLIST if model.walked and (model.timing > HARD or model.choices) else 2
    look_up(search, &model.roads)
    search.plain = model.uniform and search.legs_in != NULL
    search.plain &= not (model.restricted or model.walked or state.asking)


cdef inline void scan_slots(Search* search, const int* slots, int count) noexcept nogil:
    cdef Route** routes = search.state.routes
    cdef int* roomy = search.state.candidates
    cdef int index, slot, kept = 0
    for index in range(count):
        roomy[kept] = slot = slots[index]
        kept += has_room(routes[slot], search.client) & (routes[slot].size > 0)
    for index in range(kept):
        scan_route(search, routes[roomy[index]], roomy[index])
        if search.listed and not search.blinks and search.best.slot == NOWHERE:
            price_shortlist(search)
    if search.listed:
        price_shortlist(search)


cdef inline void scan_new_routes(Search* search) noexcept nogil:
    cdef State* state = search.state
    cdef Route* blank
    cdef int index
    if state.totals.vehicles >= state.vehicle_limit:
        return
    for index in range(search.model.types):
        blank = state.blanks[index]
        if blank.vehicle.fixed_cost < search.best.cost and has_free(state, blank.vehicle):
            if has_room(blank, search.client):
                scan_route(search, blank, NEW_ROUTE - index)


cdef bint has_spare(const State* state) noexcept nogil:
    cdef int index
    for index in range(state.model.types):
        if has_free(state, &state.model.vehicles[index]):
            return state.totals.vehicles < state.vehicle_limit
    return False


cdef inline int near_slots(
    const Search* search, int node, int most, double reach, int* slots
) noexcept nogil:
    """List and mark the unmarked routes of the customers within `reach` of a node."""
    cdef const Model* model = search.model
    cdef const int* near = model.neighbours + node * model.reach
    cdef const int* slot_of = search.state.slot_of
    cdef const double* legs = model.roads.distance
    cdef int* marks = search.state.marks
    cdef int row = node * model.width if legs != NULL else 0, mark = search.state.mark
    cdef int count = 0, index, other, slot
    for index in range(most):
        other = near[index]
        if other < 0 or reach < (
            legs[row + other] if legs != NULL else distance(&model.roads, node, other)
        ):
            break
        slots[count] = slot = slot_of[other]
        count += marks[slot] != mark
        marks[slot] = mark
    return count


cdef Place cheapest_place(
    State* state, int node, double bound, bint thorough, bint judges
) noexcept nogil:
    """The cheapest place that costs less than `bound`, for the job that begins with `node`.

    It tries the routes edited in this step, then those of near customers: only of those nearer
    than the best place so far is dear. A `thorough` search passes over nothing, and if it finds no
    place nearby, it tries all routes before it opens one. With `judges`, the prices are exact.
    """
    cdef const Model* model = state.model
    cdef Search search
    start(&search, state, node, bound, not thorough, judges)
    cdef int* marks = state.marks
    cdef int* slots = state.candidates
    cdef int mark = next_mark(state), count = state.edited_count, index, slot
    if count > NEAR:
        count = 0
    for index in range(count):
        marks[state.edited[index]] = mark
    (marks + ABSENT)[0] = (marks + REMOVED)[0] = mark  # passes them over without a branch
    scan_slots(&search, state.edited, count)
    cdef double reach = INFINITY
    if not thorough:
        reach = larger(search.best.cost, 0.0) / model.least_rate
    count = near_slots(&search, node, NEAR, reach, slots)
    if search.partner >= 0:
        count += near_slots(&search, search.partner, NEAR, reach, slots + count)
    if model.restricted and search.client.home >= 0:
        count += own_slot(state, search.client.home, slots + count)
    if model.restricted and search.client.holder >= 0:
        count += own_slot(state, search.client.holder, slots + count)
    scan_slots(&search, slots, count)
    if thorough and (search.best.slot == NOWHERE or state.totals.slots <= FEW_ROUTES):
        count = index = 0
        if state.totals.slots > MANY_ROUTES and has_spare(state):
            index = state.totals.slots - MANY_ROUTES
        for slot in range(index, state.totals.slots):
            slots[count] = slot
            count += marks[slot] != mark
        scan_slots(&search, slots, count)
    scan_new_routes(&search)
    return search.best


cdef int own_slot(State* state, int vehicle_type, int* slots) noexcept nogil:
    """List and mark the route of a type that has one vehicle, however far away it is."""
    cdef int slot
    for slot in range(state.totals.slots):
        if state.routes[slot].size and state.routes[slot].vehicle.index == vehicle_type:
            if state.marks[slot] != state.mark:
                slots[0], state.marks[slot] = slot, state.mark
                return 1
    return 0


cdef Place cheapest_in(State* state, int slot, int node) noexcept nogil:
    cdef Search search
    start(&search, state, node, INFINITY, False, False)
    if has_room(state.routes[slot], search.client):
        scan_route(&search, state.routes[slot], slot)
        price_shortlist(&search)
    return search.best


cdef Place hasty_place(State* state, int slot, int node, double bound) noexcept nogil:
    """Any place, for when time has run out: on the route in `slot`, or else on a new one."""
    cdef Search search
    start(&search, state, node, bound, True, False)
    scan_slots(&search, &slot, 0 <= slot < state.totals.slots)
    if search.best.slot == NOWHERE:
        scan_new_routes(&search)
    return search.best


cdef int insert(State* state, int node, Place place) except -1 nogil:
    """Put a job in its place. Returns the slot."""
    cdef const Model* model = state.model
    if place.slot <= NEW_ROUTE:
        place.slot = open_slot(state, &model.vehicles[NEW_ROUTE - place.slot])
    cdef const Route* route = state.routes[place.slot]
    cdef double before = route.cost, after
    cdef int size
    if model.walked:
        size = spell_place(model, route, node, &place, state.scratch)
        put_walked(state, place.slot, state.scratch, size, place.position - 1, place.judged)
    else:
        put(state, place.slot, place.position, node)
    if CHECKED:
        after = state.routes[place.slot].cost
        require(state.routes[place.slot].valid, "an insertion keeps its route valid")
        require(
            state.asking
            or abs(before + place.cost - after) <= 1e-7 * (abs(before) + abs(after)) + 1e-9,
            "an insertion costs what was predicted",
        )
    if state.asking:
        ask(state, place.slot)
    return place.slot
