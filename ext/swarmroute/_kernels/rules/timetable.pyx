"""A route's timetable, loads and costs by part, for a `Plan`."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.custom cimport custom_cost
from swarmroute._kernels.rules.limits cimport (ACCESS, BREAK, CAPACITY, CUSTOM, DISTANCE, DURATION,
                                               GOODS, PAIRING, RELOAD, ROAD, SHIFT, STOPS, TRAVEL,
                                               TRIPS, WINDOW, overtime_of)
from swarmroute._kernels.rules.load cimport fill_loads
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.rules.schedule cimport Row, Schedule
from swarmroute._kernels.rules.windows cimport early_penalty, late_penalty, window_of
from swarmroute._kernels.types cimport Model, Vehicle, Window

cdef Row one_row
ROW = np.asarray(<Row[:1]> &one_row).dtype
FAULTS = {
    "access": ACCESS, "reload": RELOAD, "trips": TRIPS, "pairing": PAIRING, "goods": GOODS,
    "capacity": CAPACITY, "stops": STOPS, "window": WINDOW, "road": ROAD, "break": BREAK,
    "shift": SHIFT, "duration": DURATION, "distance": DISTANCE, "travel": TRAVEL, "custom": CUSTOM,
}


ctypedef struct Costs:
    double vehicles
    double distance
    double duration
    double earliness
    double lateness
    double overtime
    double custom


cdef inline double beyond(double time, double mark) noexcept nogil:
    """By how much `time` passes `mark`, if by more than rounding error."""
    return time - mark if time > mark + 1e-12 * abs(mark) else 0.0


cdef inline double priced(double rate, double quantity) noexcept nogil:
    return rate * quantity if rate else 0.0


cdef void bill_stops(
    const Model* model, const int* stops, int size, Row* rows, Costs* costs
) noexcept nogil:
    """After a missing road, every time is inf."""
    cdef const Window* window
    cdef Row* row
    cdef bint stranded = False
    cdef double early, late
    cdef int index
    for index in range(size + 1):
        row = &rows[index]
        stranded |= row.leg == INFINITY
        if stranded:
            row.arrival = row.start = row.departure = INFINITY
        if index < size and not is_depot(model, stops[index]):
            window = window_of(model, stops[index], row.window)
            row.earliness = beyond(window.ready, row.arrival)
            row.lateness = beyond(row.arrival, window.due)
            early = early_penalty(window, row.arrival) if row.earliness else 0.0
            late = late_penalty(window, row.arrival) if row.lateness and window.late_rate else 0.0
            row.penalty = early + late
            costs.earliness, costs.lateness = costs.earliness + early, costs.lateness + late


cdef void bill_route(
    const Model* model, const Vehicle* vehicle, const Schedule* schedule, double span, Costs* costs
) noexcept nogil:
    cdef double missing = INFINITY if schedule.gaps else 0.0
    cdef double hourly = vehicle.duration_cost + model.clients[vehicle.terminal].window.late_rate
    costs.vehicles = 0.0 if vehicle.under_way else vehicle.fixed_cost
    costs.distance = priced(vehicle.distance_cost, schedule.distance + missing) + schedule.charges
    costs.duration = priced(hourly, span) + priced(vehicle.travel_cost, schedule.travel + missing)
    costs.duration += vehicle.service_cost * schedule.work
    if beyond(span, vehicle.regular_duration):
        costs.overtime = priced(vehicle.overtime_cost, overtime_of(vehicle, span))


def timetable(Instance instance, int vehicle_type, const int[::1] stops):
    """A route's departure, the names of its faults, a `Row` for each stop and for the end, its
    load on leaving the start and each stop with a column for each unit, and its costs by name.

    Only the route of a vehicle on the road may be empty. Its overtime includes what is past.
    """
    cdef const Model* model = &instance.model
    cdef const Vehicle* vehicle = &model.vehicles[vehicle_type]
    cdef int size = stops.shape[0], unit
    cdef const int* first = &stops[0] if size else NULL
    table, loads = np.zeros(size + 1, ROW), np.empty((size + 1, model.units))
    cdef Row[::1] rows = table
    cdef double[:, ::1] aboard = loads
    cdef Verdict verdict
    cdef Costs costs = Costs(0, 0, 0, 0, 0, 0, 0)
    with nogil:
        verdict = assess(model, vehicle, first, size, &rows[0], True)
        costs.custom = custom_cost(model, vehicle, first, size)
        for unit in range(model.units):
            fill_loads(model, vehicle, first, size, unit, &aboard[0, unit], model.units)
    if verdict.departure == INFINITY:
        raise MemoryError()
    if costs.custom == INFINITY:
        costs.custom, verdict.faults = 0, verdict.faults | CUSTOM
    bill_stops(model, first, size, &rows[0], &costs)
    bill_route(model, vehicle, &verdict.schedule, rows[size].arrival - verdict.departure, &costs)
    faults = [name for name, bit in FAULTS.items() if verdict.faults & bit]
    return verdict.departure, faults, table, loads, costs
