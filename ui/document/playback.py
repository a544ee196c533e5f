"""The drawn day that is being played, and its clock."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from planner.patrols.patrol import Patrol
from planner.plans.rosters import draw_patrol, random_source
from ui.document.document import Document
from ui.document.review import Reviewer
from ui.document.solver import Solver
from ui.jobs.runner import Job, Jobs

FRAME_MS = 16
REST_S = 1.5


class Playback(QObject):
    drawn = Signal()
    moved = Signal()
    toggled = Signal()

    def __init__(self, document: Document, reviewer: Reviewer, solver: Solver, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._reviewer, self._solver, self._jobs = document, reviewer, solver, jobs
        self.patrol: Patrol | None = None
        self.time_s, self.speed = 0.0, 60.0
        self._source: object = None
        self._job: Job | None = None
        self._wanted = True
        self._rested_s = 0.0
        self._watch = QElapsedTimer()
        self._timer = QTimer(self, interval=FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        solver.changed.connect(self._follow)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def play(self, playing: bool) -> None:
        self._wanted = playing
        self._run(playing and self.patrol is not None)

    def seek(self, time_s: float) -> None:
        self.time_s, self._rested_s = min(max(0.0, time_s), self.patrol.end_s if self.patrol else 0.0), 0.0
        self.moved.emit()

    def draw_another(self) -> None:
        self._jobs.abandon(self._job)
        self._job = None
        scenario = self._reviewer.review.scenario
        if (result := self._solver.result) and scenario:
            self._job = self._jobs.start(None, lambda _: draw_patrol(scenario, result, random_source()), self._show)
        else:
            self._show(None)

    def _follow(self) -> None:
        """Draws anew for a new plan or start time, but not for every improvement during a solve."""
        result, mission = self._solver.result, self._document.mission
        source = None
        if result and mission:
            solving = self._solver.job and self._solver.mission_id == mission.id
            version = len(result.plan.history) > 3 if solving else (result.plan.history, result.objective)
            source = mission.id, result.plan.fingerprint, version, mission.settings.get("start")
        if source != self._source:
            self._source = source
            self.draw_another()

    def _show(self, patrol: Patrol | None) -> None:
        self._job, self.patrol, self.time_s, self._rested_s = None, patrol, 0.0, 0.0
        self.drawn.emit()
        self._run(self._wanted and patrol is not None)

    def _run(self, running: bool) -> None:
        if running:
            self._watch.start()
            self._timer.start()
        else:
            self._timer.stop()
        self.toggled.emit()

    def _tick(self) -> None:
        seconds = self._watch.restart() / 1000
        if self.patrol and self.time_s < self.patrol.end_s:
            self.seek(self.time_s + seconds * self.speed)
        elif self._job is None:
            self._rested_s += seconds
            if self._rested_s > REST_S:
                self.draw_another()
