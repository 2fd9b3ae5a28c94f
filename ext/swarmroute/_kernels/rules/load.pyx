"""The load along a route, and whether it fits."""

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.types cimport Model, Vehicle


cdef double fill_loads(
    const Model* model, const int* stops, int size, int unit, double* loads, int stride
) noexcept nogil:
    """Write the load on leaving the depot and each stop, `stride` apart. Returns the peak."""
    cdef const double* delivery = model.delivery + unit
    cdef const double* pickup = model.pickup + unit
    cdef int units = model.units, i
    cdef double load = 0
    for i in range(size):
        load += delivery[stops[i] * units]
    cdef double peak = load
    loads[0] = load
    for i in range(size):
        load += pickup[stops[i] * units] - delivery[stops[i] * units]
        loads[(i + 1) * stride] = load
        peak = larger(peak, load)
    return peak


cdef double overload(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    """The share of the peak load that does not fit, summed over the units; 0 if it all fits."""
    cdef double excess = 0, peak, unused
    cdef int unit
    for unit in range(model.units):
        peak = fill_loads(model, stops, size, unit, &unused, 0)
        if peak > capacity_of(model, vehicle, unit):
            excess += (peak - capacity_of(model, vehicle, unit)) / peak
    return excess
