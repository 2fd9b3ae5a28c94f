"""`Solver`: a search that can be advanced, fed, pickled and resumed."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from typing import Any

import numpy as np

from .._model.checks import choice, number, whole
from .._model.errors import InputError
from .._model.plan import Plan
from .._model.problem import Problem
from .._model.result import Interrupted, Progress, Result
from .._old_pickles import solver_state
from .._pricing.arrays import Ints
from .._pricing.custom import CostFunction, custom_cost
from .._pricing.evaluate import as_plan, checked_problem
from .._pricing.routes import Routes, with_types
from .._pricing.under_way.day import Day
from .._pricing.under_way.wishes import refuse_without_plan
from .anchor import DayAnchor
from .budget import Budget
from .context import Context
from .crew import Crew
from .fallback import Fallback
from .log import log_progress, log_result
from .loop import Loop
from .met import RouteMet, Trail
from .paper.swarm import PublishedSwarm
from .parameters import Parameters
from .solution import Row, Solution, Stored, better
from .tuned.balance import BalancedSwarm
from .tuned.swarm import TunedSwarm

ALGORITHMS = ("tuned", "paper", "pso")
BALANCES = ("duration", "stops")
MAX_THREADS = 1024
_HISTORY = 4000
_SECONDS_TO_REPORT_A_STOP = 2.5e-5
_STATE_VERSION = 3
_MOST_REPLAYED = 500  # iterations

Callback = Callable[[Progress], object]


class Solver:
    """The search behind `solve`, with the same arguments. Making it builds the first plan.

    The limits cover the whole run, however it is cut into steps, and only the time spent inside
    the solver counts. A callback may call `offer` and `result`. While the solver works, other
    threads may read `best`, `progress` and `result`, and are refused anything else.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        time_limit: float | None = None,
        max_iterations: int | None = None,
        seed: int | None = 0,
        algorithm: str = "tuned",
        threads: int = 1,
        initial: Routes | None = None,
        parameters: Parameters | None = None,
        balance: str | None = None,
        move_cost: float = 0.0,
        now: float | None = None,
        delays: Mapping[int | str, float] | None = None,
        locked: Iterable[int | str] | None = None,
        route_cost: CostFunction | None = None,
    ) -> None:
        self._algorithm = choice("algorithm", algorithm, ALGORITHMS)
        self._seed = whole("seed", np.random.SeedSequence().entropy if seed is None else seed)
        threads = whole("threads", threads, low=1, high=MAX_THREADS)
        if not isinstance(parameters, Parameters | None):
            raise InputError(f"parameters must be a swarmroute.Parameters, not {parameters!r}")
        self._budget = _budget(time_limit, max_iterations)
        self._balance = None if balance is None else choice("balance", balance, BALANCES)
        move_cost = number("move_cost", move_cost, finite=False)
        if initial is None:
            refuse_without_plan(move_cost=move_cost or None, now=now, delays=delays, locked=locked)
        self._problem = checked_problem(problem)
        self._options: dict[str, Any] = {
            "time_limit": time_limit,
            "max_iterations": max_iterations,
            "balance": balance,
            "move_cost": move_cost,
        }
        if (custom := custom_cost(route_cost)) is not None:
            self._options["route_cost"] = route_cost
        self._owner, self._at_work = threading.RLock(), False
        self._offers: list[tuple[int, list[Row]]] = []
        self._loop: Loop[Any] | None = None
        self._history: list[Progress] = []
        self._stride = 1
        self._halt = "running"
        self._kernel_seconds = 0.0
        with self._budget.running():
            if isinstance(initial, Stored):
                self._before = initial.before
            else:
                self._before = None if initial is None else as_plan(problem, initial, route_cost)
            day = None
            if self._before is not None:
                day = Day(problem, self._before, move_cost, now=now, delays=delays, locked=locked)
                self._options |= day.wishes.given
            if self._algorithm != "tuned":
                _refuse_unmodelled(self._algorithm, problem, self._options)
            self._context = Context(
                problem, parameters or Parameters(), self._budget, self._seed, threads, day
            )
            self._context.charge(custom)
        reserve = _SECONDS_TO_REPORT_A_STOP * problem.size
        self._budget.reserve = min(reserve, self._budget.time_limit / 4)
        self._first = Solution(np.empty(0, np.intc), 0.0, self._context.size, 0)
        self._latest = self._progress(0.0, None)
        self._trail = Trail(self._context)
        self._fallback = None if custom is None else Fallback(self._context, self._first)
        with self._working() as crew:
            anchor = self._context.anchor
            tour = anchor.as_planned() if isinstance(anchor, DayAnchor) else None
            if isinstance(initial, Stored):
                tour = anchor.inward(initial)
            try:
                self._start(tour)
            except KeyboardInterrupt:
                if self._loop is None and custom is None:  # a hasty plan is better than none
                    crew.watch.ring()
                    self._start(tour)
                raise

    def __getstate__(self) -> dict[str, Any]:
        """Plain values, which a later version of the search can go on from."""
        context = self._context
        options = {"seed": self._seed, "algorithm": self._algorithm, "threads": context.threads}
        return {
            "version": _STATE_VERSION,
            "problem": self._problem,
            "options": {**self._options, **options, "parameters": context.parameters},
            "best": context.stored(self._answer().tour),
            "before": self._before,
            "history": [*self._history, self._latest],
            "elapsed": self._budget.elapsed,
            "replay": (self._initial, self._offers) if self._replayable() else None,
        }

    def __setstate__(self, stored: dict[str, Any]) -> None:
        """Go on from the best plan; or repeat a short seeded run, so that it ends as it would."""
        state = stored if "version" in stored else solver_state(stored)
        if state["version"] > _STATE_VERSION:
            raise InputError("this Solver was pickled by a later swarmroute: upgrade to open it")
        *history, latest = state["history"]
        if state["version"] < 3 and state["options"].get("move_cost"):
            state = state | {"replay": None}  # reordering a route was free then
        initial, offers = state["replay"] or (state["best"], [])
        start = None if initial is None else Stored.of(initial)
        if start is not None:
            start.before = state.get("before")
        Solver.__init__(self, state["problem"], **state["options"], initial=start)
        if state["replay"]:
            for iteration, tour in offers:
                self.step(iteration - self._budget.iteration)
                self.offer(Stored.of(tour))
            self.step(latest.iteration - self._budget.iteration)
            self.offer(Stored.of(state["best"]))  # in case another build searches otherwise
        self._budget.resume(latest.iteration, state["elapsed"])
        self._history, self._latest = history, self._progress(latest.fraction, latest.perturbation)

    def _replayable(self) -> bool:
        return self._budget.time_limit == math.inf and self._budget.iteration <= _MOST_REPLAYED

    @property
    def best(self) -> Plan:
        """The best plan so far."""
        return self._context.plan(self._answer())

    @property
    def progress(self) -> Progress:
        """The state after the last iteration. Unlike `best`, it costs nothing to read."""
        return self._latest

    @property
    def done(self) -> bool:
        """Whether a limit is reached, or more search would find nothing."""
        return self._finished() is not None

    @property
    def steps(self) -> int:
        """How many times `tuned` has removed strings and put them back."""
        return self._context.steps

    @property
    def kernel_seconds(self) -> float:
        """The time spent in compiled kernels, over all threads."""
        return self._kernel_seconds

    def step(self, iterations: int = 1) -> bool:
        """Advance by some iterations, within the limits. Returns whether more can follow."""
        self._advance(whole("iterations", iterations), None)
        return not self.done

    def run(self, callback: Callback | None = None) -> Result:
        """Advance until a limit is reached, or `callback` returns true."""
        if not (callback is None or callable(callback)):
            raise InputError(f"callback must be a function of the progress, not {callback!r}")
        self._advance(math.inf, callback)
        result = self.result()
        log_result(result)
        return result

    def offer(self, routes: Routes, vehicle_types: Iterable[int] | None = None) -> bool:
        """Hand in a plan. It is repaired if need be. Returns whether it is the new best."""
        with self._working():
            if vehicle_types is not None:
                routes = with_types(routes, vehicle_types)
            tour = self._context.checked(routes)
            solution, before = self._context.adopt(tour, seed=0), self._answer()
            if self._replayable() and better(solution, before):
                self._offers.append((self._budget.iteration, self._context.stored(tour)))
            if self._loop is not None:
                self._loop.offer(solution)
            self._trail.note(solution)
            self._update(self._latest.fraction, None)
        return better(self._answer(), before)

    def routes_met(self) -> list[RouteMet]:
        """The distinct valid routes that the search has met and kept, the best plan's first.

        They are those of the pool, where `tuned` keeps one, and of the plans that have led.
        """
        with self._alone():
            pool = getattr(self._loop and self._loop.swarm, "pool", None)
            return self._trail.routes(self.best, pool and pool.store)

    def result(self) -> Result:
        """The run so far."""
        return self._result(self._answer())

    def _result(self, best: Solution) -> Result:
        history = [one for one in self._history if one.iteration < self._latest.iteration]
        stopped_by = self._halt if self._halt != "running" else self._finished() or "running"
        started = time.perf_counter()
        plan = self._context.plan(best)
        self._budget.charge(time.perf_counter() - started)
        return Result(
            plan=plan,
            algorithm=self._algorithm,
            seed=self._seed,
            iterations=self._budget.iteration,
            elapsed=self._budget.elapsed,
            stopped_by=stopped_by,
            history=(*history, self._latest),
        )

    def _start(self, initial: Ints | None) -> None:
        context = self._context
        self._initial = None if initial is None else context.stored(initial)
        given = None if initial is None else context.adopt(initial)
        if self._balance:
            swarm: Any = BalancedSwarm(context, given, self._balance)
        elif self._algorithm == "tuned":
            swarm = TunedSwarm(context, given)
        else:
            swarm = PublishedSwarm(context, given, apm=self._algorithm == "paper")
        if context.size:
            self._loop = Loop(context, swarm)
        self._record(0.0, None)

    def _advance(self, iterations: float, callback: Callback | None) -> None:
        with self._working(stepping=True) as crew:
            self._halt = "running"
            while iterations > 0 and self._loop and not self.done and crew.watch.error is None:
                fraction = self._budget.progress()
                perturbation = self._loop.iterate(fraction)
                self._budget.iteration += 1
                iterations -= 1
                self._record(self._budget.progress(), perturbation)
                if callback is not None and callback(self._latest):
                    self._halt = "callback"
                    break

    @contextmanager
    def _alone(self) -> Iterator[None]:
        if not self._owner.acquire(blocking=False):
            raise RuntimeError("the solver is at work in another thread: call from its callback")
        try:
            yield
        finally:
            self._owner.release()

    @contextmanager
    def _working(self, *, stepping: bool = False) -> Iterator[Crew]:
        """One call, by one thread. A call from the callback is part of the call that runs it."""
        with self._alone():
            nested, self._at_work = self._at_work, True
            try:
                if nested and stepping:
                    raise RuntimeError("a callback cannot advance the solver that calls it")
                with nullcontext(self._context.crew) if nested else self._clocked() as crew:
                    yield crew
            finally:
                self._at_work = nested

    @contextmanager
    def _clocked(self) -> Iterator[Crew]:
        """The clock and the threads of one call. Ctrl-C becomes `Interrupted`."""
        context = self._context
        try:
            with self._budget.running():
                context.crew = crew = Crew(context.threads, self._budget.seconds_left)
                try:
                    yield crew
                finally:
                    crew.dismiss()
                if crew.watch.error is not None:
                    raise crew.watch.error
        except KeyboardInterrupt:
            raise Interrupted(self._halted("interrupt")) from None
        except BaseException as error:
            if context.data.custom is not None and error is context.data.custom.failure:
                result = self._halted("error")
                with suppress(AttributeError):  # its class may allow no new attribute
                    error.result = result  # type: ignore[attr-defined]
            raise

    def _halted(self, cause: str) -> Result:
        """The run so far, without another call of the caller's `route_cost`."""
        self._halt, fallback = cause, self._fallback
        with fallback.standing_in() if fallback else nullcontext(self._answer()) as best:
            self._latest = self._progress(self._latest.fraction, None, best)
            return self._result(best)

    def _answer(self) -> Solution:
        return self._first if self._loop is None else self._loop.swarm.answer(self._loop.best)

    def _finished(self) -> str | None:
        loop = self._loop
        if loop is None or loop.swarm.settled(loop.best, loop.noimp):
            return "converged"
        return self._budget.spent

    def _progress(
        self, fraction: float, perturbation: str | None, answer: Solution | None = None
    ) -> Progress:
        answer = answer or self._answer()
        cost, vehicles, unserved = self._context.anchor.totals(answer)
        return Progress(
            iteration=self._budget.iteration,
            elapsed=self._budget.elapsed,
            fraction=fraction,
            best_cost=cost,
            gbest_cost=(self._loop.gbest if self._loop else answer).cost + (cost - answer.cost),
            vehicles=vehicles,
            unserved=unserved,
            perturbation=perturbation,
        )

    def _update(self, fraction: float, perturbation: str | None) -> None:
        answer, before = self._answer(), self._latest
        leader = self._loop and self._loop.gbest
        self._trail.note(answer, leader if isinstance(leader, Solution) else answer)
        if self._fallback is not None:
            self._fallback.note(answer)
        self._latest = self._progress(fraction, perturbation, answer)
        log_progress(self._latest, before)

    def _record(self, fraction: float, perturbation: str | None) -> None:
        self._update(fraction, perturbation)
        if self._latest.iteration % self._stride == 0:
            self._history.append(self._latest)
        if len(self._history) > _HISTORY:
            self._history, self._stride = self._history[::2], 2 * self._stride
        self._kernel_seconds += sum(self._context.kernel_times)
        self._context.kernel_times.clear()


def _refuse_unmodelled(algorithm: str, problem: Problem, options: dict[str, Any]) -> None:
    wishes = [*problem.day_rules, *(name for name in ("balance", "move_cost") if options[name])]
    wishes += ["now"] * (options.get("now") is not None) + ["locked"] * bool(options.get("locked"))
    wishes += ["route_cost"] * ("route_cost" in options)
    if np.isfinite(problem.skip_cost).any():
        wishes.insert(0, "optional customers (skip_cost)")
    if wishes:
        raise InputError(f"{algorithm} cannot model {', '.join(wishes)}: use tuned")


def _budget(time_limit: float | None, max_iterations: int | None) -> Budget:
    return Budget(
        None if time_limit is None else number("time_limit", time_limit, finite=False),
        None if max_iterations is None else whole("max_iterations", max_iterations),
    )
