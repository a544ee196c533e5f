"""A strip that brings news and errors without blocking anything."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPlainTextEdit

from planner.errors import Cancelled, WatchbillError
from ui import faults, widgets

MOST_LETTERS = 600
Offer = tuple[str, Callable[[], object]]


def error_words(error: BaseException) -> str:
    """A traceback is never the message."""
    if isinstance(error, Cancelled):
        return "Stopped. Nothing was changed."
    if isinstance(error, WatchbillError):
        starts_with_name = ": " in str(error) and "." in str(error).partition(": ")[0]
        return str(error) if starts_with_name else widgets.sentence(str(error))
    if isinstance(error, MemoryError):
        return "There was not enough memory for that. Your work is still open: save it, and close other programs."
    return "Something went wrong inside Watchbill. Your work is still open: save it."


class Notice(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.text = widgets.label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.details = QPlainTextEdit(readOnly=True)
        self.details.setMaximumHeight(130)
        widgets.describe(self.details, "Details")
        self._more = widgets.button("Details", lambda: self.details.setVisible(not self.details.isVisible()))
        self._offered: Callable[[], object] = self.hide
        self._offer = widgets.button("", self._accept, "primary")
        self._fault = "", ""
        top = widgets.row(self.text, self._offer, self._more, widgets.button("Dismiss", self.hide))
        top.setStretch(0, 1)
        layout = widgets.column(top, self.details)
        layout.setContentsMargins(widgets.MARGIN, 4, widgets.GAP, 4)
        self.setLayout(layout)
        self.setProperty("role", "notice")
        self._passing = self._until_saved = False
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

    def tell(self, text: str, details: str = "", role: str = "notice", offer: Offer | None = None) -> None:
        """An `offer` is the text of a button, and what it does."""
        self._passing = self._until_saved = False
        if len(text) > MOST_LETTERS:
            text, details = text[:MOST_LETTERS] + "…", details or text
        self.text.setText(text)
        self.details.setPlainText(details)
        self.details.hide()
        self._more.setVisible(bool(details))
        self._offer.setVisible(offer is not None)
        if offer:
            name, self._offered = offer
            self._offer.setText(name)
            self._offer.setAccessibleName(name.rstrip("…"))
        widgets.set_role(self, role)
        self.show()

    def warn(self, text: str, offer: Offer | None) -> None:
        """About the scenario's file, so saving makes it stale."""
        self.tell(text, role="alert", offer=offer)
        self._until_saved = True

    def drop_warning(self) -> None:
        if self._until_saved:
            self.hide()

    def complain(self, error: BaseException) -> None:
        if not faults.is_fault(error):
            self.tell(error_words(error), role="notice" if isinstance(error, Cancelled) else "alert")
            return
        # A fault in painting comes again with every frame, and is logged once.
        if (trace := faults.trace_of(error)) != self._fault[0]:
            self._fault = trace, faults.record(error)
        self.tell(f"{error_words(error)} {self._fault[1]}", trace, "alert")

    def _accept(self) -> None:
        self.hide()
        self._offered()
