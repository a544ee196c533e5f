"""Edits a ferry's timetable, or makes ferries that sail every so many minutes."""

import math
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QLineEdit, QPlainTextEdit, QWidget

from planner import wording
from planner.editing import adding, timetables
from planner.editing.moving import outline
from planner.editing.selection import items_of, refs
from planner.editing.timetables import Timetable
from planner.errors import InputError
from planner.importers.clocks import typed_seconds
from planner.importers.measures import KMH_PER
from planner.network.layout import distances_along
from planner.scenario import edits
from planner.scenario.items import Ferry, Ref
from planner.scenario.values import clock_seconds
from ui import widgets
from ui.dialogs.task import TaskDialog
from ui.document.workspace import Workspace
from ui.panels.inputs import NumberBox, add_row

LEAD = "The arrow on the map points from the lane's start to its end. Between two calls a ferry keeps a steady speed."
PATTERNS = {"return": "There and back", "outward": "From start to end only", "back": "From end to start only"}
USUAL_KMH = 20


class TimetableDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, lane: str, ferry: Ferry | None = None) -> None:
        title = f"Timetable of {ferry.label}" if ferry else "Add a ferry"
        super().__init__(parent, workspace, title, LEAD, "Keep" if ferry else "Add", aside=True)
        self._ferry, self._others = ferry, list[Timetable]()
        self._lane, self._pattern = QComboBox(), QComboBox()
        for one in workspace.document.scenario.lanes:
            self._lane.addItem(one.label, one.id)
        self._lane.setCurrentIndex(self._lane.findData(lane))
        for pattern, text in PATTERNS.items():
            self._pattern.addItem(text, pattern)
        self._every, self._crossing = NumberBox(0.5, 1440, 5, "min", 1), NumberBox(0.1, 1440, 1, "min", 1)
        self._first, self._last = QLineEdit("07:00"), QLineEdit("19:00")
        self._crossing.setValue(max(1, round(self._length_m() * 0.06 / USUAL_KMH)))
        self._every.setValue(30 * math.ceil(self._crossing.value() / 14))
        self._calls = QPlainTextEdit(tabChangesFocus=True)
        self._calls.setFixedHeight(130)
        widgets.describe(self._first, "First departure", "Such as 07:00.")
        widgets.describe(self._last, "Last departure", "A time before the first is after midnight.")
        times = widgets.row(self._first, widgets.label("to"), self._last)
        for choice in (self._lane, self._pattern):
            choice.setSizePolicy(self._crossing.sizePolicy())
        for box in (self._first, self._last):
            box.setSizePolicy(self._crossing.sizePolicy())
            times.setStretchFactor(box, 1)
        add_row(self.form, "Lane", "The lane that it sails.", self._lane)
        add_row(
            self.form, "Sailings", "There and back, ferries wait as long at one end as at the other.", self._pattern
        )
        add_row(self.form, "Every", "The time between two departures.", self._every)
        self.form.addRow(widgets.label("From"), times)
        add_row(self.form, "Crossing takes", "From one end of the lane to the other.", self._crossing)
        self.form.addRow(
            "", widgets.row(widgets.button("Fill in the calls", self._fill, tip="Replaces the calls below."), None)
        )
        add_row(
            self.form,
            "Calls",
            "One on each line: a time, then start, end or a share such as 40%. Paste if you like.",
            self._calls,
        )
        self._calls.textChanged.connect(self._typed)
        self._lane.activated.connect(self._describe)
        # What is there already, or was typed, is replaced only on request.
        self._follows = ferry is None
        for signal in (
            self._pattern.activated,
            self._every.valueChanged,
            self._crossing.valueChanged,
            self._first.editingFinished,
            self._last.editingFinished,
        ):
            signal.connect(self._follow)
        if ferry:
            self._show(ferry.timetable)
        else:
            self._fill()

    def start(self) -> None:
        document = self.workspace.document
        try:
            made = (
                self._regular()
                if self._follows
                else [timetables.typed_timetable(self._calls.toPlainText()), *self._others]
            )
            if not items_of(site := document.scenario, "lanes", [lane := self._lane.currentData()]):
                raise InputError("that lane has been deleted")
        except InputError as error:
            self.fail(error)
            return
        own = items_of(site, "ferries", [self._ferry.id] if self._ferry else [])
        ferries, spare = (
            [replace(ferry, lane=lane, timetable=made.pop(0)) for ferry in own],
            edits.fresh_ids("ferry", {f.id for f in site.ferries}),
        )
        for timetable in made:
            name, value = (
                adding.numbered_name("ferries", [*site.ferries, *ferries]),
                own[0].value if own else adding.FIRST_VALUE,
            )
            ferries.append(Ferry(id=next(spare), name=name, lane=lane, timetable=timetable, value=value))
        name = (
            f"Change timetable of {own[0].label}" if own else f"Add {wording.count(len(ferries), 'ferry', 'ferries')}"
        )
        document.edit(
            name, edits.put(site, "ferries", *ferries), select=refs("ferries", (ferry.id for ferry in ferries))
        )
        self.accept()

    def _length_m(self) -> float:
        line = outline(self.workspace.document.scenario, Ref("lanes", self._lane.currentData()))
        return float(distances_along(line)[-1])

    def _regular(self) -> list[Timetable]:
        first, last = (typed_seconds(box.text()) for box in (self._first, self._last))
        every, crossing = (round(60 * box.value()) for box in (self._every, self._crossing))
        return timetables.regular(first, last, every, crossing, self._pattern.currentData())

    def _follow(self) -> None:
        if self._follows:
            self._fill()

    def _fill(self) -> None:
        try:
            own, *self._others = self._regular()
        except InputError as error:
            self.fail(error)
            return
        self._follows = True
        self._show(own)

    def _show(self, timetable: Timetable) -> None:
        with QSignalBlocker(self._calls):
            self._calls.setPlainText(timetables.timetable_text(timetable).replace("; ", "\n"))
        self._describe()

    def _typed(self) -> None:
        self._follows = False
        self._describe()

    def _describe(self) -> None:
        try:
            calls = timetables.typed_timetable(self._calls.toPlainText())
        except InputError as error:
            self.fail(error)
            return
        rates = [abs(b - a) / (clock_seconds(end) - clock_seconds(start)) for (start, a), (end, b) in pairwise(calls)]
        kmh = 3.6 * self._length_m() * max(rates, default=0)
        text = (
            f"In service from {calls[0][0]} to {calls[-1][0]}, "
            f"at up to {wording.number(kmh)} km/h ({wording.number(kmh / KMH_PER['knot'])} knots)."
        )
        if self._others:
            text += f" It takes {len(self._others) + 1:,} ferries. Above is the first; the others are added too."
        self.say(text, "muted")
