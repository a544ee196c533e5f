"""A drawn patrol: its routes, and the units that move along them."""

import math
from collections.abc import Collection, Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen, QPolygonF

from planner.patrols.patrol import Patrol, Track
from planner.scenario.items import Ref
from ui.map.drawing import POINTS_AT_ONCE, font, pen, polyline
from ui.map.layers.countdowns import Countdowns
from ui.map.layers.ferries import Ferries
from ui.map.layers.gauges import Gauges
from ui.map.layers.strikes import StrikeMark
from ui.map.view import View
from ui.theme import Theme, blended, faded

UNIT_PX, NOSE_PX, REACH_PX = 9, 17, 19
TRAIL_PX, TRAIL_STEPS, WAKE_S = 70, 4, 180
CUTS = np.linspace(-1, 0, TRAIL_STEPS + 1)


def paint_routes(painter: QPainter, view: View, theme: Theme, patrol: Patrol) -> Iterator[None]:
    if patrol.escort or patrol.round:
        # Boats keep to the lanes and a roving guard goes everywhere, so their routes would only hide the site.
        return
    # A response must stand out from its guard's reach, which has the same colour.
    share, width = (1.0, 3.0) if patrol.alarm else (0.75, 2.4)
    for index, track in enumerate(patrol.tracks):
        pixels, stroke = view.pixels(track.points), pen(blended(theme.unit(index), theme.land, share), width)
        for first in range(0, len(pixels) - 1, POINTS_AT_ONCE):
            painter.strokePath(polyline(pixels[first : first + POINTS_AT_ONCE + 1]), stroke)
            yield


class Units:
    """Where the units are at one moment, in pixels."""

    def __init__(
        self, patrol: Patrol | None, time_s: float, view: View, discreet: bool = False, named: bool = False
    ) -> None:
        """With `discreet` nothing is shown that tells of values. With `named`, ferries carry their names."""
        self._strike = StrikeMark(patrol.strike if patrol else None, time_s, view)
        self._countdowns = Countdowns(patrol.alarm if patrol else None, time_s, view)
        # A guard who stays is shown by her post's pin.
        moving = {n: t for n, t in enumerate(patrol.tracks) if t.legs or not patrol.alarm} if patrol else {}
        self._on_water = bool(patrol and patrol.escort)
        most_s = WAKE_S if self._on_water else math.inf
        self._trails = {index: _trail(track, time_s, view, most_s) for index, track in moving.items()}
        self.gauges = Gauges(patrol.round if patrol and not discreet else None, time_s, view)
        self.ferries = Ferries(patrol, time_s, view, named)
        self.region = self._countdowns.region + self.ferries.region + self._strike.region
        """The part of the map that they cover, which is all that a frame has to repaint."""
        for points, _ in self._trails.values():
            box = QPolygonF(points).boundingRect().adjusted(-REACH_PX, -REACH_PX, REACH_PX, REACH_PX)
            self.region += box.intersected(view.rect).toAlignedRect()

    def paint(self, painter: QPainter, theme: Theme, selection: Collection[Ref] = ()) -> None:
        self._countdowns.paint(painter, theme)
        self.gauges.paint(painter, theme, selection)
        self.ferries.paint_rings(painter, theme)
        for index, (points, ends) in self._trails.items():
            for stroke, (first, last) in zip(_trail_pens(theme, index), pairwise(ends), strict=True):
                painter.setPen(stroke)
                painter.drawPolyline(points[first : last + 1])
        self.ferries.paint(painter, theme, selection)
        painter.setPen(Qt.PenStyle.NoPen)
        for index, (points, ends) in self._trails.items():
            centre, moved = points[-1], points[-1] - points[ends[-2]]
            if not (moved.isNull() or self._on_water):
                ahead = moved / math.hypot(moved.x(), moved.y())
                aside = QPointF(-ahead.y(), ahead.x()) * UNIT_PX
                painter.setBrush(theme.unit(index))
                painter.drawPolygon([centre + ahead * NOSE_PX, centre + aside, centre - aside])
            badge = _badge(theme, index, painter.device().devicePixelRatioF())
            painter.drawImage(centre - QPointF(REACH_PX, REACH_PX), badge)
        self.ferries.paint_names(painter, theme)
        self._strike.paint(painter, theme)


@cache
def _trail_pens(theme: Theme, index: int) -> list[QPen]:
    shares = [(step + 1) / TRAIL_STEPS for step in range(TRAIL_STEPS)]
    flat = Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap
    return [QPen(faded(theme.unit(index), share), 2.5 + 2.5 * share, *flat) for share in shares]


@cache
def _badge(theme: Theme, index: int, pixel_ratio: float) -> QImage:
    """Drawn once, because text and circles cost more than the rest of a frame."""
    side, box = math.ceil(2 * REACH_PX * pixel_ratio), QRectF(0, 0, 2 * REACH_PX, 2 * REACH_PX)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(theme.base, 1.5))
        painter.setBrush(theme.unit(index))
        painter.drawEllipse(box.center(), UNIT_PX, UNIT_PX)
        painter.setPen(theme.on_accent)
        painter.setFont(font(11 if index < 9 else 9, bold=True))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(index + 1))
    return image


def _trail(track: Track, time_s: float, view: View, most_s: float) -> tuple[list[QPointF], list[int]]:
    """(the last stretch driven, the indices that cut it into steps of equal time)."""
    lasts_s = min(most_s, TRAIL_PX / view.scale * track.end_s / max(track.length_m, 1))
    cuts = time_s + lasts_s * CUTS
    first, last = np.searchsorted(track.times, cuts[[0, -1]], side="right")
    times = np.sort(np.concatenate([cuts, track.times[first:last]]))
    near = slice(max(0, first - 1), last + 1)
    points = np.column_stack([np.interp(times, track.times[near], track.points[near, axis]) for axis in (0, 1)])
    return [QPointF(x, y) for x, y in view.pixels(points).tolist()], np.searchsorted(times, cuts).tolist()
