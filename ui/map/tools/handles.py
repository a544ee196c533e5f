"""The handles by which the one selected street, lane or sensor is reshaped."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner.arrays import Floats
from planner.editing import moving
from planner.scenario.items import Sensor
from ui.document import gestures
from ui.map.drawing import pen, square
from ui.map.tools.drags import BendDrag, Drag, RadiusDrag
from ui.map.tools.tool import Tool

REACH_PX, ROOM_PX = 7, 36


class Handles:
    """A square on each bend, and a plus between two points, from which a new bend is pulled."""

    def __init__(self, tool: Tool) -> None:
        self._tool, self._ref, scenario = tool, tool.document.one, tool.document.scenario
        self._points = points = moving.outline(scenario, self._ref) if self._ref else np.zeros((0, 2))
        group = self._ref.group if self._ref else ""
        self._bends = np.arange(len(points))[slice(1, -1) if group == "edges" else slice(None)]
        onward = np.roll(points, -1, axis=0)
        roomy = np.hypot(*(onward - points).T) * tool.view.scale >= ROOM_PX
        self._gaps = np.flatnonzero(roomy if group == "sensors" else roomy[:-1])
        self._middles = (points + onward) / 2
        sensor = scenario.find(self._ref) if self._ref and group == "sensors" else None
        self._circle = sensor if isinstance(sensor, Sensor) and sensor.radius_m is not None else None

    def paint(self, painter: QPainter) -> None:
        view, theme = self._tool.view, self._tool.theme
        painter.setPen(pen(theme.accent, 1.5))
        painter.setBrush(theme.base)
        corners = (
            self._points[self._bends]
            if self._circle is None
            else self._centre()[None] + (self._circle.radius_m or 0, 0)
        )
        for x, y in view.pixels(corners[view.sees(corners)]).tolist():
            painter.drawRect(square(QPointF(x, y), 3.5))
        for x, y in view.pixels(self._middles[self._gaps]).tolist():
            painter.setPen(pen(theme.accent, 1))
            painter.drawEllipse(centre := QPointF(x, y), 5, 5)
            for arm in (QPointF(2.5, 0), QPointF(0, 2.5)):
                painter.drawLine(centre - arm, centre + arm)

    def grab(self, pixel: QPointF) -> Drag | None:
        tool = self._tool
        if self._circle:
            from_rim = np.hypot(*(tool.view.metres(pixel) - self._centre())) - (self._circle.radius_m or 0)
            return (
                RadiusDrag(tool, pixel, self._circle, self._centre())
                if abs(from_rim) * tool.view.scale <= REACH_PX
                else None
            )
        if self._ref and (bend := self.bend_at(pixel)) is not None:
            return BendDrag(tool, pixel, self._ref, self._points, bend)
        if self._ref and (gap := self._nearest(self._middles, self._gaps, pixel)) is not None:
            return BendDrag(
                tool, pixel, self._ref, np.insert(self._points, gap + 1, self._middles[gap], axis=0), gap + 1
            )
        return None

    def bend_at(self, pixel: QPointF) -> int | None:
        return self._nearest(self._points, self._bends, pixel)

    def remove(self, bend: int) -> None:
        document = self._tool.document
        with gestures.attempt(document):
            assert self._ref
            reshaped = moving.reshape(document.scenario, self._ref, np.delete(self._points, bend, axis=0))
            document.edit(gestures.named("Remove a bend of", document), reshaped)

    def _centre(self) -> Floats:
        sensors = self._tool.canvas.scene.sensors
        return np.array(sensors.marks[sensors.ids.index(self._circle.id if self._circle else "")])

    def _nearest(self, points: Floats, among: np.ndarray, pixel: QPointF) -> int | None:
        apart = np.hypot(*(self._tool.view.pixels(points[among]) - (pixel.x(), pixel.y())).T)
        return int(among[apart.argmin()]) if apart.min(initial=np.inf) <= REACH_PX else None
