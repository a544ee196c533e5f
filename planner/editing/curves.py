"""A ferry's value along its lane, as points to move, add and delete. Their places always increase."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from planner.scenario import edits
from planner.scenario.items import Ferry
from planner.scenario.model import Scenario
from planner.scenario.values import LARGEST

Curve = tuple[tuple[float, float], ...]

GAP = 0.001


def curve_of(ferry: Ferry) -> Curve:
    return ferry.value if isinstance(ferry.value, tuple) else ((0.0, ferry.value), (1.0, ferry.value))


def value_at(curve: Curve, share: float) -> float:
    return float(np.interp(share, [place for place, _ in curve], [value for _, value in curve]))


def moved(curve: Curve, index: int, share: float, value: float) -> Curve:
    """A point stops short of its neighbours."""
    own = curve[index][0]
    low = min(own, round(curve[index - 1][0] + GAP, 12)) if index else 0.0
    high = max(own, round(curve[index + 1][0] - GAP, 12)) if index + 1 < len(curve) else 1.0
    return (*curve[:index], (min(max(share, low), high), min(max(value, 0.0), LARGEST)), *curve[index + 1 :])


def added(curve: Curve, share: float) -> tuple[Curve, int]:
    """(the same line with a point at `share`; which point that is)."""
    points = sorted(({share: value_at(curve, share)} | dict(curve)).items())
    return tuple(points), [place for place, _ in points].index(share)


def room_beside(curve: Curve, index: int) -> float:
    """The middle of the stretch after a point, or of the one before it where there is no room."""
    before, after = list(pairwise([0.0, *(share for share, _ in curve), 1.0]))[index : index + 2]
    return round(sum(after if after[1] - after[0] >= 2 * GAP else before) / 2, 3)


def without(curve: Curve, index: int) -> Curve:
    """The last point stays."""
    return curve[:index] + curve[index + 1 :] or curve


def with_curve(scenario: Scenario, ferries: list[Ferry], curve: Curve) -> Scenario:
    """A level curve is kept as a plain number."""
    value = curve[0][1] if len({worth for _, worth in curve}) == 1 else curve
    return edits.put(scenario, "ferries", *(replace(ferry, value=value) for ferry in ferries))
