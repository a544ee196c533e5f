"""A curve of values along a lane, whose points are moved with the mouse or the keys."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QWidget

from planner import wording
from planner.editing import curves
from planner.editing.curves import Curve
from ui import widgets
from ui.look import Look
from ui.map.drawing import font, pen
from ui.theme import faded

Key, Align = Qt.Key, Qt.AlignmentFlag
HEIGHT_PX, REACH_PX = 210, 10
LINES, STEPS = 5, 50
ARROWS = {Key.Key_Left: (-1, 0), Key.Key_Right: (1, 0), Key.Key_Down: (0, -1), Key.Key_Up: (0, 1)}
HELP = (
    "Drag a point, or click to add one. Double-click a point to delete it. With the keys: Space goes to the next "
    "point, the arrows move it (further with Shift), + adds one and Delete deletes it."
)


class CurveChart(QWidget):
    changed = Signal()
    """The curve has, or which point is the current one."""

    def __init__(self, look: Look, curve: Curve, ends: tuple[str, str]) -> None:
        super().__init__()
        self.curve, self.current = curve, 0
        self._look, self._ends, self._top = look, ends, _top_for(curve)
        self._held: QPointF | None = None
        self._dragged = self._just_added = False
        widgets.describe(self, "Value along the lane", HELP)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setFixedHeight(HEIGHT_PX)
        self.setCursor(Qt.CursorShape.CrossCursor)

    def move_point(self, share: float, value: float) -> None:
        self._show(curves.moved(self.curve, self.current, share, value), self.current)

    def add_point(self) -> None:
        self._show(*curves.added(self.curve, curves.room_beside(self.curve, self.current)))

    def delete_point(self) -> None:
        self._show(curves.without(self.curve, self.current), max(0, self.current - 1))

    def go_to(self, index: int) -> None:
        self._show(self.curve, index % len(self.curve))

    def pixel(self, share: float, value: float) -> QPointF:
        frame = self._frame()
        return QPointF(frame.left() + share * frame.width(), frame.bottom() - value / self._top * frame.height())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._held, index = event.position(), self._point_at(event.position())
        self._dragged = self._just_added = index is None
        if index is None:
            share, value = self._place(event.position())
            self._show(*curves.added(self.curve, share))
            self.move_point(share, value)
        else:
            self.go_to(index)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None:
            # A click that only chooses a point must not round it.
            self._dragged |= (event.position() - self._held).manhattanLength() > 3
            if self._dragged:
                self.move_point(*self._place(event.position()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.go_to(self.current)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._just_added and self._point_at(event.position()) == self.current:
            self.delete_point()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, shifted = Key(event.key()), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in ARROWS:
            (share, value), (across, up), far = self.curve[self.current], ARROWS[key], 10 if shifted else 1
            self.move_point(round(share + far * across / 100, 12), _tidy(value + far * up * self._top / STEPS))
        elif key == Key.Key_Space:
            self.go_to(self.current + (-1 if shifted else 1))
        elif key in (Key.Key_Plus, Key.Key_Insert):
            self.add_point()
        elif key in (Key.Key_Delete, Key.Key_Backspace):
            self.delete_point()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, frame = self._look.theme, self._frame()
        with QPainter(self) as painter:
            painter.fillRect(frame, theme.base)
            painter.setFont(font(11))
            self._paint_axes(painter, frame)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            line = [self.pixel(*point) for point in ((0, self.curve[0][1]), *self.curve, (1, self.curve[-1][1]))]
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(faded(theme.accent, 0.15))
            painter.drawPolygon(QPolygonF([frame.bottomLeft(), *line, frame.bottomRight()]))
            painter.setPen(pen(theme.accent, 2))
            painter.drawPolyline(QPolygonF(line))
            for index, point in enumerate(line[1:-1]):
                radius = 6 if index == self.current else 4
                painter.setBrush(theme.accent if index == self.current else theme.base)
                painter.drawEllipse(point, radius, radius)

    def _paint_axes(self, painter: QPainter, frame: QRectF) -> None:
        theme = self._look.theme
        for number in range(LINES + 1):
            y = self.pixel(0, value := self._top * number / LINES).y()
            painter.setPen(theme.line)
            painter.drawLine(QPointF(frame.left(), y), QPointF(frame.right(), y))
            painter.setPen(theme.muted)
            box = QRectF(0, y - 8, frame.left() - 8, 16)
            painter.drawText(box, Align.AlignRight | Align.AlignVCenter, wording.number(value))
        under = QRectF(frame.left(), frame.bottom() + 6, frame.width(), 16)
        for name, side in zip(self._ends, (Align.AlignLeft, Align.AlignRight), strict=True):
            room = int(frame.width() / 2) - 6
            painter.drawText(under, side, painter.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, room))
        painter.setPen(theme.accent if self.hasFocus() else theme.line)
        painter.drawRect(frame)

    def _show(self, curve: Curve, current: int) -> None:
        self.curve, self.current, peak = curve, current, max(value for _, value in curve)
        # The scale holds still under the pointer, and otherwise while it suits.
        if self._held is None and not self._top / 4 < peak < self._top:
            self._top = _top_for(curve)
        self.update()
        self.changed.emit()

    def _frame(self) -> QRectF:
        left = 12 + self.fontMetrics().horizontalAdvance(wording.number(self._top) + "0")
        return QRectF(self.rect()).adjusted(left, 9, -9, -24)

    def _point_at(self, pixel: QPointF) -> int | None:
        apart = [math.hypot(*(self.pixel(*point) - pixel).toTuple()) for point in self.curve]
        return apart.index(min(apart)) if min(apart) <= REACH_PX else None

    def _place(self, pixel: QPointF) -> tuple[float, float]:
        """In round steps."""
        frame = self._frame()
        shares = (pixel.x() - frame.left()) / frame.width(), (frame.bottom() - pixel.y()) / frame.height()
        across, up = (min(max(share, 0.0), 1.0) for share in shares)
        return round(across, 2), _tidy(round(up * STEPS) * self._top / STEPS)


def _top_for(curve: Curve) -> float:
    """A round number that leaves room above the highest point."""
    least = 1.2 * max(value for _, value in curve) or 10
    power = 10.0 ** math.floor(math.log10(least))
    return next(step * power for step in (1, 2.5, 5, 10, 25) if step * power >= least)


def _tidy(value: float) -> float:
    return float(f"{value:.12g}")
