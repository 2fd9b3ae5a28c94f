from swarmroute._kernels.routes.places cimport Place
from swarmroute._kernels.routes.state cimport State


cdef Place cheapest_place(
    State* state, int node, double bound, bint thorough, bint judges
) noexcept nogil
cdef Place hasty_place(State* state, int slot, int node, double bound) noexcept nogil
cdef Place cheapest_in(State* state, int slot, int node) noexcept nogil
cdef int insert(State* state, int node, Place place) except -1 nogil
