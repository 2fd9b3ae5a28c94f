"""Tasks for the tests' workers, and small requests."""

import os
import time

TINY = {
    "vehicles": [{"id": 1, "start_index": 0, "end_index": 0}],
    "jobs": [{"id": 7, "location_index": 1}],
    "matrices": {"car": {"durations": [[0, 600], [660, 0]]}},
}


def until(condition, seconds=60):
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.01)
    return value


def patient(control):
    control.report(os.getpid())
    until(lambda: control.stopped)
    return "best so far"


def deaf(control):
    control.report(os.getpid())
    time.sleep(60)


def pid(_):
    return os.getpid()


def faulty(_):
    raise KeyError("Mrs Smith, 4 High Street")
