"""Cut two routes. The heads make one route and the tails another, the second route reversed."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.routes.proposal cimport Choice, Proposal, cross


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    return cross(proposal, choice, True)


MOVE = export(describe, between=True, largest=1)
