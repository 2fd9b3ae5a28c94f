"""Cut two routes, at `i` and `j`. Each head takes the tail of the other."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.routes.proposal cimport Choice, Proposal, cross


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    return cross(proposal, choice, False)


MOVE = export(describe, between=True, largest=1)
