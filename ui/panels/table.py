"""A sortable table of targets that shares the window's one selection."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from planner.scenario.items import Ref
from ui import widgets
from ui.document.workspace import Workspace

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()


class Column(NamedTuple):
    title: str
    text: Callable[[Any], str]


class _Rows(QAbstractTableModel):
    """A row is a target's id, then one value for each column."""

    def __init__(self, columns: Sequence[Column], parent: QObject) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows: list[tuple[Any, ...]] = []
        self._order = 0, Qt.SortOrder.AscendingOrder

    def fill(self, rows: list[tuple[Any, ...]]) -> None:
        column, order = self._order
        self.beginResetModel()
        self.rows = sorted(
            rows, key=lambda row: _sort_key(row[column + 1]), reverse=order == Qt.SortOrder.DescendingOrder
        )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = column, order
        self.fill(self.rows)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role in (Role.DisplayRole, Role.ToolTipRole):
            text = self.columns[index.column()].text(self.rows[index.row()][index.column() + 1])
            return text if role == Role.DisplayRole else widgets.plain_tip(text)
        return _alignment(index.column()) if role == Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation != Qt.Orientation.Horizontal:
            return None
        return {
            Role.DisplayRole.value: self.columns[section].title,
            Role.TextAlignmentRole.value: _alignment(section),
        }.get(role)


class TargetTable(QTableView):
    def __init__(self, workspace: Workspace, name: str, columns: Sequence[Column], sort_by: int) -> None:
        super().__init__()
        self._workspace, self._model = workspace, _Rows(columns, self)
        self._following = False
        widgets.describe(self, name)
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setMinimumHeight(70)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for index, column in enumerate(columns[1:], 1):
            header.resizeSection(index, self.fontMetrics().horizontalAdvance(column.title) + 24)
        self.setSortingEnabled(True)
        self.sortByColumn(sort_by, Qt.SortOrder.DescendingOrder)
        self.selectionModel().selectionChanged.connect(self._picked)
        self.activated.connect(lambda index: workspace.sought.emit(Ref("targets", self._model.rows[index.row()][0])))
        self._model.modelReset.connect(self._follow)
        workspace.document.selected.connect(self._follow)

    def fill(self, rows: list[tuple[Any, ...]]) -> None:
        self._model.fill(rows)

    def _picked(self) -> None:
        if not self._following and (rows := self.selectionModel().selectedRows()):
            self._workspace.document.select(Ref("targets", self._model.rows[rows[0].row()][0]))

    def _follow(self) -> None:
        selection = self._workspace.document.selection
        wanted = selection.id if selection and selection.group == "targets" else None
        row = next((row for row, values in enumerate(self._model.rows) if values[0] == wanted), None)
        self._following = True
        if row is None:
            self.clearSelection()
        else:
            self.setCurrentIndex(self._model.index(row, 0))
            self.scrollTo(self._model.index(row, 0))
        self._following = False


def _alignment(column: int) -> Qt.AlignmentFlag:
    return Qt.AlignmentFlag.AlignVCenter | (Qt.AlignmentFlag.AlignRight if column else Qt.AlignmentFlag.AlignLeft)


def _sort_key(value: str | float) -> Any:
    """Numbers that differ only by rounding keep their order, so that rows do not jump about."""
    return value.casefold() if isinstance(value, str) else float(f"{value:.5g}")
