"""Draws streets."""

import math

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from planner.arrays import Floats
from planner.editing.streets import course, draw_street
from planner.network.layout import distances_along
from planner.network.snapping import Snap
from ui.document import gestures
from ui.map import options
from ui.map.drawing import dots
from ui.map.layers.streets import chevron
from ui.map.tools.line import LineTool
from ui.map.tools.tool import SNAP_PX

# A junction this near the line is taken into it.
PASSING_PX = 4


class StreetTool(LineTool):
    oneway = bridge = False

    @property
    def hint(self) -> str:
        found = None if self.canvas.pointer is None else self.landing(self.canvas.pointer)
        place = "" if not found or found.free else "on this street, and split it" if found.spot else "at this junction"
        if not self.busy:
            return f"Click to start a street {place}".strip() + ". Escape ends."
        if found and self.ends_at(found):
            return f"{self.length}. Click to end it {place or 'on itself'}. Shift+click goes on from there."
        return (
            f"{self.length}. Click for a bend, double-click to end. Backspace takes a click back, and Escape cancels."
        )

    def options(self) -> list[QWidget]:
        return [
            options.tick(
                "One-way", "It goes the way that you draw it.", self.oneway, lambda on: setattr(self, "oneway", on)
            ),
            options.tick(
                "Bridge or tunnel",
                "It crosses other streets without joining them.",
                self.bridge,
                lambda on: setattr(self, "bridge", on),
            ),
        ]

    def landing(self, pixel: QPointF) -> Snap:
        found = self.snap(pixel)
        own = self._on_itself(found.point) if found.free else None
        return found if own is None else Snap(own)

    def ends_at(self, found: Snap) -> bool:
        return not found.free or self._on_itself(found.point) is not None

    def complete(self, line: Floats) -> None:
        reach_m = PASSING_PX / self.view.scale
        gestures.make(
            self.document,
            "Draw street",
            "edges",
            lambda site: draw_street(site, line, reach_m, self.oneway, self.bridge),
        )
        if self.adding:
            self._points = (line[-1],)

    def paint_line(self, painter: QPainter, line: Floats) -> None:
        """As it will be made, with a mark for each junction."""
        led = course(self.layout, line, PASSING_PX / self.view.scale, self.bridge)
        super().paint_line(painter, led.points)
        for colour, size in ((self.theme.accent, 10), (self.theme.base, 5)):
            dots(painter, self.view.pixels(led.points[:-1][led.junction[:-1]]), colour, size)
        if self.oneway:
            pixels = self.view.pixels(led.points)
            chevron(painter, pixels, distances_along(pixels)[-1] / 2, self.theme.accent, 7, 2.5)

    def _on_itself(self, point: Floats) -> Floats | None:
        """The place on the earlier part of the line, if that is near, which makes a loop."""
        if len(self._points) < 3:
            return None
        earlier, reach_m = np.array(self._points[:-1]), SNAP_PX / self.view.scale
        if math.dist(point, self._points[-1]) <= reach_m:
            return None
        corner = earlier[np.hypot(*(earlier - point).T).argmin()]
        nearest = np.array(shapely.shortest_line(shapely.LineString(earlier), shapely.Point(point)).coords[0])
        return next((place for place in (corner, nearest) if math.dist(place, point) <= reach_m), None)
