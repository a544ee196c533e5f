"""Adds a mission, or changes one, and refuses settings that could not be solved."""

from dataclasses import replace
from typing import Any

from planner import wording
from planner.errors import InputError, about
from planner.missions.registry import KINDS, kind_named
from planner.plans.brief import Brief
from planner.plans.checking import mission_problems
from planner.scenario import edits
from planner.scenario.items import Mission, Ref
from planner.scenario.model import Scenario
from planner.scenario.records import read_record, write_record
from planner.scenario.values import Json


def new_mission(scenario: Scenario, id: str, kind: str) -> Mission:
    """A mission with sensible settings for this site."""
    return with_changes(scenario, Mission(id=id, kind=kind), kind_named(kind).starter(scenario))


def with_changes(scenario: Scenario, mission: Mission, changes: Json) -> Mission:
    """Also unsets what the changes exclude, and moves on the settings that still held their suggested values."""
    model, before = kind_named(mission.kind).settings, following(scenario, mission)
    loose = [
        name
        for name, ask in model.asks().items()
        if ask.follows and (changes[name] is None if name in changes else name in before)
    ]
    mission = edits.with_settings(mission, **model.displacing(changes) | dict.fromkeys(loose))
    now = _suggested(scenario, mission)
    return edits.with_settings(mission, **{name: now.get(name) for name in loose})


def following(scenario: Scenario, mission: Mission) -> set[str]:
    """The settings that are unset or hold their suggested values, of those that follow the others."""
    model = kind_named(mission.kind).settings
    names = [name for name, ask in model.asks().items() if ask.follows]
    suggested = _suggested(scenario, mission) if names else {}
    # A fixed default is a value like any other.
    held = {name: mission.settings.get(name, model.model_fields[name].default) for name in names}
    return {name for name in names if held[name] in (None, suggested.get(name))}


def _suggested(scenario: Scenario, mission: Mission) -> Json:
    kind = kind_named(mission.kind)
    try:
        return kind.suggested(scenario, kind.settings.read(scenario, mission))
    except InputError:
        return {}


def set_mission(scenario: Scenario, id: str, /, kind: str | None = None, **settings: Any) -> Scenario:
    """The scenario with a mission added or changed. A setting of None goes back to its default."""
    with about(f"mission {id!r}"):
        mission = scenario.find(Ref("missions", id))
        if not isinstance(mission, Mission):
            if kind is None:
                raise InputError(f"it is new, so it needs a kind (--kind). {wording.choices('', KINDS)}")
            mission = new_mission(scenario, id, kind)
        elif kind not in (None, mission.kind):
            fresh = new_mission(scenario, id, kind or "")
            mission = replace(fresh, name=mission.name, extra=fresh.settings | mission.settings)
        known = ["name", *kind_named(mission.kind).settings.asks()]
        for name, value in settings.items():
            if name not in known and not (value is None and name in mission.settings):
                raise InputError(f"there is no setting {name!r}. {wording.choices(name, known)}")
        raw = write_record(with_changes(scenario, mission, settings))
        mission = read_record(Mission, {k: v for k, v in raw.items() if v is not None or k not in settings})
        scenario = edits.put(scenario, "missions", mission)
        Brief.of(scenario, id)
        # A site may get its mission before its targets, and before what a repair would give them.
        for problem in mission_problems(scenario, mission) if scenario.targets else ():
            if problem.severity == "error" and not (problem.where and problem.repairs):
                raise InputError(problem.message)
    return scenario
