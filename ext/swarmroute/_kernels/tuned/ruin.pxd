from swarmroute._kernels.routes.state cimport State


ctypedef struct Ruin:
    double removed      # customers, on average
    int longest         # string
    double splices      # the share of steps that cross the tails of two ruined routes


cdef int remove_strings(State* state, const Ruin* ruin, int seed) except -1 nogil
