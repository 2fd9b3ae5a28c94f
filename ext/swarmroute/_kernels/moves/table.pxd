from swarmroute._kernels.rng cimport Rng
from swarmroute._kernels.routes.proposal cimport Choice, Describe, Proposal


ctypedef struct Move:
    Describe describe
    bint between
    int largest


cdef int move_count() noexcept nogil
cdef const Move* move_at(int index) noexcept nogil
cdef bint draw_move(Proposal* proposal, const Move* move, Choice* choice, Rng* rng) noexcept nogil
