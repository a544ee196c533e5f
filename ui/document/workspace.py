"""Everything that the window's parts share, wired together."""

from PySide6.QtCore import QObject, Signal

from planner.missions.assessment import Assessment
from ui.document import clipboard
from ui.document.disk import Disk
from ui.document.document import Document
from ui.document.playback import Playback
from ui.document.readiness import Readiness
from ui.document.recovery import Recovery
from ui.document.review import Reviewer
from ui.document.rostering import Rostering
from ui.document.solver import Solver
from ui.document.stations import Stations
from ui.jobs.runner import Jobs
from ui.look import Look
from ui.profile import Profile


class Workspace(QObject):
    said = Signal(str, str)
    """News for the user: a short text, and details that may be empty."""
    warned = Signal(str, object)
    """A warning, and the `Offer` of a way out, or None."""
    sought = Signal(object)
    """A `Ref`, or a `Problem`, that the map should go to."""
    brought = Signal(str)
    """An import has added items of this role, and the window should show them."""
    layers_changed = Signal()
    presenting_changed = Signal()

    def __init__(self, settings: Profile, look: Look, jobs: Jobs, parent: QObject) -> None:
        super().__init__(parent)
        self.settings, self.look, self.jobs = settings, look, jobs
        self.document = Document(self)
        self.disk = Disk(self.document, settings.folder / "open")
        self.readiness = Readiness(self.document, settings, jobs)
        self.reviewer = Reviewer(self.document, self.jobs)
        self.solver = Solver(self.document, self.reviewer, self.readiness, self.jobs)
        self.playback = Playback(self.document, self.reviewer, self.solver, self.jobs)
        self.rostering = Rostering(self.document, self.reviewer, self.playback, self.jobs)
        self.stations = Stations(self.document, self.solver, self.jobs)
        self.recovery = Recovery(self.document, self.disk, self.jobs, settings.folder / "recovery")
        self.coverage_wanted = self.presenting = self.values_hidden = self.unshaded = False
        self.instead: Assessment | None = None
        """What the map shows in place of the plan's."""
        self.solver.said.connect(self.say)
        self.stations.said.connect(self.say)

    def close(self) -> None:
        """The work is saved or given up."""
        self.playback.play(False)
        self.jobs.shut_down()
        self.recovery.close()
        self.disk.release()
        clipboard.let_go()
        # The stack clears itself as it is destroyed, when its listeners can no longer ask it anything.
        self.document.undo.blockSignals(True)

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
