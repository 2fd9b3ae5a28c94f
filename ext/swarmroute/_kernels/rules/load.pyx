"""The load along a route, and whether it fits."""

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rules.goods cimport first_without_goods
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.types cimport Model, Vehicle

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef inline double starting_load(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, int unit, int first,
    int* end,
) noexcept nogil:
    """The load of the trip that begins with the stop `first`. Its end goes in `end`."""
    cdef double load = 0
    cdef int at = first
    if first == 0 and vehicle.under_way:
        load = model.aboard[vehicle.index * model.units + unit]
    while at < size and not is_depot(model, stops[at]):
        load += model.delivery[stops[at] * model.units + unit]
        at += 1
    end[0] = at
    return load


cdef inline double load_change(const Model* model, int node, int unit) noexcept nogil:
    cdef int at = node * model.units + unit
    cdef double change = model.pickup[at] - model.delivery[at]
    return change if model.carried == NULL else change + model.carried[at]


cdef double fill_loads(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, int unit, double* loads,
    int stride,
) noexcept nogil:
    """Write the load on leaving the start and each stop, `stride` apart. Returns the peak."""
    cdef int first = 0, end, i
    cdef double load, peak = 0
    while first <= size:
        loads[first * stride] = load = starting_load(model, vehicle, stops, size, unit, first, &end)
        peak = larger(peak, load)
        for i in range(first, end):
            load += load_change(model, stops[i], unit)
            loads[(i + 1) * stride] = load
            peak = larger(peak, load)
        first = end + 1
    return peak


cdef void load_on_leg(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, int leg, double* load
) noexcept nogil:
    """Write what is aboard on the way to the stop `leg`, in each unit, less its rounding error."""
    cdef int first = leg, end, unit, i
    cdef double peak
    while first > 0 and not is_depot(model, stops[first - 1]):
        first -= 1
    for unit in range(model.units):
        load[unit] = peak = starting_load(model, vehicle, stops, size, unit, first, &end)
        for i in range(first, leg):
            load[unit] += load_change(model, stops[i], unit)
            peak = larger(peak, load[unit])
        load[unit] -= 1e-12 * peak


cdef double overload(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    """The share of the peak load that does not fit, summed over the units; 0 if it all fits."""
    cdef double excess = 0, peak, unused
    cdef int unit
    for unit in range(model.units):
        peak = fill_loads(model, vehicle, stops, size, unit, &unused, 0)
        if peak > capacity_of(model, vehicle, unit):
            excess += (peak - capacity_of(model, vehicle, unit)) / peak
    return excess


cdef bint can_carry(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    """Whether the load fits, and each stop's goods are on board."""
    return size == 0 or (
        overload(model, vehicle, stops, size) == 0
        and first_without_goods(model, vehicle, stops, size) < 0
    )
