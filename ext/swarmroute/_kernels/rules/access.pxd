# Who may serve whom: skills and named vehicles, and the price of leaving an older plan's route.

from libc.math cimport INFINITY

from swarmroute._kernels.types cimport Model, Vehicle


cdef inline bint is_barred(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    return model.barred[model.terms[node].kind * model.types + vehicle.index]


cdef inline double move_charge(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    cdef int home = model.terms[node].home
    return model.move_cost if home >= 0 and home != vehicle.index else 0.0


cdef inline double toll_of(const Model* model, const Vehicle* vehicle, int node) noexcept nogil:
    return INFINITY if is_barred(model, vehicle, node) else move_charge(model, vehicle, node)
