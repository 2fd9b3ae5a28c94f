"""Putting the pooled customers back, one by one, each at its cheapest place."""

from libc.math cimport INFINITY

from swarmroute._kernels.rng cimport below, shuffle
from swarmroute._kernels.routes.insertion cimport cheapest_place, insert
from swarmroute._kernels.routes.places cimport NOWHERE, Place
from swarmroute._kernels.routes.state cimport ABSENT, POOLED, State, leave_out
from swarmroute._kernels.sorting cimport Ranked, sort
from swarmroute._kernels.types cimport SOFT, Model, Site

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


cdef inline double rank(const Site* site, int order) noexcept nogil:
    if order < BULKIEST:
        return -site.bulk
    if order < NEAREST_HOME:
        return -site.remoteness if order < REMOTEST else site.remoteness
    if order < NARROWEST:
        return site.due - site.ready
    if order < NARROWEST_FOR_ITS_DISTANCE:
        return (site.due - site.ready + 1e-100) / (site.remoteness + 1e-100)
    return site.ready if order < EARLIEST else -site.due


cdef void order_pool(State* state) noexcept nogil:
    """At random, or by size, distance from the depot or window. Required customers go first."""
    cdef const Model* model = state.model
    cdef int order = below(&state.rng, LATEST if model.windowed else NEAREST_HOME)
    cdef int count = state.pool_count, index, required = 0
    cdef int* pool = state.pool
    shuffle(&state.rng, pool, count)
    if order >= AT_RANDOM:
        for index in range(count):
            state.scratch[index] = pool[index]
            state.ranked[index].key = rank(&model.sites[pool[index]], order)
            state.ranked[index].item = index
        sort(state.ranked, count)
        for index in range(count):
            pool[index] = state.scratch[state.ranked[index].item]
    if model.optional and below(&state.rng, 2):
        for index in range(count):
            state.scratch[index] = pool[index]
            state.ranked[index] = Ranked(-model.sites[pool[index]].skip_cost, index)
        sort(state.ranked, count)
        for index in range(count):
            pool[index] = state.scratch[state.ranked[index].item]
    elif model.optional:
        for index in range(count):
            if model.sites[pool[index]].skip_cost == INFINITY:
                pool[required], pool[index] = pool[index], pool[required]
                required += 1


cdef int place_customer(State* state, int node, double bound, bint thorough) except -1 nogil:
    """Insert a pooled customer for less than `bound`, or leave it out."""
    cdef Place place = cheapest_place(state, node, bound, thorough)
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
    """Empty the pool. Returns false as soon as the step is over budget; it must then be undone."""
    cdef const Model* model = state.model
    cdef int index, node
    cdef double left, worth
    order_pool(state)
    for index in range(state.pool_count):
        node = state.pool[index]
        if state.slot_of[node] != POOLED:
            continue
        left = budget.cost - state.totals.cost
        if model.timing >= SOFT and index + 1 < state.pool_count:
            left += relief(state)
        worth = model.sites[node].skip_cost * budget.generosity
        place_customer(state, node, min(left, worth), budget.thorough)
        if state.totals.weight > budget.weight and state.totals.missing > budget.missing:
            return False
        if state.slot_of[node] == ABSENT and model.sites[node].skip_cost > left:
            return False
    return True
