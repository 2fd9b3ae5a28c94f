# The problem as the kernels see it.
#
# Nodes 0 to size - 1 are places. After them comes one terminal for each vehicle type, which stands
# at both ends of that type's routes: arcs leave it from the start depot and enter it at the end
# depot, or at no cost on an open route. So no kernel has a case for depots.
#
# Times count from the earliest shift. Hard limits include the tolerance, so a plain comparison is
# the one rule of feasibility.

cdef extern from *:
    const bint CHECKED "SWARMROUTE_CHECKED"


ctypedef enum Timing:
    UNTIMED     # time neither limits nor costs
    HARD        # it limits, and the earliest departure is as good as any
    SOFT        # it costs too, and the earliest departure is as good as any
    FLEXIBLE    # validity or cost depends on the departure


ctypedef enum Surface:
    PLANE
    SPHERE
    MATRIX


ctypedef enum Rounding:
    EXACT
    NEAREST
    DIMACS


ctypedef struct Site:
    # `Site` and `Vehicle` are NumPy records too, which Python fills by name.
    double opens            # service starts no earlier
    double service
    double deadline         # the latest valid arrival
    double delivery         # in the first load unit
    double pickup
    double ready
    double due
    double early_rate
    double late_rate        # 0 for a hard window; a terminal's prices the route's duration
    double limit            # the deadline without tolerance: a departure may aim at this one
    double skip_cost
    double bulk             # its largest share of a vehicle
    double remoteness       # distance from the nearest depot


ctypedef struct Vehicle:
    double capacity         # in the first load unit
    double fixed_cost
    double distance_cost
    double duration_cost    # 0 where the terminal's late_rate does the job
    double opens
    double last_departure   # when the start depot closes
    double max_duration     # inf where the terminal's deadline does the job
    double duration_limit   # the same without tolerance
    double max_distance
    double closes           # the end of its day, and its longest duration, for either departure
    double longest
    int max_stops
    int count
    int index
    int terminal


ctypedef struct Geometry:
    # Indexed by the nodes of the whole problem.
    Surface surface
    Rounding rounding
    int places
    double speed
    const double* points    # three a place: x, y, 0 or a unit vector
    const double* distance
    const double* duration  # or NULL


ctypedef struct Roads:
    Geometry geometry
    int width
    const int* source       # by node: the place where arcs out of it start
    const int* target       # the place where arcs into it end; -1 at a depot or an open end
    # Tables of width * width, or NULL on a large problem. The `_to` tables are transposed.
    const double* distance
    const double* distance_to
    const double* duration
    const double* duration_to


ctypedef struct Model:
    int size
    int width               # size + types
    int types
    int units
    Timing timing
    bint flexible           # routes choose their departure, even if that changes no cost
    bint optional           # some customer may be skipped
    double horizon          # a typical length of the day, to weigh overtime against other faults
    const Site* sites
    const Vehicle* vehicles
    const double* capacities    # [type * units + unit]
    const double* delivery  # [node * units + unit]
    const double* pickup
    int customer_count
    const int* customers    # those that the search tries to serve
    int reach
    const int* neighbours   # [node * reach + rank], nearest first; each row ends in -1
    Roads roads


cdef inline int require(bint condition, const char* claim) except -1 nogil:
    if not condition:
        with gil:
            raise AssertionError(claim.decode())
    return 0


cdef inline int out_of_memory() except -1 nogil:
    with gil:
        raise MemoryError()
