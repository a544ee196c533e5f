"""The ferries at one moment, and the ring within which each boat protects them."""

from collections.abc import Container
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QRegion

from planner import wording
from planner.network.lanes import interpolated
from planner.patrols.patrol import Patrol
from planner.scenario.items import Ferry, Ref
from ui.map.drawing import font, pen, square
from ui.map.view import View
from ui.theme import Theme, faded

# Ahead and aside, in pixels. It is long enough to show under a boat's badge.
HULL = ((19, 0), (10, 6.5), (-16, 6.5), (-16, -6.5), (10, -6.5))
REACH_PX, CLICK_PX = 25, 13
NAME_PX, MOST_NAMED = 13, 12
FULL_SIZE_RING_PX, LEAST_SIZE = 24, 0.8


class Afloat(NamedTuple):
    ferry: Ferry
    centre: QPointF
    ahead: QPointF
    boats: int
    """How many are in range."""


class Ferries:
    def __init__(self, patrol: Patrol | None, time_s: float, view: View, named: bool = False) -> None:
        self._names: dict[str, QRectF] = {}
        self.afloat: list[Afloat] = []
        self._rings: list[QPointF] = []
        self._radius, self.region = 0.0, QRegion()
        if patrol is None or (escort := patrol.escort) is None:
            return
        boats = np.vstack([interpolated([time_s], track.times, track.points) for track in patrol.tracks])
        self._rings, self._radius = [view.pixel(boat) for boat in boats], escort.radius_m * view.scale
        size = float(np.clip(self._radius / FULL_SIZE_RING_PX, LEAST_SIZE, 1))
        for number in escort.in_service(time_s, time_s):
            point, (east, north) = escort.heading(number, time_s)
            near = int((np.hypot(*(boats - point).T) <= escort.radius_m + 1e-6).sum())
            self.afloat.append(Afloat(escort.ferries[number], view.pixel(point), QPointF(east, -north) * size, near))
        boxes = [square(centre, self._radius + 2) for centre in self._rings]
        for one in self.afloat if named and len(self.afloat) <= MOST_NAMED else ():
            name = QFontMetricsF(font(NAME_PX, True)).elidedText(
                one.ferry.vessel or one.ferry.label, Qt.TextElideMode.ElideRight, 160
            )
            box = QRectF(0, 0, QFontMetricsF(font(NAME_PX, True)).horizontalAdvance(name) + 8, NAME_PX + 5)
            box.moveCenter(one.centre + QPointF(0, REACH_PX))
            while any(map(box.intersects, self._names.values())):
                box.translate(0, box.height() + 1)
            self._names.setdefault(name, box)
        for box in (*boxes, *self._names.values(), *(square(one.centre, REACH_PX) for one in self.afloat)):
            self.region += box.intersected(view.rect).toAlignedRect()

    def under(self, pixel: QPointF) -> list[Ref]:
        return [Ref("ferries", one.ferry.id) for one in self._near(pixel)]

    def tip(self, pixel: QPointF) -> str:
        return "\n".join(
            f"{one.ferry.label}: {wording.count(one.boats, 'boat') if one.boats else 'no boat'} in range"
            for one in self._near(pixel)
        )

    def paint_rings(self, painter: QPainter, theme: Theme) -> None:
        for index, centre in enumerate(self._rings):
            paint_ring(painter, centre, self._radius, theme.unit(index))

    def paint(self, painter: QPainter, theme: Theme, selection: Container[Ref]) -> None:
        for ferry, centre, ahead, boats in self.afloat:
            if Ref("ferries", ferry.id) in selection:
                painter.setPen(pen(theme.accent, 2.5))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawEllipse(centre, REACH_PX - 3, REACH_PX - 3)
            paint_hull(painter, centre, ahead, theme, boats > 0)

    def paint_names(self, painter: QPainter, theme: Theme) -> None:
        for name, box in self._names.items():
            painter.fillRect(box, faded(theme.base, 0.85))
            painter.setFont(font(NAME_PX, True))
            painter.setPen(theme.text)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, name)

    def _near(self, pixel: QPointF) -> list[Afloat]:
        return [one for one in self.afloat if square(one.centre, CLICK_PX).contains(pixel)]


def paint_ring(painter: QPainter, centre: QPointF, radius: float, colour: QColor) -> None:
    painter.setPen(pen(colour, 1))
    painter.setBrush(faded(colour, 0.13))
    painter.drawEllipse(centre, radius, radius)


def paint_hull(painter: QPainter, centre: QPointF, ahead: QPointF, theme: Theme, covered: bool) -> None:
    """Filled or hollow, so that the state does not rest on colour alone."""
    aside = QPointF(-ahead.y(), ahead.x())
    painter.setPen(pen(theme.base, 1) if covered else pen(theme.error, 1.8))
    painter.setBrush(theme.good if covered else theme.base)
    painter.drawPolygon([centre + ahead * along + aside * across for along, across in HULL])
