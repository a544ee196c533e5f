"""Ferry lanes, dashed as on a chart."""

from collections.abc import Iterator, Sequence

from PySide6.QtGui import QPainter

from planner.network.layout import Layout, distances_along, point_along
from planner.scenario.items import Lane
from ui.map.drawing import clipped, dashed, dots, font
from ui.map.labels import Labels
from ui.map.view import View
from ui.theme import Theme

MOST_NAMES = 40


class LaneLayer:
    def __init__(self, layout: Layout, lanes: tuple[Lane, ...]) -> None:
        self._lanes, self.ids = lanes, [lane.id for lane in lanes]
        self.lines = [layout.plane.to_metres(lane.path) for lane in lanes]
        self._landings = {
            name: end
            for lane, line in zip(lanes, self.lines, strict=True)
            for name, end in zip(lane.landings or (), line[[0, -1]], strict=False)
            if name
        }

    def paint(self, painter: QPainter, view: View, theme: Theme) -> Iterator[None]:
        for line in self.lines:
            painter.strokePath(clipped(view, line), dashed(theme.lane, 2))
            dots(painter, view.pixels(line[[0, -1]]), theme.lane, 9)
            dots(painter, view.pixels(line[[0, -1]]), theme.base, 4.5)
            yield

    def paint_names(self, labels: Labels, view: View, theme: Theme, gaps: Sequence[float] = (5,)) -> Iterator[None]:
        """The landings, or else the lane. An imported lane's name only repeats its landings'."""
        for name, point in self._landings.items():
            if view.sees(point[None]).all():
                any(labels.beside(view.pixel(point), gap, name, font(11), theme.text) for gap in gaps)
                yield
        for lane, line in zip(self._lanes[:MOST_NAMES], self.lines, strict=False):
            middle = point_along(line, distances_along(line)[-1] / 2)
            if not all(lane.landings or [""]) and view.sees(middle[None]).all():
                labels.beside(view.pixel(middle), 2, lane.label, font(11), theme.lane)
                yield
