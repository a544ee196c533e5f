"""What an attacker expects on each ferry as the shift goes by."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from planner import wording
from planner.arrays import Floats
from planner.editing.selection import ids_in, refs
from planner.exporters.rows import Row
from planner.missions.assessment import Curve, Timeline
from planner.plans.scoring import Result
from ui import widgets
from ui.document.workspace import Workspace
from ui.map.drawing import font
from ui.plots.timed import TimedPlot, show_lines
from ui.theme import Theme, faded

EVERY = "every ferry"
COLUMNS, MOST_POINTS = 500, 5000
SNAP_PX = 7


class OverTimePlot(TimedPlot):
    def __init__(self, workspace: Workspace) -> None:
        empty = "Solve a mission to see when it leaves him a chance."
        super().__init__(workspace, "He expects on", "Ferry to pick out", empty, ("Each ferry", "Worst instant"), 90)
        self._timeline: Timeline | None = None
        self._level = 0.0
        self._lines: list[Floats] = []
        self.every, self.picked = self.add_lines(), self.add_lines()
        self.worst, self.caption = pg.ScatterPlotItem(symbol="t", size=11), pg.TextItem()
        self.caption.setFont(font(11))
        for item in (self.worst, self.caption):
            self.chart.addItem(item, ignoreBounds=True)
        self.chart.setLabel("left", "Value")
        self.chart.scene().sigMouseMoved.connect(self._hovered)
        self.chooser.activated.connect(lambda: self._select(self.chooser.currentData()))
        workspace.document.selected.connect(self._pick_out)
        self.restyle()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.shades[1], theme.error

    def has_data(self, result: Result) -> bool:
        return result.assessment.timeline is not None

    def rows(self, result: Result) -> list[Row]:
        timeline = result.assessment.timeline
        assert timeline
        return [
            {"ferry": one.target, "vessel": one.vessel, "after_s": time_s, "expects": utility}
            for one in timeline.curves
            for time_s, utility in zip(one.times.tolist(), one.utilities.tolist(), strict=True)
        ]

    def draw(self, result: Result, theme: Theme) -> None:
        self._timeline, self._level = timeline, level = result.assessment.timeline, result.assessment.attacked.utility
        assert timeline
        at_once = sum(curve.times[-1] - curve.times[0] for curve in timeline.curves) / timeline.duration_s
        width_s = timeline.duration_s / min(COLUMNS, MOST_POINTS / max(at_once, 1))
        self._lines = [thinned(curve, width_s) for curve in timeline.curves]
        show_lines(self.every, self._lines, faded(theme.shades[1], 1 if at_once < 6 else 0.6))
        top = level or max(exposure.unguarded for exposure in result.assessment.exposures) or 1
        self.worst.setData([timeline.worst_s], [level + 0.07 * top], brush=theme.error, pen=None)
        when = wording.clock(timeline.start_s + timeline.worst_s, seconds=True)
        self.caption.setText(f" {wording.number(level)} at {when} ", color=theme.error)
        self.caption.setAnchor((float(timeline.worst_s > timeline.duration_s / 2), 0.5))
        self.caption.setPos(timeline.worst_s, level + 0.12 * top)
        self.offer({"": EVERY} | {name: name for name in sorted(curve.vessel for curve in timeline.curves)})
        margin_s = timeline.duration_s / 60
        self.frame(timeline.start_s, (-margin_s, timeline.duration_s + margin_s), (-0.03 * top, 1.25 * top))
        self._pick_out()

    def empty(self) -> None:
        self._timeline, self._lines = None, []
        super().empty()

    def click(self, point: QPointF) -> None:
        """A click at the marker stops the player at the worst instant."""
        timeline, (across, _) = self._timeline, self.chart.getViewBox().viewPixelSize()
        if timeline and point.y() > self._level and abs(point.x() - timeline.worst_s) <= SNAP_PX * across:
            self.workspace.playback.play(False)
            point = QPointF(timeline.worst_s, self._level)
        super().click(point)
        if found := self._under(point):
            self._select(found[0].vessel)

    def _select(self, vessel: str) -> None:
        curves = self._timeline.curves if self._timeline else ()
        self.workspace.document.select(refs("ferries", (curve.target for curve in curves if curve.vessel == vessel)))

    def _pick_out(self) -> None:
        curves, ids = (
            self._timeline.curves if self._timeline else (),
            ids_in(self.workspace.document.selection, "ferries"),
        )
        vessels = {curve.vessel for curve in curves if curve.target in ids}
        lines = [line for curve, line in zip(curves, self._lines, strict=True) if curve.vessel in vessels]
        show_lines(self.picked, lines, self.workspace.look.theme.accent, 2)
        self.chooser.setCurrentIndex(self.chooser.findData(vessels.pop()) if len(vessels) == 1 else 0)

    def _under(self, point: QPointF) -> tuple[Curve, float] | None:
        """The ferry whose line passes nearest, and what he expects on it then."""
        across, up = self.chart.getViewBox().viewPixelSize()
        found = []
        for curve in self._timeline.curves if self._timeline else ():
            if curve.times[0] - across <= point.x() <= curve.times[-1] + across:
                first, last = np.searchsorted(curve.times, [point.x() - across, point.x() + across])
                highest = curve.utilities[first:last].max(initial=np.interp(point.x(), curve.times, curve.utilities))
                found.append((curve, float(highest)))
        nearest = min(found, key=lambda pair: abs(pair[1] - point.y()), default=None)
        return nearest if nearest and abs(nearest[1] - point.y()) <= SNAP_PX * up else None

    def _hovered(self, scene_point: QPointF) -> None:
        point, tip = self.chart.getViewBox().mapSceneToView(scene_point), ""
        if self._timeline and (found := self._under(point)):
            when = wording.clock(self._timeline.start_s + point.x())
            tip = f"{found[0].vessel}\nAbout {when} he expects {wording.number(found[1])}"
        self.chart.setToolTip(widgets.plain_tip(tip))


def thinned(curve: Curve, width_s: float) -> Floats:
    """Rows of time and utility. Where many fall within one width, the highest stands for all: no peak is lost."""
    times, utilities = curve.times, curve.utilities
    column = (times // width_s).astype(int)
    fresh = np.r_[True, np.diff(column) > 0]
    firsts, lasts = np.flatnonzero(fresh), np.flatnonzero(np.r_[fresh[1:], True])
    highest = np.maximum.reduceat(utilities, firsts)
    # A long stretch that starts or ends in a column must keep its own height there.
    opens = np.r_[False, np.diff(column[firsts]) > 1]
    closes = np.r_[opens[1:], False]
    rows = np.column_stack([times[firsts], utilities[firsts], times[firsts], highest, times[lasts], utilities[lasts]])
    kept = np.column_stack([opens, np.ones(len(firsts), bool), closes]).ravel()
    return np.vstack([rows.reshape(-1, 2)[kept], [times[-1], highest[-1] if len(times) > 2 else utilities[-1]]])
