from swarmroute._kernels.routes.proposal cimport Draft, Proposal
from swarmroute._kernels.routes.state cimport State


cdef int spell(const Draft* draft, int* stops) noexcept nogil
cdef double price_draft(State* state, const Draft* draft, double bound) except? -1 nogil
cdef double price_move(State* state, const Proposal* proposal, double bound) except? -1 nogil
cdef int apply(State* state, const Proposal* proposal, int slot, int other_slot) except -1 nogil
