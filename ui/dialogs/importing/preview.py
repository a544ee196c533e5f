"""A map of the site as an import would leave it, on which a box can be dragged."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from planner.importers.box import Box
from ui import widgets
from ui.map.drawing import pen, polyline
from ui.map.layers import furniture
from ui.map.renderer import Renderer
from ui.map.scene import Scene
from ui.map.steering import DRAG_PX, ZOOM_STEP
from ui.map.view import View
from ui.theme import Theme, faded


class Preview(QWidget):
    boxed = Signal(str)
    """West, south, east and north, in the site's coordinates."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.scene: Scene | None = None
        self.view, self.renderer = View(0, 0, 1, 1, 1), Renderer(self)
        self._theme, self._fitted = theme, True
        self._box: Box | None = None
        self._from: QPointF | None = None
        self._to = QPointF()
        widgets.describe(
            self, "Preview", "Drag a box to clip to. Scroll to zoom, and drag with the right button to pan."
        )
        self.setMinimumSize(360, 240)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.renderer.finished.connect(self.update)

    def show_scene(self, scene: Scene | None, box: Box | None) -> None:
        before, self.scene, self._box = self.scene, scene, box
        if scene is None or before is None or before.ground.layout.plane != scene.ground.layout.plane:
            self.renderer.clear()
            self._fitted = True
        # With a box the view stays, so that there is room to drag a wider one.
        self._fitted = self._fitted and (box is None or before is None or self.renderer.blank)
        self._look(self.view)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), self._theme.land)
            if self.scene is None:
                return
            self.renderer.draw(painter, self.view)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._from is not None:
                painter.setPen(pen(self._theme.accent, 1.5))
                painter.setBrush(faded(self._theme.accent, 0.1))
                painter.drawRect(QRectF(self._from, self._to).normalized())
            elif box := self._box:
                west, south, east, north = box
                ring = self.scene.ground.layout.plane.to_metres(
                    [west, south, east, south, east, north, west, north, west, south]
                )
                painter.strokePath(polyline(self.view.pixels(ring)), pen(self._theme.accent, 1.5))
            furniture.paint_scale(painter, self.view, self._theme, self.scene.credit)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._look(replace(self.view, width=self.width(), height=self.height()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._fitted = False
        self._look(self.view.zoomed(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._to = event.position()
        self._from = self._to if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        moved, self._to = event.position() - self._to, event.position()
        if self._from is None:
            self._fitted = False
            self._look(self.view.panned(moved))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        start, self._from = self._from, None
        if start is not None and self.scene and min(map(abs, (self._to - start).toTuple())) > DRAG_PX:
            plane = self.scene.ground.layout.plane
            corners = plane.to_scenario([self.view.metres(start), self.view.metres(self._to)])
            self.boxed.emit(", ".join(f"{v:.{5 if plane.proj else 1}f}" for v in np.sort(corners, axis=0).ravel()))
        self.update()

    def _look(self, view: View) -> None:
        self.view = (
            View.fitting(self.scene.extent, self.width(), self.height(), 16) if self._fitted and self.scene else view
        )
        if self.scene:
            self.renderer.want(self.scene, self.view, self.devicePixelRatioF())
        self.update()
