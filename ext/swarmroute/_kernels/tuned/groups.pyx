"""Cutting a plan into groups of routes that lie together, to be searched apart."""

import numpy as np

from libc.stdint cimport uint64_t

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.model cimport Instance
from swarmroute._kernels.rng cimport Rng, below
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.sorting cimport Ranked, sort
from swarmroute._kernels.types cimport Model


ctypedef struct Cutter:
    const Model* model
    const int* tour
    const int* starts   # of each route's stops in the tour, and one more
    int* group_of       # by route
    Rng rng


cdef inline int length(const Cutter* cutter, int route) noexcept nogil:
    return cutter.starts[route + 1] - cutter.starts[route] - 1


cdef inline int any_stop(Cutter* cutter, const Ranked* routes, int count) noexcept nogil:
    cdef int route = routes[below(&cutter.rng, count)].item
    return cutter.tour[cutter.starts[route] + below(&cutter.rng, length(cutter, route))]


cdef void cut(Cutter* cutter, Ranked* routes, int count, int first, int groups) noexcept nogil:
    """Halve the routes by which of two random stops they are nearer to. It needs no coordinates."""
    cdef int index, stop, route, total = 0, taken = 0
    if groups == 1 or count == 1:
        for index in range(count):
            cutter.group_of[routes[index].item] = first
        return
    cdef int a = any_stop(cutter, routes, count), b = any_stop(cutter, routes, count)
    cdef int size, stride, seen
    cdef double leaning
    for index in range(count):
        route, leaning, seen = routes[index].item, 0, 0
        size = length(cutter, route)
        stride = 1 + size // 8
        for stop in range(cutter.starts[route], cutter.starts[route] + size):
            if stop % stride == 0:
                leaning += min(distance(&cutter.model.roads, a, cutter.tour[stop]), 1e150)
                leaning -= min(distance(&cutter.model.roads, b, cutter.tour[stop]), 1e150)
                seen += 1
        routes[index].key = leaning / seen
        total += size
    sort(routes, count)
    cdef int left = groups // 2
    index = 0
    while index == 0 or index < count - 1 and (
        (taken + 0.5 * length(cutter, routes[index].item)) * groups < <double> total * left
    ):
        taken += length(cutter, routes[index].item)
        index += 1
    cut(cutter, routes, index, first, left)
    cut(cutter, routes + index, count - index, first + left, groups - left)


def split(Instance instance, const int[::1] tour, int groups, uint64_t seed):
    """A list of (members, tour, vehicle counts) for `part_of`, from a tour with a route or more.

    Every customer is a member of one group, and the free vehicles are shared out.
    """
    cdef const Model* model = &instance.model
    cdef int[::1] starts = np.append(
        np.flatnonzero(np.asarray(tour) < 0) + 1, tour.shape[0] + 1
    ).astype(np.intc)
    cdef int count = starts.shape[0] - 1, route, index, node, partner, group, kind
    cdef int[::1] group_of = np.empty(count, np.intc), home = np.full(model.size, -1, np.intc)
    cdef double[:, ::1] room = np.empty((count, 2))
    cdef Ranked* routes = <Ranked*> &room[0, 0]
    cdef Cutter cutter = Cutter(model, &tour[0], &starts[0], &group_of[0], Rng(seed))
    for route in range(count):
        routes[route].item = route
    cut(&cutter, routes, count, 0, groups)

    members = np.empty((groups, model.size), np.intc)
    tours = np.empty((groups, tour.shape[0]), np.intc)
    counts = np.zeros((groups, model.types), np.intc)
    cdef int[:, ::1] member = members, part = tours, vehicles = counts
    cdef int[:, ::1] filled = np.zeros((groups, 2), np.intc)
    for route in range(count):
        group = group_of[route]
        part[group, filled[group, 1]] = tour[starts[route] - 1]
        vehicles[group, -1 - tour[starts[route] - 1]] += 1
        filled[group, 1] += 1
        for index in range(starts[route], starts[route + 1] - 1):
            node = part[group, filled[group, 1]] = tour[index]
            if not is_depot(model, node):
                home[node], member[group, filled[group, 0]] = group, node
                part[group, filled[group, 1]] = filled[group, 0]
                filled[group, 0] += 1
            filled[group, 1] += 1
    for index in range(model.customer_count):
        node = model.customers[index]
        if home[node] < 0:
            partner = model.clients[node].partner
            if partner >= 0 and home[partner] >= 0:
                group = home[node] = home[partner]
            else:
                group = home[node] = nearest_group(&cutter, &home[0], node, count)
            member[group, filled[group, 0]] = node
            filled[group, 0] += 1
    for group in range(groups if model.depots else 0):
        for index in range(filled[group, 1]):
            if is_depot(model, part[group, index]):
                part[group, index] += filled[group, 0] - model.size
    cdef int free, offset = below(&cutter.rng, groups)
    for kind in range(model.types):
        free = model.vehicles[kind].count
        for group in range(groups):
            free -= vehicles[group, kind]
        for group in range(groups):
            vehicles[group, kind] += (free + (group + offset + kind) % groups) // groups
    return [
        (members[group, :filled[group, 0]], tours[group, :filled[group, 1]], counts[group])
        for group in range(groups)
        if filled[group, 0]
    ]


cdef int nearest_group(Cutter* cutter, const int* home, int node, int routes) noexcept nogil:
    cdef const int* near = cutter.model.neighbours + node * cutter.model.reach
    while near[0] >= 0:
        if home[near[0]] >= 0:
            return home[near[0]]
        near += 1
    return cutter.group_of[below(&cutter.rng, routes)]
