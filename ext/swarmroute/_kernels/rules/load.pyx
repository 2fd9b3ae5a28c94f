"""The load along a route, and whether it fits."""

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.types cimport Model, Vehicle


cdef double fill_loads(
    const Model* model, const int* stops, int size, int unit, double* loads, int stride
) noexcept nogil:
    """Write the load on leaving the depot and each stop, `stride` apart. Returns the peak."""
    cdef const double* delivery = model.delivery + unit
    cdef const double* pickup = model.pickup + unit
    cdef int units = model.units, first = 0, end, i
    cdef double load, peak = 0
    while first <= size:
        load, end = 0, first
        while end < size and not is_depot(model, stops[end]):
            load += delivery[stops[end] * units]
            end += 1
        loads[first * stride] = load
        peak = larger(peak, load)
        for i in range(first, end):
            load += pickup[stops[i] * units] - delivery[stops[i] * units]
            loads[(i + 1) * stride] = load
            peak = larger(peak, load)
        first = end + 1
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
