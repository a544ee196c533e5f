"""Makes a target of every street in a box or an outline."""

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner.arrays import Floats
from planner.network.snapping import Snap
from ui.document import gestures
from ui.map.drawing import polyline
from ui.map.tools.line import LineTool
from ui.theme import faded


class AreaTool(LineTool):
    least_points = 3
    _boxing = False

    @property
    def hint(self) -> str:
        if self._boxing:
            return "Let go to make a target of every street in the box. Escape cancels."
        if self.busy:
            return "Click the next corner, and the first one to close the area. Escape cancels."
        return "Drag a box, or click the corners of an area: every street in it becomes a target. Escape ends."

    def landing(self, pixel: QPointF) -> Snap:
        return self.closing(pixel) or super().landing(pixel)

    def ends_at(self, found: Snap) -> bool:
        return not found.free

    def complete(self, line: Floats) -> None:
        gestures.add_street_targets(self.document, line)

    def grab(self, pixel: QPointF) -> bool:
        if not self.busy:
            self._boxing, self._points = True, (self.view.metres(pixel),)
        return self._boxing

    def drop(self, pixel: QPointF) -> None:
        if self._boxing and self._points:
            self.complete(_box(np.array([self._points[0], self.view.metres(pixel)])))
        self.cancel()
        self.canvas.follow_tool()

    def cancel(self) -> None:
        super().cancel()
        self._boxing = False

    def paint_line(self, painter: QPainter, line: Floats) -> None:
        rim = np.vstack([corners := _box(line) if self._boxing else line, corners[:1]])
        painter.fillPath(polyline(self.view.pixels(rim)), faded(self.theme.accent, 0.12))
        super().paint_line(painter, rim)


def _box(line: Floats) -> Floats:
    (left, top), (right, bottom) = line[0], line[-1]
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
