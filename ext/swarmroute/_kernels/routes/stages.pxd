from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.types cimport Model


cdef void walk_on(const Model* model, Route* route, int kept) noexcept nogil
cdef void settle_walked(const Model* model, Route* route, int kept) noexcept nogil
