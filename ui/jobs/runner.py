"""Runs work on threads, and hands each result back on the window's thread."""

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QThread, Signal

from planner.errors import Cancelled

T = TypeVar("T")
# As on Linux. macOS would give a thread a sixteenth of it.
STACK_BYTES = 8 << 20


class Job(QThread):
    """The work gets the job itself, to tell its progress and to see Stop. It must touch no widget."""

    _told = Signal(object)
    progressed = Signal()

    def __init__(self, title: str | None, work: Callable[["Job"], Any], parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(STACK_BYTES)
        self.title = title
        self.stage = title or ""
        self.share: float | None = None
        self.news: Any = None
        self.abandoned = False
        self.outcome: Any = None
        self._work, self._stop = work, threading.Event()
        self._told.connect(self._hear)

    def stop(self) -> None:
        self._stop.set()

    def stopped(self) -> bool:
        return self._stop.is_set()

    def rest(self, seconds: float) -> None:
        """Waits, unless it is stopped."""
        self._stop.wait(seconds)

    def tell(self, stage: str, share: float | None, news: object = None) -> None:
        self._told.emit((stage, share, news))

    def progress(self, stage: str, share: float | None) -> None:
        """The `Progress` for work that has no partial result."""
        if self.stopped():
            raise Cancelled
        self.tell(stage, share)

    def run(self) -> None:
        try:
            self.outcome = self._work(self)
        except Exception as error:
            self.outcome = error

    def _hear(self, told: tuple[str, float | None, object]) -> None:
        if not self.abandoned:
            self.stage, self.share, self.news = told
            self.progressed.emit()


class Jobs(QObject):
    changed = Signal()
    failed = Signal(object)
    """An error that the job's owner did not ask to hear of."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._shut = False
        self._running: dict[Job, tuple[Callable[[Any], object], Callable[[Exception], object] | None]] = {}

    @property
    def running(self) -> list[Job]:
        return list(self._running)

    def start(
        self,
        title: str | None,
        work: Callable[[Job], T],
        done: Callable[[T], object],
        failed: Callable[[Exception], object] | None = None,
    ) -> Job:
        """A job with a title shows in the status bar, where it can be stopped."""
        job = Job(title, work, self)
        if self._shut:
            return job
        self._running[job] = done, failed
        job.progressed.connect(self.changed)
        job.finished.connect(self._collect)
        job.start()
        self.changed.emit()
        return job

    def abandon(self, job: Job | None) -> None:
        """Stops a job whose answer is no longer wanted."""
        if job in self._running and job is not None:
            job.abandoned = True
            job.stop()

    def finish(self, job: Job) -> None:
        """Waits for a job, and hands over its result now."""
        if job in self._running:
            job.wait()
            QCoreApplication.sendPostedEvents(job, QEvent.Type.MetaCall)
            self._deliver(job)

    def shut_down(self) -> None:
        """Parts that react to the window's closing can start nothing more."""
        self._shut, jobs = True, self.running
        for job in jobs:
            self.abandon(job)
        for job in jobs:
            self.finish(job)

    def _collect(self) -> None:
        if isinstance(job := self.sender(), Job):
            self.finish(job)

    def _deliver(self, job: Job) -> None:
        done, failed = self._running.pop(job)
        outcome, job.outcome = job.outcome, None
        job.deleteLater()
        self.changed.emit()
        if job.abandoned:
            return
        if not isinstance(outcome, Exception):
            done(outcome)
        elif failed:
            failed(outcome)
        else:
            self.failed.emit(outcome)
