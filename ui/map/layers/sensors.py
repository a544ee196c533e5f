"""Sensors: a mark each, with its circle, its area, or lines to its targets."""

from collections.abc import Iterator

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPolygonF

from planner.arrays import Floats
from planner.network.layout import Layout
from planner.network.sensing import sensor_marks, sensor_points
from planner.scenario.items import Sensor, Target
from ui.map.drawing import font, pen, polyline, square
from ui.map.labels import Labels
from ui.map.view import View
from ui.theme import Theme, faded

MARK_PX, MOST_NAMES = 7, 40
# A sensor with no place of its own stands aside, or it would hide under its only target.
ASIDE_PX = (18, -18)
TURN = np.linspace(0, 2 * np.pi, 97)
CIRCLE = np.column_stack([np.cos(TURN), np.sin(TURN)])


class SensorLayer:
    def __init__(self, layout: Layout, targets: tuple[Target, ...], sensors: tuple[Sensor, ...]) -> None:
        self._layout, self.sensors, self.ids = layout, sensors, [sensor.id for sensor in sensors]
        self._targets = {target.id: target for target in targets} if sensors else {}
        self.marks = np.array(list(sensor_marks(layout, targets, sensors).values())).reshape(-1, 2)
        self._aside = np.array([sensor.x is None and not sensor.area for sensor in sensors], dtype=bool)

    def pixels(self, view: View) -> Floats:
        return view.pixels(self.marks) + np.outer(self._aside, ASIDE_PX)

    def lines(self, index: int, mark: Floats | None = None) -> list[Floats]:
        """Its rim, or a line from its mark to each of its targets."""
        sensor, mark = self.sensors[index], self.marks[index] if mark is None else mark
        if sensor.area:
            corners = sensor_points(self._layout, sensor)
            return [np.vstack([corners, corners[:1]])]
        if sensor.radius_m is not None:
            return [mark + sensor.radius_m * CIRCLE]
        return [
            np.array([mark, end]) for end in self._layout.places([self._targets[id] for id in sensor.targets or ()])
        ]

    def shown_lines(self, view: View, index: int) -> list[Floats]:
        return self.lines(index, self.marks[index] + self._aside[index] * np.multiply(ASIDE_PX, (1, -1)) / view.scale)

    def from_rims(self, point: Floats) -> Floats:
        radii = np.array([np.inf if sensor.radius_m is None else sensor.radius_m for sensor in self.sensors])
        apart = np.abs(np.hypot(*(self.marks - point).T) - radii)
        for index, sensor in enumerate(self.sensors):
            if sensor.area:
                apart[index] = shapely.LineString(self.lines(index)[0]).distance(shapely.Point(point))
        return np.asarray(apart)

    def paint(self, painter: QPainter, labels: Labels, view: View, theme: Theme, fired: str | None) -> Iterator[None]:
        for index, sensor in enumerate(self.sensors):
            colour, weight = (theme.error, 1.0) if sensor.id == fired else (theme.sensor, 0.5 if fired else 1.0)
            for line in self.shown_lines(view, index):
                path = polyline(view.pixels(line))
                if sensor.targets is None:
                    painter.fillPath(path, faded(colour, 0.08 * weight))
                painter.strokePath(path, pen(faded(colour, 0.7 * weight), 1.3))
            yield
        painter.setPen(pen(theme.base, 1.2))
        pixels = self.pixels(view)
        for index in np.flatnonzero(view.sees(self.marks)).tolist():
            centre, firing = QPointF(*pixels[index]), self.ids[index] == fired
            painter.setBrush(theme.error if firing else theme.sensor)
            painter.drawPolygon(diamond(centre, MARK_PX + 3 * firing))
            labels.reserve(square(centre, MARK_PX - 2))
            yield

    def paint_names(self, labels: Labels, view: View, theme: Theme) -> Iterator[None]:
        seen, pixels = np.flatnonzero(view.sees(self.marks)), self.pixels(view)
        for index in seen.tolist() if len(seen) <= MOST_NAMES else ():
            labels.beside(QPointF(*pixels[index]), MARK_PX, self.sensors[index].label, font(11), theme.sensor)
            yield


def diamond(centre: QPointF, reach: float) -> QPolygonF:
    return QPolygonF([centre + QPointF(x, y) * reach for x, y in ((1, 0), (0, 1), (-1, 0), (0, -1))])
