"""Targets, sized by value and shaded by what an attacker expects there."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner.arrays import Floats
from planner.missions.assessment import Assessment, Workload
from planner.network.layout import Layout
from planner.scenario.items import Target
from ui.map.drawing import font, pen, polyline, square
from ui.map.labels import Labels
from ui.map.view import View
from ui.theme import Theme, faded

LEAST_PX, SWEPT_PX, MOST_PX = 2.5, 4.5, 9.0
CROWD = 60
NAME_PX, PX2_PER_NAME = 11, 16_000
REACH_PX = 4


def shade_range(assessment: Assessment) -> tuple[float, float]:
    """The utilities at the two ends of the shades. His best choices are darkest, but a good plan makes
    many targets tie at a low figure, and those must not all look alarming."""
    utilities = [exposure.utility for exposure in assessment.exposures]
    highest = max(*utilities, max(exposure.unguarded for exposure in assessment.exposures) / 3)
    return min(0.0, *utilities), highest or 1


class TargetLayer:
    def __init__(self, layout: Layout, targets: tuple[Target, ...]) -> None:
        self.layout, self.targets = layout, targets
        self.index = {target.id: index for index, target in enumerate(targets)}
        self.points = layout.places(targets)
        self._value = np.array([target.value for target in targets])

    def radii(self, view: View) -> Floats:
        """Area goes with value. All shrink where many are in view."""
        crowding = np.clip(np.sqrt(CROWD / max(1, view.sees(self.points).sum())), 0.5, 1)
        return np.asarray(
            np.maximum(
                LEAST_PX * (1.7 if crowding == 1 else 1),
                MOST_PX * crowding * np.sqrt(self._value / self._value.max(initial=0)),
            )
        )

    def under(self, view: View, pixel: QPointF) -> Target | None:
        if not self.targets:
            return None
        apart = np.hypot(*(view.pixels(self.points) - (pixel.x(), pixel.y())).T)
        apart[apart > self.radii(view) + REACH_PX] = np.inf
        return self.targets[int(apart.argmin())] if np.isfinite(apart.min()) else None

    def paint(
        self, painter: QPainter, labels: Labels, view: View, theme: Theme, assessment: Assessment | None, lines: bool
    ) -> Iterator[None]:
        """With `lines`, a target on a whole street is drawn along it."""
        if assessment and assessment.workload:
            yield from self._paint_swept(painter, labels, view, theme, assessment.workload)
            return
        pixels, radii = view.pixels(self.points), self.radii(view)
        assessment = assessment if assessment and assessment.group == "targets" else None
        utility = {exposure.target: exposure.utility for exposure in assessment.exposures} if assessment else {}
        low, high = shade_range(assessment) if assessment else (0.0, 1.0)
        seen = np.flatnonzero(view.sees(self.points))
        for index in seen[np.argsort(-self._value[seen], kind="stable")].tolist():
            target, centre, radius = self.targets[index], QPointF(*pixels[index]), float(radii[index])
            # With no plan there is no scale of shades, and white would look like a junction.
            plain = theme.base if assessment else theme.shades[1]
            fill = theme.shade((utility[target.id] - low) / (high - low)) if target.id in utility else plain
            if target.edge and lines:
                line = view.pixels(self.layout.line(self.layout.edge_index[target.edge]))
                painter.strokePath(
                    polyline(line),
                    pen(faded(theme.muted, 0.7) if fill is theme.base else fill, max(2.5, radius * 0.6)),
                )
            painter.setPen(
                pen(faded(theme.text, 0.85) if fill is theme.base else faded(theme.shades[-1].darker(220), 0.9), 1.2)
            )
            painter.setBrush(fill)
            painter.drawEllipse(centre, radius, radius)
            labels.reserve(square(centre, radius))
            yield

    def _paint_swept(
        self, painter: QPainter, labels: Labels, view: View, theme: Theme, workload: Workload
    ) -> Iterator[None]:
        """Each in the colour of the vehicle that passes it first. In a crowd, the routes alone show the streets."""
        seen = np.flatnonzero(view.sees(self.points)).tolist()
        pixels, radius = view.pixels(self.points), SWEPT_PX if len(seen) <= 2 * CROWD else LEAST_PX
        for index in seen:
            passed = workload.passes.get((target := self.targets[index]).id)
            if not (passed and target.edge and len(seen) > 4 * CROWD):
                painter.setPen(pen(theme.base if passed else theme.text, 1))
                painter.setBrush(theme.unit(passed.unit) if passed else theme.base)
                painter.drawEllipse(centre := QPointF(*pixels[index]), radius, radius)
                labels.reserve(square(centre, radius))
                yield

    def paint_names(
        self, labels: Labels, view: View, theme: Theme, first: str | None, clear_px: float
    ) -> Iterator[None]:
        """The most valuable get theirs, after the target `first`; in a crowd, only a few do. Each
        keeps at least `clear_px` from its target's middle."""
        pixels, radii, name_font = view.pixels(self.points), np.maximum(self.radii(view), clear_px), font(NAME_PX)
        seen = np.flatnonzero(view.sees(self.points))
        ranked = sorted(seen.tolist(), key=lambda index: (self.targets[index].id != first, -self._value[index]))
        most = round(view.width * view.height / PX2_PER_NAME * min(1, 0.6 * CROWD / max(1, len(seen))))
        for index in ranked[: max(1, most)]:
            centre, others = QPointF(*pixels[index]), pixels[seen[seen != index]]
            labels.beside(centre, radii[index], self.targets[index].label, name_font, theme.text, others)
            yield
