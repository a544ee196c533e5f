"""Scales the picture by two clicks and a distance, and moves, turns, fades or removes it."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSlider, QWidget

from planner.arrays import Floats
from planner.editing import picturing
from planner.network.snapping import Snap
from planner.scenario.items import Picture
from ui import widgets
from ui.dialogs.scale import ScaleDialog
from ui.document import gestures
from ui.map import options
from ui.map.drawing import pen, polyline
from ui.map.tools.line import LineTool
from ui.panels.inputs import NumberBox


class PictureTool(LineTool):
    moving = False
    _from: Floats | None = None

    @property
    def hint(self) -> str:
        if self.moving:
            return "Drag the picture until it lies right under the streets. Escape ends."
        if self.busy:
            return f"{self.length} as it is now. Click the second point. Escape cancels."
        return "To set the scale, click two points whose distance you know, such as the ends of a scale bar."

    @property
    def busy(self) -> bool:
        return super().busy or self._from is not None

    @property
    def _picture(self) -> Picture | None:
        return self.document.scenario.backdrop.picture

    def options(self) -> list[QWidget]:
        turn, strength = NumberBox(-360, 360, 1, "°", 1), QSlider(Qt.Orientation.Horizontal)
        widgets.describe(turn, "Turn", "Turns the picture clockwise.")
        widgets.describe(strength, "Strength of the picture", "Fade the picture, so that the streets stand out.")
        strength.setRange(10, 100)
        turn.setSizePolicy(strength.sizePolicy())
        turn.setFixedWidth(80)
        strength.setFixedWidth(80)
        if picture := self._picture:
            turn.setValue(picture.turn_deg)
            strength.setValue(round(100 * picture.opacity))
        turn.valueChanged.connect(lambda degrees: self._change("Turn picture", turn_deg=degrees))
        strength.valueChanged.connect(lambda percent: self._change("Fade picture", opacity=percent / 100))
        return [
            options.choice("Set scale", "By two clicks and a distance.", not self.moving, lambda: self._choose(False)),
            options.choice("Move", "Drag the picture under the streets.", self.moving, lambda: self._choose(True)),
            widgets.label("Turn"),
            turn,
            widgets.label("Fade"),
            strength,
            widgets.tool_button("Remove", self._remove, "Remove picture"),
        ]

    def click(self, pixel: QPointF) -> None:
        if not self.moving:
            super().click(pixel)

    def ends_at(self, found: Snap) -> bool:
        return True

    def complete(self, line: Floats) -> None:
        dialog = ScaleDialog(self.canvas, self.canvas.workspace, line)
        dialog.accepted.connect(self._scaled)
        dialog.open()

    def grab(self, pixel: QPointF) -> bool:
        self._from = self.view.metres(pixel) if self.moving else None
        return self.moving

    def drop(self, pixel: QPointF) -> None:
        start, self._from = self._from, None
        if start is not None and (picture := self._picture):
            with gestures.attempt(self.document):
                moved = picturing.move_picture(self.document.scenario, picture, self.view.metres(pixel) - start)
                self.document.edit("Move picture", moved)

    def cancel(self) -> None:
        super().cancel()
        self._from = None

    def paint(self, painter: QPainter) -> None:
        layer, pointer = self.canvas.scene.ground.picture, self.canvas.pointer
        if self._from is None:
            super().paint(painter)
        elif layer and pointer is not None:
            shifted = self.view.panned(pointer - self.view.pixel(self._from))
            painter.save()
            replace(layer, picture=replace(layer.picture, opacity=0.5)).paint(painter, shifted)
            painter.restore()
            painter.strokePath(polyline(shifted.pixels(layer.corners[[0, 1, 2, 3, 0]])), pen(self.theme.accent, 1.5))

    def _choose(self, moving: bool) -> None:
        self.cancel()
        self.moving = moving
        self.canvas.follow_tool()

    def _change(self, name: str, **fields: Any) -> None:
        if picture := self._picture:
            self.document.edit(name, picturing.with_picture(self.document.scenario, replace(picture, **fields)), name)

    def _remove(self) -> None:
        self.document.edit("Remove picture", picturing.with_picture(self.document.scenario, None))
        self.canvas.use(None)

    def _scaled(self) -> None:
        self.canvas.use(None)
        self.canvas.fit()
