from swarmroute._kernels.rng cimport Rng
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.sorting cimport Ranked
from swarmroute._kernels.types cimport CHECKED, Model, Vehicle, require

cdef enum:
    ABSENT = -1     # in `slot_of`: on no route
    REMOVED = -2     # waiting to be put back


ctypedef struct Totals:
    double cost     # of the routes, and of the optional customers that are absent
    long long missing   # the worth of the required customers that are absent
    int absent      # how many they are
    int vehicles
    int slots
    long long weight    # of the missing customers


ctypedef struct State:
    # A plan that can be changed, and changed back. The first edit of a route after `begin` works on
    # a copy, so undoing a step is swapping a few pointers.
    const Model* model
    Rng rng
    Totals totals
    Totals saved
    int vehicle_limit
    bint asking         # insertions count the caller's own cost, which is slow
    int appeals         # how often the judge may yet be asked for a place that the walk misses
    int room            # for slots
    Route** routes
    Route** originals   # by slot; NULL unless it has been edited since `begin`
    Route** spares
    Route** blanks      # an empty route of each type
    int* edited
    int edited_count
    int spare_count
    int* slot_of        # by node
    int* used           # by type
    int* absences       # by node: its weight while it is missing
    int* removed        # the customers that wait to be put back
    int removed_count
    int* scratch        # room for three lists of all the nodes
    int* candidates     # room for all the slots
    int* marks          # by slot, from REMOVED up; a slot is marked when its entry equals `mark`
    int mark
    Ranked* ranked      # room for all the nodes


cdef int init_state(State* state, const Model* model) except -1 nogil
cdef void free_state(State* state) noexcept nogil
cdef int load_tour(State* state, const int* tour, int length) except -1 nogil
cdef int write_tour(const State* state, int* tour) noexcept nogil
cdef void recount(State* state) noexcept nogil
cdef int open_slot(State* state, const Vehicle* vehicle) except -1 nogil
cdef Route* edit(State* state, int slot) except NULL nogil
cdef int assign(
    State* state, int slot, const Vehicle* vehicle, const int* stops, int size
) except -1 nogil
cdef int put(State* state, int slot, int position, int node) except -1 nogil
cdef int put_walked(
    State* state, int slot, const int* stops, int size, int kept, bint judged
) except -1 nogil
cdef int close_ranks(State* state, int slot, int reload) except -1 nogil
cdef int take(State* state, int slot, int position, int count) except -1 nogil
cdef bint ask(State* state, int slot) noexcept nogil
cdef bint ask_edited(State* state) noexcept nogil
cdef void keep(State* state) noexcept nogil
cdef void undo(State* state) noexcept nogil
cdef void tidy(State* state) noexcept nogil


cdef inline void begin(State* state) noexcept nogil:
    state.saved = state.totals


cdef inline int next_mark(State* state) noexcept nogil:
    cdef int slot
    if state.mark == 0x7FFFFFFF:
        state.mark = 0
        for slot in range(state.room):
            state.marks[slot] = 0
    state.mark += 1
    return state.mark


cdef inline bint has_free(const State* state, const Vehicle* vehicle) noexcept nogil:
    return state.used[vehicle.index] < vehicle.count


cdef inline void count_absence(State* state, int node, int sign) noexcept nogil:
    cdef double skip_cost = state.model.clients[node].skip_cost
    if skip_cost < 1e300:
        state.totals.cost += sign * skip_cost
    else:
        state.totals.missing += sign * state.model.clients[node].worth
        state.totals.absent += sign
        state.totals.weight += sign * state.absences[node]


cdef inline int partner_of(const Model* model, int node) noexcept nogil:
    return model.clients[node].partner if model.paired else -1


cdef inline void remove_absent(State* state, int node) noexcept nogil:
    # A removed job counts for nothing until it is put back or left out.
    cdef int partner = partner_of(state.model, node)
    count_absence(state, node, -1)
    list_removed(state, node)
    if partner >= 0 and state.slot_of[partner] == ABSENT:
        count_absence(state, partner, -1)
        list_removed(state, partner)


cdef inline void list_removed(State* state, int node) noexcept nogil:
    cdef int index
    for index in range(state.removed_count if CHECKED and state.removed_count < 100 else 0):
        require(state.removed[index] != node, "a customer is removed once")
    state.slot_of[node] = REMOVED
    state.removed[state.removed_count] = node
    state.removed_count += 1


cdef inline void leave_out(State* state, int node) noexcept nogil:
    cdef int partner = partner_of(state.model, node)
    state.slot_of[node] = ABSENT
    count_absence(state, node, 1)
    if partner >= 0:
        state.slot_of[partner] = ABSENT
        count_absence(state, partner, 1)


cdef inline int position_of(const Route* route, int node) noexcept nogil:
    cdef int position = 1
    while route.nodes[position] != node:
        position += 1
    return position
