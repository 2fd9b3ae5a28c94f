"""Move stop `i` to the cut `j` of its own route."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.routes.proposal cimport Choice, Proposal, relocate


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    return relocate(proposal, choice.one, choice.i, choice.j, 1)


MOVE = export(describe, between=False, largest=1)
