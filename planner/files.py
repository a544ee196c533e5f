"""Reading text as people save it, and writing files whole or not at all."""

import codecs
import errno
import json
import os
import re
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from planner.errors import Ambiguous, InputError

PathLike = str | os.PathLike[str]

MOST_BYTES = 2 * 1024**3
MOST_NAME_BYTES = 100
WRITE_CAUSES = {errno.ENOSPC: "the disk is full"} | dict.fromkeys(
    (errno.EACCES, errno.EPERM, errno.EBUSY),
    "it is locked, or not yours. If another program has it open, close it there",
)
FALLBACK_ENCODING = "cp1252"
# UTF-32 first: its little-endian mark starts with that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most: int = -1) -> bytes:
    """The file, or its first `most` bytes. An empty or outsized file is an error."""
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"{path}: the file is past the limit of 2 GB")
        with path.open("rb") as file:
            data = file.read(most)
    except OSError as error:
        raise InputError(f"{path}: it cannot be read: {_cause(error)}") from error
    if not data:
        raise InputError(f"{path}: the file is empty")
    return data


def copy(path: Path, to: Path) -> None:
    try:
        shutil.copyfile(path, to)
    except OSError as error:
        raise InputError(f"{path}: a working copy cannot be made: {_cause(error)}") from error


def read_start(path: Path) -> bytes:
    """Enough to tell a file's format by, as ASCII whatever its encoding."""
    return read_bytes(path, 4096).replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def read_text(path: Path, encoding: str | None = None) -> tuple[str, bool]:
    """(the text, whether its encoding was a guess)."""
    data = read_bytes(path)
    known = marked_encoding(data) or encoding
    try:
        return data.decode(known or "utf-8"), False
    except LookupError as error:
        raise Ambiguous(f"{path}: {encoding!r} is not the name of a text encoding.", "", "encoding") from error
    except UnicodeError as error:
        if not known and is_mostly_utf8(data):
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"{path}: line {line} is cut off or has a broken character; the rest is UTF-8") from error
        if not known:
            with suppress(UnicodeError):
                return data.decode(FALLBACK_ENCODING), True
        cause = f"{path}: this is not {known or 'UTF-8 or Windows-1252'} text; it may be damaged or cut off."
        raise Ambiguous(cause, "", "encoding") from error


def is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page hardly ever happens to spell a UTF-8 character."""
    text = data.decode("utf-8", "replace")
    return 2 * text.count("\ufffd") < len(text) - len(text.encode("ascii", "ignore"))


def marked_encoding(data: bytes) -> str | None:
    for mark, name in MARKS:
        if data.startswith(mark):
            return name
    even, odd = data[0:400:2], data[1:400:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None


def read_json(path: Path) -> Any:
    return parse_json(read_text(path)[0], path)


def parse_json(text: str, path: Path) -> Any:
    try:
        # A Python hook lets other threads run while a large file is parsed.
        return json.loads(text, object_hook=lambda item: item)
    except json.JSONDecodeError as error:
        rest = text[error.pos :].strip()
        unfinished = not any(mark in rest for mark in "]}") and text.lstrip().startswith(("{", "["))
        cut_off = unfinished and not error.msg.startswith("Extra data")
        cause = "the file is cut off" if cut_off else f"this is not valid JSON ({error.msg})"
        raise InputError(f"{path}: {cause} at line {error.lineno}, column {error.colno}") from error
    except RecursionError as error:
        raise InputError(f"{path}: it is nested past the limit of 64 levels") from error
    except ValueError as error:
        raise InputError(f"{path}: it holds a number with too many digits") from error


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
        self._draft = self._real.with_name(f".{secrets.token_hex(6)}.draft")

    def write(self, data: bytes) -> None:
        with writing(self.path), self._draft.open("ab") as file:
            file.write(data)

    def _settle(self) -> None:
        with writing(self.path), self._draft.open("ab") as file:
            os.fsync(file.fileno())
            if self._real.exists():
                shutil.copymode(self._real, self._draft)


@contextmanager
def drafts(paths: Iterable[Path]) -> Iterator[list[Draft]]:
    """They take the places of their files only once all of them are whole and on disk."""
    made = [Draft(path) for path in paths]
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


@contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = WRITE_CAUSES.get(error.errno or 0) or _cause(error)
        raise InputError(f"{path}: it cannot be written: {cause}") from error


def write_bytes(path: Path, data: bytes) -> None:
    with drafts([path]) as (draft,):
        draft.write(data)


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def _cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def file_name(text: str) -> str:
    """A user's name for something, made safe as a file's name on every system."""
    safe = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', " ", text)
    return safe.encode("utf-8", "ignore")[:MOST_NAME_BYTES].decode("utf-8", "ignore").strip(" .") or "Untitled"
