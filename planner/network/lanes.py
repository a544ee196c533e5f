"""Ferry lanes on a plane, and ferries as timed lines along them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from planner.arrays import Floats
from planner.network.layout import distances_along
from planner.network.plane import Plane
from planner.scenario.items import Ferry, Lane
from planner.scenario.values import clock_seconds


def plane_of(lanes: Sequence[Lane], on_globe: bool) -> Plane:
    return Plane.around(np.array([point for lane in lanes for point in lane.path])) if on_globe else Plane()


class LaneLine(NamedTuple):
    points: Floats
    along: Floats

    @classmethod
    def of(cls, lane: Lane, plane: Plane) -> "LaneLine":
        points = plane.to_metres(lane.path)
        points = points[np.r_[True, np.diff(distances_along(points)) > 0]]
        return cls(points, distances_along(points))

    @property
    def length_m(self) -> float:
        return float(self.along[-1])

    def at(self, metres: ArrayLike) -> Floats:
        return interpolated(metres, self.along, self.points)


class Voyage(NamedTuple):
    """A ferry's place, value and fraction along its lane, which are all linear between `times`."""

    times: Floats
    points: Floats
    values: Floats
    fractions: Floats


def interpolated(at: ArrayLike, knots: Floats, points: Floats) -> Floats:
    return np.column_stack([np.interp(np.asarray(at, float), knots, axis) for axis in points.T])


def voyage(ferry: Ferry, line: LaneLine, start_s: float, duration_s: float) -> Voyage:
    """Its service within a shift, in seconds from the start. That may be a single instant."""
    clock = np.array([clock_seconds(time) - start_s for time, _ in ferry.timetable], float)
    fraction = np.array([share for _, share in ferry.timetable], float)
    curve = np.array(ferry.value if isinstance(ferry.value, tuple) else [(0, ferry.value)], float)
    turns = np.r_[line.along[1:-1] / line.length_m if line.length_m else [], curve[:, 0]]
    first, last = max(0.0, clock[0]), min(duration_s, clock[-1])
    legs = np.flatnonzero((clock[1:] > first) & (clock[:-1] < last) & (np.diff(fraction) != 0))
    passed = (turns - fraction[legs, None]) / np.diff(fraction)[legs, None]
    passing = (clock[legs, None] + passed * np.diff(clock)[legs, None])[(passed > 1e-12) & (passed < 1 - 1e-12)]
    times = np.unique(np.clip(np.r_[clock, passing], first, last))
    fractions = np.interp(times, clock, fraction)
    return Voyage(times, line.at(fractions * line.length_m), np.interp(fractions, *curve.T), fractions)
