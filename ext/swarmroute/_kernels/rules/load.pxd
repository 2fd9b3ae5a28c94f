from swarmroute._kernels.types cimport Model, Vehicle

cdef enum:
    MOST_UNITS = 64


cdef inline double capacity_of(const Model* model, const Vehicle* vehicle, int unit) noexcept nogil:
    return model.capacities[vehicle.index * model.units + unit]


cdef double fill_loads(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, int unit, double* loads,
    int stride,
) noexcept nogil
cdef void load_on_leg(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, int leg, double* load
) noexcept nogil
cdef double overload(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil
cdef bint can_carry(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil
