"""Pricing and applying any move on valid routes, from the pieces that it describes."""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from swarmroute._kernels.routes.change cimport Change, price
from swarmroute._kernels.routes.proposal cimport Draft, Piece, Proposal
from swarmroute._kernels.routes.route cimport Route, fill_stages
from swarmroute._kernels.routes.state cimport State, assign
from swarmroute._kernels.rules.reloads cimport drop_empty_trips
from swarmroute._kernels.types cimport Model


cdef inline int length(const Piece* piece) noexcept nogil:
    return piece.last - piece.first + 1


cdef int spell(const Draft* draft, int* stops) noexcept nogil:
    """Write out a draft's stops. Returns how many there are."""
    cdef const Piece* piece
    cdef int part, index, size = 0
    for part in range(draft.count):
        piece = &draft.pieces[part]
        if piece.reversed:
            for index in range(length(piece)):
                stops[size + index] = piece.route.nodes[piece.last - index]
        else:
            memcpy(stops + size, piece.route.nodes + piece.first, length(piece) * sizeof(int))
        size += length(piece)
    return size


cdef double price_draft(State* state, const Draft* draft, double bound) except? -1 nogil:
    """The cost of the new route; inf if it breaks a hard limit or cannot beat `bound`."""
    cdef const Model* model = state.model
    cdef Route* old = draft.old
    cdef Route* other = old
    cdef int size = drop_empty_trips(model, old.vehicle, state.scratch, spell(draft, state.scratch))
    cdef int head = 0, tail = 0
    cdef const Piece* piece
    if size and size == draft.size:
        piece = &draft.pieces[0]
        if piece.route == old and piece.first == 1 and not piece.reversed:
            head = length(piece)
        piece = &draft.pieces[draft.count - 1]
        if piece.route.vehicle == old.vehicle and piece.last == piece.route.size:
            if not piece.reversed and piece.route.valid:
                other, tail = piece.route, min(length(piece), size - head)
    if not old.has_stages:
        fill_stages(model, old)
    if not other.has_stages:
        fill_stages(model, other)
    cdef Change change = Change(old, other, state.scratch, size, head, tail)
    return price(model, &change, bound)


cdef double price_move(State* state, const Proposal* proposal, double bound) except? -1 nogil:
    """The change of cost, or inf if the move breaks a hard limit or cannot beat `bound`."""
    cdef double change = 0
    cdef int index
    for index in range(proposal.count):
        change -= proposal.drafts[index].old.cost
    for index in range(proposal.count):
        if change < INFINITY:
            change += price_draft(state, &proposal.drafts[index], bound - change)
    return change


cdef int apply(State* state, const Proposal* proposal, int slot, int other_slot) except -1 nogil:
    """Put the drafts in their slots."""
    cdef const Draft* drafts = &proposal.drafts[0]
    cdef int* second = state.scratch + spell(&drafts[0], state.scratch)
    if proposal.count == 2:
        spell(&drafts[1], second)
        assign(state, other_slot, drafts[1].old.vehicle, second, drafts[1].size)
    return assign(state, slot, drafts[0].old.vehicle, state.scratch, drafts[0].size)
