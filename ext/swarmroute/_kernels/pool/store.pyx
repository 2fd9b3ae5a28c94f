"""The routes that the particles have driven, in a fixed amount of memory."""

from libc.stdint cimport uint64_t
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy, memset

from swarmroute._kernels.rng cimport Rng, random_bits
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.rules.reloads cimport is_depot, whole_node
from swarmroute._kernels.types cimport Model


cdef class RouteStore:
    """Room for so many routes and stops; further ones are dropped.

    A task notes its routes in a small store of its own, which only reads the `known` one. So
    threads share nothing that changes, and the order of the merges fixes the result.
    """

    def __cinit__(self, int routes, int stops, RouteStore known=None):
        cdef Store* store = &self.store
        store.room, store.stop_room, store.mask = routes, stops, 15
        while store.mask < 2 * <uint64_t> routes:
            store.mask = 2 * store.mask + 1
        store.entries = <Entry*> malloc((routes + 1) * sizeof(Entry))
        store.stops = <int*> malloc((stops + 1) * sizeof(int))
        store.buckets = <Bucket*> calloc(store.mask + 1, sizeof(Bucket))
        if store.entries == NULL or store.stops == NULL or store.buckets == NULL:
            raise MemoryError()
        self.known = known
        store.known = NULL if known is None else &known.store

    def __dealloc__(self):
        free(self.store.entries)
        free(self.store.stops)
        free(self.store.buckets)

    def __len__(self):
        return self.store.count

    @property
    def fullness(self):
        cdef const Store* store = &self.store
        return max(<double> store.count / store.room, <double> store.filled / store.stop_room)

    def routes(self):
        """A list of (stops, vehicle type, cost), with the kernels' numbers for reloads."""
        cdef const Entry* entry
        cdef int index, at
        result = []
        for index in range(self.store.count):
            entry = &self.store.entries[index]
            stops = tuple([self.store.stops[entry.start + at] for at in range(entry.size)])
            result.append((stops, entry.vehicle_type, entry.cost))
        return result

    def merge(self, RouteStore other not None):
        cdef const Entry* entry
        cdef int* stops
        cdef int index
        with nogil:
            for index in range(other.store.count):
                entry = &other.store.entries[index]
                stops = admit(&self.store, entry)
                if stops != NULL:
                    memcpy(stops, other.store.stops + entry.start, entry.size * sizeof(int))


cdef inline uint64_t word(int item) noexcept nogil:
    cdef Rng rng = Rng(<uint64_t> item)
    return random_bits(&rng)


cdef inline Bucket* find(const Store* store, uint64_t key) noexcept nogil:
    cdef uint64_t index = (key >> 8) & store.mask
    while store.buckets[index].key != key and store.buckets[index].key != 0:
        index = (index + 1) & store.mask
    return &store.buckets[index]


cdef inline bint improves(const Bucket* bucket, double cost) noexcept nogil:
    return bucket.key == 0 or cost < bucket.cost * (1 - 1e-6)


cdef int* admit(Store* store, const Entry* new) noexcept nogil:
    """Where to write a route's stops; NULL if it is no better than its entry, or has no room."""
    cdef Bucket* bucket = find(store, new.key)
    if not improves(bucket, new.cost) or store.filled + new.size > store.stop_room:
        return NULL
    if bucket.key == 0:
        if store.count == store.room:
            return NULL
        bucket.key, bucket.entry = new.key, store.count
        store.entries[store.count] = Entry(new.key, 0, 0, 0, new.vehicle_type, False)
        store.count += 1
    cdef Entry* entry = &store.entries[bucket.entry]
    if new.size > entry.size:  # it is new, or has more reloads
        entry.start = store.filled
        store.filled += new.size
    entry.size, entry.cost, bucket.cost = new.size, new.cost, <float> min(new.cost, 1e38)
    return store.stops + entry.start


cdef void note_route(Store* store, const Model* model, const Route* route) noexcept nogil:
    cdef Entry entry = Entry(0, route.cost + route.extra, 0, route.size, route.vehicle.index, False)
    cdef int position, node
    entry.key = word(-1 - entry.vehicle_type)
    for position in range(1, route.size + 1):
        node = route.nodes[position]
        if not is_depot(model, node):
            entry.key ^= word(model.roads.source[node])
    entry.key |= 1
    if store.known != NULL and not improves(find(store.known, entry.key), entry.cost):
        return
    cdef int* stops = admit(store, &entry)
    for position in range(route.size if stops != NULL else 0):
        stops[position] = whole_node(model, route.nodes[position + 1])


cdef void keep_entries(Store* store, const double* scores, double highest) noexcept nogil:
    """Drop the entries that score above `highest`. The others keep their order."""
    cdef int* stops = <int*> malloc((store.stop_room + 1) * sizeof(int))
    cdef int index, count = store.count
    cdef Entry entry
    if stops == NULL:
        return
    memset(store.buckets, 0, (store.mask + 1) * sizeof(Bucket))
    store.count = store.filled = 0
    store.stops, stops = stops, store.stops
    for index in range(count):
        entry = store.entries[index]
        if scores[index] <= highest:
            memcpy(admit(store, &entry), stops + entry.start, entry.size * sizeof(int))
            store.entries[store.count - 1].in_core = entry.in_core
    free(stops)
