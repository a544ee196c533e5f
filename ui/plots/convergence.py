"""The plan and its proven limit, closing in on each other as the solve goes on."""

from itertools import zip_longest

import numpy as np
from PySide6.QtGui import QColor

from planner.exporters.rows import Row
from planner.missions.registry import KINDS
from planner.plans.scoring import Result
from ui.document.workspace import Workspace
from ui.plots.plot import Plot, line_pen
from ui.theme import Theme

FEW = 12


class ConvergencePlot(Plot):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace,
            "How near the best it is",
            "The best possible plan lies between the two lines that a solve draws here.",
            ("This plan", "Proven limit"),
            lag_ms=180,
        )
        self.chart.setAntialiasing(True)
        self.curves = [self.chart.plot(antialias=True) for _ in range(2)]
        self.chart.setLabel("bottom", "Seconds of solving")
        self.restyle()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.shades[1], theme.accent

    def rows(self, result: Result) -> list[Row]:
        names, history = ("seconds", KINDS[result.plan.kind].objective, "bound"), result.plan.history
        return [dict(zip_longest(names, entry[:3])) for entry in history or [(0, result.objective, result.plan.bound)]]

    def draw(self, result: Result, theme: Theme) -> None:
        measure, plan = result.assessment.measure, result.plan
        history = [entry for entry in plan.history if len(entry) >= 2]
        figures = result.objective, *([] if plan.bound is None else [plan.bound])
        # The lines run on to the edge, or a plan that came at once would have none.
        history = history or [(0, *figures)]
        last = (max(history[-1][0], 1) * 1.02, *figures)
        drawn = []
        for index, (curve, colour) in enumerate(zip(self.curves, self.key_colours(theme), strict=True), 1):
            times, values = (
                np.array([(e[0], measure.factor * e[index]) for e in (*history, last) if e[index:]]).reshape(-1, 2).T
            )
            # Steps, not slopes: nothing was known between two reports.
            curve.setData(np.repeat(times, 2)[1:], np.repeat(values, 2)[:-1], pen=line_pen(colour, width=2))
            drawn.append(values)
        self.chart.setLabel("left", measure.label)
        every, ends = np.concatenate(drawn), [values[-1] for values in drawn if len(values)]
        # The first rough figures would flatten the part that matters.
        reach = max(
            4 * float(np.ptp(ends)),
            (0.08 if len(history) > FEW else 1) * float(np.ptp(every)),
            0.02 * abs(ends[0]),
            1e-9,
        )
        low, high = max(every.min(), min(ends) - reach), min(every.max(), max(ends) + reach)
        margin = reach / 12 if high > low else abs(low) / 4 or 1
        self.chart.setRange(xRange=(0, last[0]), yRange=(low - margin, high + margin), padding=0)
