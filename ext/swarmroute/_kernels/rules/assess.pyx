"""The one exact statement of whether a route is valid, and of what it costs."""

from libc.math cimport INFINITY
from libc.stdlib cimport free, malloc

from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rules.access cimport is_barred, move_charge, order_charge
from swarmroute._kernels.rules.choices cimport choose
from swarmroute._kernels.rules.departure cimport best_departure
from swarmroute._kernels.rules.goods cimport first_without_goods, is_unpaired
from swarmroute._kernels.rules.limits cimport (ACCESS, CAPACITY, DISTANCE, GOODS, PAIRING, RELOAD,
                                               ROAD, STOPS, TRIPS, extent_faults, route_cost)
from swarmroute._kernels.rules.load cimport overload
from swarmroute._kernels.rules.reloads cimport is_depot, may_reload, trip_release
from swarmroute._kernels.rules.schedule cimport Row, Schedule, drive
from swarmroute._kernels.types cimport FLEXIBLE, Model, Vehicle

cdef enum:
    STACK_ROWS = 128


cdef inline double plan_times(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Row* rows, bint shown
) noexcept nogil:
    """The best departure, and the best choices in `rows`. It is inf if memory ran out."""
    cdef bint flexible = model.timing == FLEXIBLE or model.flexible and shown
    cdef double unused, earliest = larger(vehicle.opens, trip_release(model, stops, size))
    if model.choices:
        return choose(model, vehicle, stops, size, earliest, flexible, shown, rows)
    return best_departure(model, vehicle, stops, size, &unused) if flexible else earliest


cdef inline int admit(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Verdict* verdict
) noexcept nogil:
    """Judge who is on the route, whatever the time. Returns the number of customers."""
    cdef int reloads = 0, strangers = 0, i
    for i in range(size):
        if is_depot(model, stops[i]):
            reloads += 1
            if not may_reload(model, vehicle, stops[i]):
                verdict.faults, strangers = verdict.faults | RELOAD, strangers + 1
        elif model.restricted:
            verdict.cost += move_charge(model, vehicle, stops[i])
            if is_barred(model, vehicle, stops[i]):
                verdict.faults, strangers = verdict.faults | ACCESS, strangers + 1
    if reloads > vehicle.max_reloads and not verdict.faults & RELOAD:
        verdict.faults |= TRIPS
        strangers += reloads - vehicle.max_reloads
    i = first_without_goods(model, vehicle, stops, size)
    if i >= 0:
        verdict.faults |= PAIRING if is_unpaired(model, stops, size, i) else GOODS
    verdict.cost += order_charge(model, vehicle, stops, size)
    verdict.excess += strangers + (i >= 0)
    return size - reloads


cdef Verdict assess(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, Row* rows=NULL,
    bint shown=False,
) noexcept nogil:
    """`rows`, if given, gets the timetable. One that is `shown` also has no needless wait."""
    cdef Verdict verdict = Verdict(0, 0, vehicle.opens, 0, Schedule(0, 0, 0, 0, 0, 0, 0, 0))
    cdef Row[STACK_ROWS] stack
    cdef Row* given = rows
    cdef Schedule* schedule = &verdict.schedule
    cdef int customers = size
    if size == 0 and not shown:
        return verdict
    if model.choices and rows == NULL:
        rows = &stack[0] if size < STACK_ROWS else <Row*> malloc((size + 1) * sizeof(Row))
    verdict.departure = INFINITY
    if rows != NULL or not model.choices:
        verdict.departure = plan_times(model, vehicle, stops, size, rows, shown)
    if verdict.departure < INFINITY:
        schedule[0] = drive(model, vehicle, stops, size, verdict.departure, rows)
    if rows != given and size >= STACK_ROWS:
        free(rows)
    if not verdict.departure < INFINITY:
        verdict.cost = verdict.excess = INFINITY
        return verdict
    if model.restricted or model.depots or model.paired:
        customers = admit(model, vehicle, stops, size, &verdict)
    cdef double surplus = overload(model, vehicle, stops, size)
    verdict.cost += route_cost(vehicle, schedule.distance, schedule.penalty + schedule.charges)
    verdict.faults |= extent_faults(vehicle, schedule.distance, customers) | schedule.faults
    verdict.faults |= CAPACITY * (surplus > 0) | ROAD * (schedule.gaps > 0)
    verdict.excess += surplus + schedule.gaps + schedule.time_warp / model.horizon
    if verdict.faults & DISTANCE:
        verdict.excess += (schedule.distance - vehicle.max_distance) / schedule.distance
    if verdict.faults & STOPS:
        verdict.excess += <double> (customers - vehicle.max_stops) / customers
    return verdict
