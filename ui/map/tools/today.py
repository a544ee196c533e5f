"""Takes the clicks that make up the patrol in use today."""

import numpy as np
import shapely
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter

from planner.analysis.today import picks_of, written
from planner.errors import InputError
from planner.missions.habit import Habit, Pick
from planner.missions.registry import KINDS
from planner.network.layout import distances_along, point_along
from planner.plans.brief import Brief
from planner.scenario.items import Ref
from planner.scenario.memo import by_identity
from planner.scenario.model import Scenario
from ui.document import gestures
from ui.map import hits
from ui.map.drawing import font, pen, square
from ui.map.tools.tool import FAR_PX, Tool

MARK_PX = 8
ASIDE = QPointF(11, 11)


@by_identity
def _picks(scenario: Scenario, mission: str | None) -> list[list[Pick]]:
    """Every frame paints them."""
    try:
        brief = Brief.of(scenario, mission)
    except InputError:
        return []
    return picks_of(brief.mission, len(brief.kind.habit.units(brief.settings)))


class TodayTool(Tool):
    unit = 0
    broken: Ref | None = None
    """Where it breaks a rule."""

    @property
    def hint(self) -> str:
        return f"{self._habit.hint} Backspace takes back a click, and Escape ends." if self._habit else ""

    @property
    def _habit(self) -> Habit | None:
        mission = self.document.mission
        return KINDS[mission.kind].habit if mission and mission.kind in KINDS else None

    def picks(self) -> list[list[Pick]]:
        return [list(own) for own in _picks(self.document.scenario, self.document.mission_id)]

    def click(self, pixel: QPointF) -> None:
        if (habit := self._habit) and (pick := self._under(habit, pixel)):
            self._keep([pick] if habit.single else [*self._own, pick])
        else:
            self.canvas.hinted.emit(f"There is nothing to pick there. {self.hint}")

    def take_back(self) -> bool:
        had = bool(self._own)
        self._keep(self._own[:-1])
        return had

    def clear(self) -> None:
        self._keep([])

    def follow_mission(self) -> None:
        self.canvas.use(None)

    def paint_picks(self, painter: QPainter) -> None:
        theme, scene, site = self.theme, self.canvas.scene, self.document.scenario
        painter.setFont(font(10, bold=True))
        for unit, picks in enumerate(self.picks()):
            for number, pick in enumerate(picks, 1):
                if pick.group != "ferries" and len(line := hits.points_of(scene, site, pick.ref)):
                    share = pick.share if pick.group == "lanes" else 0.5
                    centre = self.view.pixel(point_along(line, share * distances_along(line)[-1])) + ASIDE
                    painter.setPen(pen(theme.base, 1.2))
                    painter.setBrush(theme.unit(unit))
                    painter.drawRect(square(centre, MARK_PX))
                    painter.setPen(theme.on_accent)
                    painter.drawText(square(centre, 2 * MARK_PX), Qt.AlignmentFlag.AlignCenter, str(number))
        if self.broken and len(line := hits.points_of(scene, site, self.broken)):
            painter.setPen(pen(theme.error, 3))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(self.view.pixel(point_along(line, distances_along(line)[-1] / 2)), 24, 24)

    @property
    def _own(self) -> list[Pick]:
        return [pick for own in self.picks()[self.unit : self.unit + 1] for pick in own]

    def _keep(self, own: list[Pick]) -> None:
        if self.unit < len(picks := self.picks()):
            picks[self.unit] = own
            gestures.change_setting(self.document, "today", "Today's patrol", written(picks))

    def _under(self, habit: Habit, pixel: QPointF) -> Pick | None:
        scene, point = self.canvas.scene, self.view.metres(pixel)
        found = [*self.canvas.units.ferries.under(pixel), *hits.under(scene, self.view, pixel)]
        ref = next((ref for group in habit.groups for ref in found if ref.group == group), None)
        if ref and ref.group == "lanes":
            line = shapely.LineString(scene.lanes.lines[scene.lanes.ids.index(ref.id)])
            return Pick(*ref, round(line.project(shapely.Point(point)) / (line.length or 1), 4))
        if ref is None and "nodes" in habit.groups and len(apart := np.hypot(*(self.layout.node_xy - point).T)):
            near = apart.min() * self.view.scale <= FAR_PX
            return Pick("nodes", self.layout.nodes[apart.argmin()].id) if near else None
        return Pick(*ref) if ref else None
