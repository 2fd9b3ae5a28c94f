"""`Instance` owns the arrays of a problem, and lends them to the kernels as a `Model`."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, place_distance, place_duration
from swarmroute._kernels.neighbours cimport find_neighbours
from swarmroute._kernels.types cimport (CHECKED, MATRIX, Geometry, Model, Rounding, Site, Surface,
                                        Timing, Vehicle)

cdef Site one_site
cdef Vehicle one_vehicle
SITE = np.asarray(<Site[:1]> &one_site).dtype
VEHICLE = np.asarray(<Vehicle[:1]> &one_vehicle).dtype
globals()["CHECKED"] = CHECKED

cdef enum:
    TABLE_WIDTH = 1200  # wider tables take longer to fill than they save
    REACH = 64


cdef class Instance:
    """Empty until `compile_instance` or `part_of` fills it. It never changes after that."""

    cdef int bind(self) except -1:
        cdef Model* model = &self.model
        model.width = model.roads.width = self.sites.shape[0]
        model.types, model.units = self.vehicles.shape[0], self.delivery.shape[1]
        model.size = model.width - model.types
        model.sites, model.vehicles = &self.sites[0], &self.vehicles[0]
        model.delivery, model.pickup = &self.delivery[0, 0], &self.pickup[0, 0]
        model.roads.source, model.roads.target = &self.source[0], &self.target[0]
        model.roads.distance = model.roads.duration = NULL
        model.reach = REACH
        self.neighbours = np.empty((model.size + 1, REACH), np.intc)
        model.neighbours = &self.neighbours[0, 0]
        return 0

    cdef int tabulate(self) except -1:
        """Fill the arc tables. Where two would be equal, one serves for both."""
        cdef Model* model = &self.model
        cdef const Geometry* geometry = &model.roads.geometry
        cdef int width = model.width, a
        if width > TABLE_WIDTH:
            return 0
        cdef int sides = 2 if geometry.surface == MATRIX or geometry.duration != NULL else 1
        for a in range(model.size, width):
            if model.roads.source[a] != model.roads.target[a]:
                sides = 2
        cdef int kinds = 1 if geometry.duration == NULL and geometry.speed == 1.0 else 2
        self.tables = np.empty((kinds, sides, width * width))
        cdef double* lengths = &self.tables[0, 0, 0]
        cdef double* lengths_to = &self.tables[0, sides - 1, 0]
        cdef double* times = &self.tables[kinds - 1, 0, 0]
        cdef double* times_to = &self.tables[kinds - 1, sides - 1, 0]
        with nogil:
            fill_tables(model, lengths, times, sides == 1)
            if sides == 2:
                transpose(lengths, lengths_to, width)
            if sides == 2 and kinds == 2:
                transpose(times, times_to, width)
        model.roads.distance, model.roads.distance_to = lengths, lengths_to
        model.roads.duration, model.roads.duration_to = times, times_to
        return 0

    def aim_at(self, const int[::1] customers):
        """Name the customers that the search is to serve, and find their neighbours."""
        self.customers = np.append(customers, -1).astype(np.intc)
        self.model.customers = &self.customers[0]
        self.model.customer_count = customers.shape[0]
        cdef int status
        with nogil:
            status = find_neighbours(&self.model, &self.neighbours[0, 0])
        if status < 0:
            raise MemoryError()

    def near_distances(self, int count):
        """Each customer's distances to its `count` nearest neighbours; inf where it has fewer."""
        cdef const Model* model = &self.model
        result = np.full((model.customer_count, count), INFINITY)
        cdef double[:, ::1] lengths = result
        cdef int i, rank, node, other
        for i in range(model.customer_count):
            node = model.customers[i]
            for rank in range(min(count, REACH)):
                other = self.neighbours[node, rank]
                if other < 0:
                    break
                lengths[i, rank] = distance(&model.roads, node, other)
        return result


cdef void fill_tables(
    const Model* model, double* lengths, double* times, bint symmetric
) noexcept nogil:
    cdef Geometry geometry = model.roads.geometry
    cdef int width = model.width, a, b, source
    cdef double length, time
    for a in range(width):
        source = model.roads.source[a]
        for b in range(a if symmetric else 0, width):
            length = time = place_distance(&geometry, source, model.roads.target[b])
            if times != lengths:
                time = place_duration(&geometry, source, model.roads.target[b], length)
            lengths[a * width + b], times[a * width + b] = length, time
            if symmetric:
                lengths[b * width + a], times[b * width + a] = length, time


cdef void transpose(const double* table, double* result, int width) noexcept nogil:
    cdef int a, b
    for a in range(width):
        for b in range(width):
            result[a * width + b] = table[b * width + a]


def compile_instance(data):
    """The kernels' form of a problem, from the validated arrays of `ModelData`."""
    cdef Instance self = Instance()
    cdef Model* model = &self.model
    cdef Geometry* geometry = &model.roads.geometry
    self.sites, self.delivery, self.pickup = data.sites, data.delivery, data.pickup
    self.source, self.target, self.capacities = data.source, data.target, data.capacities
    self.vehicles, model.capacities = data.vehicles, &self.capacities[0, 0]
    self.bind()
    model.timing = <Timing> <int> data.timing
    model.flexible, model.optional, model.horizon = data.flexible, data.optional, data.horizon
    geometry.surface = <Surface> <int> data.surface
    geometry.rounding = <Rounding> <int> data.rounding
    geometry.places, geometry.speed = data.size, data.speed
    if data.points is not None:
        self.points = data.points
        geometry.points = &self.points[0, 0]
    if data.distance is not None:
        self.road_distance = data.distance
        geometry.distance = &self.road_distance[0, 0]
    if data.duration is not None:
        self.road_duration = data.duration
        geometry.duration = &self.road_duration[0, 0]
    self.tabulate()

    cdef Site* sites = &self.sites[0]
    cdef int index, node
    for node in range(model.size):
        sites[node].remoteness = INFINITY
        for index in range(model.size, model.width):
            length = distance(&model.roads, index, node)
            sites[node].remoteness = min(sites[node].remoteness, length)
    return self


def part_of(Instance whole, const int[::1] members, const int[::1] counts, bint tables):
    """The problem of some customers alone, with `counts` vehicles. Node i is `members[i]`.

    Its tables are small enough to stay in the processor's cache.
    """
    cdef Instance self = Instance()
    cdef const Model* full = &whole.model
    cdef int size = members.shape[0], width = size + full.types
    self.whole, self.model = whole, whole.model
    self.sites, self.vehicles = np.empty(width, SITE), np.empty(full.types, VEHICLE)
    self.delivery, self.pickup = np.empty((2, width, full.units))
    self.source, self.target, self.customers = np.empty((3, width), np.intc)
    self.bind()
    self.model.customers, self.model.customer_count = &self.customers[0], size

    cdef int[::1] local = np.full(full.size, -1, np.intc)
    cdef int node, original, kept, index
    cdef const int* near
    with nogil:
        for node in range(width):
            original = members[node] if node < size else full.size + node - size
            self.sites[node] = full.sites[original]
            for index in range(full.units):
                self.delivery[node, index] = whole.delivery[original, index]
                self.pickup[node, index] = whole.pickup[original, index]
            self.source[node], self.target[node] = whole.source[original], whole.target[original]
        for node in range(size):
            local[members[node]] = self.customers[node] = node
        for node in range(size):
            near, kept = full.neighbours + members[node] * REACH, 0
            while near[0] >= 0:
                self.neighbours[node, kept] = local[near[0]]
                kept += local[near[0]] >= 0
                near += 1
            self.neighbours[node, kept] = -1
        for index in range(full.types):
            self.vehicles[index] = full.vehicles[index]
            self.vehicles[index].terminal = size + index
            self.vehicles[index].count = counts[index]
    if tables:
        self.tabulate()
    return self
