from swarmroute._kernels.routes.state cimport State


cdef int mend(State* state, int slot, bint asking=*) except -1 nogil
cdef int verify(State* state) except -1 nogil
