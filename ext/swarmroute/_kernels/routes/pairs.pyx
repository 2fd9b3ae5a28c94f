"""The places of a shipment on one route.

For each gap whose detour to the pickup can still win, the walk goes on with the load aboard, and
tries the delivery in each later gap of the trip, until the load or a window fails.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport both, larger
from swarmroute._kernels.routes.estimates cimport (Arc, arc_between, delay_cost, has_left,
                                                   old_arc_cost, order_cost, own_cost, release_cost)
from swarmroute._kernels.routes.offers cimport offer, offer_reloads
from swarmroute._kernels.routes.places cimport Place, Search, bar_of, first_place
from swarmroute._kernels.routes.route cimport Peaks, Route, Stage, fill_peaks
from swarmroute._kernels.rules.goods cimport lacks_goods
from swarmroute._kernels.rules.load cimport MOST_UNITS, capacity_of
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.rules.service cimport stay_at
from swarmroute._kernels.rules.walk cimport Leg, Walk, advance
from swarmroute._kernels.types cimport SOFT, Client, Model, Vehicle

cimport swarmroute._kernels.inlining  # no-cython-lint

cdef enum:
    FARTHEST = 100  # stops between a pickup and its delivery


ctypedef struct Room:
    # In one unit: the most that the route may carry now before the job, during it and after it.
    double before
    double during
    double after


cdef inline void find_room(const Search* search, const Route* route, Room* rooms) noexcept nogil:
    cdef const Model* model = search.model
    cdef int unit, first, second
    cdef double capacity
    for unit in range(model.units):
        first, second = search.node * model.units + unit, search.partner * model.units + unit
        capacity = capacity_of(model, route.vehicle, unit)
        rooms[unit] = Room(
            capacity - model.delivery[first] - model.delivery[second],
            capacity - model.pickup[first] - model.carried[first] - model.delivery[second],
            capacity - model.pickup[first] - model.pickup[second],
        )


cdef inline bint has_room(
    const Model* model, const Route* route, const Room* rooms, int position, bint first, bint last
) noexcept nogil:
    """For the job to be aboard on leaving `position`, and to begin or end there."""
    cdef const Peaks* peaks = route.peaks + position * model.units
    cdef int unit
    for unit in range(model.units):
        if (
            peaks[unit].load > rooms[unit].during
            or first and peaks[unit].before > rooms[unit].before
            or last and peaks[unit].after > rooms[unit].after
        ):
            return False
    return True


cdef inline void try_delivery(
    Search* search, Route* route, const Room* rooms, Place place, const Walk* walk, int here
) noexcept nogil:
    """After `here`, where the place's cost so far lacks the arc out of it."""
    cdef const Model* model = search.model
    cdef int after = place.position - 1 + place.between
    cdef Arc there = arc_between(route, here, search.partner, True)
    cdef Arc onward = arc_between(route, search.partner, route.nodes[after + 1], False)
    cdef double clock = walk.clock, shift = walk.slack, gain = 0
    place.cost += there.cost + onward.cost - old_arc_cost(route, after)
    if model.timing >= SOFT:
        gain = route.slacks[after + 1].early
    cdef double arrival = clock + there.ride
    cdef const Client* client = &model.clients[search.partner]
    cdef double missed = larger(arrival, client.window.opens) + client.service + onward.ride
    missed = larger(missed - route.visits[after + 1].latest, arrival - client.window.deadline)
    if not both(place.cost - gain < bar_of(search), not missed > 0):
        return
    place.cost += own_cost(model, route.vehicle, search.partner, &there, &clock, &shift)
    shift += walk.departure - route.stages[after].walk.departure
    place.cost += delay_cost(model, route, after + 1, &onward, clock, shift)
    place.cost += order_cost(model, route, after, client)
    if place.cost < bar_of(search) and has_room(model, route, rooms, after, False, True):
        offer(search, route, place)


cdef inline void carry_on(
    Search* search, Route* route, const Room* rooms, Place place, Walk walk, Arc onward
) noexcept nogil:
    """From the pickup, with the cost of its whole detour, through the old stops that follow."""
    cdef const Model* model = search.model
    cdef double detour = place.cost, closes = model.clients[search.partner].window.deadline
    cdef double opens = model.clients[search.partner].window.opens
    cdef int position = place.position, node = route.nodes[position]
    cdef Leg leg = route.stages[position].leg
    leg.length, leg.ride = onward.length, onward.ride
    leg.stay = stay_at(model, route.vehicle, node, leg.length)
    while not is_depot(model, node) and place.between < FARTHEST:
        if not advance(model, route.vehicle, &walk, node, &leg) or walk.clock > closes:
            return
        if not has_room(model, route, rooms, position, False, False):
            return
        place.between += 1
        place.cost = detour + walk.penalty - route.stages[position].walk.penalty
        if opens <= route.visits[position + 1].latest:
            try_delivery(search, route, rooms, place, &walk, node)
        position += 1
        node, leg = route.nodes[position], route.stages[position].leg


cdef void rank_pairs(Search* search, Route* route, int slot, double fixed) noexcept nogil:
    cdef const Model* model = search.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Client* client = search.client
    cdef const Client* second = &model.clients[search.partner]
    cdef const Stage* stage
    cdef Room[MOST_UNITS] rooms
    cdef Place place = Place(0, slot, 0, 0, 0, False)
    cdef Arc there, onward
    cdef Walk walk
    cdef Leg leg
    cdef double missed, detour, held = 0, gain = 0
    cdef double release = larger(client.release, second.release)
    cdef bint fits
    cdef int after
    find_room(search, route, &rooms[0])
    for after in range(first_place(route, client.window.opens + client.service), route.size + 1):
        stage = &route.stages[after]
        if stage.walk.clock > client.window.deadline:
            break
        there = arc_between(route, route.nodes[after], search.node, True)
        onward = arc_between(route, search.node, route.nodes[after + 1], False)
        detour = there.cost + onward.cost - old_arc_cost(route, after)
        if model.timing >= SOFT:
            gain = route.slacks[after + 1].early
        # Only a shortcut by way of the delivery could make up for either.
        missed = larger(stage.walk.clock + there.ride, client.window.opens) + client.service
        missed += onward.ride - route.visits[after + 1].latest
        if search.blinks and not both(fixed + detour - gain < bar_of(search), not missed > 0):
            continue
        if fixed + detour - gain >= bar_of(search) and detour < INFINITY:
            continue
        if stage.walk.clock + there.ride > client.window.deadline:
            continue
        if not route.has_peaks:
            fill_peaks(model, route)
        walk, place.position = stage.walk, after + 1
        if model.released:
            held = release_cost(model, route, after, release, &walk.clock)
        fits = has_room(model, route, &rooms[0], after, True, False) and not (
            has_left(route, after)
            and (lacks_goods(vehicle, client, True) or lacks_goods(vehicle, second, True))
        )
        if route.reloads < vehicle.max_reloads and (
            held > 0 or not (fits and has_room(model, route, &rooms[0], after, False, True))
        ):
            offer_reloads(search, route, place, fixed)
        leg = Leg(there.length, there.ride, 0, -INFINITY)
        leg.stay = stay_at(model, vehicle, search.node, there.length)
        if not (fits and advance(model, vehicle, &walk, search.node, &leg)):
            continue
        held += fixed + vehicle.service_cost * leg.stay + order_cost(model, route, after, client)
        place.cost = held + there.cost + walk.penalty - stage.walk.penalty
        try_delivery(search, route, &rooms[0], place, &walk, search.node)
        if after < route.size and walk.clock + onward.ride <= route.visits[after + 1].latest:
            place.cost = held + detour
            carry_on(search, route, &rooms[0], place, walk, onward)
        held = 0
