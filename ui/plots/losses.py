"""The mean loss of a simulation as its days add up, beside what the plan says."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from planner.analysis.simulating import Simulation
from planner.exporters.rows import Row
from ui.document.workspace import Workspace
from ui.plots.plot import Chart, line_pen
from ui.theme import Theme, faded

POINTS = 300


class LossChart(Chart):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "Simulated loss", "", ("Mean so far", "The plan's figure"), titled=False)
        self._found: Simulation | None = None
        self._planned = 0.0
        self.chart.setLabels(left="Loss a day", bottom="Days")
        self.restyle()

    def show_losses(self, found: Simulation | None, planned: float) -> None:
        self._found, self._planned = found, planned
        self.redraw()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.shades[1], theme.accent

    def redraw(self) -> None:
        self.set_filled(self._found is not None)
        self.chart.clear()
        if not (found := self._found):
            return
        own, planned = self.key_colours(self.workspace.look.theme)
        days = np.unique(np.linspace(1, found.days, POINTS).astype(int))
        means, ends = np.cumsum(found.outcomes.loss)[days - 1] / days, found.interval or (found.loss,) * 2
        self.chart.addItem(pg.LinearRegionItem(ends, "horizontal", faded(own, 0.25), pg.mkPen(None), movable=False))
        self.chart.plot(days, means, pen=line_pen(own, width=2), antialias=True)
        self.chart.addItem(pg.InfiniteLine(self._planned, 0, line_pen(planned, width=1.5, dashed=True)))
        # The first few days swing widely, and would flatten the rest.
        shown = np.r_[0, self._planned, ends, means[len(means) // 50 :]]
        self.chart.setRange(xRange=(0, 1.04 * found.days), yRange=(shown.min(), 1.15 * shown.max() or 1), padding=0)

    def numbers(self) -> list[Row]:
        return self._found.rows() if self._found else []
