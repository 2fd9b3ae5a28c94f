"""Swap one or two stops, from `i`, with stop `j` of another route. Larger shakes swap more."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.routes.proposal cimport Choice, Proposal, trade


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    return trade(proposal, choice, choice.size, choice.other_size)


MOVE = export(describe, between=True, largest=2)
