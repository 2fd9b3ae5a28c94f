from swarmroute._kernels.types cimport Model, Vehicle


cdef inline double capacity_of(const Model* model, const Vehicle* vehicle, int unit) noexcept nogil:
    return model.capacities[vehicle.index * model.units + unit]


cdef double fill_loads(
    const Model* model, const int* stops, int size, int unit, double* loads, int stride
) noexcept nogil
cdef double overload(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil
