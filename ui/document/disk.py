"""Keeps track of the open scenario's file, which other programs and other windows may also be using."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject

from ui.document.document import Document

Stamp = list[int] | None


def stamp_of(path: Path | None) -> Stamp:
    """It differs whenever the file has been written. None if there is no file."""
    with suppress(OSError):
        if path:
            return [(found := path.stat()).st_mtime_ns, found.st_size]
    return None


def lock_at(path: Path) -> QLockFile:
    lock = QLockFile(str(path))
    # Stale only once its process is gone, however long that has run.
    lock.setStaleLockTime(0)
    return lock


class Disk(QObject):
    def __init__(self, document: Document, locks: Path) -> None:
        """The `locks` are kept in the user's own folder, since the file's may be read-only."""
        super().__init__(document)
        self._document, self._locks = document, locks
        self._lock: QLockFile | None = None
        self.stamp: Stamp = None
        """Of the file as this window last read or wrote it."""
        self._noticed: Stamp = None
        document.replaced.connect(lambda: self.synced(stamp_of(document.path)))

    def synced(self, stamp: Stamp) -> None:
        self.stamp = self._noticed = stamp
        self.release()
        if path := self._document.path:
            name = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(path)))).hexdigest()[:32]
            with suppress(OSError):
                self._locks.mkdir(parents=True, exist_ok=True)
            self._lock = lock_at(self._locks / f"{name}.lock")
            self._lock.tryLock(0)

    def open_elsewhere(self) -> bool:
        if (lock := self._lock) is None or lock.isLocked() or lock.tryLock(0):
            return False
        return lock.error() == QLockFile.LockError.LockFailedError

    def would_lose_changes(self, path: Path) -> bool:
        """Whether saving there would write over what someone else has put in the scenario's own file."""
        own = self._document.path
        same = own is not None and os.path.realpath(own) == os.path.realpath(path)
        return same and stamp_of(path) not in (None, self.stamp)

    def newly_changed(self) -> bool:
        """True once for each change that was made elsewhere."""
        before, self._noticed = self._noticed, stamp_of(self._document.path)
        return self._noticed not in (before, self.stamp)

    def release(self) -> None:
        if self._lock:
            self._lock.unlock()
        self._lock = None
