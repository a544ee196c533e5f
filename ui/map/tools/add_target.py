"""Adds a target with each click on a street."""

from PySide6.QtCore import QPointF

from ui.document import gestures
from ui.map.tools.select import SelectTool
from ui.map.tools.tool import Tool


class AddTargetTool(SelectTool):
    """Targets that are there already can still be selected and dragged."""

    hint = "Click a street or a junction to add a target there. Escape ends."
    cursor = Tool.cursor
    hover, paint = Tool.hover, Tool.paint

    def click(self, pixel: QPointF) -> None:
        if self.canvas.scene.targets.under(self.canvas.view, pixel):
            super().click(pixel)
        elif spot := self.spot_or_complain(pixel):
            gestures.add_target(self.document, spot)
