# The walk takes a route through one stop after another, and makes each choice greedily.
#
# What it finds is a real schedule. So a route that it calls valid is valid, and costs no more than
# it says. It can miss a cheaper schedule, or the only valid one: `assess` has the last word.

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport arc_charge, distance, duration
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.rules.access cimport toll_of
from swarmroute._kernels.rules.breaks cimport next_break, overdue, rested, run_of, still_open
from swarmroute._kernels.rules.limits cimport extent_faults, route_cost, span_cost
from swarmroute._kernels.rules.reloads cimport held_until, is_depot, may_reload
from swarmroute._kernels.rules.service cimport stay_at
from swarmroute._kernels.rules.windows cimport early_penalty, late_penalty, too_late
from swarmroute._kernels.types cimport FLEXIBLE, BreakRun, Client, Model, Roads, Vehicle, Window


ctypedef struct Walk:
    # The state on leaving a stop.
    double clock
    double penalty          # for earliness and lateness so far
    double early            # its part for earliness
    double departure        # from the depot, as far as it has been put off
    double slack            # how much further it can be put off, for nothing
    const BreakRun* pending     # see `next_break`
    # What was chosen at the stop.
    double arrival
    const Window* window
    const BreakRun* run     # on the way there, or NULL


ctypedef struct Sums:
    # What adds up along a route, whatever the time.
    double distance
    double travel
    double cost     # all but the price of the distance and of the clock; inf if a stop is forbidden
    int reloads


ctypedef struct Leg:
    # The way to a stop, and the time spent there.
    double length
    double ride
    double stay
    double hold     # it is left no earlier


cdef inline Walk set_out(const Model* model, const Vehicle* vehicle, double release) noexcept nogil:
    cdef double clock = larger(vehicle.opens, release), slack = 0
    if model.timing == FLEXIBLE:
        slack = larger(vehicle.last_departure - clock, 0.0)
    return Walk(clock, 0, 0, clock, slack, next_break(model, vehicle, 0), clock, NULL, NULL)


cdef inline Leg leg_to(
    const Model* model, const Vehicle* vehicle, const Roads* roads, const int* stops, int size,
    int index, Sums* sums,
) noexcept nogil:
    # Look up the leg to a stop, or to the end if `index` is `size`, and add it to the sums.
    cdef int here = stops[index - 1] if index else vehicle.terminal
    cdef int node = stops[index] if index < size else vehicle.terminal
    cdef Leg leg
    leg.length, leg.ride = distance(roads, here, node), duration(roads, here, node) * vehicle.pace
    leg.stay, leg.hold = stay_at(model, vehicle, node, leg.length), -INFINITY
    cdef double cost = vehicle.travel_cost * leg.ride + arc_charge(roads, here, node)
    if not is_depot(model, node):
        cost += vehicle.service_cost * leg.stay
        if model.restricted:
            cost += toll_of(model, vehicle, node)
    elif index < size:
        leg.hold, sums.reloads = held_until(model, stops, size, index), sums.reloads + 1
        if not may_reload(model, vehicle, node):
            cost = INFINITY
    sums.distance += leg.length
    sums.travel += leg.ride
    sums.cost += cost
    return leg


cdef inline const Window* choose_window(
    const Model* model, const Client* client, double arrival
) noexcept nogil:
    # The first that is still open. Being late for the one before wins if it is cheaper than being
    # early for this one, with a price on the wait.
    if client.window_count == 1:
        return &client.window
    cdef const Window* first = &model.windows[client.first_window]
    cdef const Window* window = first
    cdef int index
    for index in range(client.window_count - 1):
        window += first[index].due < arrival
    cdef const Window* before = window - (window != first)
    cdef double wait = model.wait_price * larger(window.opens - arrival, 0.0)
    return window - (window - before) * (
        (late_penalty(before, arrival) <= early_penalty(window, arrival) + wait)
        & (not too_late(before, arrival))
    )


cdef inline double leave_at(const Window* window, const Leg* leg, double arrival) noexcept nogil:
    return larger(larger(arrival, window.opens) + leg.stay, leg.hold)


cdef inline double put_off(Walk* walk, double wait) noexcept nogil:
    # Leave the depot later, to spare as much of a wait as the slack allows. Returns how much.
    cdef double shift = smaller(larger(wait, 0.0), walk.slack)
    walk.departure += shift
    walk.slack -= shift
    return shift


cdef inline bint take_breaks(
    const Model* model, const Vehicle* vehicle, Walk* walk, int node, const Leg* leg
) noexcept nogil:
    # A break is taken on the last leg that allows it, or sooner if a wait absorbs 30% of it.
    # Returns false if one is overdue.
    cdef int before = walk.pending.taken
    cdef double direct = walk.arrival, leave, arrival, rest = 0
    cdef const BreakRun* run
    cdef const Window* window
    cdef bint needed
    while walk.pending.taken < vehicle.break_count:
        leave = leave_at(walk.window, leg, walk.arrival)
        if node == vehicle.terminal:
            needed = not leave < walk.pending.excused
        else:
            needed = overdue(walk.pending, leave)
        if not needed and leave <= walk.arrival + leg.stay:
            break
        run = still_open(model, run_of(model, vehicle, before, walk.pending.taken + 1), walk.clock)
        if overdue(run, walk.clock):
            return not needed
        arrival = rested(run, direct)
        window = choose_window(model, &model.clients[node], arrival)
        if not needed and (
            arrival > walk.window.due
            or leave_at(window, leg, arrival) - leave > 0.7 * (run.duration - rest)
        ):
            break
        walk.arrival, walk.window, walk.run, rest = arrival, window, run, run.duration
        walk.pending = next_break(model, vehicle, run.taken)
    return True


cdef inline void spare_waits(Walk* walk, const Leg* leg) noexcept nogil:
    # With a flexible departure: arrive just in time, as far as no earlier stop gets late by it.
    cdef const Window* window = walk.window
    if walk.run != NULL:
        walk.slack = smaller(walk.slack, larger(walk.run.limit - walk.clock, 0.0))
        put_off(walk, walk.arrival - (walk.clock + leg.ride + walk.run.duration))
    cdef double free = window.due if window.late_rate > 0 else window.limit
    cdef double aim = larger(window.opens, leg.hold - leg.stay)
    if window.early_rate > 0:
        aim = larger(aim, smaller(window.ready, walk.pending.limit - leg.stay))
    walk.slack = smaller(walk.slack, larger(free - walk.arrival, 0.0))
    walk.arrival += put_off(walk, aim - walk.arrival)


cdef inline bint advance(
    const Model* model, const Vehicle* vehicle, Walk* walk, int node, const Leg* leg
) noexcept nogil:
    # Take the walk through one more stop. Returns whether that breaks no limit.
    cdef bint rests = True
    walk.arrival, walk.run = walk.clock + leg.ride, NULL
    walk.window = choose_window(model, &model.clients[node], walk.arrival)
    if leave_at(walk.window, leg, walk.arrival) >= walk.pending.ready or node == vehicle.terminal:
        rests = take_breaks(model, vehicle, walk, node, leg)
    if walk.slack > 0:
        spare_waits(walk, leg)
    cdef double early = early_penalty(walk.window, walk.arrival)
    walk.early += early
    walk.penalty += early + late_penalty(walk.window, walk.arrival)
    walk.clock = leave_at(walk.window, leg, walk.arrival)
    return rests & (not too_late(walk.window, walk.arrival))


cdef inline bint same_state(const Walk* one, const Walk* other) noexcept nogil:
    # Whether the two go on alike.
    return (one.clock == other.clock) & (one.pending == other.pending) & (one.slack == other.slack)


cdef inline double sums_cost(const Vehicle* vehicle, const Sums* sums, int size) noexcept nogil:
    # Of a whole route; inf if it breaks a limit.
    if not sums.cost < INFINITY or (
        extent_faults(vehicle, sums.distance, size - sums.reloads)
        | (sums.travel > vehicle.max_travel) | (sums.reloads > vehicle.max_reloads)
    ):
        return INFINITY
    return route_cost(vehicle, sums.distance, sums.cost)


cdef inline double clock_cost(
    const Model* model, const Vehicle* vehicle, const Walk* walk, int customers
) noexcept nogil:
    # Of a walk that has reached the end; inf if it took too long.
    cdef double span = walk.clock - walk.departure
    if span > vehicle.max_duration:
        return INFINITY
    return walk.penalty + span_cost(model, vehicle, span, customers)
