"""The drags of the Select tool. Each is shown as a ghost, and becomes one edit when it is dropped."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from planner import wording
from planner.arrays import Floats
from planner.editing import moving
from planner.editing.junctions import drop_junction
from planner.network.layout import distances_along
from planner.network.snapping import Snap
from planner.scenario import edits
from planner.scenario.items import Ref, Sensor
from ui.document import gestures
from ui.map import hits
from ui.map.drawing import dots, pen, polyline
from ui.map.layers.sensors import CIRCLE
from ui.map.tools.lane import landing_near
from ui.map.tools.tool import Tool
from ui.theme import faded

MOST_GHOSTS = 1500


class Drag:
    def __init__(self, tool: Tool, start: QPointF) -> None:
        self.tool, self.document, self.start = tool, tool.document, tool.view.metres(start)
        self.scenario = tool.document.scenario

    def hint(self, pixel: QPointF) -> str:
        raise NotImplementedError

    def paint(self, painter: QPainter, pixel: QPointF) -> None:
        raise NotImplementedError

    def drop(self, pixel: QPointF) -> None:
        raise NotImplementedError

    def ghost(self, painter: QPainter, line: Floats) -> None:
        painter.strokePath(polyline(self.tool.view.pixels(line)), pen(self.tool.theme.accent, 2))


class BoxDrag(Drag):
    def hint(self, pixel: QPointF) -> str:
        return "Let go to select what lies inside the box."

    def paint(self, painter: QPainter, pixel: QPointF) -> None:
        painter.setPen(pen(self.tool.theme.accent, 1.2))
        painter.setBrush(faded(self.tool.theme.accent, 0.1))
        painter.drawRect(self._box(pixel))

    def drop(self, pixel: QPointF) -> None:
        found = hits.inside(self.tool.canvas.scene, self.tool.view, self._box(pixel))
        self.document.select(found | self.document.selection if self.tool.adding else found)

    def _box(self, pixel: QPointF) -> QRectF:
        return QRectF(self.tool.view.pixel(self.start), pixel).normalized()


class JunctionDrag(Drag):
    def __init__(self, tool: Tool, start: QPointF, id: str) -> None:
        super().__init__(tool, start)
        self._id, self._node = id, tool.layout.node_index[id]

    def hint(self, pixel: QPointF) -> str:
        found = self.tool.snap(pixel, self._node)
        does = (
            "move it here" if found.free else "join it to this street" if found.spot else "merge it with this junction"
        )
        return f"Let go to {does}. Escape cancels."

    def paint(self, painter: QPainter, pixel: QPointF) -> None:
        layout, found = self.tool.layout, self.tool.snap(pixel, self._node)
        for edge in layout.edges_at(self._node):
            line = layout.line(edge).copy()
            line[[end for end, node in ((0, layout.tail[edge]), (-1, layout.head[edge])) if node == self._node]] = (
                found.point
            )
            self.ghost(painter, line)
        dots(painter, self.tool.view.pixels(found.point[None]), self.tool.theme.accent, 8)
        self.tool.paint_snap(painter, found)

    def drop(self, pixel: QPointF) -> None:
        found = self.tool.snap(pixel, self._node)
        name = gestures.named("Move" if found.free else "Join", self.document)
        gestures.make(self.document, name, "nodes", lambda site: drop_junction(site, self._id, found.point))


class MoveDrag(Drag):
    """Moves the whole selection."""

    def __init__(self, tool: Tool, start: QPointF) -> None:
        super().__init__(tool, start)
        refs = list(self.document.selection)[:MOST_GHOSTS]
        self._shapes = [hits.points_of(tool.canvas.scene, self.scenario, ref) for ref in refs if ref.group != "sensors"]
        sensors = tool.canvas.scene.sensors
        for index in (sensors.ids.index(ref.id) for ref in refs if ref.group == "sensors"):
            self._shapes += [
                sensors.marks[[index]],
                *(sensors.lines(index) if sensors.sensors[index].targets is None else ()),
            ]

    def hint(self, pixel: QPointF) -> str:
        return f"Let go to move it {wording.distance(math.hypot(*self._by(pixel)))}. Escape cancels."

    def paint(self, painter: QPainter, pixel: QPointF) -> None:
        for shape in self._shapes:
            if len(shape) > 1:
                self.ghost(painter, shape + self._by(pixel))
        points = np.array([shape[0] for shape in self._shapes if len(shape) == 1]).reshape(-1, 2)
        dots(painter, self.tool.view.pixels(points + self._by(pixel)), self.tool.theme.accent, 8)

    def drop(self, pixel: QPointF) -> None:
        self.document.edit(
            gestures.named("Move", self.document), moving.move(self.scenario, self.document.selection, self._by(pixel))
        )

    def _by(self, pixel: QPointF) -> Floats:
        return self.tool.view.metres(pixel) - self.start


class BendDrag(Drag):
    """Moves one point of an outline, which may be a new one."""

    def __init__(self, tool: Tool, start: QPointF, ref: Ref, points: Floats, index: int) -> None:
        super().__init__(tool, start)
        self._ref, self._points, self._index = ref, points, index

    def hint(self, pixel: QPointF) -> str:
        length = wording.distance(distances_along(self._outline(pixel))[-1])
        return f"{length}. Let go to put the point here. Escape cancels."

    def paint(self, painter: QPainter, pixel: QPointF) -> None:
        line = self._outline(pixel)
        self.ghost(painter, np.vstack([line, line[:1]]) if self._ref.group == "sensors" else line)
        self.tool.paint_snap(painter, self._landing(pixel))

    def drop(self, pixel: QPointF) -> None:
        self.document.edit(
            gestures.named("Reshape", self.document), moving.reshape(self.scenario, self._ref, self._outline(pixel))
        )

    def _landing(self, pixel: QPointF) -> Snap:
        if self._ref.group == "lanes" and self._index in (0, len(self._points) - 1):
            return landing_near(self.tool, pixel, but=self._points[self._index])
        return Snap(self.tool.view.metres(pixel))

    def _outline(self, pixel: QPointF) -> Floats:
        line = self._points.copy()
        line[self._index] = self._landing(pixel).point
        return line


class RadiusDrag(Drag):
    def __init__(self, tool: Tool, start: QPointF, sensor: Sensor, centre: Floats) -> None:
        super().__init__(tool, start)
        self._sensor, self._centre = sensor, centre

    def hint(self, pixel: QPointF) -> str:
        return f"Radius {wording.number(self._radius_m(pixel))} m. Let go to set it. Escape cancels."

    def paint(self, painter: QPainter, pixel: QPointF) -> None:
        self.ghost(painter, self._centre + self._radius_m(pixel) * CIRCLE)

    def drop(self, pixel: QPointF) -> None:
        sensor = replace(self._sensor, radius_m=self._radius_m(pixel))
        self.document.edit(f"Change radius of {sensor.label}", edits.put(self.scenario, "sensors", sensor))

    def _radius_m(self, pixel: QPointF) -> float:
        return float(f"{math.dist(self._centre, self.tool.view.metres(pixel)):.3g}")
