"""A plan from the pool: fix the heaviest routes, weigh what is left anew, and repeat."""

import numpy as np

from libc.math cimport INFINITY, log
from libc.string cimport memcpy

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.pool.scaling cimport Columns, Rows, index_rows, sweep
from swarmroute._kernels.pool.weighing cimport Core
from swarmroute._kernels.rng cimport Rng, below, uniform
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport State, load_tour
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.reloads cimport drop_empty_trips, is_depot
from swarmroute._kernels.sorting cimport Ranked, sort
from swarmroute._kernels.types cimport Model

cdef enum:
    SWEEPS = 40         # after each fixing
    PER_FIXING = 150    # customers, for each route that is fixed for being the heaviest

cdef double SURE = 0.9      # a route this heavy is fixed
cdef double NOISE = 0.1     # Gumbel, on the logarithm of a weight
cdef double SLACK = 1e-6
cdef double TOLERANCE = 0.03
cdef double PLACED = 0.9    # the share of the customers at which the dive ends
cdef double MOSTLY = 0.7    # then a route is taken if this share of its customers is still free


ctypedef struct Dive:
    const Model* model
    Columns columns
    Rows rows
    Rng* rng
    int* live           # the routes that clash with none that is fixed
    int live_count
    int* free           # by type
    unsigned char* placed
    int placed_count
    Ranked* ranked
    int* tour
    int length


cdef inline int clashes(const Dive* dive, const int* route, int size) noexcept nogil:
    """How many of a route's customers are placed; all, if its type has run out."""
    cdef int at, count = 0
    if dive.free[-1 - route[0]] == 0:
        return size
    for at in range(1, size + 1):
        count += dive.placed[route[at]]
    return count


cdef void fix(Dive* dive, const int* route, int size) noexcept nogil:
    """Add a route to the plan, less its customers that are placed already."""
    cdef int* stops = dive.tour + dive.length + 1
    cdef int at, kept = 0
    for at in range(1, size + 1):
        if not dive.placed[route[at]]:
            stops[kept], kept = route[at], kept + 1
            if not is_depot(dive.model, route[at]):
                dive.placed[route[at]], dive.placed_count = True, dive.placed_count + 1
    kept = drop_empty_trips(dive.model, &dive.model.vehicles[-1 - route[0]], stops, kept)
    if kept:
        dive.tour[dive.length], dive.length = route[0], dive.length + kept + 1
        dive.free[-1 - route[0]] -= dive.free[-1 - route[0]] > 0


cdef inline bint try_fix(Dive* dive, int route, double clashing) noexcept nogil:
    cdef const int* stops = dive.columns.tour + dive.columns.starts[route]
    cdef int size = dive.columns.starts[route + 1] - dive.columns.starts[route] - 1
    if clashes(dive, stops, size) > clashing * size:
        return False
    fix(dive, stops, size)
    return True


cdef void reweigh(Dive* dive) noexcept nogil:
    cdef const Columns* columns = &dive.columns
    cdef int index, route, kept = 0, node
    for index in range(dive.live_count):
        route = dive.live[kept] = dive.live[index]
        node = columns.starts[route]
        kept += clashes(dive, columns.tour + node, columns.starts[route + 1] - node - 1) == 0
    dive.live_count = kept
    for node in range(dive.model.size):
        if dive.model.clients[node].skip_cost == INFINITY:
            dive.rows.slacks[node] = SLACK
    index_rows(&dive.rows, columns, dive.live, kept)
    sweep(&dive.rows, columns.weights, SWEEPS, TOLERANCE)


cdef bint fix_heaviest(Dive* dive) noexcept nogil:
    """Returns whether any route was worth it."""
    cdef int index, route, count = 0, before = dive.length
    cdef int wanted = 1 + dive.model.customer_count // PER_FIXING
    cdef double weight, least = 0.05 if dive.model.optional else 0.0, heaviest = 0
    for index in range(dive.live_count):
        heaviest = larger(heaviest, dive.columns.weights[dive.live[index]])
    for index in range(dive.live_count):
        route = dive.live[index]
        weight = dive.columns.weights[route]
        if weight > SURE:
            try_fix(dive, route, 0)
        elif weight > larger(least, 0.05 * heaviest):
            weight = log(weight) - NOISE * log(1e-300 - log(1.0 - uniform(dive.rng)))
            dive.ranked[count], count = Ranked(-weight, route), count + 1
    sort(dive.ranked, count)
    for index in range(count):
        wanted -= try_fix(dive, dive.ranked[index].item, 0)
        if wanted == 0:
            break
    return dive.length > before


cdef void run(Dive* dive, const double* first_weights) noexcept nogil:
    cdef int route, count = 0
    if dive.length:
        reweigh(dive)
    while dive.placed_count < PLACED * dive.model.customer_count and fix_heaviest(dive):
        reweigh(dive)
    for route in range(dive.columns.count):
        if first_weights[route] > (0.05 if dive.model.optional else 0.0):
            dive.ranked[count], count = Ranked(-dive.columns.weights[route], route), count + 1
    sort(dive.ranked, count)
    for route in range(count):
        try_fix(dive, dive.ranked[route].item, 1 - MOSTLY)


cdef void keep_far_routes(Dive* dive, const State* state, int given_up) noexcept nogil:
    """Fix the plan's routes, but for those nearest to a random customer."""
    cdef const Model* model = dive.model
    cdef const Route* route
    cdef int seed = model.customers[below(dive.rng, model.customer_count)], slot, at
    cdef double total
    for slot in range(state.totals.slots):
        route, total = state.routes[slot], 0
        for at in range(1, route.size + 1):
            total += min(distance(&model.roads, seed, route.nodes[at]), 1e150)
        state.ranked[slot] = Ranked(total / max(route.size, 1), slot)
    sort(state.ranked, state.totals.slots)
    for slot in range(given_up, state.totals.slots):
        route = state.routes[state.ranked[slot].item]
        state.scratch[0] = -1 - route.vehicle.index
        memcpy(state.scratch + 1, route.nodes + 1, route.size * sizeof(int))
        fix(dive, state.scratch, route.size)


def dive(Workspace work, Core core, int routes):
    """Replace up to `routes` neighbouring routes from the core. `repair` must follow."""
    cdef const Model* model = work.state.model
    cdef int height = model.size + model.types
    cdef double[::1] weights = core.weights.copy(), slacks = core.slacks.copy()
    cdef double[::1] factors = core.factors.copy()
    cdef double[:, ::1] room = np.empty((core.count + 1, 2))
    cdef int[::1] starts = np.empty(height + 3, np.intc), listed = np.empty_like(core.tour)
    cdef int[::1] live = np.arange(core.count + 1, dtype=np.intc), free = core.free.copy()
    cdef int[::1] tour = np.empty(4 * model.size + 4, np.intc)
    cdef unsigned char[::1] placed = np.zeros(model.width, np.uint8), rests = placed.copy()
    cdef Dive plunge = Dive(
        model, Columns(core.count, &core.tour[0], &core.starts[0], &weights[0]),
        Rows(
            model.size, model.types, &starts[0], &listed[0], &slacks[0], &factors[0], &rests[0],
            &free[0],
        ),
        &work.state.rng, &live[0], core.count, &free[0], &placed[0], 0, <Ranked*> &room[0, 0],
        &tour[0], 0,
    )
    with nogil:
        keep_far_routes(&plunge, &work.state, routes)
        run(&plunge, &core.weights[0])
        load_tour(&work.state, plunge.tour, plunge.length)
