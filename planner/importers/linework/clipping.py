"""Cuts lines at the edge of a box."""

from collections.abc import Iterator
from itertools import pairwise

from planner.importers.box import Box
from planner.importers.chains import UNNAMED, Line
from planner.scenario.values import Point


def may_touch(points: list[Point], box: Box) -> bool:
    xs, ys = zip(*points, strict=True)
    return bool(min(xs) <= box.east and max(xs) >= box.west and min(ys) <= box.north and max(ys) >= box.south)


def inside(line: Line, number: int, box: Box) -> Iterator[Line]:
    """The stretches of a line that lie in the box. `number` sets the ids of its cut ends apart."""
    run = line.through([], [])
    for step, ((tail, start), (head, end)) in enumerate(pairwise(zip(line.nodes, line.points, strict=True))):
        enters, leaves = _shares(start, end, box)
        if enters < leaves:
            if not run.nodes:
                run.nodes.append(f"{UNNAMED}in{number}.{step}" if enters else tail)
                run.points.append(_between(start, end, enters))
            run.nodes.append(head if leaves == 1 else f"{UNNAMED}out{number}.{step}")
            run.points.append(end if leaves == 1 else _between(start, end, leaves))
        if run.nodes and not enters < leaves == 1:
            yield run
            run = line.through([], [])
    if run.nodes:
        yield run


def _shares(start: Point, end: Point, box: Box) -> tuple[float, float]:
    """The shares of a step at which it enters and leaves the box."""
    enters, leaves = 0.0, 1.0
    for a, b, low, high in ((start[0], end[0], box.west, box.east), (start[1], end[1], box.south, box.north)):
        if a != b:
            first, last = sorted(((low - a) / (b - a), (high - a) / (b - a)))
            enters, leaves = max(enters, first), min(leaves, last)
        elif not low <= a <= high:
            return 1.0, 0.0
    return enters, leaves


def _between(start: Point, end: Point, share: float) -> Point:
    if not share:
        return start
    return round(start[0] + share * (end[0] - start[0]), 9), round(start[1] + share * (end[1] - start[1]), 9)
