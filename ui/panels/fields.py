"""One editor for each way in which a setting can be asked for."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt, QTime
from PySide6.QtWidgets import QComboBox, QLineEdit, QSizePolicy, QTimeEdit, QWidget

from planner import wording
from planner.errors import about
from planner.importers.clocks import DAY_S, clock, typed_seconds
from planner.importers.measures import shares
from planner.missions.kind import Kind
from planner.missions.settings import Ask
from planner.network.layout import layout_of
from planner.network.survey import place_name
from planner.scenario.edits import named_ids
from planner.scenario.values import CLOCK, LARGEST, MOST_UNITS, clock_seconds
from ui import widgets
from ui.document import gestures
from ui.map.canvas import Canvas
from ui.map.tools.pick import PickTool, picker
from ui.panels.inputs import NumberBox, SpeedBox, TextBox

# By input: the box's limits, step, unit and decimals, and the setting's units in one of the box's.
NUMBERS = {
    "count": ((1, MOST_UNITS, 1, "", 0), 1),
    "amount": ((0, LARGEST, 10, "", 3), 1),
    "hours": ((0.01, 1000, 1, "h", 2), 3600),
    "minutes": ((0.01, 1e6, 5, "min", 2), 60),
    "seconds": ((0.01, 1e6, 5, "s", 2), 1),
    "metres": ((0, 1e6, 50, "m", 1), 1),
    "speed": ((0.1, 1000, 5, "km/h", 2), 1),
}
PICKED: dict[str | None, str] = {"targets": "target", "edges": "street", "lanes": "lane", "sensors": "sensor"}
# Lists of these name exceptions. An unset list of any other stands for all.
EXCEPTED = ("edges", "sensors")


class Field(NamedTuple):
    widget: QWidget
    show: Callable[[Any], None]


def make_field(canvas: Canvas, kind: Kind[Any, Any], name: str, ask: Ask) -> Field | None:
    """None for a setting that has no editor, which the form then leaves as it is."""

    def change(value: object) -> None:
        gestures.change_setting(canvas.workspace.document, name, ask.label, value, run=True)

    if ask.input in NUMBERS:
        return _number(ask, change)
    if ask.input == "boat_speed":
        speed = SpeedBox(canvas.workspace.settings, ask.label, change)
        return Field(speed, speed.show_value)
    if ask.input == "day_clock":
        return _typed(canvas, ask, change, lambda text: clock(typed_seconds(text)), str)
    if ask.input == "shares":
        return _typed(canvas, ask, change, shares, _percentages)
    if ask.input == "clock":
        return _clock(change)
    if ask.input in ("id", "ids", "places", "chances"):
        control = _Picker(canvas, name, ask)
        return Field(control, control.show_value)
    if ask.input == "choice":
        return choice_field(dict(ask.choices), change)
    if name == "method" and len(kind.methods) > 1:
        # Another method has other options.
        return choice_field(
            {method: method for method in kind.methods},
            lambda method: gestures.change_settings(
                canvas.workspace.document, {name: method, "options": None}, ask.label
            ),
        )
    return None


def _number(ask: Ask, change: Callable[[object], None]) -> Field:
    arguments, factor = NUMBERS[ask.input]
    box = NumberBox(*arguments)
    if ask.unset:
        box.setMinimum(0)
        box.setSpecialValueText(ask.unset)

    def changed(value: float) -> None:
        change(None if ask.unset and not value else int(value) if ask.input == "count" else round(value * factor, 6))

    box.valueChanged.connect(changed)
    return Field(box, lambda value: box.show_value(value / factor if isinstance(value, int | float) else 0))


def _typed(
    canvas: Canvas,
    ask: Ask,
    change: Callable[[object], None],
    read: Callable[[str], object],
    write: Callable[[Any], str],
) -> Field:
    """Text that cannot be read is refused with the cause, and the stored value comes back."""

    def typed(text: str | None) -> None:
        with gestures.attempt(canvas.workspace.document), about(ask.label.lower()):
            change(read(text or ""))
        box.put_back()

    box = TextBox(typed)
    return Field(box, lambda value: box.show_value(write(value) if isinstance(value, str | list | tuple) else ""))


def _percentages(chances: Sequence[object]) -> str:
    return ", ".join(f"{100 * one:.10g}%" if isinstance(one, int | float) else str(one) for one in chances)


def _clock(change: Callable[[object], None]) -> Field:
    box = QTimeEdit()
    box.setDisplayFormat("HH:mm")
    box.setWrapping(True)
    box.setKeyboardTracking(False)
    widgets.WheelGuard(box)
    box.timeChanged.connect(lambda time: change(time.toString("HH:mm")))

    def show(value: object) -> None:
        seconds = clock_seconds(value) if isinstance(value, str) and CLOCK.fullmatch(value) else 0
        if (time := QTime(0, 0).addSecs(seconds % DAY_S)) != box.time():
            with QSignalBlocker(box):
                box.setTime(time)

    return Field(box, show)


def choice_field(names: dict[str, str], change: Callable[[str], object]) -> Field:
    box = QComboBox()
    for value, name in names.items():
        box.addItem(name, value)
    box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    widgets.WheelGuard(box)
    box.activated.connect(lambda: change(box.currentData()))
    return Field(box, lambda value: box.setCurrentIndex(box.findData(str(value))))


class _Picker(QWidget):
    """Says what is picked, and starts the tool that picks on the map."""

    def __init__(self, canvas: Canvas, name: str, ask: Ask) -> None:
        super().__init__()
        self._canvas, self._name, self._ask = canvas, name, ask
        self._text = QLineEdit(readOnly=True)
        self._text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._pick = widgets.tool_button(
            "Pick", self._toggle, f"Pick {ask.label.lower()}", f"{ask.help} Click here, then on the map."
        )
        self._pick.setCheckable(True)
        self._clear = widgets.tool_button("×", self._unset, f"Clear {ask.label.lower()}", "Clear")
        layout = widgets.row(self._text, self._clear, self._pick)
        layout.setStretch(0, 1)
        layout.setSpacing(2)
        self.setLayout(layout)
        canvas.tool_changed.connect(self._follow_tool)

    def show_value(self, value: object) -> None:
        layout = layout_of(self._canvas.workspace.document.scenario)
        if self._ask.input == "id":
            node = layout.node_index.get(value) if isinstance(value, str) else None
            text = "Not set" if node is None else place_name(layout, node) or f"Junction {value}"
        elif self._ask.input == "places":
            text = f"{len(value)} fixed" if isinstance(value, list | tuple) else self._ask.unset or ""
        elif self._ask.input == "chances":
            text = wording.count(len(value), "target") if isinstance(value, dict) and value else "None"
        elif isinstance(value, list | tuple) and (value or self._ask.group not in EXCEPTED):
            text = wording.count(len(value), PICKED[self._ask.group])
        else:
            text = "None" if self._ask.group in EXCEPTED else "All"
        self._clear.setVisible(self._ask.input != "id" and (isinstance(value, list) or bool(value)))
        self._text.setText(text)
        self._text.setCursorPosition(0)
        widgets.describe(self._text, self._ask.label, text)
        # Tab passes over the text, so a screen reader has it from the button.
        self._pick.setAccessibleDescription(f"{text}. {self._ask.help}")

    def _unset(self) -> None:
        """Places that are freed leave their number behind."""
        document, changes = self._canvas.workspace.document, dict[str, object]({self._name: None})
        if self._ask.excludes and document.mission:
            changes[self._ask.excludes] = len(named_ids(document.mission, self._name)) or None
        gestures.change_settings(document, changes, self._ask.label)

    def _toggle(self) -> None:
        self._canvas.use(picker(self._ask)(self._canvas, self._name, self._ask) if self._pick.isChecked() else None)
        self._canvas.setFocus()

    def _follow_tool(self) -> None:
        tool = self._canvas.tool
        self._pick.setChecked(isinstance(tool, PickTool) and tool.setting == self._name)
