"""The descent of `tuned`: every move of the table, around near customers, until none improves."""

import numpy as np

from swarmroute._kernels.moves.table cimport Move, move_at, move_count
from swarmroute._kernels.rng cimport shuffle
from swarmroute._kernels.routes.evaluator cimport apply, price_move
from swarmroute._kernels.routes.mending cimport verify
from swarmroute._kernels.routes.proposal cimport Choice, Proposal
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport (State, ask_edited, begin, has_free, open_slot, tidy,
                                               undo)
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.types cimport CHECKED, Model, require
from swarmroute._kernels.watch cimport Alarm, ringing

cdef enum:
    NEAR = 16
    NEW = -1    # as a slot: a route that is not open yet


ctypedef struct Descent:
    State* state
    int clock       # counts the moves applied
    int* order
    int* index_of   # by node: its place in its route
    int* changed    # by node: when its route last changed
    int* tested     # by node: when its moves were last tried


cdef int note_route(Descent* descent, Route* route) except -1 nogil:
    cdef int index
    for index in range(route.size):
        descent.index_of[route.nodes[index + 1]] = index
        descent.changed[route.nodes[index + 1]] = descent.clock
    return 0


cdef bint commit(
    Descent* descent, const Proposal* proposal, int slot, int other, double predicted
) except -1 nogil:
    cdef State* state = descent.state
    begin(state)
    if other == NEW:
        other = open_slot(state, proposal.drafts[1].old.vehicle)
    apply(state, proposal, slot, other)
    cdef double change = state.totals.cost - state.saved.cost
    cdef bint valid = state.routes[slot].valid and state.routes[other].valid
    if CHECKED:
        require(valid, "a move keeps its routes valid")
        require(
            state.model.hook != NULL
            or abs(change - predicted) <= 1e-7 * abs(state.saved.cost) + 1e-9,
            "a move costs as predicted",
        )
    if not (valid and ask_edited(state) and state.totals.cost < state.saved.cost):
        undo(state)
        return False
    descent.clock += 1
    note_route(descent, state.routes[slot])
    note_route(descent, state.routes[other])
    tidy(state)
    if CHECKED:
        verify(state)
    return True


cdef bint improve(Descent* descent, int node, Route* other, int other_slot, int j) except -1 nogil:
    """Apply the first move that improves, at or just after `node` and stop `j` of `other`."""
    cdef State* state = descent.state
    cdef int slot = state.slot_of[node], i = descent.index_of[node], index, offsets, size
    cdef Choice choice = Choice(state.routes[slot], other, 0, 0, 1, 1)
    cdef double least = -1e-11 * (abs(choice.one.cost) + abs(other.cost)), change
    cdef const Move* move
    cdef Proposal proposal
    if not state.model.exact and (choice.one.judged or other.judged):
        return False  # the new routes would be walked, and might be found invalid
    for index in range(move_count()):
        move = move_at(index)
        if move.between != (slot != other_slot):
            continue
        for offsets in range(4):
            choice.i, choice.j = i + offsets // 2, j + offsets % 2
            for size in range(1, move.largest + 1):
                choice.size = size
                if move.describe(&proposal, &choice):
                    change = price_move(state, &proposal, least)
                    if change < least and commit(descent, &proposal, slot, other_slot, change):
                        return True
    return False


cdef int visit(Descent* descent, int node) except -1 nogil:
    """Try the moves of one customer with its neighbours, unless neither route has changed."""
    cdef State* state = descent.state
    cdef const Model* model = state.model
    cdef const int* near = model.neighbours + node * model.reach
    cdef int since = descent.tested[node], rank, other, slot
    descent.tested[node] = descent.clock
    for rank in range(NEAR):
        other = near[rank]
        if other < 0:
            break
        slot = state.slot_of[other]
        if slot >= 0 and max(descent.changed[node], descent.changed[other]) > since:
            improve(descent, node, state.routes[slot], slot, descent.index_of[other])
    for rank in range(model.types if descent.changed[node] > since else 0):
        if state.totals.vehicles < state.vehicle_limit and has_free(state, &model.vehicles[rank]):
            improve(descent, node, state.blanks[rank], NEW, 0)
    return 0


cdef int run(Descent* descent, Alarm* alarm) except -1 nogil:
    cdef State* state = descent.state
    cdef int count = state.model.customer_count, index, before = 0
    tidy(state)
    for index in range(state.totals.slots):
        note_route(descent, state.routes[index])
    for index in range(count):
        descent.order[index] = state.model.customers[index]
    shuffle(&state.rng, descent.order, count)
    while descent.clock > before:
        before = descent.clock
        for index in range(count):
            if index % 4 == 0 and ringing(alarm):
                return 0
            if state.slot_of[descent.order[index]] >= 0:
                visit(descent, descent.order[index])
    return 0


def descend(Workspace work):
    """Take the workspace's valid plan down to a local optimum."""
    cdef int[:, ::1] lists = np.zeros((4, work.state.model.width), np.intc)
    cdef Descent descent = Descent(
        &work.state, 1, &lists[0, 0], &lists[1, 0], &lists[2, 0], &lists[3, 0]
    )
    with nogil:
        run(&descent, work.alarm)
