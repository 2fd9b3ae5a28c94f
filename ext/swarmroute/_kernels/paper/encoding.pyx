"""The paper's encoding. The integer part of a customer's entry is its vehicle, from 1; the
fractional parts order that vehicle's stops.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY

from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rules.assess cimport Verdict
from swarmroute._kernels.rules.custom cimport assess_fully
from swarmroute._kernels.sorting cimport Ranked, insertion_sort, sort
from swarmroute._kernels.types cimport Model, Vehicle


@cython.final
cdef class Codec:
    """Positions over an instance's customers, for vehicles of the given types.

    Type -1 is no vehicle: its customers are left out. `penalty` weighs broken limits.
    """

    def __init__(self, Instance instance not None, const int[::1] types, double penalty):
        cdef const Model* model = &instance.model
        self.instance, self.types, self.penalty = instance, types, penalty
        self.vehicles = types.shape[0]
        self.entry_of = np.zeros(model.size, np.intc)
        cdef int entry
        for entry in range(model.customer_count):
            self.entry_of[model.customers[entry]] = entry

    cdef void encode_route(
        self, double* position, int vehicle, const int* stops, int size
    ) noexcept nogil:
        cdef int index
        for index in range(size):
            position[self.entry_of[stops[index]]] = vehicle + 1 + 0.99 * (index + 1) / (size + 1)

    def encode(self, routes):
        """The position of one array of stops a vehicle, which hold every customer once."""
        result = np.ones(self.instance.model.customer_count + 1)
        cdef double[::1] position = result
        cdef const int[::1] stops
        for vehicle, stops in enumerate(routes):
            if stops.shape[0]:
                self.encode_route(&position[0], vehicle, &stops[0], stops.shape[0])
        return result[:self.instance.model.customer_count]

    def decode(self, const double[::1] position):
        """One array of stops a vehicle. Entries out of range are clamped."""
        cdef Decoder decoder = Decoder(self)
        with nogil:
            decoder.decode(&position[0] if position.shape[0] else NULL)
        stops, starts = np.asarray(decoder.stops), decoder.starts
        return [stops[starts[vehicle]:starts[vehicle + 1]] for vehicle in range(self.vehicles)]

    def price(self, const double[:, ::1] positions):
        """For each row: its cost with broken limits penalised, and whether it breaks none."""
        cdef const Model* model = &self.instance.model
        cdef Decoder decoder = Decoder(self)
        costs, valid = np.zeros(positions.shape[0]), np.ones(positions.shape[0], np.uint8)
        cdef double[::1] cost = costs
        cdef unsigned char[::1] sound = valid
        cdef Py_ssize_t row
        cdef int vehicle, size
        cdef const int* stops
        cdef const Vehicle* driver
        cdef Verdict verdict
        with nogil:
            for row in range(positions.shape[0] if model.customer_count else 0):
                decoder.decode(&positions[row, 0])
                for vehicle in range(self.vehicles):
                    stops = &decoder.stops[decoder.starts[vehicle]]
                    size = decoder.starts[vehicle + 1] - decoder.starts[vehicle]
                    if size == 0:
                        continue
                    if self.types[vehicle] < 0:
                        verdict = left_out(model, stops, size)
                    else:
                        driver = &model.vehicles[self.types[vehicle]]
                        verdict = assess_fully(model, driver, stops, size)
                    cost[row] += fitness(verdict, self.penalty)
                    sound[row] &= verdict.excess == 0
        return costs, valid.view(bool)


cdef Verdict left_out(const Model* model, const int* stops, int size) noexcept nogil:
    cdef Verdict verdict
    cdef int index
    verdict.cost = verdict.excess = 0
    for index in range(size):
        if model.clients[stops[index]].skip_cost < INFINITY:
            verdict.cost += model.clients[stops[index]].skip_cost
        else:
            verdict.excess += 1
    return verdict


@cython.final
cdef class Decoder:
    """One thread's room for decoding. Vehicle k's stops are `stops[starts[k]:starts[k + 1]]`."""

    def __init__(self, Codec codec not None):
        cdef int count = codec.instance.model.customer_count
        self.codec = codec
        self.stops, self.bucket_of = np.zeros((2, count + 1), np.intc)
        self.starts = np.zeros(codec.vehicles + 1, np.intc)
        self.buckets = np.zeros(codec.vehicles * (1 + 3 * count // codec.vehicles) + 2, np.intc)
        self.ranked = np.empty((count + 1, 2))

    cdef void decode(self, const double* position) noexcept nogil:
        """A bucket sort, with several buckets a stop so that few stops share one."""
        cdef const Model* model = &self.codec.instance.model
        cdef int count = model.customer_count, vehicles = self.codec.vehicles
        cdef int total = self.buckets.shape[0] - 2, each = total // vehicles, entry, bucket, at
        cdef int* ends = &self.buckets[0]
        cdef int* bucket_of = &self.bucket_of[0]
        cdef Ranked* ranked = <Ranked*> &self.ranked[0, 0]
        cdef double key, top = vehicles + 0.99
        cdef int crowd = 0
        for bucket in range(total + 1):
            ends[bucket] = 0
        for entry in range(count):
            key = min(max(position[entry], 1.0), top)
            at = <int> key
            bucket = (at - 1) * each + min(<int> ((key - at) * each), each - 1)
            bucket_of[entry] = bucket
            ends[bucket + 1] += 1
            crowd = max(crowd, ends[bucket + 1])
        at = 0
        for bucket in range(total + 1):
            ends[bucket] = at = at + ends[bucket]
        for at in range(vehicles + 1):
            self.starts[at] = ends[at * each]
        for entry in range(count):
            at = ends[bucket_of[entry]]
            ends[bucket_of[entry]] = at + 1
            ranked[at] = Ranked(min(max(position[entry], 1.0), top), entry)
        if crowd > 48:
            sort(ranked, count)
        else:
            insertion_sort(ranked, count)
        for entry in range(count):
            self.stops[entry] = model.customers[ranked[entry].item]
