"""String removal, after Christiaens and Vanden Berghe: short runs of stops from routes close by."""

from libc.string cimport memcpy

from swarmroute._kernels.arcs cimport duration
from swarmroute._kernels.rng cimport below, uniform
from swarmroute._kernels.route cimport Route
from swarmroute._kernels.state cimport (ABSENT, assign, mend, pool_absent, position_of, take)
from swarmroute._kernels.types cimport UNTIMED, Model

cdef enum:
    MOST_ABSENT = 8     # absent customers that one step tries to take in


cdef int remove_string(State* state, int node, int length, bint whole) except -1 nogil:
    """Pool `length` stops about `node`. Half the time a run in their middle stays.

    Returns the position before the gap.
    """
    cdef int slot = state.slot_of[node]
    cdef const Route* route = state.routes[slot]
    cdef int position = position_of(route, node), spare = route.size - length, kept = 0
    if not whole and length > 1 and spare > 0 and below(&state.rng, 2):
        kept = 1 + below(&state.rng, spare)
    cdef int lowest = max(1, position - length - kept + 1), highest = min(position, spare - kept + 1)
    cdef int first = lowest + below(&state.rng, highest - lowest + 1), before = length
    if kept:
        before = 1 + below(&state.rng, length - 1)
        take(state, slot, first + before + kept, length - before)
    take(state, slot, first, before)
    if not state.routes[slot].valid:
        mend(state, slot)
    return min(first - 1, state.routes[slot].size)


cdef inline bint in_time(
    const Model* model, const Route* head, int cut, const Route* tail, int other
) noexcept nogil:
    return model.timing == UNTIMED or (
        head.stops[cut].leave + duration(model, head.nodes[cut], tail.nodes[other + 1])
        <= tail.stops[other + 1].latest
    )


cdef inline int crossed(int* stops, const Route* head, int cut, const Route* tail, int other) noexcept nogil:
    memcpy(stops, head.nodes + 1, cut * sizeof(int))
    memcpy(stops + cut, tail.nodes + other + 1, (tail.size - other) * sizeof(int))
    return cut + tail.size - other


cdef inline bint may_carry(const Model* model, const Route* route, const int* stops, int size) noexcept nogil:
    cdef double delivery = 0, pickup = 0
    cdef int index
    for index in range(size):
        delivery += model.sites[stops[index]].delivery
        pickup += model.sites[stops[index]].pickup
    return max(delivery, pickup) <= route.vehicle.capacity


cdef int splice(State* state, int slot, int cut, int other_slot, int other_cut) except -1 nogil:
    """Cross two routes at their gaps: `cross1`, with the slack that the removal has made."""
    cdef const Model* model = state.model
    cdef const Route* one = state.routes[slot]
    cdef const Route* other = state.routes[other_slot]
    if one.size == 0 or other.size == 0:
        return 0
    if not (in_time(model, one, cut, other, other_cut) and in_time(model, other, other_cut, one, cut)):
        return 0
    cdef int* first = state.scratch
    cdef int first_size = crossed(first, one, cut, other, other_cut)
    cdef int* second = first + first_size
    cdef int second_size = crossed(second, other, other_cut, one, cut)
    if may_carry(model, one, first, first_size) and may_carry(model, other, second, second_size):
        assign(state, slot, one.vehicle, first, first_size)
        assign(state, other_slot, other.vehicle, second, second_size)
        mend(state, slot)
        mend(state, other_slot)
    return 0


cdef int remove_strings(State* state, const Ruin* ruin, int seed) except -1 nogil:
    """Pool a string from each of a few routes near `seed`, and the absent customers met meanwhile."""
    cdef const Model* model = state.model
    cdef const int* near = model.neighbours + seed * model.reach
    cdef double mean_size = <double> model.customer_count / max(state.totals.vehicles, 1)
    cdef double longest = min(<double> ruin.longest, mean_size)
    cdef int strings = 1 + <int> (uniform(&state.rng) * (4 * ruin.removed / (1 + longest) - 1))
    cdef bint splicing = uniform(&state.rng) < ruin.splices
    cdef int node = seed, done = 0, absent = 0, slot, length
    cdef int[2] slots, cuts
    if splicing:
        strings = max(strings, 2)
    while node >= 0 and done < strings:
        slot = state.slot_of[node]
        if slot == ABSENT and absent < MOST_ABSENT:
            pool_absent(state, node)
            absent += 1
        elif slot >= 0 and state.originals[slot] == NULL:
            length = 1 + <int> (uniform(&state.rng) * min(<double> state.routes[slot].size, longest))
            length = remove_string(state, node, length, splicing and done < 2)
            if done < 2:
                slots[done], cuts[done] = slot, length
            done += 1
        node = near[0]
        near += 1
    if splicing and done >= 2:
        splice(state, slots[0], cuts[0], slots[1], cuts[1])
    return 0
