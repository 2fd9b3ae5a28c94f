"""Prices for the customers, at which the pool's routes that fit together weigh the most.

A route weighs exp(-reduced cost / tau). Only a core of heavy routes is scaled, and the whole pool
is priced between rounds to refresh it.
"""

import numpy as np

from libc.math cimport exp, log
from libc.string cimport memcpy

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.pool.scaling cimport Columns, Rows, index_rows, sweep
from swarmroute._kernels.pool.store cimport Entry, RouteStore, Store, keep_entries
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.routes.workspace cimport Workspace
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.sorting cimport Ranked, sort
from swarmroute._kernels.types cimport Model

cdef enum:
    SWEEPS = 40         # in a round
    NEWCOMERS = 5       # routes that each customer may bring into the core in a round
    BINS = 256

cdef double MARGIN = 16     # the highest reduced cost in the core, in taus
cdef double SLACK = 1e-3    # the weight of a customer's being on no route, at the start of a round
cdef double TOLERANCE = 0.002


cdef class Core:
    """The heavy routes, with their weights. It never changes, so threads may dive in it at once."""

    def __len__(self):
        return self.count


cdef class Scales:
    """The prices of one pool: by node, and then by vehicle type."""

    cdef Instance instance
    cdef RouteStore pool
    cdef double[::1] prices
    cdef double dearest

    def __cinit__(self, Instance instance not None, RouteStore pool not None):
        self.instance, self.pool = instance, pool
        self.prices = np.zeros(instance.model.width)

    def share_out(self, Workspace work):
        """Start from a plan's route costs, shared equally among their customers."""
        cdef const Route* route
        cdef int slot, position
        for slot in range(work.state.totals.slots):
            route = work.state.routes[slot]
            self.dearest = max(self.dearest, route.cost)
            for position in range(1, route.size + 1):
                if not is_depot(work.state.model, route.nodes[position]):
                    self.prices[route.nodes[position]] = route.cost / (route.size - route.reloads)

    def weigh(self, double tau):
        """One round. Returns the `Core`."""
        cdef Store* store = &self.pool.store
        cdef double[::1] reduced = np.empty(store.count + 1)
        cdef int[::1] quota = np.full(self.instance.model.width, NEWCOMERS, np.intc)
        cdef double[:, ::1] room = np.empty((store.count + 1, 2))
        with nogil:
            price_all(store, &self.prices[0], self.instance.model.size, &reduced[0])
            refresh_core(
                store, &self.instance.model, &reduced[0], tau, <Ranked*> &room[0, 0], &quota[0]
            )
        core = self.gather(reduced, tau)
        self.rescale(core, tau)
        return core

    def thin_out(self):
        """Drop the half of the pool that has the highest reduced costs."""
        cdef Store* store = &self.pool.store
        scores = np.empty(store.count + 1)
        cdef double[::1] reduced = scores
        with nogil:
            price_all(store, &self.prices[0], self.instance.model.size, &reduced[0])
        cdef double middle = np.partition(scores[:store.count], store.count // 2)[store.count // 2]
        with nogil:
            keep_entries(store, &reduced[0], middle - 1e-12 * abs(middle))

    cdef Core gather(self, const double[::1] reduced, double tau):
        cdef const Store* store = &self.pool.store
        cdef const Entry* entry
        cdef Core core = Core()
        cdef int index, length = 0, count = 0
        for index in range(store.count):
            if store.entries[index].in_core:
                count, length = count + 1, length + store.entries[index].size + 1
        core.instance, core.count = self.instance, count
        core.tour, core.starts = np.empty(length + 1, np.intc), np.zeros(count + 1, np.intc)
        core.weights = np.empty(count + 1)
        count = length = 0
        for index in range(store.count):
            entry = &store.entries[index]
            if entry.in_core:
                core.tour[length] = -1 - entry.vehicle_type
                memcpy(&core.tour[length + 1], store.stops + entry.start, entry.size * sizeof(int))
                core.weights[count] = exp(min(-reduced[index] / tau, 100.0))
                count, length = count + 1, length + entry.size + 1
                core.starts[count] = length
        return core

    cdef int rescale(self, Core core, double tau) except -1:
        cdef const Model* model = &self.instance.model
        cdef int height = model.size + model.types, row
        cdef int[::1] starts = np.empty(height + 3, np.intc), routes = np.empty_like(core.tour)
        cdef int[::1] live = np.arange(core.count + 1, dtype=np.intc)
        cdef unsigned char[::1] rests = np.empty(model.size, np.uint8)
        cdef double* prices = &self.prices[0]
        cdef double gain
        core.free, core.factors = np.empty(model.types, np.intc), np.ones(height)
        core.slacks = np.full(model.size, SLACK)
        cdef Columns columns = Columns(core.count, &core.tour[0], &core.starts[0], &core.weights[0])
        cdef Rows rows = Rows(
            model.size, model.types, &starts[0], &routes[0], &core.slacks[0], &core.factors[0],
            &rests[0], &core.free[0],
        )
        with nogil:
            for row in range(model.size):  # being left out is a route of an optional customer
                gain = prices[row] - model.clients[row].skip_cost
                rows.slacks[row] += exp(min(gain / tau, 100.0))
            for row in range(model.types):
                core.free[row] = model.vehicles[row].count
                if core.free[row] >= model.customer_count:
                    core.free[row] = -1
                rows.factors[model.size + row] = exp(max(prices[model.size + row] / tau, -300.0))
            index_rows(&rows, &columns, &live[0], core.count)
            sweep(&rows, columns.weights, SWEEPS, TOLERANCE)
            for row in range(height):
                gain = tau * log(rows.factors[row])
                prices[row] = gain + prices[row] if row < model.size else gain
            for row in range(model.size):
                if starts[row] == starts[row + 1] and prices[row] < 2 * self.dearest:
                    prices[row] -= tau * log(SLACK)  # until one of its routes enters the core
                prices[row] = min(prices[row], model.clients[row].skip_cost)
        return 0


cdef void price_all(
    const Store* store, const double* prices, int size, double* reduced
) noexcept nogil:
    cdef const Entry* entry
    cdef const int* stops
    cdef int index, at
    cdef double total
    for index in range(store.count):
        entry = &store.entries[index]
        stops, total = store.stops + entry.start, prices[size + entry.vehicle_type]
        for at in range(entry.size):
            total += prices[stops[at]]
        reduced[index] = entry.cost - total


cdef void refresh_core(
    Store* store, const Model* model, const double* reduced, double tau, Ranked* ranked, int* quota
) noexcept nogil:
    """Let the light routes go, and the heaviest others in. Replacing the whole core diverges."""
    cdef Entry* entry
    cdef int index, at, node, count = 0
    for index in range(store.count):
        entry = &store.entries[index]
        if entry.in_core:
            entry.in_core = reduced[index] < MARGIN * tau
        elif reduced[index] < MARGIN * tau:
            ranked[count] = Ranked(reduced[index], index)
            count += 1
    count = keep_lowest(ranked, count, 4 * NEWCOMERS * model.customer_count)
    sort(ranked, count)
    for index in range(count):
        entry = &store.entries[ranked[index].item]
        for at in range(entry.size):
            node = store.stops[entry.start + at]
            if quota[node] and not is_depot(model, node):
                quota[node], entry.in_core = quota[node] - 1, True
                break


cdef int keep_lowest(Ranked* items, int count, int wanted) noexcept nogil:
    """Keep about `wanted` items, by a sample of their keys. Returns how many that left."""
    cdef Ranked[BINS] sample
    cdef int index, kept = 0
    if count <= max(wanted, BINS):
        return count
    for index in range(BINS):
        sample[index] = items[<long long> index * count // BINS]
    sort(&sample[0], BINS)
    cdef double highest = sample[<long long> wanted * BINS // count].key
    for index in range(count):
        items[kept] = items[index]
        kept += items[index].key <= highest
    return kept
