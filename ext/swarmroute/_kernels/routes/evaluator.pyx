"""The one evaluator that prices every move on valid routes, and applies it.

Distance, load and hard limits take constant time for a move between routes. A soft penalty is
walked only if the move can still win, and only until waiting absorbs the change.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.routes.proposal cimport Draft, Piece, Proposal
from swarmroute._kernels.routes.route cimport Ends, Route, least_change, tail_change
from swarmroute._kernels.routes.span cimport Span, joined, may_drive, start_span, stop_span
from swarmroute._kernels.routes.state cimport State, assign
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.limits cimport route_cost
from swarmroute._kernels.rules.load cimport overload
from swarmroute._kernels.rules.reloads cimport drop_empty_trips
from swarmroute._kernels.rules.windows cimport leaving, penalty
from swarmroute._kernels.types cimport FLEXIBLE, SOFT, Model, Site, Vehicle


cdef inline int node_at(const Piece* piece, int index) noexcept nogil:
    return piece.route.nodes[piece.last - index if piece.reversed else piece.first + index]


cdef inline int length(const Piece* piece) noexcept nogil:
    return piece.last - piece.first + 1


cdef int spell(const Draft* draft, int* stops) noexcept nogil:
    """Write out a draft's stops. Returns how many there are."""
    cdef int part, index, size = 0
    for part in range(draft.count):
        for index in range(length(&draft.pieces[part])):
            stops[size] = node_at(&draft.pieces[part], index)
            size += 1
    return size


cdef inline double rough_cost(const Model* model, const Draft* draft) noexcept nogil:
    """The cost without penalties, by differences of sums: NaN where a missing road spoils them."""
    cdef const Vehicle* vehicle = draft.old.vehicle
    cdef const Piece* piece
    cdef const Ends* ends
    cdef int here = vehicle.terminal, part
    cdef double total = 0
    for part in range(draft.count):
        piece = &draft.pieces[part]
        ends = piece.route.ends
        total += distance(&model.roads, here, node_at(piece, 0))
        if piece.reversed:
            total += ends[piece.last].reversed_head.distance
            total -= ends[piece.first].reversed_head.distance
        else:
            total += ends[piece.last].head.distance - ends[piece.first].head.distance
        here = node_at(piece, length(piece) - 1)
    total += distance(&model.roads, here, vehicle.terminal)
    return route_cost(vehicle, total, 0)


cdef inline void extend(const Model* model, Span* span, const Piece* piece) noexcept nogil:
    cdef const Ends* ends
    cdef Span stop
    cdef int index
    if piece.first == 1:
        ends = &piece.route.ends[piece.last]
        span[0] = joined(model, span, &ends.reversed_head if piece.reversed else &ends.head)
    elif piece.last == piece.route.size:
        ends = &piece.route.ends[piece.first]
        span[0] = joined(model, span, &ends.reversed_tail if piece.reversed else &ends.tail)
    else:
        for index in range(length(piece)):
            stop = stop_span(model, node_at(piece, index))
            span[0] = joined(model, span, &stop)
            if span.latest == -INFINITY:
                break


cdef inline double hard_cost(State* state, const Draft* draft) noexcept nogil:
    """The cost without penalties; inf if a hard limit is broken."""
    cdef const Model* model = state.model
    cdef const Vehicle* vehicle = draft.old.vehicle
    cdef Span span = start_span(vehicle), end = stop_span(model, vehicle.terminal)
    cdef int part
    for part in range(draft.count):
        extend(model, &span, &draft.pieces[part])
    span = joined(model, &span, &end)
    if not may_drive(vehicle, &span, draft.size):
        return INFINITY
    if model.units > 1 and overload(model, vehicle, state.scratch, spell(draft, state.scratch)) > 0:
        return INFINITY
    return route_cost(vehicle, span.distance, 0)


cdef inline double soft_penalty(
    const Model* model, const Draft* draft, double bound
) noexcept nogil:
    """The penalty at the earliest departure, or inf once it cannot stay below `bound`."""
    cdef const Vehicle* vehicle = draft.old.vehicle
    cdef const Piece* piece
    cdef const Route* route
    cdef const Site* site
    cdef int here = vehicle.terminal, part, index, node
    cdef double clock = vehicle.opens, total = 0, tail
    for part in range(draft.count):
        piece = &draft.pieces[part]
        route = piece.route
        if route.vehicle == vehicle and not piece.reversed:
            if part == 0 and piece.first == 1:
                total = route.slacks[1].penalty - route.slacks[piece.last + 1].penalty
                clock, here = route.stops[piece.last].leave, route.nodes[piece.last]
                continue
            if part == draft.count - 1 and piece.last == route.size:
                clock += duration(&model.roads, here, route.nodes[piece.first])
                tail = total + route.slacks[piece.first].penalty
                if tail + least_change(&route.slacks[piece.first], clock) >= bound:
                    return INFINITY
                return tail + tail_change(model, route, piece.first, clock, bound - tail)
        for index in range(length(piece)):
            node = node_at(piece, index)
            site = &model.sites[node]
            clock += duration(&model.roads, here, node)
            total += penalty(site, clock)
            if total >= bound:
                return INFINITY
            clock, here = leaving(site, clock), node
    clock += duration(&model.roads, here, vehicle.terminal)
    return total + penalty(&model.sites[vehicle.terminal], clock)


cdef double assessed(State* state, const Proposal* proposal, double bound) noexcept nogil:
    """`price` where the pieces of one route say too little about another."""
    cdef Verdict verdict
    cdef double change = 0
    cdef int index, size
    for index in range(proposal.count):
        change -= proposal.drafts[index].old.cost
    for index in range(proposal.count):
        size = spell(&proposal.drafts[index], state.scratch)
        size = drop_empty_trips(state.model, state.scratch, size)
        verdict = assess(state.model, proposal.drafts[index].old.vehicle, state.scratch, size)
        change += verdict.cost
        if verdict.excess > 0 or change >= bound:
            return INFINITY
    return change


cdef double price(State* state, const Proposal* proposal, double bound) noexcept nogil:
    """The change of cost, or inf if the move breaks a hard limit or cannot beat `bound`.

    The old routes must be valid, with their `ends` filled.
    """
    cdef const Model* model = state.model
    cdef const Draft* draft
    cdef double change = 0, rough, extra
    cdef int index
    for index in range(proposal.count):
        change -= proposal.drafts[index].old.cost
    if bound < INFINITY and model.profile_count == 1 and not model.depots:
        rough = change
        for index in range(proposal.count):
            if proposal.drafts[index].size:
                rough += rough_cost(model, &proposal.drafts[index])
        if rough >= bound:
            return INFINITY
    if model.day or model.tolled or not model.uniform:
        return assessed(state, proposal, bound)
    for index in range(proposal.count):
        if proposal.drafts[index].size:
            change += hard_cost(state, &proposal.drafts[index])
            if change >= bound:
                return INFINITY
    for index in range(proposal.count if model.timing >= SOFT else 0):
        draft = &proposal.drafts[index]
        if draft.size == 0:
            continue
        if model.timing == FLEXIBLE:
            best_departure(
                model, draft.old.vehicle, state.scratch, spell(draft, state.scratch), &extra
            )
        else:
            extra = soft_penalty(model, draft, bound - change)
        change += extra
        if change >= bound:
            return INFINITY
    return change


cdef int apply(State* state, const Proposal* proposal, int slot, int other_slot) except -1 nogil:
    """Put the drafts in their slots."""
    cdef const Draft* drafts = &proposal.drafts[0]
    cdef int* second = state.scratch + spell(&drafts[0], state.scratch)
    if proposal.count == 2:
        spell(&drafts[1], second)
        assign(state, other_slot, drafts[1].old.vehicle, second, drafts[1].size)
    return assign(state, slot, drafts[0].old.vehicle, state.scratch, drafts[0].size)
