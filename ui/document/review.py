"""Keeps the problems, and the standing of each kept plan, up to date with the edits."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtCore import QObject, Signal

from planner.errors import InputError
from planner.plans.brief import Brief
from planner.plans.checking import check
from planner.plans.fingerprint import fingerprint
from planner.plans.scoring import Result, verify
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem
from ui.document.document import Document
from ui.jobs.runner import Job, Jobs

# A city's review waits a moment, so as not to slow the repaint of the edit, or the next edit of a burst.
REST_S_PER_EDGE, MOST_REST_S = 5e-6, 0.3


@dataclass(frozen=True)
class Review:
    scenario: Scenario | None = None
    problems: list[Problem] = field(default_factory=list)
    fingerprints: dict[str, str] = field(default_factory=dict)
    results: dict[str, Result] = field(default_factory=dict)
    """By mission: its kept plan, if that still holds."""
    refusals: dict[str, str] = field(default_factory=dict)
    """By mission: why its kept plan no longer does."""

    def error(self, mission: str | None) -> Problem | None:
        return next((p for p in self.problems if p.mission == mission and p.severity == "error"), None)


def review(scenario: Scenario, stopped: Callable[[], bool] = lambda: False) -> Review:
    """Stopped, it gives an empty review of no scenario."""
    if stopped():
        return Review()
    found = Review(scenario, check(scenario))
    for mission in scenario.missions:
        if stopped():
            return Review()
        plan = scenario.plan(mission.id)
        try:
            found.fingerprints[mission.id] = fingerprint(Brief.of(scenario, mission.id))
            if plan:
                found.results[mission.id] = verify(scenario, plan)
        except InputError as error:
            if plan:
                found.refusals[mission.id] = str(error)
    return found


class Reviewer(QObject):
    reviewed = Signal()

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._jobs = document, jobs
        self._job: Job | None = None
        self.review = Review()
        document.replaced.connect(self._forget)
        document.changed.connect(self._start)

    @property
    def current(self) -> bool:
        return self.review.scenario is self._document.scenario

    def _forget(self) -> None:
        self._jobs.abandon(self._job)
        self._job, self.review = None, Review()
        self.reviewed.emit()

    def _start(self) -> None:
        # One at a time: a burst of edits is reviewed once, at its end.
        if self._job:
            self._job.stop()
        else:
            scenario = self._document.scenario

            def work(job: Job) -> Review:
                job.rest(min(MOST_REST_S, REST_S_PER_EDGE * len(scenario.edges)))
                return review(scenario, job.stopped)

            self._job = self._jobs.start(None, work, self._done, self._failed)

    def _done(self, found: Review) -> None:
        self._job = None
        if found.scenario is self._document.scenario:
            self.review = found
            self.reviewed.emit()
        else:
            self._start()

    def _failed(self, error: Exception) -> None:
        self._job, self.review = None, Review(self._document.scenario)
        self.reviewed.emit()
        self._jobs.failed.emit(error)
