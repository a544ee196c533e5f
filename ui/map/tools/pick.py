"""Fills a mission's setting from the map."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner.missions.settings import Ask
from planner.network.splitting import split_at
from ui.document import gestures
from ui.map.drawing import pen, polyline
from ui.map.layers.settings import named_ids
from ui.map.tools.tool import Tool
from ui.theme import faded

if TYPE_CHECKING:
    from ui.map.canvas import Canvas


class PickTool(Tool):
    def __init__(self, canvas: "Canvas", setting: str, ask: Ask) -> None:
        super().__init__(canvas)
        self.setting, self.ask = setting, ask

    def _toggle(self, id: str) -> None:
        if mission := self.document.mission:
            ids = named_ids(mission, self.setting)
            ids = [other for other in ids if other != id] if id in ids else [*ids, id]
            gestures.change_setting(self.document, self.setting, self.ask.label, ids or None)


class PickNode(PickTool):
    @property
    def hint(self) -> str:  # type: ignore[override]
        return f"Click a street or a junction to put the {self.ask.label.lower()} there. Escape cancels."

    def click(self, pixel: QPointF) -> None:
        if spot := self.spot_or_complain(pixel):
            scenario, (node,) = split_at(self.document.scenario, [spot])
            gestures.change_setting(self.document, self.setting, self.ask.label, node, scenario)
            self.canvas.use(None)


class PickEdges(PickTool):
    hint = "Click a street to add it, and click it again to take it out. Escape ends."

    def click(self, pixel: QPointF) -> None:
        if spot := self.spot_or_complain(pixel):
            self._toggle(self.document.scenario.edges[spot.edge].id)

    def paint(self, painter: QPainter) -> None:
        if self.pointer is not None and (spot := self.spot(self.pointer)):
            ground = self.canvas.scene.ground
            painter.strokePath(
                polyline(self.canvas.view.pixels(ground.layout.line(spot.edge))),
                pen(faded(ground.theme.accent, 0.6), 6),
            )


class PickTargets(PickTool):
    hint = "Click a target to add it, and click it again to take it out. Escape ends."

    def click(self, pixel: QPointF) -> None:
        if target := self.canvas.scene.targets.under(self.canvas.view, pixel):
            self._toggle(target.id)

    def paint(self, painter: QPainter) -> None:
        for id in named_ids(self.document.mission, self.setting) if self.document.mission else ():
            self.canvas.ring_target(painter, id)


PICKERS: dict[str, type[PickTool]] = {"nodes": PickNode, "edges": PickEdges, "targets": PickTargets}
