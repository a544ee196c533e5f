"""A table of results that works out a row only when it is shown."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QSizePolicy, QTableView

from planner import wording
from planner.analysis.comparing import Change
from planner.scenario.items import Ref
from ui import widgets
from ui.document.workspace import Workspace

Index = QModelIndex | QPersistentModelIndex
Role, Align = Qt.ItemDataRole, Qt.AlignmentFlag
ROOT = QModelIndex()


class _Model(QAbstractTableModel):
    titles: Sequence[str] = ()
    count, wide = 0, 0
    cells: Callable[[int], Sequence[str]]

    def rowCount(self, parent: Index = ROOT) -> int:
        return self.count

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.titles)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Role.ToolTipRole:
            return widgets.plain_tip(self.cells(index.row())[index.column()])
        return self.cells(index.row())[index.column()] if role == Role.DisplayRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return self._alignment(section)
        return self.titles[section] if (role, orientation) == (Role.DisplayRole, Qt.Orientation.Horizontal) else None

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        return Align.AlignVCenter | (Align.AlignLeft if column == self.wide else Align.AlignRight)


class RowsTable(QTableView):
    chosen = Signal(int)
    """A row was clicked, or Enter was pressed on it."""

    def __init__(self, name: str, tip: str = "") -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self.verticalHeader().hide()
        self.horizontalHeader().setResizeContentsPrecision(30)
        widgets.describe(self, name, tip)
        self.clicked.connect(lambda index: self.chosen.emit(index.row()))

    def keyPressEvent(self, event: Any) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.currentIndex().isValid():
            self.chosen.emit(self.currentIndex().row())
        else:
            super().keyPressEvent(event)

    def fill(self, titles: Sequence[str], count: int, cells: Callable[[int], Sequence[str]], wide: int = 0) -> None:
        """The `wide` column takes what the others leave."""
        model, header = self._model, self.horizontalHeader()
        model.beginResetModel()
        model.titles, model.count, model.cells, model.wide = titles, count, cells, wide
        model.endResetModel()
        self.setVisible(count > 0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.resizeColumnsToContents()
        if titles:
            header.setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)

    def empty(self) -> None:
        self.fill((), 0, lambda row: ())


class ChangesTable(RowsTable):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Change by target", "Those that are worst off come first, and those that are best off last.")
        self._refs: list[Ref] = []
        self.chosen.connect(lambda row: workspace.document.select([self._refs[row]]))

    def show_changes(self, changes: list[Change], group: str, before: str, after: str) -> None:
        def cells(row: int) -> tuple[str, ...]:
            one = changes[row]
            old, new = wording.number(one.before), wording.number(one.after)
            return one.name, old, new, "same" if old == new else "worse" if one.after > one.before else "better"

        self._refs = [Ref(group, one.target) for one in changes]
        self.fill(("Ferry" if group == "ferries" else "Target", before, after, ""), len(changes), cells)


def tally(changes: list[Change]) -> str:
    moved = [one.after > one.before for one in changes if wording.number(one.before) != wording.number(one.after)]
    return f"{wording.count(sum(moved), 'target is', 'targets are')} worse off, and {len(moved) - sum(moved):,} better."
