"""How long each vehicle of a sweep is out, and how much of that is on target streets."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from planner.exporters.rows import Row
from planner.plans.scoring import Result
from ui.document.workspace import Workspace
from ui.plots.plot import Plot, line_pen
from ui.theme import Theme, blended

NUMBERED_UP_TO = 20
PALE = 0.4


class LoadPlot(Plot):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace,
            "Each vehicle's load",
            "Solve the sweep to see how the work is shared.",
            ("On target streets", "Between targets", "Proven limit"),
            lag_ms=90,
        )
        self.whole, self.first = (pg.BarGraphItem(x=[0], height=[0], width=0.7, pen=pg.mkPen(None)) for _ in range(2))
        self._limit = pg.InfiniteLine(angle=0)
        for item in (self.whole, self.first, self._limit):
            self.chart.addItem(item, ignoreBounds=True)
        self.chart.setLabels(left="Minutes", bottom="Vehicle")
        self.restyle()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.muted, blended(theme.muted, theme.window, PALE), theme.error

    def has_data(self, result: Result) -> bool:
        return result.assessment.workload is not None

    def rows(self, result: Result) -> list[Row]:
        workload = result.assessment.workload
        assert workload
        pairs = enumerate(zip(workload.seconds, workload.first_s, strict=True), 1)
        return [{"vehicle": unit, "route_s": whole, "on_targets_s": first} for unit, (whole, first) in pairs]

    def draw(self, result: Result, theme: Theme) -> None:
        workload, bound = result.assessment.workload, result.plan.bound
        assert workload
        places = np.arange(1, len(workload.seconds) + 1)
        for bars, seconds, share in ((self.whole, workload.seconds, PALE), (self.first, workload.first_s, 1.0)):
            brushes = [pg.mkBrush(blended(theme.unit(unit), theme.window, share)) for unit in range(len(places))]
            bars.setOpts(x=places, height=np.array(seconds) / 60, brushes=brushes)
        self._limit.setVisible(bound is not None)
        self._limit.setValue((bound or 0) / 60)
        self._limit.setPen(line_pen(theme.error, dashed=True))
        tallest = max(workload.seconds) / 60 or 1
        self.chart.setRange(xRange=(0.4, len(places) + 0.6), yRange=(0, 1.08 * tallest), padding=0)
        numbers = [[(place, str(place)) for place in places.tolist()]]
        self.chart.getAxis("bottom").setTicks(numbers if len(places) <= NUMBERED_UP_TO else None)
