"""Each customer's nearest customers, without a matrix where there are coordinates."""

from libc.math cimport INFINITY
from libc.stdlib cimport calloc, free

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.rng cimport Rng, below
from swarmroute._kernels.sorting cimport Ranked
from swarmroute._kernels.types cimport MATRIX, Geometry, Model

cdef enum:
    LEAF = 12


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


ctypedef struct Spot:
    double[3] at
    int node
    int axis        # along which it splits its stretch of the tree


cdef int widest_axis(const Spot* spots, int count) noexcept nogil:
    cdef int axis, i, widest = 0
    cdef double low, high, most = 0
    for axis in range(3):
        low = high = spots[0].at[axis]
        for i in range(1, count):
            low, high = smaller(low, spots[i].at[axis]), larger(high, spots[i].at[axis])
        if high - low > most:
            most, widest = high - low, axis
    return widest


cdef void plant(Spot* spots, int count, Rng* rng) noexcept nogil:
    """Order the spots as a k-d tree: the middle one splits the others, and so on in each half."""
    if count <= LEAF:
        return
    cdef int axis = widest_axis(spots, count), middle = count // 2, low = 0, high = count - 1, i, j
    cdef double pivot
    while low < high:
        pivot, i, j = spots[low + below(rng, high - low + 1)].at[axis], low, high
        while i <= j:
            while spots[i].at[axis] < pivot:
                i += 1
            while spots[j].at[axis] > pivot:
                j -= 1
            if i <= j:
                spots[i], spots[j] = spots[j], spots[i]
                i, j = i + 1, j - 1
        if j < middle:
            low = i
        if middle < i:
            high = j
    spots[middle].axis = axis
    plant(spots, middle, rng)
    plant(spots + middle + 1, count - middle - 1, rng)


cdef inline void meet(const Spot* spot, const Spot* other, Nearest* nearest) noexcept nogil:
    cdef double x = spot.at[0] - other.at[0], y = spot.at[1] - other.at[1]
    cdef double z = spot.at[2] - other.at[2]
    if other != spot:
        offer(nearest, other.node, x * x + y * y + z * z)


cdef void look(const Spot* spot, const Spot* spots, int count, Nearest* nearest) noexcept nogil:
    """Of many orders at one address, each finds those beside it in the tree, not all the same."""
    cdef int middle = count // 2, i
    if count <= LEAF:
        for i in range(count):
            meet(spot, spots + i, nearest)
        return
    cdef double apart = spot.at[spots[middle].axis] - spots[middle].at[spots[middle].axis]
    cdef bint lower = apart < 0 or apart == 0 and spot < spots + middle
    for i in range(2):
        if lower:
            look(spot, spots, middle, nearest)
        else:
            look(spot, spots + middle + 1, count - middle - 1, nearest)
        if i or not apart * apart < nearest.worst:
            return
        meet(spot, spots + middle, nearest)
        lower = not lower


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
    cdef const Geometry* geometry = &model.roads.geometry
    cdef Spot* spots = <Spot*> calloc(count + model.reach, sizeof(Spot))
    if spots == NULL:
        return -1
    cdef Nearest nearest = Nearest(<Ranked*> (spots + count), 0, model.reach - 1, INFINITY)
    cdef Rng rng = Rng(0)
    for i in range(model.size):
        neighbours[i * model.reach] = -1
    for i in range(count):
        spots[i].node = node = model.customers[i]
        for rank in range(3 if geometry.surface != MATRIX else 0):
            spots[i].at[rank] = geometry.points[3 * node + rank]
    if geometry.surface != MATRIX:
        plant(spots, count, &rng)
    for i in range(count):
        node, nearest.count, nearest.worst = spots[i].node, 0, INFINITY
        if geometry.surface == MATRIX:
            scan(model, node, &nearest)
        else:
            look(spots + i, spots, count, &nearest)
        for rank in range(nearest.count):
            neighbours[node * model.reach + rank] = nearest.items[rank].item
        neighbours[node * model.reach + nearest.count] = -1
    free(spots)
    return 0
