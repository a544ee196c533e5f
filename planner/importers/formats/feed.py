"""The tables of a GTFS feed, zipped or in a folder. Rows are sifted as they stream by: a city's run to millions."""

import csv
import io
import zipfile
from collections.abc import Callable, Collection, Container, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from planner import files, limits, wording
from planner.errors import Ambiguous, InputError, about
from planner.importers.features import key
from planner.importers.formats import archive
from planner.importers.formats.delimited import DELIMITERS
from planner.importers.options import Options

# Any of these stands for its folder, which a file dialog cannot choose. The stops alone may be meant as places.
TABLES = {"agency", "routes", "trips", "stop_times", "calendar", "calendar_dates", "frequencies", "shapes", "feed_info"}

Record = tuple[str, dict[str, str]]
"""Where a row is, and its cells by column."""


def is_feed(names: Collection[str]) -> bool:
    found = {PurePosixPath(name).name.lower() for name in names}
    return "stop_times.txt" in found or {"routes.txt", "trips.txt"} <= found


def feed_folder(path: Path) -> Path | None:
    """The unpacked feed that this is, or is a table of, or is the only one in."""
    if not path.is_dir():
        is_table = path.suffix.lower() == ".txt" and path.stem.lower() in TABLES and path.is_file()
        return path.parent if is_table and is_feed(_names(path.parent)) and _names(path.parent)[1:] else None
    if is_feed(_names(path)):
        return path
    inner = [folder for folder in path.glob("*/") if is_feed(_names(folder))]
    return inner[0] if len(inner) == 1 else None


def _names(folder: Path) -> list[str]:
    return [path.name for path in folder.glob("*.[tT][xX][tT]") if path.is_file()]


class Feed:
    def __init__(self, openers: Mapping[str, Callable[[], IO[bytes]]], options: Options) -> None:
        self._openers, self._options = openers, options
        self.guessed = False
        """Whether the encoding of some table was a guess."""

    def has(self, table: str) -> bool:
        return f"{table}.txt" in self._openers

    def rows(
        self, table: str, needed: Sequence[str], among: Container[str] | None = None, optional: bool = False
    ) -> list[Record]:
        """With `among`, only the rows whose first `needed` column holds one of those."""
        name = f"{table}.txt"
        if not self.has(table):
            if optional:
                return []
            raise InputError(f"the feed has no {name}")
        self._options.progress(f"Reading {name}", None)
        with about(name):
            try:
                with self._openers[name]() as file:
                    known = files.marked_encoding(file.read(400)) or self._options.encoding
                try:
                    return self._sifted(name, known or "utf-8", needed, among)
                except UnicodeError:
                    if known:
                        raise
                    self.guessed = True
                    return self._sifted(name, files.FALLBACK_ENCODING, needed, among)
            except (UnicodeError, LookupError) as error:
                question = f"it cannot be read as {known or 'UTF-8 or Windows-1252'} text. Which encoding is it in?"
                raise Ambiguous(question, "Name it with --encoding.", "encoding") from error
            except csv.Error as error:
                raise InputError(f"it is cut off, or a quote is never closed ({error})") from error
            except OSError as error:
                raise InputError(f"it cannot be read: {error.strerror or error}") from error

    def _sifted(self, name: str, encoding: str, needed: Sequence[str], among: Container[str] | None) -> list[Record]:
        with self._openers[name]() as file, io.TextIOWrapper(file, encoding, newline="") as text:
            start, columns, delimiter = _header(text, needed)
            found, first = [], columns.index(needed[0]) if columns else 0
            least = max((columns.index(column) for column in needed if columns), default=0)
            for number, cells in enumerate(csv.reader(text, delimiter=delimiter, skipinitialspace=True), start + 1):
                if number % 100_000 == 0:
                    self._options.progress(f"Reading {name} ({number:,} rows so far)", None)
                if len(cells) <= least:
                    if "".join(cells).strip(" \t\x1a\0"):
                        raise InputError(f"row {number} ends after {len(cells)} of its {len(columns)} cells")
                elif (among is None or cells[first].strip() in among) and any(map(str.strip, cells)):
                    if any(map(str.strip, cells[len(columns) :])):
                        raise InputError(f"row {number} has {len(cells)} cells, but the header has {len(columns)}")
                    if "\n" in cells[-1] and len(cells) < len(columns):
                        raise InputError(f"a quote in row {number} is never closed")
                    row = dict(zip(columns, map(str.strip, cells), strict=False))
                    if not _is_title(row[needed[0]], needed[0]):
                        found.append((f"{name}, row {number}", row))
            return found


def _is_title(cell: str, column: str) -> bool:
    """Joined feeds repeat their headers. The first test only saves time."""
    return column[:4] in cell.lower() and key(cell) == column


def _header(lines: Iterator[str], needed: Sequence[str]) -> tuple[int, list[str], str]:
    """(its row, its columns, the delimiter). An empty table has no columns."""
    lacking: list[list[str]] = []
    for number, line in enumerate(lines, 1):
        delimiter = max(DELIMITERS, key=line.count)
        columns = [key(cell) for cell in next(csv.reader([line], delimiter=delimiter), [])]
        if set(needed) <= set(columns):
            return number, columns, delimiter
        if any(columns):
            lacking.append([column for column in needed if column not in columns])
        if len(lacking) > 5:
            break
    if lacking:
        raise InputError(f"it has no column {wording.some(min(lacking, key=len))}")
    return 0, [], ","


@contextmanager
def opened_feed(path: Path, options: Options) -> Iterator[Feed]:
    if folder := feed_folder(path):
        for name in _names(folder):
            with about(name):
                limits.FILE.check((folder / name).stat().st_size)
        yield Feed({name.lower(): partial(_open_file, folder / name) for name in _names(folder)}, options)
        return
    with archive.opened(path) as packed:
        members = {name: PurePosixPath(name) for name in archive.members(packed)}
        homes = sorted({member.parent for member in members.values()})
        homes = [home for home in homes if is_feed([name for name in members if members[name].parent == home])]
        if len(homes) != 1:
            raise InputError("it holds several feeds, or one in several folders. Unpack it, and import one folder.")
        tables = {member.name.lower(): name for name, member in members.items() if member.parent == homes[0]}
        yield Feed({table: partial(zipfile.ZipFile.open, packed, name) for table, name in tables.items()}, options)


def _open_file(path: Path) -> IO[bytes]:
    return path.open("rb")
