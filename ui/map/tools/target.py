"""Adds a target with each click on a street or a junction."""

from functools import partial

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from planner.editing import adding
from planner.network.layout import point_along
from planner.network.snapping import Snap, spot_under
from planner.scenario.items import Ref, Target
from ui.document import gestures
from ui.map import options
from ui.map.tools.tool import FAR_PX, NO_STREET, OnStreetTool


class TargetTool(OnStreetTool):
    """Targets that are there already can still be selected and dragged."""

    whole_street = False
    _held: Target | None = None

    @property
    def hint(self) -> str:
        if self._held:
            return f"Drop {self._held.label} on a street{'' if self._held.edge else ' or a junction'}. Escape cancels."
        if self.whole_street:
            return "Click a street to make all of it a target. F2 names it, and Escape ends."
        return "Click on or beside a street or a junction to add a target there. F2 names it, and Escape ends."

    @property
    def busy(self) -> bool:
        return self._held is not None

    def options(self) -> list[QWidget]:
        return [
            options.choice(text, tip, self.whole_street == whole, partial(setattr, self, "whole_street", whole))
            for text, tip, whole in (
                ("At a point", "It is watched when a patrol comes to it.", False),
                ("A whole street", "It is watched when a patrol drives the street from end to end.", True),
            )
        ]

    def on_street(self, pixel: QPointF, complain: bool = True) -> Snap | None:
        if not (self._held.edge if self._held else self.whole_street):
            return super().on_street(pixel, complain)
        if spot := spot_under(self.layout, self.view.metres(pixel), FAR_PX / self.view.scale):
            # Off its ends, where it would not be plain which street is meant.
            whole_m = float(self.layout.drawn_m[spot.edge])
            return Snap(
                point_along(self.layout.line(spot.edge), min(max(spot.along_m, 0.1 * whole_m), 0.9 * whole_m)),
                spot=spot,
            )
        if complain:
            self.canvas.hinted.emit(f"{NO_STREET} {self.hint}")
        return None

    def click(self, pixel: QPointF) -> None:
        if target := self.canvas.scene.targets.under(self.view, pixel):
            self.document.select([Ref("targets", target.id)])
        elif found := self.on_street(pixel):
            gestures.make(
                self.document,
                "Add target",
                "targets",
                lambda site: adding.add_target(site, found.point, self.whole_street),
            )

    def click_again(self, pixel: QPointF) -> None:
        self.canvas.naming_wanted.emit()

    def grab(self, pixel: QPointF) -> bool:
        self._held = self.canvas.scene.targets.under(self.view, pixel)
        if self._held:
            self.document.select([Ref("targets", self._held.id)])
        return self.busy

    def drop(self, pixel: QPointF) -> None:
        found, self._held = self.on_street(pixel), None
        for target in self.document.chosen("targets")[:1] if found else ():
            with gestures.attempt(self.document):
                assert found
                self.document.edit(
                    f"Move {target.label}", adding.move_target(self.document.scenario, target, found.point)
                )
        self.canvas.update()

    def cancel(self) -> None:
        self._held = None

    def paint(self, painter: QPainter) -> None:
        pointer = self.canvas.pointer
        if self._held or (pointer is not None and not self.canvas.scene.targets.under(self.view, pointer)):
            super().paint(painter)
