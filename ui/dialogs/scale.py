"""Asks how far apart two points of the picture really are."""

import math

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from planner import wording
from planner.arrays import Floats
from planner.editing.picturing import scale_picture
from planner.errors import InputError
from planner.importers.options import METRES_PER, UNITS
from ui import widgets
from ui.dialogs.task import TaskDialog
from ui.document.workspace import Workspace
from ui.panels.inputs import NumberBox, add_row

OFFERED = ("m", "km", "ft", "yd", "mi")


class ScaleDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, ends: Floats) -> None:
        super().__init__(parent, workspace, "Set the picture's scale", "How far apart are the two points?", "Set scale")
        self._ends, site = ends, workspace.document.scenario
        self._distance, self._unit = NumberBox(0.001, 1e7, 10, decimals=6), QComboBox()
        self._distance.setValue(float(f"{math.dist(*ends):.3g}"))
        self._unit.currentIndexChanged.connect(self._follow_unit)
        for code in OFFERED:
            self._unit.addItem(UNITS[code], code)
        self._site_too = QCheckBox("Scale what is drawn with it")
        # A map of the globe has true lengths already.
        self._site_too.setChecked(not site.on_globe and not any(edge.length_m is not None for edge in site.edges))
        add_row(self.form, "Distance", "Their real distance, in a straight line.", self._distance)
        add_row(self.form, "In", "The unit of that distance.", self._unit)
        widgets.describe(
            self._site_too, self._site_too.text(), "Keeps what you have traced in its place on the picture."
        )
        self.form.addRow("", self._site_too)
        self.form.setRowVisible(self._site_too, not site.on_globe and bool(site.nodes or site.lanes or site.sensors))
        self._distance.setFocus()
        self._distance.selectAll()

    def start(self) -> None:
        document = self.workspace.document
        if picture := document.scenario.backdrop.picture:
            metres = self._distance.value() * METRES_PER[self._distance.unit]
            try:
                scaled = scale_picture(document.scenario, picture, self._ends, metres, self._site_too.isChecked())
            except InputError as error:
                self.fail(error)
                return
            document.edit("Scale picture", scaled)
            wide = wording.distance(picture.width_m * metres / math.dist(*self._ends))
            document.said.emit(f"The picture is {wide} wide. Choose Street, and trace over it.")
        self.accept()

    def _follow_unit(self) -> None:
        self._distance.unit = self._unit.currentData()
