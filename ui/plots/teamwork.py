"""The three kinds of coordination side by side, from the same posts."""

from itertools import zip_longest

import pyqtgraph as pg
from PySide6.QtGui import QColor

from planner.exporters.rows import Row
from planner.missions.registry import KINDS
from planner.plans.scoring import Result
from ui import widgets
from ui.document.workspace import Workspace
from ui.plots.plot import Plot
from ui.plots.trials import Bar, draw_bars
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

    def rows(self, result: Result) -> list[Row]:
        names, figures = ("coordination", "attacker_utility", "bound"), result.plan.coordinations or {}
        return [dict(zip_longest(names, (name, *pair))) for name, pair in figures.items()]

    def draw(self, result: Result, theme: Theme) -> None:
        names = dict(KINDS[result.plan.kind].settings.asks()["coordination"].choices)
        figures = result.plan.coordinations or {}
        bars = [Bar(names.get(name, name), level, next(iter(bound), None)) for name, (level, *bound) in figures.items()]
        self.captions = draw_bars(self, bars, theme)

    def _offer(self) -> None:
        solver = self.workspace.solver
        self.compare.setEnabled(solver.job is None)
        if solver.result or not solver.job:
            self.setVisible(solver.result is not None and len(solver.result.assessment.posts) > 1)
