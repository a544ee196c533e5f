"""Reads an Excel workbook. Each sheet is a layer."""

import re
import tempfile
import zipfile
from pathlib import Path
from xml.parsers import expat

from python_calamine import CalamineWorkbook, SheetTypeEnum

from planner import files, limits
from planner.errors import InputError
from planner.importers.features import Layer
from planner.importers.formats.markup import ENTITIES
from planner.importers.formats.table import HEADER_WITHIN, Row, find_header, table_layer
from planner.importers.options import Options

PARTS = re.compile(r"(_rels|xl)/(?!pivot|drawings|charts/|theme|externalLinks|calcChain).*\.(xml|rels)", re.IGNORECASE)
PLACE = re.compile(r"([A-Za-z]{0,3})([1-9][0-9]{0,8})")
FILLED_CELL, FILLED_ROW = "</c>", "</c></row>"


def read_workbook(packed: zipfile.ZipFile, scratch: Path, options: Options) -> list[Layer]:
    parts, cells = [name for name in dict.fromkeys(packed.namelist()) if PARTS.fullmatch(name)], 0
    for name in parts:
        with packed.open(name) as part:
            found = files.tally(part, (FILLED_CELL, FILLED_ROW))
        limits.CELLS.check(cells := cells + found[FILLED_CELL])
        options.check_size(found[FILLED_ROW] - 1, found[FILLED_ROW] - 1)
    sheets = _sheets(_checked_copy(packed, parts, scratch, options))
    return [table_layer(name, find_header([rows[:HEADER_WITHIN]], options), rows, options) for name, rows in sheets]


def _sheets(path: Path) -> list[tuple[str, list[Row]]]:
    sheets = []
    try:
        with CalamineWorkbook.from_path(path) as book:
            for sheet in book.sheets_metadata:
                if sheet.typ == SheetTypeEnum.WorkSheet:
                    grid = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                    if rows := [(n, list(row)) for n, row in enumerate(grid, 1) if any(str(c).strip() for c in row)]:
                        sheets.append((sheet.name, rows))
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # The library's panics are of a class that cannot be imported.
        raise InputError(f"the workbook is damaged ({error})") from error
    return sheets


def _checked_copy(packed: zipfile.ZipFile, parts: list[str], scratch: Path, options: Options) -> Path:
    """The library believes what a file says of its sizes, and ends the process if it cannot have the memory."""
    path, cells = Path(tempfile.mkdtemp(dir=scratch)) / "copy.xlsx", 0
    with zipfile.ZipFile(path, "w") as copy:
        for name in parts:
            span = _Span()
            with packed.open(name) as part, copy.open(name, "w", force_zip64=True) as kept:
                try:
                    for chunk in files.chunks(part):
                        options.progress("Reading the file", None)
                        span.parser.Parse(chunk)
                        kept.write(chunk)
                    span.parser.Parse(b"", True)
                except (expat.ExpatError, ValueError, LookupError) as error:
                    raise InputError(f"the workbook is damaged ({name}: {error})") from error
            if (cells := cells + span.rows * span.columns) > limits.CELLS.most:
                raise InputError(f"{limits.CELLS.error()}: one has {span.rows:,} rows and {span.columns:,} columns")
    return path


class _Span:
    """How far a part's filled cells reach. The library holds a sheet as a full grid, up to its furthest cell."""

    def __init__(self) -> None:
        self.rows = self.columns = self._row = self._column = self._depth = 0
        self._cell_row = 0
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.EntityDeclHandler = self._refuse_entity

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        limits.DEPTH.check(self._depth)
        tag, place = tag.rpartition(":")[2], attributes.get("r")
        if tag == "c":
            self._column, self._cell_row = (self._column + 1, self._row) if place is None else _place(place)
        elif tag in ("v", "is"):
            self.rows, self.columns = max(self.rows, self._cell_row), max(self.columns, self._column, 1)
        elif tag == "row":
            self._column, self._row = 0, self._row + 1 if place is None else _place(place)[1]
        elif tag == "sst":
            limits.CELLS.check(float(attributes.get("uniqueCount") or 0))

    def _end(self, tag: str) -> None:
        self._depth -= 1

    def _refuse_entity(self, *declaration: object) -> None:
        raise InputError(ENTITIES)


def _place(text: str) -> tuple[int, int]:
    """(column, row) of the like of "AB12"."""
    if not (match := PLACE.fullmatch(text)):
        raise ValueError(f"{text[:20]!r} is no cell's place")
    column = 0
    for letter in match[1].upper():
        column = 26 * column + ord(letter) - 64
    return column, int(match[2])
