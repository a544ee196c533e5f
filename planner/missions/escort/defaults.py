"""Stations and steps that suit the boats and the lanes. Plans without settings of their own rest on these rules."""

import math
from collections.abc import Iterator, Sequence

from planner.arrays import Floats
from planner.missions.escort import pace
from planner.missions.escort.settings import EscortSettings
from planner.network.lanes import LaneLine, plane_of
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds

RADII_APART = 0.8
USUAL_STATIONS = 600
STATIONS_A_STEP, FEWEST_STEPS, MOST_WAITING = 2, 10, 0.05
MORNING_H, SHIFT_H, USUAL_RANGE_M = 6, 4, 500.0


def spacing_m(settings: EscortSettings, lines: Sequence[LaneLine]) -> float:
    """Near enough for a boat's rings to overlap, and for it to keep beside a ferry. Long lanes get fewer."""
    radius, lengths = settings.radius_m, [line.length_m for line in lines]
    coarse = sum(lengths) / USUAL_STATIONS
    spacing = max(RADII_APART * radius, min(coarse, 2 * RADII_APART * radius), coarse / 4)
    spacing = max(1.0, min(spacing, max(lengths) / 4))
    return float(f"{spacing:.2g}")


def step_s(settings: EscortSettings, spacing: float, parts_m: Floats, ferries_ms: Floats, under_way_s: Floats) -> float:
    """The shortest round step, from two spacings at top speed on, with which boats keep up and seldom stop and go."""
    steps = list(round_steps(STATIONS_A_STEP * spacing / settings.speed_ms))
    steps = [step for step in steps if step <= settings.duration_s / FEWEST_STEPS] or steps[:1]
    able = [step for step in steps if pace.keeps_up(settings.speed_ms, step, parts_m, ferries_ms)] or steps
    steady = (step for step in able if pace.waiting_share(step, parts_m, ferries_ms, under_way_s) <= MOST_WAITING)
    return next(steady, able[0])


def round_steps(seconds: float) -> Iterator[float]:
    """Round numbers from that one up to a few times as much."""
    unit = 1 if seconds < 40 else 5 if seconds < 200 else 30
    first = math.ceil(seconds / unit)
    return (float(unit * count) for count in range(first, first + min(3 * first, 100)))


def starter(scenario: Scenario) -> Json:
    """A first shift from the morning's first sailing, with a range that suits the lanes."""
    services = [(clock_seconds(f.timetable[0][0]), clock_seconds(f.timetable[-1][0])) for f in scenario.ferries]
    services = [one for one in services if one[1] > MORNING_H * 3600] or services or [(0, 24 * 3600)]
    firsts, lasts = zip(*services, strict=True)
    start = min(max(min(firsts) // 3600, MORNING_H), max(0, math.ceil(max(lasts) / 3600) - 1))
    end = min(start + SHIFT_H, max(start + 1, math.ceil(max(lasts) / 3600)))
    plane = plane_of(scenario.lanes, scenario.on_globe and bool(scenario.lanes))
    longest = max((LaneLine.of(lane, plane).length_m for lane in scenario.lanes), default=math.inf)
    radius = float(f"{min(USUAL_RANGE_M, max(1.0, longest / 8)):.1g}")
    shift = {"start": f"{start:02}:00", "end": f"{end:02}:00"}
    return {"boats": 2, "speed_kmh": 50, "radius_m": radius, "protection": [0.8, 1.0], **shift}
