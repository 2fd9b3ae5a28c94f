"""A route under the rules of a working day: its cost, and bounds for the next change."""

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.route cimport Halt, Route, Slack, Stop, add_slack
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.breaks cimport pause_of
from swarmroute._kernels.rules.limits cimport extent_faults, route_cost
from swarmroute._kernels.rules.reloads cimport is_depot, may_reload, trip_release
from swarmroute._kernels.rules.setup cimport handling
from swarmroute._kernels.rules.windows cimport Call, window_of
from swarmroute._kernels.types cimport SOFT, Model, Pause, Site, Vehicle

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef inline void look_ahead(const Model* model, Route* route, int breaks) noexcept nogil:
    """The trips, how long each call takes, and the earliest times."""
    cdef const Vehicle* vehicle = route.vehicle
    cdef Halt* halts = route.halts
    cdef Stop* stops = route.stops
    cdef const int* nodes = route.nodes
    cdef double* times = earliest_of(route, 0, breaks)
    cdef int size = route.size, position, node, taken, trip = 0, reloads = -1
    cdef double travel = 0, busy = 0, reloading = 0, stay, held, least
    for taken in range(1, breaks + 1):
        times[taken] = INFINITY
    times[0] = stops[0].leave = larger(vehicle.opens, trip_release(model, nodes + 1, size))
    halts[0].trip = 0
    for position in range(1, size + 2):
        node, held = nodes[position], -INFINITY
        stay = model.sites[node].service + handling(model, vehicle, node, stops[position].leg)
        if is_depot(model, node):
            trip, reloads, reloading = position, reloads + 1, reloading + stay
            route.valid &= position > size or may_reload(model, vehicle, node)
            held = trip_release(model, nodes + position + 1, size - position)
        halts[position].stay, halts[position].trip = stay, trip
        travel, busy = travel + stops[position].ride, busy + stay
        times = earliest_of(route, position, breaks)
        pass_on(
            model, vehicle, breaks, earliest_of(route, position - 1, breaks), times,
            stops[position].ride, node, stay, held,
        )
        least = times[0]
        for taken in range(1, breaks + 1):
            least = smaller(least, times[taken])
        stops[position].leave = least
    route.reloads, route.travel, route.busy = reloads, travel, travel + busy
    route.penalty = vehicle.travel_cost * travel + vehicle.service_cost * (busy - reloading)


cdef inline double last_arrival(const Model* model, int node, double start) noexcept nogil:
    """The latest arrival at which service starts by `start`."""
    cdef const Site* site
    cdef int index
    if not model.choices:
        return smaller(model.sites[node].deadline, start)
    for index in range(model.terms[node].window_count - 1, -1, -1):
        site = window_of(model, node, index)
        if site.opens <= start + 1e-12 * abs(start):
            return smaller(site.deadline, start)
    return -INFINITY


cdef inline void look_back(const Model* model, Route* route, int breaks) noexcept nogil:
    """The latest times, and the releases that lie ahead."""
    cdef const Vehicle* vehicle = route.vehicle
    cdef int position, taken, had, node
    cdef double* after = latest_of(route, route.size + 1, breaks)
    cdef double* before
    cdef double arrival, most, ride, release = -INFINITY
    cdef const Pause* pause
    for taken in range(breaks + 1):
        after[taken] = pause_of(model, vehicle, taken, taken).excused
    for position in range(route.size + 1, 0, -1):
        before, most = latest_of(route, position - 1, breaks), -INFINITY
        node, ride = route.nodes[position], route.stops[position].ride
        for taken in range(breaks + 1):
            arrival = last_arrival(model, node, after[taken] - route.halts[position].stay)
            before[taken], most = arrival - ride, larger(most, arrival)
            for had in range(taken):
                pause = pause_of(model, vehicle, had, taken)
                if pause.ready <= arrival:
                    before[had] = larger(
                        before[had], smaller(pause.deadline, arrival - ride - pause.duration)
                    )
        # A new stop at the same address would spare this one its set-up.
        route.stops[position].latest, after = most + model.terms[node].setup, before
        route.halts[position].release = release
        release = -INFINITY if is_depot(model, node) else larger(release, model.terms[node].release)
    route.halts[0].release = release
    after[0] = smaller(after[0], vehicle.last_departure)


cdef inline void fill_slacks(const Model* model, Route* route, double departure) noexcept nogil:
    """What a delay costs if the choices stay as they are. Others may be cheaper."""
    cdef Slack after = Slack(0, 0, 0, 0, INFINITY, 0)
    cdef const Call* call
    cdef const Pause* pause
    cdef Halt* halt
    cdef double waiting = 0, wait
    cdef int position
    for position in range(route.size + 1, 0, -1):
        call, halt = &route.calls[position - 1], &route.halts[position]
        halt.window, halt.leave = &model.sites[route.nodes[position]], call.departure
        halt.pause, halt.rested = 0, -INFINITY
        if model.choices:
            halt.window = window_of(model, route.nodes[position], call.window)
            pause = pause_of(
                model, route.vehicle, (call - 1).breaks if position > 1 else 0, call.breaks
            )
            halt.pause, halt.rested = pause.duration, pause.ready
        wait = call.departure - call.arrival - halt.stay
        add_slack(&after, halt.window, call.arrival, wait)
        route.slacks[position] = after
        halt.waiting = waiting = waiting + wait
    route.halts[0].leave = departure
    route.relief = after.early + route.vehicle.duration_cost * waiting


cdef inline bint seems_valid(const Route* route) noexcept nogil:
    cdef const Vehicle* vehicle = route.vehicle
    cdef int breaks = vehicle.break_count, taken
    cdef const double* ends = earliest_of(route, route.size + 1, breaks)
    cdef double end = INFINITY, departure = route.stops[0].leave
    for taken in range(breaks + 1):
        if ends[taken] < latest_of(route, route.size + 1, breaks)[taken]:
            end = smaller(end, ends[taken])
    return not (
        end == INFINITY or route.toll == INFINITY or end - departure > vehicle.max_duration
        or departure > vehicle.last_departure or route.travel > vehicle.max_travel
        or route.reloads > vehicle.max_reloads
        or extent_faults(vehicle, route.distance, route.size - route.reloads)
    )


cdef inline void bound_times(const Model* model, Route* route, int breaks) noexcept nogil:
    look_ahead(model, route, breaks)
    look_back(model, route, breaks)


cdef void settle_day(const Model* model, Route* route, bint quoted) noexcept nogil:
    """Bring everything up to date but the arcs and the sums. A quote spares the pricing.

    Where time has no price, the bounds stand in for `assess` until a step is accepted.
    """
    cdef Verdict verdict = Verdict(route.quote.penalty, 0, route.quote.departure, 0)
    if route.vehicle.break_count == 0:
        bound_times(model, route, 0)
    elif route.vehicle.break_count == 1:
        bound_times(model, route, 1)
    else:
        bound_times(model, route, route.vehicle.break_count)
    if route.size == 0:
        return
    if model.timing < SOFT:
        route.valid &= seems_valid(route)
        if route.valid:
            route.cost = route_cost(route.vehicle, route.distance, route.penalty + route.toll)
        return
    if not quoted:
        verdict = assess(model, route.vehicle, route.nodes + 1, route.size, route.calls)
    route.valid = verdict.excess == 0
    if route.valid:
        route.cost = verdict.cost
    if verdict.departure < INFINITY:
        fill_slacks(model, route, verdict.departure)
