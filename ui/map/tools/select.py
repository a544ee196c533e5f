"""The usual tool: click a target to select it, and drag it to move it."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from planner.scenario.items import Ref, Target
from ui.document import gestures
from ui.map.tools.tool import Tool


class SelectTool(Tool):
    hint = "Click a target to select it, or drag it to another street. Drag the map to pan, and scroll to zoom."
    cursor = Qt.CursorShape.ArrowCursor
    _held: Target | None = None

    def hover(self, pixel: QPointF | None) -> None:
        if self._held:
            super().hover(pixel)

    def click(self, pixel: QPointF) -> None:
        target = self.canvas.scene.targets.under(self.canvas.view, pixel)
        self.document.select(Ref("targets", target.id) if target else None)

    def grab(self, pixel: QPointF) -> bool:
        self._held = self.canvas.scene.targets.under(self.canvas.view, pixel)
        if self._held:
            self.document.select(Ref("targets", self._held.id))
        return self._held is not None

    def drop(self, pixel: QPointF | None) -> None:
        self._held = None
        if pixel is not None and (target := self.document.selected_target) and (spot := self.spot_or_complain(pixel)):
            gestures.move_target(self.document, target, spot)
        self.canvas.update()

    def paint(self, painter: QPainter) -> None:
        if self._held:
            super().paint(painter)
