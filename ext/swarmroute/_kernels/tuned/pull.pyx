"""How far a plan is from its guide, and the pull that makes it adopt the guide's routes.

Vehicle numbers mean nothing, so plans are compared by whole routes.
"""

import numpy as np

from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport (ABSENT, REMOVED, State, assign, count_absence, keep,
                                               open_slot, position_of, take)
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.types cimport Vehicle


def difference(const int[::1] tour, const int[::1] guide, int size):
    """How many of the guide's routes, and how many of its arcs, the tour lacks."""
    cdef int[::1] before = np.full(size, size, np.intc)
    cdef int index, routes = 0, arcs = 0, in_route = 0
    for index in range(1, tour.shape[0]):
        if 0 <= tour[index] < size:
            before[tour[index]] = tour[index - 1]
    for index in range(1, guide.shape[0]):
        if guide[index] < 0:
            in_route = 0
        elif guide[index] < size and before[guide[index]] != guide[index - 1]:
            routes += in_route == 0
            in_route += 1
            arcs += 1
    return routes, arcs


ctypedef struct Guide:
    const int* tour
    int count
    int* starts     # of each route's stops in the tour, and one more
    int* route_of   # by node, or -1
    int* wanted     # by route: 0 adopted or shared, else 1 + its customers that have lost a route
    int* overlap    # by slot of the plan: its customers on adopted routes; -1 once it is given up


cdef bint shared(const State* state, const int* stops, int size) noexcept nogil:
    cdef int slot = state.slot_of[stops[size - 1]], index
    if slot < 0 or state.routes[slot].size != size:
        return False
    for index in range(size):
        if state.routes[slot].nodes[index + 1] != stops[index]:
            return False
    return True


cdef int most(State* state, const int* values, int count) noexcept nogil:
    """An index of the largest value above 0, or -1."""
    cdef int offset = below(&state.rng, count), best = -1, index, at
    for index in range(count):
        at = (index + offset) % count
        if values[at] > (0 if best < 0 else values[best]):
            best = at
    return best


cdef int choose(State* state, Guide* guide, int routes, int* chosen) noexcept nogil:
    """Pick routes to adopt, and as many to give up, so that few customers are left over.

    Each adopted route ousts the one that it overlaps most. The next to be adopted is the one that
    takes in most of the customers that this leaves without a route.
    """
    cdef int count, route, slot, index, node
    cdef const Route* ousted
    for count in range(routes):
        route = most(state, guide.wanted, guide.count)
        if route < 0:
            return count
        chosen[count], guide.wanted[route] = route, 0
        for index in range(guide.starts[route], guide.starts[route + 1] - 1):
            slot = state.slot_of[guide.tour[index]]
            if is_depot(state.model, guide.tour[index]):
                continue
            if slot >= 0 and guide.overlap[slot] >= 0:
                guide.overlap[slot] += 1
        slot = most(state, guide.overlap, state.totals.slots)
        if slot >= 0:
            guide.overlap[slot], ousted = -1, state.routes[slot]
            for index in range(1, ousted.size + 1):
                node = ousted.nodes[index]
                if guide.route_of[node] >= 0 and guide.wanted[guide.route_of[node]]:
                    guide.wanted[guide.route_of[node]] += 1
    return routes


cdef int exchange_routes(State* state, Guide* guide, const int* chosen, int count) except -1 nogil:
    cdef int slot, route, index, node, start, kept = 0
    cdef const Vehicle* vehicle
    for slot in range(state.totals.slots):
        if guide.overlap[slot] < 0:
            take(state, slot, 1, state.routes[slot].size)
    for route in range(count):
        start = guide.starts[chosen[route]]
        for index in range(start, guide.starts[chosen[route] + 1] - 1):
            node = guide.tour[index]
            slot = REMOVED if is_depot(state.model, node) else state.slot_of[node]
            if slot >= 0:
                take(state, slot, position_of(state.routes[slot], node), 1)
            elif slot == ABSENT:
                count_absence(state, node, -1)
        vehicle = &state.model.vehicles[-1 - guide.tour[start - 1]]
        index = guide.starts[chosen[route] + 1] - 1 - start
        assign(state, open_slot(state, vehicle), vehicle, guide.tour + start, index)
    for index in range(state.removed_count):
        state.removed[kept] = state.removed[index]
        kept += state.slot_of[state.removed[index]] == REMOVED
    state.removed_count = kept
    keep(state)
    return 0


def adopt(Workspace work, const int[::1] tour, int routes):
    """Take over up to `routes` neighbouring routes of another plan. `repair` must follow."""
    if tour.shape[0] == 0:
        return
    cdef State* state = &work.state
    cdef int[:, ::1] lists = np.zeros((5, max(state.model.width, state.totals.slots) + 2), np.intc)
    cdef Guide guide = Guide(&tour[0], 0, &lists[0, 0], &lists[1, 0], &lists[2, 0], &lists[3, 0])
    cdef int index
    with nogil:
        for index in range(state.model.width):
            guide.route_of[index] = -1
        for index in range(tour.shape[0]):
            if tour[index] < 0:
                guide.starts[guide.count] = index + 1
                guide.count += 1
            elif not is_depot(state.model, tour[index]):
                guide.route_of[tour[index]] = guide.count - 1
        guide.starts[guide.count] = tour.shape[0] + 1
        for index in range(guide.count):
            guide.wanted[index] = not shared(
                state, &tour[guide.starts[index]], guide.starts[index + 1] - guide.starts[index] - 1
            )
        routes = choose(state, &guide, min(routes, guide.count), &lists[4, 0])
        exchange_routes(state, &guide, &lists[4, 0], routes)
