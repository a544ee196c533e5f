"""What the tools that draw point by point have in common."""

import math

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner import wording
from planner.arrays import Floats
from planner.network.layout import distances_along
from planner.network.snapping import Snap
from ui.map.drawing import dots, pen, polyline
from ui.map.tools.tool import SNAP_PX, Tool

SAME_PX = 5


class LineTool(Tool):
    """A second click on the last point ends the line, and so do Enter and a right click."""

    least_points = 2
    _points: tuple[Floats, ...] = ()

    @property
    def busy(self) -> bool:
        return bool(self._points)

    @property
    def line(self) -> Floats:
        """The points so far, and where the next would be."""
        pointer = self.canvas.pointer
        return np.array([*self._points, *([] if pointer is None else [self.landing(pointer).point])]).reshape(-1, 2)

    @property
    def length(self) -> str:
        metres = distances_along(self.line)[-1]
        return f"{wording.number(metres)} m" if metres < 1000 else f"{metres / 1000:,.2f} km"

    def landing(self, pixel: QPointF) -> Snap:
        return Snap(self.view.metres(pixel))

    def closing(self, pixel: QPointF) -> Snap | None:
        """The first corner, if a click here would close an outline."""
        if len(self._points) >= 3 and math.dist(self.view.metres(pixel), self._points[0]) * self.view.scale <= SNAP_PX:
            return Snap(self._points[0], node=-1)
        return None

    def ends_at(self, found: Snap) -> bool:
        return False

    def complete(self, line: Floats) -> None:
        raise NotImplementedError

    def click(self, pixel: QPointF) -> None:
        found = self.landing(pixel)
        if self._points and math.dist(found.point, self._points[-1]) * self.view.scale <= SAME_PX:
            if len(self._points) >= self.least_points:
                self.finish()
        else:
            ends, self._points = self.busy and self.ends_at(found), (*self._points, found.point)
            if ends:
                self.finish()
        self.canvas.follow_tool()

    def click_again(self, pixel: QPointF) -> None:
        # If the first half ended the line, the second must not start another.
        if self.busy:
            self.click(pixel)

    def finish(self) -> bool:
        points, self._points = self._points, ()
        if len(points) >= self.least_points:
            self.complete(np.array(points))
        self.canvas.follow_tool()
        return bool(points)

    def take_back(self) -> bool:
        points, self._points = self._points, self._points[:-1]
        self.canvas.follow_tool()
        return bool(points)

    def cancel(self) -> None:
        self._points = ()

    def paint(self, painter: QPainter) -> None:
        if self.busy:
            self.paint_line(painter, self.line)
        if self.canvas.pointer is not None:
            self.paint_snap(painter, self.landing(self.canvas.pointer))

    def paint_line(self, painter: QPainter, line: Floats) -> None:
        painter.strokePath(polyline(self.view.pixels(line)), pen(self.theme.accent, 2.5))
        dots(painter, self.view.pixels(np.array(self._points)), self.theme.accent, 7)
