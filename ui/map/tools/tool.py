"""What every tool has: it sees clicks, and may claim a drag that would otherwise pan the map."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from planner.network.layout import point_along
from planner.network.snapping import Spot, spot_under
from ui.map.drawing import pen

if TYPE_CHECKING:
    from ui.map.canvas import Canvas

STREET_PX, JUNCTION_PX = 25, 10


class Tool:
    hint = ""
    """What the next click does, for the status line."""
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, canvas: "Canvas") -> None:
        self.canvas, self.document = canvas, canvas.workspace.document
        self.pointer: QPointF | None = None

    def hover(self, pixel: QPointF | None) -> None:
        self.pointer = pixel
        self.canvas.update()

    def click(self, pixel: QPointF) -> None:
        raise NotImplementedError

    def grab(self, pixel: QPointF) -> bool:
        """Whether a drag from here is the tool's. If so, it gets `hover` calls and then `drop`."""
        return False

    def drop(self, pixel: QPointF | None) -> None:
        """Ends a drag. None cancels it."""

    def paint(self, painter: QPainter) -> None:
        """Marks where a click would land: a square on a junction, a circle along a street."""
        if self.pointer is None or (spot := self.spot(self.pointer)) is None:
            return
        ground, view = self.canvas.scene.ground, self.canvas.view
        centre = view.pixel(point_along(ground.layout.line(spot.edge), spot.along_m))
        painter.setPen(pen(ground.theme.accent, 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if 0 < spot.along_m < ground.layout.drawn_m[spot.edge]:
            painter.drawEllipse(centre, 7, 7)
        else:
            painter.drawRect(round(centre.x()) - 7, round(centre.y()) - 7, 14, 14)

    def spot(self, pixel: QPointF) -> Spot | None:
        view = self.canvas.view
        return spot_under(
            self.canvas.scene.ground.layout, view.metres(pixel), STREET_PX / view.scale, JUNCTION_PX / view.scale
        )

    def spot_or_complain(self, pixel: QPointF) -> Spot | None:
        if (spot := self.spot(pixel)) is None:
            self.canvas.hinted.emit(f"There is no street there. {self.hint}")
        return spot
