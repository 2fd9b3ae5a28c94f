"""`Instance` owns the arrays of a problem, and lends them to the kernels as a `Model`."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance, duration, place_distance, place_duration, roads_of
from swarmroute._kernels.neighbours cimport find_neighbours
from swarmroute._kernels.rules.reloads cimport first_depot
from swarmroute._kernels.types cimport (BY_DURATION, BY_STOPS, CHECKED, FLEXIBLE, MATRIX, SOFT,
                                        Geometry, Model, Pause, Roads, Rounding, Site, Surface,
                                        Terms, Timing, Vehicle)

cdef Site one_site
cdef Terms one_terms
cdef Pause one_pause
cdef Vehicle one_vehicle
SITE = np.asarray(<Site[:1]> &one_site).dtype
TERMS = np.asarray(<Terms[:1]> &one_terms).dtype
PAUSE = np.asarray(<Pause[:1]> &one_pause).dtype
VEHICLE = np.asarray(<Vehicle[:1]> &one_vehicle).dtype
globals()["CHECKED"] = CHECKED

cdef enum:
    TABLE_WIDTH = 1200  # wider tables take longer to fill than they save
    REACH = 64


cdef class Instance:
    """Empty until one of the functions below fills it. It never changes after that."""

    def __cinit__(self):
        self.arrays = []

    cdef void* hold(self, array) except? NULL:
        """Where an array's entries lie. They live as long as the instance. None is NULL."""
        if array is None or array.size == 0:
            return NULL
        cdef const unsigned char[::1] raw = np.ascontiguousarray(array).reshape(-1).view(np.uint8)
        self.arrays.append(raw.base)
        return <void*> &raw[0]

    cdef int tabulate(self, Roads* roads) except -1:
        """Fill the arc tables. Where two would be equal, one serves for both."""
        cdef const Geometry* geometry = &roads.geometry
        cdef int width = roads.width, a
        if width > TABLE_WIDTH:
            return 0
        cdef int sides = 2 if geometry.surface == MATRIX or geometry.duration != NULL else 1
        for a in range(self.model.size, width):
            if roads.source[a] != roads.target[a]:
                sides = 2
        cdef int kinds = 1 if geometry.duration == NULL and geometry.speed == 1.0 else 2
        cdef double* lengths = <double*> self.hold(np.empty((kinds, sides, width * width)))
        cdef double* lengths_to = lengths + (sides - 1) * width * width
        cdef double* times = lengths + (kinds - 1) * sides * width * width
        cdef double* times_to = times + (sides - 1) * width * width
        with nogil:
            fill_tables(roads, lengths, times, sides == 1)
            if sides == 2:
                transpose(lengths, lengths_to, width)
            if sides == 2 and kinds == 2:
                transpose(times, times_to, width)
        roads.distance, roads.distance_to = lengths, lengths_to
        roads.duration, roads.duration_to = times, times_to
        return 0

    def aim_at(self, const int[::1] customers):
        """Name the customers that the search is to serve, and find their neighbours."""
        self.model.customers = <int*> self.hold(np.append(customers, -1).astype(np.intc))
        self.model.customer_count = customers.shape[0]
        self.neighbours = np.empty((self.model.size + 1, REACH), np.intc)
        self.model.neighbours = &self.neighbours[0, 0]
        cdef int status
        with nogil:
            status = find_neighbours(&self.model, &self.neighbours[0, 0])
        if status < 0:
            raise MemoryError()
        self.model.least_rate = least_rate(&self.model)

    def near_arcs(self, int count, int vehicle_type):
        """A type's distances and times from each customer to its `count` nearest; inf if fewer."""
        cdef const Model* model = &self.model
        cdef const Vehicle* vehicle = &model.vehicles[vehicle_type]
        cdef int stride = 1 + model.customer_count // 5000, i, rank, node, other
        result = np.full((2, (model.customer_count + stride - 1) // stride, count), INFINITY)
        cdef double[:, :, ::1] arcs = result
        for i in range(arcs.shape[1]):
            node = model.customers[i * stride]
            for rank in range(min(count, REACH)):
                other = model.neighbours[node * REACH + rank]
                if other < 0:
                    break
                arcs[0, i, rank] = distance(roads_of(model, vehicle), node, other)
                arcs[1, i, rank] = duration(roads_of(model, vehicle), node, other) * vehicle.pace
        return result


cdef double least_rate(const Model* model) noexcept nogil:
    """Driving time that is paid for counts at the speed between some near customers."""
    cdef double least = INFINITY, length = 0, time = 0, leg
    cdef const Vehicle* vehicle
    cdef int index, node, other
    for index in range(min(model.customer_count, 200)):
        node = model.customers[index]
        other = model.neighbours[node * REACH]
        leg = distance(&model.roads, node, other) if other >= 0 else INFINITY
        if leg < INFINITY:
            length, time = length + leg, time + duration(&model.roads, node, other)
    time = time / length if length else 0.0
    for index in range(model.types):
        vehicle = &model.vehicles[index]
        if vehicle.count:
            least = min(least, vehicle.distance_cost + vehicle.travel_cost * vehicle.pace * time)
    return least if least < INFINITY else 0.0


cdef void fill_tables(
    const Roads* roads, double* lengths, double* times, bint symmetric
) noexcept nogil:
    cdef Geometry geometry = roads.geometry
    cdef int width = roads.width, a, b, source
    cdef double length, time
    for a in range(width):
        source = roads.source[a]
        for b in range(a if symmetric else 0, width):
            length = time = place_distance(&geometry, source, roads.target[b])
            if times != lengths:
                time = place_duration(&geometry, source, roads.target[b], length)
            lengths[a * width + b], times[a * width + b] = length, time
            if symmetric:
                lengths[b * width + a], times[b * width + a] = length, time


cdef void transpose(const double* table, double* result, int width) noexcept nogil:
    cdef int a, b
    for a in range(width):
        for b in range(width):
            result[a * width + b] = table[b * width + a]


cdef int lay_roads(
    Instance self, Roads* profiles, const int* source, const int* target, bint tables
) except -1:
    """Finish the profiles, whose geometries are set."""
    cdef int index
    for index in range(self.model.profile_count):
        profiles[index].width = self.model.width
        profiles[index].source, profiles[index].target = source, target
        if tables:
            self.tabulate(&profiles[index])
    self.model.profiles, self.model.roads = profiles, profiles[0]
    return 0


cdef Roads* blank_roads(Instance self) except NULL:
    return <Roads*> self.hold(np.zeros(self.model.profile_count * sizeof(Roads) // 8 + 1))


def compile_instance(data):
    """The kernels' form of a problem, from the validated arrays of `ModelData`."""
    cdef Instance self = Instance()
    cdef Model* model = &self.model
    cdef Site* sites = <Site*> self.hold(data.sites)
    day = data.day
    model.size, model.width, model.reach = data.size, len(data.sites), REACH
    model.types, model.units = data.capacities.shape
    model.depots, model.profile_count = len(data.reload_nodes), len(data.networks)
    model.sites, model.vehicles = sites, <Vehicle*> self.hold(data.vehicles)
    model.capacities = <double*> self.hold(data.capacities)
    model.delivery = <double*> self.hold(data.delivery)
    model.pickup = <double*> self.hold(data.pickup)
    model.timing, model.windowed = <Timing> <int> data.timing, data.windowed
    model.flexible, model.optional, model.horizon = data.flexible, data.optional, data.horizon
    model.uniform, model.released = data.uniform, day.released
    model.day, model.choices, model.tolled = day.in_use, day.choices, day.tolled
    model.most_breaks, model.move_cost = data.vehicles["break_count"].max(), day.move_cost
    model.terms, model.pauses = <Terms*> self.hold(day.terms), <Pause*> self.hold(day.pauses)
    model.windows = <Site*> self.hold(data.windows)
    model.barred = <unsigned char*> self.hold(day.barred)
    model.reloads = <unsigned char*> self.hold(day.reloads)

    cdef Roads* profiles = blank_roads(self)
    cdef int index, node
    for index, network in enumerate(data.networks):
        profiles[index].geometry = Geometry(
            <Surface> <int> network.surface, <Rounding> <int> data.rounding, data.size, data.speed,
            <double*> self.hold(data.points), <double*> self.hold(network.distance),
            <double*> self.hold(network.duration),
        )
    lay_roads(self, profiles, <int*> self.hold(data.source), <int*> self.hold(data.target), True)

    for node in range(model.size):
        sites[node].remoteness = INFINITY
    for index in np.unique(data.source[model.size:first_depot(model)], return_index=True)[1]:
        for node in range(model.size):
            length = distance(&model.roads, model.size + index, node)
            sites[node].remoteness = min(sites[node].remoteness, length)
    return self


def part_of(Instance whole, const int[::1] members, const int[::1] counts, bint tables):
    """The problem of some customers alone, with `counts` vehicles. Node i is `members[i]`.

    Its tables are small enough to stay in the processor's cache.
    """
    cdef Instance self = Instance()
    cdef const Model* full = &whole.model
    cdef Model* model = &self.model
    cdef int size = members.shape[0], width = size + full.types + full.depots, units = full.units
    self.arrays.append(whole)
    self.model = whole.model
    self.neighbours = np.empty((size + 1, REACH), np.intc)
    cdef Site* sites = <Site*> self.hold(np.empty(width, SITE))
    cdef Terms* terms = <Terms*> self.hold(np.empty(width, TERMS))
    cdef Vehicle* vehicles = <Vehicle*> self.hold(np.empty(full.types, VEHICLE))
    cdef double* loads = <double*> self.hold(np.empty((2, width, units)))
    cdef int* source = <int*> self.hold(np.empty((3, width), np.intc))
    cdef int* target = source + width
    cdef int* customers = target + width
    cdef Roads* profiles = blank_roads(self)
    model.size, model.width, model.customer_count, model.customers = size, width, size, customers
    model.sites, model.terms, model.vehicles = sites, terms, vehicles
    model.delivery, model.pickup = loads, loads + width * units
    model.neighbours = &self.neighbours[0, 0]

    cdef int[::1] local = np.zeros(full.size, np.intc)  # the node, plus 1
    cdef int node, original, kept, index
    cdef const int* near
    with nogil:
        for node in range(width):
            original = members[node] if node < size else full.size + node - size
            sites[node], terms[node] = full.sites[original], full.terms[original]
            for index in range(units):
                loads[node * units + index] = full.delivery[original * units + index]
                loads[(width + node) * units + index] = full.pickup[original * units + index]
            source[node], target[node] = full.roads.source[original], full.roads.target[original]
        for node in range(size):
            local[members[node]], customers[node] = node + 1, node
        for node in range(size):
            near, kept = full.neighbours + members[node] * REACH, 0
            while near[0] >= 0:
                self.neighbours[node, kept] = local[near[0]] - 1
                kept += local[near[0]] > 0
                near += 1
            self.neighbours[node, kept] = -1
        for index in range(full.types):
            vehicles[index] = full.vehicles[index]
            vehicles[index].terminal, vehicles[index].count = size + index, counts[index]
        for index in range(full.profile_count):
            profiles[index].geometry = full.profiles[index].geometry
    lay_roads(self, profiles, source, target, tables)
    return self


cdef Instance copy_of(Instance whole):
    cdef Instance self = Instance()
    self.arrays.append(whole)
    self.model = whole.model
    return self


def with_sites(Instance whole, sites):
    """The problem with other skip costs, in a copy of its sites."""
    cdef Instance self = copy_of(whole)
    self.model.sites = <Site*> self.hold(sites)
    return self


def balanced(Instance whole, bint by_stops, double level, double rate):
    """The problem with a price on full routes."""
    cdef Instance self = copy_of(whole)
    cdef Model* model = &self.model
    model.timing = FLEXIBLE if model.flexible and model.windowed else max(model.timing, SOFT)
    model.day, model.balance = True, BY_STOPS if by_stops else BY_DURATION
    model.balance_level, model.balance_rate = level, rate
    return self
