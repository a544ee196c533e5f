"""Brings work into the window: scenarios, demos, imports, pictures, and what a crash left."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

import resources
from planner import files
from planner.errors import InputError
from planner.importers.contents import SUFFIXES
from planner.importers.formats.feed import feed_folder
from planner.scenario import journal, storage
from planner.scenario.model import Scenario
from ui import pictures
from ui.dialogs.choosing import choose_file
from ui.dialogs.importing.dialog import ImportDialog
from ui.document.disk import Stamp, stamp_of
from ui.document.recovery import Left
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.map.scene import prepare
from ui.saving import SCENARIOS, Saving, Then

IMPORTS = f"Maps, lists, timetables and pictures (*{' *'.join((*SUFFIXES, *pictures.SUFFIXES))});;All files (*)"
OPEN_TWICE = (
    "is also open in another Watchbill window. Edits are not shared between them, "
    "and neither saves over the other's without asking."
)


class Filing(QObject):
    pictured = Signal(str, object)
    """A picture has been read: its name and its data."""

    def __init__(self, window: QWidget, workspace: Workspace, saving: Saving) -> None:
        super().__init__(window)
        self._ask_to_leave = saving.ask_to_leave
        self._window, self._workspace, self._document = window, workspace, workspace.document
        self._opening: Job | None = None

    def choose_open(self) -> None:
        choose_file(self._window, self._workspace.settings, "Open a scenario", SCENARIOS, self.take)

    def choose_import(self) -> None:
        choose_file(
            self._window, self._workspace.settings, "Import a map, a list of places or a timetable", IMPORTS, self.take
        )

    def take(self, path: Path) -> None:
        """Does with a file what its content calls for, however it arrived."""
        try:
            if path.is_dir():
                self._import(path)
            elif pictures.is_picture(path):
                self.take_picture(path)
            elif _is_scenario(path):
                self.open(path)
            else:
                self._import(feed_folder(path) or path)
        except InputError as error:
            self._workspace.complain(error)

    def take_dropped(self, paths: list[Path]) -> None:
        # A Shapefile is several files, and people drop them all.
        if len({path.parent / path.stem for path in paths}) == 1:
            paths = [path for path in paths if path.suffix.lower() == ".shp"] or paths
        # So is an unpacked feed.
        if len({path.parent for path in paths}) == 1:
            paths = [path for path in paths if feed_folder(path) == path.parent][:1] or paths
        if len(paths) == 1:
            self.take(paths[0])
        else:
            self._workspace.complain(InputError("drop one file at a time: the map first, then its targets"))

    def new(self, then: Then) -> None:
        def begin() -> None:
            self._document.open(Scenario(), None)
            then()

        self._ask_to_leave(begin)

    def recover(self, left: Left, then: Then) -> None:
        theme = self._workspace.look.theme

        def work(job: Job) -> Scenario:
            prepare(scenario := journal.replay(left.journal), theme)
            journal.change_line(journal.NOTHING, scenario)
            return scenario

        def show(scenario: Scenario) -> None:
            self._document.open(scenario, left.path)
            self._document.undo.resetClean()
            # Not before the work is in a journal of this window's own.
            if self._workspace.recovery.safe:
                left.discard()
            then()

        self._workspace.jobs.abandon(self._opening)
        self._opening = self._workspace.jobs.start(
            "Recovering", work, lambda found: self._ask_to_leave(lambda: show(found))
        )

    def choose_picture(self) -> None:
        kinds = f"Pictures ({' '.join('*' + suffix for suffix in pictures.SUFFIXES)});;All files (*)"
        choose_file(self._window, self._workspace.settings, "Choose a picture to trace over", kinds, self.take_picture)

    def take_picture(self, path: Path) -> None:
        self._workspace.jobs.start(
            "Reading the picture",
            lambda _: pictures.read_picture(path),
            lambda data: self.pictured.emit(path.name, data),
        )

    def open_demo(self, name: str) -> None:
        self.open(resources.demos()[name], as_copy=True)

    def open(self, path: Path, as_copy: bool = False) -> None:
        theme, jobs = self._workspace.look.theme, self._workspace.jobs

        def work(job: Job) -> Scenario:
            scenario = storage.load(path)
            job.progress("Drawing the map", None)
            prepare(scenario, theme)
            return scenario

        def show(scenario: Scenario, read_at: Stamp) -> None:
            if stamp_of(path) not in (None, read_at):
                # The answer to the question was to save over this very file.
                read()
                return
            self._document.open(scenario, None if as_copy else path)
            if scenario.backdrop.picture and (fault := pictures.fault_of(scenario.backdrop.picture.data)):
                self._workspace.complain(InputError(f"{path}: its picture cannot be shown: {fault}"))
            if self._workspace.disk.open_elsewhere():
                self._workspace.warned.emit(f"{path.name} {OPEN_TWICE}", None)
            if not as_copy:
                self._workspace.settings.remember(path)

        def read() -> None:
            jobs.abandon(self._opening)
            read_at = stamp_of(path)
            # The question comes last, so that a broken file costs nothing and an edit made meanwhile counts.
            self._opening = jobs.start(
                "Opening", work, lambda scenario: self._ask_to_leave(lambda: show(scenario, read_at))
            )

        read()

    def _import(self, path: Path) -> None:
        ImportDialog(self._window, self._workspace, path, self._ask_to_leave).show()


def _is_scenario(path: Path) -> bool:
    """Or a broken one, whose cause opening will name. GeoJSON is JSON too."""
    start, suffix = files.read_start(path), path.suffix.lower()
    is_geojson = (
        suffix == ".geojson"
        or b'"FeatureCollection"' in start[:200]
        or (b'"coordinates"' in start and b'"format"' not in start)
    )
    return (start.startswith(b"{") or suffix == ".json") and not is_geojson
