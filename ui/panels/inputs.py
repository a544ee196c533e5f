"""Boxes for numbers and text that report a change only when the user has made one."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QDoubleSpinBox, QFormLayout, QLineEdit, QSizePolicy, QWidget

from ui import widgets


class NumberBox(QDoubleSpinBox):
    """Shows only the decimals that it needs."""

    def __init__(self, low: float, high: float, step: float = 1, unit: str = "", decimals: int = 3) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSingleStep(step)
        self.setSuffix(f" {unit}" if unit else "")
        self.setKeyboardTracking(False)
        self.setAccelerated(True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(80)
        widgets.WheelGuard(self)

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}"
        return (text.rstrip("0").rstrip(".") if "." in text else text).replace(".", self.locale().decimalPoint())

    def show_value(self, value: float) -> None:
        if round(value, self.decimals()) != self.value():
            with QSignalBlocker(self):
                self.setValue(value)


class TextBox(QLineEdit):
    def __init__(self, changed: Callable[[str | None], object], placeholder: str = "") -> None:
        super().__init__()
        self._changed, self._shown = changed, ""
        self.setPlaceholderText(placeholder)
        self.editingFinished.connect(self.commit)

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
