"""Cut two routes. The heads make one route and the tails another, the second route reversed."""

from swarmroute._kernels.moves.export cimport export
from swarmroute._kernels.proposal cimport Choice, Draft, Proposal, backward, forward, redraft


cdef bint describe(Proposal* proposal, const Choice* choice) noexcept nogil:
    if choice.i > choice.one.size or choice.j > choice.other.size:
        return False
    cdef Draft* heads = redraft(proposal, 0, choice.one)
    cdef Draft* tails = redraft(proposal, 1, choice.other)
    forward(heads, choice.one, 0, choice.i)
    backward(heads, choice.other, 0, choice.j)
    backward(tails, choice.other, choice.j, choice.other.size)
    forward(tails, choice.one, choice.i, choice.one.size)
    return True


MOVE = export(describe, between=True, largest=1)
