"""Turns the mouse and the keys into pans, zooms, and the tool's clicks and drags."""

from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QWheelEvent

from ui.map.drawing import pen

if TYPE_CHECKING:
    from ui.map.canvas import Canvas

Key = Qt.Key
DRAG_PX, STEP_PX, FINE_STEP_PX = 5, 60, 5
ZOOM_STEP = 1.4
ARROWS = {Key.Key_Left: (1, 0), Key.Key_Right: (-1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}


class Steering(QObject):
    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._state: Literal["idle", "pressed", "panning", "dragging"] = "idle"
        self._from = QPointF()
        self._by_keys = False
        canvas.installEventFilter(self)

    def paint(self, painter: QPainter) -> None:
        """The cross where Enter clicks, once the keys are in use."""
        if self._by_keys and self._canvas.hasFocus():
            middle = self._canvas.view.rect.center()
            painter.setPen(pen(self._canvas.scene.ground.theme.text, 1.5))
            for arm in (QPointF(10, 0), QPointF(0, 10)):
                painter.drawLine(middle - arm, middle + arm)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QWheelEvent):
            self._canvas.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._key(event)
        else:
            if event.type() == QEvent.Type.Leave:
                self._canvas.tool.hover(None)
            return False
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        canvas, pixel, self._by_keys = self._canvas, event.position(), False
        if event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
            if event.button() == Qt.MouseButton.RightButton:
                self._cancel()
            elif self._state == "idle":
                self._state, self._from = (
                    "pressed" if event.button() == Qt.MouseButton.LeftButton else "panning",
                    pixel,
                )
        elif event.type() == QEvent.Type.MouseMove:
            if self._state == "pressed" and (pixel - self._from).manhattanLength() > DRAG_PX:
                self._state = "dragging" if canvas.tool.grab(self._from) else "panning"
            if self._state == "panning":
                canvas.look_at(canvas.view.panned(pixel - self._from))
                self._from = pixel
            canvas.tool.hover(None if self._state == "panning" else pixel)
        elif event.type() == QEvent.Type.MouseButtonRelease:
            state, self._state = self._state, "idle"
            if state == "pressed":
                canvas.tool.click(pixel)
            elif state == "dragging":
                canvas.tool.drop(pixel)

    def _key(self, event: QKeyEvent) -> bool:
        canvas, key = self._canvas, Key(event.key())
        if key in ARROWS:
            step = FINE_STEP_PX if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else STEP_PX
            canvas.look_at(canvas.view.panned(QPointF(*ARROWS[key]) * step))
        elif key in (Key.Key_Plus, Key.Key_Equal, Key.Key_Minus):
            canvas.zoom(1 / ZOOM_STEP if key == Key.Key_Minus else ZOOM_STEP)
        elif key in (Key.Key_Return, Key.Key_Enter):
            canvas.tool.click(canvas.view.rect.center())
        elif key == Key.Key_Escape:
            self._cancel()
            return True
        else:
            return False
        self._by_keys = True
        canvas.tool.hover(canvas.view.rect.center())
        return True

    def _cancel(self) -> None:
        if self._state == "dragging":
            self._canvas.tool.drop(None)
        else:
            self._canvas.use(None)
        self._state = "idle"
