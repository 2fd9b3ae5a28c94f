from swarmroute._kernels.routes.state cimport State


cdef int found_route(State* state) except -1 nogil
cdef int change_type(State* state) except -1 nogil
cdef int settle_types(State* state) except -1 nogil
cdef int enlist(State* state, int seed) except -1 nogil
