"""Has the searches compiled in the background, and holds a solve's clock until its own is."""

from PySide6.QtCore import QObject

from planner.missions.registry import KINDS
from planner.plans.preparing import Preparer
from planner.version import VERSION
from ui.document.document import Document
from ui.jobs.runner import Job, Jobs
from ui.profile import Profile

PREPARING = "Preparing the search, which takes up to a minute the first time. The time limit has not begun"


class Readiness(QObject):
    def __init__(self, document: Document, profile: Profile, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._profile, self._jobs = document, profile, jobs
        self._preparer: Preparer | None = None
        self._asked: set[str] = set()

    def begin(self) -> None:
        """All kinds at a version's first start. Later, only those in use, in case their cache was cleared."""
        self._preparer = preparer = Preparer()
        for signal in (self._document.changed, self._document.mission_chosen):
            signal.connect(self._follow)
        if self._profile.value("compiled") != VERSION:
            self._jobs.start(
                "Preparing the searches",
                lambda job: [preparer.prepare(kind, job.stopped) for kind in KINDS],
                lambda went_well: self._profile.setValue("compiled", VERSION if all(went_well) else ""),
                lambda _: None,
            )

    def wait_for(self, kind: str, job: Job) -> None:
        """On the thread of a job that is about to solve."""
        if self._preparer and kind in KINDS and not self._preparer.has_seen_to(kind):
            job.tell(PREPARING, None)
            self._preparer.prepare(kind, job.stopped)
            job.tell("Starting", None)

    def _follow(self) -> None:
        if (mission := self._document.mission) and mission.kind not in self._asked:
            self._asked.add(kind := mission.kind)
            self._jobs.start(None, lambda job: self.wait_for(kind, job), lambda _: None, lambda _: None)
