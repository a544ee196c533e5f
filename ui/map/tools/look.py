"""The tool of a presentation, which can pick things out and fire sensors, but change nothing."""

from PySide6.QtCore import QPointF, Qt

from ui.map import hits
from ui.map.tools.tool import Tool

SHOWN = ("ferries", "targets", "sensors")


class LookTool(Tool):
    cursor = Qt.CursorShape.ArrowCursor
    hint = ""

    def click(self, pixel: QPointF) -> None:
        found = [*self.canvas.units.ferries.under(pixel), *hits.under(self.canvas.scene, self.view, pixel)]
        self.document.select(picked := [ref for ref in found if ref.group in SHOWN][:1])
        for ref in (ref for ref in picked if ref.group == "sensors"):
            self.canvas.workspace.playback.fire(ref.id)
