"""A search's progress, for the `logging` module. Nothing is above INFO, so it is silent unasked."""

from __future__ import annotations

import logging

from .._model.result import Progress, Result

_log = logging.getLogger("swarmroute.search")
_STATE = "iteration %d at %.2f s: cost %.2f, %d vehicle(s), %d unserved"


def log_progress(now: Progress, before: Progress) -> None:
    """The first plan and each new best one are INFO, and other iterations DEBUG."""
    news = not now.iteration or (now.best_cost, now.unserved) != (before.best_cost, before.unserved)
    figures = (now.iteration, now.elapsed, now.best_cost, now.vehicles, now.unserved)
    _log.log(logging.INFO if news else logging.DEBUG, _STATE, *figures, extra={"progress": now})


def log_result(result: Result) -> None:
    figures = (result.stopped_by, result.iterations, result.elapsed, result.plan)
    extra = {"progress": result.history[-1]}
    _log.info("stopped by %s after %d iteration(s) and %.2f s: %r", *figures, extra=extra)
