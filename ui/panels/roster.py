"""The Roster tab: a calendar of the drawn days, any of which plays on the map."""

from datetime import date

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtGui import QFont, QHideEvent, QShowEvent, QTextCharFormat
from PySide6.QtWidgets import (
    QCalendarWidget,
    QComboBox,
    QHeaderView,
    QListWidget,
    QListWidgetItem,
    QSizePolicy,
    QWidget,
)

from planner import wording
from planner.plans import rosters
from planner.plans.rosters import known_dates
from planner.scenario import edits
from planner.scenario.results import Roster
from ui import widgets
from ui.dialogs.choosing import Button, ask
from ui.dialogs.rosters import DrawDialog, NamesDialog, plain_weekends, to_date
from ui.dialogs.sheets import SheetsDialog
from ui.document.workspace import Workspace
from ui.panels.notice import error_words
from ui.panels.player import Player
from ui.theme import blended

NONE_YET = "No days are drawn yet. A roster holds the crews' real days, and is kept with the scenario."


class RosterPanel(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace, self._rostering = workspace, workspace.rostering
        self.calendar = _calendar()
        self.choice, self.shifts, self.message = QComboBox(), QListWidget(), widgets.label(wrap=True)
        self.choice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.shifts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        widgets.describe(self.choice, "Roster", "This mission's rosters, the newest first.")
        widgets.describe(self.shifts, "The day's shifts")
        self._new = widgets.button("New roster…", self.draw, tip="Draw days from the plan.")
        self._print = widgets.button("Print or save…", self.issue, tip="Sheets, the supervisor's pack and other files.")
        self._again = widgets.button("Draw day again…", self._ask_again, tip="Replaces the chosen day's draw.")
        self._names = widgets.button("Name units…", self._rename)
        self._remove = widgets.button("Delete roster", self._delete)
        self._player = Player(workspace, sampling=False)
        top = widgets.row(self.choice, self._new, self._print)
        top.setStretch(0, 1)
        self._buttons = widgets.holder(widgets.row(self._again, self._names, None, self._remove))
        right = widgets.column(top, self._player, self.message, self.shifts, self._buttons)
        right.setStretchFactor(self.shifts, 1)
        right.setSpacing(4)
        layout = widgets.row(self.calendar, right)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.choice.activated.connect(lambda row: self._rostering.choose(self._rostering.rosters[row]))
        self.calendar.selectionChanged.connect(self._pick)
        for signal in (self._rostering.changed, workspace.solver.changed, workspace.look.changed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._rostering.play(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._rostering.play(False)

    def draw(self) -> None:
        dialog = DrawDialog(self.window(), self._workspace)
        dialog.drawn.connect(self.issue)
        dialog.show()

    def issue(self) -> None:
        if roster := self._rostering.roster:
            SheetsDialog(self.window(), self._workspace, roster).show()

    def _pick(self) -> None:
        day, roster = to_date(self.calendar.selectedDate()), self._rostering.roster
        if owner := roster if day in known_dates(roster) else self._marked().get(day):
            self._rostering.choose(owner, day)
        elif roster:
            self._say(f"No roster has {wording.day(day)}. The map still plays {self._rostering.day}.", "muted")

    def _marked(self) -> dict[date, Roster]:
        return self._rostering.issued(training=True) | self._rostering.issued()

    def _rename(self) -> None:
        if roster := self._rostering.roster:
            NamesDialog(self.window(), self._workspace, roster).show()

    def _delete(self) -> None:
        if roster := self._rostering.roster:
            self._keep(f"Delete roster {roster.number}", None, roster)

    def _ask_again(self) -> None:
        workspace, roster, day = self._workspace, self._rostering.roster, self._rostering.day
        site, result = workspace.document.scenario, workspace.solver.result
        if not (roster and day and result):
            return

        def answered(button: Button) -> None:
            if button == Button.Yes:
                workspace.jobs.start("Drawing", lambda _: rosters.draw_again(site, result, roster, day), drawn)

        def drawn(new: Roster) -> None:
            self._keep(f"Draw {day} again", new, roster)
            workspace.say(f"{wording.day(day)} was drawn again. Take back its old sheets: they carry an earlier draw.")

        question = f"Draw {wording.day(day)} again?\n\n{rosters.SPOILS}"
        ask(self, "Draw a day again", question, Button.Yes | Button.Cancel, Button.Cancel, answered)

    def _keep(self, name: str, new: Roster | None, old: Roster) -> None:
        document = self._workspace.document
        document.edit(name, edits.keep_roster(document.scenario, new, old))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        rostering, solver, theme = self._rostering, self._workspace.solver, self._workspace.look.theme
        roster, result, held = rostering.roster, solver.result, rostering.rosters
        self.choice.clear()
        self.choice.addItems([_described(one) for one in held] or ["No roster yet"])
        self.choice.setCurrentIndex(next((row for row, one in enumerate(held) if one is roster), 0))
        usable = bool(roster and result and not rostering.error and not solver.job)
        self._new.setEnabled(bool(result and not solver.job))
        self._again.setVisible(not (result and result.assessment.workload))
        for button in (self._print, self._again, self._names):
            button.setEnabled(usable)
        for control in (self.choice, self._remove, self.calendar):
            control.setEnabled(roster is not None)
        self._player.setVisible(bool(rostering.shifts))
        self.shifts.clear()
        for unit, words in enumerate(rostering.shifts):
            self.shifts.addItem(QListWidgetItem(self._workspace.look.icon("circle", theme.unit(unit)), words))
        if rostering.error:
            self._say(error_words(rostering.error), "warning")
        elif roster:
            self._say(rosters.EARLIER if result and not rosters.is_from(roster, result) else "", "warning")
        else:
            self._say(NONE_YET if result else "Solve the mission first. Then draw the crews' days here.", "muted")
        self._mark(known_dates(roster), rostering.day)

    def _mark(self, own: list[date], chosen: date | None) -> None:
        theme = self._workspace.look.theme
        self.calendar.setDateTextFormat(QDate(), QTextCharFormat())
        for days, colour in ((self._marked(), theme.muted), (own, theme.accent)):
            look = QTextCharFormat()
            look.setBackground(blended(colour, theme.base, 0.22))
            look.setFontWeight(QFont.Weight.Bold)
            for day in days:
                self.calendar.setDateTextFormat(QDate(day.year, day.month, day.day), look)
        if chosen and chosen != to_date(self.calendar.selectedDate()):
            with QSignalBlocker(self.calendar):
                self.calendar.setSelectedDate(QDate(chosen.year, chosen.month, chosen.day))

    def _say(self, text: str, role: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))
        widgets.set_role(self.message, role)


def _calendar() -> QCalendarWidget:
    calendar = QCalendarWidget()
    calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
    calendar.setHorizontalHeaderFormat(QCalendarWidget.HorizontalHeaderFormat.SingleLetterDayNames)
    calendar.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Ignored)
    calendar.setFixedWidth(7 * calendar.fontMetrics().horizontalAdvance("0000"))
    # Else a low shelf would cut off the last week.
    for header in calendar.findChildren(QHeaderView):
        header.setMinimumSectionSize(1)
    plain_weekends(calendar)
    widgets.describe(calendar, "Calendar", "Choose a marked day to play it on the map.")
    parts = {"prevmonth": "Month before", "nextmonth": "Month after", "monthbutton": "Month", "calendarview": "Days"}
    for part, name in (parts | {"yearbutton": "Year", "yearedit": "Year"}).items():
        if child := calendar.findChild(QWidget, f"qt_calendar_{part}"):
            child.setAccessibleName(name)
    return calendar


def _described(roster: Roster) -> str:
    span = rosters.span(roster) if known_dates(roster) else "damaged"
    return f"{roster.number}: {span}" + ", training only" * roster.seeded
