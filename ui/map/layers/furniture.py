"""The scale bar, the legend and the map's credit."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QLinearGradient, QPainter

from planner import wording
from planner.wording import Lengths
from ui.map.drawing import font, pen
from ui.map.layers.coverage import coverage_colour
from ui.map.layers.ferries import paint_hull, paint_ring
from ui.map.layers.gauges import LEVELS, gauge
from ui.map.layers.posts import worth_colour
from ui.map.layers.targets import shade_range
from ui.map.view import View
from ui.theme import Theme, faded

if TYPE_CHECKING:
    from ui.map.scene import Scene

EDGE_PX, BAR_PX, KEY_PX = 8, 110, (176, 62)
LARGER = 1.35
Align = Qt.AlignmentFlag


class Piece(NamedTuple):
    box: QRectF
    zoom: float
    draw: Callable[[QPainter], None]
    """In its `box`, before the zoom."""

    @property
    def rect(self) -> QRectF:
        return QRectF(self.box.topLeft() * self.zoom, self.box.size() * self.zoom)

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.scale(self.zoom, self.zoom)
        self.draw(painter)
        painter.restore()


def scale_box(view: View, credit: str | None) -> QRectF:
    width = max(BAR_PX, QFontMetricsF(font(9)).horizontalAdvance(credit or "")) + 12
    height = 40 if credit else 28
    return QRectF(view.width - EDGE_PX - width, view.height - EDGE_PX - height, width, height)


def paint_scale(
    painter: QPainter, view: View, theme: Theme, credit: str | None, lengths: Lengths = wording.METRIC
) -> None:
    box = scale_box(view, credit)
    _plate(painter, box, theme)
    most_m = BAR_PX / view.scale * 1.000001
    unit, unit_m = lengths[2:] if most_m >= lengths.large_m else lengths[:2]
    power = 10 ** math.floor(math.log10(most_m / unit_m))
    count = max(step * power for step in (1, 2, 5) if step * power <= most_m / unit_m or step == 1)
    right, y = box.right() - 6, box.top() + 21
    left = right - count * unit_m * view.scale
    painter.setPen(pen(theme.text, 1.2))
    painter.drawPolyline([QPointF(left, y - 4), QPointF(left, y), QPointF(right, y), QPointF(right, y - 4)])
    painter.setFont(font(10))
    text = f"{count:g} {unit}"
    painter.drawText(QRectF(left - 20, box.top() + 3, right - left + 40, 15), Align.AlignCenter, text)
    if credit:
        painter.setPen(theme.muted)
        painter.setFont(font(9))
        painter.drawText(box.adjusted(0, 0, -6, -3), Align.AlignRight | Align.AlignBottom, credit)


def pieces(scene: "Scene", view: View) -> list[Piece]:
    """The scale bar, and each key that the scene needs."""
    zoom, theme = LARGER if scene.large else 1.0, scene.ground.theme
    small = replace(view, scale=view.scale / zoom, width=view.width / zoom, height=view.height / zoom)
    found = [Piece(scale_box(small, scene.credit), zoom, lambda p: paint_scale(p, small, theme, scene.credit))]
    for above, key in enumerate(_keys(scene), 1):
        box = QRectF(EDGE_PX, small.height - (EDGE_PX + KEY_PX[1]) * above, *KEY_PX)
        found.append(Piece(box, zoom, partial(key, box=box, theme=theme)))
    return found


def _keys(scene: "Scene") -> Iterator[Callable[..., None]]:
    assessment, patrol, theme = scene.assessment, scene.patrol, scene.ground.theme
    if (assessment and assessment.timeline) or (patrol and patrol.escort):
        yield _paint_ferry_key
    elif assessment and patrol and patrol.round:
        yield partial(_paint_gauge_key, brim=patrol.round.brim)
    elif assessment and not assessment.workload:
        title, note = "What an attacker expects", "Larger targets are worth more"
        yield partial(_paint_key, colours=theme.shades, ends=shade_range(assessment), title=title, note=note)
    if ends := scene.posts.worth_range:
        colours, title = (worth_colour(theme, 0), worth_colour(theme, 1)), "He expects, with the post there"
        yield partial(_paint_key, colours=colours, ends=ends, title=title, note=scene.posts.worth_note)
    if scene.coverage:
        colours = coverage_colour(theme, 0), coverage_colour(theme, 1)
        title, note = "Days on which it is driven, %", "Plain streets are never driven"
        yield partial(_paint_key, colours=colours, ends=(0, 100), title=title, note=note)


def _paint_ferry_key(painter: QPainter, box: QRectF, theme: Theme) -> None:
    _plate(painter, box, theme)
    painter.setFont(font(10))
    for row, text in enumerate(("Ferry with a boat in range", "Ferry with none", "A boat's range")):
        centre = box.topLeft() + QPointF(22, 13 + 18 * row)
        if row < 2:
            paint_hull(painter, centre, QPointF(0.7, 0), theme, covered=row == 0)
        else:
            paint_ring(painter, centre, 7, theme.unit(0))
        painter.setPen(theme.text)
        painter.drawText(QRectF(centre + QPointF(20, -6), box.size()), Align.AlignLeft, text)


def _paint_gauge_key(painter: QPainter, box: QRectF, theme: Theme, brim: float) -> None:
    _plate(painter, box, theme)
    painter.setFont(font(10))
    painter.setPen(theme.text)
    painter.drawText(box.adjusted(7, 4, 0, 0), Align.AlignLeft | Align.AlignTop, "Loss since her last visit")
    for share, text in ((0, "0"), (0.5, wording.number(brim / 2)), (1, f"{wording.number(brim)}+")):
        centre = box.topLeft() + QPointF(28 + 116 * share, 31)
        picture = gauge(round(share * LEVELS), 9, theme, painter.device().devicePixelRatioF())
        painter.drawImage(centre - QPointF(10, 10), picture)
        painter.drawText(QRectF(centre.x() - 32, centre.y() + 12, 64, 14), Align.AlignCenter, text)


def _paint_key(
    painter: QPainter,
    box: QRectF,
    theme: Theme,
    colours: Sequence[QColor],
    ends: tuple[float, float],
    title: str,
    note: str,
) -> None:
    _plate(painter, box, theme)
    inner = box.adjusted(7, 4, -7, -4)
    bar = QRectF(inner.left(), inner.top() + 17, inner.width(), 7)
    shades = QLinearGradient(bar.topLeft(), bar.topRight())
    for index, colour in enumerate(colours):
        shades.setColorAt(index / (len(colours) - 1), colour)
    painter.fillRect(bar, shades)
    painter.setFont(font(10))
    painter.setPen(theme.text)
    painter.drawText(inner, Align.AlignLeft | Align.AlignTop, title)
    for value, side in zip(ends, (Align.AlignLeft, Align.AlignRight), strict=True):
        painter.drawText(inner.adjusted(0, 26, 0, 0), side | Align.AlignTop, wording.number(value))
    painter.setPen(theme.muted)
    painter.drawText(inner, Align.AlignLeft | Align.AlignBottom, note)


def _plate(painter: QPainter, box: QRectF, theme: Theme) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(faded(theme.base, 0.88))
    painter.drawRoundedRect(box, 4, 4)
