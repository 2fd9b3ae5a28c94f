"""Simulated annealing over steps that remove strings of stops and put them back."""

import numpy as np

from libc.math cimport INFINITY, log, pow

from swarmroute._kernels.pool.store cimport RouteStore, Store, note_route
from swarmroute._kernels.rng cimport below, uniform
from swarmroute._kernels.routes.mending cimport verify
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport (ABSENT, State, Totals, ask_edited, begin,
                                               recount, remove_absent, take, tidy, undo, write_tour)
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.tuned.fleet cimport change_type, enlist, found_route, settle_types
from swarmroute._kernels.tuned.packing cimport is_tight, packs_better, refill
from swarmroute._kernels.tuned.recreate cimport Budget, reinsert
from swarmroute._kernels.tuned.ruin cimport Ruin, remove_strings
from swarmroute._kernels.types cimport CHECKED, Model
from swarmroute._kernels.watch cimport Alarm, ringing

cdef enum:
    MOST_MISSING = 6    # missing customers that each step tries again
    TINY = 16           # nodes
    POLL = 16           # steps between two looks at the clock


ctypedef struct Chain:
    State* state
    Ruin ruin
    bint guided     # weigh each missing customer by how often it has been left out
    bint thwarted   # the caller's own cost has just spoilt a step
    bint packing    # or, since the loads barely fit, go by how well they are packed
    int* missing    # the required customers that are absent
    int* best_tour
    int best_length
    Totals best
    Store* store    # gets every route that is driven, unless it is NULL


cdef void list_missing(Chain* chain) noexcept nogil:
    cdef const Model* model = chain.state.model
    cdef int index, node, count = 0
    for index in range(model.customer_count if chain.state.totals.absent else 0):
        node = model.customers[index]
        if chain.state.slot_of[node] == ABSENT and model.clients[node].skip_cost == INFINITY:
            chain.missing[count] = node
            count += 1


cdef int dearest_absent(State* state, int seed) noexcept nogil:
    """Of a few random customers, the absent one that costs most to skip; or else `seed`."""
    cdef const Model* model = state.model
    cdef double dearest = 0
    cdef int node, _
    for _ in range(1 + below(&state.rng, 32)):
        node = model.customers[below(&state.rng, model.customer_count)]
        if state.slot_of[node] == ABSENT and model.clients[node].skip_cost > dearest:
            seed, dearest = node, model.clients[node].skip_cost
    return seed


cdef int ruin_plan(Chain* chain, int seed, bint packing) except -1 nogil:
    """Nothing is taken out once a customer has gone back, so none is removed twice."""
    cdef State* state = chain.state
    cdef const Model* model = state.model
    cdef int missing = state.totals.absent, index, node, slot
    cdef bint tiny = model.size < TINY
    if missing and below(&state.rng, 2):
        seed = chain.missing[below(&state.rng, missing)]
    elif model.optional and below(&state.rng, 3) == 0:
        seed = dearest_absent(state, seed)
    slot = state.slot_of[seed]
    if slot == ABSENT and model.optional and below(&state.rng, 32) == 0:
        return enlist(state, seed)
    if slot >= 0 and state.routes[slot].size <= 40 and below(&state.rng, 8 if tiny else 64) == 0:
        take(state, slot, 1, state.routes[slot].size)
    remove_strings(state, &chain.ruin, seed)
    for index in range(min(missing, MOST_MISSING)):
        node = chain.missing[index if missing <= MOST_MISSING else below(&state.rng, missing)]
        if state.slot_of[node] == ABSENT:
            remove_absent(state, node)
    if model.types > 1 and below(&state.rng, 6) == 0:
        change_type(state)
    if packing:
        refill(state)
    if below(&state.rng, 5 if tiny else 12 if model.types > 1 or model.optional else 50) == 0:
        found_route(state)
        while tiny and below(&state.rng, 2):
            found_route(state)
    return 0


cdef void note_changes(Store* store, const State* state) noexcept nogil:
    cdef const Route* route
    cdef int index
    for index in range(state.edited_count):
        route = state.routes[state.edited[index]]
        if route.size and route.valid and route.cost != state.originals[state.edited[index]].cost:
            if route.asked or state.model.hook == NULL:
                note_route(store, state.model, route)


cdef inline double extra_change(const State* state) noexcept nogil:
    cdef double change = 0
    cdef int index, slot
    for index in range(state.edited_count):
        slot = state.edited[index]
        change += state.routes[slot].extra - state.originals[slot].extra
    return change


cdef inline bint wants_asking(Chain* chain) noexcept nogil:
    """Insertions count the caller's cost now and then, and more often where it matters."""
    cdef State* state = chain.state
    cdef bint matters = chain.thwarted or state.saved.missing > 0
    matters |= below(&state.rng, 4 if state.model.size < TINY else 64) == 0
    chain.thwarted = False
    return matters and below(&state.rng, 2 if state.model.size < TINY else 4) == 0


cdef bint step(Chain* chain, double temperature) except -1 nogil:
    """One removal and reinsertion. Returns whether it was accepted."""
    cdef State* state = chain.state
    cdef Totals old = state.totals
    cdef bint allowed
    cdef bint tiny = state.model.size < TINY
    # The threshold is drawn first, so that a step can be given up as soon as it is passed.
    cdef int seed = state.model.customers[below(&state.rng, state.model.customer_count)]
    cdef double threshold = old.cost - temperature * log(1.0 - uniform(&state.rng))
    cdef Budget budget = Budget(threshold, old.weight, old.missing, 1.0, False)
    if not chain.guided:
        budget.weight = -1
    elif old.missing:
        budget.missing -= 1
    # A later stop can make an earlier one cheaper, so some steps are seen through regardless.
    if old.missing or below(&state.rng, 4 if tiny else 32) == 0:
        budget.cost = INFINITY
        budget.thorough = below(&state.rng, 8 if state.model.walked and not tiny else 2) == 1
    if state.model.optional and below(&state.rng, 2):
        budget.generosity = 1.0 / (1.0 - uniform(&state.rng))
    cdef bint packing = chain.packing and old.missing
    if packing:
        budget.missing = old.missing + 2
    state.appeals = old.missing and state.model.walked and below(&state.rng, 64) == 0
    begin(state)
    ruin_plan(chain, seed, packing)
    state.asking = state.model.hook != NULL and wants_asking(chain)
    if state.asking:
        ask_edited(state)
    cdef bint accepted = reinsert(state, &budget)
    if accepted:
        if state.model.types > 1 and not state.asking:
            settle_types(state)
        if packing:
            accepted = state.totals.missing == 0 or packs_better(state)
            threshold = INFINITY
        elif state.totals.missing < old.missing or (
            chain.guided and state.totals.weight != old.weight
        ):
            threshold = INFINITY
        accepted = accepted and state.totals.cost <= threshold
    # The caller is asked last, about the steps that would be accepted without its cost.
    if state.model.hook != NULL and (accepted or tiny):
        allowed = ask_edited(state)
        chain.thwarted = accepted and not (allowed and extra_change(state) <= 0)
        accepted = accepted and allowed and state.totals.cost <= threshold
    state.asking = False
    # On a tiny problem, the routes of the best plan may fit into no other plan that is accepted.
    if chain.store != NULL and (accepted or tiny):
        note_changes(chain.store, state)
    if not accepted:
        undo(state)
        return False
    tidy(state)
    if CHECKED:
        verify(state)
    return True


cdef void note_best(Chain* chain) noexcept nogil:
    cdef const Totals* now = &chain.state.totals
    if now.missing < chain.best.missing or (
        now.missing == chain.best.missing and now.cost < chain.best.cost - 1e-12 * abs(now.cost)
    ):
        recount(chain.state)
        chain.best, chain.best_length = now[0], write_tour(chain.state, chain.best_tour)


cdef long long run(
    Chain* chain, Alarm* alarm, long long steps, double hot, double cold, bint until_served
) except -1 nogil:
    cdef State* state = chain.state
    cdef double temperature = hot, cooling = pow(cold / hot, 1.0 / steps) if hot > 0 else 1.0
    cdef long long done = 0
    cdef int index
    list_missing(chain)
    while done < steps and state.model.customer_count:
        if until_served and state.totals.missing == 0 or done % POLL == 0 and ringing(alarm):
            break
        if state.model.hook != NULL and state.model.hook.failed:
            break
        if step(chain, temperature):
            if state.totals.cost < 1e-3 * state.saved.cost:  # the sum has lost its digits
                recount(state)
            list_missing(chain)
            note_best(chain)
        if chain.guided:
            for index in range(state.totals.absent):
                state.absences[chain.missing[index]] += 1
            state.totals.weight += state.totals.absent
        temperature *= cooling
        done += 1
    return done


def anneal(
    Workspace work, long long steps, double hot, double cold, ruin,
    int[::1] absences=None, bint until_served=False, RouteStore store=None,
):
    """Anneal the workspace's valid plan. Returns the best plan met, in the form of `current`.

    With `absences`, a count for each node, the search is guided: it would rather leave out a
    customer that has seldom been left out than lower the cost. The counts are updated.
    """
    cdef State* state = &work.state
    cdef int size = state.model.size, node
    cdef int[::1] missing = np.empty(size + 1, np.intc)
    cdef Chain chain
    chain.state, chain.missing, chain.best_tour = state, &missing[0], &work.buffer[0]
    chain.ruin = Ruin(ruin.removed, ruin.longest, ruin.splices)
    chain.thwarted = False
    chain.guided, chain.store = absences is not None, NULL if store is None else &store.store
    with nogil:
        for node in range(size if chain.guided else 0):
            state.absences[node] = absences[node]
        tidy(state)
        recount(state)
        chain.packing = chain.guided and is_tight(state)
        for node in range(state.totals.slots if chain.store != NULL else 0):
            note_route(chain.store, state.model, state.routes[node])
        chain.best, chain.best_length = state.totals, write_tour(state, chain.best_tour)
        work.steps += run(&chain, work.alarm, steps, hot, cold, until_served)
        for node in range(size if chain.guided else 0):
            absences[node] = state.absences[node]
    tour = work.named(chain.best_tour, chain.best_length)
    return tour, chain.best.cost, chain.best.missing, chain.best.vehicles
