"""The APM's first stage: the best of many random neighbours, each one or more moves away."""

from libc.math cimport INFINITY

from swarmroute._kernels.moves.table cimport move_at
from swarmroute._kernels.paper.encoding cimport fitness
from swarmroute._kernels.paper.penalised cimport (Draw, Penalised, any_route, draw, enact,
                                                  find_centroid, partner, set_route, total_fitness)
from swarmroute._kernels.rng cimport Rng, below
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport State, begin, keep, undo
from swarmroute._kernels.rules.assess cimport assess
from swarmroute._kernels.watch cimport Alarm, ringing


cdef int substitute(
    Penalised* plan, Alarm* alarm, int slot, int position, int node
) except -1 nogil:
    """Drop the stop at `position`, and put `node` at the route's best place."""
    cdef const Route* route = plan.state.routes[slot]
    cdef int* stops = plan.state.scratch
    cdef int size = route.size, index = 0, best = 0
    cdef double least = INFINITY, cost
    stops[0] = node
    for index in range(1, size):
        stops[index] = route.nodes[index + (index >= position)]
    for index in range(size):
        if index:
            stops[index - 1], stops[index] = stops[index], node
        cost = fitness(assess(plan.state.model, route.vehicle, stops, size), plan.penalty)
        if cost < least:
            best, least = index, cost
        if index % 64 == 63 and ringing(alarm):
            break
    while index > best:
        stops[index], stops[index - 1] = stops[index - 1], node
        index -= 1
    return set_route(plan, slot, stops, size)


cdef bint replace(Penalised* plan, Alarm* alarm) except -1 nogil:
    """Two routes each give up a random stop, and take the other's at its best place."""
    cdef State* state = plan.state
    cdef int slot = any_route(plan), other = partner(plan, slot)
    if other < 0 or state.routes[other].size == 0:
        return False
    cdef int i = 1 + below(&state.rng, state.routes[slot].size)
    cdef int j = 1 + below(&state.rng, state.routes[other].size)
    cdef int node = state.routes[slot].nodes[i]
    substitute(plan, alarm, slot, i, state.routes[other].nodes[j])
    substitute(plan, alarm, other, j, node)
    return True


cdef bint jolt(Penalised* plan, Alarm* alarm, const Shake* kind) except -1 nogil:
    """Go to one random neighbour. Returns whether any move was possible."""
    cdef Draw move
    cdef bint moved = False
    cdef int _
    for _ in range(kind.times):
        if kind.move == REPLACE:
            moved |= replace(plan, alarm)
            continue
        draw(plan, &move, move_at(kind.move), kind.size, kind.other_size, INFINITY)
        if move.change < INFINITY:
            enact(plan, &move)
            moved = True
    return moved


cdef int shake(
    Penalised* plan, Alarm* alarm, const Shake* kind, int draws, bint only_better
) except -1 nogil:
    """The best neighbour is not stored: the random numbers that made it are, and are used again."""
    cdef State* state = plan.state
    cdef double bar = total_fitness(plan) if only_better else INFINITY, least = bar, cost
    cdef Rng before, best = state.rng
    cdef int index, _
    for _ in range(draws):
        if ringing(alarm):
            break
        begin(state)
        before = state.rng
        if jolt(plan, alarm, kind):
            cost = total_fitness(plan)
            if cost < least:
                best, least = before, cost
        undo(state)
    if least < bar:
        before, state.rng = state.rng, best
        jolt(plan, alarm, kind)
        state.rng = before
        for index in range(state.edited_count):
            find_centroid(plan, state.edited[index])
        keep(state)
    return 0
