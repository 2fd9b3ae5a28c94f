"""The schedule of a route whose choices are made, and what its time costs."""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport arc_charge, distance, duration, roads_of
from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rules.breaks cimport next_break, overdue, rested, too_heavy
from swarmroute._kernels.rules.limits cimport (BREAK, DURATION, SHIFT, TRAVEL, WINDOW, day_faults,
                                               leaves_late, span_cost)
from swarmroute._kernels.rules.load cimport MOST_UNITS, load_on_leg
from swarmroute._kernels.rules.reloads cimport held_until, is_depot
from swarmroute._kernels.rules.service cimport setup_at, stay_at
from swarmroute._kernels.rules.windows cimport penalty, too_late, window_of
from swarmroute._kernels.types cimport UNTIMED, BreakRun, Model, Roads, Vehicle, Window

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef inline int miss(Schedule* schedule, int fault, double by) noexcept nogil:
    schedule.faults |= fault
    schedule.time_warp += by
    return fault


cdef inline Schedule follow(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure,
    Row* rows, bint plain,
) noexcept nogil:
    cdef Schedule schedule = Schedule(0, 0, 0, 0, 0, 0, 0, 0)
    cdef const Roads* roads = roads_of(model, vehicle)
    cdef int here = vehicle.terminal, node, i, faults, breaks = 0, customers = 0
    cdef double clock = departure, leg, ride, arrival, stay
    cdef double[MOST_UNITS] load
    cdef const Window* window
    cdef const BreakRun* run
    for i in range(size + 1):
        node = stops[i] if i < size else vehicle.terminal
        leg = distance(roads, here, node)
        if leg < INFINITY:
            schedule.distance += leg
            schedule.charges += 0.0 if plain else arc_charge(roads, here, node)
        else:
            schedule.gaps += 1
        if not plain or model.timing != UNTIMED or rows != NULL:
            window, faults = &model.clients[node].window, 0
            ride = duration(roads, here, node) * vehicle.pace if leg < INFINITY else 0.0
            arrival = clock + ride
            if not plain and model.choices:
                window = window_of(model, node, rows[i].window)
                if rows[i].breaks > breaks:
                    run = &model.runs[rows[i].run]
                    arrival, breaks = rested(run, arrival), run.taken
                    if overdue(run, clock):
                        faults = miss(&schedule, BREAK, min(clock - run.deadline, 1e200))
                    if run.max_load >= 0:
                        load_on_leg(model, vehicle, stops, size, i, &load[0])
                        if too_heavy(model, run, &load[0]):
                            faults = miss(&schedule, BREAK, 1e-3 * model.horizon)
            schedule.penalty += penalty(window, arrival)
            stay = model.clients[node].service if plain else stay_at(model, vehicle, node, leg)
            clock = larger(arrival, window.opens) + stay
            if not plain:
                clock = larger(clock, held_until(model, stops, size, i))
                schedule.travel += ride
                if not is_depot(model, node):
                    schedule.work, customers = schedule.work + stay, customers + 1
            if too_late(window, arrival):
                if i < size:
                    faults |= WINDOW
                else:  # a terminal's deadline stands for both limits on the day
                    faults |= day_faults(vehicle, clock, clock - departure) or DURATION
                miss(&schedule, faults, arrival - window.deadline)
            if rows != NULL:
                rows[i].leg, rows[i].ride, rows[i].arrival = leg, ride, arrival
                rows[i].start, rows[i].departure = larger(arrival, window.opens), clock
                rows[i].setup, rows[i].faults = setup_at(model, vehicle, node, leg), faults
        here = node
    if clock - departure > vehicle.max_duration:
        miss(&schedule, DURATION, clock - departure - vehicle.max_duration)
    if plain:
        schedule.penalty += vehicle.duration_cost * (clock - departure)
        return schedule
    schedule.penalty += span_cost(model, vehicle, clock - departure, customers)
    schedule.penalty += vehicle.travel_cost * schedule.travel + vehicle.service_cost * schedule.work
    if schedule.travel > vehicle.max_travel:
        miss(&schedule, TRAVEL, schedule.travel - vehicle.max_travel)
    if leaves_late(vehicle, departure):
        miss(&schedule, SHIFT, departure - vehicle.last_departure)
    if not clock < next_break(model, vehicle, breaks).excused:
        miss(&schedule, BREAK, 1e-3 * model.horizon)
    return schedule


cdef Schedule drive(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure,
    Row* rows,
) noexcept nogil:
    """Drive a route, valid or not, and fill in `rows` unless that is NULL.

    Where the model has choices, `rows` must bring them. A missing road counts, and takes no time.
    """
    if model.walked:
        return follow(model, vehicle, stops, size, departure, rows, False)
    return follow(model, vehicle, stops, size, departure, rows, True)
