"""The options of the tool in use, on a strip in the map's corner."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QFrame, QLayout, QRadioButton, QWidget

from ui import widgets


class OptionsBar(QFrame):
    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._row = widgets.row(margin=widgets.GAP)
        self._row.setSpacing(widgets.MARGIN)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(self._row)
        self.setProperty("role", "options")
        self.setCursor(Qt.CursorShape.ArrowCursor)
        # Or a click beside a control would reach the map under it.
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.move(8, 8)
        self.hide()

    def fill(self, controls: Sequence[QWidget]) -> None:
        while (item := self._row.takeAt(0)) is not None:
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        for control in controls:
            self._row.addWidget(control)
        self.setVisible(bool(controls))


def tick(text: str, tip: str, on: bool, changed: Callable[[bool], object]) -> QWidget:
    return _ready(QCheckBox(text), tip, on, changed)


def choice(text: str, tip: str, on: bool, chosen: Callable[[], object]) -> QWidget:
    return _ready(QRadioButton(text), tip, on, lambda now: now and chosen())


def _ready(button: QCheckBox | QRadioButton, tip: str, on: bool, changed: Callable[[bool], object]) -> QWidget:
    widgets.describe(button, button.text(), tip)
    # A click leaves the keys with the map.
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setChecked(on)
    button.toggled.connect(changed)
    return button
