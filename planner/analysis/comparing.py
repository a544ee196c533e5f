"""Methods side by side on one mission, and two missions side by side on one site."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from planner.analysis.trials import USUAL_LIMIT_S, Bench, Trial, kept, trial_rows
from planner.errors import InputError, about
from planner.exporters.rows import Row
from planner.missions.assessment import Assessment
from planner.plans import summary
from planner.plans.brief import Brief
from planner.plans.running import Request
from planner.scenario import edits
from planner.scenario.items import Mission
from planner.scenario.model import Scenario


class Change(NamedTuple):
    """What he expects at one target under two plans. Where there is no attacker, the minutes until it is passed."""

    target: str
    name: str
    before: float
    after: float


@dataclass(frozen=True)
class Comparison:
    what: str
    trials: Sequence[Trial]

    def rows(self) -> list[Row]:
        return trial_rows(self.trials, self.what)

    def changes(self, first: int = 0, second: int = 1) -> list[Change]:
        """From one trial to another. Empty unless both have a plan."""
        one, other = (self.trials[index].result if index < len(self.trials) else None for index in (first, second))
        return changes(one.assessment, other.assessment) if one and other else []


def changes(before: Assessment, after: Assessment) -> list[Change]:
    """For the targets of both, those that lose most protection first."""
    if (before.group, before.workload is None) != (after.group, after.workload is None):
        return []
    # A vessel's worst sailing may be another one under each plan.
    old, new = ({one.name if side.timeline else one.target: one for one in side.listed()} for side in (before, after))
    factor = 1 / 60 if before.workload else 1
    found = [
        Change(
            one.target, one.name, factor * summary.figures(before, old[key])[1], factor * summary.figures(after, one)[1]
        )
        for key, one in new.items()
        if key in old
    ]
    return sorted(found, key=lambda change: change.before - change.after)


def compare(
    scenario: Scenario,
    mission: str | None = None,
    *,
    methods: Sequence[str] | None = None,
    against: str | None = None,
    time_limit: float = USUAL_LIMIT_S,
    seed: int | None = None,
    stop: Callable[[], bool] | None = None,
) -> Comparison:
    """Solves a mission by each of `methods` (default: all), or else sets it beside the mission `against`."""
    methods = [methods] if isinstance(methods, str) else methods
    return side_by_side(scenario, mission, methods, against, Bench(time_limit, seed, stop or (lambda: False)))


def side_by_side(
    scenario: Scenario, mission: str | None, methods: Sequence[str] | None, against: str | None, bench: Bench
) -> Comparison:
    brief, trials = Brief.of(scenario, mission), list[Trial]()
    if against is None:
        with about(brief.subject):
            for name in methods or ():
                brief.kind.method(name, {})
        asked = [
            (name, Request(scenario, brief.mission.id, name)) for name in dict.fromkeys(methods or brief.kind.methods)
        ]
    elif methods:
        raise InputError("compare either methods or two missions, not both at once")
    else:
        asked = [(one.label, Request(scenario, one.id)) for one in (scenario.mission(against), brief.mission)]
    for label, request in asked:
        # A mission's own plan is the one in use, so that is the one to compare.
        if against and (held := kept(scenario, request.mission or "")):
            trials.append(Trial(label, held[0], None, 0.0))
        elif bench.stopped() or not (trial := bench.run(label, request, trials, len(asked))):
            break
        else:
            trials.append(trial)
    return Comparison("mission" if against else "method", trials)


def with_copy(scenario: Scenario, mission: Mission) -> tuple[Scenario, Mission]:
    """For a what-if. The copy starts with the same plan, which its first change puts out of date."""
    id = next(edits.fresh_ids(f"{mission.id}-", {one.id for one in scenario.missions}))
    name = edits.fresh_name(f"{mission.label}, what if", {one.name for one in scenario.missions})
    scenario = edits.put(scenario, "missions", copy := replace(mission, id=id, name=name))
    if plan := scenario.plan(mission.id):
        scenario = edits.keep_plan(scenario, replace(plan, mission=id))
    return scenario, copy
