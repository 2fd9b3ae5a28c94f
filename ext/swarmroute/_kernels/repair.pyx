"""From any routes, or none, to a valid plan."""

from libc.string cimport memcpy

from swarmroute._kernels.recreate cimport order_pool, place_customer
from swarmroute._kernels.rng cimport below
from swarmroute._kernels.route cimport Route
from swarmroute._kernels.state cimport (ABSENT, State, assign, keep, mend, pool_absent,
                                        recount, take, tidy, verify)
from swarmroute._kernels.types cimport CHECKED, Model, Vehicle
from swarmroute._kernels.watch cimport Alarm, ringing
from swarmroute._kernels.workspace cimport Workspace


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
        mend(state, slot)
    return 0


cdef int fill(State* state, Alarm* alarm, bint everyone) except -1 nogil:
    """Insert the pool and the missing customers; the optional ones too if `everyone`."""
    cdef const Model* model = state.model
    cdef int index, node
    for index in range(model.customer_count):
        node = model.customers[index]
        if state.slot_of[node] == ABSENT and (everyone or model.sites[node].skip_cost > 1e300):
            pool_absent(state, node)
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
