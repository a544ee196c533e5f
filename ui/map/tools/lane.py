"""Draws ferry lanes."""

import numpy as np
from PySide6.QtCore import QPointF

from planner.arrays import Floats
from planner.editing.adding import add_lane
from planner.network.snapping import Snap
from ui.document import gestures
from ui.map.tools.line import LineTool
from ui.map.tools.tool import SNAP_PX, Tool


class LaneTool(LineTool):
    @property
    def hint(self) -> str:
        found = None if self.canvas.pointer is None else self.landing(self.canvas.pointer)
        at_landing = found is not None and not found.free
        if not self.busy:
            return f"Click to start a ferry lane{' at this landing' * at_landing}. Escape ends."
        if at_landing:
            return f"{self.length}. Click to end it at this landing."
        return (
            f"{self.length}. Click for a bend, double-click to end. Backspace takes a click back, and Escape cancels."
        )

    def landing(self, pixel: QPointF) -> Snap:
        return landing_near(self, pixel)

    def ends_at(self, found: Snap) -> bool:
        return not found.free

    def complete(self, line: Floats) -> None:
        gestures.make(self.document, "Draw lane", "lanes", lambda site: add_lane(site, line))


def landing_near(tool: Tool, pixel: QPointF, but: Floats | None = None) -> Snap:
    """Another lane's end, which is marked like a junction, or else a junction."""
    point = tool.view.metres(pixel)
    ends = np.array([line[end] for line in tool.canvas.scene.lanes.lines for end in (0, -1)]).reshape(-1, 2)
    ends = ends if but is None else ends[(ends != but).any(axis=1)]
    apart = np.hypot(*(ends - point).T)
    if apart.min(initial=np.inf) * tool.view.scale <= SNAP_PX:
        return Snap(ends[apart.argmin()], node=-1)
    found = tool.snap(pixel)
    return found if found.node is not None else Snap(point)
