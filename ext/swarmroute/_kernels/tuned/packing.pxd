from swarmroute._kernels.routes.state cimport State


cdef bint is_tight(const State* state) noexcept nogil
cdef bint packs_better(State* state) noexcept nogil
cdef int refill(State* state) except -1 nogil
