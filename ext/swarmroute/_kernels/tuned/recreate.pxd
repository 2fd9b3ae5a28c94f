from swarmroute._kernels.routes.state cimport REMOVED, State, partner_of
from swarmroute._kernels.types cimport DELIVERY, Model


ctypedef struct Budget:
    # When to give a step up.
    double cost
    long long weight    # of the missing customers
    long long missing
    double generosity   # an optional customer may cost this many times its skip cost
    bint thorough


cdef inline double job_skip_cost(const Model* model, int node) noexcept nogil:
    cdef int partner = partner_of(model, node)
    return model.clients[node].skip_cost + (model.clients[partner].skip_cost if partner >= 0 else 0)


cdef inline bint awaits_place(const State* state, int node) noexcept nogil:
    # Whether a node is the first stop of a job that has been removed.
    return state.slot_of[node] == REMOVED and not (
        state.model.paired and state.model.clients[node].role == DELIVERY
    )


cdef void order_removed(State* state) noexcept nogil
cdef int place_job(State* state, int node, double bound, bint thorough) except -1 nogil
cdef bint reinsert(State* state, const Budget* budget) except -1 nogil
