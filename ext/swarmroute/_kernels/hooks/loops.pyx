"""Fixed, seeded work in compiled loops, so that a microbenchmark times a kernel and not the call.

Each loop returns a checksum. The workspace holds valid routes, none of them empty.
"""

from libc.math cimport INFINITY

from swarmroute._kernels.moves.table cimport Move, draw_move, move_at
from swarmroute._kernels.paper.apm cimport Perturbation
from swarmroute._kernels.paper.encoding cimport Codec, Decoder
from swarmroute._kernels.paper.penalised cimport Draw, draw
from swarmroute._kernels.rng cimport Rng, below
from swarmroute._kernels.routes.evaluator cimport price_move
from swarmroute._kernels.routes.proposal cimport Choice, Proposal
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport State, begin, undo
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.assess cimport assess
from swarmroute._kernels.rules.load cimport overload
from swarmroute._kernels.tuned.recreate cimport Budget, reinsert
from swarmroute._kernels.tuned.ruin cimport Ruin, remove_strings
from swarmroute._kernels.types cimport Model


def price_moves(Workspace work, int move_index, int count):
    """Describe and price a move at random places of the first two routes, as a descent does
    where no bound helps.

    Returns the sum of the valid changes, and how many there were.
    """
    cdef State* state = &work.state
    cdef const Move* move = move_at(move_index)
    cdef Choice choice = Choice(state.routes[0], state.routes[1 if move.between else 0], 0, 0, 0, 1)
    cdef Proposal proposal
    cdef Rng rng = Rng(1)
    cdef double total = 0, change
    cdef int valid = 0, _
    with nogil:
        for _ in range(count):
            choice.size = 0
            if draw_move(&proposal, move, &choice, &rng):
                change = price_move(state, &proposal, INFINITY)
                if change < INFINITY:
                    total, valid = total + change, valid + 1
    return total, valid


def draw_moves(Perturbation perturbation, int move_index, int count):
    """Sample a neighbourhood as the paper's descent does. Returns how many draws were feasible."""
    cdef Draw candidate
    cdef double best = INFINITY
    cdef int feasible = 0, _
    perturbation.plan.state.rng = Rng(1)
    with nogil:
        for _ in range(count):
            draw(&perturbation.plan, &candidate, move_at(move_index), 0, 1, best)
            best, feasible = min(best, candidate.change), feasible + candidate.feasible
    return feasible


def decode_positions(Codec codec, const double[:, ::1] positions, int count):
    cdef Decoder decoder = Decoder(codec)
    cdef long long total = 0
    cdef int index
    with nogil:
        for index in range(count):
            decoder.decode(&positions[index % positions.shape[0], 0])
            total += decoder.stops[0]
    return total


def profile_loads(Workspace work, int count):
    """Check the load of each route in turn. Returns how many fitted."""
    cdef const Route* route
    cdef int index, total = 0
    with nogil:
        for index in range(count):
            route = work.state.routes[index % work.state.totals.slots]
            total += overload(work.state.model, route.vehicle, route.nodes + 1, route.size) == 0
    return total


def judge_routes(Workspace work, int count):
    """Have the judge price each route in turn. Returns the sum of their costs."""
    cdef const Route* route
    cdef const Model* model = work.state.model
    cdef double total = 0
    cdef int index
    with nogil:
        for index in range(count):
            route = work.state.routes[index % work.state.totals.slots]
            total += assess(model, route.vehicle, route.nodes + 1, route.size).cost
    return total


def reinsert_strings(Workspace work, int count):
    """Remove strings, put every customer back, and undo. Returns how many customers moved."""
    cdef State* state = &work.state
    cdef Ruin ruin = Ruin(10, 10, 0)
    cdef Budget budget = Budget(INFINITY, 1LL << 62, 1LL << 62, 1, False)
    cdef int total = 0, _
    state.rng = Rng(1)
    with nogil:
        for _ in range(count):
            begin(state)
            remove_strings(
                state, &ruin, state.model.customers[below(&state.rng, state.model.customer_count)]
            )
            reinsert(state, &budget)
            total += state.removed_count
            undo(state)
    return total
