from swarmroute._kernels.routes.state cimport State


ctypedef struct Gap:
    int slot
    int cut     # the position before it


cdef int splice(State* state, const Gap* gaps, int count) except -1 nogil
