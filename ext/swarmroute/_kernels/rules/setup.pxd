# Time that a call takes besides its service: a set-up once an address, or a reload.

from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.types cimport Model, Vehicle


cdef inline double handling(
    const Model* model, const Vehicle* vehicle, int node, double leg
) noexcept nogil:
    if is_depot(model, node):
        return 0.0 if node == vehicle.terminal else vehicle.reload_time
    return model.terms[node].setup if leg > 0 else 0.0
