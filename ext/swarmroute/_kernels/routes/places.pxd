# The search for one customer's place, and the shortlist of places that wait for an exact price.

from libc.string cimport memcpy

from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.route cimport Route, fill_peaks
from swarmroute._kernels.routes.state cimport State
from swarmroute._kernels.rules.load cimport capacity_of
from swarmroute._kernels.types cimport Model, Site, Vehicle

cdef enum:
    NOWHERE = -1
    NEW_ROUTE = -2
    BLINK = 100     # one place in this many is passed over
    SHORTLIST = 2
    SHORT_ROUTE = 16  # stops, up to which a scan just runs from start to end
    LONG_ROUTE = 60  # stops, beyond which even a thorough search prices only its shortlist


ctypedef struct Place:
    double cost
    int slot        # or NOWHERE, or NEW_ROUTE
    int position    # the vehicle type, for a new route
    int depot       # a reload that comes with it: the node if before it, minus the node if after


ctypedef struct Candidate:
    Place place     # its cost lacks the change of penalty
    double least


ctypedef struct Search:
    State* state
    const Model* model
    const Site* site
    int node
    bint blinks
    bint plain              # one set of tables, and no rule of a working day
    const double* legs_in   # the customer's rows of the tables, or NULL
    const double* legs_out
    const double* rides_in
    const double* rides_out
    Place best
    # Where the exact price is dear, only the best few bounds get one.
    int listed
    Candidate[SHORTLIST + 1] shortlist


cdef inline bint load_fits(const Search* search, Route* route, int after) noexcept nogil:
    cdef const Model* model = search.model
    cdef const Site* site = search.site
    cdef const Vehicle* vehicle = route.vehicle
    cdef int units = model.units, unit
    if (
        units == 1 and not model.depots
        and route.bulk + larger(site.delivery, site.pickup) <= vehicle.capacity
    ):
        return True
    if not route.has_peaks:
        fill_peaks(model, route)
    cdef const double* peaks = route.peaks + 2 * after * units
    for unit in range(units):
        if larger(
            peaks[2 * unit] + model.delivery[search.node * units + unit],
            peaks[2 * unit + 1] + model.pickup[search.node * units + unit],
        ) > capacity_of(model, vehicle, unit):
            return False
    return True


cdef inline int first_place(const Route* route, double done) noexcept nogil:
    # The first position after which a stop that ends at `done` can leave the next one in time.
    cdef int after = 0
    while after < route.size and route.stops[after + 1].latest < done:
        after += 1
    return after


cdef inline int timely_place(const Route* route, const Site* site, int after) noexcept nogil:
    # Where time has a price, a scan starts at the customer's time of day and then does the places
    # before. From the route's start, each place would beat the last, and would have to be priced.
    if route.size <= SHORT_ROUTE:
        return after
    while after < route.size and route.stops[after + 1].leave < site.ready:
        after += 1
    return after


cdef inline bint is_choosy(const Search* search, const Route* route) noexcept nogil:
    return route.size > (0 if search.blinks else LONG_ROUTE)


cdef inline double bar_of(const Search* search) noexcept nogil:
    # What the bound of a place has to beat.
    if search.listed < SHORTLIST:
        return search.best.cost
    return smaller(search.shortlist[SHORTLIST - 1].least, search.best.cost)


cdef inline void list_place(Search* search, Candidate candidate) noexcept nogil:
    cdef int rank = search.listed
    while rank > 0 and search.shortlist[rank - 1].least > candidate.least:
        search.shortlist[rank] = search.shortlist[rank - 1]
        rank -= 1
    search.shortlist[rank] = candidate
    search.listed += search.listed < SHORTLIST


cdef inline int spell_place(
    const Route* route, int node, int position, int depot, int* stops
) noexcept nogil:
    # Write out the route's stops with the new ones. Returns how many there are.
    cdef int size = position - 1
    memcpy(stops, route.nodes + 1, size * sizeof(int))
    if depot > 0:
        stops[size], size = depot, size + 1
    stops[size], size = node, size + 1
    if depot < 0:
        stops[size], size = -depot, size + 1
    memcpy(stops + size, route.nodes + position, (route.size + 1 - position) * sizeof(int))
    return size + route.size + 1 - position
