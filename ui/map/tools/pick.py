"""Fills a mission's setting from the map."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSizePolicy, QWidget

from planner.editing.junctions import with_junctions
from planner.missions.settings import Ask
from planner.network.snapping import Spot, spot_under
from planner.scenario.edits import named_ids
from ui import widgets
from ui.document import gestures
from ui.map import hits
from ui.map.drawing import pen, polyline
from ui.map.layers.highlight import ring_targets
from ui.map.tools.tool import FAR_PX, NO_STREET, OnStreetTool, Tool
from ui.panels.inputs import NumberBox
from ui.theme import faded

if TYPE_CHECKING:
    from ui.map.canvas import Canvas


class PickTool(Tool):
    def __init__(self, canvas: "Canvas", setting: str, ask: Ask) -> None:
        super().__init__(canvas)
        self.setting, self.ask = setting, ask

    def follow_mission(self) -> None:
        self.canvas.use(None)

    def _toggle(self, id: str) -> None:
        if mission := self.document.mission:
            ids = named_ids(mission, self.setting)
            ids = [other for other in ids if other != id] if id in ids else [*ids, id]
            gestures.change_setting(self.document, self.setting, self.ask.label, ids or None)


class PickNode(PickTool, OnStreetTool):
    @property
    def hint(self) -> str:
        return f"Click a street or a junction to put the {self.ask.label.lower()} there. Escape cancels."

    def click(self, pixel: QPointF) -> None:
        if found := self.on_street(pixel):
            scenario, (node,) = with_junctions(self.document.scenario, found.point[None])
            gestures.change_setting(self.document, self.setting, self.ask.label, node, scenario)
            self.canvas.use(None)


class PickPlaces(PickTool, OnStreetTool):
    hint = "Click a street or a junction to post a guard there, and a pin to take her away. Escape ends."

    def click(self, pixel: QPointF) -> None:
        mission, scenario, layer = self.document.mission, self.document.scenario, self.canvas.scene.posts
        posts, guard = named_ids(mission, self.setting) if mission else [], layer.under(self.view, pixel)
        if guard is not None and layer.posts[guard] in posts:
            posts.remove(layer.posts[guard])
        elif found := self.on_street(pixel):
            scenario, nodes = with_junctions(scenario, found.point[None])
            posts += nodes
        else:
            return
        gestures.change_setting(self.document, self.setting, self.ask.label, posts or None, scenario)


class PickEdges(PickTool):
    hint = "Click a street to add it, and click it again to take it out. Escape ends."

    def click(self, pixel: QPointF) -> None:
        if spot := self._spot(pixel):
            self._toggle(self.document.scenario.edges[spot.edge].id)
        else:
            self.canvas.hinted.emit(f"{NO_STREET} {self.hint}")

    def paint(self, painter: QPainter) -> None:
        if self.canvas.pointer is not None and (spot := self._spot(self.canvas.pointer)):
            line = polyline(self.view.pixels(self.layout.line(spot.edge)))
            painter.strokePath(line, pen(faded(self.theme.accent, 0.6), 6))

    def _spot(self, pixel: QPointF) -> Spot | None:
        return spot_under(self.layout, self.view.metres(pixel), FAR_PX / self.view.scale)


class PickTargets(PickTool):
    hint = "Click a target to add it, and click it again to take it out. Escape ends."

    def click(self, pixel: QPointF) -> None:
        if target := self.canvas.scene.targets.under(self.view, pixel):
            self._toggle(target.id)

    def paint(self, painter: QPainter) -> None:
        if mission := self.document.mission:
            ring_targets(
                painter, self.view, self.canvas.scene.targets, named_ids(mission, self.setting), self.theme.accent
            )


class PickChances(PickTargets):
    """A click gives a target the chance in the tool's box, or takes that chance away again."""

    percent = 100.0

    @property
    def hint(self) -> str:  # type: ignore[override]
        return f"Click a target to have it watched on {self.percent:g}% of days or more, again to free it. Escape ends."

    def options(self) -> list[QWidget]:
        box = NumberBox(1, 100, 10, "%", 1)
        box.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        box.setValue(self.percent)
        widgets.describe(box, "Least share of days", "How often the targets that you click next must be watched.")
        box.valueChanged.connect(self._choose)
        return [widgets.label("Watch on at least"), box, widgets.label("of days")]

    def paint(self, painter: QPainter) -> None:
        """The map marks them at all times."""

    def _choose(self, percent: float) -> None:
        self.percent = percent
        self.canvas.follow_tool()

    def _toggle(self, id: str) -> None:
        if mission := self.document.mission:
            stored, chance = mission.settings.get(self.setting), round(self.percent / 100, 6)
            chances = dict(stored) if isinstance(stored, dict) else {}
            if chances.pop(id, None) != chance:
                chances[id] = chance
            gestures.change_setting(self.document, self.setting, self.ask.label, chances or None)


class PickLanes(PickTool):
    hint = "Click a lane to add it, and click it again to take it out. Escape ends."

    def click(self, pixel: QPointF) -> None:
        for ref in hits.under(self.canvas.scene, self.view, pixel):
            if ref.group == "lanes":
                self._toggle(ref.id)

    def paint(self, painter: QPainter) -> None:
        mission, lanes = self.document.mission, self.canvas.scene.lanes
        picked = named_ids(mission, self.setting) if mission else []
        for id, line in zip(lanes.ids, lanes.lines, strict=True):
            if id in picked:
                painter.strokePath(polyline(self.view.pixels(line)), pen(faded(self.theme.accent, 0.55), 7))


class PickSensors(PickTool):
    hint = "Click a sensor to add it, and click it again to take it out. Escape ends."

    def click(self, pixel: QPointF) -> None:
        for ref in [ref for ref in hits.under(self.canvas.scene, self.view, pixel) if ref.group == "sensors"][:1]:
            self._toggle(ref.id)


BY_INPUT: dict[str, type[PickTool]] = {"places": PickPlaces, "chances": PickChances}
BY_GROUP: dict[str | None, type[PickTool]] = {
    "nodes": PickNode,
    "edges": PickEdges,
    "targets": PickTargets,
    "lanes": PickLanes,
    "sensors": PickSensors,
}


def picker(ask: Ask) -> type[PickTool]:
    return BY_INPUT.get(ask.input) or BY_GROUP[ask.group]
