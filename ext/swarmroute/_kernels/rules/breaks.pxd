# Breaks. Those from number `before` up to `after` are taken on one leg.

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.types cimport Model, Pause, Vehicle


cdef inline const Pause* pause_of(
    const Model* model, const Vehicle* vehicle, int before, int after
) noexcept nogil:
    return &model.pauses[vehicle.first_pause + before * (vehicle.break_count + 1) + after]


cdef inline bint overdue(const Pause* pause, double leg_start) noexcept nogil:
    return leg_start > pause.deadline


cdef inline double rested(const Pause* pause, double arrival) noexcept nogil:
    return larger(arrival + pause.duration, pause.ready)
