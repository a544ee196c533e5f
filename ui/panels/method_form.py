"""The options of a mission's method, built from their own descriptions."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QWidget

from planner.missions.kind import Option
from ui.panels.fields import Field, choice_field
from ui.panels.inputs import NumberBox, add_row, form


class MethodForm(QWidget):
    def __init__(self, change: Callable[[str, object], None]) -> None:
        super().__init__()
        self._change, self._form = change, form()
        self._options: Mapping[str, Option] = {}
        self._fields: dict[str, Field] = {}
        self.setLayout(self._form)

    def show_options(self, options: Mapping[str, Option], given: object) -> None:
        if options is not self._options:
            while self._form.rowCount():
                self._form.removeRow(0)
            self._options, self._fields = options, {name: self._field(name, one) for name, one in options.items()}
            for name, field in self._fields.items():
                add_row(self._form, name, options[name].help, field.widget)
        for name, field in self._fields.items():
            field.show((given if isinstance(given, dict) else {}).get(name, options[name].default))

    def _field(self, name: str, option: Option) -> Field:
        # A box shows its least number as a word.
        tuned = round(option.low - 0.001, 3) if option.default is None else None

        def change(value: bool | float | str) -> None:
            self._change(name, None if value == option.default or value == tuned else option.typed(value))

        if option.choices:
            return choice_field({choice: choice for choice in option.choices}, change)
        if isinstance(option.default, bool):
            tick = QCheckBox()
            tick.toggled.connect(change)

            def show(value: object) -> None:
                with QSignalBlocker(tick):
                    tick.setChecked(value is True)

            return Field(tick, show)
        whole = isinstance(option.default, int)
        box = NumberBox(tuned or option.low, option.high, 1 if whole else 0.1, decimals=0 if whole else 3)
        box.setSpecialValueText("Tuned" if tuned else "")
        box.valueChanged.connect(change)
        return Field(box, lambda value: box.show_value(value if isinstance(value, int | float) else box.minimum()))
