"""Changes to a scenario. Each returns a new one that shares what it did not touch, so undo is cheap."""

from collections.abc import Container, Iterator
from dataclasses import replace
from itertools import count
from typing import Any

from planner.scenario.items import Item, Mission
from planner.scenario.model import Scenario
from planner.scenario.results import Plan, Roster


def fresh_ids(prefix: str, taken: Container[str | None]) -> Iterator[str]:
    return (id for n in count(1) if (id := f"{prefix}{n}") not in taken)


def fresh_name(name: str, taken: Container[str | None]) -> str:
    """'Gate', or else 'Gate (2)', 'Gate (3)' and so on."""
    return name if name not in taken else next(other for n in count(2) if (other := f"{name} ({n})") not in taken)


def put(scenario: Scenario, group: str, item: Item) -> Scenario:
    """Replaces the item that has this id, or adds it."""
    items = {old.id: old for old in getattr(scenario, group)} | {item.id: item}
    change: dict[str, Any] = {group: tuple(items.values())}
    return replace(scenario, **change)


def with_settings(mission: Mission, /, **changes: object) -> Mission:
    """The mission with some settings changed. None unsets one."""
    settings = mission.settings | changes
    return replace(mission, extra={k: v for k, v in settings.items() if v is not None or k not in changes})


def remove_target(scenario: Scenario, id: str) -> Scenario:
    """Removes a target, and every mention of it."""

    def without(mention: object) -> Any:
        if isinstance(mention, dict):
            return {key: value for key, value in mention.items() if key != id}
        return [other for other in mention if other != id] if isinstance(mention, list) else mention

    return replace(
        scenario,
        targets=tuple(target for target in scenario.targets if target.id != id),
        sensors=tuple(replace(sensor, targets=without(sensor.targets)) for sensor in scenario.sensors),
        missions=tuple(
            with_settings(m, **{key: without(m.settings[key]) for key in {"targets", "at_least"} & {*m.settings}})
            for m in scenario.missions
        ),
    )


def remove_mission(scenario: Scenario, id: str) -> Scenario:
    return replace(
        scenario,
        missions=tuple(mission for mission in scenario.missions if mission.id != id),
        plans=tuple(plan for plan in scenario.plans if plan.mission != id),
        rosters=tuple(roster for roster in scenario.rosters if roster.mission != id),
    )


def keep_plan(scenario: Scenario, plan: Plan) -> Scenario:
    return replace(scenario, plans=(*(old for old in scenario.plans if old.mission != plan.mission), plan))


def keep_roster(scenario: Scenario, roster: Roster) -> Scenario:
    return replace(scenario, rosters=(*scenario.rosters, roster))
