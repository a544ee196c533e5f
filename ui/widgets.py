"""Small builders that keep users' names as plain text and give every control an accessible name."""

import html
from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

GAP, MARGIN = 6, 10

Part = QWidget | QLayout | None


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    return widget


def button(text: str, clicked: Callable[[], object], role: str = "", tip: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setAutoDefault(False)
    describe(widget, text.replace("&", "").rstrip("…"), tip)
    widget.clicked.connect(lambda: clicked())
    return widget


def tool_button(text: str, clicked: Callable[[], object], name: str, tip: str = "") -> QToolButton:
    """A small button, whose text or icon is too short to be its name."""
    widget = QToolButton()
    widget.setText(text)
    describe(widget, name, tip)
    widget.clicked.connect(lambda: clicked())
    return widget


def describe(widget: QWidget, name: str, tip: str = "") -> None:
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(tip)
    widget.setToolTip(plain_tip(tip))


def plain_tip(text: str) -> str:
    """Qt guesses whether a tooltip is rich text, so make it so and escape it."""
    return f"<qt>{html.escape(text)}</qt>".replace("\n", "<br>") if text else ""


def no_mnemonic(text: str) -> str:
    return text.replace("&", "&&")


def sentence(text: str) -> str:
    """A library message, which starts in lower case, as a sentence."""
    return text[:1].upper() + text[1:] + ("" if text.endswith((".", "?")) else ".")


def set_role(widget: QWidget, role: str) -> None:
    if widget.property("role") != role:
        widget.setProperty("role", role)
        widget.style().polish(widget)


def show_share(bar: QProgressBar, share: float | None) -> None:
    """None makes it a busy indicator."""
    bar.setMaximum(0 if share is None else 100)
    bar.setValue(round(100 * (share or 0)))


def commit_typing(window: QWidget) -> None:
    """A box hands in its text when it loses the focus, which menus and shortcuts do not take from it."""
    if isinstance(box := window.focusWidget(), QLineEdit | QAbstractSpinBox | QPlainTextEdit):
        box.clearFocus()
        box.setFocus()


def row(*parts: Part, margin: int = 0) -> QHBoxLayout:
    """None is a stretch."""
    layout = QHBoxLayout()
    _fill(layout, parts, margin)
    return layout


def column(*parts: Part, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, parts, margin)
    return layout


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _fill(layout: QBoxLayout, parts: tuple[Part, ...], margin: int) -> None:
    layout.setSpacing(GAP)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QWidget):
            layout.addWidget(part)
        else:
            layout.addLayout(part)


class WheelGuard(QObject):
    """Scrolling a panel must not change the setting that passes under the pointer."""

    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Wheel and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False
