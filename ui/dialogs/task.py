"""A small window that asks for settings, runs a job with them, and stays open to show what went wrong."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QLayout, QProgressBar, QWidget

from planner.errors import Cancelled, InputError
from ui import faults, widgets
from ui.document.workspace import Workspace
from ui.jobs.runner import Job
from ui.panels.inputs import form, take_numbers
from ui.panels.notice import error_words
from ui.tabbing import Dialog

T = TypeVar("T")
WIDTH_PX, ASIDE_PX = 470, 330


class TaskDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        workspace: Workspace,
        title: str,
        lead: str,
        verb: str,
        aside: bool = False,
        beside: QWidget | None = None,
    ) -> None:
        """With `aside` it is narrow and opens at its parent's right edge, to leave the map in sight. A dialog
        with something `beside` its form can be resized, and stays open when its job is cancelled."""
        super().__init__(parent)
        self._aside = aside
        self.workspace = workspace
        self.setWindowTitle(title)
        self._job: Job | None = None
        self.form = form()
        self._fields = widgets.holder(self.form)
        self.lead, self.message = widgets.label(lead, wrap=True), widgets.label(wrap=True)
        self._bar = QProgressBar(textVisible=False)
        widgets.describe(self._bar, "Progress")
        self.go = widgets.button(verb, self._begin, "primary")
        self.go.setDefault(True)
        self._lasting, self._cancel = beside is not None, widgets.button("Cancel", self._stop)
        self.buttons = widgets.row(None, self._cancel, self.go)
        column = widgets.column(self.lead, self._fields, self._bar, self.message, *[None] * self._lasting, self.buttons)
        column.setSpacing(widgets.MARGIN)
        layout = widgets.row(*filter(None, [beside]), column, margin=16)
        layout.setSpacing(16)
        if beside:
            layout.setStretch(0, 1)
        else:
            layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        for part in (self.lead, self.message, self._fields):
            part.setFixedWidth(ASIDE_PX if aside or beside else WIDTH_PX)
        self.setLayout(layout)
        self._set_busy(False)
        workspace.document.replaced.connect(self.reject)
        self.finished.connect(self._closed)

    def show(self) -> None:
        if self._aside and (parent := self.parentWidget()):
            self.adjustSize()
            self.move(parent.mapToGlobal(QPoint(parent.width() - self.width() - widgets.GAP, 0)))
        super().show()

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(self) -> None:
        raise NotImplementedError

    def run(self, title: str, work: Callable[[Job], T], done: Callable[[T], object]) -> None:
        def finished(result: T) -> None:
            self._job = None
            self._set_busy(False)
            done(result)

        self.go.setFocus()
        self._job = self.workspace.jobs.start(title, work, finished, self.fail)
        self._job.progressed.connect(self._progressed)
        self._set_busy(True)
        self._progressed()

    def fail(self, error: Exception) -> None:
        self._job = None
        self._set_busy(False)
        self.say(error_words(error), "muted" if isinstance(error, Cancelled) else "error")
        if faults.is_fault(error):
            self.workspace.complain(error)

    def _begin(self) -> None:
        try:
            take_numbers(self)
        except InputError as error:
            self.fail(error)
        else:
            self.start()

    def _stop(self) -> None:
        if self._lasting and self._job:
            self._job.stop()
        else:
            self.reject()

    def _progressed(self) -> None:
        if job := self._job:
            self.say(f"{job.stage}…", "muted")
            widgets.show_share(self._bar, job.share)

    def _set_busy(self, busy: bool) -> None:
        self._fields.setEnabled(not busy)
        for index in range(2, self.buttons.count()):
            if (item := self.buttons.itemAt(index)) and (button := item.widget()):
                button.setEnabled(not busy)
        self._cancel.setText("Close" if self._lasting and not busy else "Cancel")
        self._cancel.setAccessibleName(self._cancel.text())
        self._bar.setVisible(busy)
        self.message.setVisible(busy)

    def say(self, text: str, role: str) -> None:
        self.message.setText(text)
        widgets.set_role(self.message, role)
        self.message.setVisible(bool(text))

    def _closed(self) -> None:
        self.workspace.jobs.abandon(self._job)
        self.deleteLater()
