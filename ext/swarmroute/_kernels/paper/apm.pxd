from swarmroute._kernels.paper.encoding cimport Codec, Decoder
from swarmroute._kernels.paper.penalised cimport Penalised
from swarmroute._kernels.routes.workspace cimport Workspace


ctypedef struct Sampling:
    # The adaptive budget of one neighbourhood, in the paper's words.
    int p
    int pmax
    int streak
    int epsilon


cdef inline void count_draw(Sampling* sampling, bint better, bint feasible) noexcept nogil:
    if better:
        if feasible:
            sampling.pmax += 1
            sampling.streak = 0
        return
    sampling.p += 1
    if not feasible:
        sampling.streak += 1
        if sampling.streak >= sampling.epsilon:
            sampling.pmax -= 1


cdef class Perturbation:
    cdef Workspace work
    cdef Codec codec
    cdef Decoder decoder
    cdef Penalised plan
    cdef double[:, ::1] lists

    cdef bint improve(self, int move, int pmax, int epsilon) except -1 nogil
