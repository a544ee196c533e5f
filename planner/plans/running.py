"""Runs a method in this process, and turns its steps into scored plans."""

import math
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from planner.errors import InputError, WatchbillError, about
from planner.plans.brief import Brief
from planner.plans.scoring import Result, score
from planner.scenario.model import Scenario
from planner.scenario.results import Plan
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step

DEFAULT_LIMIT_S = 60.0
QUIET_S, LONG_QUIET_S = 0.4, 6.0
MOST_HISTORY = 200

History = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class Request:
    scenario: Scenario
    mission: str | None = None
    method: str | None = None
    options: Mapping[str, Any] | None = None
    seed: int | None = None


@dataclass(frozen=True)
class Update:
    """News of a solve. `result` is left out when only the stage or the bound has changed."""

    stage: str
    result: Result | None
    bound: float | None
    history: History
    findings: Json

    def applied_to(self, previous: Result | None) -> Result | None:
        if (result := self.result or previous) is None:
            return None
        return replace(result, plan=replace(result.plan, history=self.history, **self.findings)).bounded(self.bound)


def solve(
    scenario: Scenario,
    mission: str | None = None,
    *,
    method: str | None = None,
    options: Mapping[str, Any] | None = None,
    time_limit: float = DEFAULT_LIMIT_S,
    seed: int | None = None,
    stop: Callable[[], bool] | None = None,
) -> Plan:
    """The best plan found within `time_limit` seconds, or by the time that `stop()` returns true."""
    check_limit(time_limit)
    request, budget = Request(scenario, mission, method, options, seed), Budget(time_limit, stop or (lambda: False))
    return solve_here(request, budget, lambda stage, best: None).plan


def solve_here(request: Request, budget: Budget, watch: Callable[[str, Result | None], object]) -> Result:
    result = None
    for update in updates(request, budget):
        watch(update.stage, result := update.applied_to(result))
    if result is None:
        raise WatchbillError("no plan was found in time")
    return result


def check_limit(seconds: float) -> None:
    if not (math.isfinite(seconds) and seconds > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {seconds:g}")


def updates(request: Request, budget: Budget) -> Iterator[Update]:
    brief = Brief.of(request.scenario, request.mission)
    kind, settings = brief.kind, brief.settings
    with about(brief.subject):
        name = request.method or settings.method
        options = (settings.options if name == settings.method else {}) | dict(request.options or {})
        method = kind.method(name, options)
        for problem in kind.problems(brief.scenario, settings):
            if problem.severity == "error":
                raise InputError(problem.message)
        reporter = _Reporter(brief, name, budget)
        step = None
        for step in method.run(
            kind.game(brief.scenario, settings), budget, np.random.default_rng(request.seed), method.filled(options)
        ):
            if reporter.due(step):
                yield reporter.report(step)
        if step:
            yield reporter.report(step)


class _Reporter:
    """Scoring a large plan takes time from the search, so it is done only now and then."""

    def __init__(self, brief: Brief, method: str, budget: Budget) -> None:
        self._brief, self._method, self._budget = brief, method, budget
        self._stage, self._next = "", 0.0
        self._written: Callable[[], Json] | None = None
        self._result: Result | None = None
        self._history: History = ()

    def due(self, step: Step) -> bool:
        return step.stage != self._stage or time.monotonic() >= self._next

    def report(self, step: Step) -> Update:
        began, fresh = time.monotonic(), None
        if step.strategy and step.strategy is not self._written:
            self._result = fresh = score(self._brief, step.strategy(), self._method)
            self._written = step.strategy
        bound = step.bound
        if self._result:
            bounded = self._result.bounded(bound)
            # A bound that a lawful plan beats is no proof.
            bound = None if (bounded.gap or 0) < 0 else bounded.plan.bound
            point = (round(self._budget.elapsed(), 2), bounded.objective, *([] if bound is None else [bound]))
            self._history = (*self._history[:: 2 if len(self._history) >= MOST_HISTORY else 1], point)
        now = time.monotonic()
        self._stage, self._next = (
            step.stage,
            now + max(QUIET_S, min(20 * (now - began), LONG_QUIET_S), 3 * (now - began)),
        )
        return Update(step.stage, fresh, bound, self._history, step.findings)
