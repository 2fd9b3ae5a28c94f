"""Putting the removed jobs back, one by one, each at its cheapest place."""

from libc.math cimport INFINITY

from swarmroute._kernels.rng cimport below, shuffle
from swarmroute._kernels.routes.insertion cimport cheapest_place, insert
from swarmroute._kernels.routes.places cimport NOWHERE, Place
from swarmroute._kernels.routes.route cimport walk_may_miss
from swarmroute._kernels.routes.state cimport ABSENT, State, leave_out
from swarmroute._kernels.sorting cimport sort
from swarmroute._kernels.types cimport SOFT, Client, Model

cdef enum:
    # A roulette over the orders of reinsertion: each runs up to its number.
    AT_RANDOM = 4
    BULKIEST = 8
    REMOTEST = 10
    NEAREST_HOME = 11   # the last that needs no windows
    NARROWEST = 15
    NARROWEST_FOR_ITS_DISTANCE = 19
    EARLIEST = 20
    LATEST = 21
    FEW = 40            # removed customers: more than these make a first plan


cdef inline double rank(const Client* client, int order) noexcept nogil:
    if order < BULKIEST:
        return -client.bulk
    if order < NEAREST_HOME:
        return -client.remoteness if order < REMOTEST else client.remoteness
    if order < NARROWEST:
        return client.window.due - client.window.ready
    if order < NARROWEST_FOR_ITS_DISTANCE:
        return (client.window.due - client.window.ready + 1e-100) / (client.remoteness + 1e-100)
    return client.window.ready if order < EARLIEST else -client.window.due


cdef inline void sort_removed(State* state) noexcept nogil:
    """By the keys in `ranked`. Equal ones keep their order."""
    cdef int index
    for index in range(state.removed_count):
        state.scratch[index], state.ranked[index].item = state.removed[index], index
    sort(state.ranked, state.removed_count)
    for index in range(state.removed_count):
        state.removed[index] = state.scratch[state.ranked[index].item]


cdef void order_removed(State* state) noexcept nogil:
    """At random, or by size, distance from the depot or window. The worthiest go first."""
    cdef const Model* model = state.model
    cdef const Client* client
    cdef int order = below(&state.rng, LATEST if model.windowed else NEAREST_HOME)
    cdef int count = state.removed_count, index
    cdef bint by_price = model.optional and below(&state.rng, 2)
    shuffle(&state.rng, state.removed, count)
    if order >= AT_RANDOM:
        for index in range(count):
            state.ranked[index].key = rank(&model.clients[state.removed[index]], order)
        sort_removed(state)
    cdef bint by_worth = model.weighted and (
        count > FEW or state.saved.missing > 0 and below(&state.rng, 2)
    )
    if model.optional or by_worth:
        for index in range(count):
            client = &model.clients[state.removed[index]]
            if client.skip_cost < INFINITY:
                state.ranked[index].key = -client.skip_cost * by_price
            else:
                state.ranked[index].key = -1e200 * (client.worth if by_worth else 1)
        sort_removed(state)


cdef int place_job(State* state, int node, double bound, bint thorough) except -1 nogil:
    """Insert a removed job for less than `bound`, or leave it out.

    Before a required one is left out, the judge may find a place that the walk misses.
    """
    cdef Place place = cheapest_place(state, node, bound, thorough, False)
    if place.slot == NOWHERE and bound == INFINITY and state.appeals and walk_may_miss(state.model):
        state.appeals -= 1
        place = cheapest_place(state, node, bound, False, True)
    if place.slot == NOWHERE:
        leave_out(state, node)
    else:
        insert(state, node, place)
    return 0


cdef inline double relief(const State* state) noexcept nogil:
    """What more stops could save in the routes of this step, by filling their waits."""
    cdef double total = 0
    cdef int index
    for index in range(state.edited_count):
        total += state.routes[state.edited[index]].relief
    return total


cdef bint reinsert(State* state, const Budget* budget) except -1 nogil:
    """Returns false as soon as the step is over budget; it must then be undone."""
    cdef const Model* model = state.model
    cdef int index, node
    cdef double left, worth
    order_removed(state)
    for index in range(state.removed_count):
        node = state.removed[index]
        if not awaits_place(state, node):
            continue
        left = budget.cost - state.totals.cost
        if model.timing >= SOFT and index + 1 < state.removed_count:
            left += relief(state)
        worth = job_skip_cost(model, node) * budget.generosity
        place_job(state, node, min(left, worth), budget.thorough)
        if state.totals.weight > budget.weight and state.totals.missing > budget.missing:
            return False
        if state.slot_of[node] == ABSENT and job_skip_cost(model, node) > left:
            return False
    return True
