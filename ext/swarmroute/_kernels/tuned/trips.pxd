from swarmroute._kernels.routes.state cimport State


cdef int join_trips(State* state, int slot) except -1 nogil
