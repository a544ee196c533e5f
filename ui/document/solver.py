"""Solves a mission in the background, and says which result the window should show."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from planner.errors import Cancelled
from planner.missions.registry import KINDS
from planner.plans.isolated import SolverDied, solve_isolated
from planner.plans.running import Request
from planner.plans.scoring import Result
from planner.plans.studies import study
from planner.scenario import edits
from planner.scenario.items import Ref
from planner.solving.budget import Budget
from planner.solving.step import COMPILING, UNSEARCHED
from ui.document.document import Document
from ui.document.readiness import Readiness
from ui.document.review import Reviewer
from ui.jobs.runner import Job, Jobs

COMPILED_AGAIN = "Part of this solve's time goes on compiling the search. Solving again may find a better plan."


class Solver(QObject):
    changed = Signal()
    """It started, progressed or ended, or there is another result to show."""
    said = Signal(str)

    def __init__(self, document: Document, reviewer: Reviewer, readiness: Readiness, jobs: Jobs) -> None:
        super().__init__(document)
        self._document, self._reviewer, self._readiness, self._jobs = document, reviewer, readiness, jobs
        self.job: Job | None = None
        self.limit_s = 30.0
        self._budget: list[Budget] = []
        """The solve's, from the moment that its clock starts."""
        self.mission_id: str | None = None
        self._live: Result | None = None
        self._overtaken: Result | None = None
        """A plan that an edit outdated before it was kept. Undoing that edit brings it in."""
        document.replaced.connect(self._forget)
        document.mission_chosen.connect(self.changed)
        reviewer.reviewed.connect(self._reviewed)

    @property
    def result(self) -> Result | None:
        """The chosen mission's: the best so far while it is being solved, else its kept plan if that holds."""
        id = self._document.mission_id or ""
        if self._live and self._live.plan.mission == id and self._holds(self._live):
            return self._live
        return self._reviewer.review.results.get(id)

    @property
    def share(self) -> float | None:
        """Of the time limit, or None if that has not begun."""
        return next((min(1, budget.elapsed() / budget.seconds) for budget in self._budget), None)

    def start(self) -> None:
        request = Request(self._document.scenario, self._document.mission_id)

        def work(job: Job, budget: Budget) -> Result:
            return solve_isolated(request, budget, lambda stage, best: job.tell(stage, None, best), True, announce)

        def announce() -> None:
            self.said.emit(COMPILED_AGAIN)

        def done(result: Result) -> None:
            if self.job and self.job.stage == COMPILING and not self.job.stopped():
                self.said.emit(f"Solving {UNSEARCHED}. Solve again.")
            self._keep(result)

        self._begin(work, done)

    def start_again(self) -> None:
        """For a mission that has just been changed, which makes a solve of it that is under way pointless."""
        if self.job and self.mission_id == self._document.mission_id:
            self._forget()
        self.start()

    def study(self, name: str) -> None:
        """Adds the answer to a further question to the plan that is shown."""
        scenario, result = self._document.scenario, self.result
        if result and self._reviewer.current:

            def work(job: Job, budget: Budget) -> Result:
                return study(scenario, result, name, budget, lambda stage: job.tell(f"{title}: {stage.lower()}", None))

            def done(studied: Result) -> None:
                if self.job and self.job.stopped():
                    self._failed(Cancelled())
                else:
                    self._keep(studied, title)

            title = KINDS[result.plan.kind].studies[name].title
            self._begin(work, done)

    def _begin(self, work: Callable[[Job, Budget], Result], done: Callable[[Result], None]) -> None:
        if self.job or (mission := self._document.mission) is None:
            return
        self.mission_id, self._live, self._budget = mission.id, None, []
        seconds, begun = self.limit_s, self._budget

        def when_ready(job: Job) -> Result:
            self._readiness.wait_for(mission.kind, job)
            begun.append(Budget(seconds, job.stopped))
            return work(job, begun[0])

        self.job = self._jobs.start(None, when_ready, done, self._failed)
        self.job.progressed.connect(self._progressed)
        self.changed.emit()

    def stop(self) -> None:
        if self.job:
            self.job.stop()
            self.changed.emit()

    def finish(self) -> None:
        """Stops, and returns once the best plan so far is in the document."""
        if job := self.job:
            job.stop()
            self._jobs.finish(job)

    def _holds(self, result: Result) -> bool:
        return result.plan.fingerprint == self._reviewer.review.fingerprints.get(result.plan.mission)

    def _progressed(self) -> None:
        self._live = self.job.news if self.job else None
        self._stop_if_outdated()
        self.changed.emit()

    def _reviewed(self) -> None:
        if self.job is None:
            self._live = None
            if self._overtaken and self._holds(self._overtaken):
                self._keep(self._overtaken)
        self._stop_if_outdated()
        self.changed.emit()

    def _stop_if_outdated(self) -> None:
        if (
            self.job
            and self._live
            and self._reviewer.current
            and not self._holds(self._live)
            and not self.job.stopped()
        ):
            self.job.stop()
            self.said.emit("Solving stopped, because the mission or its site was changed. Undo brings its plan back.")

    def _keep(self, result: Result, name: str | None = None) -> None:
        self.job, self._live, self._overtaken = None, None, None
        scenario, id = self._document.scenario, result.plan.mission
        kept = self._reviewer.review.results.get(id)
        mission = scenario.find(Ref("missions", id))
        if not self._holds(result):
            self._overtaken = result
        elif mission:
            if kept and kept.beats(result):
                self.said.emit("This solve found no better plan, so the earlier one is kept.")
                result, kept = kept, result
            # Shown until the review catches up with the edit.
            self._live = result.sharing_proof(kept) if kept else result
            self._document.edit(name or f"Solve {mission.label}", edits.keep_plan(scenario, self._live.plan))
        self.changed.emit()

    def _failed(self, error: Exception) -> None:
        if isinstance(error, SolverDied) and error.result:
            self._keep(error.result)
            error.args = (f"{error}. Its best plan until then is kept",)
        self.job = None
        self.changed.emit()
        if isinstance(error, Cancelled):
            self.said.emit("Stopped before there was anything to keep.")
        else:
            self._jobs.failed.emit(error)

    def _forget(self) -> None:
        self._jobs.abandon(self.job)
        self.job = self._live = self._overtaken = None
        self.changed.emit()
