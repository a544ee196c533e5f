"""A sortable table of targets that shares the window's one selection."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableWidget, QTableWidgetItem

from planner.scenario.items import Ref
from ui import widgets
from ui.document.workspace import Workspace

Align = Qt.AlignmentFlag


class Column(NamedTuple):
    title: str
    text: Callable[[Any], str]


class TargetTable(QTableWidget):
    """Only the rows in sight are written out. A model in Python would ask for the GIL hundreds of times in
    each repaint, which stalls the window while a worker is busy."""

    def __init__(self, workspace: Workspace, name: str, columns: Sequence[Column], sort_by: int) -> None:
        super().__init__(0, len(columns))
        self._workspace, self._columns = workspace, columns
        self._rows: list[tuple[Any, ...]] = []
        self._written: dict[int, tuple[Any, ...]] = {}
        widgets.describe(self, name)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setMinimumHeight(70)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        for index, column in enumerate(columns):
            self.setHorizontalHeaderItem(index, _cell(column.title, index))
            header.resizeSection(index, self.fontMetrics().horizontalAdvance(column.title) + 20)
        header.setHighlightSections(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        header.setSortIndicatorShown(True)
        header.setSortIndicator(sort_by, Qt.SortOrder.DescendingOrder)
        header.sortIndicatorChanged.connect(lambda: self.fill(self._rows))
        self.verticalScrollBar().valueChanged.connect(self._write)
        self.itemSelectionChanged.connect(self._picked)
        self.activated.connect(lambda index: workspace.sought.emit(Ref("targets", self._rows[index.row()][0])))
        workspace.document.selected.connect(self._follow)

    def fill(self, rows: list[tuple[Any, ...]]) -> None:
        """A row is a target's id, then one value for each column."""
        header = self.horizontalHeader()
        descending = header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        column = header.sortIndicatorSection() + 1
        self._rows = sorted(rows, key=lambda row: _sort_key(row[column]), reverse=descending)
        self._written = {index: row for index, row in self._written.items() if index < len(rows)}
        with QSignalBlocker(self):
            self.setRowCount(len(rows))
        self._follow()
        self._write()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._write()

    def _write(self) -> None:
        first = max(0, self.rowAt(0))
        in_sight = self.viewport().height() // self.verticalHeader().defaultSectionSize() + 2
        for index, row in enumerate(self._rows[first : first + in_sight], first):
            if self._written.get(index) != row:
                self._written[index] = row
                for place, (column, value) in enumerate(zip(self._columns, row[1:], strict=True)):
                    self.setItem(index, place, _cell(column.text(value), place))

    def _picked(self) -> None:
        if rows := self.selectionModel().selectedRows():
            self._workspace.document.select(Ref("targets", self._rows[rows[0].row()][0]))

    def _follow(self) -> None:
        selection = self._workspace.document.selection
        wanted = selection.id if selection and selection.group == "targets" else None
        index = next((index for index, row in enumerate(self._rows) if row[0] == wanted), None)
        with QSignalBlocker(self):
            if index is None:
                self.clearSelection()
            else:
                self.setCurrentCell(index, 0)


def _cell(text: str, column: int) -> QTableWidgetItem:
    item = QTableWidgetItem(text)
    item.setTextAlignment(Align.AlignVCenter | (Align.AlignRight if column else Align.AlignLeft))
    item.setToolTip(widgets.plain_tip(text))
    return item


def _sort_key(value: str | float) -> Any:
    """Numbers that differ only by rounding keep their order, so that rows do not jump about."""
    return value.casefold() if isinstance(value, str) else float(f"{value:.5g}")
