"""Scores the patrol that is in use today. It is kept in its mission's `today`: for each unit, a list of picks."""

import random
from typing import Any, NamedTuple

from planner.errors import InputError
from planner.missions.assessment import Assessment
from planner.missions.habit import Pick
from planner.patrols.patrol import Patrol
from planner.plans.brief import Brief
from planner.scenario import edits
from planner.scenario.items import Mission
from planner.scenario.model import Scenario


class Today(NamedTuple):
    assessment: Assessment
    patrols: list[Patrol]


class _InOrder(random.Random):
    """A draw shuffles the units, but here each must keep its own clicks."""

    def sample(self, population: Any, k: int, *, counts: Any = None) -> list[Any]:
        return list(population)[:k]


def picks_of(mission: Mission, units: int) -> list[list[Pick]]:
    """A list for each unit. What is not a pick is left out."""
    stored = mission.settings.get("today")
    lists = [
        one if isinstance(one, list | tuple) else [] for one in (stored if isinstance(stored, list | tuple) else ())
    ]
    return [[_pick(*raw) for raw in one if _is_pick(raw)] for one in [*lists, *[[]] * units][:units]]


def written(picks: list[list[Pick]]) -> list[list[list[object]]] | None:
    return [[list(pick if pick.share else pick[:2]) for pick in one] for one in picks] if any(picks) else None


def _pick(group: str, id: str, share: float = 0.0) -> Pick:
    """A share beyond a lane's end means that end."""
    return Pick(group, id, min(max(share, 0.0), 1.0))


def _is_pick(raw: object) -> bool:
    shapes = ([str, str], [str, str, float], [str, str, int])
    return isinstance(raw, list | tuple) and list(map(type, raw)) in shapes


def score_today(scenario: Scenario, mission: str | None = None) -> Today | None:
    """None while nothing is clicked in. A patrol that breaks a rule raises `RuleBroken`, which says where."""
    brief = Brief.of(scenario, mission)
    kind, names = brief.kind, brief.kind.habit.units(brief.settings)
    if not any(picks := picks_of(brief.mission, len(names))):
        return None
    for problem in kind.problems(scenario, brief.settings):
        if problem.severity == "error":
            raise InputError(problem.message)
    for name, own in zip(names, picks, strict=True):
        for number, pick in enumerate(own, 1):
            if pick.group not in kind.habit.groups or scenario.find(pick.ref) is None:
                raise InputError(f"{name}: stop {number} is no longer on the site. Take it back, or clear them all.")
    changes, strategy = kind.habit.strategy(scenario, brief.settings, picks)
    settings = kind.settings.read(scenario, edits.with_settings(brief.mission, **changes))
    assessment = kind.assess(scenario, settings, strategy)
    patrols = kind.patrols(scenario, settings, kind.sample(scenario, settings, strategy, _InOrder()), None)
    return Today(assessment, [one for one in patrols if not one.alarm or one.alarm.draw == 1])
