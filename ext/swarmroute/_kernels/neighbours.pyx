"""Each customer's nearest customers, without a matrix where there are coordinates."""

from libc.math cimport INFINITY, sqrt
from libc.stdlib cimport free, malloc

from swarmroute._kernels.arcs cimport squared_chord
from swarmroute._kernels.sorting cimport Ranked, sort
from swarmroute._kernels.types cimport MATRIX, Geometry, Model


ctypedef struct Nearest:
    Ranked* items   # sorted
    int count
    int room
    double worst    # what a candidate has to beat


cdef inline void offer(Nearest* nearest, int node, double gap) noexcept nogil:
    if nearest.count < nearest.room:
        nearest.count += 1
    elif not gap < nearest.worst:
        return
    cdef int i = nearest.count - 1
    while i > 0 and nearest.items[i - 1].key > gap:
        nearest.items[i] = nearest.items[i - 1]
        i -= 1
    nearest.items[i].key, nearest.items[i].item = gap, node
    if nearest.count == nearest.room:
        nearest.worst = nearest.items[nearest.count - 1].key


cdef int widest_axis(const Model* model) noexcept nogil:
    """The axis with the widest spread about the mean."""
    cdef int axis, i, widest = 0
    cdef double mean, spread, most = 0
    cdef const double* points = model.roads.geometry.points
    for axis in range(3):
        mean = spread = 0
        for i in range(model.customer_count):
            mean += points[3 * model.customers[i] + axis] / model.customer_count
        for i in range(model.customer_count):
            spread += sqrt(abs(points[3 * model.customers[i] + axis] - mean))
        if spread > most:
            most, widest = spread, axis
    return widest


cdef void sweep(
    const Geometry* geometry, const Ranked* line, int count, int at, Nearest* nearest
) noexcept nogil:
    """Walk outwards along the sorted axis until that axis alone is too far."""
    cdef int step, side, other
    cdef double apart
    cdef bint going = True
    step = 0
    while going:
        going, step = False, step + 1
        for side in range(2):
            other = at + step if side else at - step
            if 0 <= other < count:
                apart = line[other].key - line[at].key
                if apart * apart < nearest.worst:
                    going = True
                    other = line[other].item
                    offer(nearest, other, squared_chord(geometry, line[at].item, other))


cdef void scan(const Model* model, int node, Nearest* nearest) noexcept nogil:
    cdef const Geometry* geometry = &model.roads.geometry
    cdef const double* row = geometry.distance + <size_t> node * geometry.places
    cdef int i
    for i in range(model.customer_count):
        if model.customers[i] != node:
            offer(nearest, model.customers[i], row[model.customers[i]])


cdef int find_neighbours(const Model* model, int* neighbours) noexcept nogil:
    """Fill the rows of the customers. Returns -1 if memory ran out."""
    cdef int count = model.customer_count, i, rank, node
    cdef bint roads = model.roads.geometry.surface == MATRIX
    cdef Ranked* line = <Ranked*> malloc((count + model.reach) * sizeof(Ranked))
    if line == NULL:
        return -1
    cdef Nearest nearest = Nearest(line + count, 0, model.reach - 1, INFINITY)
    cdef int axis = 0 if roads else widest_axis(model)
    for i in range(model.size):
        neighbours[i * model.reach] = -1
    for i in range(count):
        line[i].item = model.customers[i]
        line[i].key = 0 if roads else model.roads.geometry.points[3 * line[i].item + axis]
    sort(line, count)
    for i in range(count):
        node, nearest.count, nearest.worst = line[i].item, 0, INFINITY
        if roads:
            scan(model, node, &nearest)
        else:
            sweep(&model.roads.geometry, line, count, i, &nearest)
        for rank in range(nearest.count):
            neighbours[node * model.reach + rank] = nearest.items[rank].item
        neighbours[node * model.reach + nearest.count] = -1
    free(line)
    return 0
