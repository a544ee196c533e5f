"""The three kinds of coordination side by side, from the same posts."""

import pyqtgraph as pg
from PySide6.QtGui import QColor

from planner.missions.registry import KINDS
from planner.plans.scoring import Result
from planner.wording import number
from ui import widgets
from ui.document.workspace import Workspace
from ui.map.drawing import font
from ui.plots.plot import Plot
from ui.theme import Theme

STUDY = "coordinations"


class TeamworkPlot(Plot):
    def __init__(self, workspace: Workspace) -> None:
        solver = workspace.solver
        self.compare = widgets.button(
            "Compare teamwork", lambda: solver.study(STUDY), tip="Solve the same posts for the other kinds of teamwork."
        )
        super().__init__(
            workspace,
            "What teamwork is worth",
            "See what he expects if the guards work together more, or less.",
            ("He expects", "Proven limit"),
            lag_ms=210,
            offer=self.compare,
        )
        self.captions: list[pg.TextItem] = []
        self.chart.hideAxis("left")
        self.chart.setLabels(bottom="Value")
        solver.changed.connect(self._offer)
        self.restyle()
        self.hide()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.shades[1], theme.accent

    def has_data(self, result: Result) -> bool:
        return bool(result.plan.coordinations)

    def draw(self, result: Result, theme: Theme) -> None:
        names = dict(KINDS[result.plan.kind].settings.asks()["coordination"].choices)
        figures = result.plan.coordinations or {}
        self.chart.clear()
        self.captions = []
        for row, (name, (level, *bound)) in enumerate(figures.items()):
            self.chart.addItem(
                pg.BarGraphItem(x0=[0], x1=[level], y=[-row], height=0.3, brush=theme.shades[1], pen=pg.mkPen(None))
            )
            for limit in bound:
                self.chart.addItem(
                    pg.PlotCurveItem([limit, limit], [-row - 0.22, -row + 0.22], pen=pg.mkPen(theme.accent, width=3))
                )
            self.captions.append(
                caption := pg.TextItem(f"{names.get(name, name)}: {number(level)}", theme.text, anchor=(0, 0.85))
            )
            caption.setFont(font(11))
            caption.setPos(0, 0.2 - row)
            self.chart.addItem(caption, ignoreBounds=True)
        widest = max(level for level, *_ in figures.values()) or 1
        self.chart.setRange(xRange=(0, 1.08 * widest), yRange=(0.7 - len(figures), 0.75), padding=0)

    def _offer(self) -> None:
        solver = self.workspace.solver
        self.compare.setEnabled(solver.job is None)
        if solver.result or not solver.job:
            self.setVisible(solver.result is not None and len(solver.result.assessment.posts) > 1)
