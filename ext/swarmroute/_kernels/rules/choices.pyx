"""The cheapest valid choice of a window for each stop, a leg for each break, and a departure.

It extends labels stop by stop, and keeps those that no other outdoes and that can still beat the
walk. That is exact, unless a stop has more than `MOST_LABELS` of them: then the dearest go, and the
result is the better of what is left and the walk's.
"""

from libc.math cimport INFINITY
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from swarmroute._kernels.arcs cimport distance, duration, roads_of
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.rules.breaks cimport next_break, overdue, run_of, too_heavy
from swarmroute._kernels.rules.labels cimport (Label, cost_at, cut_at, end_by, outdo, start_at,
                                               time_at)
from swarmroute._kernels.rules.limits cimport span_cost
from swarmroute._kernels.rules.load cimport MOST_UNITS, load_on_leg
from swarmroute._kernels.rules.reloads cimport held_until, is_depot
from swarmroute._kernels.rules.schedule cimport Row
from swarmroute._kernels.rules.service cimport stay_at
from swarmroute._kernels.rules.walk cimport Leg, Sums, Walk, advance, clock_cost, leg_to, set_out
from swarmroute._kernels.rules.windows cimport gain_before, penalty, too_late, window_of
from swarmroute._kernels.types cimport SOFT, BreakRun, Model, Roads, Vehicle, Window

cimport swarmroute._kernels.inlining  # no-cython-lint

cdef enum:
    STACK_LABELS = 256
    MOST_LABELS = 96
    MOST_BREAKS = 64
    # What a stop may ignore if nothing else is left, so that an invalid route has a schedule too.
    STRICT = 0
    PAST_WINDOWS = 1
    PAST_BREAKS = 2


ctypedef struct Chooser:
    const Model* model
    const Vehicle* vehicle
    Label* labels
    int count
    int room
    int layer       # where the labels of this stop begin
    int leniency
    double ceiling  # a label that costs more cannot beat the walk
    # The stop at hand.
    int node
    double ride
    double stay
    double release  # it is left no earlier
    double gain     # the most that one unit of delay after it can save
    double[MOST_UNITS] load     # on the way to it, if some break has a limit on that


cdef bint make_room(Chooser* chooser) noexcept nogil:
    cdef Label* labels = <Label*> malloc(4 * <size_t> chooser.room * sizeof(Label))
    if labels == NULL or chooser.room > 1 << 24:
        free(labels)
        return False
    memcpy(labels, chooser.labels, chooser.count * sizeof(Label))
    if chooser.room > STACK_LABELS:
        free(chooser.labels)
    chooser.labels, chooser.room = labels, 4 * chooser.room
    return True


cdef void drop_dearest(Chooser* chooser) noexcept nogil:
    """The earliest label for each number of breaks stays, so that a valid schedule is not lost."""
    cdef Label* labels = chooser.labels
    cdef int[MOST_BREAKS + 1] earliest
    cdef int index, breaks, dearest = -1
    for index in range(chooser.layer, chooser.count):
        earliest[labels[index].breaks] = index
    for index in range(chooser.layer, chooser.count):
        breaks = labels[index].breaks
        if labels[index].time < labels[earliest[breaks]].time:
            earliest[breaks] = index
    for index in range(chooser.layer, chooser.count):
        if index != earliest[labels[index].breaks] and (
            dearest < 0 or least_cost(&labels[index]) >= least_cost(&labels[dearest])
        ):
            dearest = index
    chooser.count -= 1
    labels[dearest] = labels[chooser.count]


cdef inline double least_cost(const Label* label) noexcept nogil:
    return smaller(label.cost, cost_at(label, label.last))


cdef inline void keep_label(Chooser* chooser, Label* label, bint flexible) noexcept nogil:
    """Add a label to this stop's, unless it has missed its next break or is outdone."""
    cdef const Vehicle* vehicle = chooser.vehicle
    cdef const BreakRun* pending
    cdef int index, kept = chooser.layer
    if least_cost(label) > chooser.ceiling:
        return
    if label.breaks < vehicle.break_count:
        pending = next_break(chooser.model, vehicle, label.breaks)
        if chooser.node == vehicle.terminal:
            if not label.time < pending.excused:
                return
            end_by(label, pending.excused - 1e-9 * (abs(pending.excused) + 1))
        elif chooser.leniency < PAST_BREAKS:
            if overdue(pending, label.time):
                return
            end_by(label, pending.limit)
    if flexible and not label.moving and label.slope <= 0:
        start_at(label, label.last)
    cdef Label* labels = chooser.labels
    for index in range(chooser.layer, chooser.count):
        if outdo(&labels[index], label, chooser.gain, flexible):
            return
    for index in range(chooser.layer, chooser.count):
        if not outdo(label, &labels[index], chooser.gain, flexible):
            if kept < index:
                labels[kept] = labels[index]
            kept += 1
    chooser.count = kept
    if kept < chooser.room or make_room(chooser):
        chooser.labels[kept] = label[0]
        chooser.count += 1
    if chooser.count - chooser.layer > MOST_LABELS:
        drop_dearest(chooser)


cdef inline double sooner_kink(double kink, double other, double time) noexcept nogil:
    return other if time < other < kink else kink


cdef inline void serve(
    Chooser* chooser, const Window* window, Label label, bint flexible
) noexcept nogil:
    """From the arrival to the departure, in a piece for each stretch on which both are linear."""
    cdef double held = larger(window.opens, chooser.release - chooser.stay), kink
    cdef Label rest
    cdef bint more = True
    if flexible:
        end_by(&label, window.limit)
    while more:
        more = False
        if flexible and label.moving:
            kink = sooner_kink(INFINITY, held, label.time)
            if window.early_rate > 0:
                kink = sooner_kink(kink, window.ready, label.time)
            if window.late_rate > 0:
                kink = sooner_kink(kink, window.due, label.time)
            more = cut_at(&label, kink, &rest)
            label.slope += window.late_rate * (label.time >= window.due)
            label.slope -= window.early_rate * (label.time < window.ready)
            label.moving = label.time >= held
        label.cost += penalty(window, label.time)
        label.time = larger(larger(label.time, window.opens) + chooser.stay, chooser.release)
        if not more or label.moving or label.slope > 0:  # else the start of `rest` is as good
            keep_label(chooser, &label, flexible)
        if more:
            label = rest


cdef inline void try_windows(Chooser* chooser, Label* label, bint flexible) noexcept nogil:
    cdef int count = chooser.model.clients[chooser.node].window_count, index
    cdef const Window* window
    for index in range(count):
        window = window_of(chooser.model, chooser.node, index)
        if not too_late(window, label.time) or chooser.leniency and index == count - 1:
            label.window = index
            serve(chooser, window, label[0], flexible)
            if chooser.gain == 0 and time_at(label, label.last) <= window.due:
                break  # a later window is neither sooner nor cheaper


cdef inline void rest_on_leg(
    Chooser* chooser, Label label, const BreakRun* run, bint flexible
) noexcept nogil:
    cdef Label rest
    end_by(&label, run.limit)
    label.breaks, label.run = run.taken, <int> (run - chooser.model.runs)
    label.time += chooser.ride + run.duration
    if flexible and cut_at(&label, run.ready, &rest):
        try_windows(chooser, &rest, flexible)
    if label.time < run.ready:
        label.time, label.moving = run.ready, False
    try_windows(chooser, &label, flexible)


cdef inline void try_breaks(Chooser* chooser, int parent, bint flexible) noexcept nogil:
    cdef const Model* model = chooser.model
    cdef Label origin = chooser.labels[parent], label, rest
    cdef const BreakRun* run
    cdef bint strict = chooser.leniency < PAST_BREAKS
    cdef int breaks
    origin.parent = parent
    label = origin
    label.time += chooser.ride
    try_windows(chooser, &label, flexible)
    for breaks in range(origin.breaks + 1, chooser.vehicle.break_count + 1):
        label, run = origin, run_of(model, chooser.vehicle, origin.breaks, breaks)
        if strict and too_heavy(model, run, &chooser.load[0]):
            break
        while run.later and overdue(run, time_at(&label, label.last)):
            if not overdue(run, label.time):  # the later departures meet the next windows
                rest = label
                cut_at(&label, run.limit, &rest)
                rest_on_leg(chooser, label, run, flexible)
                label = rest
            run = &model.runs[run.later]
        if strict and overdue(run, label.time):
            break
        rest_on_leg(chooser, label, run, flexible)


cdef double finish(const Chooser* chooser, int customers, int* best, double* price) noexcept nogil:
    """The best of the last labels, and its departure: valid, cheap, short, early, in that order.

    Its `price` is inf if it takes too long.
    """
    cdef const Vehicle* vehicle = chooser.vehicle
    cdef const Label* label
    cdef double[4] departures
    cdef double least = INFINITY, shortest = INFINITY, least_over = INFINITY, chosen = INFINITY
    cdef double departure, span, cost, over, blur, rate, tie = 0
    cdef int index, option
    for index in range(chooser.layer, chooser.count):
        label = &chooser.labels[index]
        departures[0], departures[1] = label.first, label.last
        departures[2] = label.time - vehicle.duration_limit
        departures[3] = label.time - vehicle.regular_duration
        for option in range(1 if label.first == label.last else 2 if label.moving else 4):
            departure = smaller(larger(departures[option], label.first), label.last)
            span = time_at(label, departure) - departure
            over = larger(span - vehicle.max_duration, 0.0)
            cost = cost_at(label, departure) + span_cost(chooser.model, vehicle, span, customers)
            blur = 1e-12 * (abs(label.time) + abs(departure))
            rate = abs(label.slope) + vehicle.duration_cost + vehicle.overtime_cost
            tie = larger(tie, 1e-12 * (abs(cost) + abs(label.cost)) + blur * rate)
            if over < least_over or over == least_over and (
                cost < least - tie or cost <= least + tie and (
                    span < shortest - blur or span <= shortest + blur and departure < chosen
                )
            ):
                least_over, least, shortest, chosen, best[0] = over, cost, span, departure, index
    price[0] = INFINITY if least_over > 0 else least
    return chosen


cdef double last_useful(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    """Once everything is ready, leaving later gains nothing."""
    cdef const BreakRun* run = run_of(model, vehicle, 0, vehicle.break_count)
    while run.later:
        run = &model.runs[run.later]
    cdef double time = run.ready if vehicle.break_count else -INFINITY
    cdef int i
    for i in range(size):
        time = larger(time, model.clients[stops[i]].release)
        time = larger(
            time, window_of(model, stops[i], model.clients[stops[i]].window_count - 1).ready
        )
    return smaller(time, vehicle.last_departure)


cdef double walk_through(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double earliest,
    Row* rows, double* departure, double* busy,
) noexcept nogil:
    """Write the walk's choices. Returns what its time costs, or inf if it breaks a limit."""
    cdef Walk walk = set_out(model, vehicle, earliest)
    cdef Sums sums = Sums(0, 0, 0, 0)
    cdef Leg leg
    cdef int i, node
    for i in range(size + 1):
        node = stops[i] if i < size else vehicle.terminal
        leg = leg_to(model, vehicle, roads_of(model, vehicle), stops, size, i, &sums)
        if not leg.length < INFINITY or not advance(model, vehicle, &walk, node, &leg):
            return INFINITY
        rows[i].window = <int> (walk.window - window_of(model, node, 0))
        rows[i].breaks = walk.pending.taken
        rows[i].run = 0 if walk.run == NULL else <int> (walk.run - model.runs)
        busy[0] += leg.ride + leg.stay
    departure[0] = walk.departure
    return clock_cost(model, vehicle, &walk, size - sums.reloads)


cdef bint extend_labels(
    Chooser* chooser, const int* stops, int size, int index, bint flexible
) noexcept nogil:
    """Make the labels of one more stop. Returns whether there are any."""
    cdef const Model* model = chooser.model
    cdef const Vehicle* vehicle = chooser.vehicle
    cdef const Roads* roads = roads_of(model, vehicle)
    cdef int here = stops[index - 1] if index else vehicle.terminal, parents = chooser.layer, parent
    chooser.node = stops[index] if index < size else vehicle.terminal
    cdef double leg = distance(roads, here, chooser.node)
    chooser.ride = duration(roads, here, chooser.node) * vehicle.pace if leg < INFINITY else 0.0
    chooser.stay = stay_at(model, vehicle, chooser.node, leg)
    chooser.release = held_until(model, stops, size, index)
    if model.break_loads != NULL:
        load_on_leg(model, vehicle, stops, size, index, &chooser.load[0])
    chooser.layer, chooser.leniency = chooser.count, STRICT
    while chooser.count == chooser.layer and chooser.leniency <= (
        STRICT if chooser.ceiling < INFINITY else PAST_BREAKS
    ):
        for parent in range(parents, chooser.layer):
            if flexible:
                try_breaks(chooser, parent, True)
            else:
                try_breaks(chooser, parent, False)
        chooser.leniency += 1
    return chooser.count > chooser.layer


cdef double choose(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double earliest,
    bint flexible, bint shown, Row* rows,
) noexcept nogil:
    """Write the choices into `rows`, and return the departure.

    An invalid route gets choices too. The departure is inf only if memory ran out. Unless the
    schedule is `shown`, any of the cheapest will do.
    """
    cdef Label[STACK_LABELS] stack
    cdef Chooser chooser
    cdef double last = earliest, gain = 0, departure = INFINITY, walked = INFINITY, busy = 0
    cdef double chosen, cost
    cdef const Window* hull
    cdef int i, index, customers = 0
    if model.break_loads == NULL:  # the walk does not know the load
        walked = walk_through(model, vehicle, stops, size, earliest, rows, &departure, &busy)
    if walked == 0 and not shown:
        return departure
    walked += 1e-9 * (walked + vehicle.duration_cost * abs(earliest)) + 1e-9
    chooser.ceiling = walked - vehicle.duration_cost * busy
    if flexible:
        last = larger(last_useful(model, vehicle, stops, size), earliest)
    for i in range(size, -1, -1):
        rows[i].start = gain  # until `drive` fills it in
        if i < size:
            customers += not is_depot(model, stops[i])
            hull = &model.clients[stops[i]].window
            gain = gain_before(hull, hull.early_rate, gain) if model.timing >= SOFT else 0.0
    stack[0] = Label(earliest, last, earliest, 0, 0, last > earliest, 0, 0, 0, -1)
    chooser.model, chooser.vehicle, chooser.labels = model, vehicle, &stack[0]
    chooser.count, chooser.room, chooser.layer = 1, STACK_LABELS, 0
    for i in range(size + 1):
        chooser.gain = rows[i].start
        if not extend_labels(&chooser, stops, size, i, last > earliest):
            break
    else:
        index = chooser.layer
        chosen = finish(&chooser, customers, &index, &cost)
        if cost <= walked:
            departure = chosen
            for i in range(size, -1, -1):
                rows[i].window = chooser.labels[index].window
                rows[i].breaks = chooser.labels[index].breaks
                rows[i].run, index = chooser.labels[index].run, chooser.labels[index].parent
    if chooser.room > STACK_LABELS:
        free(chooser.labels)
    return departure
