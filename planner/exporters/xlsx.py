"""A roster as a workbook: its shifts at a glance, and all their cues."""

import io
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from tempfile import TemporaryDirectory
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from planner import files
from planner.errors import InputError
from planner.exporters.order import TRAINING, Order, Pulse, Writer
from planner.exporters.rows import Row, cue_rows, summary
from planner.patrols.sheet import Sheet
from planner.progress import Progress

MOST_ROWS = 2**20
WIDTHS = {"unit": 18, "sensor": 22, "text": 55, "street": 28, "note": 40, "from": 36} | dict.fromkeys(
    ("time", "start", "end"), 19
)


class XlsxWriter(Writer):
    def __init__(self, order: Order, draft: files.Draft) -> None:
        super().__init__(order, draft)
        with files.writing(draft.path):
            # The rows wait on disk, in a private folder.
            self._scratch, self._data = TemporaryDirectory(ignore_cleanup_errors=True), io.BytesIO()
            options = {"constant_memory": True, "tmpdir": self._scratch.name, "remove_timezone": True}
            self._book = book = xlsxwriter.Workbook(self._data, options)
            self._shifts, self._cues = book.add_worksheet("Roster"), book.add_worksheet("Cues")
        book.set_properties({"title": order.title.encode(errors="replace").decode()})
        self._bold, self._text = book.add_format({"bold": True, "bottom": 1}), book.add_format({"num_format": "@"})
        self._day = book.add_format({"num_format": "yyyy-mm-dd"})
        self._moment = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        self._rows = dict.fromkeys((self._shifts, self._cues), 0)

    def add(self, sheet: Sheet, pulse: Pulse) -> None:
        with files.writing(self.draft.path):
            for run in sheet.runs:
                self._append(self._shifts, summary(self.order, sheet, run))
                for row in cue_rows(self.order, sheet, run):
                    self._append(self._cues, row)

    def finish(self, progress: Progress) -> Iterable[str]:
        progress("Packing the workbook", None)
        with files.writing(self.draft.path):
            try:
                self._book.close()
            except FileCreateError as error:
                raise error.args[0] from error
        self.draft.write(self._data.getvalue())
        return ()

    def close(self) -> None:
        for table in self._rows:
            with suppress(OSError):
                table.row_data_fh.close()
        self._scratch.cleanup()

    def _append(self, table: Any, row: Row) -> None:
        if not self._rows[table]:
            self._begin(table, list(row))
        self._rows[table] = number = self._rows[table] + 1
        if number == MOST_ROWS:
            raise InputError(f"{self.draft.path}: a workbook holds {MOST_ROWS:,} rows at most. Export fewer days.")
        for column, given in enumerate(row.values()):
            cell = given.encode(errors="replace").decode() if isinstance(given, str) else given
            if isinstance(cell, str) and cell.startswith("<r>") and cell.endswith("</r>"):
                # The library would pass this on as its own markup.
                table.write_rich_string(number, column, cell[0], cell[1], cell[2:], self._text)
            elif isinstance(cell, str):
                table.write_string(number, column, cell, self._text)
            elif isinstance(cell, date):
                table.write_datetime(number, column, cell, self._moment if isinstance(cell, datetime) else self._day)
            elif cell is not None:
                table.write_number(number, column, cell)

    def _begin(self, table: Any, names: list[str]) -> None:
        for column, name in enumerate(names):
            table.set_column(column, column, WIDTHS.get(name, 12))
        table.write_row(0, 0, names, self._bold)
        table.freeze_panes(1, 0)
        table.repeat_rows(0)
        table.set_landscape()
        table.fit_to_pages(1, 0)
        if self.order.roster.seeded:
            table.set_header(f"&C{TRAINING}")
        table.set_footer(f"&CRoster {self.order.roster.number} · Page &P of &N")
