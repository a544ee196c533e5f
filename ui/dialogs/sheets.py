"""Asks for the dates, draws a roster or takes a kept one, and writes its sheets and tracks."""

from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

from PySide6.QtCore import QDate, QLocale
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QWidget

from planner import files, wording
from planner.errors import InputError
from planner.exporters.gpx import NO_GLOBE, gpx_bytes
from planner.missions.assessment import Words
from planner.plans.rosters import MOST_DAYS, dates, draw_roster, span
from planner.plans.scoring import verify
from planner.scenario import edits
from planner.scenario.items import Ref
from planner.scenario.results import Roster
from ui import widgets
from ui.dialogs.choosing import choose_file, file_name
from ui.dialogs.task import TaskDialog
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.panels.inputs import NumberBox, add_row
from ui.printing.sheets import pdf_bytes

LEAD = (
    "Each day is drawn at random from the plan. The draw is kept with the scenario, so a reprint shows the same routes."
)


class SheetsDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        result = workspace.solver.result
        words = result.assessment.words if result else Words()
        drawn = not (result and result.assessment.workload)
        super().__init__(parent, workspace, words.papers, f"{LEAD if drawn else ''} {words.caveat}".strip(), "Save…")
        document = workspace.document
        self._mission = document.mission_id or ""
        current = workspace.reviewer.review.fingerprints.get(self._mission)
        self._kept = [
            r for r in reversed(document.scenario.rosters) if (r.mission, r.fingerprint) == (self._mission, current)
        ]
        self.roster, self.paper = QComboBox(), QComboBox()
        self.roster.addItems(["Draw new days", *map(_described, self._kept)])
        self._issued = _issued_days(document.scenario.rosters, self._mission)
        free = max([date.today(), *(day + timedelta(1) for day in self._issued if day < date.max)])
        self.first = QDateEdit(QDate(free.year, free.month, free.day))
        self.first.setCalendarPopup(True)
        self.first.setDisplayFormat("ddd d MMM yyyy")
        self.days = NumberBox(1, MOST_DAYS, decimals=0)
        self.days.setValue(7 if drawn else 1)
        self.paper.addItems(["A4", "Letter"])
        self.paper.setCurrentIndex(QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada))
        self.gpx = QCheckBox("A GPX file of the same routes, beside the PDF")
        self.gpx.setChecked(document.scenario.on_globe)
        self.gpx.setEnabled(document.scenario.on_globe)
        add_row(self.form, "Roster", "Draw new days, or print again the days that were drawn before.", self.roster)
        add_row(self.form, "First day", "The date of the first sheet.", self.first)
        add_row(self.form, "Days", "How many days in a row to draw.", self.days)
        add_row(self.form, "Paper", "The size of the pages.", self.paper)
        add_row(
            self.form,
            "Satnav",
            "The routes as tracks, with their stops." if self.gpx.isEnabled() else widgets.sentence(NO_GLOBE),
            self.gpx,
        )
        self.form.setRowVisible(self.roster, bool(self._kept))
        for signal in (self.roster.currentIndexChanged, self.first.dateChanged, self.days.valueChanged):
            signal.connect(self._follow_choices)

    def start(self) -> None:
        site = self.workspace.document.scenario
        name = file_name(f"{site.name or 'Sheets'} {self.first.date().toString('yyyy-MM-dd')}")
        choose_file(self, self.workspace.settings, "Save the sheets", "PDF (*.pdf)", self._write, save_as=f"{name}.pdf")

    def _first_day(self) -> date:
        return date.fromisoformat(self.first.date().toString("yyyy-MM-dd"))

    def _follow_choices(self) -> None:
        afresh, first = self.roster.currentIndex() == 0, self._first_day()
        for box in (self.first, self.days):
            self.form.setRowVisible(box, afresh)
        again = min((day for day in self._issued if 0 <= (day - first).days < self.days.value()), default=None)
        if afresh and again:
            self.say(
                f"Roster {self._issued[again]} already has {again}. "
                "Choosing between two draws of a day spoils the odds.",
                "warning",
            )
        else:
            self.message.hide()

    def _write(self, pdf: Path) -> None:
        site, mission, index = self.workspace.document.scenario, self._mission, self.roster.currentIndex()
        kept = self._kept[index - 1] if index else None
        first, days = self._first_day(), int(self.days.value())
        paper, gpx = (self.paper.currentText().lower(), pdf.with_suffix(".gpx") if self.gpx.isChecked() else None)

        def work(job: Job) -> Roster:
            # Checked here and now: the site may have been edited since this window opened.
            if (plan := site.plan(mission)) is None:
                raise InputError("the mission has no plan any more. Solve it first.")
            # The file dialog asked only about the PDF.
            if gpx and gpx.exists() and not pdf.exists():
                raise InputError(f"{gpx}: this file is there already. Choose another name.")
            for path in filter(None, (pdf, gpx)):
                files.check_writable(path)
            roster = kept or draw_roster(site, verify(site, plan), first, days)
            made = {pdf: pdf_bytes(site, roster, paper, job.progress)} | (
                {gpx: gpx_bytes(site, roster, job.progress)} if gpx else {}
            )
            job.progress("Saving", None)
            for path, data in made.items():
                files.write_bytes(path, data)
            return roster

        def done(roster: Roster) -> None:
            document = self.workspace.document
            if not kept and document.scenario.find(Ref("missions", mission)):
                document.edit(f"Draw roster {roster.number}", edits.keep_roster(document.scenario, roster))
            self.accept()
            self.workspace.say(f"{_described(roster)}. Saved {wording.some([str(pdf), *([gpx.name] if gpx else [])])}.")

        self.run("Printing", work, done)


def _issued_days(rosters: tuple[Roster, ...], mission: str) -> dict[date, int]:
    """Each date's roster number, also from plans that are now out of date: crews may hold those sheets."""
    issued: dict[date, int] = {}
    for roster in rosters:
        with suppress(InputError):
            issued |= dict.fromkeys(dates(roster) if roster.mission == mission else (), roster.number)
    return issued


def _described(roster: Roster) -> str:
    try:
        return f"Roster {roster.number}: {span(roster)}"
    except InputError:
        return f"Roster {roster.number} (damaged)"
