"""The list of problems that `watchbill check` prints and the window shows."""

from collections.abc import Iterator
from dataclasses import replace

from planner import wording
from planner.errors import InputError
from planner.inspection.site import site_problems
from planner.missions.registry import KINDS, kind_named
from planner.scenario.items import Mission, Ref
from planner.scenario.model import GROUPS, Scenario
from planner.scenario.problems import CHANGE_SETTINGS, LEAVE_OUT, NO_SENSOR, OUT_OF_REACH, Problem, Repair
from planner.scenario.records import likely_meant


def check(scenario: Scenario) -> list[Problem]:
    """What is wrong with the site and its missions, errors first."""
    found = [problem for mission in scenario.missions for problem in mission_problems(scenario, mission)]
    found += _misspellings(scenario)
    told = {(p.sort, p.where): index for index, p in enumerate(found) if p.sort in (OUT_OF_REACH, NO_SENSOR)}
    for problem in site_problems(scenario):
        if (index := told.get((problem.sort or "", problem.where))) is not None:
            found[index] = replace(found[index], repairs=(*found[index].repairs, *problem.repairs))
        else:
            found.append(problem)
    return sorted(found, key=lambda problem: problem.severity != "error")


def _misspellings(scenario: Scenario) -> Iterator[Problem]:
    """Unknown fields are kept in silence, unless they look like a slip that changes the plan."""
    for group, (cls, noun) in GROUPS.items():
        items = () if group == "missions" else reversed(getattr(scenario, group))
        for name, id in {name: item.id for item in items if item.extra for name in item.extra}.items():
            if meant := likely_meant(cls, name):
                message = f"{noun} {id!r}: the field {name!r} is not known and has no effect. Did you mean {meant!r}?"
                yield Problem("warning", message, where=Ref(group, id))


def mission_problems(scenario: Scenario, mission: Mission) -> list[Problem]:
    try:
        kind = kind_named(mission.kind)
        settings = kind.settings.read(scenario, mission)
        kind.method(settings.method, settings.options)
    except InputError as error:
        # A kind from another version is no fault of the file.
        if mission.kind not in KINDS:
            return [Problem("warning", str(error), mission.id)]
        lacking = [name for name in kind_named(mission.kind).starter(scenario) if mission.settings.get(name) is None]
        repair = Repair(f"Choose the {wording.some(lacking)} for me", "fill_settings", (mission.id, *lacking))
        return [Problem("error", str(error), mission.id, repairs=(repair,) if lacking else ())]
    found = list(kind.problems(scenario, settings))
    found += [
        Problem(
            "warning",
            f"the setting {name!r} is not known and has no effect. {wording.choices(name, kind.settings.asks())}",
        )
        for name in mission.settings
        if name not in kind.settings.asks()
    ]
    return [_of_mission(problem, mission.id) for problem in found]


def _of_mission(problem: Problem, id: str) -> Problem:
    repairs = (
        one._replace(ids=(id, *one.ids)) if one.action in (CHANGE_SETTINGS, LEAVE_OUT) else one
        for one in problem.repairs
    )
    return replace(problem, mission=id, repairs=tuple(repairs))
