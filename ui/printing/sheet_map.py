"""A map on paper: routes with arrows, numbered checkpoints, street names, north and scale."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen, QPolygonF
from scipy.spatial import KDTree

from planner.arrays import Floats, Ints
from planner.network.lanes import interpolated
from planner.network.layout import Layout, distances_along, point_along
from planner.scenario.items import Lane
from planner.wording import Lengths
from ui.map.drawing import dots, font, pen, polyline, square
from ui.map.labels import Labels
from ui.map.layers import furniture
from ui.map.layers.lanes import LaneLayer
from ui.map.layers.settings import paint_home
from ui.map.layers.streets import chevron
from ui.map.view import View
from ui.printing.flow import Block
from ui.printing.pages import Paper
from ui.printing.signs import BADGE_PX, PAPER, paint_badge, paint_letter
from ui.printing.table import Sign

MARGIN_PX, ARROW_PX, ARROW_EVERY_PX, NUMBER_EVERY_PX = 44, 3, 48, 260
# A route is drawn to the right of the street's middle, so that there and back are two lines.
ASIDE_PX = 2.2
# In pixels a metre. A short drive needs its surroundings, but a walk may be inside a building.
MOST_SCALE, MOST_WALKED_SCALE = 2.5, 20.0
MOST_FRAMES, MOST_LEADERS, MOST_NUMBERS = 10, 14, 5
# So that units can be told apart in black and white.
DASHES = ((), (4, 2), (0.5, 1.7), (5, 2, 0.5, 2))
OFFSETS = [
    QPointF(math.cos(eighth * math.pi / 4), math.sin(eighth * math.pi / 4)) * reach
    for reach in (17, 23, 31, 42, 56, 75)
    for eighth in (7, 5, 1, 3, 0, 4, 6, 2)
]


class Route(NamedTuple):
    unit: int
    points: Floats
    arrows: bool = True


@dataclass(frozen=True, kw_only=True)
class Chart:
    """What a map shows. Places are on the plane."""

    routes: Sequence[Route] = ()
    streets: Sequence[int] = ()
    """The edges whose names come first."""
    checkpoints: Sequence[tuple[int, Floats]] = ()
    home: Floats | None = None
    posts: Sequence[tuple[int, Floats]] = ()
    lanes: tuple[Lane, ...] = ()
    closer: Sequence[tuple[str, View]] = ()
    words: Sequence[tuple[str, Floats]] = ()
    together: bool = False
    """Whether it is of several units, whose routes then carry their numbers."""


def fitted(points: Floats, width: float, least: float, most: float, walked: bool = False) -> View:
    """A view of some points, as tall as their shape can use, between `least` and `most` pixels."""
    margin = min(MARGIN_PX, most / 7)
    view = View.fitting(points, width, most, margin)
    scale = min(view.scale, MOST_WALKED_SCALE if walked else MOST_SCALE)
    height = np.clip(np.ptp(points[:, 1]) * scale + 2 * margin, least, most)
    return View(view.x, view.y, scale, width, float(height))


def map_block(paper: Paper, view: View, chart: Chart, lengths: Lengths) -> Block:
    return Block(view.height + 4, partial(_paint, paper=paper, view=view, chart=chart, lengths=lengths))


def route_pen(unit: int, together: bool) -> QPen:
    stroke = pen(PAPER.unit(unit).darker(130), 2.4)
    if together and (dashes := DASHES[unit % len(DASHES)]):
        stroke.setDashPattern(dashes)
    return stroke


def paint_unit(painter: QPainter, centre: QPointF, unit: int) -> None:
    paint_badge(painter, centre, unit + 1, PAPER.unit(unit).darker(130))


def _paint(painter: QPainter, paper: Paper, view: View, chart: Chart, lengths: Lengths) -> None:
    ground, credit = paper.ground, paper.order.scenario.backdrop.credit
    painter.save()
    painter.setClipRect(view.rect)
    lanes, within = LaneLayer(ground.layout, chart.lanes), view.rect.adjusted(2, 2, -2, -2)
    deque(ground.paint(painter, view), maxlen=0)
    deque(lanes.paint(painter, view, PAPER), maxlen=0)
    labels, lines = (
        Labels(painter, within, PAPER.land, off_lines=True, plates=True),
        Labels(painter, within, PAPER.land),
    )
    labels.reserve(furniture.scale_box(view, credit))
    labels.reserve(_north_box(view))
    marks: list[tuple[QPointF, Sign]] = [
        (view.pixel(place), partial(paint_badge, number=number)) for number, place in chart.checkpoints
    ]
    for route in chart.routes:
        line = _paint_route(painter, view, route, chart.together)
        _reserve(lines, line)
        if chart.together and not chart.posts and len(line) > 1 and len(chart.routes) > 1:
            length = distances_along(line)[-1]
            count = int(np.clip(length // NUMBER_EVERY_PX, 1, MOST_NUMBERS))
            # Staggered, because units that set out together would have their numbers in a heap.
            for along in (np.arange(count) + 0.3 + 0.618 * route.unit % 0.4) * length / count:
                marks.append((QPointF(*point_along(line, along)), partial(paint_unit, unit=route.unit)))
    for letter, part in chart.closer if len(chart.closer) <= MOST_FRAMES else ():
        painter.setPen(pen(PAPER.muted, 0.7))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(view.frame_of(part))
        marks.append((view.pixel(np.array([part.x, part.y])), partial(paint_letter, letter=letter)))
    if chart.home is not None and view.sees(chart.home[None]).all():
        labels.reserve(paint_home(painter, view.pixel(chart.home), PAPER))
    for unit, post in chart.posts:
        paint_unit(painter, view.pixel(post), unit)
        labels.reserve(square(view.pixel(post), BADGE_PX))
    _paint_marks(painter, labels, lines, [mark for mark in marks if within.contains(mark[0])])
    labels.reserve_all(lines)
    for _, place in chart.words:
        dots(painter, view.pixels(place[None]), PAPER.text, 6)
        labels.reserve(square(view.pixel(place), 2))
    for words, place in chart.words:
        # With no leader, a name among many could be taken for another dot's.
        if not (labels.pointing(view.pixel(place), words, font(12, True), PAPER.text) or chart.together):
            any(labels.beside(view.pixel(place), gap, words, font(12, True), PAPER.text) for gap in (4, 12, 22))
    deque(lanes.paint_names(labels, view, PAPER, (5, 20, 36)), maxlen=0)
    driven = np.unique(chart.streets).astype(int)
    deque(ground.streets.paint_names(labels, view, PAPER, driven, aside_px=18), maxlen=0)
    _point_at_streets(labels, view, ground.layout, driven)
    others = np.setdiff1d(ground.streets.worth_naming(view, main_roads=True), driven)
    deque(ground.streets.paint_names(labels, view, PAPER, others), maxlen=0)
    _paint_north(painter, view, paper.globe.up_deg)
    furniture.paint_scale(painter, view, PAPER, credit, lengths)
    painter.restore()
    painter.setPen(pen(PAPER.muted, 0.8))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(view.rect)


def _paint_route(painter: QPainter, view: View, route: Route, together: bool) -> Floats:
    line = view.pixels(route.points)
    line = _kept_right(line) if route.arrows else line
    if len(line) > 1:
        painter.strokePath(polyline(line), route_pen(route.unit, together))
    if route.arrows and not together:
        for piece in _arrow_places(line):
            chevron(painter, piece, ARROW_PX, PAPER.text, 3.4, 1.7)
    return line


def _arrow_places(line: Floats) -> Iterator[Floats]:
    """Short pieces of the line. A way that is taken again in the same direction gets no more of them."""
    along = distances_along(line)
    middles = np.arange(min(ARROW_EVERY_PX, along[-1]) / 2, along[-1], ARROW_EVERY_PX)
    ends = np.stack([np.interp(middles[:, None] + (-ARROW_PX, ARROW_PX), along, axis) for axis in line.T], axis=2)
    # An arrow's place, and its direction counted as a distance, so that one tree finds those that are alike.
    keys = np.hstack([ends.mean(axis=1), (ends[:, 1] - ends[:, 0]) * ARROW_EVERY_PX / (3 * ARROW_PX)])
    hidden = np.zeros(len(keys), bool)
    for index, near in enumerate(KDTree(keys).query_ball_point(keys, 0.6 * ARROW_EVERY_PX) if len(keys) else ()):
        if not hidden[index]:
            hidden[near] = True
            yield ends[index]


def _paint_marks(painter: QPainter, labels: Labels, lines: Labels, marks: list[tuple[QPointF, Sign]]) -> None:
    """Each stands beside its place, on a leader, and off the routes if it can. With no room, a dot must do."""
    painter.setPen(pen(PAPER.text, 0.9))
    painter.setBrush(PAPER.text)
    for place, _ in marks:
        painter.drawEllipse(place, 2.2, 2.2)
        labels.reserve(square(place, 1))
    signs = []
    for place, sign in marks:
        free = [centre for offset in OFFSETS if labels.is_free(square(centre := place + offset, BADGE_PX - 1))]
        if free:
            centre = next((centre for centre in free[:16] if lines.is_free(square(centre, BADGE_PX - 2))), free[0])
            labels.reserve(square(centre, BADGE_PX))
            _reserve(labels, np.array([place.toTuple(), centre.toTuple()]))
            painter.drawLine(place, centre)
            signs.append(partial(sign, painter, centre))
    for paint in signs:
        paint()


def _point_at_streets(labels: Labels, view: View, layout: Layout, edges: Ints) -> None:
    """Names on leaders, for the route's longest streets that had no room along them."""
    by_name: dict[str, list[int]] = {}
    for edge in edges.tolist():
        if (name := " ".join((layout.edges[edge].name or "").split())) and name not in labels.written:
            by_name.setdefault(name, []).append(edge)
    for name in sorted(by_name, key=lambda name: -layout.drawn_m[by_name[name]].sum())[:MOST_LEADERS]:
        longest = sorted(by_name[name], key=lambda edge: -layout.drawn_m[edge])[:4]
        middles = (view.pixel(point_along(layout.line(edge), layout.drawn_m[edge] / 2)) for edge in longest)
        any(labels.pointing(middle, name, font(11), PAPER.street_name) for middle in middles)


def _north_box(view: View) -> QRectF:
    return square(QPointF(view.width - 24, 24), 20)


def _paint_north(painter: QPainter, view: View, up_deg: float) -> None:
    painter.save()
    painter.translate(_north_box(view).center())
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(PAPER.base)
    painter.drawEllipse(QPointF(), 18, 18)
    painter.rotate(-up_deg)
    painter.setPen(PAPER.text)
    painter.setBrush(PAPER.text)
    painter.drawPolygon(QPolygonF([QPointF(0, -2), QPointF(5, 13), QPointF(0, 9), QPointF(-5, 13)]))
    painter.setFont(font(11, bold=True))
    painter.drawText(square(QPointF(0, -10), 9), Qt.AlignmentFlag.AlignCenter, "N")
    painter.restore()


def _kept_right(line: Floats) -> Floats:
    steps = np.diff(line, axis=0)
    lengths = np.hypot(*steps.T)
    real = lengths > 1e-6
    aside = ASIDE_PX * steps[real][:, ::-1] * (-1, 1) / lengths[real, None]
    return (
        np.stack([line[:-1][real] + aside, line[1:][real] + aside], axis=1).reshape(-1, 2) if real.any() else line[:1]
    )


def _reserve(labels: Labels, line: Floats) -> None:
    along = distances_along(line)
    labels.reserve_points(interpolated(np.arange(0, along[-1], 2), along, line))
