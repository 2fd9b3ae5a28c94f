"""The gaps of a walked route for a job of one stop, ranked by the detour, the stop's own penalty
and the delay beyond the next stop's slack.
"""

from swarmroute._kernels.branchless cimport both, larger
from swarmroute._kernels.routes.estimates cimport (Arc, arc_between, delay_cost, has_left,
                                                   old_arc_cost, order_cost, own_cost, release_cost)
from swarmroute._kernels.routes.offers cimport offer, offer_reloads
from swarmroute._kernels.routes.places cimport (Place, Search, bar_of, first_place, load_fits,
                                                timely_place)
from swarmroute._kernels.routes.route cimport Route, Slack, Visit, least_change
from swarmroute._kernels.rules.goods cimport lacks_goods
from swarmroute._kernels.rules.walk cimport choose_window
from swarmroute._kernels.rules.windows cimport late_penalty, penalty
from swarmroute._kernels.types cimport FLEXIBLE, SOFT, Client, Model, Vehicle, Window

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef inline void consider(
    Search* search, Route* route, Place place, double fixed, const Arc* there, const Arc* onward
) noexcept nogil:
    """A gap whose detour, which is the place's cost so far, may win."""
    cdef const Model* model = search.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef int after = place.position - 1
    cdef double clock = route.visits[after].leave, shift = route.stages[after].walk.slack, held = 0
    if model.released:
        held = release_cost(model, route, after, search.client.release, &clock)
    place.cost += own_cost(model, vehicle, search.node, there, &clock, &shift)
    place.cost += delay_cost(model, route, after + 1, onward, clock, shift)
    place.cost += order_cost(model, route, after, search.client)
    if not place.cost < bar_of(search):
        return
    place.cost += held
    cdef bint fits = load_fits(search, route, after) and not (
        vehicle.under_way and lacks_goods(vehicle, search.client, has_left(route, after))
    )
    if fits and place.cost < bar_of(search):
        offer(search, route, place)
    if (not fits or held > 0) and route.reloads < vehicle.max_reloads:
        offer_reloads(search, route, place, fixed)


cdef inline void scan(
    Search* search, Route* route, int slot, int first, int end, double fixed, bint priced,
    bint tabled,
) noexcept nogil:
    cdef const Client* client = search.client
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Visit* visits = route.visits
    cdef const Slack* slack
    cdef int after, a, b
    cdef double done = client.window.opens + client.service, pace = vehicle.pace
    cdef double bar = bar_of(search) - fixed, detour, longer, missed, arrival, reached, late = 0
    cdef double spare_length = vehicle.max_distance - route.distance
    cdef double spare_ride = vehicle.max_travel - route.stages[route.size + 1].sums.travel
    cdef bint settled = search.model.timing != FLEXIBLE and not search.model.released
    cdef const Window* window
    cdef Arc there, onward
    for after in range(first, end):
        if visits[after].leave > client.window.deadline:
            break
        if priced:
            slack = &route.slacks[after + 1]
            late = late_penalty(&client.window, visits[after].leave)
            if late > bar + slack.early:
                break
            if (done - slack.arrive - slack.free) * slack.slope > bar + slack.early:
                continue
        a, b = route.nodes[after], route.nodes[after + 1]
        if tabled:
            there.length, there.ride = search.legs_in[a], search.rides_in[a] * pace
            onward.length, onward.ride = search.legs_out[b], search.rides_out[b] * pace
        else:
            there = arc_between(route, a, search.node, True)
            onward = arc_between(route, search.node, b, False)
        detour = there.length + onward.length - visits[after + 1].leg
        longer = there.ride + onward.ride - visits[after + 1].ride
        arrival = visits[after].leave + there.ride
        missed = larger(detour - spare_length, longer - spare_ride) if route.size else 0.0
        window = choose_window(search.model, client, arrival)
        reached = larger(arrival, window.opens) + client.service + onward.ride
        missed = larger(missed, arrival - window.deadline)
        missed = larger(missed, reached - visits[after + 1].latest)
        if tabled:
            detour = vehicle.distance_cost * detour + vehicle.travel_cost * longer
        else:
            detour = there.cost + onward.cost - old_arc_cost(route, after)
        if priced:
            late = penalty(window, arrival) if settled else late_penalty(window, arrival)
            late += least_change(slack, larger(reached, slack.arrive))
        if both(detour + late < bar, not missed > 0):
            consider(
                search, route, Place(fixed + detour, slot, after + 1, 0, 0, False), fixed, &there,
                &onward,
            )
            bar = bar_of(search) - fixed


cdef void rank_gaps(Search* search, Route* route, int slot, double fixed) noexcept nogil:
    cdef const Client* client = search.client
    cdef bint priced = search.model.timing >= SOFT
    cdef bint tabled = search.legs_in != NULL and route.roads.geometry.charge == NULL
    cdef double done = larger(client.window.opens, client.release) + client.service
    cdef int first = first_place(route, done)
    cdef int middle = timely_place(route, client, first) if priced else first, end = route.size + 1
    while True:
        if not tabled:
            scan(search, route, slot, middle, end, fixed, priced, False)
        elif priced:
            scan(search, route, slot, middle, end, fixed, True, True)
        else:
            scan(search, route, slot, middle, end, fixed, False, True)
        if middle == first:
            return
        middle, end = first, middle
