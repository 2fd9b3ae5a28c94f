# Who may serve whom: skills and named vehicles, and the price of departing from an older plan.

from libc.math cimport INFINITY

from swarmroute._kernels.types cimport Client, Model, Vehicle


cdef inline bint is_barred(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    cdef const Client* client = &model.clients[node]
    return model.barred[client.kind * model.types + vehicle.index] | (
        (client.holder >= 0) & (client.holder != vehicle.index)
    )


cdef inline double move_charge(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    cdef int home = model.clients[node].home
    return model.move_cost if home >= 0 and home != vehicle.index else 0.0


cdef inline double toll_of(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    return INFINITY if is_barred(model, vehicle, node) else move_charge(model, vehicle, node)


cdef inline double order_charge(
    const Model* model, const Vehicle* vehicle, const int* stops, int size
) noexcept nogil:
    # Among the vehicle's own customers, each that follows one planned later has moved.
    cdef const Client* client
    cdef int last = -1, moved = 0, i
    for i in range(size if model.move_cost else 0):
        client = &model.clients[stops[i]]
        if client.home == vehicle.index:
            moved, last = moved + (client.rank < last), client.rank
    return model.move_cost * moved
