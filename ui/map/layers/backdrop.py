"""Water, parks and buildings."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from planner.network.plane import Plane
from planner.scenario.items import Shape
from planner.scenario.values import Point
from ui.map.drawing import Lines, pen
from ui.map.view import View
from ui.theme import Theme

# From the bottom up, with the least size in pixels that is worth drawing.
KINDS = {"park": 3, "water": 2, "building": 2}
STREAM_M = 4


class BackdropLayer:
    def __init__(self, shapes: tuple[Shape, ...], plane: Plane) -> None:
        rings = [(number, index, ring) for number, shape in enumerate(shapes) for index, ring in enumerate(shape.rings)]
        self._owner = np.array([number for number, _, _ in rings], dtype=np.int64)
        self._kind = np.array([shapes[number].kind for number, _, _ in rings], dtype=str)
        self._rings = _lines([ring for _, _, ring in rings], plane)
        self._streams = _lines([shape.line for shape in shapes if len(shape.line) > 1], plane)
        if rings:
            _orient(self._rings, np.array([index == 0 for _, index, _ in rings]))

    def paint(self, painter: QPainter, view: View, theme: Theme) -> Iterator[None]:
        for kind, least_px in KINDS.items():
            chosen = np.flatnonzero((self._kind == kind) & self._rings.visible(view, least_px))
            for path in self._rings.paths(view, chosen, self._owner):
                path.setFillRule(Qt.FillRule.WindingFill)
                painter.fillPath(path, getattr(theme, kind))
                yield
        for path in self._streams.paths(view, np.flatnonzero(self._streams.visible(view))):
            painter.strokePath(path, pen(theme.water, min(12, max(1, STREAM_M * view.scale))))
            yield


def _lines(lines: list[tuple[Point, ...]], plane: Plane) -> Lines:
    return Lines.of(
        plane.to_metres([v for line in lines for point in line for v in point]), np.cumsum([0, *map(len, lines)])
    )


def _orient(rings: Lines, outer: np.ndarray) -> None:
    """Turns outer rings one way and holes the other, so that overlapping areas do not cancel out."""
    starts, sizes = rings.offsets[:-1], np.diff(rings.offsets)
    x, y = (rings.points - np.repeat(rings.points[starts], sizes, axis=0)).T
    # Each ring starts at its own origin, so the terms that span two rings are zero.
    area = np.add.reduceat(x * np.roll(y, -1) - y * np.roll(x, -1), starts)
    index = np.arange(len(x))
    mirrored = np.repeat(2 * starts + sizes - 1, sizes) - index
    rings.points[:] = rings.points[np.where(np.repeat((area > 0) != outer, sizes), mirrored, index)]
