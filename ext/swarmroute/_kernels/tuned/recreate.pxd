from swarmroute._kernels.routes.state cimport State


ctypedef struct Budget:
    # When to give a step up.
    double cost
    long long weight    # of the missing customers
    int missing
    double generosity   # an optional customer may cost this many times its skip cost
    bint thorough


cdef void order_pool(State* state) noexcept nogil
cdef int place_customer(State* state, int node, double bound, bint thorough) except -1 nogil
cdef bint reinsert(State* state, const Budget* budget) except -1 nogil
