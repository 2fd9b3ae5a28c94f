"""Crossing two ruined routes at their gaps: `cross1` or `cross2`, with the slack that ruin made.

Reinsertion moves stops one by one, and so hardly ever moves the long tail of a route.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.routes.evaluator cimport apply
from swarmroute._kernels.routes.mending cimport mend
from swarmroute._kernels.routes.proposal cimport Choice, Draft, Piece, Proposal, cross
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport State
from swarmroute._kernels.rules.access cimport is_barred
from swarmroute._kernels.types cimport DELIVERY, PICKUP, SOFT, UNTIMED, Client, Model, Roads


cdef inline double join_cost(
    const Model* model, const Route* head, int cut, const Route* tail, int other
) noexcept nogil:
    """Roughly what it adds to follow one route's head by another's tail; inf if too late."""
    cdef int a = head.nodes[cut], b = tail.nodes[other + 1]
    cdef double cost = (
        distance(head.roads, a, b) - head.visits[cut + 1].leg
    ) * model.least_rate
    cdef double arrival
    if model.timing != UNTIMED:
        arrival = head.visits[cut].leave + duration(head.roads, a, b) * head.vehicle.pace
        if arrival > tail.visits[other + 1].latest:
            return INFINITY
        if model.timing >= SOFT:
            arrival -= tail.slacks[other + 1].arrive + tail.slacks[other + 1].free
            cost += max(arrival, 0.0) * tail.slacks[other + 1].slope
    return cost


cdef inline double turn_cost(const Model* model, const Choice* choice) noexcept nogil:
    """The same for `cross2`, whose reversed pieces only suit routes without windows."""
    cdef const Route* one = choice.one
    cdef const Route* other = choice.other
    cdef const Roads* roads = &model.roads
    return model.least_rate * (
        distance(roads, one.nodes[choice.i], other.nodes[choice.j]) - one.visits[choice.i + 1].leg
        + distance(roads, other.nodes[choice.j + 1], one.nodes[choice.i + 1])
        - other.visits[choice.j + 1].leg
    )


cdef inline bint may_carry(const Model* model, const Draft* draft) noexcept nogil:
    cdef double delivery = 0, pickup = 0
    cdef const Piece* piece
    cdef const Client* client
    cdef int part, position, node
    for part in range(draft.count):
        piece = &draft.pieces[part]
        for position in range(piece.first, piece.last + 1):
            node = piece.route.nodes[position]
            client = &model.clients[node]
            delivery += client.delivery
            pickup += client.pickup
            if model.restricted and is_barred(model, draft.old.vehicle, node):
                return False
    return max(delivery, pickup) <= draft.old.vehicle.capacity


cdef inline int empty_cut(const Model* model, const Route* route, int cut) noexcept nogil:
    """The cut nearest to `cut` at which no shipment is aboard."""
    cdef int best = 0, aboard = 0, position, role
    if not model.paired:
        return cut
    for position in range(1, route.size + 1):
        role = model.clients[route.nodes[position]].role
        aboard += (role == PICKUP) - (role == DELIVERY)
        if aboard == 0 and abs(position - cut) < abs(best - cut):
            best = position
    return best


cdef int splice(State* state, const Gap* gaps, int count) except -1 nogil:
    """Cross the pair of routes that joins most cheaply, if any pair can."""
    cdef const Model* model = state.model
    cdef Choice choice
    cdef Proposal proposal, best
    cdef double least = INFINITY, cost
    cdef int a, b, turned, slot = -1, other_slot = -1
    for a in range(count):
        for b in range(a):
            choice.one, choice.other = state.routes[gaps[a].slot], state.routes[gaps[b].slot]
            choice.i = empty_cut(model, choice.one, gaps[a].cut)
            choice.j = empty_cut(model, choice.other, gaps[b].cut)
            if choice.one.size == 0 or choice.other.size == 0:
                continue
            for turned in range(1 if model.windowed or model.paired else 2):
                if turned:
                    cost = turn_cost(model, &choice)
                elif choice.i + choice.j in (0, choice.one.size + choice.other.size):
                    continue
                else:
                    cost = join_cost(model, choice.one, choice.i, choice.other, choice.j)
                    cost += join_cost(model, choice.other, choice.j, choice.one, choice.i)
                if not cost < least:
                    continue
                cross(&proposal, &choice, turned)
                if may_carry(model, &proposal.drafts[0]) and may_carry(model, &proposal.drafts[1]):
                    best, least, slot, other_slot = proposal, cost, gaps[a].slot, gaps[b].slot
    if slot >= 0:
        apply(state, &best, slot, other_slot)
        mend(state, slot)
        mend(state, other_slot)
    return 0
