"""The cheapest valid place for one customer. Most of a search's time is spent here.

Cheap tests come first: the route's load, then the detour, the hard limits, a bound on the penalty,
and only then the penalty itself. Each kind of timing gets its own copy of the loop.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.branchless cimport both, larger
from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.day_scan cimport day_change, scan_day
from swarmroute._kernels.routes.places cimport (BLINK, NEW_ROUTE, NOWHERE, Candidate, Place, Search,
                                                bar_of, first_place, is_choosy, list_place,
                                                load_fits, spell_place, timely_place)
from swarmroute._kernels.routes.route cimport Quote, Route, Slack, Stop, least_change, tail_change
from swarmroute._kernels.routes.state cimport (ABSENT, POOLED, State, assign, has_free, next_mark,
                                               open_slot, put)
from swarmroute._kernels.rules.access cimport toll_of
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.limits cimport extent_faults
from swarmroute._kernels.rules.windows cimport late_penalty, leaving, penalty
from swarmroute._kernels.types cimport (CHECKED, FLEXIBLE, HARD, SOFT, UNTIMED, Model, Roads, Site,
                                        Timing, Vehicle, require)

cimport swarmroute._kernels.inlining  # no-cython-lint

cdef enum:
    FEW_ROUTES = 12  # a thorough search tries them all
    MANY_ROUTES = 100  # while vehicles are left, it tries no more than the newest so many
    NEAR = 28       # customers whose routes are tried


cdef double flexible_change(const Search* search, Route* route, int after) noexcept nogil:
    cdef int* stops = search.state.scratch
    cdef double cost
    cdef int size = spell_place(route, search.node, after + 1, 0, stops)
    best_departure(search.model, route.vehicle, stops, size, &cost)
    route.quote = Quote(cost, 0, search.node, after + 1)
    return cost - route.penalty


cdef inline double least_flexible_change(
    const Search* search, const Route* route, int after, double arrival, double onward, double added
) noexcept nogil:
    """A lower bound over all departures, for a stop that adds `added` of driving and serving.

    Lateness is least at the earliest departure. And at any one departure, the delay can save only
    so much earliness, while the old route cost at least what it costs now.
    """
    cdef const Site* site = search.site
    cdef const Slack* slack = &route.slacks[after + 1]
    if added < 0:
        return -route.penalty
    if route.busy + added > route.vehicle.max_duration:
        return INFINITY
    cdef double later = larger(onward - slack.arrive - slack.free, 0.0) * slack.slope
    cdef double wait = larger(site.opens - arrival, 0.0)
    return late_penalty(site, arrival) + larger(
        later + route.vehicle.duration_cost * added - route.relief,
        -added * slack.gain - wait * larger(slack.gain - site.early_rate, 0.0),
    )


cdef void price_shortlist(Search* search) noexcept nogil:
    cdef Place place
    cdef Route* route
    cdef int rank
    for rank in range(search.listed):
        if search.shortlist[rank].least < search.best.cost:
            place = search.shortlist[rank].place
            route = search.state.routes[place.slot]
            if search.model.day:
                place.cost = day_change(search, route, place.position, place.depot)
            else:
                place.cost += flexible_change(search, route, place.position - 1)
            if place.cost < search.best.cost and (
                not search.blinks or below(&search.state.rng, BLINK)
            ):
                search.best = place
    search.listed = 0


cdef inline void scan_between(
    Search* search, Route* route, int slot, int first, int end, double fixed, double pace,
    Timing timing, bint tabled,
) noexcept nogil:
    cdef const Model* model = search.model
    cdef const Site* site = search.site
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Roads* roads = route.roads
    cdef const int* nodes = route.nodes
    cdef const Stop* stops = route.stops
    cdef const Slack* slack = NULL
    cdef int node = search.node, size = route.size, after, a, b
    cdef double rate = vehicle.distance_cost, best = search.best.cost
    cdef double done = site.opens + site.service
    cdef double detour, cost, least, bar, missed
    cdef double ride_in = 0, ride_out = 0, arrival = 0, onward = 0
    # The filters on lateness take it that a stop shortens no trip, unless the search is thorough.
    cdef double doubt = 0.0 if search.blinks else route.penalty
    if timing == FLEXIBLE:
        doubt += route.relief
        best = bar_of(search)
    for after in range(first, end):
        if timing != UNTIMED and stops[after].leave > site.deadline:
            break
        a, b = nodes[after], nodes[after + 1]
        if tabled:
            detour = search.legs_in[a] + search.legs_out[b] - stops[after + 1].leg
        else:
            detour = distance(roads, a, node) + distance(roads, node, b) - stops[after + 1].leg
        least = cost = rate * detour + fixed
        if timing >= SOFT:
            slack = &route.slacks[after + 1]
            bar = best + doubt + (slack.early if timing == SOFT else 0.0)
            least = late_penalty(site, stops[after].leave)
            if cost + larger((done - slack.arrive - slack.free) * slack.slope, least) > bar:
                if least > bar and search.blinks:
                    break
                continue
            least = cost
        missed = 0
        if timing != UNTIMED:
            if tabled:
                ride_in, ride_out = search.rides_in[a], search.rides_out[b]
            else:
                ride_in, ride_out = duration(roads, a, node), duration(roads, node, b)
            ride_in, ride_out = ride_in * pace, ride_out * pace
            arrival = stops[after].leave + ride_in
            onward = leaving(site, arrival) + ride_out
            missed = larger(arrival - site.deadline, onward - stops[after + 1].latest)
        if timing == SOFT:
            cost += penalty(site, arrival)
            least = cost + least_change(slack, onward)
        if timing == FLEXIBLE:
            least += least_flexible_change(
                search, route, after, arrival, onward,
                ride_in + site.service + ride_out - stops[after + 1].ride,
            )
        # One branch for all tests, since each alone is hard to predict. It also rejects the NaN
        # that a missing road gives.
        if not both(least < best, not missed > 0):
            continue
        if extent_faults(vehicle, route.distance + detour, size + 1):
            continue
        if not load_fits(search, route, after):
            continue
        if timing == SOFT:
            cost += tail_change(model, route, after + 1, onward, best - cost)
        if timing == FLEXIBLE and is_choosy(search, route):
            list_place(search, Candidate(Place(cost, slot, after + 1, 0), least))
            best = bar_of(search)
            continue
        if timing == FLEXIBLE:
            cost += flexible_change(search, route, after)
        if cost < best and not (search.blinks and size and below(&search.state.rng, BLINK) == 0):
            best = cost
            search.best = Place(cost, slot, after + 1, 0)


cdef inline void scan(
    Search* search, Route* route, int slot, double fixed, double pace, Timing timing, bint tabled
) noexcept nogil:
    cdef const Site* site = search.site
    cdef int first = 0 if timing == UNTIMED else first_place(route, site.opens + site.service)
    cdef int middle = timely_place(route, site, first) if timing >= SOFT else first
    cdef int end = route.size + 1
    while True:
        scan_between(search, route, slot, middle, end, fixed, pace, timing, tabled)
        if timing < SOFT or middle == first:
            return
        middle, end = first, middle


cdef inline void look_up(Search* search, const Roads* roads) noexcept nogil:
    cdef int row = search.node * roads.width
    search.legs_in = search.legs_out = search.rides_in = search.rides_out = NULL
    if roads.distance != NULL:
        search.legs_in, search.legs_out = roads.distance_to + row, roads.distance + row
        search.rides_in, search.rides_out = roads.duration_to + row, roads.duration + row


cdef inline void scan_tabled(
    Search* search, Route* route, int slot, double fixed, double pace
) noexcept nogil:
    cdef Timing timing = search.model.timing
    if timing == HARD:
        scan(search, route, slot, fixed, pace, HARD, True)
    elif timing == SOFT:
        scan(search, route, slot, fixed, pace, SOFT, True)
    elif timing == UNTIMED:
        scan(search, route, slot, fixed, pace, UNTIMED, True)
    else:
        scan(search, route, slot, fixed, pace, FLEXIBLE, True)


cdef void scan_special(Search* search, Route* route, int slot, double fixed) noexcept nogil:
    cdef const Model* model = search.model
    if model.tolled:
        fixed += toll_of(model, route.vehicle, search.node)
        if fixed == INFINITY:
            return
    if model.profile_count > 1:
        look_up(search, route.roads)
    if model.day:
        scan_day(search, route, slot, fixed)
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


cdef inline bint has_room(const Route* route, const Site* site) noexcept nogil:
    cdef const Vehicle* vehicle = route.vehicle
    return (
        (larger(route.delivery + site.delivery, route.pickup + site.pickup) <= vehicle.capacity)
        & (route.size - route.reloads < vehicle.max_stops)
    )


cdef inline void start(
    Search* search, State* state, int node, double bound, bint blinks
) noexcept nogil:
    cdef const Model* model = state.model
    search.state, search.model, search.site, search.node = state, model, &model.sites[node], node
    search.blinks, search.best, search.listed = blinks, Place(bound, NOWHERE, 0, 0), 0
    look_up(search, &model.roads)
    search.plain = model.uniform and not (model.tolled or model.day or search.legs_in == NULL)


cdef inline void scan_slots(Search* search, const int* slots, int count) noexcept nogil:
    cdef Route** routes = search.state.routes
    cdef int* roomy = search.state.candidates
    cdef int index, slot, kept = 0
    for index in range(count):
        roomy[kept] = slot = slots[index]
        kept += has_room(routes[slot], search.site) & (routes[slot].size > 0)
    for index in range(kept):
        scan_route(search, routes[roomy[index]], roomy[index])
    if search.listed:
        price_shortlist(search)


cdef inline void scan_new_routes(Search* search) noexcept nogil:
    cdef State* state = search.state
    cdef Route* blank
    cdef double before
    cdef int index
    if state.totals.vehicles >= state.vehicle_limit:
        return
    for index in range(search.model.types):
        blank, before = state.blanks[index], search.best.cost
        if blank.vehicle.fixed_cost < before and has_free(state, blank.vehicle):
            if has_room(blank, search.site):
                scan_route(search, blank, NEW_ROUTE)
            if search.best.cost < before:
                search.best.position = index


cdef bint has_spare(const State* state) noexcept nogil:
    cdef int index
    for index in range(state.model.types):
        if has_free(state, &state.model.vehicles[index]):
            return state.totals.vehicles < state.vehicle_limit
    return False


cdef Place cheapest_place(State* state, int node, double bound, bint thorough) noexcept nogil:
    """The cheapest place that costs less than `bound`.

    It tries the routes edited in this step, then those of near customers: only of those nearer
    than the best place so far is dear. A `thorough` search passes over nothing, and if it finds no
    place nearby, it tries all routes before it opens one.
    """
    cdef const Model* model = state.model
    cdef Search search
    start(&search, state, node, bound, not thorough)
    cdef const int* near = model.neighbours + node * model.reach
    cdef int* marks = state.marks
    cdef int* slots = state.candidates
    cdef int mark = next_mark(state), count = state.edited_count, index, slot
    if count > NEAR:
        count = 0
    for index in range(count):
        marks[state.edited[index]] = mark
    scan_slots(&search, state.edited, count)
    count = 0
    cdef double reach = INFINITY
    if not thorough:
        reach = larger(search.best.cost, 0.0) / model.least_rate
    (marks + ABSENT)[0] = (marks + POOLED)[0] = mark  # passes them over without a branch
    cdef const double* legs = model.roads.distance
    cdef const int* slot_of = state.slot_of
    cdef int row = node * model.width if legs != NULL else 0, other
    for index in range(NEAR):
        other = near[index]
        if other < 0 or reach < (
            legs[row + other] if legs != NULL else distance(&model.roads, node, other)
        ):
            break
        slots[count] = slot = slot_of[other]
        count += marks[slot] != mark
        marks[slot] = mark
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


cdef Place cheapest_in(State* state, int slot, int node) noexcept nogil:
    cdef Search search
    start(&search, state, node, INFINITY, False)
    scan_slots(&search, &slot, 1)
    return search.best


cdef int insert(State* state, int node, Place place) except -1 nogil:
    """Put a customer in its place. Returns the slot."""
    if place.slot == NEW_ROUTE:
        place.slot, place.position = open_slot(state, &state.model.vehicles[place.position]), 1
    cdef double before = state.routes[place.slot].cost, after
    cdef const Route* route = state.routes[place.slot]
    if place.depot:
        size = spell_place(route, node, place.position, place.depot, state.scratch)
        assign(state, place.slot, route.vehicle, state.scratch, size)
    else:
        put(state, place.slot, place.position, node)
    if CHECKED:
        after = state.routes[place.slot].cost
        require(state.routes[place.slot].valid, "an insertion keeps its route valid")
        require(
            abs(before + place.cost - after) <= 1e-7 * (before + after) + 1e-9,
            "an insertion costs what was predicted",
        )
    return place.slot
