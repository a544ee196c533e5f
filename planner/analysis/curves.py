"""How many do I need? A mission solved for ever more units, ever longer shifts or ever more speed."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from planner import wording
from planner.analysis.trials import USUAL_LIMIT_S, Bench, Trial, kept, trial_rows
from planner.errors import InputError, WatchbillError, about
from planner.exporters.rows import Row
from planner.missions.settings import Ask
from planner.plans import summary
from planner.plans.brief import Brief
from planner.plans.configuring import with_changes
from planner.plans.running import Request
from planner.plans.scoring import Result, score
from planner.scenario import edits
from planner.scenario.model import Scenario

MOST_POINTS, USUAL_POINTS, MORE_UNITS = 100, 8, 3
FACTORS = (0.5, 0.75, 1, 1.25, 1.5, 2)


@dataclass(frozen=True)
class Curve:
    setting: str
    trials: Sequence[Trial]

    def rows(self) -> list[Row]:
        return trial_rows(self.trials, self.setting)


def knobs(brief: Brief) -> dict[str, Ask]:
    """The settings that can be varied. Where the fewest units are asked for, only their number can."""
    asks = {name: brief.settings.asks()[name] for name in brief.kind.knobs}
    counts = {name: ask for name, ask in asks.items() if ask.input == "count"}
    unknown = any(
        not getattr(brief.settings, name) and not getattr(brief.settings, ask.excludes or name)
        for name, ask in counts.items()
    )
    return counts if unknown else asks


def present(brief: Brief, setting: str) -> float | None:
    """Fixed places settle the number that they exclude."""
    rival = brief.settings.asks()[setting].excludes
    places = getattr(brief.settings, rival) if rival else None
    return len(places) if places else getattr(brief.settings, setting)


def usual_values(brief: Brief, setting: str) -> list[float]:
    now = present(brief, setting) or MORE_UNITS
    if brief.settings.asks()[setting].input != "count":
        return [round(now * factor, 6) for factor in FACTORS]
    last = int(now) + MORE_UNITS
    return list(range(max(1, last - USUAL_POINTS + 1), last + 1))


def varied(scenario: Scenario, mission: str, setting: str, value: float) -> Scenario:
    return edits.put(scenario, "missions", with_changes(scenario, scenario.mission(mission), {setting: value}))


def curve(
    scenario: Scenario,
    setting: str | None = None,
    values: Sequence[float] | None = None,
    mission: str | None = None,
    *,
    time_limit: float = USUAL_LIMIT_S,
    seed: int | None = None,
    stop: Callable[[], bool] | None = None,
) -> Curve:
    """Solves a mission for each value of a setting, from the least up, with `time_limit` seconds for each."""
    return trace(Brief.of(scenario, mission), setting, values, Bench(time_limit, seed, stop or (lambda: False)))


def trace(brief: Brief, setting: str | None, values: Sequence[float] | None, bench: Bench) -> Curve:
    known, id, trials = knobs(brief), brief.mission.id, list[Trial]()
    setting = setting or next(iter(known))
    with about(brief.subject):
        if setting not in known:
            raise InputError(f"a curve cannot vary {setting!r}. {wording.choices(setting, known)}")
        chosen = _checked(usual_values(brief, setting) if values is None else values, known[setting])
    before: Result | None = None
    for value in chosen:
        site = varied(brief.scenario, id, setting, value)
        label = summary.amount(known[setting], value, wording.METRIC)
        starts = [*kept(site, id), *_carried(site, id, before)]
        if bench.stopped() or not (trial := bench.run(label, Request(site, id), trials, len(chosen), starts)):
            break
        trials.append(replace(trial, value=value))
        before = trial.result or before
    return Curve(setting, trials)


def _checked(values: Sequence[float], ask: Ask) -> list[float]:
    if not 1 <= len(values) <= MOST_POINTS:
        raise InputError(f"a curve has 1 to {MOST_POINTS} points, not {len(values)}")
    for value in values:
        if not (math.isfinite(value) and value > 0) or (ask.input == "count" and value % 1):
            raise InputError(
                f"{ask.label.lower()} must be a {'whole ' * (ask.input == 'count')}number above 0, not {value:g}"
            )
    return sorted({int(value) if ask.input == "count" else value for value in values})


def _carried(site: Scenario, mission: str, before: Result | None) -> Iterator[Result]:
    """The last point's plan, with any further units idle. A new speed may bring new steps, which it does not fit."""
    if before:
        with suppress(WatchbillError):
            brief = Brief.of(site, mission)
            yield score(
                brief, brief.kind.carry(site, brief.settings, before.plan.strategy), before.plan.method or "best"
            )
