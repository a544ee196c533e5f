"""What keeps an `escort` mission from being solved, or its boats from doing their work."""

from collections.abc import Iterator

import numpy as np

from planner import wording
from planner.arrays import Flags, Floats
from planner.errors import InputError
from planner.missions.escort import defaults
from planner.missions.escort.harbour import Harbour, harbour_of
from planner.missions.escort.pace import LAG, boat_pace, keeps_up
from planner.missions.escort.settings import EscortSettings
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem, Repair, setting_repair
from planner.scenario.values import clock_seconds


def problems(scenario: Scenario, settings: EscortSettings) -> Iterator[Problem]:
    try:
        harbour = harbour_of(scenario, settings)
        parts_m, reach_m = np.array([cuts[1] for cuts in harbour.cuts]), harbour.reach_m[0]
    except InputError as error:
        yield Problem("error", str(error))
        return
    if not harbour.ferries:
        yield Problem("error", _no_service(scenario, settings))
        return
    yield from _too_slow(harbour, parts_m, parts_m > reach_m)
    if not settings.radius_m:
        message = "with a range of 0 a boat protects a ferry only at the very same spot. Widen it (radius_m)."
        yield Problem("warning", message)
    if (sparse := parts_m > 2 * settings.radius_m * (1 + 1e-6)).any() and settings.radius_m:
        spacing = defaults.spacing_m(settings, harbour.lines)
        message = (
            f"stations are up to {wording.distance(parts_m.max())} apart, over twice the range, so a waiting boat "
            "cannot protect the water between them. Set them nearer (spacing_m)."
        )
        repair = setting_repair(f"Set them {wording.distance(spacing)} apart", spacing_m=spacing)
        yield _warning(harbour, sparse, message, repair if spacing <= 2 * settings.radius_m else None)


def _no_service(scenario: Scenario, settings: EscortSettings) -> str:
    lanes = {lane.id for lane in settings.chosen_lanes(scenario)}
    times = [time for ferry in scenario.ferries if ferry.lane in lanes for time, _ in ferry.timetable]
    if not times:
        return "its lanes have no ferries to protect. Add some, or import a timetable."
    return (
        f"no ferry is in service from {settings.start} to {settings.end}. The first is at "
        f"{min(times, key=clock_seconds)} and the last at {max(times, key=clock_seconds)}: change start and end."
    )


def _too_slow(harbour: Harbour, parts_m: Floats, stuck: Flags) -> Iterator[Problem]:
    settings, ferries = harbour.settings, harbour.ferry_paces[0]
    outrun, boats = ferries * (1 - LAG) > settings.speed_ms, boat_pace(settings.speed_ms, harbour.step_s, parts_m)
    steps = (step for step in defaults.round_steps(harbour.usual_step_s) if step <= settings.duration_s)
    better = next((step for step in steps if keeps_up(settings.speed_ms, step, parts_m, ferries)), None)
    # Not every longer step helps, so the one that does is named.
    change = f"Make the step {better:g} s" if better else "Lengthen the step"
    repair = setting_repair(change, step_s=better) if better else None
    advice = f"{change} (step_s), or set the stations nearer (spacing_m)."
    if stuck.any():
        reach, part = (wording.distance(metres) for metres in (harbour.reach_m[0], parts_m[stuck].min()))
        message = f"the boats cannot move on {_named(harbour, stuck)}: a step takes them {reach}, and the next station"
        yield _warning(harbour, stuck, f"{message} is {part} away. {advice}", repair)
    if (behind := (boats < ferries * (1 - LAG)) & ~outrun & ~stuck).any():
        speeds = boats[behind][0], ferries[behind][0]
        message = (
            f"the boats cannot keep up with the ferries on {_named(harbour, behind)}: ending each step at a station "
            "holds them to {}, and ferries make {}. ".format(*map(_speed, speeds))
        )
        yield _warning(harbour, behind, message + advice, repair)
    if outrun.any():
        message = (
            f"the boats cannot keep up with the ferries on {_named(harbour, outrun)}, which make up to "
            f"{_speed(ferries.max())}. If they can go faster, raise their top speed (speed_kmh)."
        )
        yield _warning(harbour, outrun, message, None)


def _speed(metres_a_second: float) -> str:
    return f"{wording.number(3.6 * metres_a_second)} km/h ({wording.knots(metres_a_second)})"


def _named(harbour: Harbour, lanes: Flags) -> str:
    names = [repr(harbour.lanes[lane].label) for lane in np.flatnonzero(lanes)]
    return ("lane " if len(names) == 1 else "lanes ") + wording.some(names, 2)


def _warning(harbour: Harbour, lanes: Flags, message: str, repair: Repair | None) -> Problem:
    where = Ref("lanes", harbour.lanes[lanes.argmax()].id)
    return Problem("warning", message, where=where, repairs=(repair,) if repair else ())
