"""`Instance` owns the arrays of a problem, and lends them to the kernels as a `Model`."""

import numpy as np

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport (arc_charge, distance, duration, place_distance,
                                       place_duration, roads_of)
from swarmroute._kernels.neighbours cimport find_neighbours
from swarmroute._kernels.rules.reloads cimport first_depot
from swarmroute._kernels.types cimport (BY_DURATION, BY_STOPS, CHECKED, FLEXIBLE, MATRIX, SOFT,
                                        BreakRun, Client, Geometry, Model, Roads, Rounding,
                                        Surface, Timing, Vehicle, Window)

cdef Window one_window
cdef Client one_client
cdef BreakRun one_run
cdef Vehicle one_vehicle
WINDOW = np.asarray(<Window[:1]> &one_window).dtype
CLIENT = np.asarray(<Client[:1]> &one_client).dtype
BREAK_RUN = np.asarray(<BreakRun[:1]> &one_run).dtype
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
        """A type's distances and costs from each customer to its `count` nearest; inf if fewer."""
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
                arcs[1, i, rank] = arc_cost(model, vehicle, node, other)
        return result


cdef double arc_cost(const Model* model, const Vehicle* vehicle, int a, int b) noexcept nogil:
    """With the price of the time that it takes."""
    cdef const Roads* roads = roads_of(model, vehicle)
    cdef double hourly = vehicle.duration_cost + vehicle.travel_cost
    hourly += model.clients[vehicle.terminal].window.late_rate
    return (
        vehicle.distance_cost * distance(roads, a, b) + arc_charge(roads, a, b)
        + hourly * duration(roads, a, b) * vehicle.pace
    )


cdef double wait_price(const Model* model, const int[::1] customers) noexcept nogil:
    """Twice the mean cost of a near arc, for each mean time from stop to stop, on a sample."""
    cdef const Vehicle* vehicle = &model.vehicles[0]
    cdef const Roads* roads = roads_of(model, vehicle)
    cdef int count = customers.shape[0], sample, index, node, best = 0
    cdef double cost = 0, time = 0, least, leg
    for sample in range(min(count, 24)):
        node, least = customers[sample * count // min(count, 24)], INFINITY
        for index in range(count):
            leg = distance(roads, node, customers[index])
            if 0 < leg < least:
                least, best = leg, customers[index]
        if least < INFINITY:  # a route's arcs are about twice as long as the shortest
            cost += 2 * arc_cost(model, vehicle, node, best)
            time += 2 * duration(roads, node, best) * vehicle.pace + model.clients[node].service
    return 2 * cost / time if time else 0.0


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
    cdef Client* clients = <Client*> self.hold(data.clients)
    model.size, model.width, model.reach = data.size, len(data.clients), REACH
    model.types, model.units = data.capacities.shape
    model.depots, model.profile_count = len(data.reload_nodes), len(data.networks)
    model.clients, model.vehicles = clients, <Vehicle*> self.hold(data.vehicles)
    model.capacities = <double*> self.hold(data.capacities)
    model.delivery = <double*> self.hold(data.delivery)
    model.pickup = <double*> self.hold(data.pickup)
    model.timing, model.windowed = <Timing> <int> data.timing, data.windowed
    model.flexible, model.optional, model.horizon = data.flexible, data.optional, data.horizon
    model.uniform, model.released, model.paired = data.uniform, data.released, data.paired
    model.walked, model.exact, model.choices = data.walked, data.exact, data.choices
    model.restricted, model.weighted = data.restricted, data.weighted
    model.move_cost = data.situation.move_cost
    model.carried = <double*> self.hold(data.carried)
    model.aboard = <double*> self.hold(data.aboard)
    model.windows = <Window*> self.hold(data.windows)
    model.runs = <BreakRun*> self.hold(data.breaks.runs)
    model.break_loads = <double*> self.hold(data.breaks.loads)
    model.times = <double*> self.hold(data.times)
    model.barred = <unsigned char*> self.hold(data.barred)
    model.reloads = <unsigned char*> self.hold(data.reloads)

    cdef Roads* profiles = blank_roads(self)
    cdef int index, node
    for index, network in enumerate(data.networks):
        profiles[index].geometry = Geometry(
            <Surface> <int> network.surface, <Rounding> <int> data.rounding, data.size, data.speed,
            <double*> self.hold(data.points), <double*> self.hold(network.distance),
            <double*> self.hold(network.duration), <double*> self.hold(network.cost),
        )
    lay_roads(self, profiles, <int*> self.hold(data.source), <int*> self.hold(data.target), True)

    if model.windows != NULL:
        model.wait_price = wait_price(model, data.customers)
    for node in range(model.size):
        clients[node].remoteness = INFINITY
    for index in np.unique(data.source[model.size:first_depot(model)], return_index=True)[1]:
        for node in range(model.size):
            length = distance(&model.roads, model.size + index, node)
            clients[node].remoteness = min(clients[node].remoteness, length)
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
    cdef Client* clients = <Client*> self.hold(np.empty(width, CLIENT))
    cdef Vehicle* vehicles = <Vehicle*> self.hold(np.empty(full.types, VEHICLE))
    cdef double* loads = <double*> self.hold(np.empty((3, width, units)))
    cdef double* carried = loads + 2 * width * units
    cdef int* source = <int*> self.hold(np.empty((3, width), np.intc))
    cdef int* target = source + width
    cdef int* customers = target + width
    cdef Roads* profiles = blank_roads(self)
    model.size, model.width, model.customer_count, model.customers = size, width, size, customers
    model.clients, model.vehicles = clients, vehicles
    if full.carried != NULL:
        model.carried = carried
    model.delivery, model.pickup = loads, loads + width * units
    model.neighbours = &self.neighbours[0, 0]

    cdef int[::1] local = np.zeros(full.size, np.intc)  # the node, plus 1
    cdef int node, original, kept, index
    cdef const int* near
    with nogil:
        for node in range(width):
            original = members[node] if node < size else full.size + node - size
            clients[node] = full.clients[original]
            for index in range(units):
                loads[node * units + index] = full.delivery[original * units + index]
                loads[(width + node) * units + index] = full.pickup[original * units + index]
                if full.carried != NULL:
                    carried[node * units + index] = full.carried[original * units + index]
            source[node], target[node] = full.roads.source[original], full.roads.target[original]
        for node in range(size):
            local[members[node]], customers[node] = node + 1, node
        for node in range(size):
            if clients[node].partner >= 0:
                clients[node].partner = local[clients[node].partner] - 1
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


def with_clients(Instance whole, clients):
    """The problem with other skip costs, in a copy of its clients."""
    cdef Instance self = copy_of(whole)
    self.model.clients = <Client*> self.hold(clients)
    return self


def balanced(Instance whole, bint by_stops, double level, double rate):
    """The problem with a price on full routes."""
    cdef Instance self = copy_of(whole)
    cdef Model* model = &self.model
    model.timing = FLEXIBLE if model.flexible and model.windowed else max(model.timing, SOFT)
    model.walked, model.balance = True, BY_STOPS if by_stops else BY_DURATION
    model.balance_level, model.balance_rate = level, rate
    return self
