"""The moves, in the order of the descents. Tests and microbenchmarks go by this table too."""

from importlib import import_module

from cpython.pycapsule cimport PyCapsule_GetPointer

from swarmroute._kernels.rng cimport Rng, below
from swarmroute._kernels.routes.proposal cimport Choice, Describe, Proposal

NAMES = (
    "cross1",
    "cross2",
    "shift",
    "exchange",
    "swap",
    "insert",
    "or_opt",
    "two_opt",
)

cdef Move[32] moves
cdef int count = len(NAMES)


cdef dict load_moves():
    """Fill `moves`. Returns (index, between, largest) by name."""
    table = {}
    for index, name in enumerate(NAMES):
        capsule, between, largest = import_module(f"swarmroute._kernels.moves.{name}").MOVE
        moves[index].describe = <Describe> PyCapsule_GetPointer(capsule, b"swarmroute.Describe")
        moves[index].between, moves[index].largest = between, largest
        table[name] = index, between, largest
    return table


TABLE = load_moves()


cdef int move_count() noexcept nogil:
    return count


cdef const Move* move_at(int index) noexcept nogil:
    return &moves[index]


cdef bint draw_move(Proposal* proposal, const Move* move, Choice* choice, Rng* rng) noexcept nogil:
    """The move at a random place of the chosen routes, and of a random size if none is chosen."""
    cdef bint any_size = choice.size == 0
    cdef int _
    for _ in range(12):
        choice.i, choice.j = below(rng, choice.one.size + 1), below(rng, choice.other.size + 1)
        if any_size:
            choice.size = 1 + below(rng, move.largest)
        if move.describe(proposal, choice):
            return True
    return False
