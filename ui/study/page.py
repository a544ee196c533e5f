"""What the study pages share: a job with progress and Stop, a line of words, and forgetting what no longer holds."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QProgressBar, QSizePolicy, QWidget

from planner.analysis.trials import Bench
from planner.errors import InputError
from planner.plans.brief import Brief
from ui import faults, widgets
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.panels.inputs import NumberBox, take_numbers
from ui.panels.notice import error_words

T = TypeVar("T")
LIMITS = {"5 s each": 5, "10 s each": 10, "30 s each": 30, "2 min each": 120}


class StudyPage(QWidget):
    title = ""

    def __init__(self, workspace: Workspace, verb: str, tip: str = "") -> None:
        super().__init__()
        self.workspace, self.document = workspace, workspace.document
        self.job: Job | None = None
        self._wanted = False
        self.basis: dict[str, set[str | None]] = {}
        """By mission: the fingerprints for which what is shown holds."""
        self.go = widgets.button(verb, self.begin, "primary", tip)
        self.stop = widgets.button("Stop", lambda: self.job.stop() if self.job else None, tip="Keeps what is done.")
        self.stop.setAccessibleName(f"Stop: {self.title}")
        self.message, self._bar = widgets.label(wrap=True), QProgressBar(textVisible=False)
        self.message.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        widgets.describe(self._bar, "Progress of the study")
        self.document.replaced.connect(self._drop)
        for signal in (self.document.mission_chosen, workspace.reviewer.reviewed, workspace.solver.changed):
            signal.connect(self._follow)

    def lay_out(self, controls: Sequence[widgets.Part], body: widgets.Part, foot: widgets.Part = None) -> None:
        parts = widgets.row(*controls, None, self.stop, self.go), self._bar, self.message, body
        layout = widgets.column(*parts, *filter(None, [foot]))
        for box in (one for one in controls if isinstance(one, NumberBox)):
            box.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        layout.setSpacing(4)
        layout.setStretch(3, 1)
        self.setLayout(layout)
        self._set_job(None)

    @property
    def brief(self) -> Brief | None:
        try:
            return Brief.of(self.document.scenario, self.document.mission_id) if self.document.mission else None
        except InputError:
            return None

    @property
    def no_contest(self) -> str | None:
        """Why there is nothing to attack, if so."""
        solver, brief = self.workspace.solver, self.brief
        if brief and not brief.kind.has_attacker:
            return "This kind of mission has no attacker."
        return "Wait for the solve to end." if solver.job else None if solver.result else "Solve the mission first."

    def start(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        """Brings the controls up to date with the mission. Called only while the page is on show."""

    def forget(self) -> None:
        """Drops what was found."""

    def begin(self) -> None:
        # The controls follow an edit only once it has been reviewed, and the study must wait for that.
        self._wanted = not self.workspace.reviewer.current
        if self.go.isEnabled() and not (self.job or self._wanted):
            try:
                take_numbers(self)
                self.start()
            except InputError as error:
                self.fail(error)

    def hold_for(self, *missions: str) -> None:
        self.basis = {id: {self.workspace.reviewer.review.fingerprints.get(id)} for id in missions}

    def run(self, work: Callable[[Job], T], done: Callable[[T], object]) -> None:
        def finished(found: T) -> None:
            self._set_job(None)
            done(found)

        self.workspace.jobs.abandon(self.job)
        job = self.workspace.jobs.start(None, work, finished, self.fail)
        job.progressed.connect(self._progressed)
        self._set_job(job)

    def bench(self, seconds: float) -> Callable[[Job], Bench]:
        """For a job that solves: it gives the bench once the chosen mission's search is compiled."""
        readiness, mission = self.workspace.readiness, self.document.mission

        def ready(job: Job) -> Bench:
            readiness.wait_for(mission.kind if mission else "", job)
            return Bench(seconds, None, job.stopped, tell=job.tell, explain=faults.explained).apart()

        return ready

    def progressed(self, news: object) -> None:
        """What a job has found so far."""

    def fail(self, error: Exception) -> None:
        self._set_job(None)
        self.say(error_words(error), "warning")
        if faults.is_fault(error):
            self.workspace.complain(error)

    def say(self, text: str, role: str = "") -> None:
        self.message.setText(text)
        widgets.set_role(self.message, role)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def hideEvent(self, event: QHideEvent) -> None:
        self.workspace.playback.play_day([], self)

    def _progressed(self) -> None:
        if job := self.job:
            self.say(f"{job.stage}…", "muted")
            widgets.show_share(self._bar, job.share)
            self.progressed(job.news)

    def _set_job(self, job: Job | None) -> None:
        self.job = job
        for part in (self._bar, self.stop):
            part.setVisible(job is not None)
        self.go.setVisible(job is None)
        widgets.show_share(self._bar, None)

    def _follow(self) -> None:
        prints, current = self.workspace.reviewer.review.fingerprints, self.workspace.reviewer.current
        changed = current and any(prints.get(id) not in held for id, held in self.basis.items())
        if self.basis and (changed or self.document.mission_id not in self.basis):
            self._drop()
        if current:
            wanted, self._wanted = self._wanted, False
            if self.isVisible():
                self.refresh()
                if wanted:
                    self.begin()

    def _drop(self) -> None:
        self.workspace.jobs.abandon(self.job)
        self._set_job(None)
        self.basis = {}
        self.workspace.playback.play_day([], self)
        self.forget()


def limit_box() -> QComboBox:
    box = QComboBox()
    for text, seconds in LIMITS.items():
        box.addItem(text, seconds)
    box.setCurrentIndex(1)
    widgets.describe(box, "Time for each solve", "A solve ends sooner if its plan is proven best.")
    return box
