"""Text on a map, placed so that no label lies on another or on a marker."""

import math
from collections.abc import Iterator
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath

from planner.arrays import Floats
from ui.map.drawing import pen, square

CELL_PX = 4
WIDEST_PX = 190
LEADERS_PX = (12, 22, 36)

Cell = tuple[int, int]


class Labels:
    def __init__(
        self,
        painter: QPainter,
        within: QRectF,
        halo: QColor,
        off_lines: bool = False,
        plates: bool = False,
        large: bool = False,
    ) -> None:
        """With `off_lines`, names try a marker's corners first, where its street is least likely to run. With
        `plates` they stand on a box rather than in a halo, which would be most of a PDF's size."""
        self._off_lines, self._plates, self._large = off_lines, plates, large
        self.painter, self._within, self._halo = painter, within, halo
        self._taken: set[Cell] = set()
        self.written: set[str] = set()

    def reserve(self, rect: QRectF) -> None:
        self._taken.update(_cells(rect))

    def reserve_points(self, pixels: Floats) -> None:
        self._taken.update(map(tuple, (pixels // CELL_PX).astype(int).tolist()))

    def reserve_all(self, other: "Labels") -> None:
        self._taken |= other._taken

    def is_free(self, rect: QRectF) -> bool:
        return self._within.contains(rect) and self._taken.isdisjoint(_cells(rect))

    def beside(
        self, centre: QPointF, radius: float, text: str, font: QFont, colour: QColor, others: Floats | None = None
    ) -> bool:
        """Writes next to a marker, on the first side that has room, if any has. Sides where the name would be
        nearer to one of the `others` come last."""
        metrics = QFontMetricsF(font := self._sized(font))
        text = metrics.elidedText(
            " ".join(text.split()), Qt.TextElideMode.ElideRight, WIDEST_PX * (1 + self._large / 2)
        )
        box = QRectF(0, 0, metrics.horizontalAdvance(text), metrics.height())
        across, up = radius + CELL_PX + 1 + box.width() / 2, radius + CELL_PX + 1 + box.height() / 2
        corners = [(x * (across - radius / 2), y * (up - radius / 2)) for y in (-1, 1) for x in (1, -1)]
        sides = np.array([*corners * self._off_lines, (across, 0), (-across, 0), (0, -up), (0, up)])
        if others is not None and len(others):
            markers = np.vstack([(0, 0), others - (centre.x(), centre.y())])
            outside = np.maximum(0, np.abs(markers - sides[:, None]) - (box.width() / 2, box.height() / 2))
            sides = sides[np.argsort((outside**2).sum(axis=2).argmin(axis=1) > 0, kind="stable")]
        for dx, dy in sides.tolist():
            box.moveCenter(centre + QPointF(dx, dy))
            if self.is_free(box):
                self.reserve(box)
                self._write(box.center(), 0, text, font, colour)
                return True
        return False

    def pointing(self, place: QPointF, text: str, font: QFont, colour: QColor) -> bool:
        """Writes at the end of a short leader, if there is room and the leader crosses nothing."""
        metrics = QFontMetricsF(font)
        box = QRectF(0, 0, metrics.horizontalAdvance(text), metrics.height())
        for reach, side, rise in product(LEADERS_PX, (1, -1), (0, -0.7, 0.7)):
            step = QPointF(side, rise)
            box.moveCenter(place + step * reach + QPointF(side * (box.width() / 2 + 2), 0))
            leader = [
                square(place + step * along, 0.1) for along in range(LEADERS_PX[0] - CELL_PX, reach, CELL_PX // 2)
            ]
            if self._within.contains(place) and all(map(self.is_free, [box, *leader])):
                for part in (box, *leader):
                    self.reserve(part)
                self.painter.setPen(pen(colour, 0.6))
                self.painter.drawLine(place, place + step * reach)
                self._write(box.center(), 0, text, font, colour)
                return True
        return False

    def along(self, centre: QPointF, degrees: float, text: str, font: QFont, colour: QColor) -> bool:
        """Writes turned, if there is room."""
        metrics = QFontMetricsF(font := self._sized(font))
        width, half = metrics.horizontalAdvance(text), metrics.height() / 2
        step = QPointF(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
        count = math.ceil(width / half)
        squares = [square(centre + step * width * (index / count - 0.5), half) for index in range(count + 1)]
        if not all(map(self.is_free, squares)):
            return False
        for box in squares:
            self.reserve(box)
        self._write(centre, degrees, text, font, colour)
        return True

    def _sized(self, font: QFont) -> QFont:
        if self._large:
            font = QFont(font)
            font.setPixelSize(round(1.5 * font.pixelSize()))
        return font

    def _write(self, centre: QPointF, degrees: float, text: str, font: QFont, colour: QColor) -> None:
        painter, metrics = self.painter, QFontMetricsF(font)
        origin = QPointF(-metrics.horizontalAdvance(text) / 2, (metrics.ascent() - metrics.descent()) / 2)
        self.written.add(text)
        painter.save()
        painter.translate(centre)
        painter.rotate(degrees)
        if self._plates:
            half = 0.55 * font.pixelSize()
            painter.fillRect(QRectF(origin.x() - 1, -half, 2 - 2 * origin.x(), 2 * half + 1), self._halo)
        else:
            outline = QPainterPath()
            outline.addText(origin, font, text)
            painter.strokePath(outline, pen(self._halo, 3))
        painter.setFont(font)
        painter.setPen(colour)
        painter.drawText(origin, text)
        painter.restore()


def _cells(rect: QRectF) -> Iterator[Cell]:
    for x in range(int(rect.left() // CELL_PX), int(rect.right() // CELL_PX) + 1):
        for y in range(int(rect.top() // CELL_PX), int(rect.bottom() // CELL_PX) + 1):
            yield x, y
