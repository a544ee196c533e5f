"""Pens, fonts, and many lines at once as painter paths."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainterPath, QPen

from planner.arrays import Flags, Floats, Ints
from ui.map.view import View

# Qt strokes a path in more than linear time, and one path must fit well within a frame.
POINTS_AT_ONCE = 400
FRINGE_PX = 20


def pen(colour: QColor, width: float = 1.0) -> QPen:
    return QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def font(pixels: int, bold: bool = False) -> QFont:
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    # Unhinted text measures the same on screen, turned, and on paper.
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return result


def square(centre: QPointF, reach: float) -> QRectF:
    return QRectF(centre.x() - reach, centre.y() - reach, 2 * reach, 2 * reach)


def polyline(pixels: Floats, connect: Flags | str = "all") -> QPainterPath:
    path: QPainterPath = pg.arrayToQPath(pixels[:, 0], pixels[:, 1], connect, finiteCheck=False)
    return path


@dataclass(frozen=True, eq=False)
class Lines:
    """Line n is `points[offsets[n] : offsets[n + 1]]`."""

    points: Floats
    offsets: Ints

    @cached_property
    def bounds(self) -> Floats:
        if not len(self.points):
            return np.zeros((0, 4))
        starts = self.offsets[:-1]
        return np.hstack([np.minimum.reduceat(self.points, starts), np.maximum.reduceat(self.points, starts)])

    def visible(self, view: View, least_px: float = 0) -> Flags:
        west, south, east, north = view.bounds
        box, fringe = self.bounds, FRINGE_PX / view.scale
        seen = (
            (box[:, 0] < east + fringe)
            & (box[:, 2] > west - fringe)
            & (box[:, 1] < north + fringe)
            & (box[:, 3] > south - fringe)
        )
        return seen & ((box[:, 2:] - box[:, :2]).max(axis=1) * view.scale >= least_px) if least_px else seen

    def paths(self, view: View, chosen: Ints, groups: Ints | None = None) -> Iterator[QPainterPath]:
        """The chosen lines, a few at a time. Lines of one group, like an area's rings, share a path."""
        sizes = self.offsets[chosen + 1] - self.offsets[chosen]
        starts = np.cumsum(sizes) - sizes
        pixels = view.pixels(self.points[np.repeat(self.offsets[chosen] - starts, sizes) + np.arange(sizes.sum())])
        connect = np.ones(len(pixels), dtype=bool)
        connect[starts + sizes - 1] = False
        breaks = starts if groups is None else starts[np.unique(groups[chosen], return_index=True)[1]]
        breaks = [*breaks[np.unique(breaks // POINTS_AT_ONCE, return_index=True)[1]].tolist(), len(pixels)]
        for first, last in pairwise(breaks):
            # Rounded, which makes a PDF much smaller and shows nowhere.
            yield polyline(np.round(pixels[first:last] * 8) / 8, connect[first:last])
