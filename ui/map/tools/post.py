"""Drags a post by its pin."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner.editing.junctions import with_junctions
from planner.network.snapping import Snap, snap_far
from ui.map.layers.posts import RAISED_PX, paint_pin
from ui.map.tools.drags import Drag
from ui.map.tools.tool import FAR_PX, NO_STREET, SNAP_PX, Tool


class PostDrag(Drag):
    def __init__(self, tool: Tool, start: QPointF, guard: int) -> None:
        super().__init__(tool, start)
        self._guard = guard
        self._to_foot = tool.view.pixel(tool.layout.node_xy[tool.canvas.scene.posts.nodes[guard]]) - start

    def hint(self, pixel: QPointF) -> str:
        does = NO_STREET if self._found(pixel).free else "Let go to put the post here, and to plan for it."
        return f"{does} Escape cancels."

    def paint(self, painter: QPainter, pixel: QPointF) -> None:
        found = self._found(pixel)
        self.tool.paint_snap(painter, found)
        foot = self.tool.view.pixel(found.point)
        paint_pin(painter, foot - QPointF(0, RAISED_PX), foot, self._guard, self.tool.theme)

    def drop(self, pixel: QPointF) -> None:
        if not (found := self._found(pixel)).free:
            scenario, (node,) = with_junctions(self.scenario, found.point[None])
            self.tool.canvas.workspace.stations.move(self._guard, node, scenario)

    def _found(self, pixel: QPointF) -> Snap:
        view = self.tool.view
        return snap_far(self.tool.layout, view.metres(pixel + self._to_foot), SNAP_PX / view.scale, FAR_PX / view.scale)
