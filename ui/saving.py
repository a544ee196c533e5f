"""Saves the scenario, and asks before unsaved work, or another program's, would be lost."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from planner.errors import InputError
from planner.exporters.geojson import export_site
from planner.files import file_name
from planner.scenario import storage
from ui import widgets
from ui.dialogs.choosing import ask, choose_file
from ui.document.disk import Stamp, stamp_of
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.panels.notice import error_words

SCENARIOS = "Watchbill scenarios (*.json);;All files (*)"
Button = QMessageBox.StandardButton
Then = Callable[[], object]


class Saving(QObject):
    saved = Signal()

    def __init__(self, window: QWidget, workspace: Workspace) -> None:
        super().__init__(window)
        self._window, self._workspace, self._document = window, workspace, workspace.document
        self._saving: Job | None = None

    def save(self, then: Then | None = None) -> None:
        if self._document.path:
            self._write(self._document.path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        name = (
            self._document.path.name if self._document.path else f"{file_name(self._document.scenario.name or '')}.json"
        )
        choose_file(
            self._window,
            self._workspace.settings,
            "Save the scenario",
            SCENARIOS,
            lambda path: self._write(path, then),
            name,
        )

    def settle(self) -> bool:
        """Brings typing, solving and saving to an end, and says whether all the work is saved."""
        widgets.commit_typing(self._window)
        self._workspace.solver.finish()
        if self._saving:
            self._workspace.jobs.finish(self._saving)
        return self._document.undo.isClean()

    def ask_to_leave(self, then: Then) -> None:
        """Goes on once the open scenario is saved or given up."""
        if self.settle():
            then()
            return

        def answered(answer: Button) -> None:
            if answer == Button.Save:
                self.save(then)
            elif answer == Button.Discard:
                then()

        text = f"Save the changes to {self._document.scenario.name or 'this site'}?"
        ask(self._window, "Unsaved work", text, Button.Save | Button.Discard | Button.Cancel, Button.Save, answered)

    def choose_export(self) -> None:
        def write(path: Path) -> None:
            site, said = (
                self._document.scenario,
                f"Saved {path}. It holds the site and its missions, but no plans or rosters.",
            )
            if self._document.path and path.resolve() == self._document.path.resolve():
                self._workspace.complain(InputError(f"{path}: this is the scenario's own file. Choose another name."))
            else:
                self._workspace.jobs.start(
                    "Exporting", lambda _: export_site(site, path), lambda _: self._workspace.say(said)
                )

        widgets.commit_typing(self._window)
        name = f"{file_name(self._document.scenario.name or '')}.geojson"
        choose_file(self._window, self._workspace.settings, "Export the site", "GeoJSON (*.geojson)", write, name)

    def look_at_disk(self, open_again: Callable[[Path], object]) -> None:
        """Tells of what another program has done to the scenario's file."""
        if self._saving in self._workspace.jobs.running or not (path := self._document.path):
            return
        if not self._workspace.disk.newly_changed():
            return
        if stamp_of(path):
            text = f"{path.name} has been changed by another program or window. This window still has it as it was."
            self._workspace.warned.emit(text, ("Load it again", lambda: open_again(path)))
        else:
            self._document.undo.resetClean()
            text = f"{path} has been moved or deleted. This window may hold the only copy."
            self._workspace.warned.emit(text, ("Save as…", self.save_as))

    def _write(self, path: Path, then: Then | None) -> None:
        def answered(answer: Button) -> None:
            if answer == Button.Save:
                self.save_as(then)
            elif answer == Button.Yes:
                self._overwrite(path, then)

        widgets.commit_typing(self._window)
        if self._saving:
            self._workspace.jobs.finish(self._saving)
        if self._workspace.disk.would_lose_changes(path):
            text = f"{path.name} has been changed by another program or window. Saving over it loses those changes."
            buttons, names = (
                Button.Save | Button.Yes | Button.Cancel,
                {Button.Save: "Save as…", Button.Yes: "Save over it"},
            )
            ask(self._window, "Changed elsewhere", text, buttons, Button.Save, answered, names)
        else:
            self._overwrite(path, then)

    def _overwrite(self, path: Path, then: Then | None) -> None:
        scenario = self._document.scenario

        def work(job: Job) -> Stamp:
            storage.save(scenario, path)
            return stamp_of(path)

        def failed(error: Exception) -> None:
            if isinstance(error, InputError):
                text = f"{error_words(error).rstrip('.')}. Nothing is lost: the work is still open."
                self._workspace.warned.emit(text, ("Save as…", lambda: self.save_as(then)))
            else:
                self._workspace.complain(error)

        def done(stamp: Stamp) -> None:
            self._document.path = path
            self._workspace.disk.synced(stamp)
            if self._document.scenario is scenario:
                self._document.undo.setClean()
            else:
                self._document.undo.resetClean()
            self._workspace.recovery.saved()
            self._workspace.settings.remember(path)
            self.saved.emit()
            if then:
                self.ask_to_leave(then)

        self._saving = self._workspace.jobs.start("Saving", work, done, failed)
