"""Shows and edits what is selected: one item, or many at once."""

from collections import Counter
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QFrame, QScrollArea, QToolButton

from planner import wording
from planner.editing.deleting import Deletion
from planner.editing.moving import outline
from planner.editing.selection import counted
from planner.network.layout import distances_along, layout_of
from planner.scenario.items import Ref
from planner.scenario.model import WORDS
from ui import widgets
from ui.map.canvas import Canvas
from ui.map.tools.sensor import SensorTool
from ui.panels.inputs import TextBox, add_row, form
from ui.panels.item_form import ItemForm
from ui.panels.weights import WeightTable

NOTHING = "Click something on the map or in a table to see it here and change it."
# Where several kinds are selected, the first of these is shown.
ORDER = ("targets", "edges", "sensors", "lanes", "ferries", "nodes")
BUTTONS = ("split", "merge", "reverse", "add_ferry", "timetable", "curve", "delete")
FERRYING = ("timetable", "curve")


class Inspector(QScrollArea):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._document = canvas, canvas.workspace.document
        self._forms: dict[tuple[str, bool], ItemForm] = {}
        self._shown: ItemForm | None = None
        self._heading, self._holds = widgets.label("SITE", "heading"), widgets.label(role="muted", wrap=True)
        self._which = QComboBox()
        widgets.describe(
            self._which, "Part of the selection", "Several kinds of item are selected. Choose which to change."
        )
        self._name, site = TextBox(self._rename, "Unnamed site"), form()
        add_row(site, "Name", "What the sheets call the site.", self._name)
        self._name.setAccessibleName("Name of the site")
        self._site = widgets.holder(widgets.column(site, widgets.label(NOTHING, "muted", wrap=True)))
        self._fields, self._weights = widgets.column(), WeightTable(self._document)
        self._pick = widgets.tool_button(
            "Pick targets",
            self._pick_targets,
            "Pick its targets",
            "Click targets on the map to add them, or to take them out.",
        )
        self._buttons = widgets.row(self._pick)
        self._buttons.setSpacing(3)
        # A row of their own, or the panel would be too narrow for them.
        self._ferry_buttons = widgets.row()
        self._ferry_buttons.setSpacing(3)
        self._actions: dict[QToolButton, QAction] = {}
        self.also = widgets.label(role="muted", wrap=True)
        parts = (
            self._heading,
            self._holds,
            self._which,
            self._site,
            self._fields,
            self._weights,
            self._ferry_buttons,
            self._buttons,
            self.also,
        )
        self.setWidget(widgets.holder(widgets.column(*parts, None, margin=widgets.MARGIN)))
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._which.activated.connect(self._refresh)
        self._drawn: tuple[object, ...] = ()
        for signal in (self._document.changed, self._document.selected):
            signal.connect(self._refresh)
        canvas.naming_wanted.connect(self.start_naming)

    def offer(self, actions: dict[str, QAction]) -> None:
        """Each of these commands gets a button, which shows while it can be used."""
        for name in BUTTONS:
            button = widgets.tool_button(
                actions[name].iconText(), actions[name].trigger, actions[name].iconText(), actions[name].whatsThis()
            )
            (self._ferry_buttons if name in FERRYING else self._buttons).addWidget(button)
            self._actions[button] = actions[name]
            actions[name].enabledChanged.connect(self._follow_actions)
        for row in (self._buttons, self._ferry_buttons):
            row.addStretch()
        self._follow_actions()

    def start_naming(self) -> None:
        if self._shown:
            self._shown.start_naming()

    def _follow_actions(self) -> None:
        mixed = self._which.count() > 1
        for button, action in self._actions.items():
            ferrying = action.objectName() in ("add_ferry", *FERRYING)
            button.setVisible(
                action.isEnabled()
                and bool(self._document.selection)
                and not (ferrying and (mixed or self._group() not in ("lanes", "ferries")))
            )

    def _group(self) -> str:
        return str(self._which.currentData() or "")

    def _refresh(self) -> None:
        document, site = self._document, self._document.scenario
        sizes = Counter(ref.group for ref in document.selection)
        same_selection = bool(self._drawn) and self._drawn[1] == document.selection
        group = self._group() if same_selection else next((group for group in ORDER if sizes[group]), "")
        if self._drawn[1:] == (document.selection, group) and self._drawn[0] is site:
            return
        self._drawn = site, document.selection, group
        with QSignalBlocker(self._which):
            self._which.clear()
            for one in filter(sizes.get, ORDER):
                self._which.addItem(counted({one: sizes[one]})[0], one)
            self._which.setCurrentIndex(self._which.findData(group))
        items = document.chosen(group) if group else []
        self._which.setVisible(len(sizes) > 1)
        self._site.setVisible(not items)
        self._name.show_value(site.name)
        self._show_form(group, items)
        self._heading.setText("SITE" if not items else WORDS[group][0].upper() if document.one else "SELECTION")
        self._holds.setText(text := self._summary(group, items))
        self._holds.setVisible(bool(text))
        one_sensor = group == "sensors" and len(items) == 1
        for widget in (self._weights, self._pick):
            widget.setVisible(one_sensor)
        if one_sensor:
            self._weights.show_sensor(items[0])
        also = Deletion.of(site, document.selection).also() if items else ""
        self.also.setText(f"Deleting also takes {also}." if also else "")
        self._follow_actions()

    def _show_form(self, group: str, items: list[Any]) -> None:
        key = group, self._document.scenario.on_globe
        if items and key not in self._forms:
            self._forms[key] = made = ItemForm(self._document, group)
            self._fields.addWidget(made)
            for box in made.findChildren(TextBox):
                box.left.connect(self._canvas.setFocus)
        shown = self._forms[key] if items else None
        if self._shown and self._shown is not shown:
            self._shown.hide()
        self._shown = shown
        if shown:
            shown.show_items(items)
            shown.show()

    def _summary(self, group: str, items: list[Any]) -> str:
        site = self._document.scenario
        layout = layout_of(site)
        if not items:
            counts = counted({group: len(getattr(site, group)) for group in WORDS})
            return " · ".join(count.replace(" ", "\N{NO-BREAK SPACE}") for count in counts) or "Nothing is drawn yet."
        if group == "edges" and len(items) > 1:
            total = wording.distance(layout.length_m[[layout.edge_index[edge.id] for edge in items]].sum())
            return f"{total} in all" if self._which.count() > 1 else f"{len(items):,} streets, {total} in all"
        if group == "lanes" and len(items) == 1:
            ferries = wording.count(sum(ferry.lane == items[0].id for ferry in site.ferries), *WORDS["ferries"])
            return f"{wording.distance(distances_along(outline(site, Ref(group, items[0].id)))[-1])} · {ferries}"
        return "" if len(items) == 1 or self._which.count() > 1 else self._which.currentText()

    def _rename(self, name: str | None) -> None:
        self._document.edit("Rename site", replace(self._document.scenario, name=name))

    def _pick_targets(self) -> None:
        for sensor in self._document.chosen("sensors")[:1]:
            self._document.select([Ref("sensors", sensor.id)])
            self._canvas.tool_of(SensorTool).pick_for(sensor.id)
            self._canvas.setFocus()
