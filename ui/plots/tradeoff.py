"""What unpredictability costs: the loss of a long gap against the entropy, as the paper's methods vary their α."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from planner.exporters.rows import Row
from planner.plans.scoring import Result
from planner.wording import number
from ui import widgets
from ui.document.workspace import Workspace
from ui.plots.plot import Plot, line_pen
from ui.theme import Theme

STUDY = "tradeoff"
NAMES = {"tsp-b": "Skips", "bwalk": "Trees", "state-graph": "Urgency"}
MEANINGS = (
    "tsp-b: a tour on which stops are skipped at random",
    "bwalk: each lap follows a random tree of short ways",
    "state-graph: she tends to go where most loss stands",
)


class _LogAxis(pg.AxisItem):  # type: ignore[misc]
    """Plain numbers at a few round values."""

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        ticks = np.log10(np.outer(10.0 ** np.arange(np.floor(low), high), (1, 2, 5) if high - low < 1.8 else (1,)))
        shown = [tick for tick in ticks.ravel().tolist() if low <= tick <= high]
        return [(1, shown[:: 1 + len(shown) // 5] or [(low + high) / 2])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [
            number(10**value, 2) if value < 6 else f"{10**value:.0e}".replace("+0", "").replace("+", "")
            for value in values
        ]


class TradeoffPlot(Plot):
    def __init__(self, workspace: Workspace) -> None:
        solver = workspace.solver
        self.trace = widgets.button(
            "Vary the randomness", lambda: solver.study(STUDY), tip="Try three simple ways to be unpredictable."
        )
        super().__init__(
            workspace,
            "What surprise costs",
            "See how the longest gaps grow as a guard gets harder to foresee.",
            ("Plan", *NAMES.values()),
            lag_ms=230,
            offer=self.trace,
        )
        for label, meaning in zip(self.key[1:], MEANINGS, strict=True):
            label.setToolTip(meaning)
        self.chart.setAxisItems({"left": _LogAxis("left")})
        self.chart.setLabels(left="Worst gap's loss", bottom="Unpredictability (nats a move)")
        solver.changed.connect(lambda: self.trace.setEnabled(solver.job is None and solver.result is not None))
        self.trace.setEnabled(False)
        self.restyle()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.error, *(theme.unit(index) for index in range(len(NAMES)))

    def has_data(self, result: Result) -> bool:
        return len(result.plan.tradeoff or ()) > 1 and result.assessment.estimate is not None

    def rows(self, result: Result) -> list[Row]:
        own = (
            None,
            result.assessment.figures["entropy_rate"],
            (result.assessment.estimate or {})["expected_maximum_reward"],
        )
        points = [
            ("plan", own),
            *((name, one) for name, trace in (result.plan.tradeoff or {}).items() for one in trace),
        ]
        names = "method", "alpha", "entropy_rate", "expected_maximum_reward"
        return [dict(zip(names, (name, *point), strict=True)) for name, point in points]

    def draw(self, result: Result, theme: Theme) -> None:
        self.chart.clear()
        own, *colours = self.key_colours(theme)
        for name, colour in zip(NAMES, colours, strict=True):
            if trace := (result.plan.tradeoff or {}).get(name):
                alphas, entropies, rewards = np.array(trace).T
                self.chart.plot(entropies, _logs(rewards), pen=line_pen(colour, width=1.5), antialias=True)
                self._mark(entropies, rewards, [f"{name}, α = {alpha:g}" for alpha in alphas], colour, 5)
        reward = (result.assessment.estimate or {})["expected_maximum_reward"]
        self._mark([result.assessment.figures["entropy_rate"]], [reward], ["This plan"], own, 9)
        self.chart.autoRange(padding=0.07)

    def _mark(self, entropies: Any, rewards: Any, names: list[str], colour: QColor, size: int) -> None:
        def tip(x: float, y: float, data: str) -> str:
            return f"{data}: {number(x, 2)} nats, loss {number(10**y)}"

        marks = {"data": names, "brush": colour, "pen": None, "size": size, "hoverable": True, "tip": tip}
        self.chart.addItem(pg.ScatterPlotItem(entropies, _logs(rewards), **marks))


def _logs(rewards: Any) -> Any:
    return np.log10(np.maximum(rewards, 1e-9))
