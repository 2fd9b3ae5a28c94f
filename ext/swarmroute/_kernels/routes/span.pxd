# A run of stops in a few numbers. Two spans join in constant time.

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.rules.limits cimport extent_faults
from swarmroute._kernels.types cimport UNTIMED, Model, Site, Vehicle


ctypedef struct Span:
    # Arriving at time t, at most `latest`, a vehicle leaves at max(t + busy, finish).
    int first
    int last
    double distance
    double busy
    double finish
    double latest       # -inf if no arrival is early enough
    double delivery     # these three in the first load unit
    double pickup
    double peak


cdef inline Span stop_span(const Model* model, int node) noexcept nogil:
    cdef const Site* site = &model.sites[node]
    return Span(
        node, node, 0.0, site.service, site.opens + site.service, site.deadline,
        site.delivery, site.pickup, larger(site.delivery, site.pickup),
    )


cdef inline Span start_span(const Vehicle* vehicle) noexcept nogil:
    return Span(vehicle.terminal, vehicle.terminal, 0, 0, vehicle.opens, INFINITY, 0, 0, 0)


cdef inline Span joined(const Model* model, const Span* a, const Span* b) noexcept nogil:
    cdef Span both = a[0]
    cdef double ride
    both.last = b.last
    both.distance += distance(&model.roads, a.last, b.first) + b.distance
    both.delivery += b.delivery
    both.pickup += b.pickup
    both.peak = larger(a.peak + b.delivery, a.pickup + b.peak)
    if model.timing != UNTIMED:
        ride = duration(&model.roads, a.last, b.first)
        both.busy += ride + b.busy
        both.finish = larger(a.finish + ride + b.busy, b.finish)
        both.latest = smaller(a.latest, b.latest - ride - a.busy)
        if not a.finish + ride <= b.latest:
            both.latest = -INFINITY
    return both


cdef inline bint may_drive(const Vehicle* vehicle, const Span* route, int size) noexcept nogil:
    # Of a whole route. It is exact but for further load units and a flexible departure.
    return not (
        route.latest == -INFINITY or route.peak > vehicle.capacity
        or extent_faults(vehicle, route.distance, size)
        or max(route.busy, route.finish - route.latest) > vehicle.max_duration
    )
