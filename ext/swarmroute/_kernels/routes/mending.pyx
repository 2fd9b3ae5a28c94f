"""Making a broken route valid by removing stops, and the checked build's audit of a plan."""

from libc.math cimport INFINITY

from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.route cimport Peaks, Route, fill_peaks, walk_may_miss
from swarmroute._kernels.routes.state cimport (ABSENT, REMOVED, State, ask, close_ranks, partner_of,
                                               take)
from swarmroute._kernels.rules.access cimport is_barred
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.goods cimport first_without_goods
from swarmroute._kernels.rules.load cimport capacity_of, overload
from swarmroute._kernels.rules.reloads cimport is_depot, may_reload
from swarmroute._kernels.rules.windows cimport too_late
from swarmroute._kernels.types cimport UNTIMED, Model, Vehicle, require


cdef bint adds_overload(const Model* model, Route* route, int position) noexcept nogil:
    """Whether a customer's goods are aboard where the trip carries too much."""
    cdef int unit, at
    cdef double capacity
    cdef const Peaks* peaks
    if not route.has_peaks:
        fill_peaks(model, route)
    for unit in range(model.units):
        at = route.nodes[position] * model.units + unit
        capacity = capacity_of(model, route.vehicle, unit)
        peaks = &route.peaks[position * model.units + unit]
        if (peaks - model.units).before > capacity and model.delivery[at]:
            return True
        if peaks.after > capacity and (
            model.pickup[at] or model.carried != NULL and model.carried[at] > 0
        ):
            return True
    return False


cdef int first_fault(State* state, Route* route) noexcept nogil:
    """The first stop that is forbidden, too late or on no road; or else any suspect one."""
    cdef const Model* model = state.model
    cdef const Vehicle* vehicle = route.vehicle
    cdef int position, node
    cdef int offset = first_without_goods(model, vehicle, route.nodes + 1, route.size)
    if offset >= 0:
        return offset + 1
    for position in range(1, route.size + 1):
        node = route.nodes[position]
        if is_depot(model, node):
            if route.reloads > vehicle.max_reloads or not may_reload(model, vehicle, node):
                return position
        elif model.restricted and is_barred(model, vehicle, node):
            return position
        if route.visits[position].leg == INFINITY:
            return position
        if model.walked:
            if position == route.fault and not route.valid:
                return position
        elif model.timing != UNTIMED and too_late(
            &model.clients[node].window,
            route.visits[position - 1].leave + route.visits[position].ride,
        ):
            return position
    offset = below(&state.rng, route.size)
    for position in range(route.size if model.walked else 0):
        node = 1 + (offset + position) % route.size
        if not is_depot(model, route.nodes[node]) and adds_overload(model, route, node):
            return node
    return 1 + offset + is_depot(model, route.nodes[1 + offset])


cdef int mend(State* state, int slot, bint asking=False) except -1 nogil:
    """Remove jobs until the route breaks no limit, the caller's own included if `asking`.

    A long one sheds several at a time.
    """
    cdef Route* route = state.routes[slot]
    cdef int position
    while route.size and not (
        route.valid and overload(state.model, route.vehicle, route.nodes + 1, route.size) == 0
        and (not asking or ask(state, slot))
    ):
        position = first_fault(state, route)
        if is_depot(state.model, route.nodes[position]):
            close_ranks(state, slot, position)
        else:
            take(state, slot, position, 1 + route.size // 256)
        route = state.routes[slot]
    return 0


cdef int verify(State* state) except -1 nogil:
    """The checked build's audit: everything that is kept up to date equals a recomputation."""
    cdef const Model* model = state.model
    cdef const Route* route
    cdef Verdict verdict
    cdef double noise
    cdef int slot, index, node, placed = 0, missing = 0, vehicles = 0
    for slot in range(state.totals.slots):
        route = state.routes[slot]
        verdict = assess(model, route.vehicle, route.nodes + 1, route.size)
        require(route.valid and verdict.excess == 0, "every route is valid")
        noise = 1e-7 * (abs(verdict.cost) + abs(route.vehicle.fixed_cost)) + 1e-9
        require(verdict.cost <= route.cost + noise, "the walk prices no route below the judge")
        require(walk_may_miss(model) or route.cost <= verdict.cost + noise, "costs are current")
        for index in range(1, route.size + 1):
            if not is_depot(model, route.nodes[index]):
                require(state.slot_of[route.nodes[index]] == slot, "customers know their route")
        placed += route.size - route.reloads
        vehicles += route.size > 0
    for index in range(model.customer_count):
        node = model.customers[index]
        slot = state.slot_of[node]
        if partner_of(model, node) >= 0:
            require(slot == state.slot_of[partner_of(model, node)], "a shipment stays whole")
        require(slot != REMOVED, "nobody waits to be put back")
        placed -= slot >= 0
        missing += slot == ABSENT and model.clients[node].skip_cost == INFINITY
    require(placed == 0, "each customer is on one route at most")
    require(missing == state.totals.absent and vehicles == state.totals.vehicles, "totals hold")
    for index in range(model.types):
        require(0 <= state.used[index] <= model.vehicles[index].count, "the fleet suffices")
    return 0
