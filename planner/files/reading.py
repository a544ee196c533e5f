"""Reads bytes within the limit, and text in whatever encoding it was saved."""

import codecs
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO

from planner import limits
from planner.errors import Ambiguous, InputError, about

CHUNK = 1 << 20
FALLBACK_ENCODING = "cp1252"
# UTF-32 first: its little-endian mark starts with that of UTF-16.
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@contextmanager
def _opened(path: Path) -> Iterator[IO[bytes]]:
    with about(path):
        try:
            limits.FILE.check(path.stat().st_size)
            with path.open("rb") as file:
                yield file
        except OSError as error:
            raise InputError(f"it cannot be read: {cause_of(error)}") from error


def cause_of(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def read_bytes(path: Path, most: int = -1) -> bytes:
    """The file, or its first `most` bytes. An empty or outsized file is an error."""
    with _opened(path) as file:
        if not (data := file.read(most)):
            raise InputError("the file is empty")
    return data


def chunks(source: Path | IO[bytes]) -> Iterator[bytes]:
    if isinstance(source, Path):
        with _opened(source) as file:
            yield from chunks(file)
    else:
        yield from iter(partial(source.read, CHUNK), b"")


def tally(source: Path | IO[bytes], words: Iterable[str]) -> Counter[str]:
    """How often each stands in a file of any encoding. It takes no memory, and a hundredth of the time of parsing."""
    sought, found, before = {word: word.encode() for word in words}, Counter[str](), b""
    for chunk in chunks(source):
        chunk = chunk.replace(b"\0", b"")
        for word, data in sought.items():
            seam = before[1 - len(data) :] + chunk[: len(data) - 1]
            found[word] += chunk.count(data) + seam.count(data)
        before = chunk
    return found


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
