# The time that a stop takes: its service and, once an address, its set-up; or a reload.

from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.types cimport Model, Vehicle


cdef inline const double* own_times(
    const Model* model, const Vehicle* vehicle, int node
) noexcept nogil:
    cdef size_t row = <size_t> vehicle.times * model.roads.geometry.places
    return model.times + 2 * (row + model.roads.source[node])


cdef inline double setup_at(
    const Model* model, const Vehicle* vehicle, int node, double leg
) noexcept nogil:
    if not leg > 0 or is_depot(model, node):
        return 0.0
    return model.clients[node].setup if vehicle.times < 0 else own_times(model, vehicle, node)[1]


cdef inline double stay_at(
    const Model* model, const Vehicle* vehicle, int node, double leg
) noexcept nogil:
    if is_depot(model, node):
        return 0.0 if node == vehicle.terminal else vehicle.reload_time
    if vehicle.times < 0:
        return model.clients[node].service + setup_at(model, vehicle, node, leg)
    return own_times(model, vehicle, node)[0] + setup_at(model, vehicle, node, leg)
