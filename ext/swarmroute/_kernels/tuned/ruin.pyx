"""String removal, after Christiaens and Vanden Berghe: short runs of stops from routes close by."""

from libc.math cimport INFINITY

from swarmroute._kernels.rng cimport below, uniform
from swarmroute._kernels.routes.mending cimport mend
from swarmroute._kernels.routes.route cimport Route, Visit
from swarmroute._kernels.routes.state cimport ABSENT, State, remove_absent, position_of, take
from swarmroute._kernels.rules.access cimport is_barred
from swarmroute._kernels.rules.reloads cimport is_depot
from swarmroute._kernels.rules.windows cimport window_of
from swarmroute._kernels.tuned.splice cimport Gap, splice
from swarmroute._kernels.tuned.trips cimport join_trips
from swarmroute._kernels.types cimport Model, Window

cdef enum:
    MOST_STRINGS = 24
    MOST_TOGETHER = 40  # stops to which a string may grow so as not to end within an address
    MOST_ABSENT = 8     # absent customers that one step tries to take in
    FEWEST_REMOVED = 6  # on average, however short the routes
    IN_STEP = 70        # percent of steps whose strings are all served at about the same time


cdef inline int stop_at(const Model* model, const Route* route, double time) noexcept nogil:
    """The customer that the route leaves closest to `time`."""
    cdef const Visit* visits = route.visits
    cdef int position = 1
    while position < route.size and visits[position].leave + visits[position + 1].leave < 2 * time:
        position += 1
    return route.nodes[position + is_depot(model, route.nodes[position])]


cdef inline double some_time(State* state, int node) noexcept nogil:
    """In one of a customer's windows."""
    cdef const Window* window = window_of(
        state.model, node, below(&state.rng, state.model.clients[node].window_count)
    )
    return window.ready + uniform(&state.rng) * (window.due - window.ready)


cdef int remove_string(State* state, int node, int length, bint whole) except -1 nogil:
    """Remove `length` stops about `node`. Half the time a run in their middle stays.

    Returns the position before the gap.
    """
    cdef int slot = state.slot_of[node]
    cdef const Route* route = state.routes[slot]
    cdef int position = position_of(route, node), spare = route.size - length, kept = 0
    if not whole and length > 1 and spare > 0 and below(&state.rng, 2):
        kept = spare if below(&state.rng, 2) else 1 + below(&state.rng, spare)
    cdef int lowest = max(1, position - length - kept + 1)
    cdef int highest = min(position, spare - kept + 1)
    cdef int first = lowest + below(&state.rng, highest - lowest + 1), before = length
    if (  # orders at one address go together
        kept == 0 and 0 in (route.visits[first].leg, route.visits[first + before].leg)
        and below(&state.rng, 2)
    ):
        while first > 1 and route.visits[first].leg == 0 and before < MOST_TOGETHER:
            first, before = first - 1, before + 1
        while first + before <= route.size and route.visits[first + before].leg == 0 and (
            before < MOST_TOGETHER
        ):
            before += 1
    if kept:
        before = 1 + below(&state.rng, length - 1)
        take(state, slot, first + before + kept, length - before)
    take(state, slot, first, before)
    # Goods that are not delivered stay on a vehicle that has left.
    if not state.routes[slot].valid or state.routes[slot].vehicle.under_way:
        mend(state, slot)
    if state.routes[slot].reloads:
        join_trips(state, slot)
    return min(first - 1, state.routes[slot].size)


cdef int remove_strings(State* state, const Ruin* ruin, int seed) except -1 nogil:
    """Remove a string from each of a few routes near `seed`, and the absent customers met.

    Under windows, a customer fits another route's gap only at the right time of day. So most
    steps cut each route where it is at the seed's time, and not where it passes the seed.
    """
    cdef const Model* model = state.model
    cdef const int* near = model.neighbours + seed * model.reach
    cdef double mean_size = <double> model.customer_count / max(state.totals.vehicles, 1)
    cdef double longest = min(<double> ruin.longest, mean_size), most
    # Short routes gain more from many small steps than from fewer large ones.
    cdef double removed = min(ruin.removed, max(1.25 * mean_size, <double> FEWEST_REMOVED))
    removed *= 0.75 if model.paired else 1.0  # a string takes its stops' partners with it
    cdef int strings = 1 + <int> (uniform(&state.rng) * (4 * removed / (1 + longest) - 1))
    cdef bint splicing = uniform(&state.rng) < ruin.splices
    cdef int node = seed, done = 0, absent = 0, slot = state.slot_of[seed], length
    cdef bint in_step = model.windowed and below(&state.rng, 100) < IN_STEP
    cdef double time = 0
    if in_step and slot >= 0:
        time = state.routes[slot].visits[position_of(state.routes[slot], seed)].leave
    elif in_step:
        time = some_time(state, seed)
        in_step = time < INFINITY
    cdef bint choosy = model.restricted and slot < 0
    cdef Gap[MOST_STRINGS] gaps
    strings = min(max(strings, 2 if splicing else 1), MOST_STRINGS)
    while node >= 0 and done < strings:
        slot = state.slot_of[node]
        if slot == ABSENT and absent < MOST_ABSENT:
            remove_absent(state, node)
            absent += 1
        elif slot >= 0 and state.originals[slot] == NULL:
            if choosy and is_barred(model, state.routes[slot].vehicle, seed):
                node, near = near[0], near + 1
                continue
            if in_step and (done or state.slot_of[seed] < 0):
                node = stop_at(model, state.routes[slot], time)
            most = min(<double> state.routes[slot].size, longest)
            length = 1 + <int> (uniform(&state.rng) * most)
            gaps[done] = Gap(slot, remove_string(state, node, length, splicing))
            done += 1
        node = near[0]
        near += 1
    if splicing:
        splice(state, &gaps[0], done)
    return 0
