from swarmroute._kernels.moves.table cimport Move
from swarmroute._kernels.routes.proposal cimport Proposal
from swarmroute._kernels.routes.state cimport State


ctypedef struct Penalised:
    # The paper's plan: one slot a vehicle, empty or not. Routes may break limits, at a price; only
    # their nodes, `valid`, `cost` and `fitness` are kept up to date.
    State* state
    double penalty
    bint far            # partners are drawn in proportion to distance, not to its inverse
    double* centroids   # three a slot, or NULL without coordinates
    double* chances     # by slot


ctypedef struct Draw:
    Proposal proposal
    int slot
    int other
    double change       # inf if the move did not exist on the routes drawn
    bint feasible       # the whole plan, after the move


cdef int set_route(Penalised* plan, int slot, const int* stops, int size) except -1 nogil
cdef void find_centroid(Penalised* plan, int slot) noexcept nogil
cdef double total_fitness(const Penalised* plan) noexcept nogil
cdef int broken_routes(const Penalised* plan) noexcept nogil
cdef int any_route(Penalised* plan) noexcept nogil
cdef int partner(Penalised* plan, int slot) noexcept nogil
cdef int draw(
    Penalised* plan, Draw* result, const Move* move, int size, int other_size, double bar
) except -1 nogil
cdef int enact(Penalised* plan, const Draw* move) except -1 nogil
