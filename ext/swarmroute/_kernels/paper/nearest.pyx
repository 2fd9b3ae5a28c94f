"""The paper's starting plans: always drive to the nearest customer that still fits."""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.routes.span cimport Span, joined, may_drive, start_span, stop_span
from swarmroute._kernels.routes.state cimport (ABSENT, POOLED, State, assign, has_free, keep,
                                               load_tour, open_slot)
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.assess cimport assess
from swarmroute._kernels.types cimport FLEXIBLE, Model, Vehicle
from swarmroute._kernels.watch cimport Alarm, ringing


ctypedef struct Trail:
    # The route being built. Its stops are in the state's scratch space.
    State* state
    const Vehicle* vehicle
    Span span
    int size


cdef inline bint fits(Trail* trail, int node) noexcept nogil:
    cdef const Model* model = trail.state.model
    cdef const Vehicle* vehicle = trail.vehicle
    cdef Span stop = stop_span(model, node), end = stop_span(model, vehicle.terminal)
    cdef Span span = joined(model, &trail.span, &stop)
    span = joined(model, &span, &end)
    if not may_drive(vehicle, &span, trail.size + 1):
        return False
    if model.units == 1 and model.timing != FLEXIBLE:
        return True
    trail.state.scratch[trail.size] = node
    return assess(model, vehicle, trail.state.scratch, trail.size + 1).excess == 0


cdef int nearest(Trail* trail) noexcept nogil:
    """The nearest absent customer that fits, or -1."""
    cdef State* state = trail.state
    cdef const Model* model = state.model
    cdef const int* near
    cdef int index, node, best = -1
    cdef double least = INFINITY, length
    if trail.size:
        near = model.neighbours + trail.span.last * model.reach
        while near[0] >= 0:
            if state.slot_of[near[0]] == ABSENT and fits(trail, near[0]):
                return near[0]
            near += 1
    for index in range(model.customer_count):
        node = model.customers[index]
        if state.slot_of[node] == ABSENT:
            length = distance(&model.roads, trail.span.last, node)
            if length < least and fits(trail, node):
                best, least = node, length
    return best


cdef int build(State* state, Alarm* alarm, const int[::1] types, int first) except -1 nogil:
    cdef const Model* model = state.model
    cdef Trail trail
    cdef Span stop
    cdef int index, node
    load_tour(state, NULL, 0)
    for index in range(types.shape[0]):
        trail.state, trail.vehicle = state, &model.vehicles[types[index]]
        while has_free(state, trail.vehicle) and not ringing(alarm):
            trail.span, trail.size = start_span(trail.vehicle), 0
            node = first
            if state.slot_of[first] != ABSENT or not fits(&trail, first):
                node = nearest(&trail)
            if node < 0:
                break
            while node >= 0:
                stop = stop_span(model, node)
                trail.span = joined(model, &trail.span, &stop)
                state.scratch[trail.size], state.slot_of[node] = node, POOLED
                trail.size += 1
                node = nearest(&trail)
            assign(state, open_slot(state, trail.vehicle), trail.vehicle, state.scratch, trail.size)
            keep(state)
    return 0


def nearest_neighbour(Workspace work, const int[::1] types, int first):
    """Build a plan that starts at customer `first`, and uses up the vehicle types in order."""
    with nogil:
        build(&work.state, work.alarm, types, first)
