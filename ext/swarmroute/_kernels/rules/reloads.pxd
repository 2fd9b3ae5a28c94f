# Trips: a depot inside a route is a reload.

from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.types cimport Model, Vehicle


cdef inline bint is_depot(const Model* model, int node) noexcept nogil:
    # A terminal is one too, so that every trip of a route lies between two.
    return node >= model.size


cdef inline int first_depot(const Model* model) noexcept nogil:
    return model.size + model.types


cdef inline bint may_reload(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    return model.reloads[vehicle.index * model.depots + node - first_depot(model)]


cdef inline double trip_release(const Model* model, const int* stops, int size) noexcept nogil:
    # When the goods of the first trip of these stops are all ready.
    cdef double release = -INFINITY
    cdef int i
    for i in range(size if model.released else 0):
        if is_depot(model, stops[i]):
            break
        release = larger(release, model.clients[stops[i]].release)
    return release


cdef inline double held_until(
    const Model* model, const int* stops, int size, int index
) noexcept nogil:
    # A reload is not left before the goods of its trip are ready.
    if index >= size or not is_depot(model, stops[index]):
        return -INFINITY
    return trip_release(model, stops + index + 1, size - index - 1)


cdef inline int drop_empty_trips(
    const Model* model, const Vehicle* vehicle, int* stops, int size
) noexcept nogil:
    # Returns the new size. A vehicle on the road may begin with a reload.
    cdef bint at_depot = not vehicle.under_way
    cdef int kept = 0, i
    if model.depots == 0:
        return size
    for i in range(size):
        if not (at_depot and is_depot(model, stops[i])):
            stops[kept], at_depot = stops[i], is_depot(model, stops[i])
            kept += 1
    return kept - (kept > 0 and at_depot)


cdef inline int whole_node(const Model* model, int node) noexcept nogil:
    # The number, in the whole problem, of a customer or a reload of one of its parts.
    if is_depot(model, node):
        return node + model.roads.geometry.places - model.size
    return model.roads.source[node]
