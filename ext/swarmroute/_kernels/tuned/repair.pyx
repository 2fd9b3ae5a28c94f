"""From any routes, or none, to a valid plan."""

from libc.string cimport memcpy

from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport (ABSENT, POOLED, State, assign, keep, mend,
                                               pool_absent, recount, take, tidy, verify)
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.sorting cimport Ranked, sort
from swarmroute._kernels.tuned.recreate cimport order_pool, place_customer
from swarmroute._kernels.types cimport CHECKED, Model, Vehicle
from swarmroute._kernels.watch cimport Alarm, ringing

cdef enum:
    MANY = 150          # customers to insert, from which they go by area
    VERY_MANY = 2000    # the same, where the dearest optional ones had better go first


cdef int make_valid(State* state) except -1 nogil:
    """Pool what breaks a limit. A route with no vehicle left of its type takes another, or goes."""
    cdef const Model* model = state.model
    cdef const Route* route
    cdef const Vehicle* vehicle
    cdef int slot, index
    for slot in range(state.totals.slots - 1, -1, -1):
        route = state.routes[slot]
        if route.size and state.used[route.vehicle.index] > route.vehicle.count:
            vehicle = NULL
            for index in range(model.types):
                if state.used[index] < model.vehicles[index].count:
                    vehicle = &model.vehicles[index]
            if vehicle == NULL:
                take(state, slot, 1, route.size)
            else:
                memcpy(state.scratch, route.nodes + 1, route.size * sizeof(int))
                assign(state, slot, vehicle, state.scratch, route.size)
        mend(state, slot, True)
    return 0


cdef void order_by_area(State* state) noexcept nogil:
    """The remotest customer, then its neighbours, and so on: routes fill up where they are.

    In any other order, a first plan's routes are strung out over the whole map.
    """
    cdef const Model* model = state.model
    cdef int count = state.pool_count, index, node, rank, done = 0
    cdef int* queued = state.scratch
    cdef const int* near
    for index in range(count):
        node = state.pool[index]
        queued[node] = False
        state.ranked[index] = Ranked(-model.sites[node].remoteness, node)
    sort(state.ranked, count)
    for index in range(count):
        node = state.ranked[index].item
        near = model.neighbours + node * model.reach
        for rank in range(0 if queued[node] else model.reach):
            if node < 0:
                break
            if state.slot_of[node] == POOLED and not queued[node]:
                queued[node], state.pool[done] = True, node
                done += 1
            node = near[rank]


cdef int fill(State* state, Alarm* alarm, bint everyone) except -1 nogil:
    """Insert the pool and the missing customers; the optional ones too if `everyone`."""
    cdef const Model* model = state.model
    cdef int index, node
    for index in range(model.customer_count):
        node = model.customers[index]
        if state.slot_of[node] == ABSENT and (everyone or model.sites[node].skip_cost > 1e300):
            pool_absent(state, node)
    if state.pool_count > MANY and (not model.optional or state.pool_count > VERY_MANY):
        order_by_area(state)
    else:
        order_pool(state)
    for index in range(state.pool_count):
        # The deadline does not end this, since it makes the first plan; but signals are noted.
        if index % 64 == 0:
            ringing(alarm)
        keep(state)
        node = state.pool[index]
        place_customer(state, node, model.sites[node].skip_cost, True)
    tidy(state)
    recount(state)
    if CHECKED:
        verify(state)
    return 0


def repair(Workspace work, bint everyone=True):
    """Make the plan valid, and insert the customers that it lacks where they fit."""
    with nogil:
        make_valid(&work.state)
        fill(&work.state, work.alarm, everyone)


def remove_route(Workspace work):
    """Empty a route, most likely a short one, and let no route open in its place."""
    cdef State* state = &work.state
    cdef int slot, other, _
    tidy(state)
    if state.totals.slots == 0:
        return
    slot = below(&state.rng, state.totals.slots)
    for _ in range(state.totals.slots // 2):
        other = below(&state.rng, state.totals.slots)
        if state.routes[other].size < state.routes[slot].size:
            slot = other
    with nogil:
        take(state, slot, 1, state.routes[slot].size)
        state.vehicle_limit = state.totals.vehicles
        fill(state, work.alarm, False)
