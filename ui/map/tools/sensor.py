"""Draws sensors: a circle, an area, or a picked set of targets."""

import math
from dataclasses import replace
from functools import partial
from typing import Literal

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from planner.arrays import Floats
from planner.editing import adding
from planner.network.sensing import sensor_weights
from planner.network.snapping import Snap
from planner.scenario import edits
from planner.scenario.items import Ref, Sensor
from ui.document import gestures
from ui.map import options
from ui.map.drawing import polyline
from ui.map.layers.sensors import CIRCLE
from ui.map.tools.line import LineTool
from ui.theme import faded

Shape = Literal["circle", "area", "picked"]
SHAPES: dict[Shape, tuple[str, str]] = {
    "circle": ("Circle", "It watches every target within a distance."),
    "area": ("Area", "It watches every target inside an outline."),
    "picked": ("Picked targets", "It watches the targets that you click, and each can have a weight."),
}


class SensorTool(LineTool):
    shape: Shape = "circle"
    _picking: str | None = None
    """The sensor that clicks on targets add to."""

    @property
    def least_points(self) -> int:  # type: ignore[override]
        return 3 if self.shape == "area" else 2

    @property
    def hint(self) -> str:
        if self.shape == "picked":
            if sensor := self._sensor():
                return f"Click a target to add it to {sensor.label}, or to take it out. Enter ends this sensor."
            return "Click the first target that a new sensor watches. Escape ends."
        if not self.busy:
            point = "middle" if self.shape == "circle" else "first corner"
            return f"Click the {point} of what the sensor watches. Escape ends."
        if self.shape == "circle":
            return f"Radius {self.length}. Click to set it. Escape cancels."
        return f"{self.length}. Click the next corner, and the first one to close the area. Escape cancels."

    @property
    def busy(self) -> bool:
        return super().busy or self._sensor() is not None

    def options(self) -> list[QWidget]:
        return [
            options.choice(*words, self.shape == shape, partial(self._choose, shape)) for shape, words in SHAPES.items()
        ]

    def pick_for(self, id: str) -> None:
        self.shape = "picked"
        self.canvas.use(self)
        self._picking = id
        self.canvas.follow_tool()

    def landing(self, pixel: QPointF) -> Snap:
        if closing := self.closing(pixel):
            return closing
        found = self.snap(pixel)
        centres = found.node is not None and self.shape == "circle" and not self._points
        return found if centres else super().landing(pixel)

    def ends_at(self, found: Snap) -> bool:
        return self.shape == "circle" or not found.free

    def complete(self, line: Floats) -> None:
        if self.shape == "circle":
            radius_m = float(f"{math.dist(line[0], line[-1]):.3g}")
            gestures.make(
                self.document, "Add sensor", "sensors", lambda site: adding.add_circle(site, line[0], radius_m)
            )
        else:
            corners = line[:-1] if np.array_equal(line[0], line[-1]) else line
            gestures.make(self.document, "Add sensor", "sensors", lambda site: adding.add_area(site, corners))

    def click(self, pixel: QPointF) -> None:
        if self.shape != "picked":
            super().click(pixel)
        elif target := self.canvas.scene.targets.under(self.view, pixel):
            self._toggle(target.id, target.label)
            self.canvas.follow_tool()
        else:
            self.canvas.hinted.emit(f"There is no target there. {self.hint}")

    def click_again(self, pixel: QPointF) -> None:
        if self.shape != "picked":
            super().click_again(pixel)
        else:
            self.finish()

    def grab(self, pixel: QPointF) -> bool:
        """A circle can also be pulled out from its middle."""
        if self.shape == "circle" and not self.busy:
            self.click(pixel)
            return True
        return False

    def drop(self, pixel: QPointF) -> None:
        self.click(pixel)

    def finish(self) -> bool:
        picking, self._picking = self._sensor(), None
        return super().finish() or picking is not None

    def cancel(self) -> None:
        super().cancel()
        self._picking = None

    def paint(self, painter: QPainter) -> None:
        if self.shape != "picked":
            super().paint(painter)

    def paint_line(self, painter: QPainter, line: Floats) -> None:
        rim = line[0] + math.dist(line[0], line[-1]) * CIRCLE if self.shape == "circle" else np.vstack([line, line[:1]])
        painter.fillPath(polyline(self.view.pixels(rim)), faded(self.theme.sensor, 0.15))
        super().paint_line(painter, rim)

    def _choose(self, shape: Shape) -> None:
        self.cancel()
        self.shape = shape
        self.canvas.follow_tool()

    def _sensor(self) -> Sensor | None:
        """Picking lasts as long as its sensor is the selection."""
        picking = self._picking is not None and self.document.one == Ref("sensors", self._picking)
        return next(iter(self.document.chosen("sensors")), None) if picking else None

    def _toggle(self, id: str, label: str) -> None:
        site = self.document.scenario
        if (sensor := self._sensor()) is None:
            gestures.make(self.document, "Add sensor", "sensors", lambda site: adding.add_listing(site, [id]))
            self._picking = self.document.one.id if self.document.one else None
            return
        weights = dict(sensor_weights(site)[sensor.id] if sensor.targets is None else sensor.targets)
        name = f"Take {label} from {sensor.label}" if id in weights else f"Add {label} to {sensor.label}"
        if weights.pop(id, None) is None:
            weights[id] = 1.0
        self.document.edit(name, edits.put(site, "sensors", replace(sensor, targets=weights, radius_m=None, area=None)))
