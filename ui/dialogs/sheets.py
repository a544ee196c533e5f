"""Previews a roster's sheets, prints them, and saves it in any format."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QLocale, QSignalBlocker
from PySide6.QtGui import QPageSize
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QWidget

from planner import files, wording
from planner.errors import InputError
from planner.exporters.gpx import NO_GLOBE
from planner.exporters.order import Order, export, unit_paths
from planner.missions.assessment import Words
from planner.network.globe import Globe
from planner.plans import rosters
from planner.plans.scoring import verify
from planner.scenario.results import Roster
from planner.scenario.validity import timezones
from ui import formats, widgets
from ui.dialogs.anchor import AnchorDialog
from ui.dialogs.choosing import Button, ask, choose_file
from ui.dialogs.page_preview import PagePreview
from ui.dialogs.rosters import NO_PLAN, date_box, to_date
from ui.dialogs.task import TaskDialog
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.panels.inputs import add_row
from ui.printing.outlets import print_book
from ui.printing.pages import PAPERS

SIZE = (1080, 900)
OWN_ZONE, ALL_UNITS = "This computer's", "All"


class SheetsDialog(TaskDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, roster: Roster) -> None:
        result, held = workspace.solver.result, rosters.known_dates(roster)
        words = result.assessment.words if result else Words()
        self.shown_day, self.shown_unit = _choices([wording.day(day) for day in held]), _choices([])
        self.preview = PagePreview(workspace.jobs, self.shown_day, self.shown_unit)
        lead = f"Roster {roster.number}: {rosters.span(roster)}. {words.caveat}".strip()
        super().__init__(parent, workspace, words.papers, lead, "Save…", beside=self.preview)
        self._roster, self._held = roster, held
        self._naming: Job | None = None
        self.what, self.unit = _choices([form.title for form in formats.FORMATS]), _choices([ALL_UNITS])
        self.first, self.last = date_box(min(held)), date_box(max(held))
        for box in (self.first, self.last):
            box.setDateRange(self.first.date(), self.last.date())
        self.per_unit = QCheckBox("One file for each unit")
        american = QLocale().territory() == QLocale.Country.UnitedStates
        self.paper = self._remembered(
            "paper", ["A4", "Letter"], american or QLocale().territory() == QLocale.Country.Canada
        )
        self.lengths = self._remembered("distances", ["Metric", "Imperial"], american)
        self.zone = _choices([OWN_ZONE, "UTC", *_zones()])
        self._anchor = widgets.button("Anchor the site…", lambda: AnchorDialog(self, workspace).show())
        self._print = widgets.button("Print…", self._choose_printer)
        self.buttons.insertWidget(self.buttons.count() - 1, self._print)
        self._lay_out()
        self.shown_day.setCurrentText(wording.day(workspace.rostering.day or held[0]))
        for signal in (self.what.currentIndexChanged, self.shown_day.currentIndexChanged, self.shown_unit.activated):
            signal.connect(lambda: self._follow(from_the_start=True))
        for signal in (
            self.paper.currentIndexChanged,
            self.lengths.currentIndexChanged,
            self.first.dateChanged,
            self.last.dateChanged,
        ):
            signal.connect(lambda: self._follow())
        self.unit.currentIndexChanged.connect(self._follow_unit)
        self.zone.currentIndexChanged.connect(self._set_zone)
        self.preview.warned.connect(self._warn)
        self.preview.refused.connect(self._refuse)
        workspace.document.changed.connect(self._follow_site)
        self.finished.connect(self._leave)
        self.resize(*(min(wanted, room - 60) for wanted, room in zip(SIZE, parent.size().toTuple(), strict=True)))
        self._follow_site()

    def _lay_out(self) -> None:
        add_row(self.form, "What", "Every one of these holds the same drawn days.", self.what)
        add_row(self.form, "From", "The first day to print or save.", self.first)
        add_row(self.form, "To", "The last day to print or save.", self.last)
        add_row(self.form, "Units", "All of them, or one.", self.unit)
        widgets.describe(self.per_unit, self.per_unit.text(), "So that each crew can be sent its own, and no other.")
        self.form.addRow("", self.per_unit)
        add_row(self.form, "Paper", "The size of the pages.", self.paper)
        add_row(
            self.form, "Distances", "Metres and kilometres, or feet and miles. Boats' miles are nautical.", self.lengths
        )
        add_row(
            self.form, "Time zone", "The site's. It says when the clocks change, and sets a satnav's times.", self.zone
        )
        self.form.addRow("", self._anchor)
        widgets.describe(self.shown_day, "Day to preview")
        widgets.describe(self.shown_unit, "Unit to preview")

    @property
    def _format(self) -> formats.Format:
        return formats.FORMATS[self.what.currentIndex()]

    def start(self) -> None:
        site, form = self.workspace.document.scenario, self._format
        name = files.file_name(f"{site.name or 'Sheets'} {to_date(self.first.date())}") + " pack" * (
            form is formats.PACK
        )
        kinds = f"{form.suffix[1:].upper()} (*{form.suffix})"
        choose_file(self, self.workspace.settings, "Save", kinds, self._check, save_as=name + form.suffix)

    def _order(self, days: list[date] | None = None, unit: int | None = None) -> Callable[[], Order]:
        """Of the site as it is now. The rest is work for a worker."""
        site, review, mission = self.workspace.document.scenario, self.workspace.reviewer.review, self._roster.mission
        roster = next(
            (one for one in site.rosters if (one.mission, one.number) == (mission, self._roster.number)), None
        )
        first, last = to_date(self.first.date()), to_date(self.last.date())
        days = days or [day for day in self._held if first <= day <= last]
        if unit is None and self.unit.currentIndex() and self._format is not formats.PACK:
            unit = self.unit.currentIndex() - 1
        looks = wording.LENGTHS[self.lengths.currentText().lower()], self.paper.currentText().lower()

        def order() -> Order:
            if roster is None:
                raise InputError("this roster is no longer in the scenario")
            if (plan := site.plan(mission)) is None:
                raise InputError(NO_PLAN)
            if not days:
                raise InputError(f"the roster has no day from {first} to {last}")
            result = review.results.get(mission) if review.scenario is site else None
            return Order(site, roster, result or verify(site, plan), days, unit, *looks)

        return order

    def _check(self, path: Path) -> None:
        """The file dialog asked only about the one name."""
        order, form = self._order(), self._format

        def named(paths: dict[int, Path]) -> None:
            if there := [path.name for path in paths.values() if path.exists()]:
                buttons, question = Button.Yes | Button.Cancel, f"Replace {wording.some(there)}?"
                ask(
                    self,
                    "Save",
                    question,
                    buttons,
                    Button.Cancel,
                    lambda said: self._save(order, form, paths) if said == Button.Yes else None,
                )
            else:
                self._save(order, form, paths)

        if self.per_unit.isChecked() and self.per_unit.isVisible():
            self.run("Naming the files", lambda _: unit_paths(order(), path), named)
        else:
            self._save(order, form, path)

    def _save(self, order: Callable[[], Order], form: formats.Format, to: Path | dict[int, Path]) -> None:
        paths = list(to.values()) if isinstance(to, dict) else [to]
        if self.workspace.document.path in paths:
            self.fail(
                InputError(f"{self.workspace.document.path}: that is the scenario's own file. Choose another name.")
            )
            return
        saved = f"Saved {wording.some([path.name for path in paths], 3)} in {paths[0].parent}."
        self.run(
            "Saving", lambda job: export(order(), form.writer, to, job.progress), lambda found: self._done(saved, found)
        )

    def _choose_printer(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(QPageSize(PAPERS[self.paper.currentText().lower()]))
        # The back of one crew's sheet must not hold another's.
        printer.setDuplex(QPrinter.DuplexMode.DuplexNone)
        dialog = QPrintDialog(printer, self)
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintPageRange, False)
        dialog.finished.connect(dialog.deleteLater)
        dialog.accepted.connect(lambda: self.print_on(printer))
        QDialog.open(dialog)

    def print_on(self, printer: QPrinter) -> None:
        order, form = self._order(), self._format
        if printer.outputFileName():
            self._save(order, form, Path(printer.outputFileName()))
            return
        book, sent = formats.book(form is formats.PACK), f"Sent to {printer.printerName()}."
        self.run(
            "Printing",
            lambda job: print_book(book(order()), printer, job.progress),
            lambda found: self._done(sent, found),
        )

    def _done(self, news: str, warnings: list[str]) -> None:
        unsaved = not self.workspace.document.undo.isClean()
        advice = "Save the scenario too, so that these days can be printed again." * unsaved
        self.say("\n\n".join(filter(None, [news, *warnings[:3], advice])), "warning" if warnings else "")

    def _follow_site(self) -> None:
        site, order = self.workspace.document.scenario, self._order(self._held[:1])
        with QSignalBlocker(self.zone):
            self.zone.addItems([site.timezone] if site.timezone and self.zone.findText(site.timezone) < 0 else [])
            self.zone.setCurrentText(site.timezone or OWN_ZONE)
        self.workspace.jobs.abandon(self._naming)
        self._naming = self.workspace.jobs.start(None, lambda _: _unit_names(order()), self._name, lambda error: None)
        self._follow()

    def _name(self, names: list[str]) -> None:
        for box, items in ((self.unit, [ALL_UNITS, *names]), (self.shown_unit, names)):
            with QSignalBlocker(box):
                row = max(0, box.currentIndex())
                box.clear()
                box.addItems(items)
                box.setCurrentIndex(row)

    def _follow_unit(self) -> None:
        self.shown_unit.setCurrentIndex(max(0, self.unit.currentIndex() - 1))
        self._follow(from_the_start=True)

    def _follow(self, from_the_start: bool = False) -> None:
        site, form = self.workspace.document.scenario, self._format
        pack, paged, placed = form is formats.PACK, form.suffix == ".pdf", Globe.of(site).placed
        for box, shown in (
            (self.unit, not pack),
            (self.per_unit, not pack and self.unit.currentIndex() < 1),
            (self.paper, paged),
        ):
            self.form.setRowVisible(box, shown)
        self.form.setRowVisible(self._anchor, not site.on_globe and form.suffix in (".gpx", ".geojson"))
        for box in (self.shown_day, self.shown_unit):
            box.setVisible(not pack)
        self._print.setVisible(paged)
        if not self.busy:
            self._print.setEnabled(True)
            self.go.setEnabled(placed or form is not formats.GPX)
            self.say("" if self.go.isEnabled() else f"{NO_GLOBE} Anchor it, and the plan stays as it is.", "warning")
        day, unit = self._held[self.shown_day.currentIndex()], max(0, self.shown_unit.currentIndex())
        order, book = self._order() if pack else self._order([day], unit), formats.book(pack)
        self.preview.show_book(lambda: book(order()), from_the_start)

    def _warn(self, warnings: list[str]) -> None:
        if warnings and not self.busy:
            self.say(" ".join(warnings), "warning")

    def _refuse(self, error: Exception) -> None:
        """What cannot be previewed cannot be printed or saved either."""
        if not self.busy:
            self.fail(error)
            for button in (self.go, self._print):
                button.setEnabled(False)

    def _leave(self) -> None:
        self.workspace.document.changed.disconnect(self._follow_site)
        self.workspace.jobs.abandon(self._naming)
        self.preview.stop()

    def _set_zone(self) -> None:
        document, zone = self.workspace.document, self.zone.currentText() if self.zone.currentIndex() else None
        document.edit("Set the time zone", replace(document.scenario, timezone=zone), run="timezone")

    def _remembered(self, key: str, names: list[str], second: bool) -> QComboBox:
        box, settings = _choices(names), self.workspace.settings
        box.setCurrentText(str(settings.value(key, names[second])))
        box.currentTextChanged.connect(lambda name: settings.setValue(key, name))
        return box


def _choices(names: list[str]) -> QComboBox:
    box = QComboBox()
    box.addItems(names)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(min(24, max(12, *map(len, names), 0)))
    widgets.WheelGuard(box)
    return box


def _zones() -> list[str]:
    """Those that are named after a place."""
    return sorted(name for name in timezones() if "/" in name and not name.startswith("Etc/"))


def _unit_names(order: Order) -> list[str]:
    return rosters.unit_names(order.scenario, order.roster)
