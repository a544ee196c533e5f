"""The log of errors that Watchbill did not expect. It needs no Qt, and never leaves the computer."""

import faulthandler
import logging
import platform
import tempfile
import traceback
from contextlib import closing, suppress
from datetime import datetime
from logging.handlers import RotatingFileHandler
from pathlib import Path

import click

from planner.errors import Cancelled, WatchbillError
from planner.version import VERSION

MOST_BYTES = 1_000_000


def folder() -> Path:
    # Click would spell it in lower case on Linux, beside Qt's folder of settings.
    return Path(click.get_app_dir("Watchbill")).with_name("Watchbill")


def crash_log() -> Path:
    return folder() / "crash.log"


def is_fault(error: BaseException) -> bool:
    """Whether it is Watchbill's own. A solver's comes as a `WatchbillError`, with its traceback in a note."""
    return not isinstance(error, WatchbillError | Cancelled | MemoryError) or hasattr(error, "__notes__")


def trace_of(error: BaseException) -> str:
    return "".join(traceback.format_exception(error))


def record(error: BaseException) -> str:
    """Logs a fault, and gives the sentence that says where."""
    versions = f"Watchbill {VERSION}, Python {platform.python_version()}, {platform.system()} {platform.release()}"
    entry = f"{datetime.now():%Y-%m-%d %H:%M:%S} {versions}\n{trace_of(error)}"
    with suppress(OSError):
        folder().mkdir(parents=True, exist_ok=True)
        return _append(folder() / "watchbill.log", entry)
    with suppress(OSError):
        return _append(Path(tempfile.mkdtemp(prefix="watchbill-")) / "watchbill.log", entry)
    return "No log could be written."


def explained(error: Exception) -> str:
    """A fault of Watchbill's own is also logged."""
    if not is_fault(error):
        return str(error)
    cause = error if isinstance(error, WatchbillError) else f"Watchbill failed with {type(error).__name__}"
    return f"{cause}. {record(error)}"


def watch_for_crashes() -> None:
    """A crash inside a library leaves no time for anything but writing down where it was."""
    with suppress(OSError):
        folder().mkdir(parents=True, exist_ok=True)
        faulthandler.enable(crash_log().open("ab"))


class _Log(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        raise


def _append(path: Path, entry: str) -> str:
    with closing(_Log(path, maxBytes=MOST_BYTES, backupCount=1, encoding="utf-8", errors="backslashreplace")) as log:
        log.emit(logging.makeLogRecord({"msg": entry}))
    return f"The details are in {path}"
