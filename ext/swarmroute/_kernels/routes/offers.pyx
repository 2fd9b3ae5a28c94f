"""From a job's place on a walked route to its price; and the places that come with a reload."""

from libc.math cimport INFINITY

from swarmroute._kernels.arcs cimport distance
from swarmroute._kernels.branchless cimport larger
from swarmroute._kernels.rng cimport below
from swarmroute._kernels.routes.change cimport Change, judged_cost, price, walked_cost
from swarmroute._kernels.routes.estimates cimport (Arc, arc_between, delay_cost, old_arc_cost,
                                                   order_cost, own_cost, release_cost)
from swarmroute._kernels.routes.places cimport (BLINK, Candidate, Place, Search, bar_of, is_choosy,
                                                list_place, spell_place)
from swarmroute._kernels.routes.route cimport Route
from swarmroute._kernels.rules.custom cimport custom_cost
from swarmroute._kernels.rules.load cimport can_carry
from swarmroute._kernels.rules.reloads cimport first_depot, is_depot, may_reload
from swarmroute._kernels.types cimport Model

cimport swarmroute._kernels.inlining  # no-cython-lint


cdef void price_place(Search* search, Route* route, Place place) noexcept nogil:
    """Make a place the best, if it is. If it comes from an estimate, its load is known to fit."""
    cdef int* stops = search.state.scratch
    cdef Change change = Change(
        route, route, stops, spell_place(search.model, route, search.node, &place, stops),
        place.position - 1, route.size + 1 - place.position - place.between,
    )
    cdef double bar = search.best.cost + route.extra * search.state.asking
    place.judged = search.judges or route.judged
    if place.judged or not search.model.walked:
        place.cost = judged_cost(search.model, &change) - route.cost
    elif search.state.asking:
        place.cost = price(search.model, &change, route.cost + bar) - route.cost
    else:
        place.cost = walked_cost(search.model, &change, route.cost + bar) - route.cost
    if search.state.asking and place.cost < bar:
        place.cost += custom_cost(search.model, route.vehicle, stops, change.size) - route.extra
    if place.cost < search.best.cost and not (
        search.blinks and route.size and below(&search.state.rng, BLINK) == 0
    ):
        search.best = place


cdef void offer(Search* search, Route* route, Place place) noexcept nogil:
    """Put a place on the shortlist by its estimate, or price it if nothing may be passed over."""
    if is_choosy(search, route):
        list_place(search, Candidate(place, place.cost))
    else:
        price_place(search, route, place)


cdef inline bint may_split(const Model* model, const Route* route, int position) noexcept nogil:
    """Whether a reload beside this position would leave no trip empty."""
    return not is_depot(model, route.nodes[position]) or position == 0 and route.vehicle.under_way


cdef inline double reload_estimate(
    const Search* search, const Route* route, const Place* place, double bar
) noexcept nogil:
    """For the job's stops in a row, with the depot before or after them."""
    cdef const Model* model = search.model
    cdef int after = place.position - 1, count = 0, index
    cdef int[5] way
    cdef Arc[4] arcs
    way[0] = route.nodes[after]
    for index in range(4):
        way[count + 1] = (
            place.depot if index == 0 else search.node if index == 1
            else search.partner if index == 2 else -place.depot
        )
        count += way[count + 1] > 0 or way[count + 1] == 0 and 0 < index < 3
    way[count + 1] = route.nodes[after + 1]
    cdef double cost = -old_arc_cost(route, after), clock = route.visits[after].leave, shift = 0
    cdef double used
    for index in range(count + 1):
        arcs[index] = arc_between(route, way[index], way[index + 1], False)
        cost += arcs[index].cost
    if not cost < bar:
        return INFINITY
    if place.depot < 0 and model.released:
        cost += release_cost(model, route, after, search.client.release, &clock)
    for index in range(count):
        used = route.stages[after].walk.slack - shift
        cost += own_cost(model, route.vehicle, way[index + 1], &arcs[index], &clock, &used)
        shift += used
        if way[index + 1] == place.depot:
            clock = larger(clock, search.client.release)
    cost += delay_cost(model, route, after + 1, &arcs[count], clock, shift)
    return cost + order_cost(model, route, after, search.client)


cdef void offer_reloads(Search* search, Route* route, Place place, double fixed) noexcept nogil:
    """The place with a reload just before the job, and with one just after."""
    cdef const Model* model = search.model
    cdef int* stops = search.state.scratch
    cdef int depot, side, size
    cdef double length
    for depot in range(first_depot(model), model.width):
        for side in range(2 if may_reload(model, route.vehicle, depot) else 0):
            if not may_split(model, route, place.position - 1 + side):
                continue
            length = distance(route.roads, route.nodes[place.position - 1 + side], depot)
            length += distance(route.roads, depot, search.node) - route.visits[place.position].leg
            if route.vehicle.distance_cost * length + fixed >= bar_of(search) and length < INFINITY:
                continue
            place.depot = -depot if side else depot
            place.cost = fixed + reload_estimate(search, route, &place, bar_of(search) - fixed)
            if place.cost < bar_of(search):
                size = spell_place(model, route, search.node, &place, stops)
                if can_carry(model, route.vehicle, stops, size):
                    offer(search, route, place)


cdef void price_places(Search* search, Route* route, int slot) noexcept nogil:
    """Price every place of a route."""
    cdef const Model* model = search.model
    cdef Place place = Place(0, slot, 0, 0, 0, True)
    cdef int after, last, depot
    cdef bint reloads = route.reloads < route.vehicle.max_reloads
    for after in range(route.size + 1):
        for last in range(after, route.size + 1 if search.partner >= 0 else after + 1):
            if last > after and is_depot(model, route.nodes[last]):
                break
            place.position, place.between, place.depot = after + 1, last - after, 0
            price_place(search, route, place)
            for depot in range(first_depot(model), model.width if reloads else 0):
                if may_reload(model, route.vehicle, depot) and may_split(model, route, after):
                    place.depot = depot
                    price_place(search, route, place)
                if may_reload(model, route.vehicle, depot) and may_split(model, route, last + 1):
                    place.depot = -depot
                    price_place(search, route, place)
