"""What an intruder expects at one target, against how long he stays."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from planner.arrays import Floats
from planner.exporters.rows import Row
from planner.plans.scoring import Result
from planner.wording import number
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.map.drawing import font
from ui.plots.plot import Plot, line_pen
from ui.plots.words import shortened
from ui.theme import Theme


class StayPlot(Plot):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace,
            "How long he stays",
            "Solve to see what each length of stay is worth to him.",
            ("",),
            lag_ms=130,
        )
        self.target: str | None = None
        """The one that is drawn: the selected target, or else his best."""
        self._job: Job | None = None
        self.curve, self._best = self.chart.plot(antialias=True), pg.ScatterPlotItem(size=8, pen=None)
        self._words = pg.TextItem()
        self._words.setFont(font(11))
        for item in (self._best, self._words):
            self.chart.addItem(item, ignoreBounds=True)
        self.chart.setLabels(left="He expects", bottom="Minutes that he stays")
        workspace.document.selected.connect(self.redraw)
        self.restyle()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return (theme.shades[1],)

    def has_data(self, result: Result) -> bool:
        return result.assessment.stays is not None

    def rows(self, result: Result) -> list[Row]:
        points = np.column_stack(self.curve.getData()).tolist() if self.target else []
        return [{"target": self.target, "stay_min": minutes, "expects": value} for minutes, value in points]

    def draw(self, result: Result, theme: Theme) -> None:
        if stays := result.assessment.stays:
            chosen, jobs = self.workspace.document.one, self.workspace.jobs
            picked = chosen and chosen.group == "targets" and chosen.id in stays.by_target
            target = chosen.id if chosen and picked else result.assessment.attacked.target
            jobs.abandon(self._job)
            self._job = jobs.start(None, lambda _: stays.curve(target), lambda made: self._show(result, target, *made))

    def _show(self, result: Result, target: str, seconds: Floats, values: Floats) -> None:
        assert result.assessment.stays
        self.target, self._job, theme = target, None, self.workspace.look.theme
        exposure = next(one for one in result.assessment.exposures if one.target == target)
        leaves_s, name = result.assessment.stays.by_target[target].seconds, exposure.name
        self.key[0].setText(shortened(name))
        self.curve.setData(seconds / 60, values, pen=line_pen(theme.shades[1], width=2))
        at, end = (seconds[-1] if leaves_s is None else leaves_s) / 60, seconds[-1] / 60
        self._best.setData([at], [exposure.utility], brush=theme.error)
        when = "until caught" if leaves_s is None else f"after {number(at)} min" if leaves_s else "he stays away"
        self._words.setText(f"{number(exposure.utility)}, {when}", color=theme.error)
        self._words.setAnchor((at / end, 1.1))
        self._words.setPos(at, exposure.utility)
        high = exposure.utility or float(np.abs(values).max()) or 1
        # A heavy penalty would flatten the part that matters.
        low = max(min(0.0, float(values.min())), -high)
        self.chart.setRange(xRange=(0, 1.03 * end), yRange=(low, high + 0.4 * (high - low)), padding=0)
