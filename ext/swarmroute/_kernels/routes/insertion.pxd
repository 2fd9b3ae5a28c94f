from swarmroute._kernels.routes.state cimport State


ctypedef struct Place:
    double cost
    int slot        # or NOWHERE, or NEW_ROUTE
    int position    # the vehicle type, for a new route


cdef enum:
    NOWHERE = -1
    NEW_ROUTE = -2


cdef Place cheapest_place(State* state, int node, double bound, bint thorough) noexcept nogil
cdef Place cheapest_in(State* state, int slot, int node) noexcept nogil
cdef int insert(State* state, int node, Place place) except -1 nogil
