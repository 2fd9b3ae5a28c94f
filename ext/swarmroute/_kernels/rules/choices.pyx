"""The cheapest valid choice of a window for each stop, a leg for each break, and a departure.

It extends labels stop by stop, and keeps those that no other outdoes. That is exact.
"""

from libc.math cimport INFINITY
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from swarmroute._kernels.arcs cimport distance, duration, roads_of
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.rules.breaks cimport overdue, pause_of
from swarmroute._kernels.rules.labels cimport (Label, cost_at, cut_at, end_by, outdo, start_at,
                                               time_at)
from swarmroute._kernels.rules.limits cimport span_cost
from swarmroute._kernels.rules.reloads cimport is_depot, trip_release
from swarmroute._kernels.rules.setup cimport handling
from swarmroute._kernels.rules.windows cimport Call, gain_before, penalty, too_late, window_of
from swarmroute._kernels.types cimport SOFT, Model, Pause, Roads, Site, Vehicle

cimport swarmroute._kernels.inlining  # no-cython-lint

cdef enum:
    STACK_LABELS = 256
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
    # The stop at hand.
    int node
    double ride
    double stay
    double release  # it is left no earlier
    double gain     # the most that one unit of delay after it can save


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


cdef inline void keep_label(Chooser* chooser, Label* label, bint flexible) noexcept nogil:
    """Add a label to this stop's, unless it has missed its next break or is outdone."""
    cdef const Vehicle* vehicle = chooser.vehicle
    cdef const Pause* pause
    cdef int index, kept = chooser.layer
    if label.breaks < vehicle.break_count:
        pause = pause_of(chooser.model, vehicle, label.breaks, label.breaks + 1)
        if chooser.node == vehicle.terminal:
            pause = pause_of(chooser.model, vehicle, label.breaks, label.breaks)
            if not label.time < pause.excused:
                return
            end_by(label, pause.excused - 1e-9 * (abs(pause.excused) + 1))
        elif chooser.leniency < PAST_BREAKS:
            if overdue(pause, label.time):
                return
            end_by(label, pause.limit)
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


cdef inline double sooner_kink(double kink, double other, double time) noexcept nogil:
    return other if time < other < kink else kink


cdef inline void serve(
    Chooser* chooser, const Site* site, Label label, bint flexible
) noexcept nogil:
    """From the arrival to the departure, in a piece for each stretch on which both are linear."""
    cdef double held = larger(site.opens, chooser.release - chooser.stay), kink
    cdef Label rest
    cdef bint more = True
    if flexible:
        end_by(&label, site.limit)
    while more:
        more = False
        if flexible and label.moving:
            kink = sooner_kink(INFINITY, held, label.time)
            if site.early_rate > 0:
                kink = sooner_kink(kink, site.ready, label.time)
            if site.late_rate > 0:
                kink = sooner_kink(kink, site.due, label.time)
            more = cut_at(&label, kink, &rest)
            label.slope += site.late_rate * (label.time >= site.due)
            label.slope -= site.early_rate * (label.time < site.ready)
            label.moving = label.time >= held
        label.cost += penalty(site, label.time)
        label.time = larger(larger(label.time, site.opens) + chooser.stay, chooser.release)
        if not more or label.moving or label.slope > 0:  # else the start of `rest` is as good
            keep_label(chooser, &label, flexible)
        if more:
            label = rest


cdef inline void try_windows(Chooser* chooser, Label* label, bint flexible) noexcept nogil:
    cdef int count = chooser.model.terms[chooser.node].window_count, index
    cdef const Site* site
    for index in range(count):
        site = window_of(chooser.model, chooser.node, index)
        if not too_late(site, label.time) or chooser.leniency and index == count - 1:
            label.window = index
            serve(chooser, site, label[0], flexible)
            if chooser.gain == 0 and time_at(label, label.last) <= site.due:
                break  # a later window is neither sooner nor cheaper


cdef inline void try_breaks(Chooser* chooser, int parent, bint flexible) noexcept nogil:
    cdef Label origin = chooser.labels[parent], label, rest
    cdef const Pause* pause
    cdef int breaks
    origin.parent = parent
    for breaks in range(origin.breaks, chooser.vehicle.break_count + 1):
        label = origin
        if breaks == origin.breaks:
            label.time += chooser.ride
        else:
            pause = pause_of(chooser.model, chooser.vehicle, origin.breaks, breaks)
            if overdue(pause, label.time) and chooser.leniency < PAST_BREAKS:
                break
            end_by(&label, pause.limit)
            label.breaks, label.time = breaks, label.time + chooser.ride + pause.duration
            if flexible and cut_at(&label, pause.ready, &rest):
                try_windows(chooser, &rest, flexible)
            if label.time < pause.ready:
                label.time, label.moving = pause.ready, False
        try_windows(chooser, &label, flexible)


cdef double finish(const Chooser* chooser, int customers, int* best) noexcept nogil:
    """The best of the last labels, and its departure: valid, cheap, short, early, in that order."""
    cdef const Vehicle* vehicle = chooser.vehicle
    cdef const Label* label
    cdef double[4] departures
    cdef double least = INFINITY, shortest = INFINITY, least_over = INFINITY, chosen = INFINITY
    cdef double departure, span, cost, over, tie, blur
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
            tie = 1e-12 * (abs(cost) + abs(label.cost)) + blur * (
                abs(label.slope) + vehicle.duration_cost + vehicle.overtime_cost
            )
            if over < least_over or over == least_over and (
                cost < least - tie or cost <= least + tie and (
                    span < shortest - blur or span <= shortest + blur and departure < chosen
                )
            ):
                least_over, least, shortest, chosen, best[0] = over, cost, span, departure, index
    return chosen


cdef double last_useful(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    """Once everything is ready, leaving later gains nothing."""
    cdef double time = pause_of(model, vehicle, 0, vehicle.break_count).ready
    cdef int i
    for i in range(size):
        time = larger(time, model.terms[stops[i]].release)
        time = larger(
            time, window_of(model, stops[i], model.terms[stops[i]].window_count - 1).ready
        )
    return smaller(time, vehicle.last_departure)


cdef double choose(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double earliest,
    bint flexible, Call* calls,
) noexcept nogil:
    """Write the choices into `calls`, and return the departure.

    An invalid route gets choices too. The departure is inf only if memory ran out.
    """
    cdef Label[STACK_LABELS] stack
    cdef Chooser chooser
    cdef const Roads* roads = roads_of(model, vehicle)
    cdef double last = earliest, leg, gain = 0, departure = INFINITY
    cdef int here = vehicle.terminal, i, index, parents, customers = 0
    if flexible:
        last = larger(last_useful(model, vehicle, stops, size), earliest)
    for i in range(size, -1, -1):
        calls[i].start = gain  # until `drive` fills it in
        if i < size and model.timing >= SOFT:
            gain = gain_before(&model.sites[stops[i]], model.sites[stops[i]].early_rate, gain)
    stack[0] = Label(earliest, last, earliest, 0, 0, last > earliest, 0, 0, -1)
    chooser.model, chooser.vehicle, chooser.labels = model, vehicle, &stack[0]
    chooser.count, chooser.room, chooser.layer = 1, STACK_LABELS, 0
    for i in range(size + 1):
        chooser.node = stops[i] if i < size else vehicle.terminal
        leg = distance(roads, here, chooser.node)
        chooser.ride = duration(roads, here, chooser.node) * vehicle.pace if leg < INFINITY else 0.0
        chooser.stay = model.sites[chooser.node].service
        chooser.stay += handling(model, vehicle, chooser.node, leg)
        chooser.release, chooser.gain = -INFINITY, calls[i].start
        if not is_depot(model, chooser.node):
            customers += 1
        elif i < size:
            chooser.release = trip_release(model, stops + i + 1, size - i - 1)
        parents, chooser.layer, chooser.leniency = chooser.layer, chooser.count, STRICT
        while chooser.count == chooser.layer and chooser.leniency <= PAST_BREAKS:
            for index in range(parents, chooser.layer):
                if last > earliest:
                    try_breaks(&chooser, index, True)
                else:
                    try_breaks(&chooser, index, False)
            chooser.leniency += 1
        if chooser.count == chooser.layer:
            break
        here = chooser.node
    else:
        index = chooser.layer
        departure = finish(&chooser, customers, &index)
        for i in range(size, -1, -1):
            calls[i].window = chooser.labels[index].window
            calls[i].breaks = chooser.labels[index].breaks
            index = chooser.labels[index].parent
    if chooser.room > STACK_LABELS:
        free(chooser.labels)
    return departure
