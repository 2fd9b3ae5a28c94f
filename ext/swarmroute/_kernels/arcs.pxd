# The length and travel time of an arc: from a table, or worked out on a large problem.

from libc.math cimport asin, floor, sqrt

from swarmroute._kernels.types cimport (DIMACS, MATRIX, NEAREST, SPHERE, Geometry, Model, Roads,
                                        Vehicle)


cdef inline double squared_chord(const Geometry* geometry, int a, int b) noexcept nogil:
    cdef const double* p = geometry.points + 3 * a
    cdef const double* q = geometry.points + 3 * b
    cdef double x = p[0] - q[0], y = p[1] - q[1], z = p[2] - q[2]
    return x * x + y * y + z * z


cdef inline double rounded_down(double length) noexcept nogil:
    # Baseline x86-64 has no floor instruction, and the library call is several times slower.
    return <double> <long long> length if length < 1e18 else floor(length)


cdef inline double place_distance(const Geometry* geometry, int a, int b) noexcept nogil:
    if b < 0:
        return 0.0
    if geometry.surface == MATRIX:
        return geometry.distance[<size_t> a * geometry.places + b]
    cdef double length = sqrt(squared_chord(geometry, a, b))
    if geometry.surface == SPHERE:
        length = 2 * 6371.0088 * asin(min(length / 2, 1.0))  # the mean Earth radius, in km
    if geometry.rounding == NEAREST:
        return rounded_down(length + 0.5)
    if geometry.rounding == DIMACS:
        return rounded_down(length * 10) / 10
    return length


cdef inline double place_duration(
    const Geometry* geometry, int a, int b, double length
) noexcept nogil:
    if geometry.duration == NULL or b < 0:
        return length / geometry.speed
    return geometry.duration[<size_t> a * geometry.places + b]


cdef inline const Roads* roads_of(const Model* model, const Vehicle* vehicle) noexcept nogil:
    return &model.profiles[vehicle.profile]


cdef inline double distance(const Roads* roads, int a, int b) noexcept nogil:
    if roads.distance != NULL:
        return roads.distance[a * roads.width + b]
    return place_distance(&roads.geometry, roads.source[a], roads.target[b])


cdef inline double duration(const Roads* roads, int a, int b) noexcept nogil:
    if roads.duration != NULL:
        return roads.duration[a * roads.width + b]
    return place_duration(&roads.geometry, roads.source[a], roads.target[b], distance(roads, a, b))


cdef inline double arc_charge(const Roads* roads, int a, int b) noexcept nogil:
    if roads.geometry.charge == NULL or roads.target[b] < 0:
        return 0.0
    return roads.geometry.charge[<size_t> roads.source[a] * roads.geometry.places + roads.target[b]]
