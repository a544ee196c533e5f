"""A plot whose horizontal axis is the player's clock."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsItem, QSizePolicy

from planner import wording
from planner.arrays import Floats
from ui.document.workspace import Workspace
from ui.panels.choices import ChoiceBox
from ui.plots.plot import Plot, line_pen

TICKS_S = (1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400)
TICK_PX = 52


class _ClockAxis(pg.AxisItem):  # type: ignore[misc]
    start_s = 0

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        apart = next((s for s in TICKS_S if s * size >= TICK_PX * (high - low) * (1 + (s < 60) / 2)), high - low)
        return [(apart, np.arange(low + -(self.start_s + low) % apart, high, apart).tolist())]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [wording.clock(self.start_s + value, seconds=spacing < 60) for value in values]


class TimedPlot(Plot):
    """Its line follows the player, and a click moves the player."""

    def __init__(
        self, workspace: Workspace, title: str, what: str, empty: str, key: tuple[str, ...], lag_ms: int
    ) -> None:
        self.chooser = ChoiceBox(what)
        self.chooser.setEnabled(False)
        self.chooser.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        super().__init__(workspace, title, empty, key, lag_ms, chooser=self.chooser)
        self._axis = _ClockAxis("bottom")
        self.chart.setAxisItems({"bottom": self._axis})
        self.now = pg.InfiniteLine(angle=90)
        self.now.setZValue(10)
        self.chart.addItem(self.now, ignoreBounds=True)
        self.chart.scene().sigMouseClicked.connect(self._clicked)
        workspace.playback.moved.connect(self.follow_clock)

    def restyle(self) -> None:
        self.now.setPen(line_pen(self.workspace.look.theme.text))
        super().restyle()

    def redraw(self) -> None:
        super().redraw()
        if self._shown is None or not self.has_data(self._shown):
            self.empty()

    def empty(self) -> None:
        """Its choices were those of a plan that is gone, perhaps with its site."""
        self.offer({})

    def add_lines(self) -> pg.PlotCurveItem:
        """Kept as a picture, since the clock's line passes over it in every frame."""
        self.chart.addItem(item := pg.PlotCurveItem(skipFiniteCheck=True, antialias=True), ignoreBounds=True)
        item.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        return item

    def offer(self, choices: dict[str, str]) -> None:
        self.chooser.offer(choices)
        self.chooser.setEnabled(bool(choices))

    def frame(self, start_s: int, times: tuple[float, float], heights: tuple[float, float]) -> None:
        self._axis.start_s, self._axis.picture = start_s, None
        self.chart.setRange(xRange=times, yRange=heights, padding=0)
        self.now.setValue(self.workspace.playback.time_s)

    def follow_clock(self) -> None:
        playback = self.workspace.playback
        moved = abs(playback.time_s - self.now.value())
        if not playback.playing or moved >= self.chart.getViewBox().viewPixelSize()[0]:
            self.now.setValue(playback.time_s)

    def click(self, point: QPointF) -> None:
        self.workspace.playback.seek(point.x())

    def _clicked(self, event: Any) -> None:
        self.click(self.chart.getViewBox().mapSceneToView(event.scenePos()))


def show_lines(item: pg.PlotCurveItem, lines: list[Floats], colour: QColor, width: float = 1) -> None:
    """Each line has rows of x and y."""
    points = np.concatenate([np.zeros((0, 2)), *lines])
    connect = np.ones(len(points), bool)
    connect[np.cumsum([len(line) for line in lines], dtype=int) - 1] = False
    item.setData(*points.T, connect=connect, pen=line_pen(colour, width=width), skipFiniteCheck=True, antialias=True)
