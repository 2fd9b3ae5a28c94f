"""Reverse the stops between the cuts `i` and `j` of one route."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.routes.proposal cimport Choice, Draft, Proposal, backward, forward, redraft


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    cdef int start = min(choice.i, choice.j), end = max(choice.i, choice.j)
    if end - start < 2 or end > choice.one.size:
        return False
    cdef Draft* draft = redraft(proposal, 0, choice.one)
    forward(draft, choice.one, 0, start)
    backward(draft, choice.one, start, end)
    forward(draft, choice.one, end, choice.one.size)
    return True


MOVE = export(describe, between=False, largest=1)
