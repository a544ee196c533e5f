"""Which part of the plane a map shows."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from planner.arrays import Flags, Floats

MOST_SCALE, LEAST_SCALE = 40.0, 1e-5
# A few points need their surroundings, but many that lie close together are a building.
LEAST_SPAN_M, BUILDING_SPAN_M, BUILDING_POINTS = 100.0, 20.0, 20
BLANK_SCALE = 2.0


@dataclass(frozen=True)
class View:
    x: float
    y: float
    """The point of the plane at the middle."""
    scale: float
    """Pixels to the metre."""
    width: float
    height: float

    @classmethod
    def fitting(cls, points: Floats, width: float, height: float, margin: float = 30) -> "View":
        if not len(points):
            return cls(0, 0, BLANK_SCALE, width, height)
        low, high = points.min(axis=0), points.max(axis=0)
        room = np.maximum(1, np.array([width, height]) - 2 * margin)
        least_m = BUILDING_SPAN_M if len(points) >= BUILDING_POINTS else LEAST_SPAN_M
        scale = max(LEAST_SCALE, float((room / np.maximum(high - low, least_m)).min()))
        x, y = ((low + high) / 2).tolist()
        return cls(x, y, scale, width, height)

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, in metres."""
        across, up = self.width / 2 / self.scale, self.height / 2 / self.scale
        return self.x - across, self.y - up, self.x + across, self.y + up

    def sees(self, points: Floats) -> Flags:
        west, south, east, north = self.bounds
        return np.asarray(((points > (west, south)) & (points < (east, north))).all(axis=1))

    def part(self, rect: QRectF) -> "View":
        x, y = self.metres(rect.center()).tolist()
        return View(x, y, self.scale, rect.width(), rect.height())

    def pixels(self, points: Floats) -> Floats:
        return (points - (self.x, self.y)) * (self.scale, -self.scale) + (self.width / 2, self.height / 2)

    def pixel(self, point: Floats) -> QPointF:
        return QPointF(
            self.width / 2 + (point[0] - self.x) * self.scale, self.height / 2 - (point[1] - self.y) * self.scale
        )

    def metres(self, pixel: QPointF) -> Floats:
        return np.array(
            [self.x + (pixel.x() - self.width / 2) / self.scale, self.y - (pixel.y() - self.height / 2) / self.scale]
        )

    def panned(self, by: QPointF) -> "View":
        return replace(self, x=self.x - by.x() / self.scale, y=self.y + by.y() / self.scale)

    def zoomed(self, factor: float, about: QPointF) -> "View":
        closer = replace(self, scale=min(MOST_SCALE, max(LEAST_SCALE, self.scale * factor)))
        return closer.panned(about - closer.pixel(self.metres(about)))

    def frame_of(self, other: "View") -> QRectF:
        """Where a picture drawn for another view belongs in this one."""
        west, south, east, north = other.bounds
        return QRectF(self.pixel(np.array([west, north])), self.pixel(np.array([east, south])))
