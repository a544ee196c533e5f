"""Writes files whole or not at all."""

import errno
import os
import re
import secrets
import shutil
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from planner.errors import InputError
from planner.files.reading import cause_of

MOST_NAME_BYTES = 100
WRITE_CAUSES = {errno.ENOSPC: "the disk is full"} | dict.fromkeys(
    (errno.EACCES, errno.EPERM, errno.EBUSY),
    "it is locked, or not yours. If another program has it open, close it there",
)
DRAFT_NAME = re.compile(r"\.watchbill-(\d{1,9})-[0-9a-f]{12}\.draft")
STALE_S = 3600
# Windows takes these for devices, whatever follows a dot.
DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[\d¹²³])(?= *(\.|$))", re.IGNORECASE)


def copy(path: Path, to: Path) -> None:
    try:
        shutil.copyfile(path, to)
    except OSError as error:
        raise InputError(f"{path}: a working copy cannot be made: {cause_of(error)}") from error


def check_writable(path: Path) -> None:
    """Fails before long work, rather than after it, when its result could not be kept."""
    folder = path.absolute().parent
    if path.is_dir():
        raise InputError(f"{path}: it cannot be written: it is a folder")
    if not folder.is_dir():
        raise InputError(f"{path}: it cannot be written: there is no folder {folder}")
    if path.exists() and not path.is_file():
        raise InputError(f"{path}: it cannot be written: it is not an ordinary file")
    if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
        raise InputError(f"{path}: it cannot be written: it is read-only")
    if path.exists():
        # Windows tells of another program's lock only to those who try.
        with writing(path):
            path.open("r+b").close()


class Draft:
    """Grows beside `path`. It is open only while it is written to, because an export may have hundreds."""

    def __init__(self, path: Path) -> None:
        check_writable(path)
        self.path, self._real = path, path.resolve()
        self._draft = self._real.with_name(f".watchbill-{os.getpid()}-{secrets.token_hex(6)}.draft")
        self._begun = False

    def write(self, data: bytes) -> None:
        with writing(self.path), self._opened() as file:
            file.write(data)

    def _opened(self) -> IO[bytes]:
        # One that was cleared away must not start again with its beginning lost.
        file = self._draft.open("r+b" if self._begun else "xb")
        file.seek(0, os.SEEK_END)
        self._begun = True
        return file

    def _settle(self) -> None:
        with writing(self.path), self._opened() as file:
            os.fsync(file.fileno())
            if self._real.exists():
                shutil.copymode(self._real, self._draft)


@contextmanager
def drafts(paths: Iterable[Path]) -> Iterator[list[Draft]]:
    """They take the places of their files only once all of them are whole and on disk."""
    made = [Draft(path) for path in paths]
    for folder in {draft._draft.parent for draft in made}:
        _clear_stale_drafts(folder)
    try:
        yield made
        for draft in made:
            check_writable(draft.path)
            draft._settle()
        for draft in made:
            with writing(draft.path):
                draft._draft.replace(draft._real)
    finally:
        for draft in made:
            with suppress(OSError):
                draft._draft.unlink()


def _clear_stale_drafts(folder: Path) -> None:
    """Those that a kill or a power cut left behind."""
    with suppress(OSError):
        for path in folder.glob(".watchbill-*.draft"):
            name = DRAFT_NAME.fullmatch(path.name)
            if name and (_has_ended(int(name[1])) or time.time() - path.stat().st_mtime > STALE_S):
                path.unlink()


def _has_ended(process: int) -> bool:
    """Windows has no harmless signal to ask with, so there only a draft's age tells."""
    try:
        if os.name == "posix":
            os.kill(process, 0)
    except OSError as error:
        return isinstance(error, ProcessLookupError)
    return False


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = WRITE_CAUSES.get(error.errno or 0) or cause_of(error)
        raise InputError(f"{path}: it cannot be written: {cause}") from error


def write_bytes(path: Path, data: bytes) -> None:
    with drafts([path]) as (draft,):
        draft.write(data)


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def file_name(text: str) -> str:
    """A user's name for something, made safe as a file's name on every system."""
    safe = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', " ", text)
    safe = safe.encode("utf-8", "ignore")[:MOST_NAME_BYTES].decode("utf-8", "ignore").strip(" .") or "Untitled"
    return f"_{safe}" if DEVICE.match(safe) else safe
