from swarmroute._kernels.types cimport Model, Vehicle


ctypedef struct Schedule:
    # A route, driven from one departure time.
    double distance     # over the roads that exist
    double charges      # of its arcs
    double penalty      # all that time costs
    double time_warp    # by how much hard limits on time are missed
    double travel       # the time spent driving, and serving; not kept on a plain problem
    double work
    int gaps            # arcs with no road
    int faults


ctypedef struct Row:
    # A row of a route's timetable: a stop, or the end.
    double leg
    double ride
    double arrival
    double start
    double departure
    double setup
    double earliness    # these three are filled in by `timetable` alone
    double lateness
    double penalty
    int faults
    int window          # the choices: its window, the breaks taken before it, and their last run
    int breaks
    int run


cdef Schedule drive(
    const Model* model, const Vehicle* vehicle, const int* stops, int size, double departure,
    Row* rows,
) noexcept nogil
