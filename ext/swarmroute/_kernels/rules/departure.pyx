"""The cheapest time to leave the depot, where there are no breaks or windows to choose.

Leaving later by `shift` delays a stop by the part of `shift` that the waiting before it does not
absorb. So the cost is piecewise linear in `shift`. With a rate for each customer it is not convex,
and the only exact way is to visit every kink.
"""

from libc.math cimport INFINITY
from libc.stdlib cimport free, malloc, qsort

from swarmroute._kernels.arcs cimport distance, duration, roads_of
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.rules.reloads cimport held_until, trip_release
from swarmroute._kernels.rules.service cimport stay_at
from swarmroute._kernels.rules.windows cimport penalty, too_late
from swarmroute._kernels.types cimport Model, Roads, Vehicle, Window

cdef enum:
    STACK_KINKS = 384

ctypedef struct Kink:
    double shift
    double turn     # the change of slope


ctypedef struct Curve:
    Kink* kinks
    int count
    double cost     # at shift 0
    double slope    # just after shift 0
    double waiting  # in all, at shift 0: the duration falls until the shift is this large
    double span     # the duration at shift 0
    double latest   # the largest shift that breaks no limit
    double useful   # past this shift nothing gets cheaper or shorter
    bint valid


cdef inline void bend(Curve* curve, double shift, double turn) noexcept nogil:
    if shift <= 0:
        curve.slope += turn
    else:
        curve.kinks[curve.count] = Kink(shift, turn)
        curve.count += 1


cdef inline void trace(
    Curve* curve, const Model* model, const Vehicle* vehicle, const int* stops, int size,
    double earliest,
) noexcept nogil:
    cdef int here = vehicle.terminal, node, i
    cdef double clock = earliest, waited = 0, held
    cdef const Roads* roads = roads_of(model, vehicle)
    cdef const Window* window
    for i in range(size + 1):
        node = stops[i] if i < size else vehicle.terminal
        window = &model.clients[node].window
        clock += duration(roads, here, node) * vehicle.pace
        if too_late(window, clock) or clock == INFINITY:
            curve.valid = False
            if clock == INFINITY:
                return
        curve.cost += penalty(window, clock)
        curve.latest = smaller(curve.latest, waited + larger(window.limit - clock, 0.0))
        if window.late_rate > 0:
            bend(curve, waited + larger(window.due - clock, 0.0), window.late_rate)
        if clock < window.ready:
            if window.early_rate > 0:
                bend(curve, waited, -window.early_rate)
                bend(curve, waited + (window.ready - clock), window.early_rate)
                curve.useful = larger(curve.useful, waited + (window.ready - clock))
            waited += larger(window.opens - clock, 0.0)
        clock = larger(clock, window.opens)
        if model.walked:
            clock += stay_at(model, vehicle, node, distance(roads, here, node))
            held = larger(held_until(model, stops, size, i), clock)
            waited, clock = waited + (held - clock), held
        else:
            clock += model.clients[node].service
        here = node
    curve.waiting, curve.span = waited, clock - earliest
    curve.useful = larger(curve.useful, waited)
    curve.cost += vehicle.duration_cost * curve.span
    curve.slope -= vehicle.duration_cost
    bend(curve, waited, vehicle.duration_cost)
    if curve.span > vehicle.regular_duration:
        curve.cost += vehicle.overtime_cost * (curve.span - vehicle.regular_duration)
        curve.slope -= vehicle.overtime_cost
        bend(curve, smaller(curve.span - vehicle.regular_duration, waited), vehicle.overtime_cost)


cdef int compare(const void* left, const void* right) noexcept nogil:
    cdef const Kink* a = <const Kink*> left
    cdef const Kink* b = <const Kink*> right
    if a.shift == b.shift:
        return (a.turn > b.turn) - (a.turn < b.turn)
    return (a.shift > b.shift) - (a.shift < b.shift)


cdef inline int sort_before(Kink* kinks, int count, double end) noexcept nogil:
    """Keep the kinks before `end`, in order. They arrive nearly sorted."""
    cdef int kept = 0, i, j
    cdef Kink kink
    for i in range(count):
        kinks[kept] = kinks[i]
        kept += kinks[i].shift < end
    if kept > STACK_KINKS:
        qsort(kinks, kept, sizeof(Kink), compare)
        return kept
    for i in range(1, kept):
        kink, j = kinks[i], i
        while j > 0 and kinks[j - 1].shift > kink.shift:
            kinks[j] = kinks[j - 1]
            j -= 1
        kinks[j] = kink
    return kept


cdef inline double cheapest_shift(Curve* curve, double first, double last) noexcept nogil:
    """The best shift from `first` to `last`. Its cost replaces `curve.cost`."""
    bend(curve, first, 0.0)
    cdef int count = sort_before(curve.kinks, curve.count, last), i
    curve.kinks[count] = Kink(last, 0.0)
    cdef double shift = 0, cost = curve.cost, slope = curve.slope, scale = cost
    cdef double best = 0, least = cost if first <= 0 else INFINITY, change, tie
    for i in range(count + 1):
        change = slope * (curve.kinks[i].shift - shift)
        cost, shift, slope = cost + change, curve.kinks[i].shift, slope + curve.kinks[i].turn
        scale += abs(change) + 1e-3 * abs(curve.kinks[i].turn) * shift
        tie = 1e-12 * scale
        # Among equal costs, a later shift wins only while it shortens the route.
        if shift >= first and (
            cost < least - tie or (cost <= least + tie and best < curve.waiting)
        ):
            best, least = shift, cost
    curve.cost = larger(least, 0.0)
    return best


cdef double best_departure(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double* cost
) noexcept nogil:
    """The departure, with its cost of time in `cost`: inf if no departure is valid.

    An invalid route gets the cheapest departure that makes none of its faults worse.
    """
    cdef Kink[STACK_KINKS] stack
    cdef Curve curve = Curve(&stack[0], 0, 0, 0, 0, 0, INFINITY, 0, True)
    cdef double shift = 0, first, last
    cdef double earliest = larger(vehicle.opens, trip_release(model, stops, size))
    cdef int room = 3 * size + 8
    if room > STACK_KINKS:
        curve.kinks = <Kink*> malloc(room * sizeof(Kink))
        if curve.kinks == NULL:
            cost[0] = INFINITY
            return earliest
    curve.latest = larger(vehicle.last_departure - earliest, 0.0)
    trace(&curve, model, vehicle, stops, size, earliest)
    last = smaller(curve.latest, curve.useful)
    if curve.span - smaller(last, curve.waiting) > vehicle.max_duration:
        curve.valid = False
    if last > 0:
        first = min(curve.span - vehicle.duration_limit, curve.waiting, last)
        shift = cheapest_shift(&curve, first, last)
    if room > STACK_KINKS:
        free(curve.kinks)
    cost[0] = curve.cost if curve.valid else INFINITY
    return earliest + shift
