"""A sheet's map: one unit's route with arrows, numbered checkpoints and street names."""

import math
from collections import deque

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPolygonF

from planner.arrays import Floats
from planner.network.layout import distances_along
from planner.patrols.patrol import Escort, Round, Track
from ui.map.drawing import font, pen, polyline, square
from ui.map.labels import Labels
from ui.map.layers import furniture
from ui.map.layers.lanes import LaneLayer
from ui.map.layers.settings import paint_home
from ui.map.layers.streets import chevron
from ui.map.scene import Ground
from ui.map.view import View
from ui.theme import Theme

MARGIN_PX, BADGE_PX, ARROW_EVERY_PX = 40, 8, 55
# The route is drawn to the right of the street's middle, so that there and back are two lines.
ASIDE_PX = 1.8
# In pixels a metre. A short drive needs its surroundings, but a round may be inside a building.
MOST_SCALE, MOST_ROUND_SCALE = 1.0, 20.0
BADGE_OFFSETS = [
    QPointF(math.cos(eighth * math.pi / 4), math.sin(eighth * math.pi / 4)) * reach
    for reach in (13, 18, 26, 36, 50)
    for eighth in (7, 5, 1, 3, 0, 4, 6, 2)
]


def map_height(track: Track, width: float, page_height: float) -> float:
    """As tall as the route's shape can use, within a third and two thirds of the page."""
    across, up = np.maximum(np.ptp(track.points, axis=0), 1) if track.length_m else (1, 0)
    return float(np.clip((width - 2 * MARGIN_PX) * up / across + 2 * MARGIN_PX, page_height / 3, 2 * page_height / 3))


def paint_map(
    painter: QPainter,
    frame: QRectF,
    ground: Ground,
    track: Track,
    unit: int,
    credit: str | None,
    escort: Escort | None = None,
    walked: Round | None = None,
) -> None:
    """With an `escort` it is a chart, of the lanes as well. A round, `walked` in all directions, has no arrows."""
    view, theme = (
        View.fitting(
            np.vstack([_framed(track, escort), *([walked.points] if walked else [])]),
            frame.width(),
            frame.height(),
            MARGIN_PX,
        ),
        ground.theme,
    )
    view = view.zoomed(min(1, (MOST_ROUND_SCALE if walked else MOST_SCALE) / view.scale), view.rect.center())
    painter.save()
    painter.translate(frame.topLeft())
    painter.setClipRect(view.rect)
    deque(ground.paint(painter, view), maxlen=0)
    labels = Labels(painter, view.rect.adjusted(2, 2, -2, -2), theme.land)
    labels.reserve(furniture.scale_box(view, credit))
    lanes = LaneLayer(ground.layout, escort.lanes if escort else ())
    deque(lanes.paint(painter, view, theme), maxlen=0)
    line, driven = _kept_right(view.pixels(track.points)), np.unique([leg.edge for leg in track.legs]).astype(int)
    for edge in driven.tolist() if walked else ():
        painter.strokePath(polyline(view.pixels(ground.layout.line(edge))), pen(theme.unit(unit), 2.2))
    if len(line) > 1 and not walked:
        painter.strokePath(polyline(line), pen(theme.unit(unit), 2.2))
        for along in np.arange(ARROW_EVERY_PX / 2, 0 if escort else distances_along(line)[-1], ARROW_EVERY_PX):
            chevron(painter, line, along, theme.unit(unit).darker(170), 3.4, 1.7)
    if not (escort or walked):
        labels.reserve(paint_home(painter, view.pixel(track.points[0]), theme))
    labels.reserve(_paint_north(painter, view, theme))
    places = walked.points if walked else [np.array([stop.x, stop.y]) for stop in track.stops]
    _paint_checkpoints(painter, labels, [view.pixel(place) for place in places], theme)
    deque(lanes.paint_names(labels, view, theme, (5, 20, 36)), maxlen=0)
    for part in [view.pixels(ground.layout.line(edge)) for edge in driven.tolist()] if walked else [line]:
        _reserve_line(labels, part)
    deque(ground.streets.paint_names(labels, view, theme, driven, aside_px=17), maxlen=0)
    others = np.setdiff1d(ground.streets.worth_naming(view), driven)
    deque(ground.streets.paint_names(labels, view, theme, others), maxlen=0)
    furniture.paint_scale(painter, view, theme, credit)
    painter.restore()
    painter.setPen(pen(theme.line, 1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)


def _framed(track: Track, escort: Escort | None) -> Floats:
    """Open water has no landmarks, so a chart takes in the two nearest landings."""
    if escort is None:
        return track.points
    places = np.unique(escort.landings[1], axis=0)
    return np.vstack([track.points, places[np.argsort(np.hypot(*(places - track.points[0]).T))[:2]]])


def paint_badge(painter: QPainter, centre: QPointF, number: int, theme: Theme) -> None:
    painter.setPen(pen(theme.base, 1))
    painter.setBrush(theme.text)
    painter.drawEllipse(centre, BADGE_PX, BADGE_PX)
    painter.setFont(font(11 if number < 10 else 9 if number < 100 else 7, bold=True))
    painter.drawText(square(centre, 2 * BADGE_PX), Qt.AlignmentFlag.AlignCenter, str(number))


def _paint_checkpoints(painter: QPainter, labels: Labels, places: list[QPointF], theme: Theme) -> None:
    """Each number stands beside its place, on a leader, wherever there is room. With none, a dot must do."""
    painter.setPen(pen(theme.text, 0.8))
    painter.setBrush(theme.text)
    for place in places:
        painter.drawEllipse(place, 2, 2)
        labels.reserve(square(place, 1))
    badges = {}
    for number, place in enumerate(places, 1):
        tries = (place + offset for offset in BADGE_OFFSETS)
        if (centre := next((c for c in tries if labels.is_free(square(c, BADGE_PX - 1))), None)) is not None:
            labels.reserve(square(centre, BADGE_PX - 1))
            painter.drawLine(place, centre)
            badges[number] = centre
    for number, centre in badges.items():
        paint_badge(painter, centre, number, theme)


def _paint_north(painter: QPainter, view: View, theme: Theme) -> QRectF:
    tip = QPointF(view.width - 18, 22)
    painter.setPen(theme.text)
    painter.setBrush(theme.text)
    painter.drawPolygon(QPolygonF([tip, tip + QPointF(5, 15), tip + QPointF(0, 11), tip + QPointF(-5, 15)]))
    painter.setFont(font(11, bold=True))
    painter.drawText(square(tip - QPointF(0, 9), 9), Qt.AlignmentFlag.AlignCenter, "N")
    return square(tip, 18)


def _kept_right(line: Floats) -> Floats:
    steps = np.diff(line, axis=0)
    lengths = np.hypot(*steps.T)
    real = lengths > 1e-6
    aside = ASIDE_PX * steps[real][:, ::-1] * (-1, 1) / lengths[real, None]
    return np.stack([line[:-1][real] + aside, line[1:][real] + aside], axis=1).reshape(-1, 2)


def _reserve_line(labels: Labels, line: Floats) -> None:
    if len(line) > 1:
        along = distances_along(line)
        samples = np.arange(0, along[-1], 3)
        for x, y in zip(np.interp(samples, along, line[:, 0]), np.interp(samples, along, line[:, 1]), strict=True):
            labels.reserve(QRectF(x, y, 0, 0))
