"""Swap the stops `i` and `j` of one route."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.routes.proposal cimport Choice, Draft, Proposal, forward, redraft


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    cdef int first = min(choice.i, choice.j), second = max(choice.i, choice.j)
    if first == second or second >= choice.one.size:
        return False
    cdef Draft* draft = redraft(proposal, 0, choice.one)
    forward(draft, choice.one, 0, first)
    forward(draft, choice.one, second, second + 1)
    forward(draft, choice.one, first + 1, second)
    forward(draft, choice.one, first, first + 1)
    forward(draft, choice.one, second + 1, choice.one.size)
    return True


MOVE = export(describe, between=False, largest=1)
