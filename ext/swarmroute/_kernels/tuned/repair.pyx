"""From any routes, or none, to a valid plan."""

from libc.string cimport memcpy

from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.insertion cimport cheapest_in, hasty_place, insert
from swarmroute._kernels.routes.mending cimport mend, verify
from swarmroute._kernels.routes.places cimport NOWHERE, Place
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport (ABSENT, REMOVED, State, assign, has_free, keep,
                                               leave_out, open_slot, recount, remove_absent, take,
                                               tidy)
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.walk cimport clock_cost
from swarmroute._kernels.sorting cimport Ranked, sort
from swarmroute._kernels.tuned.recreate cimport (awaits_place, job_skip_cost, order_removed,
                                                 place_job)
from swarmroute._kernels.types cimport CHECKED, Model, Vehicle
from swarmroute._kernels.watch cimport Alarm, ringing

cdef double WORTH_A_VEHICLE = 0.25  # of its fixed cost: the least price of time that may pay for it

cdef enum:
    MANY = 150          # customers to insert, from which they go by area
    VERY_MANY = 2000    # the same, where the dearest optional ones had better go first
    APPEALS = 32        # to the judge, for required customers that find no place
    GRACE = 512         # jobs that are placed with care, even past the deadline


cdef int make_valid(State* state) except -1 nogil:
    """Remove what breaks a limit. A route with no vehicle left takes another type, or goes."""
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
    cdef int count = state.removed_count, index, node, rank, done = 0
    cdef int* queued = state.scratch
    cdef const int* near
    for index in range(count):
        node = state.removed[index]
        queued[node] = False
        state.ranked[index] = Ranked(-model.clients[node].remoteness, node)
    sort(state.ranked, count)
    for index in range(count):
        node = state.ranked[index].item
        near = model.neighbours + node * model.reach
        for rank in range(0 if queued[node] else model.reach):
            if node < 0:
                break
            if state.slot_of[node] == REMOVED and not queued[node]:
                queued[node], state.removed[done] = True, node
                done += 1
            node = near[rank]


cdef int insert_all(State* state, Alarm* alarm, bint everyone) except -1 nogil:
    """Insert the removed and the missing customers; the optional ones too if `everyone`.

    This makes the first plan, so the alarm does not end it. From then on, a job goes to the route
    of the one before or to a new one, and the other routes are tried only if neither will do.
    """
    cdef const Model* model = state.model
    cdef int index, node, slot = -1, waiting = 0
    cdef bint hasty = False
    cdef Place place
    for index in range(state.removed_count):  # some may have found a place already
        state.removed[waiting] = node = state.removed[index]
        waiting += state.slot_of[node] == REMOVED
    state.removed_count = waiting
    for index in range(model.customer_count):
        node = model.customers[index]
        if state.slot_of[node] == ABSENT and (everyone or model.clients[node].skip_cost > 1e300):
            remove_absent(state, node)
    if state.removed_count > (VERY_MANY if model.optional or model.weighted else MANY):
        order_by_area(state)
    else:
        order_removed(state)
    state.appeals = APPEALS
    for index in range(state.removed_count):
        if index % 16 == 0 and ringing(alarm):
            hasty, state.appeals = index > GRACE, 0
            state.asking = state.asking and not hasty
        node = state.removed[index]
        if not awaits_place(state, node):
            continue
        keep(state)
        if hasty:
            place = hasty_place(state, slot, node, job_skip_cost(model, node))
        if hasty and place.slot != NOWHERE:
            insert(state, node, place)
        else:
            place_job(state, node, job_skip_cost(model, node), not hasty)
        slot = state.slot_of[node]
    state.asking = False
    tidy(state)
    return 0


cdef int fill(State* state, Alarm* alarm, bint everyone) except -1 nogil:
    """With a cost of the caller's own, those who find no place are tried again without asking:
    a route may be allowed only once it is full enough.
    """
    cdef int attempt, slot
    for attempt in range(3):
        state.asking = state.model.hook != NULL and attempt != 1
        insert_all(state, alarm, everyone)
        for slot in range(state.totals.slots if state.model.hook != NULL else 0):
            mend(state, slot, True)
        if state.model.hook == NULL or not (state.totals.missing or state.removed_count):
            break
    for slot in range(state.removed_count):
        if awaits_place(state, state.removed[slot]):
            leave_out(state, state.removed[slot])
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


cdef inline double time_price(const Model* model, const Route* route) noexcept nogil:
    if not model.walked:
        return route.penalty
    return clock_cost(model, route.vehicle, &route.stages[route.size + 1].walk, route.size)


cdef bint halve_route(State* state) except -1 nogil:
    """Give every other job of the route whose time costs most to a new vehicle."""
    cdef const Model* model = state.model
    cdef const Vehicle* vehicle = NULL
    cdef double total = 0, most = 0, price
    cdef int slot = -1, index, count = 0, node
    for index in range(state.totals.slots):
        price = time_price(model, state.routes[index])
        total += price
        if price > most and state.routes[index].size - state.routes[index].reloads > 1:
            slot, most = index, price
    for index in range(model.types if slot >= 0 else 0):
        if has_free(state, &model.vehicles[index]) and (
            vehicle == NULL or index == state.routes[slot].vehicle.index
        ):
            vehicle = &model.vehicles[index]
    if vehicle == NULL or total < WORTH_A_VEHICLE * vehicle.fixed_cost:
        return False
    for index in range(state.routes[slot].size, 0, -2):
        take(state, slot, index, 1)
    mend(state, slot)
    slot = open_slot(state, vehicle)
    for index in range(state.removed_count - 1, -1, -1):
        node = state.removed[index]
        if awaits_place(state, node):
            count += place_in(state, slot, node)
    return count > 0


cdef bint place_in(State* state, int slot, int node) except -1 nogil:
    cdef Place place = cheapest_in(state, slot, node)
    if place.slot != NOWHERE:
        insert(state, node, place)
    return place.slot != NOWHERE


def add_route(Workspace work):
    """Open a route, unless the plan's time costs too little to pay for it. Returns whether."""
    cdef bint opened
    with nogil:
        tidy(&work.state)
        opened = halve_route(&work.state)
        fill(&work.state, work.alarm, False)
    return opened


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
