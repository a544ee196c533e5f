"""The fields of the selected items of one list. A change goes to all of them."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from planner.editing.fields import LANDINGS, Field, Reading, fields_of
from ui import widgets
from ui.document import gestures
from ui.document.document import Document
from ui.panels.inputs import TextBox, add_row, form

SEVERAL = "Several values"
State = Qt.CheckState


class ItemForm(QWidget):
    def __init__(self, document: Document, group: str) -> None:
        super().__init__()
        self._document, self._group, self._form = document, group, form()
        self._items: list[Any] = []
        self._editors: dict[Field, TextBox | QCheckBox] = {}
        for field in fields_of(document.scenario, group):
            if field.input == "flag":
                self._editors[field] = box = QCheckBox(field.label)
                widgets.describe(box, field.label, field.help)
                box.clicked.connect(partial(self._ticked, field, box))
                self._form.addRow(box)
            elif field.inspected:
                self._editors[field] = line = TextBox(partial(self._change, field))
                add_row(self._form, field.title, field.help, line)
                line.setAccessibleName(field.label)
        self.setLayout(self._form)

    def start_naming(self) -> None:
        name = next(iter(self._editors.values()))
        name.setFocus()
        if isinstance(name, TextBox):
            name.selectAll()

    def show_items(self, items: list[Any]) -> None:
        reading, others = Reading(self._document.scenario), [i.id for i in items[:2]] != [i.id for i in self._items[:2]]
        self._items = items
        for field, editor in self._editors.items():
            first = reading.value(items[0], field.key)
            alike = all(reading.value(item, field.key) == first for item in items[1:])
            self._form.setRowVisible(editor, self._suits(field, items))
            if isinstance(editor, QCheckBox):
                editor.setCheckState(
                    State.PartiallyChecked if not alike else State.Checked if first else State.Unchecked
                )
                continue
            default = reading.default(items[0], field.key) if len(items) == 1 else ""
            editor.setPlaceholderText(default if alike else SEVERAL)
            editor.setModified(editor.isModified() and not others)
            editor.show_value(reading.text(items[0], field.key) if alike else "")

    def _suits(self, field: Field, items: list[Any]) -> bool:
        if field.key == "radius_m":
            return all(sensor.radius_m is not None for sensor in items)
        if field.key in ("x", "y", *LANDINGS):
            return len(items) == 1
        return field.key != "dead_end" or any(n.dead_end for n in items)

    def _ticked(self, field: Field, box: QCheckBox) -> None:
        box.setTristate(False)
        self._change(field, "no" if all(getattr(item, field.key) for item in self._items) else "yes")

    def _change(self, field: Field, text: str | None) -> None:
        before = self._document.scenario
        # The box may be losing the focus just because its items have gone.
        there = {item.id for item in getattr(before, self._group)}
        if not (ids := [item.id for item in self._items if item.id in there]):
            return
        gestures.change_field(self._document, self._group, ids, field, text or "")
        if self._document.scenario is before:
            self.show_items(self._items)
