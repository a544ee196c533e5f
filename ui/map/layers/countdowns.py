"""An alarm under way: at each target that may be under attack, its time running down."""

import math
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter, QPainterPath, QRegion

from planner import wording
from planner.patrols.patrol import Alarm, Deadline
from ui.map.drawing import font, pen, square
from ui.map.view import View
from ui.theme import Theme, faded

RING_PX = 13
TAG = QRectF(-27, RING_PX + 2, 54, 15)
# The most valuable in sight get a ring, and of those the first get their time in figures.
MOST_RINGS, MOST_TAGS = 80, 30


class Countdowns:
    """As they stand at one moment, in pixels."""

    def __init__(self, alarm: Alarm | None, time_s: float, view: View) -> None:
        self._time_s, self.region = time_s, QRegion()
        self._shown: list[tuple[Deadline, QPointF, bool]] = []
        if alarm is None:
            return
        tags: list[QRectF] = []
        pixels = view.pixels(alarm.points)
        for index in np.flatnonzero(view.sees(alarm.points))[:MOST_RINGS].tolist():
            centre = QPointF(*pixels[index])
            tag = TAG.translated(centre)
            tagged = len(tags) < MOST_TAGS and not any(map(tag.adjusted(6, 0, -6, 0).intersects, tags))
            tags += [tag] * tagged
            self._shown.append((alarm.deadlines[index], centre, tagged))
            self.region += square(centre, RING_PX + 3).united(tag if tagged else QRectF()).toAlignedRect()

    def paint(self, painter: QPainter, theme: Theme) -> None:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        standings = [standing(deadline, self._time_s, theme) for deadline, _, _ in self._shown]
        for (_, centre, _), (_, colour, left) in zip(self._shown, standings, strict=True):
            painter.setPen(pen(faded(colour, 0.25), 3))
            painter.drawEllipse(centre, RING_PX, RING_PX)
            painter.setPen(pen(colour, 3))
            painter.drawArc(square(centre, RING_PX), 90 * 16, round(360 * 16 * left))
        for (_, centre, tagged), (text, colour, _) in zip(self._shown, standings, strict=True):
            if tagged:
                painter.drawImage(
                    TAG.topLeft() + centre, _tag(text, colour.rgb(), theme, painter.device().devicePixelRatioF())
                )


def standing(deadline: Deadline, time_s: float, theme: Theme) -> tuple[str, QColor, float]:
    """(its words, their colour, the share of its ring that is drawn)."""
    if deadline.reached_s is not None and time_s >= deadline.reached_s:
        return "In time", theme.good, 1.0
    if time_s >= deadline.due_s and deadline.reached_s is None:
        return "Missed", theme.error, 1.0
    left_s = max(0.0, deadline.due_s - time_s)
    return wording.stopwatch(math.ceil(left_s)), theme.text, left_s / (deadline.due_s or 1)


@lru_cache(1000)
def _tag(text: str, rgb: int, theme: Theme, pixel_ratio: float) -> QImage:
    """Drawn once, because text costs more than the rest of a frame."""
    image = QImage((TAG.size() * pixel_ratio).toSize(), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(Qt.GlobalColor.transparent)
    box, plate, letters = QRectF(QPointF(), TAG.size()), QPainterPath(), font(10, bold=True)
    spare = max(0.0, box.width() - QFontMetricsF(letters).horizontalAdvance(text) - 8) / 2
    plate.addRoundedRect(box.adjusted(spare, 0, -spare, 0), 4, 4)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.fillPath(plate, QColor(rgb))
        painter.setPen(theme.base)
        painter.setFont(letters)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    return image
