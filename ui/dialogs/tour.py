"""Writes the scenario's tour: each step is some words, with what the window showed when it was added."""

from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QPlainTextEdit

from planner import wording
from planner.analysis.tours import FIGURES
from planner.scenario.model import TourStep
from ui import widgets
from ui.tabbing import Dialog

if TYPE_CHECKING:
    from ui.panels.desk import Desk

LEAD = (
    "Set up the window as the room should see it: mission, tab, selection, and the player paused or not. "
    "Then add that as "
    f"a step. In its words, {wording.some([f'{{{name}}}' for name in FIGURES], 9)} stand for the plan's figures."
)
FLAGS = {"hide_values": "Hide the values", "routine": "Repeat one day, as a routine", "run": "Run the study at once"}


class TourDialog(Dialog):
    def __init__(self, desk: "Desk") -> None:
        super().__init__(desk)
        self._desk, self._workspace, self._document = desk, desk.canvas.workspace, desk.canvas.workspace.document
        self.setWindowTitle("Write the tour")
        self.steps, self.words = QListWidget(), QPlainTextEdit(tabChangesFocus=True)
        self.steps.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        widgets.describe(self.steps, "Steps")
        widgets.describe(self.words, "Words of the step")
        self._flags = {name: QCheckBox(text) for name, text in FLAGS.items()}
        for box in self._flags.values():
            widgets.describe(box, box.text())
            box.clicked.connect(self._write)
        self._remove = widgets.button("Remove step", self._take_out)
        buttons = widgets.row(
            widgets.button("Add this view", self._add), self._remove, None, widgets.button("Close", self.close)
        )
        self.setLayout(
            widgets.column(
                widgets.label(LEAD, wrap=True), self.steps, self.words, *self._flags.values(), buttons, margin=16
            )
        )
        self.resize(440, 480)
        self.steps.currentRowChanged.connect(self._show_step)
        self.words.textChanged.connect(self._write)
        self._document.changed.connect(self._list)
        self._document.replaced.connect(self.close)
        self.finished.connect(self.deleteLater)
        self._list()

    def _keep(self, name: str, row: int, gone: int, *steps: TourStep, run: str | None = None) -> None:
        tour = self._document.scenario.tour
        self._document.edit(
            name, replace(self._document.scenario, tour=(*tour[:row], *steps, *tour[row + gone :])), run
        )

    def _add(self) -> None:
        playback, row, one = self._workspace.playback, self.steps.currentRow() + 1, self._document.one
        paused = playback.patrol if not playback.playing else None
        step = TourStep(
            text="",
            mission=self._document.mission_id,
            show=self._desk.study.shown,
            select=one.id if one else None,
            coverage=self._workspace.coverage_wanted,
            pause_at=wording.clock(paused.start_clock_s + playback.time_s, seconds=True) if paused else None,
        )
        self._keep("Add a step to the tour", row, 0, step)
        self.steps.setCurrentRow(row)
        self.words.setFocus()

    def _take_out(self) -> None:
        self._keep("Remove a step of the tour", self.steps.currentRow(), 1)

    def _write(self) -> None:
        if (row := self.steps.currentRow()) >= 0:
            changes = {name: box.isChecked() for name, box in self._flags.items()}
            step = replace(self._document.scenario.tour[row], text=self.words.toPlainText(), **changes)  # type: ignore[arg-type]
            self._keep("Change a step of the tour", row, 1, step, run=f"tour {row}")

    def _list(self) -> None:
        row, tour = self.steps.currentRow(), self._document.scenario.tour
        self.steps.blockSignals(True)
        self.steps.clear()
        self.steps.addItems([f"{number}. {' '.join(step.text.split())}" for number, step in enumerate(tour, 1)])
        self.steps.setCurrentRow(min(row, len(tour) - 1) if row >= 0 else len(tour) - 1)
        self.steps.blockSignals(False)
        self._show_step()

    def _show_step(self) -> None:
        row = self.steps.currentRow()
        step = self._document.scenario.tour[row] if row >= 0 else TourStep(text="")
        if self.words.toPlainText() != step.text:
            with QSignalBlocker(self.words):
                self.words.setPlainText(step.text)
        for name, box in self._flags.items():
            box.setChecked(getattr(step, name))
        for part in (self.words, self._remove, *self._flags.values()):
            part.setEnabled(row >= 0)
