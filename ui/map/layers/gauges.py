"""A round under way: each target fills with the loss that has built up since the guard's last visit."""

from collections.abc import Collection
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QRegion

from planner.patrols.patrol import Round
from planner.scenario.items import Ref
from ui.map.drawing import pen, square
from ui.map.view import View
from ui.theme import Theme

LEVELS, MOST_GAUGES = 24, 250
LARGEST_PX, SMALLEST_PX, CROWD = 12, 6, 40


def gauge_px(walked: Round, view: View) -> int:
    """The radius, which shrinks where many are in view."""
    return max(SMALLEST_PX, round(LARGEST_PX * min(1, np.sqrt(CROWD / max(1, view.sees(walked.points).sum())))))


class Gauges:
    """As they stand at one moment, in pixels."""

    def __init__(self, walked: Round | None, time_s: float, view: View) -> None:
        self._shown: dict[tuple[int, int], int] = {}
        self._radius, self._walked, self._view = 0, walked, view
        if walked:
            self._radius, seen = gauge_px(walked, view), np.flatnonzero(view.sees(walked.points))[:MOST_GAUGES]
            levels = np.ceil(LEVELS * np.minimum(1, walked.standing(time_s) / walked.brim)).astype(int)[seen]
            pixels = view.pixels(walked.points[seen]).round().astype(int)
            # Of targets at one spot, the fullest sorts last, and shows.
            self._shown = dict(sorted(zip(map(tuple, pixels.tolist()), levels.tolist(), strict=True)))

    def changed_since(self, before: "Gauges") -> QRegion:
        region, reach = QRegion(), max(self._radius, before._radius) + 2
        for (x, y), _ in self._shown.items() ^ before._shown.items():
            region += square(QPointF(x, y), reach).toAlignedRect()
        return region

    def paint(self, painter: QPainter, theme: Theme, selection: Collection[Ref]) -> None:
        ratio, reach = painter.device().devicePixelRatioF(), self._radius + 1
        for (x, y), level in self._shown.items():
            painter.drawImage(x - reach, y - reach, gauge(level, self._radius, theme, ratio))
        # A gauge covers the map's own mark of a selected target.
        if self._walked and selection:
            painter.setPen(pen(theme.accent, 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for target, point in zip(self._walked.targets, self._walked.points, strict=True):
                if Ref("targets", target.id) in selection:
                    painter.drawEllipse(self._view.pixel(point), reach + 1, reach + 1)


@lru_cache(500)
def gauge(level: int, radius: int, theme: Theme, pixel_ratio: float) -> QImage:
    side, share = round(2 * (radius + 1) * pixel_ratio), level / LEVELS
    image, centre = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied), QPointF(radius + 1, radius + 1)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(theme.text, 1.2))
        for colour, filled in ((theme.base, 1.0), (theme.shade(0.25 + 0.75 * share), share)):
            painter.setClipRect(QRectF(0, 2 * (radius + 1) * (1 - filled), side, side))
            painter.setBrush(colour)
            painter.drawEllipse(centre, radius, radius)
    return image
