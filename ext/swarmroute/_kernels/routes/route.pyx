"""A route, with what lets a change to it be priced in nearly constant time."""

from libc.math cimport INFINITY
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memmove

from swarmroute._kernels.arcs cimport distance, duration, roads_of
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.day cimport settle_day
from swarmroute._kernels.routes.span cimport Span, joined, stop_span
from swarmroute._kernels.rules.access cimport toll_of
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.limits cimport extent_faults, route_cost
from swarmroute._kernels.rules.load cimport fill_loads
from swarmroute._kernels.rules.reloads cimport drop_empty_trips, is_depot
from swarmroute._kernels.rules.windows cimport Call, leaving, too_late
from swarmroute._kernels.types cimport (FLEXIBLE, HARD, SOFT, UNTIMED, Model, Site, Vehicle,
                                        out_of_memory)

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef Route* new_route() except NULL nogil:
    cdef Route* route = <Route*> calloc(1, sizeof(Route))
    if route == NULL:
        out_of_memory()
    return route


cdef void free_route(Route* route) noexcept nogil:
    if route != NULL:
        free(route.nodes)
        free(route.stops)
        free(route.slacks)
        free(route.peaks)
        free(route.ends)
        free(route.halts)
        free(route.calls)
        free(route.bounds)
        free(route)


cdef int grow(void** block, size_t size) except -1 nogil:
    cdef void* grown = realloc(block[0], size)
    if grown == NULL:
        out_of_memory()
    block[0] = grown
    return 0


cdef int reserve(const Model* model, Route* route, int size) except -1 nogil:
    """Make room for `size` stops. Buffers only grow, so a search soon stops allocating."""
    if size + 2 <= route.room:
        return 0
    cdef size_t room = size + size // 2 + 10
    grow(<void**> &route.nodes, room * sizeof(int))
    grow(<void**> &route.stops, room * sizeof(Stop))
    grow(<void**> &route.peaks, room * model.units * 2 * sizeof(double))
    if model.timing >= SOFT:
        grow(<void**> &route.slacks, room * sizeof(Slack))
    if model.day:
        grow(<void**> &route.halts, room * sizeof(Halt))
        grow(<void**> &route.calls, room * sizeof(Call))
        grow(<void**> &route.bounds, room * 2 * (model.most_breaks + 1) * sizeof(double))
    route.room = <int> room
    return 0


cdef int set_stops(
    const Model* model, Route* route, const Vehicle* vehicle, const int* stops, int size
) except -1 nogil:
    """Set the nodes alone; `refresh` does the rest. `stops` must lie outside the route."""
    reserve(model, route, size)
    if size:
        memcpy(route.nodes + 1, stops, size * sizeof(int))
    size = drop_empty_trips(model, route.nodes + 1, size)
    route.nodes[0] = route.nodes[size + 1] = vehicle.terminal
    route.vehicle, route.roads, route.size = vehicle, roads_of(model, vehicle), size
    route.has_peaks = route.has_ends = False
    return 0


cdef int copy_route(const Model* model, Route* route, const Route* original) except -1 nogil:
    reserve(model, route, original.size)
    cdef Route buffers = route[0]
    cdef int count = original.size + 2
    route[0] = original[0]
    route.nodes, route.stops, route.slacks = buffers.nodes, buffers.stops, buffers.slacks
    route.peaks, route.room = buffers.peaks, buffers.room
    route.ends, route.ends_room = buffers.ends, buffers.ends_room
    route.halts, route.calls, route.bounds = buffers.halts, buffers.calls, buffers.bounds
    route.has_peaks = route.has_ends = False
    if model.day and model.timing >= SOFT and original.quote.position:
        memcpy(route.calls, original.calls, count * sizeof(Call))
    memcpy(route.nodes, original.nodes, count * sizeof(int))
    memcpy(route.stops, original.stops, count * sizeof(Stop))
    if model.timing >= SOFT:
        memcpy(route.slacks, original.slacks, count * sizeof(Slack))
    return 0


cdef inline void link(const Model* model, Route* route, int position) noexcept nogil:
    """Look up the arc into `position`. An empty route goes nowhere."""
    cdef Stop* stop = &route.stops[position]
    cdef int a = route.nodes[position - 1], b = route.nodes[position]
    stop.leg = distance(route.roads, a, b) if route.size else 0.0
    stop.ride = 0
    if route.size and model.timing != UNTIMED:
        stop.ride = duration(route.roads, a, b) * route.vehicle.pace


cdef inline void tally(Route* route, const Site* site, double sign) noexcept nogil:
    route.delivery += sign * site.delivery
    route.pickup += sign * site.pickup
    route.bulk += sign * larger(site.delivery, site.pickup)
    route.busy += sign * site.service


cdef inline void total(const Model* model, Route* route) noexcept nogil:
    """Sum the route anew. Subtracting what left it would let rounding errors pile up."""
    cdef Route sums
    cdef int position
    sums.delivery = sums.pickup = sums.bulk = sums.busy = sums.distance = 0
    for position in range(1, route.size + 2):
        tally(&sums, &model.sites[route.nodes[position]], 1.0)
        sums.distance += route.stops[position].leg
        sums.busy += route.stops[position].ride
    route.delivery, route.pickup, route.bulk = sums.delivery, sums.pickup, sums.bulk
    route.distance, route.busy, route.toll = sums.distance, sums.busy, 0
    for position in range(1, route.size + 1 if model.tolled else 0):
        route.toll += toll_of(model, route.vehicle, route.nodes[position])


cdef inline int push_times(const Model* model, Route* route, int first, int last) noexcept nogil:
    """Pass times on from `first`, through `last` and until they are as before. Returns where."""
    cdef Stop* stops = route.stops
    cdef const Site* site
    cdef double leave = stops[first - 1].leave, arrival
    cdef bint missed = False, priced = model.timing >= SOFT
    cdef int position = first
    for position in range(first, route.size + 2):
        site = &model.sites[route.nodes[position]]
        arrival = leave + stops[position].ride
        missed |= too_late(site, arrival)
        leave = leaving(site, arrival)
        if priced:
            route.slacks[position].arrive = arrival
        if position >= last and leave == stops[position].leave:
            break
        stops[position].leave = leave
    route.valid = not missed
    return position


cdef inline void pull_deadlines(
    const Model* model, Route* route, int first, int last
) noexcept nogil:
    """Pass the latest arrivals back from `last`, past `first` and until they are as before."""
    cdef Stop* stops = route.stops
    cdef const Site* site
    cdef double latest = stops[last].latest
    cdef int position
    for position in range(last - 1, 0, -1):
        site = &model.sites[route.nodes[position]]
        latest = smaller(site.deadline, latest - (stops[position + 1].ride + site.service))
        if position < first and latest == stops[position].latest:
            break
        stops[position].latest = latest


cdef inline void pull_slacks(const Model* model, Route* route, int last) noexcept nogil:
    cdef Slack after = Slack(0, 0, 0, 0, INFINITY, 0)
    cdef const Site* site
    cdef double arrival
    cdef int position
    if last <= route.size:
        after = route.slacks[last + 1]
    for position in range(last, 0, -1):
        site, arrival = &model.sites[route.nodes[position]], route.slacks[position].arrive
        add_slack(&after, site, arrival, larger(site.opens - arrival, 0.0))
        route.slacks[position] = after


cdef inline void settle(
    const Model* model, Route* route, int first, int last, bint quoted
) noexcept nogil:
    """Bring times and the cost up to date, after the arcs into `first` to `last` changed."""
    cdef const Vehicle* vehicle = route.vehicle
    cdef int reached
    route.has_peaks = route.has_ends = False
    route.quote.position = 0
    route.valid = True
    route.penalty = route.relief = route.cost = 0
    if model.day:
        settle_day(model, route, quoted)
        return
    if model.timing == HARD:
        push_times(model, route, first, last)
        pull_deadlines(model, route, first, last)
    elif model.timing != UNTIMED:
        reached = push_times(model, route, first, last)
        pull_deadlines(model, route, first, last)
        pull_slacks(model, route, reached)
        route.penalty, route.relief = route.slacks[1].penalty, route.slacks[1].early
    if route.size == 0:
        route.valid = True
        return
    if model.timing == FLEXIBLE and route.valid:
        if quoted:
            route.penalty = route.quote.penalty
        else:
            best_departure(model, vehicle, route.nodes + 1, route.size, &route.penalty)
        route.valid = route.penalty < INFINITY
        route.relief = route.penalty - vehicle.duration_cost * route.busy - (
            route.slacks[1].penalty - route.slacks[1].early
        )
    route.valid &= extent_faults(vehicle, route.distance, route.size) == 0 and route.toll < INFINITY
    if route.valid:
        route.cost = route_cost(vehicle, route.distance, route.penalty + route.toll)


cdef void refresh(const Model* model, Route* route) noexcept nogil:
    """Work out everything from the nodes."""
    cdef int position, end = route.size + 1
    for position in range(1, end + 1):
        link(model, route, position)
    total(model, route)
    route.stops[0].leave = route.vehicle.opens
    route.stops[end].leave = INFINITY
    route.stops[end].latest = model.sites[route.vehicle.terminal].deadline
    settle(model, route, 1, end, False)


cdef inline void slide(const Model* model, Route* route, int source, int target) noexcept nogil:
    """Move the positions from `source` on, so that they start at `target`."""
    cdef int count = route.size + 2 - source
    memmove(route.nodes + target, route.nodes + source, count * sizeof(int))
    memmove(route.stops + target, route.stops + source, count * sizeof(Stop))
    if model.timing >= SOFT:
        memmove(route.slacks + target, route.slacks + source, count * sizeof(Slack))
    route.size += target - source


cdef int add_stop(const Model* model, Route* route, int position, int node) except -1 nogil:
    """Put `node` at `position` of a valid route."""
    if route.size + 3 > route.room:
        reserve(model, route, route.size + 1)
    cdef Stop* stops = route.stops + position
    cdef Stop old = stops[0]
    slide(model, route, position, position + 1)
    route.nodes[position] = node
    link(model, route, position)
    link(model, route, position + 1)
    tally(route, &model.sites[node], 1.0)
    route.distance += stops[0].leg + stops[1].leg - old.leg
    route.busy += stops[0].ride + stops[1].ride - old.ride
    if model.tolled:
        route.toll += toll_of(model, route.vehicle, node)
    if old.leg > 1e3 * route.distance:  # the difference has lost its digits
        total(model, route)
    cdef bint quoted = route.quote.position == position and route.quote.node == node
    settle(model, route, position, position + 1, quoted)
    return 0


cdef void drop_stops(const Model* model, Route* route, int position, int count) noexcept nogil:
    """Take out `count` stops from `position`. Without the triangle inequality that can break it.

    A reload among them stays, unless its trip is left empty or it is all that was asked for.
    """
    cdef int index, kept = position
    if route.reloads:
        for index in range(position, route.size + 1):
            if index >= position + count or count > 1 and is_depot(model, route.nodes[index]):
                route.nodes[kept] = route.nodes[index]
                kept += 1
        route.size = drop_empty_trips(model, route.nodes + 1, kept - 1)
        route.nodes[route.size + 1] = route.vehicle.terminal
        refresh(model, route)
        return
    slide(model, route, position + count, position)
    if not route.valid:
        refresh(model, route)
        return
    link(model, route, position)
    total(model, route)
    settle(model, route, position, position, False)


cdef void fill_peaks(const Model* model, Route* route) noexcept nogil:
    cdef int stride = 2 * model.units, unit, position, back
    cdef double* peaks
    cdef double before, after
    for unit in range(model.units):
        peaks = route.peaks + 2 * unit
        fill_loads(model, route.nodes + 1, route.size, unit, peaks, stride)
        after = 0
        for back in range(route.size, -1, -1):
            peaks[back * stride + 1] = after = larger(after, peaks[back * stride])
            if route.reloads and is_depot(model, route.nodes[back]):
                after = 0
        before = 0
        for position in range(route.size + 1):
            if route.reloads and is_depot(model, route.nodes[position]):
                before = 0
            peaks[position * stride] = before = larger(before, peaks[position * stride])
    route.has_peaks = True


cdef int fill_ends(const Model* model, Route* route) except -1 nogil:
    if route.ends_room < route.room:
        grow(<void**> &route.ends, route.room * sizeof(Ends))
        route.ends_room = route.room
    cdef Ends* ends = route.ends
    cdef Span stop
    cdef int position
    for position in range(1, route.size + 1):
        stop = stop_span(model, route.nodes[position])
        if position == 1:
            ends[1].head = ends[1].reversed_head = stop
        else:
            ends[position].head = joined(model, &ends[position - 1].head, &stop)
            ends[position].reversed_head = joined(model, &stop, &ends[position - 1].reversed_head)
    for position in range(route.size, 0, -1):
        stop = stop_span(model, route.nodes[position])
        if position == route.size:
            ends[position].tail = ends[position].reversed_tail = stop
        else:
            ends[position].tail = joined(model, &stop, &ends[position + 1].tail)
            ends[position].reversed_tail = joined(model, &ends[position + 1].reversed_tail, &stop)
    route.has_ends = True
    return 0
