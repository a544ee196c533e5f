"""The site's targets, sensors or ferries, to search, edit, copy and paste as in a spreadsheet."""

from typing import Any

from PySide6.QtCore import QEvent, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidgetItem,
    QWidget,
)

from planner.editing.fields import Field, Reading, fields_of
from planner.editing.selection import refs
from planner.editing.spreadsheet import cells_text, paste_cells
from planner.importers.features import key
from planner.scenario.items import Item
from planner.scenario.model import WORDS
from ui.document import clipboard, gestures
from ui.document.workspace import Workspace
from ui.panels.table import Column, ItemTable

Trigger = QAbstractItemView.EditTrigger
LETTERS = {
    "name": 15,
    "instructions": 9,
    "targets": 38,
    "timetable": 42,
    "lane": 26,
    "vessel": 10,
    "value": 6,
    "loss_rate": 8,
    "x": 11,
    "y": 11,
}
# A ferry's name holds a time and two landings.
FERRY_LETTERS = LETTERS | {"name": 30}
EMPTY = {
    "targets": "No targets yet. Choose Target and click a street, import a list, or paste rows with their coordinates.",
    "sensors": "No sensors yet. Choose Sensor and draw one, import a list, or paste rows.",
    "ferries": "No ferries yet. Import a GTFS feed or a timetable, or draw a lane and add a ferry to it.",
}


class _Uncut(QStyledItemDelegate):
    """Qt's own editor would cut a long list off at 32,767 letters."""

    def createEditor(
        self, parent: QWidget, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QWidget:
        return QLineEdit(parent, maxLength=2**31 - 1, frame=False)


class SiteTable(ItemTable):
    timetable_wanted = Signal()

    def __init__(self, workspace: Workspace, group: str) -> None:
        super().__init__(workspace, group.capitalize(), group)
        self._document, self._sought = workspace.document, ""
        self._reading = Reading(self._document.scenario)
        self._items: dict[str, Item] = {}
        self._fields: tuple[Field, ...] = ()
        self.setEditTriggers(Trigger.DoubleClicked | Trigger.EditKeyPressed | Trigger.AnyKeyPressed)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setItemDelegate(_Uncut(self))
        self.itemChanged.connect(self._typed)
        for signal in (self._document.changed, workspace.look.changed):
            signal.connect(self._refresh)

    def search(self, text: str) -> None:
        self._sought = key(text)
        self._refresh()

    def value(self, id: str, column: int) -> Any:
        return self._reading.value(self._items[id], self._fields[column].key)

    def text(self, id: str, column: int) -> tuple[str, str]:
        item, field = self._items[id], self._fields[column].key
        return self._reading.text(item, field), self._reading.default(item, field)

    def copy(self) -> None:
        rows = (
            [self.text(id, 0)[0] or id, *(self.text(id, n)[0] for n in range(1, len(self._fields)))]
            for id in self.chosen()
        )
        clipboard.copy(self._document, cells_text(self._fields, rows))

    def paste(self) -> None:
        document, chosen = self._document, self.chosen()
        # With no row selected, cells with no header are new rows.
        rows = chosen if len(chosen) > 1 else self.ids[self.currentRow() :] if chosen else []
        with gestures.attempt(document):
            text, column = QGuiApplication.clipboard().text(), max(0, self.currentColumn()) if chosen else 0
            pasted = paste_cells(document.scenario, self.group, text, rows, column, fill=len(chosen) > 1)
            document.edit(f"Paste {WORDS[self.group][1]}", pasted.scenario, select=refs(self.group, pasted.ids))
            document.said.emit(pasted.report)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (index := self.indexAt(event.position().toPoint())).isValid() and self._fields[
            index.column()
        ].key == "timetable":
            self.timetable_wanted.emit()
        else:
            super().mouseDoubleClickEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def event(self, event: QEvent) -> bool:
        # Typing goes into the cell, although single letters choose the map's tools elsewhere.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            plain = not event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier)
            if plain and (event.key() == Qt.Key.Key_F2 or (event.text() and event.text().isprintable())):
                event.accept()
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.ids:
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.workspace.look.theme.muted)
                text = f"None of the {WORDS[self.group][1]} matches the search." if self._items else EMPTY[self.group]
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, text)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        scenario = self._document.scenario
        self._reading, self._fields = Reading(scenario), fields_of(scenario, self.group)
        self._items = {item.id: item for item in getattr(scenario, self.group)}
        letters = FERRY_LETTERS if self.group == "ferries" else LETTERS
        self.set_columns([Column(f.title, f.input == "number", f.help, letters.get(f.key, 0)) for f in self._fields])
        self.fill(
            [id for id, item in self._items.items() if self._matches(item)] if self._sought else list(self._items)
        )

    def _matches(self, item: Item) -> bool:
        texts = [item.id, *(self._reading.text(item, field.key) for field in self._fields if field.input == "text")]
        return self._sought in key(" ".join(texts))

    def _typed(self, cell: QTableWidgetItem) -> None:
        row, before = cell.row(), self._document.scenario
        gestures.change_field(self._document, self.group, [self.ids[row]], self._fields[cell.column()], cell.text())
        if self._document.scenario is before:
            self.write_row(row)
