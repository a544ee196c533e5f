"""A sortable table of items that shares the window's one selection."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from planner.editing.selection import ids_in, refs
from planner.scenario.items import Ref
from ui import widgets
from ui.document.workspace import Workspace

Align = Qt.AlignmentFlag
DIGITS = re.compile(r"\d+")


class Column(NamedTuple):
    title: str
    numeric: bool = False
    tip: str = ""
    letters: int = 0
    """Its width, where its title is too short to go by."""


class ItemTable(QTableWidget):
    """Only the rows in sight are written out. A model in Python would ask for the GIL hundreds of times in
    each repaint, which stalls the window while a worker is busy."""

    def __init__(self, workspace: Workspace, name: str, group: str) -> None:
        super().__init__()
        self.workspace, self.group = workspace, group
        self.ids: list[str] = []
        """In the order of the rows."""
        self._unsorted: Sequence[str] = []
        self._columns: Sequence[Column] = []
        self._written: set[int] = set()
        widgets.describe(self, name)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setMinimumHeight(70)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.sortIndicatorChanged.connect(lambda: self.fill(self._unsorted))
        self.verticalScrollBar().valueChanged.connect(self._write)
        self.itemSelectionChanged.connect(self._picked)
        workspace.document.selected.connect(self._follow)

    def value(self, id: str, column: int) -> Any:
        """What a cell is sorted by."""
        raise NotImplementedError

    def text(self, id: str, column: int) -> tuple[str, str]:
        """(what a cell holds, what to show in grey if that is nothing)."""
        raise NotImplementedError

    def set_columns(self, columns: Sequence[Column]) -> None:
        if columns == self._columns:
            return
        # The rows belong to what was shown before, and new columns would have them sorted and written again.
        self.fill([])
        self._columns, metrics = columns, self.fontMetrics()
        self.setColumnCount(len(columns))
        for index, column in enumerate(columns):
            self.setHorizontalHeaderItem(index, cell := self._cell(index))
            cell.setText(column.title)
            cell.setToolTip(widgets.plain_tip(column.tip))
            self.horizontalHeader().resizeSection(
                index, max(metrics.horizontalAdvance(t) for t in (column.title, "n" * column.letters)) + 16
            )

    def fill(self, ids: Sequence[str]) -> None:
        header, self._unsorted = self.horizontalHeader(), ids
        descending, column = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder, header.sortIndicatorSection()
        self.ids = list(ids)
        if 0 <= column < self.columnCount():
            self.ids.sort(key=lambda id: _sort_key(self.value(id, column)), reverse=descending)
        self._written.clear()
        with QSignalBlocker(self):
            self.setRowCount(len(ids))
        self._follow()
        self._write()

    def chosen(self) -> list[str]:
        """The selected rows' ids, from the top."""
        ids = ids_in(self.workspace.document.selection, self.group)
        return [id for id in self.ids if id in ids]

    def seek(self, index: QModelIndex) -> None:
        self.workspace.sought.emit(Ref(self.group, self.ids[index.row()]))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._write()

    def write_row(self, row: int) -> None:
        self._written.add(row)
        with QSignalBlocker(self):
            for column in range(self.columnCount()):
                if (cell := self.item(row, column)) is None:
                    self.setItem(row, column, cell := self._cell(column))
                text, default = self.text(self.ids[row], column)
                cell.setText(text or default)
                cell.setToolTip(widgets.plain_tip(text[:400]))
                cell.setData(Qt.ItemDataRole.ForegroundRole, None if text else self.workspace.look.theme.muted)

    def _write(self) -> None:
        first = max(0, self.rowAt(0))
        in_sight = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        for row in range(first, min(first + in_sight, len(self.ids))):
            if row not in self._written:
                self.write_row(row)

    def _selected_rows(self) -> list[int]:
        parts = self.selectedRanges()
        return sorted({row for part in parts for row in range(part.topRow(), part.bottomRow() + 1)})

    def _picked(self) -> None:
        self.workspace.document.select(refs(self.group, (self.ids[row] for row in self._selected_rows())))

    def _follow(self) -> None:
        ids, model = ids_in(self.workspace.document.selection, self.group), self.selectionModel()
        rows, wanted = [row for row, id in enumerate(self.ids) if id in ids] if ids else [], QItemSelection()
        if rows == self._selected_rows():
            return
        for _, run in groupby(enumerate(rows), key=lambda pair: pair[1] - pair[0]):
            (_, first), *rest = run
            wanted.select(self.model().index(first, 0), self.model().index(first + len(rest), self.columnCount() - 1))
        with QSignalBlocker(self):
            if rows and self.currentRow() not in rows:
                self.setCurrentCell(rows[0], max(0, self.currentColumn()), QItemSelectionModel.SelectionFlag.NoUpdate)
            model.select(wanted, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _cell(self, column: int) -> QTableWidgetItem:
        item = QTableWidgetItem()
        item.setTextAlignment(
            Align.AlignVCenter | (Align.AlignRight if self._columns[column].numeric else Align.AlignLeft)
        )
        return item


def _sort_key(value: str | float | None) -> tuple[int, Any]:
    """Empty cells come first, and "Gate 9" before "Gate 10"."""
    if isinstance(value, str):
        return 2, DIGITS.sub(lambda digits: digits[0].zfill(12), value.casefold())
    return (0, 0) if value is None else (1, value)
