"""A customer's places in one route, under the rules of a working day.

The scan only filters and ranks: `assess` has the last word, on the place or on the step that takes
it. A rule that is unknown here makes the search slower, and never wrong.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.branchless cimport both, larger, smaller
from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.day cimport MOST_BREAKS, earliest_of, latest_of, pass_on
from swarmroute._kernels.routes.places cimport (BLINK, Candidate, Place, Search, bar_of,
                                                first_place, is_choosy, list_place, load_fits,
                                                spell_place, timely_place)
from swarmroute._kernels.routes.route cimport Halt, Quote, Route, Slack, Stop, least_change
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.limits cimport extent_faults, span_cost
from swarmroute._kernels.rules.load cimport overload
from swarmroute._kernels.rules.reloads cimport first_depot, is_depot, may_reload
from swarmroute._kernels.rules.setup cimport handling
from swarmroute._kernels.rules.windows cimport (early_penalty, late_penalty, leaving, penalty,
                                                too_late, window_of)
from swarmroute._kernels.types cimport FLEXIBLE, SOFT, Model, Roads, Site, Vehicle

cimport swarmroute._kernels.inlining  # no-cython-lint


ctypedef struct Detour:
    # The way from the stop at `after` to the next, through the customer and perhaps a depot.
    int after
    int depot       # as in `Place`
    int count
    int[3] nodes
    double[3] legs
    double[3] rides


cdef double day_change(const Search* search, Route* route, int position, int depot) noexcept nogil:
    """The exact change of cost; inf if the route would break a limit."""
    cdef int* stops = search.state.scratch
    cdef int size = spell_place(route, search.node, position, depot, stops)
    cdef Verdict verdict = assess(
        search.model, route.vehicle, stops, size, NULL if depot else route.calls
    )
    if not depot:
        route.quote = Quote(verdict.cost, verdict.departure, search.node, position)
        route.quote.position *= verdict.excess == 0
    return INFINITY if verdict.excess > 0 else verdict.cost - route.cost


cdef inline int first_delayed(
    const Search* search, const Route* route, const Detour* way, double leave
) noexcept nogil:
    """The start of the customer's trip if that, left at `leave`, has to wait for its goods."""
    if way.depot <= 0 and search.model.terms[search.node].release > leave:
        return route.halts[way.after].trip
    return way.after


cdef inline double held_until(
    const Search* search, const Route* route, const Detour* way, int index
) noexcept nogil:
    """When the goods are ready for the trip that begins at one of the detour's nodes."""
    if not is_depot(search.model, way.nodes[index]):
        return -INFINITY
    cdef double release = route.halts[way.after + (index == way.count - 1)].release
    return larger(release, search.model.terms[search.node].release) if index == 0 else release


cdef bint in_time(const Search* search, const Route* route, const Detour* way) noexcept nogil:
    """Whether some choice of windows and breaks keeps the hard limits."""
    cdef const Model* model = search.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef double[MOST_BREAKS + 1] times
    cdef double latest, release = -INFINITY if way.depot > 0 else model.terms[search.node].release
    cdef int breaks = vehicle.break_count, index, node
    cdef int start = first_delayed(
        search, route, way, route.stops[route.halts[way.after].trip].leave
    )
    for index in range(breaks + 1):
        times[index] = larger(earliest_of(route, start, breaks)[index], release)
    for index in range(start + 1, way.after + 1):
        pass_on(
            model, vehicle, breaks, &times[0], &times[0], route.stops[index].ride,
            route.nodes[index], route.halts[index].stay, -INFINITY,
        )
    for index in range(way.count):
        node = way.nodes[index]
        pass_on(
            model, vehicle, breaks, &times[0], &times[0], way.rides[index], node,
            model.sites[node].service + handling(model, vehicle, node, way.legs[index]),
            held_until(search, route, way, index),
        )
    for index in range(breaks + 1):
        latest = latest_of(route, way.after + 1, breaks)[index]
        if times[index] < INFINITY and times[index] <= latest + 1e-12 * abs(latest):
            return True
    return False


cdef inline const Site* likely_window(const Model* model, int node, double arrival) noexcept nogil:
    """The window whose own penalty is least, with a small price on the wait for it."""
    cdef const Site* best = window_of(model, node, 0)
    cdef const Site* site
    cdef int index
    for index in range(1, model.terms[node].window_count):
        site = window_of(model, node, index)
        if too_late(best, arrival) or late_penalty(best, arrival) > early_penalty(
            site, arrival
        ) + 0.1 * best.late_rate * (site.opens - arrival):
            best = site
    return best


cdef inline double pass_through(const Halt* halt, double arrival, double* cost) noexcept nogil:
    """Reach an old stop at another time, with the old choices. Returns when it is left."""
    arrival = larger(arrival + halt.pause, halt.rested)
    cost[0] += penalty(halt.window, arrival)
    return larger(arrival, halt.window.opens) + halt.stay


cdef double time_cost(const Search* search, const Route* route, const Detour* way) noexcept nogil:
    """What a detour adds for earliness, lateness and duration, if the old choices stay."""
    cdef const Model* model = search.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Halt* halts = route.halts
    cdef const Site* site
    cdef int start = first_delayed(search, route, way, halts[halts[way.after].trip].leave)
    cdef int end = route.size + 1, stops = route.size - route.reloads, index, node
    cdef double clock = halts[start].leave, cost = -route.slacks[start + 1].penalty, shift = 0
    if way.depot <= 0:
        clock = larger(clock, model.terms[search.node].release)
    if start == 0:
        shift = clock - halts[0].leave
    for index in range(start + 1, way.after + 1):
        clock = pass_through(&halts[index], clock + route.stops[index].ride, &cost)
    if model.timing == FLEXIBLE and start == way.after:  # it may leave sooner, not to be late
        site = likely_window(model, search.node, clock + way.rides[0])
        shift = smaller(larger(site.due - way.rides[0], route.stops[start].leave) - clock, 0.0)
        clock += shift
    for index in range(way.count - 1):
        node, clock = way.nodes[index], clock + way.rides[index]
        site = likely_window(model, node, clock)
        cost += penalty(site, clock)
        clock = leaving(site, clock) + handling(model, vehicle, node, way.legs[index])
        clock = larger(clock, held_until(search, route, way, index))
    index, node = way.after + 1, way.nodes[way.count - 1]
    clock = pass_through(&halts[index], clock + way.rides[way.count - 1], &cost)
    clock += model.sites[node].service - halts[index].stay
    clock += handling(model, vehicle, node, way.legs[way.count - 1])
    while index < end:
        if halts[index].trip == index:
            clock = larger(clock, halts[index].release)
        if abs(clock - halts[index].leave) <= 1e-13 * clock:
            cost, clock = cost + route.slacks[index + 1].penalty, halts[end].leave
            break
        index += 1
        clock = pass_through(&halts[index], clock + route.stops[index].ride, &cost)
    cost += span_cost(model, vehicle, clock - halts[0].leave - shift, stops + 1)
    return cost - span_cost(model, vehicle, halts[end].leave - halts[0].leave, stops)


cdef inline double travel_cost(
    const Search* search, const Route* route, const Detour* way
) noexcept nogil:
    """What a detour adds but for the price of time; inf if it is too long."""
    cdef const Model* model = search.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Stop* old = &route.stops[way.after + 1]
    cdef double length = -old.leg, ride = -old.ride, work = search.site.service
    cdef int index, node = 0
    for index in range(way.count):
        node, length, ride = way.nodes[index], length + way.legs[index], ride + way.rides[index]
        if not is_depot(model, node):
            work += handling(model, vehicle, node, way.legs[index])
    if not is_depot(model, node):
        work -= route.halts[way.after + 1].stay - model.sites[node].service
    if (
        extent_faults(vehicle, route.distance + length, 0)
        or route.travel + ride > vehicle.max_travel
        or route.busy + ride + work > vehicle.longest
    ):
        return INFINITY
    return vehicle.distance_cost * length + vehicle.travel_cost * ride + vehicle.service_cost * work


cdef bint offer(
    Search* search, Route* route, int slot, const Detour* way, double fixed
) noexcept nogil:
    """Put a place on the shortlist, or price it if nothing may be passed over.

    Returns false if it is worth having but cannot be driven in time.
    """
    cdef double cost = fixed + travel_cost(search, route, way)
    cdef Place place = Place(cost, slot, way.after + 1, way.depot)
    cdef bint choosy = is_choosy(search, route), priced = search.model.timing >= SOFT
    if priced and cost < INFINITY:
        cost += time_cost(search, route, way) if choosy else -route.cost
    if not cost < bar_of(search):
        return True
    if not in_time(search, route, way):
        return False
    if choosy and priced:
        list_place(search, Candidate(place, cost))
        return True
    if not search.blinks or not choosy or route.vehicle.max_duration < INFINITY:
        place.cost = day_change(search, route, place.position, place.depot)
    elif below(&search.state.rng, BLINK) == 0:
        return True
    if place.cost < search.best.cost:
        search.best = place
    return True


cdef bint fits_split(const Search* search, const Route* route, const Detour* way) noexcept nogil:
    """Whether the load fits on the part of the trip that a new reload leaves with the customer."""
    cdef int* stops = search.state.scratch
    cdef int first = route.halts[way.after].trip + 1, size = 0, position
    if way.depot < 0:
        for position in range(first, way.after + 1):
            stops[size], size = route.nodes[position], size + 1
    stops[size], size, position = search.node, size + 1, way.after + 1
    while way.depot > 0 and not is_depot(search.model, route.nodes[position]):
        stops[size], size, position = route.nodes[position], size + 1, position + 1
    return overload(search.model, route.vehicle, stops, size) == 0


cdef void offer_reloads(
    Search* search, Route* route, int slot, int after, double fixed, double bar
) noexcept nogil:
    """The place with a reload just before the customer, and with one just after."""
    cdef const Model* model = search.model
    cdef const Roads* roads = route.roads
    cdef Detour way
    cdef int depot, side, index, here
    cdef double length
    way.after, way.count, way.nodes[2] = after, 3, route.nodes[after + 1]
    for depot in range(first_depot(model), model.width):
        for side in range(2 if may_reload(model, route.vehicle, depot) else 0):
            if is_depot(model, route.nodes[after + side]):
                continue
            way.depot, length = -depot if side else depot, -route.stops[after + 1].leg
            way.nodes[side], way.nodes[1 - side], here = depot, search.node, route.nodes[after]
            for index in range(3):
                way.legs[index] = distance(roads, here, way.nodes[index])
                way.rides[index] = duration(roads, here, way.nodes[index]) * route.vehicle.pace
                here, length = way.nodes[index], length + way.legs[index]
            if route.vehicle.distance_cost * length < bar and fits_split(search, route, &way):
                offer(search, route, slot, &way, fixed)


cdef inline void scan(
    Search* search, Route* route, int slot, int first, int end, double fixed, bint priced,
    bint tabled,
) noexcept nogil:
    """With `priced`, the filters go by the route's best schedule."""
    cdef const Model* model = search.model
    cdef const Site* site = search.site
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Stop* stops = route.stops
    cdef const Slack* slack
    cdef int node = search.node, size = route.size, after, a, b
    cdef bint thorough = not is_choosy(search, route)
    cdef bint reloads = size > 0 and route.reloads < vehicle.max_reloads
    cdef double pace = vehicle.pace, base = fixed + vehicle.service_cost * site.service
    cdef double done = larger(site.opens, model.terms[node].release) + site.service
    cdef double doubt = route.cost if thorough and model.timing >= SOFT else 0.0
    cdef double bar = bar_of(search) + doubt - base, gain = 0
    cdef double leg_in, leg_out, ride_in, ride_out, cost, least, arrival, onward, missed
    cdef Detour way
    way.depot, way.count, way.nodes[0] = 0, 2, node
    for after in range(first, end):
        if stops[after].leave > site.deadline:
            break
        a, b = route.nodes[after], route.nodes[after + 1]
        if priced:
            slack = &route.slacks[after + 1]
            gain = slack.early + vehicle.duration_cost * route.halts[after + 1].waiting
            if late_penalty(site, stops[after].leave) > bar + gain:
                break
            if (done - slack.arrive - slack.free) * slack.slope > bar + gain:
                continue
        if tabled:
            leg_in, leg_out = search.legs_in[a], search.legs_out[b]
            ride_in, ride_out = search.rides_in[a] * pace, search.rides_out[b] * pace
        else:
            leg_in, leg_out = distance(route.roads, a, node), distance(route.roads, node, b)
            ride_in = duration(route.roads, a, node) * pace
            ride_out = duration(route.roads, node, b) * pace
        least = cost = vehicle.distance_cost * (leg_in + leg_out - stops[after + 1].leg) + (
            vehicle.travel_cost * (ride_in + ride_out - stops[after + 1].ride)
        )
        arrival = stops[after].leave + ride_in
        onward = leaving(site, arrival) + ride_out
        missed = larger(arrival - site.deadline, onward - stops[after + 1].latest)
        if priced:
            if model.timing == SOFT:
                arrival = route.halts[after].leave + ride_in
                onward = leaving(site, arrival) + ride_out + route.halts[after + 1].pause
                cost += early_penalty(site, arrival) * (done <= site.opens + site.service)
            least = cost + late_penalty(site, arrival)
            least += least_change(slack, larger(onward, slack.arrive))
        if both(least < bar, not missed > 0):
            way.after, way.nodes[1] = after, b
            way.legs[0], way.legs[1] = leg_in, leg_out
            way.rides[0], way.rides[1] = ride_in, ride_out
            # A reload is a further detour, so it is tried only where it may help.
            if (
                load_fits(search, route, after) and offer(search, route, slot, &way, fixed)
                and not (reloads and (thorough or priced and model.released))
            ):
                bar = bar_of(search) + doubt - base
                continue
        elif not thorough:
            continue
        if reloads:
            offer_reloads(search, route, slot, after, fixed, bar + gain)
        bar = bar_of(search) + doubt - base


cdef void scan_day(Search* search, Route* route, int slot, double fixed) noexcept nogil:
    cdef bint priced = search.model.timing >= SOFT and is_choosy(search, route)
    cdef const Site* site = search.site
    cdef double done = larger(site.opens, search.model.terms[search.node].release) + site.service
    cdef int first = first_place(route, done), end = route.size + 1
    cdef int middle = timely_place(route, site, first) if priced else first
    while True:
        if search.legs_in == NULL:
            scan(search, route, slot, middle, end, fixed, priced, False)
        elif priced:
            scan(search, route, slot, middle, end, fixed, True, True)
        else:
            scan(search, route, slot, middle, end, fixed, False, True)
        if middle == first:
            return
        middle, end = first, middle
