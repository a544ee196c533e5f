"""The drawn day that is being played, and its clock."""

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

from planner.patrols.patrol import Patrol
from planner.plans.brief import Brief
from planner.plans.rosters import draw_patrol, random_source
from planner.plans.scoring import Result
from planner.scenario.model import Scenario
from ui.document.document import Document
from ui.document.review import Reviewer
from ui.document.solver import Solver
from ui.jobs.runner import Job, Jobs

FRAME_MS = 16
REST_S = 1.5
SPEEDS, USUAL_SPEED = (1, 3, 10, 30, 60, 120, 300), 60
# A response, and a roving guard's mean walk between targets, are first played so as to last at least this long.
RESPONSE_S, HOP_S = 7, 0.8
# An attack is played so as to last at least this long, and one on a ferry from so long before it.
STRIKE_S, AROUND_S = 3.5, 240


class Playback(QObject):
    drawn = Signal()
    moved = Signal()
    toggled = Signal()

    def __init__(self, document: Document, reviewer: Reviewer, solver: Solver, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._reviewer, self._solver, self._jobs = document, reviewer, solver, jobs
        self.patrol: Patrol | None = None
        self.time_s, self.speed = 0.0, USUAL_SPEED
        self.sensors: dict[str, str] = {}
        """The names of the sensors that the plan answers, by id."""
        self.sensor: str | None = None
        """The one that keeps firing. With none, each draw fires any."""
        self._day: list[Patrol] = []
        """A given day, such as a roster's, which is played again and again in place of samples."""
        self._owner: object = None
        self._source: object = None
        self._paced: object = None
        document.replaced.connect(self._forget)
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

    @property
    def drawing(self) -> bool:
        return self._job is not None

    @property
    def span(self) -> tuple[float, float]:
        """The part that is played: all of it, or the time around an attack."""
        if not (patrol := self.patrol) or not (strike := patrol.strike):
            return 0.0, patrol.end_s if patrol else 0.0
        around_s = AROUND_S if patrol.escort else (strike.end_s - strike.start_s) / 4
        return max(0.0, strike.start_s - around_s), min(patrol.end_s, strike.end_s + around_s / 8)

    def play(self, playing: bool) -> None:
        self._wanted = playing
        if playing and self.patrol and self.patrol.strike and self.time_s >= self.span[1]:
            self.seek(self.span[0])
        self._run(playing and self.patrol is not None)

    def seek(self, time_s: float) -> None:
        self.time_s, self._rested_s = min(max(0.0, time_s), self.patrol.end_s if self.patrol else 0.0), 0.0
        self.moved.emit()

    def fire(self, sensor: str | None) -> None:
        if self.sensors and sensor in (None, *self.sensors):
            self.sensor, self._wanted = sensor, True
            self.draw_another()

    def play_day(self, patrols: list[Patrol], owner: object) -> None:
        """With none it goes back to samples, unless another owner's day has taken over."""
        if patrols or self.plays_for(owner):
            self._day, self._owner = patrols, owner
            self._wanted |= any(one.strike for one in patrols)
            self.draw_another()

    def plays_for(self, owner: object) -> bool:
        return bool(self._day) and owner is self._owner

    def draw_another(self) -> None:
        self._jobs.abandon(self._job)
        self._job = None
        scenario, sensor = self._reviewer.review.scenario, self.sensor
        if self._day:
            self._show(_next_of(self._day, self.patrol, sensor))
        elif (result := self._solver.result) and scenario:
            self._job = self._jobs.start(None, lambda _: _draw(scenario, result, sensor), self._show)
        else:
            self._show((None, {}))

    def _forget(self) -> None:
        self.sensor, self._paced, self._day = None, None, []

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

    def _show(self, drawn: tuple[Patrol | None, dict[str, str]]) -> None:
        patrol, self.sensors = drawn
        self.sensor = self.sensor if patrol is None or self.sensor in self.sensors else None
        self._job, self.patrol, self._rested_s = None, patrol, 0.0
        self.time_s, end_s = self.span
        if patrol and patrol.strike:
            self._paced, self.speed = None, _speed_within((end_s - self.time_s) / STRIKE_S)
        elif patrol and (pace := (self._document.mission_id, bool(patrol.alarm))) != self._paced:
            self._paced, self.speed = pace, _first_speed(patrol)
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
        if self.patrol and self.time_s < self.span[1]:
            self.seek(min(self.span[1], self.time_s + seconds * self.speed))
        elif self.patrol and self.patrol.strike:
            # An attack stays on show as it ended.
            self.moved.emit()
            self._run(False)
        elif self._job is None:
            self._rested_s += seconds
            if self._rested_s > REST_S:
                self.draw_another()


def _first_speed(patrol: Patrol) -> int:
    if patrol.alarm:
        most = max(one.due_s for one in patrol.alarm.deadlines) / RESPONSE_S
    else:
        most = patrol.end_s / len(patrol.round.visits) / HOP_S if patrol.round else USUAL_SPEED
    return _speed_within(most)


def _speed_within(most: float) -> int:
    return max(speed for speed in SPEEDS if speed == 1 or speed <= most)


def _next_of(day: list[Patrol], last: Patrol | None, sensor: str | None) -> tuple[Patrol, dict[str, str]]:
    """A day's one shift, or its responses in turn."""
    turns = [one for one in day if one.alarm and one.alarm.sensor == sensor] or day
    names = {one.alarm.sensor: one.alarm.name for one in day if one.alarm}
    return turns[(turns.index(last) + 1) % len(turns) if last in turns else 0], names


def _draw(scenario: Scenario, result: Result, sensor: str | None) -> tuple[Patrol | None, dict[str, str]]:
    brief = Brief.of(scenario, result.plan.mission)
    answered = set(brief.kind.triggers(scenario, brief.settings))
    names = {one.id: one.label for one in scenario.sensors if one.id in answered}
    return draw_patrol(scenario, result, random_source(), sensor), names
