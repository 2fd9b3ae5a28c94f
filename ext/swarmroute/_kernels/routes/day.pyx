"""A route under the rules of a working day: `assess` prices it, and bounds guide the next change."""

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.route cimport Halt, Route, Slack, add_slack
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.breaks cimport pause_of
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.rules.setup cimport handling
from swarmroute._kernels.rules.windows cimport Call, window_of
from swarmroute._kernels.types cimport SOFT, Model, Pause, Site, Vehicle


cdef inline void survey(const Model* model, Route* route) noexcept nogil:
    """The trips, and how long each call takes."""
    cdef Halt* halts = route.halts
    cdef const int* nodes = route.nodes
    cdef int position, node, trip = 0, reloads = -1
    cdef double release = -INFINITY, travel = 0, busy = 0
    halts[0].trip = 0
    for position in range(1, route.size + 2):
        node = nodes[position]
        halts[position].stay = model.sites[node].service + handling(
            model, route.vehicle, nodes[position - 1], node, route.stops[position].leg
        )
        if is_depot(model, node):
            trip, reloads = position, reloads + 1
        halts[position].trip = trip
        travel += route.stops[position].ride
        busy += halts[position].stay
    for position in range(route.size + 1, -1, -1):
        halts[position].release = release
        node = nodes[position]
        release = -INFINITY if is_depot(model, node) else larger(release, model.terms[node].release)
    route.reloads, route.travel, route.busy = reloads, travel, travel + busy


cdef inline double held_until(const Route* route, int position) noexcept nogil:
    return route.halts[position].release if route.halts[position].trip == position else -INFINITY


cdef inline void fill_earliest(const Model* model, Route* route) noexcept nogil:
    cdef const Vehicle* vehicle = route.vehicle
    cdef double* times = earliest_of(route, 0)
    cdef int position, taken
    cdef double least
    for taken in range(1, vehicle.break_count + 1):
        times[taken] = INFINITY
    times[0] = route.stops[0].leave = larger(vehicle.opens, route.halts[0].release)
    for position in range(1, route.size + 2):
        times = earliest_of(route, position)
        pass_on(
            model, vehicle, earliest_of(route, position - 1), times, route.stops[position].ride,
            route.nodes[position], route.halts[position].stay, held_until(route, position),
        )
        least = INFINITY
        for taken in range(vehicle.break_count, -1, -1):
            least = smaller(least, times[taken])
        route.stops[position].leave = least


cdef inline double last_arrival(const Model* model, int node, double start) noexcept nogil:
    """The latest arrival at which service starts by `start`, with the tolerance of its window."""
    cdef const Site* site
    cdef int index
    if not model.choices:
        return smaller(model.sites[node].deadline, start)
    for index in range(model.terms[node].window_count - 1, -1, -1):
        site = window_of(model, node, index)
        if site.opens <= start + 1e-12 * abs(start):
            return smaller(site.deadline, start)
    return -INFINITY


cdef inline void fill_latest(const Model* model, Route* route) noexcept nogil:
    cdef const Vehicle* vehicle = route.vehicle
    cdef int breaks = vehicle.break_count, position, taken, had, node
    cdef double* after = latest_of(route, route.size + 1)
    cdef double* before
    cdef double arrival, most, ride
    cdef const Pause* pause
    for taken in range(breaks + 1):
        after[taken] = pause_of(model, vehicle, taken, taken).excused
    for position in range(route.size + 1, 0, -1):
        before, most = latest_of(route, position - 1), -INFINITY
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
    after[0] = smaller(after[0], vehicle.last_departure)


cdef inline void fill_slacks(const Model* model, Route* route) noexcept nogil:
    """What a delay costs if the choices stay as they are. Others may be cheaper."""
    cdef Slack after = Slack(0, 0, 0, 0, INFINITY, 0)
    cdef const Call* call
    cdef const Site* site
    cdef double waiting = 0, wait
    cdef int position
    for position in range(route.size + 1, 0, -1):
        call = &route.calls[position - 1]
        site = window_of(model, route.nodes[position], call.window if model.choices else 0)
        wait = call.departure - call.arrival - route.halts[position].stay
        add_slack(&after, site, call.arrival, wait)
        route.slacks[position] = after
        route.halts[position].waiting = waiting = waiting + wait
    route.relief = after.early if not model.choices and model.timing == SOFT else after.penalty
    route.relief += route.vehicle.duration_cost * waiting


cdef void settle_day(const Model* model, Route* route, bint quoted) noexcept nogil:
    """Bring everything up to date but the arcs and the sums. A quote spares the pricing."""
    cdef const Vehicle* vehicle = route.vehicle
    cdef Verdict verdict
    survey(model, route)
    fill_earliest(model, route)
    fill_latest(model, route)
    if route.size == 0:
        return
    if quoted and model.timing < SOFT:
        route.cost = route.quote.penalty
        return
    verdict = assess(model, vehicle, route.nodes + 1, route.size, route.calls)
    route.valid, route.departure = verdict.excess == 0, verdict.departure
    if route.valid:
        route.cost = verdict.cost
    if model.timing >= SOFT:
        fill_slacks(model, route)
