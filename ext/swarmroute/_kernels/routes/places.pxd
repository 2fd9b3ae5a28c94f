# The search for one job's place, and the shortlist of places that wait for their price.

from libc.string cimport memcpy

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.route cimport Route, fill_peaks
from swarmroute._kernels.routes.state cimport State
from swarmroute._kernels.rules.load cimport capacity_of
from swarmroute._kernels.types cimport Client, Model, Vehicle

cdef enum:
    NOWHERE = -1
    NEW_ROUTE = -2
    BLINK = 100         # one place in this many is passed over
    SHORTLIST = 4
    SHORT_ROUTE = 16    # stops, up to which a scan just runs from start to end
    LONG_ROUTE = 60     # stops, beyond which even a thorough search prices only its shortlist


ctypedef struct Place:
    double cost
    int slot        # or NOWHERE; or NEW_ROUTE minus the vehicle type
    int position
    int depot       # a reload that comes with it: the node if before it, minus the node if after
    int between     # the old stops between the two of a shipment
    bint judged     # the walk did not find its price


ctypedef struct Candidate:
    Place place     # from the plain scan, its cost lacks the change of penalty
    double least


ctypedef struct Search:
    State* state
    const Model* model
    const Client* client    # of the job's first stop
    int node
    int partner             # its second stop, or -1
    bint blinks
    bint judges             # the judge prices the places, and not the walk
    bint plain              # one set of tables, and no rule that the plain scan does not know
    const double* legs_in   # the customer's rows of the tables, or NULL
    const double* legs_out
    const double* rides_in
    const double* rides_out
    Place best
    # Where the price is dear, only the best few estimates get one.
    int listed
    int room
    Candidate[SHORTLIST + 1] shortlist


cdef inline Route* route_at(const State* state, int slot) noexcept nogil:
    return state.routes[slot] if slot >= 0 else state.blanks[NEW_ROUTE - slot]


cdef inline bint load_fits(const Search* search, Route* route, int after) noexcept nogil:
    # For a job of one stop.
    cdef const Model* model = search.model
    cdef const Client* client = search.client
    cdef const Vehicle* vehicle = route.vehicle
    cdef int units = model.units, unit, at
    if (
        units == 1 and not model.depots and model.carried == NULL
        and route.bulk + larger(client.delivery, client.pickup) <= vehicle.capacity
    ):
        return True
    if not route.has_peaks:
        fill_peaks(model, route)
    cdef double left
    for unit in range(units):
        at = search.node * units + unit
        left = model.pickup[at] + (0.0 if model.carried == NULL else model.carried[at])
        if larger(
            route.peaks[after * units + unit].before + model.delivery[at],
            route.peaks[after * units + unit].after + left,
        ) > capacity_of(model, vehicle, unit):
            return False
    return True


cdef inline int first_place(const Route* route, double done) noexcept nogil:
    # The first position after which a stop that ends at `done` can leave the next one in time.
    cdef int after = 0
    while after < route.size and route.visits[after + 1].latest < done:
        after += 1
    return after


cdef inline int timely_place(const Route* route, const Client* client, int after) noexcept nogil:
    # Where time has a price, a scan starts at the customer's time of day and then does the places
    # before. From the route's start, each place would beat the last, and would have to be priced.
    if route.size <= SHORT_ROUTE:
        return after
    while after < route.size and route.visits[after + 1].leave < client.window.ready:
        after += 1
    return after


cdef inline bint is_choosy(const Search* search, const Route* route) noexcept nogil:
    if search.blinks:
        return route.size > 0
    return route.size > (SHORT_ROUTE // 2 if search.model.walked else LONG_ROUTE)


cdef inline double bar_of(const Search* search) noexcept nogil:
    # What the estimate of a place has to beat.
    if search.listed < search.room:
        return search.best.cost
    return smaller(search.shortlist[search.room - 1].least, search.best.cost)


cdef inline void list_place(Search* search, Candidate candidate) noexcept nogil:
    cdef int rank = search.listed
    while rank > 0 and search.shortlist[rank - 1].least > candidate.least:
        search.shortlist[rank] = search.shortlist[rank - 1]
        rank -= 1
    search.shortlist[rank] = candidate
    search.listed += search.listed < search.room


cdef inline int spell_place(
    const Model* model, const Route* route, int node, const Place* place, int* stops
) noexcept nogil:
    # Write out the route's stops with the new ones. Returns how many there are.
    cdef int size = place.position - 1, rest = place.position + place.between
    memcpy(stops, route.nodes + 1, size * sizeof(int))
    if place.depot > 0:
        stops[size], size = place.depot, size + 1
    stops[size], size = node, size + 1
    if model.paired and model.clients[node].partner >= 0:
        memcpy(stops + size, route.nodes + place.position, place.between * sizeof(int))
        size += place.between
        stops[size], size = model.clients[node].partner, size + 1
    if place.depot < 0:
        stops[size], size = -place.depot, size + 1
    memcpy(stops + size, route.nodes + rest, (route.size + 1 - rest) * sizeof(int))
    return size + route.size + 1 - rest
