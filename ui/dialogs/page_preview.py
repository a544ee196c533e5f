"""Shows one page at a time, as it will print. Each is laid out and painted on a worker."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QImage, QPixmap, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from planner.progress import Progress
from ui import widgets
from ui.jobs.runner import Job, Jobs
from ui.printing.outlets import picture
from ui.printing.pages import Book

REST_MS, LEAST_PX = 80, 420


class PagePreview(QWidget):
    warned = Signal(object)
    """The warnings that printing it would give."""
    refused = Signal(object)

    def __init__(self, jobs: Jobs, *controls: QWidget) -> None:
        super().__init__()
        self._jobs, self._page, self._count = jobs, 1, 1
        self._job: Job | None = None
        self._book: Callable[[], Book] | None = None
        self.picture, self.where = widgets.label(wrap=True), widgets.label()
        self.picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._area = QScrollArea(widgetResizable=True)
        self._area.setWidget(self.picture)
        self._area.setMinimumSize(LEAST_PX, LEAST_PX)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        widgets.describe(self._area, "Preview")
        self._back = widgets.tool_button("<", partial(self._turn, -1), "Page before", "Page before")
        self._on = widgets.tool_button(">", partial(self._turn, 1), "Next page", "Next page")
        self.setLayout(widgets.column(widgets.row(*controls, None, self._back, self.where, self._on), self._area))
        self.due = QTimer(self, interval=REST_MS, singleShot=True)
        self.due.timeout.connect(self._render)

    def show_book(self, book: Callable[[], Book], from_the_start: bool) -> None:
        """`book` is called on a worker."""
        self._book, self._page = book, 1 if from_the_start else self._page
        self.due.start()

    def stop(self) -> None:
        self.due.stop()
        self._jobs.abandon(self._job)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.due.start()

    def _turn(self, by: int) -> None:
        self._page = min(max(1, self._page + by), self._count)
        self._area.verticalScrollBar().setValue(0)
        self._render()

    def _render(self) -> None:
        self.stop()
        if book := self._book:
            width_px, page = round(self._area.viewport().width() * self.devicePixelRatioF()), self._page
            self.where.setText("Laying out…")
            self._job = self._jobs.start(
                None, lambda job: _page(book(), page, width_px, job.progress), self._show, self._failed
            )

    def _show(self, found: tuple[QImage, int, int, list[str]]) -> None:
        image, self._page, self._count, warnings = found
        image.setDevicePixelRatio(self.devicePixelRatioF())
        self.picture.setPixmap(QPixmap.fromImage(image))
        self.where.setText(f"Page {self._page} of {self._count}")
        self._back.setEnabled(self._page > 1)
        self._on.setEnabled(self._page < self._count)
        self.warned.emit(warnings)

    def _failed(self, error: Exception) -> None:
        self.picture.setText("Nothing to show.")
        self.where.clear()
        self.refused.emit(error)


def _page(book: Book, number: int, width_px: int, progress: Progress) -> tuple[QImage, int, int, list[str]]:
    pages = list(book.pages(progress))
    page = pages[min(number, len(pages)) - 1]
    return picture(book, page, width_px), page.number, len(pages), book.paper.warnings()
