"""Small days on one straight road, where a unit of distance takes a minute."""

import swarmroute as sr


def street(orders, fleet, **fields):
    """`orders` maps each id to its place, or to that and a dict of its fields."""
    rows = [(0, {}), *(one if isinstance(one, tuple) else (one, {}) for one in orders.values())]
    defaults = {"delivery": 1, "pickup": 0, "ready": 0, "due": 1000, "service": 10}
    defaults |= {name: fields.pop(name) for name in ("priority", "skip_cost") if name in fields}
    columns = {
        name: [own.get(name, default) for _, own in rows] for name, default in defaults.items()
    }
    columns["delivery"][0] = columns["service"][0] = 0
    ids = ["yard", *orders]
    shipments = [
        sr.Shipment(ids.index(pickup), ids.index(delivery), load)
        for pickup, delivery, load in fields.pop("shipments", ())
    ]
    coords = [(place, 0) for place, _ in rows]
    return sr.Problem(ids=ids, coords=coords, fleet=fleet, shipments=shipments, **columns, **fields)


def nodes(problem, route):
    return [0 if one == "|" else problem.ids.index(one) for one in route]


def planned(problem, *routes, types=None):
    """Each route is text: a letter is a customer, and | a reload."""
    return sr.evaluate(problem, [nodes(problem, route) for route in routes], types)


def replan(problem, initial, **options):
    return sr.solve(problem, initial=initial, max_iterations=12, **options).plan


def routes(plan):
    ids = ("|", *plan.problem.ids[1:])
    paths = ("".join(ids[node] for node in route.path) for route in plan.routes)
    return dict(zip(plan.numbers, paths, strict=True))


def starts(plan):
    return {visit.id: visit.start for route in plan.routes for visit in route.visits}


def unserved(plan):
    return {plan.problem.ids[node]: why for node, why in (plan.unserved | plan.skipped).items()}


def broken(plan):
    return [(one.kind, one.message) for one in plan.violations]


def collect(place, amount=1, **fields):
    return place, {"delivery": 0, "pickup": amount, **fields}
