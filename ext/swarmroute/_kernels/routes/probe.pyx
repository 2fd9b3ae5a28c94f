"""One move at a time, for the kernel API."""

import numpy as np

from swarmroute._kernels.moves.table cimport move_at
from swarmroute._kernels.routes.evaluator cimport spell
from swarmroute._kernels.routes.proposal cimport Choice, Draft, Proposal
from swarmroute._kernels.routes.state cimport State
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.assess cimport Verdict
from swarmroute._kernels.rules.custom cimport assess_fully
from swarmroute._kernels.rules.reloads cimport drop_empty_trips


def try_move(Workspace work, int move, int i, int j, int size):
    """A move on the workspace's one or two routes: (change, feasible, new routes), or None.

    The judge gives the answer, so it is exact for broken routes too.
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
    cdef double change = 0
    cdef bint valid = True
    cdef int[::1] stops
    routes = []
    for index in range(proposal.count):
        draft = &proposal.drafts[index]
        stops = np.empty(draft.size + 1, np.intc)
        size = spell(draft, &stops[0])
        size = drop_empty_trips(state.model, draft.old.vehicle, &stops[0], size)
        routes.append(np.asarray(stops)[:size])
        old = assess_fully(state.model, draft.old.vehicle, draft.old.nodes + 1, draft.old.size)
        new = assess_fully(state.model, draft.old.vehicle, &stops[0], size)
        change += new.cost - old.cost
        valid &= new.excess == 0
    return change, valid, routes
