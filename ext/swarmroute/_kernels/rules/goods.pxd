# Goods can only be delivered by the vehicle that has them: shipments, and a trip that has left.

from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.types cimport AT_DEPOT, DELIVERY, PICKUP, Client, Model, Vehicle


cdef inline bint on_trip(
    const Model* model, const int* stops, int size, int at, int step, int node
) noexcept nogil:
    # Whether `node` comes after the stop `at` (step 1) or before it (-1), on the same trip.
    at += step
    while 0 <= at < size and stops[at] != node and not is_depot(model, stops[at]):
        at += step
    return 0 <= at < size and stops[at] == node


cdef inline bint is_unpaired(const Model* model, const int* stops, int size, int at) noexcept nogil:
    cdef const Client* client = &model.clients[stops[at]]
    if client.role == PICKUP:
        return not on_trip(model, stops, size, at, 1, client.partner)
    return client.role == DELIVERY and not on_trip(model, stops, size, at, -1, client.partner)


cdef inline bint lacks_goods(
    const Vehicle* vehicle, const Client* client, bint has_left
) noexcept nogil:
    # `has_left` says that the stop is on a trip that was loaded before the search began.
    if has_left:
        return client.from_depot or vehicle.under_way == AT_DEPOT
    return client.holder >= 0


cdef inline int first_without_goods(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    # The index of the first stop that breaks either rule, or -1.
    cdef bint has_left = vehicle.under_way
    cdef int at
    for at in range(size if model.paired or vehicle.under_way else 0):
        has_left = has_left and not is_depot(model, stops[at])
        if lacks_goods(vehicle, &model.clients[stops[at]], has_left):
            return at
        if is_unpaired(model, stops, size, at):
            return at
    return -1
