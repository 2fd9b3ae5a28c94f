"""Plan mode against VROOM itself, and its times against trying every one."""

import itertools
import json
import math
import random

import pytest
from vroom_requests import request, with_steps
from vroom_support import osrm_stub, real_vroom

from swarmroute import InputError
from swarmroute._cli.vroom import routers
from swarmroute._files.vroom.times import Stop, start_times
from swarmroute._server.schemas import VROOM
from swarmroute._vroom import Options, answer

TIMED = ("lead_time", "delay")


def plain(value):
    """Without the clock's readings, and with VROOM's unordered lists in order."""
    if isinstance(value, list):
        return list(map(plain, value))
    if not isinstance(value, dict):
        return value
    members = {key: plain(one) for key, one in value.items() if key != "computing_times"}
    for key in ("violations", "unassigned"):
        if isinstance(members.get(key), list):
            members[key].sort(key=lambda one: json.dumps(one, sort_keys=True))
    return members


def as_good(ours, theirs):
    """By the windows missed, and then the span. Times are cut to seconds, and may differ by one."""
    missed, span = (
        [
            sum(one["duration"] for one in r["violations"] if one["cause"] in TIMED)
            for r in (ours, theirs)
        ],
        [r["steps"][-1]["arrival"] - r["steps"][0]["arrival"] for r in (ours, theirs)],
    )
    return (missed[0], span[0] - 1) <= (missed[1], span[1])


def untimed(route):
    """What does not depend on the times chosen."""
    keys = ("type", "id", "setup", "service", "load", "location", "location_index", "description")
    steps = [[step.get(key) for key in keys] for step in route["steps"]]
    causes = [one for one in route["violations"] if one["cause"] not in TIMED]
    return steps, causes, [route.get(key) for key in ("distance", "priority", "pickup", "geometry")]


@pytest.mark.parametrize(
    ("seeds", "flags"), [(range(150), ""), (range(150, 165), "r"), (range(165, 180), "rg")]
)
def test_every_key_is_as_vroom_gives_it(seeds, flags, tmp_path):
    """VROOM leaves some timetables out of its search. Only there may our times differ."""
    pytest.importorskip("vroom")
    days = [with_steps(request(seed, routed="r" in flags), seed) for seed in seeds]
    same = 0
    with osrm_stub() as stub:
        roads = routers(stub.flags[1::4], stub.flags[3::4])
        options = Options(0, plan_mode=True, geometry="g" in flags, roads=roads)
        verdicts = real_vroom(stub, tmp_path, days, "-c", *["-g"] * options.geometry)
        for day, theirs in zip(days, map(plain, verdicts), strict=True):
            if theirs["code"]:
                with pytest.raises(InputError, match="cannot keep their service_at"):
                    answer(day, options)
                same += 1
                continue
            ours = plain(answer(day, options))
            assert ours["unassigned"] == theirs["unassigned"]
            if ours["routes"] == theirs["routes"]:
                assert ours == theirs
                same += 1
            for mine, other in zip(ours["routes"], theirs["routes"], strict=True):
                assert untimed(mine) == untimed(other)
                if mine != other:
                    assert as_good(mine, other)
    assert same >= 0.85 * len(days)


def keys_in(value):
    if isinstance(value, dict):
        return {*value, *keys_in(list(value.values()))}
    return set().union(*map(keys_in, value)) if isinstance(value, list) else set()


def test_those_requests_use_every_key():
    def named(schema):
        inner = [*schema.get("properties", {}).values()]
        inner += filter(None, map(schema.get, ("items", "additionalProperties")))
        return set(schema.get("properties", ())).union(*map(named, inner))

    used = keys_in([with_steps(request(seed), seed) for seed in range(150)])
    assert named(VROOM) - used == {"options", *"cgltx"}
    assert "matrix" in used


def timetables(stops, horizon):
    """Every way to give the stops whole times, as (total miss, span, times)."""

    def extend(times, free, owed):
        if len(times) == len(stops):
            yield times
            return
        stop = stops[len(times)]
        first = free if stop.leg is None else max(free, owed + stop.leg)
        for time in range(max(first, stop.bounds[0]), min(stop.bounds[1], horizon) + 1):
            done = time + stop.work
            yield from extend([*times, time], done, owed + stop.work if stop.leg is None else done)

    for times in extend([], 0, 0):
        missed = sum(
            min(max(opens - time, time - closes, 0) for opens, closes in stop.windows)
            for stop, time in zip(stops, times, strict=True)
        )
        yield missed, times[-1] - times[0], times


@pytest.mark.parametrize("seed", range(60))
def test_the_times_are_the_best_of_all(seed):
    rng = random.Random(seed)

    def stop(leg):
        edges = sorted(rng.sample(range(8), rng.choice([2, 4])))
        bounds = rng.choice([(0, math.inf)] * 6 + [(rng.randrange(8), math.inf), (0, 5)])
        return Stop(list(itertools.pairwise(edges))[::2], bounds, rng.randrange(2), leg)

    stops = [stop(0), *(stop(rng.choice([None, None, 0, 2])) for _ in range(3)), stop(3)]
    every = list(timetables(stops, 18))
    shortest = min(every, default=[None])[-1]
    earliest = min(every, key=lambda one: (one[0], one[2][-1], *one[1:]), default=[None])[-1]
    assert start_times(stops, finish_early=False) == shortest
    assert start_times(stops, finish_early=True) == earliest
