"""Streets, weighted by class, with arrows on one-ways and names where they fit."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from planner.arrays import Flags, Floats, Ints
from planner.network.layout import Layout, distances_along, point_along
from planner.scenario.changes import sources
from ui.map.drawing import Lines, dots, font, pen
from ui.map.labels import Labels
from ui.map.view import View
from ui.theme import Theme


class Weight(NamedTuple):
    width_m: float
    least_px: float
    most_px: float
    main: bool


WEIGHTS = (
    Weight(3.5, 0.5, 6, False),
    Weight(9, 0.8, 14, False),
    Weight(9, 0.8, 14, True),
    Weight(12, 1.0, 17, True),
    Weight(16, 1.6, 20, True),
)
# A street with no class is drawn in the main streets' colours, or a whole site of them would be faint.
RANKS = {"motorway": 4, "trunk": 4, "primary": 4, "secondary": 3, "tertiary": 3, "": 2}
RANKS |= dict.fromkeys(("service", "footway", "path", "steps", "track", "cycleway", "corridor", "bridleway"), 0)
CASED_PX, NAMED_PX = 2.2, 2.6
ARROWS_FROM_SCALE, ARROW_NEEDS_PX = 0.45, 28
JUNCTIONS_APART_PX, FEW_STREETS = 45, 200
NAME_PX, NAME_REPEAT_PX, MOST_NAMES, MOST_TRIES = 11, 350, 70, 250


class StreetLayer:
    def __init__(self, layout: Layout, before: "StreetLayer | None" = None) -> None:
        self.layout = layout
        self.lines = Lines(layout.points, layout.offsets, layout.boxes)
        was = sources(before.layout.edges if before else (), layout.edges)
        self._rank: Ints = before._rank[was] if before and before.layout.edges else np.empty(len(was), dtype=np.int8)
        self._rank[was < 0] = [RANKS.get(layout.edges[edge].road or "", 1) for edge in np.flatnonzero(was < 0).tolist()]

    def junctions_show(self, view: View) -> bool:
        """Junctions are marked, and can be picked, once they lie well apart."""
        return self._usual_m * view.scale >= JUNCTIONS_APART_PX

    @cached_property
    def _usual_m(self) -> float:
        lengths = self.layout.drawn_m
        return float(np.median(lengths[:: 1 + len(lengths) // 2000])) if len(lengths) > FEW_STREETS else math.inf

    def paint_junctions(self, painter: QPainter, view: View, theme: Theme, traced: bool) -> None:
        layout = self.layout
        seen = view.sees(layout.node_xy) & (self.junctions_show(view) | (layout.degree == 0))
        for colour, size in ((theme.traced if traced else theme.street_name, 6.5), (theme.base, 3.5)):
            dots(painter, view.pixels(layout.node_xy[seen]), colour, size)

    def changed_box(self, before: "StreetLayer") -> Floats | None:
        """The corners of a box around every street that differs, or None if none does."""
        old, new = before.layout, self.layout
        was = new.unchanged_since(old)
        same = was >= 0
        gone = np.ones(len(old.edges), dtype=bool)
        gone[was[same]] = False
        boxes = np.vstack([old.boxes[gone], new.boxes[~same]])
        return np.array([boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)]) if len(boxes) else None

    def paint(self, painter: QPainter, view: View, theme: Theme, traced: bool = False) -> Iterator[None]:
        """Streets that are `traced` over a picture are thin and strong, so that both can be seen."""
        visible = self.lines.visible(view)
        if traced:
            paths = list(self.lines.paths(view, np.flatnonzero(visible)))
            for stroke, path in product((pen(theme.base, 5), pen(theme.traced, 3)), paths):
                painter.strokePath(path, stroke)
                yield
        else:
            yield from self._paint_weighted(painter, view, theme, visible)
        if view.scale >= ARROWS_FROM_SCALE or len(visible) <= FEW_STREETS:
            long_enough = self.layout.drawn_m * view.scale > ARROW_NEEDS_PX
            for edge in np.flatnonzero(visible & self.layout.oneway & long_enough):
                line = view.pixels(self.layout.line(int(edge)))
                look = (theme.traced, 6, 2.5) if traced else (theme.street_name, min(4, max(2.5, 2 * view.scale)), 1.2)
                chevron(painter, line, distances_along(line)[-1] / 2, *look)
                yield

    def _paint_weighted(self, painter: QPainter, view: View, theme: Theme, visible: Flags) -> Iterator[None]:
        fills = []
        for rank, weight in enumerate(WEIGHTS):
            width = min(weight.most_px, max(weight.least_px, weight.width_m * view.scale))
            cased = width >= CASED_PX
            # Lines up to a pixel wide take Qt's fast way.
            stroke = pen(
                theme.main_casing if weight.main else theme.casing,
                width + 1.2 if cased else 1 if width < 1.3 else width,
            )
            for path in self.lines.paths(view, np.flatnonzero(visible & (self._rank == rank))):
                painter.strokePath(path, stroke)
                fills += [(path, pen(theme.main_street if weight.main else theme.street, width))] * cased
                yield
        for path, stroke in fills:
            painter.strokePath(path, stroke)
            yield

    def worth_naming(self, view: View, main_roads: bool = False) -> Ints:
        """The edges in view that are drawn wide enough, and the `main_roads` at any scale."""
        wide = np.array([weight.width_m for weight in WEIGHTS])[self._rank] * view.scale >= NAMED_PX
        return np.flatnonzero(self.lines.visible(view) & (wide | (main_roads & (self._rank == RANKS["primary"]))))

    def paint_names(self, labels: Labels, view: View, theme: Theme, among: Ints, aside_px: float = 0) -> Iterator[None]:
        """Names these edges where a straight stretch has room. `aside_px` moves the names off a line that is
        drawn over the streets."""
        text_font, placed = font(NAME_PX), dict[str, list[QPointF]]()
        for name, line in self._named_lines(view, among):
            for centre, degrees in _name_places(line, QFontMetricsF(text_font).horizontalAdvance(name), aside_px):
                repeats = any((centre - other).manhattanLength() < NAME_REPEAT_PX for other in placed.get(name, ()))
                if not repeats and labels.along(centre, degrees, name, text_font, theme.street_name):
                    placed.setdefault(name, []).append(centre)
            if len(placed) >= MOST_NAMES:
                return
            yield

    def _named_lines(self, view: View, among: Ints) -> Iterator[tuple[str, shapely.LineString]]:
        """Each name's edges joined into long lines, in pixels; main and long streets first."""
        by_name: dict[str, list[int]] = {}
        for edge in among.tolist():
            if name := self.layout.edges[edge].name:
                by_name.setdefault(" ".join(name.split()), []).append(edge)
        sizes = {name: float(self.layout.drawn_m[edges] @ (1 + self._rank[edges])) for name, edges in by_name.items()}
        for name in sorted(filter(None, by_name), key=lambda name: -sizes[name])[:MOST_TRIES]:
            merged = shapely.line_merge(
                shapely.MultiLineString([view.pixels(self.layout.line(edge)) for edge in by_name[name]])
            )
            parts = shapely.get_parts(shapely.clip_by_rect(merged, 0, 0, view.width, view.height))
            yield from ((name, part) for part in sorted(parts, key=lambda part: -part.length)[:3])


def _name_places(line: shapely.LineString, width_px: float, aside_px: float) -> Iterator[tuple[QPointF, float]]:
    """Middles and angles for a name, on the line's longest straight stretches."""
    if line.length < 0.8 * width_px:
        return
    points = shapely.get_coordinates(line.simplify(4))
    steps = np.diff(points, axis=0)
    for step in np.argsort(-np.hypot(*steps.T))[:3]:
        room = float(np.hypot(*steps[step])) / max(1, width_px)
        degrees = (math.degrees(math.atan2(steps[step, 1], steps[step, 0])) + 90) % 180 - 90
        aside = QPointF(math.sin(math.radians(degrees)), -math.cos(math.radians(degrees))) * aside_px
        for share in (0.5, 0.25, 0.75) if room > 1.6 else (0.5,) if room > 0.8 else ():
            for side in (1, -1) if aside_px else (0,):
                yield QPointF(*(points[step] + share * steps[step])) + aside * side, degrees


def chevron(painter: QPainter, line: Floats, along_px: float, colour: QColor, size: float, width: float = 1.2) -> None:
    """An arrowhead on a line of pixels, pointing along it."""
    tip, behind = point_along(line, along_px + size / 2), point_along(line, along_px - size)
    if length := float(np.hypot(*(tip - behind))):
        dx, dy = ((behind - tip) / length * size).tolist()
        point = QPointF(*tip)
        painter.setPen(pen(colour, width))
        painter.drawPolyline(
            [point + QPointF(1.3 * dx - dy, 1.3 * dy + dx), point, point + QPointF(1.3 * dx + dy, 1.3 * dy - dx)]
        )
