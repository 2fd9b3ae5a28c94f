# The problem as the kernels see it.
#
# Nodes 0 to size - 1 are places. After them comes one terminal for each vehicle type, which stands
# at both ends of that type's routes: arcs leave it from the start depot and enter it at the end
# depot, or at no cost on an open route. So no kernel has a case for depots. Last comes a node for
# each depot at which some type may reload: these are the only depots that stand inside a route.
# A vehicle that is on the road is a type of its own, whose terminal is left from where it is.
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


ctypedef enum Balance:
    UNEVEN
    BY_DURATION
    BY_STOPS


ctypedef enum Whereabouts:
    NOT_LEFT
    ON_THE_ROAD
    AT_DEPOT    # between two trips: it goes on with a reload, or not at all


ctypedef enum Role:
    SINGLE      # a job of one stop
    PICKUP      # the two stops of a shipment
    DELIVERY


ctypedef struct Window:
    # `Window`, `Client`, `BreakRun` and `Vehicle` are NumPy records too. Python fills them by name.
    double opens            # service starts no earlier
    double deadline         # the latest valid arrival
    double ready
    double due
    double early_rate
    double late_rate        # 0 for a hard window; a terminal's prices the route's duration
    double limit            # the deadline without tolerance: a departure may aim at this one


ctypedef struct Client:
    # What a node asks for. Depots and terminals have such a record too.
    double service          # the least that any type takes
    Window window           # the hull, if it has several
    double delivery         # from the depot and for it, in the first load unit
    double pickup
    double skip_cost
    double bulk             # its largest share of a vehicle
    double remoteness       # distance from the nearest depot
    double setup
    double release
    long long worth         # what it adds to `Totals.missing` if it is required and left out
    int first_window        # in `Model.windows`
    int window_count
    int kind                # its row of `Model.barred`
    int home                # the type that it stays with unless `move_cost` is paid, or -1
    int rank                # its place in the older plan's route
    int role
    int partner             # the other stop of its shipment, or -1
    int holder              # the vehicle on the road that has its goods, or -1
    int from_depot          # whether its goods have yet to be loaded at a depot


ctypedef struct BreakRun:
    # A run of a type's breaks, all on one leg. The empty run after `taken` breaks describes the
    # next break instead: `ready` is when it can begin, and `deadline` is that of its last window.
    double duration
    double ready            # the leg ends no earlier
    double deadline         # the leg starts no later
    double limit            # the same without tolerance
    double excused          # a route that ends before this needs no further break
    int taken               # the breaks that are over after it
    int later               # the same run in later windows, in `Model.runs`; or 0
    int max_load            # its row of `Model.break_loads`, or -1


ctypedef struct Vehicle:
    double capacity         # in the first load unit, over all its trips
    double fixed_cost       # on the road: minus the cost of driving straight to the end
    double distance_cost
    double duration_cost    # 0 where the terminal's late_rate does the job
    double opens
    double last_departure   # when the start depot closes
    double max_duration     # inf where the terminal's deadline does the job
    double duration_limit   # the same without tolerance
    double max_distance
    double closes           # the end of its day, and its longest duration, for either departure
    double longest
    double pace             # multiplies travel times
    double travel_cost
    double service_cost
    double max_travel
    double regular_duration
    double overtime_cost
    double reload_time
    int max_reloads
    int break_count
    int first_run           # in `Model.runs`
    int times               # its row of `Model.times`, or -1
    int under_way           # a `Whereabouts`; its load is its row of `Model.aboard`
    int profile             # in `Model.profiles`
    int max_stops
    int count
    int index
    int fleet_index         # differs for a vehicle with a start of its own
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
    const double* charge    # what an arc costs beside its length and its time, or NULL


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


ctypedef double (*CostFunction)(const int*, int, int, void*) noexcept nogil


ctypedef struct Hook:
    CostFunction function
    void* data
    bint failed
    double value            # the one that it failed with


ctypedef struct Model:
    int size
    int width               # size + types + depots
    int types
    int depots              # to reload at
    int units
    Timing timing
    bint windowed           # the time of day decides which customers fit together
    bint flexible           # routes choose their departure, even if that changes no cost
    bint optional           # some customer may be skipped
    double horizon          # a typical length of the day, to weigh time warp against other faults
    const Client* clients
    const Vehicle* vehicles
    const double* capacities    # [type * units + unit]
    const double* delivery  # [node * units + unit]
    const double* pickup
    const double* carried   # the change of load by a shipment, or by goods that are aboard
    const double* aboard    # [type * units + unit]
    int customer_count
    const int* customers    # those that the search tries to serve
    int reach
    const int* neighbours   # [node * reach + rank], nearest first; each row ends in -1
    double least_rate       # no type drives a unit of distance for less
    Roads roads             # the first profile, by which customers count as near
    const Roads* profiles
    int profile_count
    bint uniform            # every type takes the same time and distance over an arc
    bint restricted         # some type may not serve some customer, or pays to
    bint walked             # rules are in use that the plain scan does not know
    bint exact              # the judge prices every change, and the walk only ranks them
    bint released           # some goods are ready late
    bint choices            # breaks or several windows: a schedule has to be chosen
    bint paired             # there are shipments
    bint weighted           # some customers are worth more than others
    double wait_price       # what the walk would pay to spare a unit of waiting
    const Window* windows   # or NULL, if no node has several
    const BreakRun* runs
    const double* break_loads       # [row * units + unit], or NULL
    const double* times             # [2 * (row * places + place)]: service, then set-up
    const unsigned char* barred     # [kind * types + type]
    const unsigned char* reloads    # [type * depots + depot]: whether it may reload there
    double move_cost
    Hook* hook              # the caller's own cost of a route, or NULL
    Balance balance         # a route pays `balance_rate` times its squared excess over the level
    double balance_level
    double balance_rate


cdef inline int require(bint condition, const char* claim) except -1 nogil:
    if not condition:
        with gil:
            raise AssertionError(claim.decode())
    return 0


cdef inline int out_of_memory() except -1 nogil:
    with gil:
        raise MemoryError()
