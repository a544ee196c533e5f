"""Changes to a scenario. Each returns a new one that shares what it did not touch, so undo is cheap."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from planner.scenario.items import Item, Mission
from planner.scenario.model import Scenario
from planner.scenario.results import Plan, Roster
from planner.scenario.validity import check_size

# The settings of any kind of mission that hold ids, by the list that those are from.
MENTIONS = {
    "nodes": ("depot", "posts"),
    "edges": ("closed",),
    "targets": ("targets", "at_least"),
    "lanes": ("lanes",),
    "sensors": ("sensors_out",),
}


def fresh_ids(prefix: str, taken: Container[str | None]) -> Iterator[str]:
    return (id for n in count(1) if (id := f"{prefix}{n}") not in taken)


def fresh_names(name: str, taken: Container[str | None]) -> Iterator[str]:
    """Of 'Gate', 'Gate (2)', 'Gate (3)' and so on, those that are not taken."""
    return (other for n in count(1) if (other := f"{name} ({n})" if n > 1 else name) not in taken)


def fresh_name(name: str, taken: Container[str | None]) -> str:
    return next(fresh_names(name, taken))


def put(scenario: Scenario, group: str, *items: Item) -> Scenario:
    """Replaces the items that have these ids, or adds them."""
    if not items:
        return scenario
    new = {item.id: item for item in items}
    kept = [new.pop(old.id) if old.id in new else old for old in getattr(scenario, group)]
    return _with_list(scenario, group, (*kept, *new.values()))


def add(scenario: Scenario, group: str, *items: Item) -> Scenario:
    """As `put`, but quicker, for items whose ids are known to be new."""
    return _with_list(scenario, group, getattr(scenario, group) + items) if items else scenario


def _with_list(scenario: Scenario, group: str, items: tuple[Item, ...]) -> Scenario:
    check_size(group, len(items))
    change: dict[str, Any] = {group: items}
    return replace(scenario, **change)


def with_settings(mission: Mission, /, **changes: object) -> Mission:
    """The mission with some settings changed. None unsets one."""
    settings = mission.settings | changes
    return replace(mission, extra={k: v for k, v in settings.items() if v is not None or k not in changes})


def closing_parts(scenario: Scenario, origins: Mapping[str, str]) -> Scenario:
    """Every part of a closed street is closed. `origins` gives the street that each new edge was part of."""
    for mission in scenario.missions:
        closed = mission.settings.get("closed")
        if isinstance(closed, list) and (more := [part for part, whole in origins.items() if whole in closed]):
            scenario = put(scenario, "missions", with_settings(mission, closed=[*closed, *more]))
    return scenario


def retire(scenario: Scenario, group: str, heirs: Mapping[str, str | None]) -> Scenario:
    """Removes items. Missions and sensors that named one now name its heir, or nothing if that is None."""
    if not heirs:
        return scenario
    scenario = _with_list(scenario, group, tuple([item for item in getattr(scenario, group) if item.id not in heirs]))
    for mission in scenario.missions:
        named = [name for name in MENTIONS.get(group, ()) if not heirs.keys().isdisjoint(named_ids(mission, name))]
        changes = {name: _inherited(mission.settings[name], heirs) for name in named}
        scenario = put(scenario, "missions", with_settings(mission, **changes)) if changes else scenario
    listing = [s for s in scenario.sensors if group == "targets" and not heirs.keys().isdisjoint(s.targets or ())]
    return put(scenario, "sensors", *(replace(sensor, targets=_inherited(sensor.targets, heirs)) for sensor in listing))


def named_ids(mission: Mission, setting: str) -> list[str]:
    """The ids in a setting, however badly it is filled in."""
    value = mission.settings.get(setting)
    return [id for id in (value if isinstance(value, list | tuple | dict) else [value]) if isinstance(id, str)]


def _inherited(mention: Any, heirs: Mapping[str, str | None]) -> Any:
    if isinstance(mention, dict):
        return {heir: value for id, value in mention.items() if (heir := heirs.get(id, id))}
    if isinstance(mention, list | tuple):
        return [heir for id in mention if (heir := _inherited(id, heirs)) is not None]
    return heirs.get(mention, mention) if isinstance(mention, str) else mention


def remove_mission(scenario: Scenario, id: str) -> Scenario:
    return replace(
        scenario,
        missions=tuple(mission for mission in scenario.missions if mission.id != id),
        plans=tuple(plan for plan in scenario.plans if plan.mission != id),
        rosters=tuple(roster for roster in scenario.rosters if roster.mission != id),
    )


def keep_plan(scenario: Scenario, plan: Plan) -> Scenario:
    return replace(scenario, plans=(*(old for old in scenario.plans if old.mission != plan.mission), plan))


def keep_roster(scenario: Scenario, roster: Roster | None, instead_of: Roster | None = None) -> Scenario:
    """Adds a roster, replaces one, or with None removes one."""
    rosters = [roster if old is instead_of else old for old in scenario.rosters]
    return replace(scenario, rosters=tuple(filter(None, rosters if instead_of else [*rosters, roster])))
