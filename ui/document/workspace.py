"""Everything that the window's parts share, wired together."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal

from planner.missions.assessment import Assessment
from ui.document.document import Document
from ui.document.playback import Playback
from ui.document.recovery import Recovery
from ui.document.review import Reviewer
from ui.document.rostering import Rostering
from ui.document.solver import Solver
from ui.document.stations import Stations
from ui.jobs.runner import Jobs
from ui.look import Look


class Workspace(QObject):
    said = Signal(str, str)
    """News for the user: a short text, and details that may be empty."""
    sought = Signal(object)
    """A `Ref`, or a `Problem`, that the map should go to."""
    brought = Signal(str)
    """An import has added items of this role, and the window should show them."""
    layers_changed = Signal()
    presenting_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.settings = QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Watchbill", "Watchbill", self)
        self.look = Look(self.settings, self)
        self.jobs = Jobs(self)
        self.document = Document(self)
        self.reviewer = Reviewer(self.document, self.jobs)
        self.solver = Solver(self.document, self.reviewer, self.jobs)
        self.playback = Playback(self.document, self.reviewer, self.solver, self.jobs)
        self.rostering = Rostering(self.document, self.reviewer, self.playback, self.jobs)
        self.stations = Stations(self.document, self.solver, self.jobs)
        self.recovery = Recovery(self.document, self.jobs, Path(self.settings.fileName()).parent / "recovery")
        self.coverage_wanted = self.presenting = self.values_hidden = self.unshaded = False
        self.instead: Assessment | None = None
        """What the map shows in place of the plan's."""
        self.solver.said.connect(self.say)
        self.stations.said.connect(self.say)

    def show_coverage(self, wanted: bool) -> None:
        self.coverage_wanted = wanted
        self.layers_changed.emit()

    def show_instead(self, assessment: Assessment | None, unshaded: bool = False) -> None:
        self.instead, self.unshaded = assessment, unshaded
        self.layers_changed.emit()

    def present(self, presenting: bool, values_hidden: bool) -> None:
        was, self.presenting, self.values_hidden = self.presenting, presenting, values_hidden
        if presenting != was:
            self.presenting_changed.emit()
        self.layers_changed.emit()

    def say(self, text: str, details: str = "") -> None:
        self.said.emit(text, details)

    def complain(self, error: Exception) -> None:
        self.jobs.failed.emit(error)
