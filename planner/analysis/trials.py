"""Solves one variant of a mission among several. One that fails gives its cause, and the others go on."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial, reduce

from planner.errors import Cancelled, InputError, WatchbillError
from planner.exporters.rows import Row
from planner.plans.isolated import SolverDied, Watcher, solve_isolated
from planner.plans.running import Request, check_limit, solve_here
from planner.plans.scoring import Result, verify
from planner.scenario.model import Scenario
from planner.scenario.results import Plan
from planner.solving.budget import Budget
from planner.solving.step import COMPILING, UNSEARCHED

USUAL_LIMIT_S, COMPILE_S = 10.0, 300.0


@dataclass(frozen=True)
class Trial:
    label: str
    result: Result | None
    error: str | None
    seconds: float
    value: float | None = None
    """Of the setting that a curve varies."""

    @property
    def plan(self) -> Plan | None:
        return self.result.plan if self.result else None


@dataclass(frozen=True)
class Bench:
    """How each trial is solved, and who is told."""

    time_limit: float = USUAL_LIMIT_S
    seed: int | None = None
    stopped: Callable[[], bool] = lambda: False
    solve: Callable[[Request, Budget, Watcher], Result] = solve_here
    tell: Callable[[str, float, Sequence[Trial]], object] = field(default=lambda stage, share, done: None)
    """Called with what is being done, the share done, and the trials so far."""
    explain: Callable[[WatchbillError], str] = str
    """The words for a trial's failure. It may also log it."""

    def __post_init__(self) -> None:
        check_limit(self.time_limit)

    def apart(self) -> "Bench":
        """Each solve in a process of its own, which Stop can end at once."""
        return replace(self, solve=partial(solve_isolated, polite=True))

    def run(
        self, label: str, request: Request, done: Sequence[Trial], count: int, starts: Sequence[Result] = ()
    ) -> Trial | None:
        """The best of the solve and the `starts`, which are plans for the same request. None if Stop came first."""
        budget, found, error, stages = Budget(self.time_limit, self.stopped), list(starts), None, ["Starting"]
        request = replace(request, seed=self.seed)

        def watch(stage: str, best: Result | None = None) -> None:
            stages.append(stage)
            share = (len(done) + min(1, budget.elapsed() / budget.seconds)) / count
            self.tell(f"{label}: {stage.lower()}", share, tuple(done))

        watch("Starting")
        try:
            if not any(start.optimal for start in starts):
                found.append(self.solve(request, budget, watch))
            if stages[-1] == COMPILING and not self.stopped():
                # A plan found with no search would pass for all that this variant can do.
                seen = len(stages)
                loaded = Budget(COMPILE_S, self.stopped).until(
                    lambda: COMPILING in stages[seen:] and stages[-1] != COMPILING
                )
                self.solve(request, loaded, watch)
                found.append(self.solve(request, budget := Budget(self.time_limit, self.stopped), watch))
            error = f"it {UNSEARCHED}" if stages[-1] == COMPILING else None
        except Cancelled:
            return None
        except WatchbillError as failure:
            error = self.explain(failure).removeprefix(f"mission {request.mission!r}: ")
            found += filter(None, [failure.result] if isinstance(failure, SolverDied) else [])
        return Trial(label, reduce(_better, found) if found else None, error, budget.elapsed())


def _better(one: Result, other: Result) -> Result:
    return other.sharing_proof(one) if other.beats(one) else one.sharing_proof(other)


def kept(scenario: Scenario, mission: str) -> list[Result]:
    """The scenario's plan for a mission, if it has one that holds."""
    with suppress(InputError):
        return [verify(scenario, plan)] if (plan := scenario.plan(mission)) else []
    return []


def trial_rows(trials: Sequence[Trial], first: str) -> list[Row]:
    names = dict.fromkeys(name for trial in trials if trial.result for name in trial.result.assessment.figures)
    rows = []
    for trial in trials:
        result, row = trial.result, Row({first: trial.label if trial.value is None else trial.value})
        row.update({name: result.assessment.figures.get(name) if result else None for name in names})
        row.update(bound=result.plan.bound if result else None, optimal=str(result.optimal).lower() if result else None)
        row.update(seconds=round(trial.seconds, 2), error=trial.error)
        rows.append(row)
    return rows
