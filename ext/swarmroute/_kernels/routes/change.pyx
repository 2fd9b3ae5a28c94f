"""One price for any change to a route: walk from the last stop that stays, until the walk is in
the old state again or has passed the bound.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.routes.route cimport Route, Stage, needs_judge
from swarmroute._kernels.rules.access cimport order_charge
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.limits cimport leaves_late
from swarmroute._kernels.rules.load cimport can_carry
from swarmroute._kernels.rules.reloads cimport trip_release
from swarmroute._kernels.rules.walk cimport (Leg, Sums, Walk, advance, clock_cost, leg_to,
                                             same_state, set_out, sums_cost)
from swarmroute._kernels.types cimport UNTIMED, Model, Vehicle

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef inline int resume(const Model* model, const Change* change, Walk* walk) noexcept nogil:
    """The last position whose state still holds, with that state. A trip's goods decide when it
    leaves, so other goods set the walk back to its depot.
    """
    cdef const Stage* stages = change.old.stages
    cdef int trip = stages[change.head].trip
    cdef double release
    walk[0] = stages[change.head].walk
    if not model.released:
        return change.head
    release = trip_release(model, change.stops + trip, change.size - trip)
    if release == stages[trip].leg.hold:
        return change.head
    walk[0] = stages[trip - 1].walk if trip else set_out(model, change.old.vehicle, release)
    return max(trip - 1, 0)


cdef inline bint walk_tail(
    const Model* model, const Route* route, int position, Walk* walk, double bound
) noexcept nogil:
    """Go on from `position` of an old route to its end. Returns false if that fails, or if the
    penalty cannot stay below `bound`: a delay is taken to save no more than the earliness.
    """
    cdef const Walk* end = &route.stages[route.size + 1].walk
    cdef const Walk* old
    cdef double least
    while position <= route.size:
        old = &route.stages[position].walk
        if same_state(walk, old):
            walk.penalty += end.penalty - old.penalty
            walk.departure += end.departure - old.departure
            walk.clock = end.clock
            break
        least = (end.penalty - old.penalty) - (end.early - old.early)
        least *= (walk.clock >= old.clock) & (walk.pending == old.pending)
        if walk.penalty + least > bound:
            return False
        position += 1
        if not advance(
            model, route.vehicle, walk, route.nodes[position], &route.stages[position].leg
        ):
            return False
    return True


cdef double walked_cost(const Model* model, const Change* change, double bound) noexcept nogil:
    """The new route's cost by the walk; inf if it breaks a limit or passes `bound`.

    The caller checks the load.
    """
    cdef const Vehicle* vehicle = change.old.vehicle
    cdef const Route* other = change.other
    cdef const int* stops = change.stops
    cdef Walk walk
    cdef Leg leg
    cdef int size = change.size, joint = size - change.tail, index = resume(model, change, &walk)
    cdef Sums sums = change.old.stages[index].sums
    cdef bint timed = model.timing != UNTIMED
    if index == 0 and leaves_late(vehicle, walk.clock):
        return INFINITY
    while index <= joint:
        leg = leg_to(model, vehicle, change.old.roads, stops, size, index, &sums)
        if timed and not advance(
            model, vehicle, &walk, stops[index] if index < size else vehicle.terminal, &leg
        ):
            return INFINITY
        index += 1
    joint = other.size + 1 - change.tail
    cdef const Sums* joined = &other.stages[joint].sums
    cdef const Sums* end = &other.stages[other.size + 1].sums
    if change.tail:
        sums.distance += end.distance - joined.distance
        sums.travel += end.travel - joined.travel
        sums.cost += end.cost - joined.cost
        sums.reloads += end.reloads - joined.reloads
    cdef double cost = sums_cost(vehicle, &sums, size) + order_charge(model, vehicle, stops, size)
    if not cost < bound or timed and not walk_tail(model, other, joint, &walk, bound - cost):
        return INFINITY
    cost += clock_cost(model, vehicle, &walk, size - sums.reloads) if timed else 0.0
    return cost if cost < bound else INFINITY


cdef double judged_cost(const Model* model, const Change* change) noexcept nogil:
    cdef Verdict verdict = assess(model, change.old.vehicle, change.stops, change.size)
    return INFINITY if verdict.excess > 0 else verdict.cost


cdef double price(const Model* model, const Change* change, double bound) noexcept nogil:
    """What the route will cost once it is in the plan; inf if it is invalid or passes `bound`."""
    cdef double cost = 0
    if change.size and (needs_judge(model) or change.old.judged or change.other.judged):
        cost = judged_cost(model, change)
    elif change.size:
        cost = walked_cost(model, change, bound)
        if cost < bound and not can_carry(model, change.old.vehicle, change.stops, change.size):
            return INFINITY
    return cost if cost < bound else INFINITY
