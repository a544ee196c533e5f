"""Turns the mouse and the keys into pans, zooms, and the tool's clicks and drags."""

from typing import TYPE_CHECKING, Literal

from PySide6.QtCore import QEvent, QObject, QPointF, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QWheelEvent

from ui.map.drawing import pen
from ui.map.tools.select import SelectTool

if TYPE_CHECKING:
    from ui.map.canvas import Canvas

Key, Button = Qt.Key, Qt.MouseButton
ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
DRAG_PX, STEP_PX, FINE_STEP_PX = 6, 60, 5
ZOOM_STEP = 1.4
ARROWS = {Key.Key_Left: (1, 0), Key.Key_Right: (-1, 0), Key.Key_Up: (0, 1), Key.Key_Down: (0, -1)}


class Steering(QObject):
    def __init__(self, canvas: "Canvas") -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._state: Literal["idle", "pressed", "panning", "dragging"] = "idle"
        self._from, self._button, self._twice = QPointF(), Button.NoButton, False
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
                self._hover(None)
            return False
        return True

    def _hover(self, pixel: QPointF | None) -> None:
        self._canvas.pointer = pixel
        self._canvas.tool.hover()

    def _mouse(self, event: QMouseEvent) -> None:
        canvas, pixel, self._by_keys = self._canvas, event.position(), False
        canvas.tool.adding = bool(event.modifiers() & ADDING)
        if event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
            canvas.hold_still()
            if self._state == "idle":
                self._state, self._from, self._button = "pressed", pixel, event.button()
                self._twice = event.type() == QEvent.Type.MouseButtonDblClick
            elif event.button() == Button.RightButton:
                self._cancel()
        elif event.type() == QEvent.Type.MouseMove:
            if self._state == "pressed" and (pixel - self._from).manhattanLength() > DRAG_PX:
                self._state = (
                    "dragging" if self._button == Button.LeftButton and canvas.tool.grab(self._from) else "panning"
                )
            if self._state == "panning":
                canvas.look_at(canvas.view.panned(pixel - self._from))
                self._from = pixel
            self._hover(pixel)
        elif event.type() == QEvent.Type.MouseButtonRelease and event.button() == self._button:
            state, self._state, canvas.pointer = self._state, "idle", pixel
            if state == "dragging":
                canvas.tool.drop(pixel)
            elif state == "pressed" and self._button == Button.RightButton:
                canvas.tool.right_click(pixel)
            elif state == "pressed" and self._button == Button.LeftButton:
                (canvas.tool.click_again if self._twice else canvas.tool.click)(self._from)

    def _key(self, event: QKeyEvent) -> bool:
        canvas, key = self._canvas, event.key()
        canvas.tool.adding = bool(event.modifiers() & ADDING)
        if key in ARROWS:
            step = FINE_STEP_PX if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else STEP_PX
            canvas.look_at(canvas.view.panned(QPointF(*ARROWS[Key(key)]) * step))
            self._by_keys = True
        elif key in (Key.Key_Plus, Key.Key_Equal, Key.Key_Minus):
            canvas.zoom(1 / ZOOM_STEP if key == Key.Key_Minus else ZOOM_STEP)
        elif key in (Key.Key_Return, Key.Key_Enter):
            if self._by_keys or not canvas.tool.finish():
                self._by_keys, canvas.pointer = True, canvas.view.rect.center()
                canvas.tool.click(canvas.view.rect.center())
                return True
        elif key == Key.Key_Backspace:
            canvas.tool.take_back()
        elif key == Key.Key_Menu:
            canvas.tool.right_click(canvas.view.rect.center())
        elif key == Key.Key_Escape:
            self._cancel()
        else:
            return False
        if self._by_keys:
            self._hover(canvas.view.rect.center())
        return True

    def _cancel(self) -> None:
        """Escape steps back: from what is under way, then from the tool, then from the selection."""
        canvas, self._state = self._canvas, "idle"
        if canvas.tool.busy:
            canvas.tool.cancel()
            canvas.follow_tool()
        elif canvas.tool is not canvas.tool_of(SelectTool):
            canvas.use(None)
        else:
            canvas.workspace.document.select(())
