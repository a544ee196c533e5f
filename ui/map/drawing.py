"""Pens, fonts, and many lines at once as painter paths."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen

from planner.arrays import Flags, Floats, Ints
from planner.network.layout import line_boxes, spans
from ui.map.view import View

# Qt strokes a path in more than linear time, and one path must fit well within a frame.
POINTS_AT_ONCE = 400
FRINGE_PX = 20


def pen(colour: QColor, width: float = 1.0) -> QPen:
    return QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def dashed(colour: QColor, width: float) -> QPen:
    stroke = pen(colour, width)
    stroke.setDashPattern([3, 2.5])
    return stroke


def font(pixels: int, bold: bool = False) -> QFont:
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    # Unhinted text measures the same on screen, turned, and on paper.
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # With ligatures a PDF would hold one sign for "ffi", and a search would miss the name.
    result.setFeature(QFont.Tag("liga"), 0)
    return result


def square(centre: QPointF, reach: float) -> QRectF:
    return QRectF(centre.x() - reach, centre.y() - reach, 2 * reach, 2 * reach)


def polyline(pixels: Floats, connect: Flags | str = "all") -> QPainterPath:
    path: QPainterPath = pg.arrayToQPath(pixels[:, 0], pixels[:, 1], connect, finiteCheck=False)
    return path


def clipped(view: View, line: Floats) -> QPainterPath:
    """The part of a line that is in sight. Qt works out the dashes of all of it, however far that reaches."""
    path, rect = QPainterPath(), view.rect.adjusted(-FRINGE_PX, -FRINGE_PX, FRINGE_PX, FRINGE_PX)
    box = rect.left(), rect.top(), rect.right(), rect.bottom()
    for part in shapely.get_parts(shapely.clip_by_rect(shapely.LineString(view.pixels(line)), *box)):
        path.addPath(polyline(shapely.get_coordinates(part)))
    return path


def dots(painter: QPainter, pixels: Floats, colour: QColor, size: float) -> None:
    painter.setPen(pen(colour, size))
    painter.drawPointsNp(*np.ascontiguousarray(pixels.T))


@dataclass(frozen=True, eq=False)
class Lines:
    """Line n is `points[offsets[n] : offsets[n + 1]]`."""

    points: Floats
    offsets: Ints
    boxes: Floats

    @classmethod
    def of(cls, points: Floats, offsets: Ints) -> "Lines":
        return cls(points, offsets, line_boxes(points, offsets))

    def visible(self, view: View, least_px: float = 0) -> Flags:
        west, south, east, north = view.bounds
        box, fringe = self.boxes, FRINGE_PX / view.scale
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
        pixels = view.pixels(self.points[spans(self.offsets[chosen], sizes)])
        connect = np.ones(len(pixels), dtype=bool)
        connect[starts + sizes - 1] = False
        breaks = starts if groups is None else starts[np.unique(groups[chosen], return_index=True)[1]]
        breaks = [*breaks[np.unique(breaks // POINTS_AT_ONCE, return_index=True)[1]].tolist(), len(pixels)]
        for first, last in pairwise(breaks):
            # Rounded, which makes a PDF much smaller and shows nowhere.
            yield polyline(np.round(pixels[first:last] * 8) / 8, connect[first:last])
