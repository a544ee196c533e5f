"""A roster's cues as CSV."""

import csv
import io
from datetime import date

from planner.exporters.order import Pulse, Writer
from planner.exporters.rows import Cell, cue_rows
from planner.patrols.sheet import Sheet

FORMULA_STARTS = ("=", "+", "-", "@")


class CsvWriter(Writer):
    _begun = False

    def add(self, sheet: Sheet, pulse: Pulse) -> None:
        text = io.StringIO()
        lines = csv.writer(text)
        for row in (row for run in sheet.runs for row in cue_rows(self.order, sheet, run)):
            if not self._begun:
                self._begun = True
                # Without the mark, Excel reads UTF-8 as a code page.
                text.write("\ufeff")
                lines.writerow(row)
            lines.writerow(map(_cell, row.values()))
        self.draft.write(text.getvalue().encode("utf-8", "replace"))


def _cell(cell: Cell) -> Cell:
    """CSV cannot mark a cell as text, so one that a spreadsheet would run starts with an apostrophe."""
    if isinstance(cell, date):
        return cell.isoformat()
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(FORMULA_STARTS) else cell
