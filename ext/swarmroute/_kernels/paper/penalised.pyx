"""Random moves on the paper's plan, and the roulette that pairs its routes."""

from libc.math cimport INFINITY, sqrt

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.moves.table cimport Move, draw_move
from swarmroute._kernels.paper.encoding cimport fitness, least_fine
from swarmroute._kernels.rng cimport below, uniform
from swarmroute._kernels.routes.evaluator cimport price_draft, spell
from swarmroute._kernels.routes.proposal cimport Choice, Draft
from swarmroute._kernels.routes.route cimport Route, set_stops
from swarmroute._kernels.routes.state cimport State, edit
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.types cimport CHECKED, Model, require


cdef int set_route(Penalised* plan, int slot, const int* stops, int size) except -1 nogil:
    cdef const Model* model = plan.state.model
    cdef Route* route = edit(plan.state, slot)
    set_stops(model, route, route.vehicle, stops, size)
    cdef Verdict verdict = assess(model, route.vehicle, stops, size)
    route.valid, route.fitness = verdict.excess == 0, fitness(verdict, plan.penalty)
    route.cost = verdict.cost if route.valid else 0.0
    return 0


cdef void find_centroid(Penalised* plan, int slot) noexcept nogil:
    """An empty route lies at its depot."""
    if plan.centroids == NULL:
        return
    cdef const Model* model = plan.state.model
    cdef const Route* route = plan.state.routes[slot]
    cdef int count = max(route.size, 1), axis, index
    cdef double total
    for axis in range(3):
        total = 0
        for index in range(1, count + 1):
            total += model.roads.geometry.points[3 * model.roads.source[route.nodes[index]] + axis]
        plan.centroids[3 * slot + axis] = total / count


cdef double total_fitness(const Penalised* plan) noexcept nogil:
    cdef double total = 0
    cdef int slot
    for slot in range(plan.state.totals.slots):
        total += plan.state.routes[slot].fitness
    return total


cdef int broken_routes(const Penalised* plan) noexcept nogil:
    cdef int slot, count = 0
    for slot in range(plan.state.totals.slots):
        count += not plan.state.routes[slot].valid
    return count


cdef int any_route(Penalised* plan) noexcept nogil:
    """A random route that is not empty. There is one, since there is a customer."""
    cdef int slot
    while True:
        slot = below(&plan.state.rng, plan.state.totals.slots)
        if plan.state.routes[slot].size:
            return slot


cdef inline double apart(const Penalised* plan, int slot, int other) noexcept nogil:
    """The distance between centroids; without coordinates, the mean over a sample of stop pairs."""
    cdef double total = 0, gap
    cdef int i, j, pairs = 0
    if plan.centroids != NULL:
        for i in range(3):
            gap = plan.centroids[3 * slot + i] - plan.centroids[3 * other + i]
            total += gap * gap
        return sqrt(total)
    cdef const Route* a = plan.state.routes[slot]
    cdef const Route* b = plan.state.routes[other]
    cdef int size_a = max(a.size, 1), size_b = max(b.size, 1)
    cdef int count_a = min(size_a, 16), count_b = min(size_b, 16)
    for i in range(count_a):
        for j in range(count_b):
            gap = distance(
                &plan.state.model.roads,
                a.nodes[1 + i * size_a // count_a],
                b.nodes[1 + j * size_b // count_b],
            )
            if gap < INFINITY:
                total, pairs = total + gap, pairs + 1
    return total / max(pairs, 1)


cdef int partner(Penalised* plan, int slot) noexcept nogil:
    """A second route, by the roulette on its distance from the first. -1 if there is none."""
    cdef int slots = plan.state.totals.slots, other
    cdef double total = 0, mean
    if slots < 2:
        return -1
    for other in range(slots):
        plan.chances[other] = apart(plan, slot, other) if other != slot else 0.0
        total += plan.chances[other]
    mean, total = total / (slots - 1) if total > 0 else 1.0, 0
    for other in range(slots):
        if other != slot:
            plan.chances[other] = plan.chances[other] / mean + 0.01  # nobody gets none, or all
            total += plan.chances[other] if plan.far else 1 / plan.chances[other]
        plan.chances[other] = total
    total *= uniform(&plan.state.rng)
    for other in range(slots):
        if total < plan.chances[other]:
            return other
    return (slot + 1) % slots


cdef int draw(
    Penalised* plan, Draw* result, const Move* move, int size, int other_size, double bar
) except -1 nogil:
    """A random neighbour under a move. `size` 0 is any of the move's sizes.

    The judge prices a broken route, unless its fine alone keeps the change from beating `bar`.
    """
    cdef State* state = plan.state
    result.change, result.feasible = INFINITY, False
    result.slot = any_route(plan)
    result.other = partner(plan, result.slot) if move.between else result.slot
    if result.other < 0:
        return 0
    cdef Choice choice = Choice(
        state.routes[result.slot], state.routes[result.other], 0, 0, size, other_size
    )
    if not draw_move(&result.proposal, move, &choice, &state.rng):
        return 0
    cdef int broken = broken_routes(plan), index
    cdef const Draft* draft
    cdef Verdict verdict
    cdef double change = -choice.one.fitness - choice.other.fitness * move.between, cost
    for index in range(result.proposal.count):
        draft = &result.proposal.drafts[index]
        cost = price_draft(state, draft, INFINITY) if draft.old.valid else INFINITY
        if cost == INFINITY:
            if draft.old.valid and change + least_fine(plan.penalty) >= bar:
                return 0
            size = spell(draft, state.scratch)
            verdict = assess(state.model, draft.old.vehicle, state.scratch, size)
            cost = fitness(verdict, plan.penalty)
            broken += (verdict.excess > 0) - (not draft.old.valid)
        change += cost
    result.change, result.feasible = change, broken == 0
    return 0


cdef int enact(Penalised* plan, const Draw* move) except -1 nogil:
    cdef const Draft* drafts = &move.proposal.drafts[0]
    cdef int* first = plan.state.scratch
    cdef int* second = first + spell(&drafts[0], first)
    cdef double before = total_fitness(plan) if CHECKED else 0.0, after
    if move.proposal.count == 2:
        set_route(plan, move.other, second, spell(&drafts[1], second))
    set_route(plan, move.slot, first, drafts[0].size)
    if CHECKED:
        after = total_fitness(plan)
        require(abs(before + move.change - after) <= 1e-7 * (before + after), "draws are exact")
    return 0
