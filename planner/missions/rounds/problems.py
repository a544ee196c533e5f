"""What keeps a `rounds` mission from being solved or printed, or wastes the guard's time."""

from collections.abc import Iterator

from planner import wording
from planner.missions.junction_targets import on_streets
from planner.missions.rounds.defaults import suitable_step_s, usual_hop_s
from planner.missions.rounds.game import MOST_TARGETS, faults
from planner.missions.rounds.settings import RoundsSettings
from planner.missions.rounds.walks import in_steps, walk_seconds
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem, setting_repair
from planner.scenario.values import Json


def problems(scenario: Scenario, settings: RoundsSettings) -> Iterator[Problem]:
    yield from on_streets(scenario, settings)
    if found := list(faults(scenario, settings)):
        yield from found
        return
    if settings.shift_fault:
        yield Problem("error", settings.shift_fault)
    seconds = walk_seconds(scenario, settings)
    if settings.shift_s < (longest_s := settings.step_s * float(in_steps(seconds, settings.step_s).max())):
        message = f"one walk may take {wording.duration(longest_s)}, so a sheet may run past the end of the shift"
        yield Problem("warning", message)
    hop_s, step_s = usual_hop_s(seconds), suitable_step_s(seconds)
    if 0 < 2 * hop_s < settings.step_s and step_s < settings.step_s:
        message = (
            f"the guard would mostly dawdle: neighbouring targets are about {wording.duration(hop_s)} apart, and "
            f"every walk counts as at least one time step of {wording.duration(settings.step_s)}"
        )
        repair = setting_repair(f"Take steps of {wording.duration(step_s)}", step_s=step_s)
        yield Problem("warning", message, repairs=(repair,))


def suggested(scenario: Scenario, settings: RoundsSettings) -> Json:
    if not 2 <= len(settings.chosen_targets(scenario)) <= MOST_TARGETS:
        return {}
    return {"step_s": suitable_step_s(walk_seconds(scenario, settings))}


def starter(scenario: Scenario) -> Json:
    return {"speed_kmh": 5} | suggested(scenario, RoundsSettings(speed_kmh=5))
