"""A route's walk, kept for each position, and what a delay would do there."""

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.route cimport Route, Slack, Stage, Visit, add_slack
from swarmroute._kernels.rules.access cimport order_charge
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.limits cimport leaves_late
from swarmroute._kernels.rules.reloads cimport is_depot, trip_release
from swarmroute._kernels.rules.walk cimport (Leg, Sums, Walk, advance, clock_cost, leg_to, set_out,
                                             sums_cost)
from swarmroute._kernels.rules.windows cimport window_of
from swarmroute._kernels.types cimport SOFT, Client, Model, Vehicle, Window

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef void walk_on(const Model* model, Route* route, int kept) noexcept nogil:
    """Work out the stages after position `kept`. The walk goes on past a fault."""
    cdef const Vehicle* vehicle = route.vehicle
    cdef const int* stops = route.nodes + 1
    cdef Stage* stage = &route.stages[0]
    cdef int size = route.size, position, node
    if model.released and kept:  # the trip may have to wait for other goods
        kept = max(route.stages[kept].trip - 1, 0)
    if kept == 0:
        stage.leg = Leg(0, 0, 0, trip_release(model, stops, size))
        stage.walk, stage.sums = set_out(model, vehicle, stage.leg.hold), Sums(0, 0, 0, 0)
        stage.delivery = stage.pickup = stage.trip = 0
    stage += kept
    cdef Walk walk = stage.walk
    cdef Sums sums = stage.sums
    cdef Leg leg
    route.fault, route.has_stages = 0, True
    for position in range(kept + 1, size + 2):
        node, stage = route.nodes[position], stage + 1
        leg = leg_to(model, vehicle, route.roads, stops, size, position - 1, &sums)
        if not advance(model, vehicle, &walk, node, &leg) and route.fault == 0:
            route.fault = position
        stage.walk, stage.sums, stage.leg = walk, sums, leg
        stage.delivery = (stage - 1).delivery + model.clients[node].delivery
        stage.pickup = (stage - 1).pickup + model.clients[node].pickup
        stage.trip = position if is_depot(model, node) else (stage - 1).trip


cdef inline double last_arrival(const Model* model, int node, double start) noexcept nogil:
    """The latest arrival at which service starts by `start`."""
    cdef const Client* client = &model.clients[node]
    cdef const Window* window
    cdef int index
    if start < client.window.deadline and client.window_count > 1:
        for index in range(client.window_count - 1, -1, -1):
            window = window_of(model, node, index)
            if window.opens <= start:
                return smaller(window.deadline, start)
    return smaller(client.window.deadline, start)


cdef inline void look_back(const Model* model, Route* route, bint priced) noexcept nogil:
    """The latest arrivals and the slacks, if the later breaks stay on their legs.

    Both are for an arrival without the break on the leg itself, which a new stop may move.
    """
    cdef Slack after = Slack(0, 0, 0, 0, INFINITY, 0)
    cdef Stage* stage
    cdef const Walk* before
    cdef Visit* visit
    cdef double start = INFINITY, idle = 0, direct, rest, wait, spared
    cdef int position, node
    for position in range(route.size + 1, 0, -1):
        stage, visit, node = &route.stages[position], &route.visits[position], route.nodes[position]
        before = &(stage - 1).walk
        rest = 0.0 if stage.walk.run == NULL else stage.walk.run.duration
        start = last_arrival(model, node, start - stage.leg.stay)
        visit.leg, visit.ride, visit.leave = stage.leg.length, stage.leg.ride, stage.walk.clock
        # A new stop at the same address would spare this one its set-up.
        visit.latest = start + model.clients[node].setup
        start -= stage.leg.ride + rest
        if priced:
            direct = before.clock + stage.leg.ride
            wait = stage.walk.clock - stage.leg.stay - stage.walk.arrival
            spared = larger(stage.walk.arrival - direct - rest, 0.0)
            add_slack(&after, stage.walk.window, stage.walk.arrival, wait)
            after.arrive, after.free = direct, after.free + spared
            route.slacks[position] = after
            stage.idle = idle = idle + wait + spared - (stage.walk.departure - before.departure)
    route.visits[0].leave = route.stages[0].walk.clock
    route.relief = after.early + route.vehicle.duration_cost * idle


cdef void settle_walked(const Model* model, Route* route, int kept) noexcept nogil:
    """Bring a route up to date after a change behind position `kept`. All but the load counts."""
    cdef const Vehicle* vehicle = route.vehicle
    cdef Verdict verdict
    walk_on(model, route, kept)
    if model.timing >= SOFT:
        look_back(model, route, True)
    else:
        look_back(model, route, False)
    cdef const Stage* end = &route.stages[route.size + 1]
    route.delivery, route.pickup, route.bulk = end.delivery, end.pickup, end.delivery + end.pickup
    route.distance, route.reloads = end.sums.distance, end.sums.reloads
    route.valid, route.has_peaks, route.asked, route.cost, route.extra = True, False, False, 0, 0
    if route.size == 0:
        route.visits[1].leg = route.visits[1].ride = route.distance = route.relief = 0
        return
    cdef double cost = sums_cost(vehicle, &end.sums, route.size)
    cost += clock_cost(model, vehicle, &end.walk, route.size - route.reloads)
    cost += order_charge(model, vehicle, route.nodes + 1, route.size)
    if route.fault or leaves_late(vehicle, route.stages[0].walk.clock):
        cost = INFINITY
    if route.judged:
        verdict = assess(model, vehicle, route.nodes + 1, route.size)
        cost = INFINITY if verdict.excess > 0 else verdict.cost
    route.valid = cost < INFINITY
    route.cost = cost if route.valid else 0.0
