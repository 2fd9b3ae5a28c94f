"""Looks inside the kernels, for tests."""

from libc.math cimport INFINITY

from swarmroute._kernels.moves.table cimport move_at
from swarmroute._kernels.paper.apm cimport Perturbation, Sampling, count_draw
from swarmroute._kernels.paper.penalised cimport partner
from swarmroute._kernels.routes.change cimport Change, walked_cost
from swarmroute._kernels.routes.evaluator cimport price_move
from swarmroute._kernels.routes.insertion cimport Place, cheapest_in
from swarmroute._kernels.routes.proposal cimport Choice, Proposal
from swarmroute._kernels.routes.route cimport Route, fill_stages
from swarmroute._kernels.routes.state cimport State
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.load cimport can_carry
from swarmroute._kernels.types cimport Model


def draws_used(int pmax, int epsilon, outcomes):
    """How many (better, feasible) outcomes the budget takes in, after the first draw."""
    cdef Sampling sampling = Sampling(1, pmax, 0, epsilon)
    cdef int used = 0
    for better, feasible in outcomes:
        if sampling.p >= sampling.pmax:
            break
        count_draw(&sampling, better, feasible)
        used += 1
    return used


cdef class Traced(Perturbation):
    cdef public list trace  # if a list, it gets (move, improved) for each neighbourhood sampled

    cdef bint improve(self, int move, int pmax, int epsilon) except -1 nogil:
        cdef bint improved = Perturbation.improve(self, move, pmax, epsilon)
        with gil:
            if self.trace is not None:
                self.trace.append((move, improved))
        return improved

    def partner(self, int slot):
        return partner(&self.plan, slot)


def bounded_price(Workspace work, int move, int i, int j, int size, double bound):
    """What the descent would see on valid routes: inf where the move cannot beat `bound`."""
    cdef State* state = &work.state
    cdef Choice choice = Choice(
        state.routes[0], state.routes[state.totals.slots - 1], i, j, size, 1
    )
    cdef Proposal proposal
    if not move_at(move).describe(&proposal, &choice):
        return None
    return price_move(state, &proposal, bound)


def walk_route(Workspace work, int vehicle_type, const int[::1] stops):
    """A route's cost by the walk; inf if that finds it invalid."""
    cdef const Model* model = work.state.model
    cdef Route* blank = work.state.blanks[vehicle_type]
    cdef Change change = Change(blank, blank, &stops[0], stops.shape[0], 0, 0)
    if not can_carry(model, blank.vehicle, change.stops, change.size):
        return INFINITY
    fill_stages(model, blank)
    return walked_cost(model, &change, INFINITY)


def cheapest_insertion(Workspace work, int node):
    """The search's (cost, index) for an absent customer in the first, valid route; or None."""
    cdef Place place = cheapest_in(&work.state, 0, node)
    return None if place.slot < 0 else (place.cost, place.position - 1)
