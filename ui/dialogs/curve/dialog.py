"""Gives the selected ferries one curve of values along their lanes."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from planner import wording
from planner.editing import curves
from planner.editing.selection import described, ids_in, items_of, refs
from planner.errors import InputError
from planner.scenario.items import Ferry
from planner.scenario.values import LARGEST
from ui import widgets
from ui.dialogs.curve.chart import CurveChart
from ui.dialogs.task import TaskDialog
from ui.document import gestures
from ui.document.document import Document
from ui.document.workspace import Workspace
from ui.panels.inputs import NumberBox, add_row

LEAD = "What an attack gains at each place on the lane. Drag a point, click to add one, or double-click to delete it."


def ferries_meant(document: Document) -> list[Ferry]:
    """Those selected, or else all that sail the selected lanes."""
    if ids_in(document.selection, "ferries"):
        return document.chosen("ferries")
    lanes = ids_in(document.selection, "lanes")
    return [ferry for ferry in document.scenario.ferries if ferry.lane in lanes] if lanes else []


class CurveDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        site, ferries = workspace.document.scenario, ferries_meant(workspace.document)
        self._ids = [ferry.id for ferry in ferries]
        super().__init__(
            parent, workspace, f"Value of {described(site, refs('ferries', self._ids))}", LEAD, "Keep", aside=True
        )
        lanes = items_of(site, "lanes", {ferry.lane for ferry in ferries})
        start, end = (len(lanes) == 1 and lanes[0].landings) or ("", "")
        self.chart = CurveChart(workspace.look, curves.curve_of(ferries[0]), (start or "Start", end or "End"))
        self._point, self._share = NumberBox(1, 1, decimals=0), NumberBox(0, 100, 1, "%", 1)
        self._value = NumberBox(0, LARGEST)
        self._delete = widgets.button("Delete point", self.chart.delete_point)
        self.form.addRow(self.chart)
        add_row(self.form, "Point", "Which point to change, counted from the lane's start.", self._point)
        add_row(self.form, "Along the lane", "Where the point is. It stays between its neighbours.", self._share)
        add_row(self.form, "Value there", "Between two points the value changes steadily.", self._value)
        self.form.addRow("", widgets.row(widgets.button("Add point", self.chart.add_point), self._delete))
        self._point.valueChanged.connect(lambda number: self.chart.go_to(int(number) - 1))
        self._share.valueChanged.connect(lambda percent: self._move(share=round(percent / 100, 12)))
        self._value.valueChanged.connect(lambda value: self._move(value=value))
        self.chart.changed.connect(self._follow)
        self._follow()
        notes = [f"They sail {wording.count(len(lanes), 'lane')}, and it runs from the start of each."] * (
            len(lanes) > 1
        )
        if len({ferry.value for ferry in ferries}) > 1:
            notes.append(f"Their values differ now. This began as that of {ferries[0].label}, and all will get it.")
        if notes:
            self.say(" ".join(notes), "muted")
        self.chart.setFocus()

    def start(self) -> None:
        document = self.workspace.document
        if not (ferries := items_of(document.scenario, "ferries", self._ids)):
            self.fail(InputError("its ferries have been deleted"))
            return
        name = gestures.named("Change value of", document, refs("ferries", (ferry.id for ferry in ferries)))
        document.edit(name, curves.with_curve(document.scenario, ferries, self.chart.curve))
        self.accept()

    def _move(self, share: float | None = None, value: float | None = None) -> None:
        """The other number stays as it is, however its box has rounded it."""
        old = self.chart.curve[self.chart.current]
        self.chart.move_point(old[0] if share is None else share, old[1] if value is None else value)

    def _follow(self) -> None:
        curve, current = self.chart.curve, self.chart.current
        with QSignalBlocker(self._point):
            self._point.setMaximum(len(curve))
        for box, number in (
            (self._point, current + 1),
            (self._share, 100 * curve[current][0]),
            (self._value, curve[current][1]),
        ):
            box.show_value(number)
        self._delete.setEnabled(len(curve) > 1)
