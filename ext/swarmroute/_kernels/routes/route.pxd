from libc.math cimport INFINITY
from libc.string cimport memcmp

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.span cimport Span
from swarmroute._kernels.rules.windows cimport (Call, early_penalty, gain_before, late_penalty,
                                                leaving, penalty)
from swarmroute._kernels.types cimport Model, Roads, Site, Vehicle


ctypedef struct Stop:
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


ctypedef struct Halt:
    # More about a position, under the rules of a working day.
    double stay     # service, set-up and reloading
    double release  # the latest among the customers after it on its trip
    int trip        # the position at which its trip began
    # The rest is of the best schedule, and kept only where time has a price.
    const Site* window
    double leave
    double pause    # the breaks on the way here
    double rested   # when they let it arrive at the earliest
    double waiting  # here and further on


ctypedef struct Ends:
    # The customers up to a position and from it on, forwards and reversed.
    Span head
    Span tail
    Span reversed_head
    Span reversed_tail


ctypedef struct Quote:
    # The penalty at the best departure, or on a working day the cost, of the route with one more
    # stop. It spares `add_stop` from working that out again.
    double penalty
    double departure
    int node
    int position    # 0 if there is no quote


ctypedef struct Route:
    # Positions run from 0 to size + 1, with the vehicle's terminal at both ends.
    int size
    int* nodes
    Stop* stops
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
    double fitness      # `paper` keeps broken routes: their cost, with the faults priced
    Quote quote
    bint valid          # the load is checked apart, since a removal cannot break it
    bint has_peaks
    bint has_ends
    int room
    int ends_room
    double* peaks       # [2 * (position * units + unit)]: the peak up to there, then from there
    Ends* ends
    # Under the rules of a working day. Every change works these out anew, so no copy has them.
    Halt* halts
    double* bounds      # see `earliest_of` and `latest_of`
    double travel
    Call* calls         # the timetable of the quote, or else scratch


cdef Route* new_route() except NULL nogil
cdef void free_route(Route* route) noexcept nogil
cdef int reserve(const Model* model, Route* route, int size) except -1 nogil
cdef int set_stops(
    const Model* model, Route* route, const Vehicle* vehicle, const int* stops, int size
) except -1 nogil
cdef int copy_route(const Model* model, Route* route, const Route* original) except -1 nogil
cdef void refresh(const Model* model, Route* route) noexcept nogil
cdef int add_stop(const Model* model, Route* route, int position, int node) except -1 nogil
cdef void drop_stops(const Model* model, Route* route, int position, int count) noexcept nogil
cdef void fill_peaks(const Model* model, Route* route) noexcept nogil
cdef int fill_ends(const Model* model, Route* route) except -1 nogil


cdef inline bint same_route(const Route* one, const Route* other) noexcept nogil:
    cdef size_t length = (one.size + 1) * sizeof(int)
    return one.size == other.size and not memcmp(one.nodes, other.nodes, length)


cdef inline void add_slack(
    Slack* after, const Site* site, double arrival, double wait
) noexcept nogil:
    # Extend the slack of the stops after this one to this one.
    cdef double early = early_penalty(site, arrival)
    after.arrive = arrival
    after.penalty += early + late_penalty(site, arrival)
    after.early += early
    cdef double rate = smaller(early * 1e300, site.early_rate)  # 0 unless the stop is early
    after.gain = gain_before(site, rate, after.gain)
    cdef double own = larger(site.due - arrival, 0.0) if site.late_rate > 0 else INFINITY
    cdef double later = after.free + wait
    cdef double[3] slopes
    slopes[0], slopes[1], slopes[2] = after.slope, site.late_rate, after.slope + site.late_rate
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
    cdef const Site* site
    cdef const Slack* slack
    while True:
        site = &model.sites[route.nodes[position]]
        after += penalty(site, arrival)
        if position > route.size:
            return after - before
        leave = leaving(site, arrival)
        position += 1
        if leave == route.stops[position - 1].leave:
            return after + route.slacks[position].penalty - before
        arrival = leave + route.stops[position].ride
        slack = &route.slacks[position]
        if position % 4 == 0 and (
            after + slack.penalty + least_change(slack, arrival) - before > bound
        ):
            return INFINITY
