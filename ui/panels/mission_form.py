"""The chosen mission's settings, built from their own descriptions."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QWidget

from planner.missions.registry import KINDS
from planner.plans.configuring import following
from planner.scenario import edits
from ui import widgets
from ui.document import gestures
from ui.map.canvas import Canvas
from ui.panels.fields import Field, make_field
from ui.panels.growths import GrowthChoice
from ui.panels.inputs import TextBox, add_row, form
from ui.panels.method_form import MethodForm


class MissionForm(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas, self._document = canvas, canvas.workspace.document
        self._kind: str | None = None
        self._fields: dict[str, Field] = {}
        self._growths: GrowthChoice | None = None
        self._form = form()
        self._name = TextBox(self._rename)
        add_row(self._form, "Name", "What the sheets call this mission.", self._name)
        self._advanced = QCheckBox("Advanced")
        widgets.describe(self._advanced, "Advanced", "Show the settings that most missions leave alone.")
        self._advanced.toggled.connect(self._refresh)
        self._options = MethodForm(self._change_option)
        head = widgets.row(widgets.label("MISSION", "heading"), None, self._advanced)
        self.setLayout(widgets.column(head, self._form, self._options))
        self._document.changed.connect(self._refresh)
        self._document.mission_chosen.connect(self._refresh)

    def _refresh(self) -> None:
        if (mission := self._document.mission) is None:
            return
        if mission.kind != self._kind:
            self._build(mission.kind)
        self._name.setPlaceholderText(mission.id)
        self._name.show_value(mission.name)
        left_alone = following(self._document.scenario, mission) if self._fields else set()
        for name, field in self._fields.items():
            settings = KINDS[mission.kind].settings
            # Fixed places settle the number that they exclude.
            rival = mission.settings.get(settings.asks()[name].excludes or "")
            value = mission.settings.get(name, settings.model_fields[name].get_default(call_default_factory=True))
            field.show(len(rival) if isinstance(rival, list) else value)
            in_use = name in mission.settings and name not in left_alone
            self._form.setRowVisible(
                field.widget, not settings.asks()[name].advanced or self._advanced.isChecked() or in_use
            )
        if self._growths:
            self._growths.refresh()
        methods = KINDS[mission.kind].methods if mission.kind in KINDS else {}
        method = methods.get(str(mission.settings.get("method", "best")))
        self._options.show_options(method.options if method else {}, given := mission.settings.get("options"))
        self._options.setVisible(bool(method and method.options and (self._advanced.isChecked() or given)))

    def _change_option(self, name: str, value: object) -> None:
        given = self._document.mission.settings.get("options") if self._document.mission else None
        options = (given if isinstance(given, dict) else {}) | {name: value}
        kept = {key: one for key, one in options.items() if one is not None}
        gestures.change_setting(self._document, "options", name, kept or None, run=True)

    def _build(self, kind: str) -> None:
        while self._form.rowCount() > 1:
            self._form.removeRow(1)
        self._kind, self._fields, self._growths = kind, {}, None
        for name, ask in KINDS[kind].settings.asks().items() if kind in KINDS else ():
            if field := make_field(self._canvas, KINDS[kind], name, ask):
                self._fields[name] = field
                add_row(self._form, ask.label, ask.help, field.widget)
        if kind in KINDS and KINDS[kind].timed_losses:
            self._growths = GrowthChoice(self._canvas.workspace)
            self._form.insertRow(1, self._growths)

    def _rename(self, name: str | None) -> None:
        if mission := self._document.mission:
            self._document.edit(
                "Rename mission", edits.put(self._document.scenario, "missions", replace(mission, name=name))
            )
