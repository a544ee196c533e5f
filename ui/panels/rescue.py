"""A strip that offers the unsaved work that an earlier run left behind."""

from contextlib import suppress

from PySide6.QtWidgets import QFrame, QMessageBox

from ui import faults, widgets
from ui.dialogs.choosing import ask
from ui.document.recovery import Left
from ui.filing import Filing

Button = QMessageBox.StandardButton


class RescueBar(QFrame):
    def __init__(self, filing: Filing, left: list[Left]) -> None:
        super().__init__()
        self._filing, self._left = filing, left
        self.text = widgets.label(wrap=True)
        self.recover = widgets.button(
            "Recover", lambda: filing.recover(left[0], self._next), "primary", "Open it as it was after its last edit."
        )
        layout = widgets.row(
            self.text,
            self.recover,
            widgets.button("Discard…", self._ask, tip="Delete it for good."),
            widgets.button("Later", self._later, tip="Offer it again at the next start."),
        )
        layout.setStretch(0, 1)
        layout.setContentsMargins(widgets.MARGIN, 4, widgets.GAP, 4)
        self.setLayout(layout)
        self.setProperty("role", "alert")
        self._show()

    def release(self) -> None:
        """Leaves what was not answered to the next start."""
        while self._left:
            self._left.pop().lock.unlock()

    def _show(self) -> None:
        if self._left:
            left, more = self._left[0], f" There are {len(self._left) - 1} more." if len(self._left) > 1 else ""
            when = f"{left.when:%d %b at %H:%M}"
            self.text.setText(
                f"Watchbill ended with unsaved work on {left.name}, last edited {when}.{more}{_crash(left)}"
            )
        else:
            self.hide()

    def _next(self) -> None:
        del self._left[:1]
        self._show()

    def _later(self) -> None:
        self._left[0].lock.unlock()
        self._next()

    def _ask(self) -> None:
        def answered(answer: Button) -> None:
            if answer == Button.Discard:
                self._left[0].discard()
                self._next()

        text = f"Discard the unsaved work on {self._left[0].name} for good?"
        ask(self, "Unsaved work", text, Button.Discard | Button.Cancel, Button.Cancel, answered)


def _crash(left: Left) -> str:
    with suppress(OSError):
        if (log := faults.crash_log().stat()).st_size and log.st_mtime >= left.when.timestamp():
            return f" It crashed, and the details are in {faults.crash_log()}"
    return ""
