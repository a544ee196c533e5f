"""Cuts a trip's shape at its stops."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from planner.arrays import Floats
from planner.network.layout import distances_along, point_along
from planner.network.plane import Plane
from planner.scenario.values import Point

# A shape that passes a stop further off than this is of some other trip.
FURTHEST_M = 1000.0
ALIKE_M = 2.0
# How much it counts that a trip should use all of its shape. That settles a round trip, whose ends are one place.
WHOLE = 0.01

Path = tuple[Point, ...]


def cut(shape: Path, stops: Sequence[Point], plane: Plane) -> list[Path] | None:
    """The bends between each stop and the next, or None if the shape does not fit them."""
    if len(set(shape)) < 2:
        return None
    line, places = plane.to_metres(shape), plane.to_metres(stops)
    (at, off), (back_at, back_off) = _fitted(line, places), _fitted(line[::-1], places)
    # Some feeds give both directions the same shape.
    if back_off.sum() < off.sum() / 2 - ALIKE_M:
        shape, line, at, off = shape[::-1], line[::-1], back_at, back_off
    if not off.max() <= FURTHEST_M:
        return None
    along = distances_along(line)
    feet = plane.stored([point_along(line, metres) for metres in at])
    beside = [(foot,) * bool(apart > ALIKE_M) for foot, apart in zip(feet, off, strict=True)]
    pieces = []
    for a, b in pairwise(range(len(stops))):
        inner = np.flatnonzero((along > at[a] + ALIKE_M) & (along < at[b] - ALIKE_M) & (np.diff(along, prepend=0) > 0))
        pieces.append((*beside[a], *(shape[n] for n in inner), *beside[b]) if at[b] - at[a] > ALIKE_M else ())
    return pieces


def _fitted(line: Floats, places: Floats) -> tuple[Floats, Floats]:
    """(how far along the line each place is passed, in their order; how far off it lies there).

    The nearest point alone will not do, since a shape may pass a stop on the way out and again on the way back.
    """
    along, steps = distances_along(line), np.diff(line, axis=0)
    squares = np.maximum((steps**2).sum(axis=1), 1e-12)
    ats, costs, before = [], [], np.zeros(len(steps))
    for number, place in enumerate(places):
        shares = np.clip(((place - line[:-1]) * steps).sum(axis=1) / squares, 0, 1)
        ats.append(along[:-1] + shares * np.diff(along))
        cost = before + np.hypot(*(line[:-1] + shares[:, None] * steps - place).T)
        costs.append(cost + WHOLE * ats[-1] * ((number == 0) - (number == len(places) - 1)))
        before = np.minimum.accumulate(costs[-1])
    step, found = len(steps) - 1, []
    for at, cost in zip(ats[::-1], costs[::-1], strict=True):
        step = int(cost[: step + 1].argmin())
        found.append(at[step])
    ordered = np.maximum.accumulate(found[::-1])
    return ordered, np.hypot(*(np.array([point_along(line, metres) for metres in ordered]) - places).T)
