# The scan of a plain route for one customer's cheapest place. It is exact.
#
# Cheap tests come first: the detour, the hard limits, a bound on the penalty, and only then the
# penalty itself. Each kind of timing gets its own copy of the loop.

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.branchless cimport both, larger
from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.places cimport (BLINK, Candidate, Place, Search, bar_of,
                                                first_place, is_choosy, list_place, load_fits,
                                                spell_place, timely_place)
from swarmroute._kernels.routes.route cimport Quote, Route, Slack, Visit, least_change, tail_change
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.limits cimport extent_faults
from swarmroute._kernels.rules.windows cimport late_penalty, leaving, penalty
from swarmroute._kernels.types cimport (FLEXIBLE, HARD, SOFT, UNTIMED, Client, Model, Roads, Timing,
                                        Vehicle)


cdef inline void price_flexible(Search* search, Route* route, Place place) noexcept nogil:
    # Add the change of penalty at the best departure, and make the place the best if it is.
    cdef int* stops = search.state.scratch
    cdef int size = spell_place(search.model, route, search.node, &place, stops)
    cdef double cost
    best_departure(search.model, route.vehicle, stops, size, &cost)
    route.quote = Quote(cost, search.node, place.position)
    place.cost += cost - route.penalty
    if place.cost < search.best.cost and not (
        search.blinks and route.size and below(&search.state.rng, BLINK) == 0
    ):
        search.best = place


cdef inline double least_flexible_change(
    const Search* search, const Route* route, int after, double arrival, double onward, double added
) noexcept nogil:
    # A lower bound over all departures, for a stop that adds `added` of driving and serving.
    # Lateness is least at the earliest departure. And at any one departure, the delay can save only
    # so much earliness, while the old route cost at least what it costs now.
    cdef const Client* client = search.client
    cdef const Slack* slack = &route.slacks[after + 1]
    if added < 0:
        return -route.penalty
    if route.busy + added > route.vehicle.max_duration:
        return INFINITY
    cdef double later = larger(onward - slack.arrive - slack.free, 0.0) * slack.slope
    cdef double wait = larger(client.window.opens - arrival, 0.0)
    return late_penalty(&client.window, arrival) + larger(
        later + route.vehicle.duration_cost * added - route.relief,
        -added * slack.gain - wait * larger(slack.gain - client.window.early_rate, 0.0),
    )


cdef inline void scan_between(
    Search* search, Route* route, int slot, int first, int end, double fixed, double pace,
    Timing timing, bint tabled,
) noexcept nogil:
    cdef const Model* model = search.model
    cdef const Client* client = search.client
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Roads* roads = route.roads
    cdef const int* nodes = route.nodes
    cdef const Visit* visits = route.visits
    cdef const Slack* slack = NULL
    cdef int node = search.node, size = route.size, after, a, b
    cdef double rate = vehicle.distance_cost, best = search.best.cost
    cdef double done = client.window.opens + client.service
    cdef Place place
    cdef double detour, cost, least, bar, missed
    cdef double ride_in = 0, ride_out = 0, arrival = 0, onward = 0
    # The filters on lateness take it that a stop shortens no trip, unless the search is thorough.
    cdef double doubt = 0.0 if search.blinks else route.penalty
    if timing == FLEXIBLE:
        doubt += route.relief
        best = bar_of(search)
    for after in range(first, end):
        if timing != UNTIMED and visits[after].leave > client.window.deadline:
            break
        a, b = nodes[after], nodes[after + 1]
        if tabled:
            detour = search.legs_in[a] + search.legs_out[b] - visits[after + 1].leg
        else:
            detour = distance(roads, a, node) + distance(roads, node, b) - visits[after + 1].leg
        least = cost = rate * detour + fixed
        if timing >= SOFT:
            slack = &route.slacks[after + 1]
            bar = best + doubt + (slack.early if timing == SOFT else 0.0)
            least = late_penalty(&client.window, visits[after].leave)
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
            arrival = visits[after].leave + ride_in
            onward = leaving(client, arrival) + ride_out
            missed = larger(arrival - client.window.deadline, onward - visits[after + 1].latest)
        if timing == SOFT:
            cost += penalty(&client.window, arrival)
            least = cost + least_change(slack, onward)
        if timing == FLEXIBLE:
            least += least_flexible_change(
                search, route, after, arrival, onward,
                ride_in + client.service + ride_out - visits[after + 1].ride,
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
        place = Place(cost, slot, after + 1, 0, 0, False)
        if timing == FLEXIBLE:
            if is_choosy(search, route):
                list_place(search, Candidate(place, least))
            else:
                price_flexible(search, route, place)
            best = bar_of(search)
        elif cost < best and not (search.blinks and size and below(&search.state.rng, BLINK) == 0):
            best, search.best = cost, place


cdef inline void scan(
    Search* search, Route* route, int slot, double fixed, double pace, Timing timing, bint tabled
) noexcept nogil:
    cdef const Client* client = search.client
    cdef double done = client.window.opens + client.service
    cdef int first = 0 if timing == UNTIMED else first_place(route, done)
    cdef int middle = timely_place(route, client, first) if timing >= SOFT else first
    cdef int end = route.size + 1
    while True:
        scan_between(search, route, slot, middle, end, fixed, pace, timing, tabled)
        if timing < SOFT or middle == first:
            return
        middle, end = first, middle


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
