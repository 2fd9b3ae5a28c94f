from swarmroute._kernels.routes.places cimport Search
from swarmroute._kernels.routes.route cimport Route


cdef void rank_pairs(Search* search, Route* route, int slot, double fixed) noexcept nogil
