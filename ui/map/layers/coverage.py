"""Each street, shaded by its chance of being driven on a day."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter

from planner import wording
from planner.missions.assessment import Assessment
from planner.network.snapping import spot_under
from ui.map.drawing import pen
from ui.map.layers.streets import StreetLayer
from ui.map.view import View
from ui.theme import Theme, blended

STEPS = 10
REACH_PX = 8


class CoverageLayer:
    def __init__(self, streets: StreetLayer, assessment: Assessment) -> None:
        self._streets, index = streets, streets.layout.edge_index
        self.chance = np.zeros(len(index))
        known = {index[id]: chance for id, chance in assessment.driven.items() if id in index}
        self.chance[list(known)] = list(known.values())

    def paint(self, painter: QPainter, view: View, theme: Theme) -> Iterator[None]:
        """Likelier streets are wider too, so that the map reads without colour."""
        lines, steps = self._streets.lines, np.ceil(self.chance * STEPS - 1e-6)
        seen, widest = lines.visible(view), float(np.clip(14 * view.scale, 3.2, 9))
        for step in range(1, STEPS + 1):
            stroke = pen(coverage_colour(theme, step / STEPS), widest * (0.45 + 0.55 * step / STEPS))
            for path in lines.paths(view, edges) if len(edges := np.flatnonzero(seen & (steps == step))) else ():
                painter.strokePath(path, stroke)
                yield

    def tip(self, view: View, pixel: QPointF) -> str | None:
        layout = self._streets.layout
        if (spot := spot_under(layout, view.metres(pixel), REACH_PX / view.scale)) is None:
            return None
        name = layout.edges[spot.edge].name or "This street"
        return f"{name}: driven on {wording.percent(self.chance[spot.edge])} of days"


def coverage_colour(theme: Theme, chance: float) -> QColor:
    return blended(theme.accent, theme.land, 0.2 + 0.8 * chance)
