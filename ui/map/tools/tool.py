"""What every tool has: it sees clicks, and may claim a drag that would otherwise pan the map."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from planner.network.layout import Layout
from planner.network.snapping import Snap, snap, snap_far
from ui.map.drawing import dashed, pen, polyline, square
from ui.map.view import View
from ui.theme import Theme, faded

if TYPE_CHECKING:
    from ui.map.canvas import Canvas

SNAP_PX = 10
# What must stand on a street reaches further for one: a building is seldom drawn on its road.
FAR_PX = 60
NO_STREET = "There is no street there."


class Tool:
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, canvas: "Canvas") -> None:
        self.canvas, self.document = canvas, canvas.workspace.document
        self.adding = False
        """Whether Shift or Ctrl is down."""

    @property
    def hint(self) -> str:
        """What the next click does, for the status line."""
        raise NotImplementedError

    @property
    def busy(self) -> bool:
        """Whether something is half done, which Escape would cancel."""
        return False

    @property
    def view(self) -> View:
        return self.canvas.view

    @property
    def layout(self) -> Layout:
        return self.canvas.scene.ground.layout

    @property
    def theme(self) -> Theme:
        return self.canvas.scene.ground.theme

    def options(self) -> list[QWidget]:
        return []

    def hover(self) -> None:
        """The canvas's `pointer` has moved."""
        self.canvas.follow_tool()

    def click(self, pixel: QPointF) -> None:
        raise NotImplementedError

    def click_again(self, pixel: QPointF) -> None:
        """The second half of a double click."""

    def right_click(self, pixel: QPointF) -> None:
        if not self.finish():
            self.canvas.use(None)

    def grab(self, pixel: QPointF) -> bool:
        """Whether a drag from here is the tool's. If so, it gets `hover` calls and then `drop` or `cancel`."""
        return False

    def drop(self, pixel: QPointF) -> None:
        """Ends a drag."""

    def finish(self) -> bool:
        """Completes what is half done, and says whether there was any such thing."""
        return False

    def take_back(self) -> bool:
        """Takes back the last click of what is half done, and says whether there was one."""
        return False

    def cancel(self) -> None:
        """Forgets what is half done."""

    def follow_mission(self) -> None:
        """Another mission has been chosen."""

    def paint(self, painter: QPainter) -> None:
        """Shows what a click would do."""

    def snap(self, pixel: QPointF, moving: int | None = None) -> Snap:
        return snap(self.layout, self.view.metres(pixel), SNAP_PX / self.view.scale, moving)

    def paint_snap(self, painter: QPainter, found: Snap) -> None:
        """A square on a junction; a circle on a street, which lights up."""
        centre = self.view.pixel(found.point)
        if found.spot:
            line = polyline(self.view.pixels(self.layout.line(found.spot.edge)))
            painter.strokePath(line, pen(faded(self.theme.accent, 0.3), 7))
        painter.setPen(pen(self.theme.accent, 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if found.spot:
            painter.drawEllipse(centre, 7, 7)
        elif found.node is not None:
            painter.drawRect(square(centre, 7))


class OnStreetTool(Tool):
    """For what can only stand on a street or a junction."""

    def on_street(self, pixel: QPointF, complain: bool = True) -> Snap | None:
        view = self.view
        found = snap_far(self.layout, view.metres(pixel), SNAP_PX / view.scale, FAR_PX / view.scale)
        if found.free and complain:
            self.canvas.hinted.emit(f"{NO_STREET} {self.hint}")
        return None if found.free else found

    def paint(self, painter: QPainter) -> None:
        if (pointer := self.canvas.pointer) is not None and (found := self.on_street(pointer, complain=False)):
            leader = np.array([(pointer.x(), pointer.y()), self.view.pixels(found.point)])
            painter.strokePath(polyline(leader), dashed(self.theme.accent, 1.5))
            self.paint_snap(painter, found)
