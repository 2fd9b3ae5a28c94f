"""One pass of the paper's adaptive perturbation mechanism: shake, then two descents."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.moves.table cimport Move, move_at, move_count
from swarmroute._kernels.paper.encoding cimport Codec, Decoder
from swarmroute._kernels.paper.penalised cimport (Draw, Penalised, broken_routes, draw, enact,
                                                  find_centroid, set_route, total_fitness)
from swarmroute._kernels.paper.shakes cimport Shake, shake
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport keep, load_tour, open_slot
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.watch cimport Alarm, ringing


cdef class Perturbation:
    """The paper's plan at one position, and the stages of a pass on it."""

    def __init__(self, Workspace work not None, Codec codec not None, bint far):
        self.work, self.codec, self.decoder = work, codec, Decoder(codec)
        self.lists = np.zeros((2, 3 * codec.vehicles))
        self.plan = Penalised(&work.state, codec.penalty, far, NULL, &self.lists[1, 0])
        if work.state.model.roads.geometry.points != NULL:
            self.plan.centroids = &self.lists[0, 0]

    def load(self, const double[::1] position):
        cdef int slot, start, size
        with nogil:
            self.decoder.decode(&position[0])
            load_tour(self.plan.state, NULL, 0)
            for slot in range(self.codec.vehicles):
                open_slot(self.plan.state, &self.plan.state.model.vehicles[self.codec.types[slot]])
                start = self.decoder.starts[slot]
                size = self.decoder.starts[slot + 1] - start
                set_route(&self.plan, slot, &self.decoder.stops[start], size)
                find_centroid(&self.plan, slot)
            keep(self.plan.state)

    def shake(self, kind, int draws, bint only_better):
        """`kind` is (move, times, size, other size), where move -1 is `replace`."""
        cdef Shake chosen = Shake(kind[0], kind[1], kind[2], kind[3])
        with nogil:
            shake(&self.plan, self.work.alarm, &chosen, draws, only_better)

    def descend(self, bint between, int pmax, int epsilon):
        """Variable neighbourhood descent: back to the first move after each improvement."""
        cdef int index = 0
        with nogil:
            while index < move_count() and not ringing(self.work.alarm):
                if move_at(index).between == between and self.improve(index, pmax, epsilon):
                    index = 0
                else:
                    index += 1

    cdef bint improve(self, int move, int pmax, int epsilon) except -1 nogil:
        return sample(&self.plan, self.work.alarm, move_at(move), Sampling(1, pmax, 0, epsilon))

    def result(self):
        """(position, fitness, feasible)."""
        result = np.empty(self.plan.state.model.customer_count)
        cdef double[::1] position = result
        cdef const Route* route
        cdef int slot
        for slot in range(self.codec.vehicles):
            route = self.plan.state.routes[slot]
            self.codec.encode_route(&position[0], slot, route.nodes + 1, route.size)
        return result, total_fitness(&self.plan), broken_routes(&self.plan) == 0


cdef bint sample(
    Penalised* plan, Alarm* alarm, const Move* move, Sampling sampling
) except -1 nogil:
    """Draw neighbours until the budget is spent, and go to the best one if it improves the plan."""
    cdef Draw best, candidate
    cdef bint better
    draw(plan, &best, move, 0, 1, INFINITY)
    while sampling.p < sampling.pmax and not (sampling.p % 32 == 0 and ringing(alarm)):
        draw(plan, &candidate, move, 0, 1, best.change)
        better = candidate.change < best.change
        if better:
            best = candidate
        count_draw(&sampling, better, candidate.feasible)
    if not best.change < -1e-11 * total_fitness(plan):
        return False
    enact(plan, &best)
    keep(plan.state)
    find_centroid(plan, best.slot)
    find_centroid(plan, best.other)
    return True
