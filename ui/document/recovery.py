"""Writes every edit to a journal, and finds the journals that a crash or a kill has left behind."""

import os
import secrets
import threading
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from io import FileIO
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from planner.errors import WatchbillError
from planner.scenario import journal
from ui.document.disk import Disk, lock_at, stamp_of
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
    def __init__(self, document: Document, disk: Disk, jobs: Jobs, folder: Path) -> None:
        super().__init__(document)
        self._document, self._disk, self._jobs, self._folder = document, disk, jobs, folder
        self._file: FileIO | None = None
        self._lock: QLockFile | None = None
        self._opened = self._written = journal.NOTHING
        self._whole = 0
        """The journal's length up to the end of the last edit that went in."""
        self._warned = False
        self._flushing: threading.Thread | None = None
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
            left = Left(path, lock, note.get("name", ""), when, home if stamp_of(home) == note.get("stamp") else None)
            if note["saved"]:
                left.discard()
            else:
                found.append(left)
        return sorted(found, key=lambda left: left.when, reverse=True)

    def saved(self) -> None:
        self._write()

    def close(self) -> None:
        """The work is saved or given up."""
        if self._flushing:
            # Windows deletes no file that is still open.
            self._flushing.join()
        if self._file:
            with suppress(OSError):
                self._file.close()
            with suppress(OSError):
                Path(str(self._file.name)).unlink()
        if self._lock:
            self._lock.unlock()
        self._file = self._lock = None

    def _start_over(self) -> None:
        self.close()
        self._opened = opened = self._document.scenario
        if opened.nodes:
            self._jobs.start(None, lambda _: journal.change_line(journal.NOTHING, opened), lambda _: None)

    def _write(self) -> None:
        document = self._document
        scenario, path, clean = document.scenario, document.path, document.undo.isClean()
        if self._file is None and (clean or (scenario is self._opened and document.undo.count())):
            return
        name = path.name if path else scenario.name or "an unnamed site"
        note = {"name": name, "path": path and str(path.absolute()), "stamp": self._disk.stamp, "saved": clean}
        try:
            if self._file is None:
                self._begin()
            if self._written is journal.NOTHING:
                self._append(journal.change_line(journal.NOTHING, self._opened))
                self._written = self._opened
            change = b"" if scenario is self._written else journal.change_line(self._written, scenario)
            self._append(change + journal.note_line(note))
        except OSError as error:
            self._warn(error)
            return
        self._written, self._warned = scenario, False
        self._flush.start()

    def _begin(self) -> None:
        # For its owner's eyes only: it holds the rosters.
        self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        path = self._folder / f"{secrets.token_hex(8)}.journal"
        self._lock = _lock_on(path)
        self._lock.tryLock(0)
        self._file, self._written, self._whole = FileIO(path, "xb"), journal.NOTHING, 0

    def _append(self, lines: bytes) -> None:
        """On a full disk the earlier edits stay, and the next one takes the place of a half-written line."""
        assert self._file
        if self._file.tell() != self._whole:
            self._file.truncate(self._file.seek(self._whole))
        rest = memoryview(lines)
        while rest:
            rest = rest[self._file.write(rest) :]
        self._whole += len(lines)

    def _warn(self, error: OSError) -> None:
        if not self._warned:
            self._warned = True
            cause = (error.strerror or str(error)).lower()
            message = f"edits cannot be kept for recovery in {self._folder} ({cause}), so save often"
            self._jobs.failed.emit(WatchbillError(message))

    def _to_disk(self) -> None:
        """Against a power cut. A kill cannot lose what the system has been handed."""

        def flush(handle: int) -> None:
            with suppress(OSError):
                os.fsync(handle)
            os.close(handle)

        if self._flushing and self._flushing.is_alive():
            self._flush.start()
        elif self._file:
            self._flushing = threading.Thread(target=flush, args=(os.dup(self._file.fileno()),), daemon=True)
            self._flushing.start()


def _lock_on(journal: Path) -> QLockFile:
    return lock_at(journal.with_suffix(".lock"))
