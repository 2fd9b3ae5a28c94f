"""`Workspace` holds one plan, one random generator and the scratch space for one task."""

import numpy as np

cimport cython
from libc.stdint cimport uint64_t

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.state cimport free_state, init_state, load_tour, recount, write_tour
from swarmroute._kernels.rules.assess cimport assess
from swarmroute._kernels.rules.reloads cimport whole_node
from swarmroute._kernels.types cimport Model
from swarmroute._kernels.watch cimport Watch


@cython.no_gc_clear
cdef class Workspace:
    """What happens in it depends on the seed and the rows alone. One thread uses it at a time."""

    def __cinit__(self, Instance instance not None, uint64_t seed, Watch watch not None):
        self.instance, self.watch, self.alarm = instance, watch, &watch.alarm
        self.buffer = np.empty(3 * instance.model.size + 2, np.intc)
        self.state.rng.state = seed
        init_state(&self.state, &instance.model)

    def __dealloc__(self):
        free_state(&self.state)

    def load(self, const int[::1] tour):
        """Start from a tour, in the instance's own numbering."""
        cdef const int* first = &tour[0] if tour.shape[0] else NULL
        with nogil:
            load_tour(&self.state, first, tour.shape[0])

    def limit_vehicles(self, int limit):
        """Open no route while this many are in use."""
        self.state.vehicle_limit = limit

    @property
    def vehicles(self):
        return self.state.totals.vehicles

    @property
    def missing(self):
        return self.state.totals.missing

    def current(self):
        """The plan as (tour, cost, missing, vehicles), with the whole problem's node numbers."""
        recount(&self.state)
        tour = self.named(&self.buffer[0], write_tour(&self.state, &self.buffer[0]))
        return tour, self.state.totals.cost, self.state.totals.missing, self.state.totals.vehicles

    def judged_cost(self):
        """The plan's cost, with each route at its cheapest schedule."""
        cdef const Route* route
        cdef double cost, exact
        cdef int slot
        with nogil:
            recount(&self.state)
            cost = self.state.totals.cost
            for slot in range(self.state.totals.slots):
                route = self.state.routes[slot]
                exact = assess(self.state.model, route.vehicle, route.nodes + 1, route.size).cost
                cost += exact - route.cost
        return cost

    cdef object named(self, const int* tour, int length):
        cdef const Model* model = self.state.model
        result = np.empty(length, np.intc)
        cdef int[::1] nodes = result
        cdef int index
        for index in range(length):
            nodes[index] = tour[index] if tour[index] < 0 else whole_node(model, tour[index])
        return result
