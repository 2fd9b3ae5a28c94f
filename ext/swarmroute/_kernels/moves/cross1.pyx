"""Cut two routes, at `i` and `j`. Each head takes the tail of the other."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.proposal cimport Choice, Draft, Proposal, forward, redraft


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    cdef int i = choice.i, j = choice.j
    if i > choice.one.size or j > choice.other.size:
        return False
    cdef Draft* draft = redraft(proposal, 0, choice.one)
    forward(draft, choice.one, 0, i)
    forward(draft, choice.other, j, choice.other.size)
    draft = redraft(proposal, 1, choice.other)
    forward(draft, choice.other, 0, j)
    forward(draft, choice.one, i, choice.one.size)
    return True


MOVE = export(describe, between=True, largest=1)
