from libc.stdint cimport uint64_t

from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.types cimport Model


ctypedef struct Entry:
    uint64_t key        # of its type and its set of customers
    double cost
    int start           # in `Store.stops`
    int size
    int vehicle_type
    bint in_core


ctypedef struct Bucket:
    uint64_t key        # 0 if it is free
    float cost
    int entry


ctypedef struct Store:
    # Routes in the whole problem's numbering, each set of customers in its cheapest known order.
    Entry* entries
    int count
    int room
    int* stops
    int filled
    int stop_room
    Bucket* buckets
    uint64_t mask
    const Store* known  # a store whose routes need not be noted here again, or NULL


cdef class RouteStore:
    cdef Store store
    cdef RouteStore known


cdef void note_route(Store* store, const Model* model, const Route* route) noexcept nogil
cdef void keep_entries(Store* store, const double* scores, double highest) noexcept nogil
