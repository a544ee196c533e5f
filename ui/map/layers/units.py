"""A drawn patrol: its routes, and the units that move along them."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF, QRegion

from planner.arrays import Floats
from planner.patrols.patrol import Patrol, Track
from ui.map.drawing import POINTS_AT_ONCE, font, pen, polyline
from ui.map.view import View
from ui.theme import Theme, faded

UNIT_PX, NOSE_PX = 9, 16
TRAIL_PX, TRAIL_STEPS = 70, 7


def paint_routes(painter: QPainter, view: View, theme: Theme, patrol: Patrol) -> Iterator[None]:
    for index, track in enumerate(patrol.tracks):
        pixels, stroke = view.pixels(track.points), pen(_blend(theme.unit(index), theme.land, 0.75), 2.4)
        for first in range(0, len(pixels) - 1, POINTS_AT_ONCE):
            painter.strokePath(polyline(pixels[first : first + POINTS_AT_ONCE + 1]), stroke)
            yield


class Units:
    """Where the units are at one moment, in pixels."""

    def __init__(self, patrol: Patrol | None, time_s: float, view: View) -> None:
        self._trails = [_trail(track, time_s, view) for track in patrol.tracks] if patrol else []

    def region(self) -> QRegion:
        """The part of the map that they cover, which is all that a frame has to repaint."""
        region = QRegion()
        for trail, _ in self._trails:
            (left, top), (right, bottom) = (
                np.clip(extreme, -1e5, 1e5).astype(int).tolist() for extreme in (trail.min(axis=0), trail.max(axis=0))
            )
            reach = NOSE_PX + 3
            region += QRect(left - reach, top - reach, right - left + 2 * reach, bottom - top + 2 * reach)
        return region

    def paint(self, painter: QPainter, theme: Theme) -> None:
        for index, (trail, ends) in enumerate(self._trails):
            points = [QPointF(x, y) for x, y in trail.tolist()]
            for step in range(len(ends) - 1):
                share = (step + 1) / TRAIL_STEPS
                stroke = pen(faded(theme.unit(index), share), 2.5 + 2.5 * share)
                stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
                painter.setPen(stroke)
                painter.drawPolyline(points[ends[step] : ends[step + 1] + 1])
        for index, (trail, ends) in enumerate(self._trails):
            dx, dy = (trail[-1] - trail[ends[-2]]).tolist()
            paint_unit(painter, QPointF(*trail[-1]), math.atan2(dy, dx) if dx or dy else None, index, theme)


def paint_unit(painter: QPainter, centre: QPointF, heading: float | None, index: int, theme: Theme) -> None:
    painter.setPen(pen(theme.base, 1.5))
    painter.setBrush(theme.unit(index))
    if heading is not None:
        corners = ((heading, NOSE_PX), (heading + 0.9, UNIT_PX), (heading - 0.9, UNIT_PX))
        painter.drawPolygon(QPolygonF([centre + QPointF(math.cos(a), math.sin(a)) * r for a, r in corners]))
    painter.drawEllipse(centre, UNIT_PX, UNIT_PX)
    painter.setPen(theme.on_accent)
    painter.setFont(font(11 if index < 9 else 9, bold=True))
    painter.drawText(
        QRectF(centre.x() - NOSE_PX, centre.y() - UNIT_PX, 2 * NOSE_PX, 2 * UNIT_PX),
        Qt.AlignmentFlag.AlignCenter,
        str(index + 1),
    )


def _trail(track: Track, time_s: float, view: View) -> tuple[Floats, list[int]]:
    """(the last stretch driven, the indices that cut it into steps of equal time)."""
    lasts_s = TRAIL_PX / view.scale * track.end_s / max(track.length_m, 1)
    cuts = np.linspace(time_s - lasts_s, time_s, TRAIL_STEPS + 1)
    first, last = np.searchsorted(track.times, cuts[[0, -1]], side="right")
    times = np.sort(np.concatenate([cuts, track.times[first:last]]))
    near = slice(max(0, first - 1), last + 1)
    points = np.column_stack([np.interp(times, track.times[near], track.points[near, axis]) for axis in (0, 1)])
    return view.pixels(points), np.searchsorted(times, cuts).tolist()


def _blend(colour: QColor, ground: QColor, share: float) -> QColor:
    """Opaque, so that a street driven twice is no darker."""
    red, green, blue = (
        round(share * getattr(colour, c)() + (1 - share) * getattr(ground, c)()) for c in ("red", "green", "blue")
    )
    return QColor(red, green, blue)
