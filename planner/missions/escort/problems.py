"""What keeps an `escort` mission from being solved, or its boats from doing their work."""

from collections.abc import Iterator

import numpy as np

from planner import wording
from planner.arrays import Flags, Floats
from planner.errors import InputError
from planner.missions.escort import defaults
from planner.missions.escort.harbour import Harbour, harbour_of
from planner.missions.escort.settings import OVERTIME_S, EscortSettings
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem, Repair, setting_repair
from planner.scenario.values import clock_seconds

# A boat may fall behind by this share without a warning.
LAG = 0.02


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
    settings, ferries = harbour.settings, _ferry_speeds(harbour) * (1 - LAG)
    outrun = ferries > settings.speed_ms

    def pace(step_s: float) -> Floats:
        """A step ends at a station, which wastes some of a boat's speed."""
        whole = settings.speed_ms * (step_s + OVERTIME_S) // np.maximum(parts_m, 1e-9)
        return np.asarray(whole * parts_m / step_s)

    usual = defaults.step_s(settings, harbour.spacing_m)
    steps = (step for step in defaults.round_steps(usual) if step <= settings.duration_s)
    better = next((step for step in steps if (pace(step) >= ferries)[~outrun].all()), None)
    # Not every longer step helps, so the one that does is named.
    change = f"Make the step {better:g} s" if better else "Lengthen the step"
    repair = setting_repair(change, step_s=better) if better else None
    advice = f"{change} (step_s), or set the stations nearer (spacing_m)."
    if stuck.any():
        reach, part = (wording.distance(metres) for metres in (harbour.reach_m[0], parts_m[stuck].min()))
        message = f"the boats cannot move on {_named(harbour, stuck)}: a step takes them {reach}, and the next station"
        yield _warning(harbour, stuck, f"{message} is {part} away. {advice}", repair)
    if (behind := (pace(harbour.step_s) < ferries) & ~outrun & ~stuck).any():
        speeds = pace(harbour.step_s)[behind][0], ferries[behind][0] / (1 - LAG)
        message = (
            f"the boats cannot keep up with the ferries on {_named(harbour, behind)}: ending each step at a station "
            "holds them to {}, and ferries make {}. ".format(*map(_speed, speeds))
        )
        yield _warning(harbour, behind, message + advice, repair)
    if outrun.any():
        message = (
            f"the boats cannot keep up with the ferries on {_named(harbour, outrun)}, which make up to "
            f"{_speed(ferries.max() / (1 - LAG))}. If they can go faster, raise their top speed (speed_kmh)."
        )
        yield _warning(harbour, outrun, message, None)


def _ferry_speeds(harbour: Harbour) -> Floats:
    """By lane, the speed that ferries keep for half their time under way. Timetables in minutes have wild extremes."""
    legs: dict[str, list[Floats]] = {lane.id: [np.zeros((0, 2))] for lane in harbour.lanes}
    for ferry, voyage in zip(harbour.ferries, harbour.voyages, strict=True):
        legs[ferry.lane].append(np.abs(np.diff(np.column_stack([voyage.fractions, voyage.times]), axis=0)))
    speeds = np.zeros(len(legs))
    for lane, rows in enumerate(map(np.concatenate, legs.values())):
        shares, seconds = rows[rows[:, 0] > 0].T
        if len(shares):
            usual = np.quantile(shares / seconds, 0.5, weights=seconds, method="inverted_cdf")
            speeds[lane] = usual * harbour.lines[lane].length_m
    return speeds


def _speed(metres_a_second: float) -> str:
    return f"{wording.number(3.6 * metres_a_second)} km/h ({wording.knots(metres_a_second)})"


def _named(harbour: Harbour, lanes: Flags) -> str:
    names = [repr(harbour.lanes[lane].label) for lane in np.flatnonzero(lanes)]
    return ("lane " if len(names) == 1 else "lanes ") + wording.some(names, 2)


def _warning(harbour: Harbour, lanes: Flags, message: str, repair: Repair | None) -> Problem:
    where = Ref("lanes", harbour.lanes[lanes.argmax()].id)
    return Problem("warning", message, where=where, repairs=(repair,) if repair else ())
