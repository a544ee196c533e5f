"""Asks for a roster's dates and its units' names."""

from collections.abc import Sequence
from datetime import date, timedelta

from PySide6.QtCore import QDate, Qt, Signal
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QDateEdit, QPlainTextEdit, QWidget

from planner.errors import InputError
from planner.missions.assessment import Words
from planner.plans import rosters
from planner.plans.scoring import verify
from planner.scenario import edits
from planner.scenario.items import Ref
from planner.scenario.results import Roster
from ui import widgets
from ui.dialogs.task import TaskDialog
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.panels.inputs import NumberBox, add_row

LEAD = "Each day is drawn at random from the plan. The draw is kept with the scenario, so every reprint agrees."
NAMES_TIP = "One name on each line, such as a call sign. A line left empty keeps the usual name."
NO_PLAN = "the mission has no plan any more. Solve it first."


class DrawDialog(TaskDialog):
    drawn = Signal()

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        result, rostering = workspace.solver.result, workspace.rostering
        words, by_lot = result.assessment.words if result else Words(), not (result and result.assessment.workload)
        super().__init__(parent, workspace, "New roster", f"{LEAD * by_lot} {words.caveat}".strip(), "Draw")
        self._mission = workspace.document.mission_id or ""
        self._issued = rostering.issued()
        self.first = date_box(max([date.today(), *(day + timedelta(1) for day in self._issued)]))
        self.days, self.seed = NumberBox(1, rosters.MOST_DAYS, decimals=0), NumberBox(0, 1e9, decimals=0)
        self.days.setValue(7 if by_lot else 1)
        self.seed.setValue(1)
        self.names = _names_box(workspace, rostering.rosters[0].units if rostering.rosters else ())
        self.training = QCheckBox("For training only: draw from a seed")
        add_row(self.form, "First day", "The date of the first sheet.", self.first)
        add_row(self.form, "Days", "How many days in a row to draw.", self.days)
        add_row(self.form, "Units' names", NAMES_TIP, self.names)
        widgets.describe(
            self.training, "For training only", "The same seed gives the same days, so anyone can foresee them."
        )
        self.form.addRow("", self.training)
        self.form.setRowVisible(self.training, by_lot)
        add_row(self.form, "Seed", "Any whole number.", self.seed)
        for signal in (self.first.dateChanged, self.days.valueChanged, self.training.toggled):
            signal.connect(self._follow_choices)
        self._follow_choices()

    def start(self) -> None:
        document = self.workspace.document
        site, mission, first, days = (
            document.scenario,
            self._mission,
            to_date(self.first.date()),
            int(self.days.value()),
        )
        seed, names = int(self.seed.value()) if self.training.isChecked() else None, _names(self.names)

        def work(job: Job) -> Roster:
            # Checked here and now: the site may have been edited since this window opened.
            if (plan := site.plan(mission)) is None:
                raise InputError(NO_PLAN)
            return rosters.draw_roster(site, verify(site, plan), first, days, seed, names)

        def done(roster: Roster) -> None:
            self.accept()
            if document.scenario.find(Ref("missions", mission)):
                # One seed always gives one number, and the newer draw then stands for both.
                same = next(
                    (one for one in document.scenario.rosters if one.number == roster.number and seed is not None), None
                )
                document.edit(f"Draw roster {roster.number}", edits.keep_roster(document.scenario, roster, same))
                document.choose_mission(mission)
                self.workspace.rostering.choose(roster)
                self.drawn.emit()

        self.run("Drawing the roster", work, done)

    def _follow_choices(self) -> None:
        first, training = to_date(self.first.date()), self.training.isChecked()
        self.form.setRowVisible(self.seed, training)
        again = min((day for day in self._issued if 0 <= (day - first).days < self.days.value()), default=None)
        if again and not training:
            self.say(f"Roster {self._issued[again].number} already has {again}. {rosters.SPOILS}", "warning")
        else:
            self.message.hide()


class NamesDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, roster: Roster) -> None:
        super().__init__(parent, workspace, "Name the units", "The drawn days stay as they are.", "Rename")
        self._roster, self.names = roster, _names_box(workspace, roster.units)
        add_row(self.form, "Units' names", NAMES_TIP, self.names)

    def start(self) -> None:
        document, names = self.workspace.document, _names(self.names)
        site = document.scenario
        roster = next((one for one in site.rosters if one.number == self._roster.number), self._roster)

        def done(named: Roster) -> None:
            document.edit("Name the units", edits.keep_roster(document.scenario, named, roster))
            self.accept()

        self.run("Renaming", lambda _: rosters.name_units(site, roster, names), done)


def date_box(day: date) -> QDateEdit:
    box = QDateEdit(QDate(day.year, day.month, day.day))
    box.setCalendarPopup(True)
    plain_weekends(box.calendarWidget())
    box.setDisplayFormat("ddd d MMM yyyy")
    return box


def plain_weekends(calendar: QCalendarWidget) -> None:
    """Red ones would read as a warning, and hardly at all in the dark."""
    for weekday in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
        calendar.setWeekdayTextFormat(weekday, QTextCharFormat())


def to_date(day: QDate) -> date:
    return date(day.year(), day.month(), day.day())


def _names_box(workspace: Workspace, names: Sequence[str]) -> QPlainTextEdit:
    tracks = workspace.playback.patrol.tracks if workspace.playback.patrol else ()
    usual = [track.unit for track in tracks]
    box = QPlainTextEdit("\n".join(names[: len(usual) or None] or usual), tabChangesFocus=True)
    box.setFixedHeight(box.fontMetrics().lineSpacing() * min(6, max(2, len(usual))) + 16)
    return box


def _names(box: QPlainTextEdit) -> list[str]:
    return box.toPlainText().rstrip().splitlines()
