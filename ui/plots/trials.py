"""Several solves in one plot: along a curve, or as bars."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics

from planner.analysis.curves import Curve
from planner.analysis.trials import Trial
from planner.exporters.rows import Row
from planner.wording import number
from ui import widgets
from ui.document.workspace import Workspace
from ui.plots.plot import Chart, line_pen
from ui.theme import Theme

REACH_PX, MOST_TICKS, OUTLYING = 24, 16, 5


class Bar(NamedTuple):
    name: str
    value: float
    bound: float | None = None
    error: str | None = None
    """Why it has no value."""


def trial_bar(trial: Trial) -> Bar:
    if not (result := trial.result):
        return Bar(trial.label, 0, error=trial.error)
    factor, bound = result.assessment.measure.factor, result.plan.bound
    return Bar(trial.label, factor * result.objective, None if bound is None else factor * bound)


def draw_bars(owner: Chart, bars: Sequence[Bar], theme: Theme) -> list[pg.TextItem]:
    """One under the other, each below its caption. Returns the captions."""
    chart, captions = owner.chart, []
    chart.clear()
    ends = [0, *(bar.value for bar in bars), *(bar.bound or 0 for bar in bars)]
    for row, bar in enumerate(bars):
        chart.addItem(
            pg.BarGraphItem(x0=[0], x1=[bar.value], y=[-row], height=0.3, brush=theme.shades[1], pen=pg.mkPen(None))
        )
        if bar.bound is not None:
            chart.addItem(
                pg.PlotCurveItem([bar.bound] * 2, [-row - 0.22, -row + 0.22], pen=line_pen(theme.accent, width=3))
            )
        words = f"{bar.name}: failed: {bar.error}" if bar.error else f"{bar.name}: {number(bar.value)}"
        fitting = QFontMetrics(owner.type_font).elidedText(
            words, Qt.TextElideMode.ElideRight, max(200, owner.width() - 20)
        )
        caption = pg.TextItem(fitting, theme.warning if bar.error else theme.text, anchor=(0, 0.85))
        caption.setFont(owner.type_font)
        caption.setToolTip(widgets.plain_tip(bar.error or ""))
        caption.setPos(min(ends), 0.2 - row)
        chart.addItem(caption, ignoreBounds=True)
        captions.append(caption)
    # A bar that is far longer than the rest runs off the edge, and does not flatten them.
    longest = min(max(ends), OUTLYING * float(np.median([bar.value for bar in bars if bar.value > 0] or 0)) or np.inf)
    chart.setRange(xRange=(min(ends), 1.08 * longest or 1), yRange=(0.7 - len(bars), 0.85), padding=0)
    return captions


class BarsChart(Chart):
    picked = Signal(int)

    def __init__(self, workspace: Workspace, title: str) -> None:
        super().__init__(workspace, title, "", ("Result", "Proven limit"), titled=False)
        self.bars, self._rows = list[Bar](), list[Row]()
        self.chart.hideAxis("left")
        self.chart.setLabel("bottom", " ")
        self.chart.scene().sigMouseClicked.connect(self._clicked)
        self.restyle()

    def show_bars(self, bars: list[Bar], axis: str, rows: list[Row]) -> None:
        self.bars, self._rows = bars, rows
        self.chart.setLabel("bottom", axis or " ")
        self.redraw()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.shades[1], theme.accent

    def redraw(self) -> None:
        self.set_filled(bool(self.bars))
        self.show_key(any(bar.bound is not None for bar in self.bars))
        draw_bars(self, self.bars, self.workspace.look.theme)

    def numbers(self) -> list[Row]:
        return self._rows

    def _clicked(self, event: Any) -> None:
        row = round(0.25 - self.chart.getViewBox().mapSceneToView(event.scenePos()).y())
        if event.button() == Qt.MouseButton.LeftButton and 0 <= row < len(self.bars):
            self.picked.emit(row)


class CurveChart(Chart):
    picked = Signal(int)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, "How many do I need?", "", ("Best plan found", "Proven limit", "Now"), titled=False)
        self._curve, self._factor = Curve("", ()), 1.0
        self._now: float | None = None
        self.span = 0.0, 1.0
        self.points: dict[int, tuple[float, float]] = {}
        """By the number of its trial."""
        self.chart.setLabel("bottom", " ")
        self.chart.scene().sigMouseClicked.connect(self._clicked)
        self.restyle()

    def show_curve(self, curve: Curve, axis: str, factor: float, now: float | None) -> None:
        """`factor` is the setting's units in one of the axis's."""
        self._curve, self._factor, self._now = curve, factor, now
        self.chart.setLabel("bottom", axis or " ")
        self.redraw()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.shades[1], theme.accent, theme.text

    def redraw(self) -> None:
        solved = {
            n: (one.value / self._factor, trial_bar(one), one)
            for n, one in enumerate(self._curve.trials)
            if one.result and one.value
        }
        self.points = {n: (x, bar.value) for n, (x, bar, _) in solved.items()}
        self.set_filled(bool(solved))
        self.chart.clear()
        if not solved:
            return
        own, limit, now = self.key_colours(self.workspace.look.theme)
        xs, ys, bounds = np.array([(x, bar.value, bar.bound) for x, bar, _ in solved.values()], float).T
        self.chart.plot(
            xs,
            ys,
            pen=line_pen(own, width=2),
            symbol="o",
            symbolSize=10,
            symbolBrush=own,
            symbolPen=None,
            antialias=True,
        )
        dashes = line_pen(limit, width=1.5, dashed=True)
        self.chart.plot(xs, bounds, pen=dashes, connect="finite", antialias=True)
        for x, bar, trial in solved.values():
            assert trial.result
            self.chart.setLabel("left", trial.result.assessment.measure.label)
            if trial.value == self._now:
                self.chart.addItem(
                    pg.ScatterPlotItem([x], [bar.value], size=17, brush=None, pen=line_pen(now, width=2))
                )
        (low, high), every = self.span, np.r_[0, ys, bounds[np.isfinite(bounds)]]
        whole = np.arange(low, high + 1) if (xs % 1 == 0).all() and high - low < MOST_TICKS else None
        self.chart.getAxis("bottom").setTicks(None if whole is None else [[(x, f"{x:g}") for x in whole]])
        self.chart.setRange(xRange=(low, high), yRange=(every.min(), every.max()), padding=0.08)

    def numbers(self) -> list[Row]:
        return self._curve.rows()

    def _clicked(self, event: Any) -> None:
        box = self.chart.getViewBox()
        apart = {
            n: (box.mapViewToScene(pg.Point(*at)) - event.scenePos()).manhattanLength() for n, at in self.points.items()
        }
        if event.button() == Qt.MouseButton.LeftButton and min(apart.values(), default=np.inf) <= REACH_PX:
            self.picked.emit(min(apart, key=lambda n: apart[n]))
