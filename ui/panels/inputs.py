"""Boxes for numbers and text that report a change only when the user has made one."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSettings, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QValidator
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QLineEdit, QSizePolicy, QToolTip, QWidget

from planner import wording
from planner.errors import InputError
from planner.importers.measures import measure
from ui import widgets

Keys = QKeySequence.StandardKey
SPEED_UNIT, SPEED_UNITS = "speed_unit", {"km/h": 1.0, "knots": wording.KNOT_KMH}


class NumberBox(QDoubleSpinBox):
    """Shows only the decimals that it needs, and takes a decimal comma as well as a point, and other units."""

    def __init__(self, low: float, high: float, step: float = 1, unit: str = "", decimals: int = 3) -> None:
        super().__init__()
        self.unit = unit
        self.refusal: str | None = None
        """Why what was typed last was not taken."""
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSingleStep(step)
        self.setSuffix(f" {unit}" if unit else "")
        self.setKeyboardTracking(False)
        self.setAccelerated(True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(80)
        widgets.WheelGuard(self)
        for signal in (self.valueChanged, self.lineEdit().textEdited):
            signal.connect(self.forget_refusal)

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}"
        return (text.rstrip("0").rstrip(".") if "." in text else text).replace(".", self.locale().decimalPoint())

    def valueFromText(self, text: str) -> float:
        try:
            return self._typed(text)
        except ValueError:
            return self.value()

    def validate(self, text: str, pos: int) -> tuple[QValidator.State, str, int]:
        """Anything may be typed, and what is no number goes back to the last one. Dropping single keys, as Qt
        does, would turn 7,5 into 75."""
        return QValidator.State.Intermediate if self._fault(text) else QValidator.State.Acceptable, text, pos

    def fixup(self, text: str) -> str:
        """Qt calls this just before it goes back to the last number."""
        if text != self.specialValueText() or not text:
            self.refusal = self._fault(text)
            # Later, because a change of focus closes tooltips.
            QTimer.singleShot(0, self, self._tell)
        return text

    def forget_refusal(self) -> None:
        self.refusal = None

    def _tell(self) -> None:
        if self.refusal and self.isVisible():
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), widgets.plain_tip(self.refusal), self)

    def _fault(self, text: str) -> str | None:
        try:
            self._typed(text)
        except ValueError as error:
            return f"{self.accessibleName()}: {text.removesuffix(self.suffix()).strip()!r} {error}."
        return None

    def _typed(self, text: str) -> float:
        mark = "," if self.locale().decimalPoint() == "," else None
        typed = round(measure(text.removesuffix(self.suffix()), self.unit, mark), self.decimals())
        if not self.minimum() <= typed <= self.maximum():
            low, high = (wording.number(limit) for limit in (self.minimum(), self.maximum()))
            raise ValueError(f"is not between {low} and {high} {self.unit}".strip())
        return typed

    def show_value(self, value: float) -> None:
        if round(value, self.decimals()) != self.value():
            with QSignalBlocker(self):
                self.setValue(value)


class SpeedBox(QWidget):
    """A speed in km/h, shown in the unit that the user last chose."""

    def __init__(self, settings: QSettings, name: str, changed: Callable[[float], object]) -> None:
        super().__init__()
        self._settings, self._kmh = settings, 0.0
        self._box, self._unit = NumberBox(0.05, 1000, 1, "km/h", 2), QComboBox()
        self._unit.addItems(list(SPEED_UNITS))
        self._unit.setCurrentText(str(settings.value(SPEED_UNIT, "km/h")))
        self._box.setAccessibleName(name)
        self._unit.setAccessibleName(f"Unit of {name.lower()}")
        widgets.WheelGuard(self._unit)
        layout = widgets.row(self._box, self._unit)
        layout.setStretch(0, 1)
        layout.setSpacing(2)
        self.setLayout(layout)
        self.setFocusProxy(self._box)
        self._box.setSuffix("")
        self._box.valueChanged.connect(lambda value: changed(round(value * SPEED_UNITS[self._box.unit], 6)))
        self._unit.activated.connect(self._choose)

    def show_value(self, kmh: object) -> None:
        self._kmh, self._box.unit = kmh if isinstance(kmh, int | float) else 0, self._unit.currentText()
        self._box.show_value(self._kmh / SPEED_UNITS[self._box.unit])

    def _choose(self) -> None:
        self._settings.setValue(SPEED_UNIT, self._unit.currentText())
        self.show_value(self._kmh)


class TextBox(QLineEdit):
    left = Signal()
    """Enter or Escape has ended the typing."""

    def __init__(self, changed: Callable[[str | None], object], placeholder: str = "") -> None:
        super().__init__()
        self._changed, self._shown = changed, ""
        self.setPlaceholderText(placeholder)
        self.editingFinished.connect(self.commit)

    def event(self, event: QEvent) -> bool:
        # With nothing typed, Undo is the window's.
        overriding = event.type() == QEvent.Type.ShortcutOverride and not self.isModified()
        if overriding and isinstance(event, QKeyEvent) and any(map(event.matches, (Keys.Undo, Keys.Redo))):
            event.ignore()
            return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.put_back()
        super().keyPressEvent(event)
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.left.emit()

    def put_back(self) -> None:
        self.setText(self._shown)

    def commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._changed(self.text().strip() or None)

    def show_value(self, text: str | None) -> None:
        """Leaves alone what is being typed, unless the stored text itself has changed."""
        if (text or "") != self._shown or not self.isModified():
            self._shown = text or ""
            if self.text() != self._shown:
                self.setText(self._shown)
                self.setCursorPosition(0)


def take_numbers(dialog: QWidget) -> None:
    """Ends the typing. Raises InputError, once, if a box has refused its text and so holds an older number."""
    for box in dialog.findChildren(NumberBox):
        box.interpretText()
        if (refusal := box.refusal) and box.isVisible():
            box.setFocus()
            box.selectAll()
            box.forget_refusal()
            raise InputError(refusal)


def form() -> QFormLayout:
    layout = QFormLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setVerticalSpacing(4)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    return layout


def add_row(layout: QFormLayout, name: str, tip: str, widget: QWidget) -> None:
    caption = widgets.label(name)
    caption.setToolTip(widgets.plain_tip(tip))
    widgets.describe(widget, name, tip)
    layout.addRow(caption, widget)
