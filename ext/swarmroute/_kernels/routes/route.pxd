from libc.math cimport INFINITY

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.rules.walk cimport Leg, Sums, Walk
from swarmroute._kernels.rules.windows cimport (early_penalty, gain_before, late_penalty, leaving,
                                                penalty)
from swarmroute._kernels.types cimport FLEXIBLE, Client, Model, Roads, Vehicle, Window


ctypedef struct Visit:
    # Times are those of the earliest departure.
    double leg      # the distance from the stop before
    double ride     # the time from the stop before
    double leave
    double latest   # the latest arrival that breaks no hard limit, here or further on


ctypedef struct Slack:
    # What a later arrival costs, at this stop and all after it. Kept only where time has a price.
    double arrive
    double penalty
    double early    # the part of `penalty` that is for earliness
    double gain     # the most that one unit of delay can save of it
    double free     # the delay that adds no lateness
    double slope    # the least that each unit of delay beyond that costs


ctypedef struct Stage:
    # The walk up to a position, and through it.
    Walk walk
    Sums sums
    Leg leg
    double delivery     # totals in the first load unit
    double pickup
    double idle         # the waiting here and further on, where time has a price
    int trip            # the position at which its trip began


ctypedef struct Peaks:
    # In one load unit: on leaving a position, and the most on its trip up to there and from there.
    double load
    double before
    double after


ctypedef struct Quote:
    # The penalty at the best departure of a plain route with one more stop. It spares `add_stop`
    # from working that out again.
    double penalty
    int node
    int position    # 0 if there is no quote


ctypedef struct Route:
    # Positions run from 0 to size + 1, with the vehicle's terminal at both ends.
    int size
    int* nodes
    Visit* visits
    Slack* slacks
    const Vehicle* vehicle
    const Roads* roads
    int reloads         # of its `size` stops, these are depots
    double delivery     # totals in the first load unit
    double pickup
    double bulk         # no load on the route can be larger
    double relief       # the most that one more stop could save of the penalty
    double distance
    double busy         # driving and serving
    double penalty
    double toll
    double cost         # 0 for an empty route, and for one that is not valid
    double extra        # the caller's own cost, once it has been `asked` for since the last change
    double fitness      # `paper` keeps broken routes: their cost, with the faults priced
    Quote quote
    bint valid          # the load is checked apart, since a removal cannot break it
    bint judged         # `cost` and `valid` are the judge's, and not the walk's
    bint asked
    bint has_peaks
    bint has_stages     # a walked route always has them, a plain one when a move needs them
    int fault           # the first position at which the walk fails, or 0
    int room
    int stage_room
    Peaks* peaks        # [position * units + unit]
    Stage* stages


cdef Route* new_route() except NULL nogil
cdef void free_route(Route* route) noexcept nogil
cdef int reserve(const Model* model, Route* route, int size) except -1 nogil
cdef int set_stops(
    const Model* model, Route* route, const Vehicle* vehicle, const int* stops, int size
) except -1 nogil
cdef int copy_route(const Model* model, Route* route, const Route* original) except -1 nogil
cdef void refresh(const Model* model, Route* route) noexcept nogil
cdef int rewrite(
    const Model* model, Route* route, const int* stops, int size, int kept
) except -1 nogil
cdef int add_stop(const Model* model, Route* route, int position, int node) except -1 nogil
cdef void drop_stops(const Model* model, Route* route, int position, int count) noexcept nogil
cdef void fill_peaks(const Model* model, Route* route) noexcept nogil
cdef int fill_stages(const Model* model, Route* route) except -1 nogil


cdef inline bint needs_judge(const Model* model) noexcept nogil:
    # Whether routes are priced in a way that the walk may not match. The plain scan finds the best
    # departure exactly.
    return model.exact or model.timing == FLEXIBLE and not model.walked


cdef inline bint walk_may_miss(const Model* model) noexcept nogil:
    return model.walked and not model.exact and (model.choices or model.timing == FLEXIBLE)


cdef inline void add_slack(
    Slack* after, const Window* window, double arrival, double wait
) noexcept nogil:
    # Extend the slack of the stops after this one to this one.
    cdef double early = early_penalty(window, arrival)
    after.arrive = arrival
    after.penalty += early + late_penalty(window, arrival)
    after.early += early
    cdef double rate = smaller(early * 1e300, window.early_rate)  # 0 unless the stop is early
    after.gain = gain_before(window, rate, after.gain)
    cdef double own = larger(window.due - arrival, 0.0) if window.late_rate > 0 else INFINITY
    cdef double later = after.free + wait
    cdef double[3] slopes
    slopes[0], slopes[1], slopes[2] = after.slope, window.late_rate, after.slope + window.late_rate
    after.slope = slopes[(own <= later) + (own == later)]
    after.free = smaller(own, later)


cdef inline double least_change(const Slack* slack, double arrival) noexcept nogil:
    # A lower bound, in constant time, on `tail_change`.
    cdef double delay = arrival - slack.arrive
    if delay < 0:
        return slack.early - slack.penalty
    cdef double saved = smaller(delay * slack.gain, slack.early)
    return larger(delay - slack.free, 0.0) * slack.slope - saved


cdef inline double tail_change(
    const Model* model, const Route* route, int position, double arrival, double bound
) noexcept nogil:
    # How the penalty changes if `position` is reached at another time. The walk ends where waiting
    # absorbs the difference; or with inf, once the change cannot stay below `bound`.
    cdef double before = route.slacks[position].penalty, after = 0, leave
    cdef const Client* client
    cdef const Slack* slack
    while True:
        client = &model.clients[route.nodes[position]]
        after += penalty(&client.window, arrival)
        if position > route.size:
            return after - before
        leave = leaving(client, arrival)
        position += 1
        if leave == route.visits[position - 1].leave:
            return after + route.slacks[position].penalty - before
        arrival = leave + route.visits[position].ride
        slack = &route.slacks[position]
        if position % 4 == 0 and (
            after + slack.penalty + least_change(slack, arrival) - before > bound
        ):
            return INFINITY
