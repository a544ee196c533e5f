"""Adds a junction with each click."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner.editing.junctions import with_junctions
from ui.document import gestures
from ui.map.tools.tool import Tool


class JunctionTool(Tool):
    @property
    def hint(self) -> str:
        found = None if self.canvas.pointer is None else self.snap(self.canvas.pointer)
        if found and found.node is not None:
            return "There is a junction here. Click to select it."
        return f"Click to {'split this street with' if found and found.spot else 'add'} a junction. Escape ends."

    def click(self, pixel: QPointF) -> None:
        found = self.snap(pixel)
        name = "Split street" if found.spot else "Add junction"
        gestures.make(self.document, name, "nodes", lambda site: with_junctions(site, found.point[None]))

    def paint(self, painter: QPainter) -> None:
        if self.canvas.pointer is not None:
            self.paint_snap(painter, self.snap(self.canvas.pointer))
