"""A customer's places in one route, under the rules of a working day.

The scan only filters and ranks: `assess` has the last word on every place. A rule that is unknown
here makes the search slower, and never wrong.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.branchless cimport both, larger, smaller
from swarmroute._kernels.routes.day cimport MOST_BREAKS, earliest_of, latest_of, pass_on
from swarmroute._kernels.routes.places cimport (Candidate, Place, Search, bar_of, is_choosy,
                                                list_place, load_fits, spell_place)
from swarmroute._kernels.routes.route cimport Halt, Quote, Route, Slack, Stop, least_change
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.limits cimport extent_faults, span_cost
from swarmroute._kernels.rules.load cimport overload
from swarmroute._kernels.rules.reloads cimport first_depot, is_depot, may_reload
from swarmroute._kernels.rules.setup cimport handling
from swarmroute._kernels.rules.windows cimport leaving, penalty, too_late, window_of
from swarmroute._kernels.types cimport FLEXIBLE, SOFT, Model, Site, Vehicle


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
    cdef Verdict verdict = assess(search.model, route.vehicle, stops, size)
    if verdict.excess > 0:
        return INFINITY
    if not depot:
        route.quote = Quote(verdict.cost, search.node, position)
    return verdict.cost - route.cost


cdef inline bint in_time(const Search* search, const Route* route, Detour* way) noexcept nogil:
    """Whether some choice of windows and breaks keeps the hard limits."""
    cdef const Model* model = search.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Halt* halts = route.halts
    cdef double[MOST_BREAKS + 1] times
    cdef double release = model.terms[search.node].release, held, stay
    cdef int start = way.after, here = route.nodes[way.after], index, node
    if way.depot <= 0 and release > route.stops[halts[start].trip].leave:
        start = halts[start].trip  # its trip has to wait for it
    for index in range(vehicle.break_count + 1):
        times[index] = larger(earliest_of(route, start)[index], -INFINITY if way.depot > 0 else release)
    for index in range(start + 1, way.after + 1):
        pass_on(
            model, vehicle, &times[0], &times[0], route.stops[index].ride, route.nodes[index],
            halts[index].stay, -INFINITY,
        )
    for index in range(way.count):
        node, held = way.nodes[index], -INFINITY
        if is_depot(model, node):
            held = halts[way.after + (index == way.count - 1)].release
            held = larger(held, release) if node == way.depot and index == 0 else held
        stay = model.sites[node].service + handling(model, vehicle, here, node, way.legs[index])
        pass_on(model, vehicle, &times[0], &times[0], way.rides[index], node, stay, held)
        here = node
    for index in range(vehicle.break_count + 1):
        held = latest_of(route, way.after + 1)[index]
        if times[index] < INFINITY and times[index] <= held + 1e-12 * abs(held):
            return True
    return False


cdef inline double delay_cost(
    const Model* model, const Route* route, int position, double delay
) noexcept nogil:
    """Roughly what it costs to reach `position` later, with one more customer on the route."""
    cdef const Slack* slack = &route.slacks[position]
    cdef const Vehicle* vehicle = route.vehicle
    cdef int stops = route.size - route.reloads
    cdef double span = route.calls[route.size].arrival - route.departure
    cdef double longer = larger(delay - route.halts[position].waiting, 0.0)
    return (
        least_change(slack, slack.arrive + larger(delay, 0.0))
        + span_cost(model, vehicle, span + longer, stops + 1) - span_cost(model, vehicle, span, stops)
    )


cdef double time_cost(const Search* search, const Route* route, const Detour* way) noexcept nogil:
    """Roughly what a detour adds for earliness, lateness and duration, in its best window."""
    cdef const Model* model = search.model
    cdef int at = way.depot > 0, index
    cdef double leave = route.calls[way.after - 1].departure if way.after else route.departure
    # With a flexible departure, the route could be here sooner if it had to.
    cdef double leeway = leave - route.stops[way.after].leave if model.timing == FLEXIBLE else 0.0
    cdef double arrival = leave + way.rides[0], onward, least = INFINITY, cost, time
    cdef double rest = way.rides[at + 1] - route.stops[way.after + 1].ride - leave
    cdef const Site* site
    rest += handling(model, route.vehicle, route.nodes[way.after], search.node, way.legs[at])
    if way.depot > 0:
        arrival = larger(arrival + route.vehicle.reload_time, model.terms[search.node].release)
        arrival += way.rides[1]
    elif way.depot < 0:
        rest += route.vehicle.reload_time + way.rides[2]
    for index in range(model.terms[search.node].window_count):
        site = window_of(model, search.node, index)
        time = larger(smaller(arrival, site.due), arrival - leeway)
        onward = leaving(site, time) + rest
        cost = penalty(site, time) + delay_cost(model, route, way.after + 1, onward)
        cost += route.vehicle.duration_cost * (arrival - time)
        if not too_late(site, time) or least == INFINITY:
            least = smaller(least, cost + 1e3 * abs(cost) * too_late(site, time))
    return least


cdef inline double travel_cost(
    const Search* search, const Route* route, const Detour* way
) noexcept nogil:
    """What a detour adds but for the price of time; inf if it is too long."""
    cdef const Model* model = search.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Stop* old = &route.stops[way.after + 1]
    cdef double length = -old.leg, ride = -old.ride, work = search.site.service
    cdef int here = route.nodes[way.after], index, node
    for index in range(way.count):
        node, length, ride = way.nodes[index], length + way.legs[index], ride + way.rides[index]
        if not is_depot(model, node):
            work += handling(model, vehicle, here, node, way.legs[index])
        here = node
    if not is_depot(model, here):
        work -= route.halts[way.after + 1].stay - model.sites[here].service
    if (
        extent_faults(vehicle, route.distance + length, 0)
        or route.travel + ride > vehicle.max_travel
        or route.busy + ride + work > vehicle.longest
    ):
        return INFINITY
    return vehicle.distance_cost * length + vehicle.travel_cost * ride + vehicle.service_cost * work


cdef inline bint offer(
    Search* search, Route* route, int slot, Detour* way, double fixed, double doubt
) noexcept nogil:
    """Put a place on the shortlist, or price it if nothing may be passed over.

    Returns false if it cannot be driven in time.
    """
    cdef double cost = fixed + travel_cost(search, route, way)
    cdef Place place = Place(cost, slot, way.after + 1, way.depot)
    if not cost - doubt < bar_of(search):
        return True
    if not in_time(search, route, way):
        return False
    if is_choosy(search, route):
        if search.model.timing >= SOFT:
            cost += time_cost(search, route, way)
        if cost < bar_of(search):
            list_place(search, Candidate(place, cost))
        return True
    place.cost = day_change(search, route, place.position, place.depot)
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
    Search* search, Route* route, int slot, int after, double fixed, double doubt
) noexcept nogil:
    """The place with a reload just before the customer, and with one just after."""
    cdef const Model* model = search.model
    cdef Detour way
    cdef int depot, side, index, here
    way.after, way.count, way.nodes[2] = after, 3, route.nodes[after + 1]
    for depot in range(first_depot(model), model.width):
        for side in range(2 if may_reload(model, route.vehicle, depot) else 0):
            if is_depot(model, route.nodes[after + side]):
                continue
            way.depot = -depot if side else depot
            way.nodes[side], way.nodes[1 - side], here = depot, search.node, route.nodes[after]
            for index in range(3):
                way.legs[index] = distance(route.roads, here, way.nodes[index])
                way.rides[index] = duration(route.roads, here, way.nodes[index]) * route.vehicle.pace
                here = way.nodes[index]
            if (
                fixed + travel_cost(search, route, &way) - doubt < bar_of(search)
                and fits_split(search, route, &way)
            ):
                offer(search, route, slot, &way, fixed, doubt)


cdef void scan_day(Search* search, Route* route, int slot, double fixed) noexcept nogil:
    cdef const Model* model = search.model
    cdef const Site* site = search.site
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Stop* stops = route.stops
    cdef int node = search.node, size = route.size, first = 0, after, a, b
    cdef bint thorough = not search.blinks, tabled = search.legs_in != NULL
    cdef bint reloads = size > 0 and route.reloads < vehicle.max_reloads
    cdef double release = model.terms[node].release, pace = vehicle.pace, bar = bar_of(search)
    cdef double done = larger(site.opens, release) + site.service
    cdef double least = fixed + vehicle.service_cost * site.service, doubt = route.relief
    cdef double leg_in, leg_out, ride_in, ride_out, cost, arrival, missed
    cdef Detour way
    if thorough and model.timing >= SOFT:
        doubt = route.cost
    way.depot, way.count, way.nodes[0] = 0, 2, node
    while first < size and stops[first + 1].latest < done:
        first += 1
    for after in range(first, size + 1):
        if stops[after].leave > site.deadline and not (reloads and thorough):
            break
        a, b = route.nodes[after], route.nodes[after + 1]
        if tabled:
            leg_in, leg_out = search.legs_in[a], search.legs_out[b]
            ride_in, ride_out = search.rides_in[a] * pace, search.rides_out[b] * pace
        else:
            leg_in, leg_out = distance(route.roads, a, node), distance(route.roads, node, b)
            ride_in = duration(route.roads, a, node) * pace
            ride_out = duration(route.roads, node, b) * pace
        cost = least + vehicle.distance_cost * (leg_in + leg_out - stops[after + 1].leg)
        cost += vehicle.travel_cost * (ride_in + ride_out - stops[after + 1].ride)
        arrival = stops[after].leave + ride_in
        missed = larger(
            arrival - site.deadline, leaving(site, arrival) + ride_out - stops[after + 1].latest
        )
        if both(cost - doubt < bar, not missed > 0):
            way.after, way.nodes[1] = after, b
            way.legs[0], way.legs[1], way.rides[0], way.rides[1] = leg_in, leg_out, ride_in, ride_out
            # A reload is a further detour, so it is tried only where it may help.
            if (
                load_fits(search, route, after) and offer(search, route, slot, &way, fixed, doubt)
                and not thorough and (model.timing < SOFT or release == -INFINITY)
            ):
                bar = bar_of(search)
                continue
        elif not thorough:
            continue
        if reloads:
            offer_reloads(search, route, slot, after, fixed, doubt)
        bar = bar_of(search)
