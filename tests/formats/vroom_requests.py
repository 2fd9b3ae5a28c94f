"""Seeded small requests that use every key of VROOM's input, with steps that break its limits."""

import random

HOUR = 3600
TYPES = ("van", "truck")


def request(seed, *, routed=False):
    """With `routed` it has positions only, and otherwise matrices for both profiles."""
    rng = random.Random(seed)
    size, units = 7, rng.choice([0, 1, 3])
    points = [[round(rng.uniform(0, 0.1), 4), round(rng.uniform(0, 0.1), 4)] for _ in range(size)]
    keys = ["durations", *(key for key in ("distances", "costs") if rng.random() < 0.5)]
    profiles = rng.choice([["car"], ["car", "bike"]])
    old = keys == ["durations"] and profiles == ["car"] and rng.random() < 0.7
    origin = rng.choice([0, 8 * HOUR, 1_900_000_000])

    def some(share=0.5, **members):
        return {key: value for key, value in members.items() if rng.random() < share}

    def place(key):
        row = rng.randrange(size)
        if routed:
            return {key: points[row]}
        return {f"{key}_index": row} | some(0.3, **{key: points[row]})

    def amount(most):
        return [rng.randint(0, most) for _ in range(units)]

    def windows():
        edges = sorted(rng.sample(range(origin, origin + 4 * HOUR), 2 * rng.choice([1, 1, 2, 3])))
        return [edges[at : at + 2] for at in range(0, len(edges), 2)]

    def per_type():
        return some(**{name: rng.randrange(900) for name in TYPES})

    def stop(number):
        text = f"n° {number}"
        return {"id": number} | some(
            description=text, service=rng.randrange(600), time_windows=windows()
        )

    def task(number):
        timed = some(
            setup=rng.randrange(300), setup_per_type=per_type(), service_per_type=per_type()
        )
        return stop(number) | place("location") | timed

    def shared():
        return some(0.4, skills=rng.sample([1, 2, 3], 1), priority=rng.randint(0, 100))

    def vehicle(number):
        ends = rng.choice([["start"], ["end"], ["start", "end"], ["start", "end"]])
        costs = some(fixed=rng.randrange(999), per_task_hour=rng.randrange(5000))
        if routed or "costs" not in keys:
            costs |= some(per_hour=rng.randrange(9000))
        if routed or "distances" in keys:
            costs |= some(per_km=rng.randrange(99))
        return {
            "id": number,
            "profile": rng.choice(profiles),
            **{key: value for end in ends for key, value in place(end).items()},
            **({"capacity": amount(30)} if units else {}),
            **some(0.7, time_window=[origin + rng.randrange(HOUR), origin + 3 * HOUR]),
            **some(description="a van", type=rng.choice(TYPES), skills=[1, 2], costs=costs),
            **some(0.3, speed_factor=rng.choice([0.7, 1.13, 2]), max_tasks=rng.randrange(6)),
            **some(0.3, max_travel_time=rng.randrange(HOUR), max_distance=rng.randrange(30_000)),
            "breaks": [
                stop(one) | (some(max_load=amount(12)) if units else {})
                for one in range(rng.choice([0, 1, 3]))
            ],
        }

    def matrix(most):
        return [[rng.randrange(most) * (a != b) for a in range(size)] for b in range(size)]

    jobs = [
        task(number) | shared() | some(delivery=amount(9), pickup=amount(9), amount=amount(9))
        for number in range(rng.randint(1, 7))
    ]
    shipments = [
        {"pickup": task(number), "delivery": task(number + 1)} | shared() | some(amount=amount(9))
        for number in range(rng.randint(0, 3))
    ]
    day = {"vehicles": [vehicle(1), vehicle(2)], "jobs": jobs, "shipments": shipments}
    if old and not routed:
        day["matrix"] = matrix(1500)
    elif not routed:
        day["matrices"] = {
            name: {key: matrix(1500 if key == "durations" else 9000) for key in keys}
            for name in profiles
        }
    return day


def with_steps(day, seed):
    """Most tasks and breaks, in any order, and now and then a time that a step must keep."""
    rng = random.Random(seed)
    tasks = [("job", job["id"]) for job in day["jobs"]]
    tasks += [(end, one[end]["id"]) for one in day["shipments"] for end in ("pickup", "delivery")]
    drivers = rng.choices([0, 1, None], [6, 3, 1], k=len(tasks))
    for index, vehicle in enumerate(day["vehicles"]):
        own = [task for task, driver in zip(tasks, drivers, strict=True) if driver == index]
        own += [("break", one["id"]) for one in vehicle["breaks"] if own and rng.random() < 0.9]
        steps = [{"type": kind, "id": number} for kind, number in rng.sample(own, len(own))]
        if steps and rng.random() < 0.5:
            steps = [{"type": "start"}, *steps, {"type": "end"}]
        for step in steps if "time_window" in vehicle else ():
            if rng.random() < 0.06:
                key = rng.choice(["service_at", "service_after", "service_before"])
                step[key] = rng.randint(*vehicle["time_window"])
        vehicle["steps"] = steps
    return day
