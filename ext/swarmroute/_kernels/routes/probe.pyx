"""One move at a time, for the kernel API."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.moves.table cimport move_at
from swarmroute._kernels.routes.evaluator cimport price, spell
from swarmroute._kernels.routes.proposal cimport Choice, Draft, Proposal
from swarmroute._kernels.routes.route cimport fill_ends
from swarmroute._kernels.routes.state cimport State
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.assess cimport Verdict, assess
from swarmroute._kernels.rules.reloads cimport drop_empty_trips


def try_move(Workspace work, int move, int i, int j, int size):
    """A move on the workspace's one or two routes: (change, feasible, new routes), or None.

    The search's evaluator gives the answer for valid routes. It stops at a broken limit, so then
    the change is worked out in full.
    """
    cdef State* state = &work.state
    cdef Choice choice = Choice(
        state.routes[0], state.routes[state.totals.slots - 1], i, j, size, 1
    )
    cdef Proposal proposal
    if not move_at(move).describe(&proposal, &choice):
        return None
    cdef const Draft* draft
    cdef Verdict old, new
    cdef double change = 0, predicted
    cdef bint was_valid = True, valid = True
    cdef int[::1] stops
    routes = []
    for index in range(proposal.count):
        draft = &proposal.drafts[index]
        stops = np.empty(draft.size + 1, np.intc)
        size = drop_empty_trips(state.model, &stops[0], spell(draft, &stops[0]))
        routes.append(np.asarray(stops)[:size])
        old = assess(state.model, draft.old.vehicle, draft.old.nodes + 1, draft.old.size)
        new = assess(state.model, draft.old.vehicle, &stops[0], size)
        change += new.cost - old.cost
        was_valid, valid = was_valid and old.excess == 0, valid and new.excess == 0
    if not was_valid:
        return change, valid, routes
    fill_ends(state.model, choice.one)
    fill_ends(state.model, choice.other)
    predicted = price(state, &proposal, INFINITY)
    return (predicted if predicted < INFINITY else change), predicted < INFINITY, routes
