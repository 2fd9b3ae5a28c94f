# Breaks. Those from number `before` up to `after` are taken on one leg, as one run.

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.types cimport BreakRun, Model, Vehicle


cdef inline const BreakRun* run_of(
    const Model* model, const Vehicle* vehicle, int before, int after
) noexcept nogil:
    return &model.runs[vehicle.first_run + before * (vehicle.break_count + 1) + after]


cdef inline const BreakRun* next_break(
    const Model* model, const Vehicle* vehicle, int taken
) noexcept nogil:
    return run_of(model, vehicle, taken, taken)


cdef inline bint overdue(const BreakRun* run, double leg_start) noexcept nogil:
    return leg_start > run.deadline


cdef inline const BreakRun* still_open(
    const Model* model, const BreakRun* run, double leg_start
) noexcept nogil:
    # The run in the first windows that have not closed, or else in the last.
    while run.later and overdue(run, leg_start):
        run = &model.runs[run.later]
    return run


cdef inline double rested(const BreakRun* run, double arrival) noexcept nogil:
    return larger(arrival + run.duration, run.ready)


cdef inline bint too_heavy(
    const Model* model, const BreakRun* run, const double* load
) noexcept nogil:
    cdef int unit
    for unit in range(model.units if run.max_load >= 0 else 0):
        if load[unit] > model.break_loads[run.max_load * model.units + unit]:
            return True
    return False
