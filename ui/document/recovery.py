"""Writes every edit to a journal, and finds the journals that a crash or a kill has left behind."""

import os
import secrets
import threading
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from PySide6.QtCore import QLockFile, QObject, QTimer

from planner.errors import WatchbillError
from planner.scenario import journal
from ui.document.document import Document
from ui.jobs.runner import Jobs

FLUSH_AFTER_MS = 1000


@dataclass(frozen=True)
class Left:
    """Unsaved work whose window is gone. Its lock keeps a second window from offering it too."""

    journal: Path
    lock: QLockFile
    name: str
    when: datetime
    path: Path | None
    """The file that it belongs in, unless that has been changed since."""

    def discard(self) -> None:
        with suppress(OSError):
            self.journal.unlink()
        self.lock.unlock()


class Recovery(QObject):
    def __init__(self, document: Document, jobs: Jobs, folder: Path) -> None:
        super().__init__(document)
        self._document, self._jobs, self._folder = document, jobs, folder
        self._file: BinaryIO | None = None
        self._lock: QLockFile | None = None
        self._opened = self._written = journal.NOTHING
        self._stamp: int | None = None
        self._warned = False
        self._flush = QTimer(self, interval=FLUSH_AFTER_MS, singleShot=True)
        self._flush.timeout.connect(self._to_disk)
        document.replaced.connect(self._start_over)
        for signal in (document.undo.indexChanged, document.undo.cleanChanged):
            signal.connect(self._write)

    @property
    def safe(self) -> bool:
        """Whether the work as it stands would outlast a kill."""
        return self._file is not None and self._written is self._document.scenario

    def left_behind(self) -> list[Left]:
        """The newest first. Journals of work that was saved are cleared away."""
        found = []
        for path in self._folder.glob("*.journal"):
            if not (lock := _lock_on(path)).tryLock(0):
                continue
            try:
                note, when = journal.last_note(path) or {"saved": True}, datetime.fromtimestamp(path.stat().st_mtime)
            except (OSError, ValueError):
                lock.unlock()
                continue
            home = Path(note["path"]) if note.get("path") else None
            left = Left(path, lock, note.get("name", ""), when, home if _stamp(home) == note.get("stamp") else None)
            if note["saved"]:
                left.discard()
            else:
                found.append(left)
        return sorted(found, key=lambda left: left.when, reverse=True)

    def saved(self) -> None:
        self._stamp = _stamp(self._document.path)
        self._write()

    def close(self) -> None:
        """The work is saved or given up."""
        if self._file:
            with suppress(OSError):
                self._file.close()
            with suppress(OSError):
                Path(self._file.name).unlink()
        if self._lock:
            self._lock.unlock()
        self._file = self._lock = None

    def _start_over(self) -> None:
        self.close()
        self._opened = opened = self._document.scenario
        self._stamp = _stamp(self._document.path)
        if opened.nodes:
            self._jobs.start(None, lambda _: journal.change_line(journal.NOTHING, opened), lambda _: None)

    def _write(self) -> None:
        document = self._document
        scenario, path, clean = document.scenario, document.path, document.undo.isClean()
        if self._file is None and (clean or (scenario is self._opened and document.undo.count())):
            return
        name = path.name if path else scenario.name or "an unnamed site"
        note = {"name": name, "path": path and str(path.absolute()), "stamp": self._stamp, "saved": clean}
        try:
            file = self._file or self._begin()
            if scenario is not self._written:
                file.write(journal.change_line(self._written, scenario))
            file.write(journal.note_line(note))
            file.flush()
        except OSError as error:
            self._give_up(error)
            return
        self._written, self._warned = scenario, False
        self._flush.start()

    def _begin(self) -> BinaryIO:
        # For its owner's eyes only: it holds the rosters.
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path = self._folder / f"{secrets.token_hex(8)}.journal"
        self._lock = _lock_on(path)
        self._lock.tryLock(0)
        self._file, self._written = path.open("xb"), self._opened
        self._file.write(journal.change_line(journal.NOTHING, self._opened))
        return self._file

    def _give_up(self, error: OSError) -> None:
        """Half a line may have been written, so the next edit starts a new journal."""
        self.close()
        if not self._warned:
            self._warned = True
            cause = (error.strerror or str(error)).lower()
            message = f"edits cannot be kept for recovery in {self._folder} ({cause}), so save often"
            self._jobs.failed.emit(WatchbillError(message))

    def _to_disk(self) -> None:
        """Against a power cut. A kill cannot lose what the system has been handed."""

        def flush(handle: int) -> None:
            with suppress(OSError), os.fdopen(handle, "ab") as file:
                os.fsync(file.fileno())

        if self._file:
            threading.Thread(target=flush, args=(os.dup(self._file.fileno()),), daemon=True).start()


def _lock_on(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    # Stale only once its process is gone, however long that has run.
    lock.setStaleLockTime(0)
    return lock


def _stamp(path: Path | None) -> int | None:
    with suppress(OSError):
        return path.stat().st_mtime_ns if path else None
    return None
