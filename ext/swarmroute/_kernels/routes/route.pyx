"""A route, with what lets a change to it be priced in nearly constant time."""

from libc.math cimport INFINITY
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memmove

from swarmroute._kernels.arcs cimport distance, duration, roads_of
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.stages cimport settle_walked, walk_on
from swarmroute._kernels.rules.access cimport toll_of
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.limits cimport extent_faults, route_cost
from swarmroute._kernels.rules.goods cimport first_without_goods
from swarmroute._kernels.rules.load cimport fill_loads
from swarmroute._kernels.rules.reloads cimport drop_empty_trips, is_depot
from swarmroute._kernels.rules.windows cimport leaving, too_late
from swarmroute._kernels.types cimport (FLEXIBLE, HARD, SOFT, UNTIMED, Client, Model, Vehicle,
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
        free(route.visits)
        free(route.slacks)
        free(route.peaks)
        free(route.stages)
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
    grow(<void**> &route.visits, room * sizeof(Visit))
    grow(<void**> &route.peaks, room * model.units * sizeof(Peaks))
    if model.timing >= SOFT:
        grow(<void**> &route.slacks, room * sizeof(Slack))
    if model.walked:
        grow(<void**> &route.stages, room * sizeof(Stage))
        route.stage_room = <int> room
    route.room = <int> room
    return 0


cdef int set_stops(
    const Model* model, Route* route, const Vehicle* vehicle, const int* stops, int size
) except -1 nogil:
    """Set the nodes alone; `refresh` does the rest. `stops` must lie outside the route."""
    reserve(model, route, size)
    if size:
        memcpy(route.nodes + 1, stops, size * sizeof(int))
    size = drop_empty_trips(model, vehicle, route.nodes + 1, size)
    route.nodes[0] = route.nodes[size + 1] = vehicle.terminal
    route.vehicle, route.roads, route.size = vehicle, roads_of(model, vehicle), size
    route.has_peaks = route.has_stages = False
    route.judged = model.exact
    return 0


cdef int copy_route(const Model* model, Route* route, const Route* original) except -1 nogil:
    reserve(model, route, original.size)
    cdef Route buffers = route[0]
    cdef int count = original.size + 2
    route[0] = original[0]
    route.nodes, route.visits, route.slacks = buffers.nodes, buffers.visits, buffers.slacks
    route.peaks, route.room = buffers.peaks, buffers.room
    route.stages, route.stage_room = buffers.stages, buffers.stage_room
    route.has_peaks, route.has_stages = False, model.walked
    if model.walked:
        memcpy(route.stages, original.stages, count * sizeof(Stage))
    memcpy(route.nodes, original.nodes, count * sizeof(int))
    memcpy(route.visits, original.visits, count * sizeof(Visit))
    if model.timing >= SOFT:
        memcpy(route.slacks, original.slacks, count * sizeof(Slack))
    return 0


cdef inline void link(const Model* model, Route* route, int position) noexcept nogil:
    """Look up the arc into `position`. An empty route goes nowhere."""
    cdef Visit* visit = &route.visits[position]
    cdef int a = route.nodes[position - 1], b = route.nodes[position]
    visit.leg = distance(route.roads, a, b) if route.size else 0.0
    visit.ride = 0
    if route.size and model.timing != UNTIMED:
        visit.ride = duration(route.roads, a, b) * route.vehicle.pace


cdef inline void tally(Route* route, const Client* client, double sign) noexcept nogil:
    route.delivery += sign * client.delivery
    route.pickup += sign * client.pickup
    route.bulk += sign * larger(client.delivery, client.pickup)
    route.busy += sign * client.service


cdef inline void total(const Model* model, Route* route) noexcept nogil:
    """Sum the route anew. Subtracting what left it would let rounding errors pile up."""
    cdef Route sums
    cdef int position
    sums.delivery = sums.pickup = sums.bulk = sums.busy = sums.distance = 0
    for position in range(1, route.size + 2):
        tally(&sums, &model.clients[route.nodes[position]], 1.0)
        sums.distance += route.visits[position].leg
        sums.busy += route.visits[position].ride
    route.delivery, route.pickup, route.bulk = sums.delivery, sums.pickup, sums.bulk
    route.distance, route.busy, route.toll = sums.distance, sums.busy, 0
    for position in range(1, route.size + 1 if model.restricted else 0):
        route.toll += toll_of(model, route.vehicle, route.nodes[position])


cdef inline int push_times(const Model* model, Route* route, int first, int last) noexcept nogil:
    """Pass times on from `first`, through `last` and until they are as before. Returns where."""
    cdef Visit* visits = route.visits
    cdef const Client* client
    cdef double leave = visits[first - 1].leave, arrival
    cdef bint missed = False, priced = model.timing >= SOFT
    cdef int position = first
    for position in range(first, route.size + 2):
        client = &model.clients[route.nodes[position]]
        arrival = leave + visits[position].ride
        missed |= too_late(&client.window, arrival)
        leave = leaving(client, arrival)
        if priced:
            route.slacks[position].arrive = arrival
        if position >= last and leave == visits[position].leave:
            break
        visits[position].leave = leave
    route.valid = not missed
    return position


cdef inline void pull_deadlines(
    const Model* model, Route* route, int first, int last
) noexcept nogil:
    """Pass the latest arrivals back from `last`, past `first` and until they are as before."""
    cdef Visit* visits = route.visits
    cdef const Client* client
    cdef double latest = visits[last].latest
    cdef int position
    for position in range(last - 1, 0, -1):
        client = &model.clients[route.nodes[position]]
        latest -= visits[position + 1].ride + client.service
        latest = smaller(client.window.deadline, latest)
        if position < first and latest == visits[position].latest:
            break
        visits[position].latest = latest


cdef inline void pull_slacks(const Model* model, Route* route, int last) noexcept nogil:
    cdef Slack after = Slack(0, 0, 0, 0, INFINITY, 0)
    cdef const Client* client
    cdef double arrival
    cdef int position
    if last <= route.size:
        after = route.slacks[last + 1]
    for position in range(last, 0, -1):
        client, arrival = &model.clients[route.nodes[position]], route.slacks[position].arrive
        add_slack(&after, &client.window, arrival, larger(client.window.opens - arrival, 0.0))
        route.slacks[position] = after


cdef inline void settle(
    const Model* model, Route* route, int first, int last, bint quoted
) noexcept nogil:
    """Bring a plain route up to date, after the arcs into `first` to `last` changed."""
    cdef const Vehicle* vehicle = route.vehicle
    cdef int reached
    route.has_peaks = route.has_stages = False
    route.quote.position = 0
    route.valid = True
    route.penalty = route.relief = route.cost = route.extra = route.asked = 0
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
    if model.walked:
        settle_walked(model, route, 0)
        if first_without_goods(model, route.vehicle, route.nodes + 1, route.size) >= 0:
            route.valid, route.cost = False, 0
        return
    for position in range(1, end + 1):
        link(model, route, position)
    total(model, route)
    route.visits[0].leave = route.vehicle.opens
    route.visits[end].leave = INFINITY
    route.visits[end].latest = model.clients[route.vehicle.terminal].window.deadline
    settle(model, route, 1, end, False)


cdef int rewrite(
    const Model* model, Route* route, const int* stops, int size, int kept
) except -1 nogil:
    """Give a valid, walked route other stops, of which the first `kept` are as before.

    They have no empty trip, and each has its goods.
    """
    reserve(model, route, size)
    memcpy(route.nodes + 1 + kept, stops + kept, (size - kept) * sizeof(int))
    route.nodes[size + 1], route.size = route.vehicle.terminal, size
    settle_walked(model, route, kept)
    return 0


cdef inline void slide(const Model* model, Route* route, int source, int target) noexcept nogil:
    """Move the positions from `source` on, so that they start at `target`."""
    cdef int count = route.size + 2 - source
    memmove(route.nodes + target, route.nodes + source, count * sizeof(int))
    memmove(route.visits + target, route.visits + source, count * sizeof(Visit))
    if model.timing >= SOFT:
        memmove(route.slacks + target, route.slacks + source, count * sizeof(Slack))
    route.size += target - source


cdef int add_stop(const Model* model, Route* route, int position, int node) except -1 nogil:
    """Put `node` at `position` of a valid, plain route."""
    if route.size + 3 > route.room:
        reserve(model, route, route.size + 1)
    cdef Visit* visits = route.visits + position
    cdef Visit old = visits[0]
    slide(model, route, position, position + 1)
    route.nodes[position] = node
    link(model, route, position)
    link(model, route, position + 1)
    tally(route, &model.clients[node], 1.0)
    route.distance += visits[0].leg + visits[1].leg - old.leg
    route.busy += visits[0].ride + visits[1].ride - old.ride
    if model.restricted:
        route.toll += toll_of(model, route.vehicle, node)
    if old.leg > 1e3 * route.distance:  # the difference has lost its digits
        total(model, route)
    cdef bint quoted = route.quote.position == position and route.quote.node == node
    settle(model, route, position, position + 1, quoted)
    return 0


cdef void drop_stops(const Model* model, Route* route, int position, int count) noexcept nogil:
    """Take stops out of a plain route. Without the triangle inequality that can break it."""
    slide(model, route, position + count, position)
    if not route.valid:
        refresh(model, route)
        return
    link(model, route, position)
    total(model, route)
    settle(model, route, position, position, False)


cdef void fill_peaks(const Model* model, Route* route) noexcept nogil:
    cdef int units = model.units, unit, position
    cdef Peaks* peaks
    cdef double most
    for unit in range(units):
        peaks = route.peaks + unit
        fill_loads(model, route.vehicle, route.nodes + 1, route.size, unit, &peaks.load, 3 * units)
        most = 0
        for position in range(route.size, -1, -1):
            peaks[position * units].after = most = larger(most, peaks[position * units].load)
            if route.reloads and is_depot(model, route.nodes[position]):
                most = 0
        most = 0
        for position in range(route.size + 1):
            if route.reloads and is_depot(model, route.nodes[position]):
                most = 0
            peaks[position * units].before = most = larger(most, peaks[position * units].load)
    route.has_peaks = True


cdef int fill_stages(const Model* model, Route* route) except -1 nogil:
    if route.stage_room < route.room:
        grow(<void**> &route.stages, route.room * sizeof(Stage))
        route.stage_room = route.room
    walk_on(model, route, 0)
    return 0
