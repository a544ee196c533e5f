"""Rows as CSV: a roster's cues, or the numbers of a study."""

import csv
import io
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Protocol

from planner import files
from planner.exporters.order import Pulse, Writer
from planner.exporters.rows import Cell, Row, cue_rows
from planner.files import PathLike
from planner.patrols.sheet import Sheet

FORMULA_STARTS = ("=", "+", "-", "@")


class Tabled(Protocol):
    def rows(self) -> list[Row]: ...


def save_csv(table: Tabled, path: PathLike) -> None:
    """Writes the rows of a curve, a comparison or a simulation, atomically."""
    save_rows(table.rows(), Path(path))


def save_rows(rows: Sequence[Row], path: Path) -> None:
    files.write_bytes(path, _lines(rows, headed=True))


class CsvWriter(Writer):
    _begun = False

    def add(self, sheet: Sheet, pulse: Pulse) -> None:
        rows = [row for run in sheet.runs for row in cue_rows(self.order, sheet, run)]
        self.draft.write(_lines(rows, headed=not self._begun))
        self._begun = True


def _lines(rows: Sequence[Row], headed: bool) -> bytes:
    # Without the mark, Excel reads UTF-8 as a code page.
    (text := io.StringIO()).write("\ufeff" * headed)
    csv.writer(text).writerows(map(_cell, row) for row in [*rows[:headed], *(row.values() for row in rows)])
    return text.getvalue().encode("utf-8", "replace")


def _cell(cell: Cell) -> Cell:
    """CSV cannot mark a cell as text, so one that a spreadsheet would run starts with an apostrophe."""
    if isinstance(cell, date):
        return cell.isoformat()
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(FORMULA_STARTS) else cell
