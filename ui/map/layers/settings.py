"""The places that a mission's settings name: its depot, its closed streets, and what must be watched."""

from collections.abc import Iterator
from functools import cache, partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from planner import wording
from planner.missions.registry import KINDS
from planner.network.layout import Layout, point_along
from planner.scenario.edits import named_ids
from planner.scenario.items import Mission
from ui.map.drawing import font, pen, polyline, square
from ui.map.labels import Labels
from ui.map.layers.sensors import SensorLayer
from ui.map.layers.targets import TargetLayer
from ui.map.view import View
from ui.theme import Theme

HOME_PX = 10
HOUSE = (
    (0, -6.5),
    (6.5, 0),
    (4.5, 0),
    (4.5, 5.5),
    (1.5, 5.5),
    (1.5, 1.5),
    (-1.5, 1.5),
    (-1.5, 5.5),
    (-4.5, 5.5),
    (-4.5, 0),
    (-6.5, 0),
)


def paint_settings(
    painter: QPainter,
    labels: Labels,
    view: View,
    theme: Theme,
    targets: TargetLayer,
    sensors: SensorLayer,
    mission: Mission,
) -> Iterator[None]:
    layout, radii = targets.layout, cache(partial(targets.radii, view))
    asks = KINDS[mission.kind].settings.asks() if mission.kind in KINDS else {}
    for name, ask in asks.items():
        for id in named_ids(mission, name):
            if ask.group == "edges" and id in layout.edge_index:
                _paint_closed(painter, view, theme, layout, layout.edge_index[id])
            elif ask.group == "sensors" and id in sensors.ids:
                _paint_barred(painter, QPointF(*sensors.pixels(view)[sensors.ids.index(id)]), theme)
            elif ask.input == "id" and id in layout.node_index:
                centre = view.pixel(layout.node_xy[layout.node_index[id]])
                labels.reserve(paint_home(painter, centre, theme))
                labels.beside(centre, HOME_PX, ask.label, font(11, bold=True), theme.text)
            elif ask.input == "chances" and id in targets.index:
                stored, index = mission.settings[name], targets.index[id]
                if isinstance(stored, dict) and isinstance(chance := stored[id], int | float):
                    centre, radius = view.pixel(targets.points[index]), float(radii()[index]) + 3.5
                    painter.setPen(pen(theme.good, 2))
                    painter.setBrush(Qt.BrushStyle.NoBrush)
                    painter.drawRect(square(centre, radius))
                    text = "Always" if chance >= 1 else f"At least {wording.percent(chance)}"
                    labels.beside(centre, radius, text, font(10, bold=True), theme.good)
            yield


def paint_home(painter: QPainter, centre: QPointF, theme: Theme) -> QRectF:
    box = square(centre, HOME_PX)
    painter.setPen(pen(theme.base, 1.5))
    painter.setBrush(theme.text)
    painter.drawRoundedRect(box, 4, 4)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(theme.base)
    painter.drawPolygon(QPolygonF([centre + QPointF(x, y) for x, y in HOUSE]))
    return box


def _paint_closed(painter: QPainter, view: View, theme: Theme, layout: Layout, edge: int) -> None:
    line, dashes = layout.line(edge), pen(theme.error, 2.5)
    dashes.setDashPattern([1, 2])
    painter.strokePath(polyline(view.pixels(line)), dashes)
    _paint_barred(painter, view.pixel(point_along(line, layout.drawn_m[edge] / 2)), theme)


def _paint_barred(painter: QPainter, centre: QPointF, theme: Theme) -> None:
    painter.setPen(pen(theme.base, 1))
    painter.setBrush(theme.error)
    painter.drawEllipse(centre, 6, 6)
    painter.fillRect(QRectF(centre.x() - 3.5, centre.y() - 1, 7, 2), theme.base)
