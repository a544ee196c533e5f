"""What an attacker expects at each target, with and without the patrols."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor

from planner.exporters.rows import Row
from planner.missions.assessment import Assessment, Exposure
from planner.plans.scoring import Result
from planner.scenario.items import Ref, Target
from planner.wording import number
from ui import widgets
from ui.document.workspace import Workspace
from ui.map.drawing import font
from ui.plots.plot import Plot, line_pen
from ui.plots.words import shortened, target_tip
from ui.theme import Theme

GAPS_UP_TO = 80


class ExposurePlot(Plot):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(
            workspace,
            "What he expects at each target",
            "Solve a mission to see where it leaves him a chance.",
            ("With no patrol", "With this plan"),
            lag_ms=90,
        )
        self.ranked: list[Exposure] = []
        self._assessment: Assessment | None = None
        self._unguarded, self._guarded, self._chosen = (
            pg.BarGraphItem(x=[0], height=[0], width=1, pen=pg.mkPen(None)) for _ in range(3)
        )
        self._level, self._name = pg.InfiniteLine(angle=0), pg.TextItem(anchor=(1, 0))
        self._name.setFont(font(11))
        for item in (self._unguarded, self._guarded, self._chosen, self._level, self._name):
            self.chart.addItem(item, ignoreBounds=True)
        self.chart.setLabels(left="Value", bottom="Targets, most valuable first")
        self.chart.scene().sigMouseClicked.connect(self._clicked)
        self.chart.scene().sigMouseMoved.connect(self._hovered)
        workspace.document.selected.connect(self._mark)
        self.restyle()

    def key_colours(self, theme: Theme) -> tuple[QColor, ...]:
        return theme.line, theme.shades[1]

    def has_data(self, result: Result) -> bool:
        return result.assessment.timeline is None and result.assessment.workload is None

    def rows(self, result: Result) -> list[Row]:
        return [
            {
                "target": one.target,
                "name": one.name,
                "unguarded": one.unguarded,
                "expects": one.utility,
                "stopped": one.coverage,
            }
            for one in self.ranked
        ]

    def draw(self, result: Result, theme: Theme) -> None:
        self._assessment = result.assessment
        self.key[0].setText(f"With {result.assessment.words.unguarded}")
        self.ranked = sorted(result.assessment.exposures, key=lambda exposure: -exposure.unguarded)
        places, width = np.arange(1, len(self.ranked) + 1), 0.8 if len(self.ranked) <= GAPS_UP_TO else 1
        unguarded, guarded = np.array([(exposure.unguarded, exposure.utility) for exposure in self.ranked]).T
        for bars, heights, colour in zip(
            (self._unguarded, self._guarded), (unguarded, guarded), self.key_colours(theme), strict=True
        ):
            bars.setOpts(x=places, height=heights, width=width, brush=colour)
        self._level.setValue(guarded.max())
        top = 1.08 * max(unguarded.max(), guarded.max()) or 1
        self._level.setPen(line_pen(theme.error, dashed=True))
        self.chart.setRange(xRange=(0.4, len(places) + 0.6), yRange=(min(0, guarded.min()), top), padding=0)
        self.chart.getAxis("bottom").setTicks(
            [[(place, str(place)) for place in places.tolist()]] if len(places) < 12 else None
        )
        self._name.setPos(len(places) + 0.5, top)
        self._mark()

    def _mark(self) -> None:
        """Picks out the selected target, or else names his best choice."""
        if self._assessment is None:
            return
        theme, selection = self.workspace.look.theme, self.workspace.document.one
        place = next(
            (n for n, exposure in enumerate(self.ranked, 1) if Ref("targets", exposure.target) == selection), None
        )
        self._chosen.setVisible(place is not None)
        exposure = self.ranked[place - 1] if place else self._assessment.attacked
        if place:
            # Never thinner than a few pixels, and tall enough to see where he expects nothing.
            height = exposure.utility or self.ranked[0].unguarded / 40
            self._chosen.setOpts(x=[place], height=[height], width=max(0.8, len(self.ranked) / 120), brush=theme.accent)
        name = shortened(exposure.name)
        self._name.fill = pg.mkBrush(theme.window)
        self._name.setText(
            f"{name if place else 'His best'}: {number(exposure.utility)}", color=theme.accent if place else theme.error
        )

    def _under(self, scene_point: QPointF) -> Ref | None:
        place = round(self.chart.getViewBox().mapSceneToView(scene_point).x())
        return Ref("targets", self.ranked[place - 1].target) if 1 <= place <= len(self.ranked) else None

    def _clicked(self, event: Any) -> None:
        self.workspace.document.select(filter(None, [self._under(event.scenePos())]))

    def _hovered(self, scene_point: QPointF) -> None:
        target = self.workspace.document.scenario.find(ref) if (ref := self._under(scene_point)) else None
        self.chart.setToolTip(
            widgets.plain_tip(target_tip(target, self._assessment) if isinstance(target, Target) else "")
        )
