# What a new stop would add to a walked route, in constant time. Estimates only rank the places:
# a rule that is unknown here makes the search slower, and never wrong.

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport arc_charge, distance, duration
from swarmroute._kernels.branchless cimport larger, smaller
from swarmroute._kernels.routes.route cimport Route, Slack, Stage, least_change
from swarmroute._kernels.rules.limits cimport overtime_of
from swarmroute._kernels.rules.service cimport stay_at
from swarmroute._kernels.rules.walk cimport Walk, choose_window
from swarmroute._kernels.rules.windows cimport penalty, too_late
from swarmroute._kernels.types cimport SOFT, Client, Model, Roads, Vehicle, Window


ctypedef struct Arc:
    double length
    double ride
    double cost


cdef inline Arc arc_between(const Route* route, int a, int b, bint inbound) noexcept nogil:
    # In a loop over the arcs into `b`, the transposed tables keep them together in the cache.
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Roads* roads = route.roads
    cdef double length, ride
    if inbound and roads.distance != NULL:
        length = roads.distance_to[b * roads.width + a]
        ride = roads.duration_to[b * roads.width + a]
    else:
        length, ride = distance(roads, a, b), duration(roads, a, b)
    ride *= vehicle.pace
    return Arc(
        length, ride,
        vehicle.distance_cost * length + vehicle.travel_cost * ride + arc_charge(roads, a, b),
    )


cdef inline double old_arc_cost(const Route* route, int after) noexcept nogil:
    cdef const Vehicle* vehicle = route.vehicle
    if route.size == 0:
        return 0.0
    return (
        vehicle.distance_cost * route.visits[after + 1].leg
        + vehicle.travel_cost * route.visits[after + 1].ride
        + arc_charge(route.roads, route.nodes[after], route.nodes[after + 1])
    )


cdef inline double own_cost(
    const Model* model, const Vehicle* vehicle, int node, const Arc* way, double* clock,
    double* slack,
) noexcept nogil:
    # A new stop's service and penalty; inf if it is too late. `clock` moves on to its end, and
    # `slack` becomes the part of itself that was used.
    cdef double arrival = clock[0] + way.ride, stay = stay_at(model, vehicle, node, way.length)
    cdef const Window* window = choose_window(model, &model.clients[node], arrival)
    slack[0] = smaller(larger(window.ready - arrival, 0.0), slack[0])
    clock[0] = larger(arrival, window.opens) + stay
    if too_late(window, arrival):
        return INFINITY
    return vehicle.service_cost * stay + penalty(window, arrival + slack[0])


cdef inline double delay_cost(
    const Model* model, const Route* route, int position, const Arc* way, double clock, double shift
) noexcept nogil:
    # What it costs to leave for an old stop at `clock`, when the departure is `shift` later.
    cdef const Vehicle* vehicle = route.vehicle
    cdef const Stage* stage = &route.stages[position]
    cdef const Walk* end = &route.stages[route.size + 1].walk
    cdef double arrival = clock + way.ride, saved = 0, longer, span
    if not arrival <= route.visits[position].latest:
        return INFINITY
    if way.length == 0 or stage.leg.length == 0:
        saved = stage.leg.stay - stay_at(model, vehicle, route.nodes[position], way.length)
    if model.timing < SOFT:
        return -vehicle.service_cost * saved
    cdef const Slack* slack = &route.slacks[position]
    arrival = larger(arrival - saved, slack.arrive)
    longer = larger(arrival - slack.arrive - shift - stage.idle, 0.0)
    span = end.clock - end.departure + longer
    if span > vehicle.max_duration and not model.released:  # the goods may move its start
        return INFINITY
    return (
        least_change(slack, arrival) - vehicle.service_cost * saved + vehicle.duration_cost * longer
        + vehicle.overtime_cost * smaller(longer, overtime_of(vehicle, span))
    )


cdef inline double release_cost(
    const Model* model, const Route* route, int after, double release, double* clock
) noexcept nogil:
    # What it costs to hold the trip of position `after` back for a new stop's goods.
    cdef int trip = route.stages[after].trip
    cdef double late = release - route.visits[trip].leave
    if not late > 0:
        return 0.0
    clock[0] = larger(clock[0], release)
    if trip == after:
        return 0.0
    late = release + route.visits[trip + 1].ride
    if late > route.visits[trip + 1].latest:
        return INFINITY
    return least_change(&route.slacks[trip + 1], late) if model.timing >= SOFT else 0.0


cdef inline double order_cost(
    const Model* model, const Route* route, int after, const Client* client
) noexcept nogil:
    # What `order_charge` would add.
    if model.move_cost == 0 or client.home != route.vehicle.index:
        return 0.0
    cdef int before = after, behind = after + 1
    while before > 0 and model.clients[route.nodes[before]].home != client.home:
        before -= 1
    while behind <= route.size and model.clients[route.nodes[behind]].home != client.home:
        behind += 1
    before = model.clients[route.nodes[before]].rank if before else -1
    behind = model.clients[route.nodes[behind]].rank if behind <= route.size else model.width
    return model.move_cost * ((before > client.rank) + (client.rank > behind) - (before > behind))


cdef inline bint has_left(const Route* route, int after) noexcept nogil:
    return route.vehicle.under_way != 0 and route.stages[after].trip == 0
