"""Move one or two stops, from `i`, to the cut `j` of another route."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.routes.proposal cimport Choice, Proposal, trade


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    return trade(proposal, choice, choice.size, 0)


MOVE = export(describe, between=True, largest=2)
