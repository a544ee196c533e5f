"""Where pages go: into a PDF, to a printer, or into a picture."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QImage, QPageLayout, QPainter, QPdfWriter, QTransform

from planner import files, wording
from planner.errors import Cancelled, WatchbillError
from planner.exporters.order import Order, Pulse, Writer
from planner.patrols.sheet import Sheet
from planner.progress import Progress
from planner.version import VERSION
from ui.printing.pages import DOTS_PER_INCH, Book, Page

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter


class PdfWriter(Writer):
    def __init__(self, book: type[Book], order: Order, draft: files.Draft) -> None:
        super().__init__(order, draft)
        self._book, self._buffer, self._begun = book(order), QBuffer(), False
        self._buffer.open(QIODevice.OpenModeFlag.WriteOnly)
        self._pdf = pdf = QPdfWriter(self._buffer)
        pdf.setPageLayout(QPageLayout(self._book.paper.size, QPageLayout.Orientation.Portrait, QMarginsF()))
        pdf.setResolution(DOTS_PER_INCH)
        pdf.setTitle(order.title)
        pdf.setCreator(f"Watchbill {VERSION}")
        self._painter = QPainter(pdf)

    def add(self, sheet: Sheet, pulse: Pulse) -> None:
        for page in self._book.add(sheet):
            pulse()
            self._paint(page)

    def finish(self, progress: Progress) -> Iterable[str]:
        for page in self._book.finish():
            progress(f"Page {page.number} of {page.of}", page.number / page.of)
            self._paint(page)
        self._painter.end()
        self._drain()
        return self._book.paper.warnings()

    def close(self) -> None:
        if self._painter.isActive():
            self._painter.end()

    def _paint(self, page: Page) -> None:
        if self._begun:
            self._pdf.newPage()
        self._begun = True
        page.paint(self._painter)
        self._drain()

    def _drain(self) -> None:
        """Qt would not say why a file of its own failed. It never seeks, so its buffer can be emptied."""
        self.draft.write(bytes(self._buffer.data().data()))
        self._buffer.close()
        self._buffer.open(QIODevice.OpenModeFlag.WriteOnly | QIODevice.OpenModeFlag.Truncate)


def print_book(book: Book, printer: "QPrinter", progress: Progress) -> list[str]:
    """Pages shrink to fit if the printer holds smaller paper. Returns warnings."""
    printer.setFullPage(True)
    printer.setDocName(book.paper.order.title)
    painter, size, sent = QPainter(), book.paper.pixels, 0
    try:
        for page in book.pages(progress):
            # Begun only now, or a refusal would send a blank page.
            if not (printer.newPage() if sent else painter.begin(printer)):
                raise WatchbillError(f"{printer.printerName()} did not take the job. Save a PDF, and print that.")
            scale = min(printer.width() / size.width(), printer.height() / size.height())
            painter.setTransform(QTransform.fromScale(scale, scale))
            page.paint(painter)
            sent += 1
    except Cancelled as error:
        # CUPS cannot abort, and the crews' days must not lie in a printer's tray unnoticed.
        if sent and not printer.abort():
            raise WatchbillError(
                f"stopped, but {wording.count(sent, 'page')} will still print. Collect them."
            ) from error
        raise
    finally:
        if painter.isActive():
            painter.end()
    return book.paper.warnings()


def picture(book: Book, page: Page, width_px: int) -> QImage:
    scale = width_px / book.paper.pixels.width()
    image = QImage((book.paper.pixels * scale).toSize(), QImage.Format.Format_RGB32)
    image.fill(book.paper.theme.base)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(scale, scale)
        page.paint(painter)
    return image
