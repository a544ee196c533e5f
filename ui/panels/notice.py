"""A strip that brings news and errors without blocking anything."""

import traceback

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from planner.errors import Cancelled, WatchbillError
from ui import widgets

MOST_LETTERS = 600


def error_words(error: BaseException) -> tuple[str, str]:
    """(a message, details). A traceback is never the message."""
    if isinstance(error, Cancelled):
        return "Stopped. Nothing was changed.", ""
    if isinstance(error, WatchbillError):
        starts_with_name = ": " in str(error) and "." in str(error).partition(": ")[0]
        return str(error) if starts_with_name else widgets.sentence(str(error)), ""
    return "Something went wrong inside Watchbill. Your work is still open: save it.", "".join(
        traceback.format_exception(error)
    )


class Notice(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.text = widgets.label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setMaximumHeight(130)
        widgets.describe(self.details, "Details")
        self._more = widgets.button("Details", lambda: self.details.setVisible(not self.details.isVisible()))
        top = widgets.row(self.text, self._more, widgets.button("Dismiss", self.hide))
        top.setStretch(0, 1)
        layout = widgets.column(top, self.details)
        layout.setContentsMargins(widgets.MARGIN, 4, widgets.GAP, 4)
        self.setLayout(layout)
        self.setProperty("role", "notice")
        self._passing = False
        self.hide()

    def remark(self, news: str | BaseException) -> None:
        """News of one edit, which the next edit makes stale."""
        if isinstance(news, str):
            self.tell(news)
        else:
            self.complain(news)
        self._passing = True

    def drop_remark(self) -> None:
        if self._passing:
            self.hide()

    def tell(self, text: str, details: str = "", role: str = "notice") -> None:
        self._passing = False
        if len(text) > MOST_LETTERS:
            text, details = text[:MOST_LETTERS] + "…", details or text
        self.text.setText(text)
        self.details.setPlainText(details)
        self.details.hide()
        self._more.setVisible(bool(details))
        widgets.set_role(self, role)
        self.show()

    def complain(self, error: BaseException) -> None:
        self.tell(*error_words(error), "notice" if isinstance(error, Cancelled) else "alert")
