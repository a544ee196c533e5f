"""Posts: a numbered pin each, the streets that their guards reach in time, and what other posts would be worth."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPolygonF

from planner import wording
from planner.arrays import Floats
from ui.document.stations import Stationed
from ui.map.drawing import dots, font, pen, square
from ui.map.labels import Labels
from ui.map.layers.streets import StreetLayer
from ui.map.view import View
from ui.theme import Theme, blended

PIN_PX, RAISED_PX = 9, 24
WORTH_STEPS = 12


class PostLayer:
    def __init__(self, streets: StreetLayer, stationed: Stationed) -> None:
        self._streets, self._layout, self._stationed = streets, streets.layout, stationed
        self.posts = [post for post in stationed.posts if post in self._layout.node_index]
        self.nodes = [self._layout.node_index[post] for post in self.posts]
        # Guards who share a post stand side by side.
        sharing, before, aside = Counter(self.posts), Counter[str](), []
        for post in self.posts:
            aside.append(((2 * before[post] + 1 - sharing[post]) * (PIN_PX + 1), -RAISED_PX))
            before[post] += 1
        self._aside = np.array(aside).reshape(-1, 2)
        plan = stationed.rated
        self._unproven = (plan.post_worth_at_best or {}) if plan else {}
        worth = self._unproven | (plan.post_worth or {}) if plan else {}
        self._rated = [id for id in worth if id in self._layout.node_index]
        self._worth = np.array([worth[id] for id in self._rated])

    @property
    def worth_range(self) -> tuple[float, float] | None:
        """What he expects against the best post and the worst, if their worth is shown."""
        return (float(self._worth.min()), float(self._worth.max())) if self._rated else None

    @property
    def worth_note(self) -> str:
        return (
            f"At best, for {wording.count(len(self._unproven), 'post')}"
            if self._unproven
            else "Stronger colour is better"
        )

    def pins(self, view: View) -> Floats:
        return np.asarray(view.pixels(self._layout.node_xy[self.nodes]) + self._aside)

    def under(self, view: View, pixel: QPointF) -> int | None:
        """The guard whose pin is there."""
        near = np.flatnonzero((np.abs(self.pins(view) - (pixel.x(), pixel.y())) <= PIN_PX + 2).all(axis=1))
        return int(near[-1]) if len(near) else None

    def tip(self, view: View, pixel: QPointF) -> str | None:
        if (guard := self.under(view, pixel)) is not None:
            return f"Guard {guard + 1}'s post\nClick for all that she reaches in time. Drag to move it."
        apart = np.hypot(*(view.pixels(self._rated_points) - (pixel.x(), pixel.y())).T)
        if apart.min(initial=np.inf) > PIN_PX:
            return None
        nearest = int(apart.argmin())
        least = "at least " if self._rated[nearest] in self._unproven else ""
        return f"With the guard's post here he expects {least}{wording.number(self._worth[nearest])}"

    def paint_reach(self, painter: QPainter, view: View, theme: Theme) -> Iterator[None]:
        stationed, lines = self._stationed, self._streets.lines
        if stationed.reach is None or stationed.reach[0] is not self._layout or self._rated:
            return
        seen, reach = lines.visible(view), stationed.reach[1]
        width = float(np.clip(9 * view.scale, 1.6, 7))
        for guard, (post, node) in enumerate(zip(self.posts, self.nodes, strict=True)):
            if stationed.chosen in (None, post):
                edges = reach.nearest[node] if stationed.chosen is None else self._whole_reach
                stroke = pen(blended(theme.unit(guard), theme.land, 0.3), width)
                for path in lines.paths(view, edges[seen[edges]]) if seen[edges].any() else ():
                    painter.strokePath(path, stroke)
                    yield

    def paint_worth(self, painter: QPainter, view: View, theme: Theme) -> Iterator[None]:
        if ends := self.worth_range:
            seen, pixels = view.sees(self._rated_points), view.pixels(self._rated_points)
            size = float(np.clip(0.55 * np.sqrt(view.width * view.height / max(1, seen.sum())), 4, 28))
            steps = np.round((self._worth - ends[0]) / ((ends[1] - ends[0]) or 1) * WORTH_STEPS)
            for step in range(WORTH_STEPS, -1, -1):
                if len(points := pixels[seen & (steps == step)]):
                    dots(painter, points, worth_colour(theme, step / WORTH_STEPS), size)
                    yield

    def paint(self, painter: QPainter, labels: Labels, view: View, theme: Theme) -> Iterator[None]:
        pins = self.pins(view)
        for guard in np.flatnonzero(view.sees(self._layout.node_xy[self.nodes])).tolist():
            foot = view.pixel(self._layout.node_xy[self.nodes[guard]])
            labels.reserve(paint_pin(painter, QPointF(*pins[guard]), foot, guard, theme))
            yield

    @cached_property
    def _rated_points(self) -> Floats:
        return self._layout.node_xy[[self._layout.node_index[id] for id in self._rated]]

    @cached_property
    def _whole_reach(self) -> np.ndarray:
        reach, chosen = self._stationed.reach, self._stationed.chosen
        return reach[1].edges_from(self._layout.node_index[chosen]) if reach and chosen else np.zeros(0, int)


def worth_colour(theme: Theme, share: float) -> QColor:
    """From the best post (0) to the worst (1)."""
    return blended(theme.accent, theme.land, 1 - 0.9 * share)


def paint_pin(painter: QPainter, head: QPointF, foot: QPointF, guard: int, theme: Theme) -> QRectF:
    box = square(head, PIN_PX)
    painter.setPen(pen(theme.base, 1.5))
    painter.setBrush(theme.unit(guard))
    painter.drawPolygon(QPolygonF([head + QPointF(-6, 4), foot - QPointF(0, 2), head + QPointF(6, 4)]))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(theme.on_accent)
    painter.setFont(font(11 if guard < 9 else 9 if guard < 99 else 7, bold=True))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(guard + 1))
    return box.adjusted(0, 0, 0, RAISED_PX / 2)
