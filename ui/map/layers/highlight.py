"""The selection, drawn over the map."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath

from planner.editing.selection import ids_in
from planner.network.layout import distances_along
from planner.network.sensing import sensor_weights
from ui.document.document import Document
from ui.map.drawing import dots, pen, polyline
from ui.map.layers.sensors import MARK_PX, diamond
from ui.map.layers.streets import chevron
from ui.map.layers.targets import TargetLayer
from ui.map.scene import Scene
from ui.map.view import View
from ui.theme import Theme, faded

# Beyond this many in sight, marks are thin and plain, which Qt draws many times faster.
MANY = 400


class Highlight:
    def __init__(self, scene: Scene, document: Document) -> None:
        self._scene, layout, selection = scene, scene.ground.layout, document.selection
        self._edges = np.array([layout.edge_index[id] for id in ids_in(selection, "edges")], dtype=np.int64)
        self._nodes = layout.node_xy[[layout.node_index[id] for id in ids_in(selection, "nodes")]]
        self._targets, sensors = ids_in(selection, "targets"), ids_in(selection, "sensors")
        self._sensors = [index for index, id in enumerate(scene.sensors.ids) if id in sensors]
        weights = sensor_weights(document.scenario) if sensors else {}
        self._watched = {id for sensor in sensors for id in weights[sensor]} - self._targets
        lanes = ids_in(selection, "lanes") | {ferry.lane for ferry in document.chosen("ferries")}
        self._lanes = [line for id, line in zip(scene.lanes.ids, scene.lanes.lines, strict=True) if id in lanes]
        self._drawn: tuple[View, int, list[QPainterPath]] | None = None

    def paint(self, painter: QPainter, view: View, theme: Theme) -> None:
        scene, layout = self._scene, self._scene.ground.layout
        if self._drawn is None or self._drawn[0] != view:
            streets = scene.ground.streets.lines
            seen = self._edges[streets.visible(view)[self._edges]] if len(self._edges) else self._edges
            paths = [
                *(streets.paths(view, seen) if len(seen) else ()),
                *(polyline(view.pixels(n)) for n in self._lanes),
            ]
            self._drawn = view, len(seen), paths
        _, count, paths = self._drawn
        for path in paths:
            painter.strokePath(path, pen(theme.accent, 1) if count > MANY else pen(faded(theme.accent, 0.55), 7))
        directed = [layout.line(edge) for edge in self._edges[layout.oneway[self._edges]][:MANY].tolist()]
        for line in map(view.pixels, [*(directed if count <= MANY else ()), *self._lanes]):
            chevron(painter, line, distances_along(line)[-1] * 0.3, theme.accent, 7, 2.5)
        nodes = view.pixels(self._nodes[view.sees(self._nodes)])
        for colour, size in ((theme.base, 13), (theme.accent, 10)) if len(nodes) <= MANY else ():
            dots(painter, nodes, colour, size)
        for index in self._sensors[:MANY]:
            for line in scene.sensors.shown_lines(view, index):
                painter.strokePath(polyline(view.pixels(line)), pen(theme.accent, 2))
            painter.setPen(pen(theme.accent, 2.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawPolygon(diamond(QPointF(*scene.sensors.pixels(view)[index]), MARK_PX + 5))
        ring_targets(painter, view, scene.targets, self._watched, theme.sensor)
        ring_targets(painter, view, scene.targets, self._targets, theme.accent)


def ring_targets(painter: QPainter, view: View, targets: TargetLayer, ids: Iterable[str], colour: QColor) -> None:
    chosen = np.array([targets.index[id] for id in ids if id in targets.index], dtype=np.int64)
    if not len(chosen := chosen[view.sees(targets.points[chosen])]):
        return
    if len(chosen) > MANY:
        dots(painter, view.pixels(targets.points[chosen]), colour, 3)
        return
    painter.setPen(pen(colour, 2.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for index, radius in zip(chosen.tolist(), (targets.radii(view)[chosen] + 4).tolist(), strict=True):
        painter.drawEllipse(view.pixel(targets.points[index]), radius, radius)
