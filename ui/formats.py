"""What a roster can be written as, for the window and the command line alike."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from planner import files
from planner.exporters.csv import CsvWriter
from planner.exporters.gpx import GpxWriter
from planner.exporters.layers import LayersWriter
from planner.exporters.order import Order, Writer
from planner.exporters.xlsx import XlsxWriter
from ui.printing.offscreen import ensure_qt

if TYPE_CHECKING:
    from ui.printing.pages import Book


class Format(NamedTuple):
    title: str
    suffix: str
    writer: Callable[[Order, files.Draft], Writer]


def book(pack: bool) -> "type[Book]":
    """Loaded here, so that the other formats need no Qt."""
    ensure_qt()
    from ui.printing.pack import Pack
    from ui.printing.sheets import CrewSheets

    return Pack if pack else CrewSheets


def _pdf(pack: bool, order: Order, draft: files.Draft) -> Writer:
    chosen = book(pack)
    from ui.printing.outlets import PdfWriter

    return PdfWriter(chosen, order, draft)


SHEETS = Format("Crews' sheets (PDF)", ".pdf", partial(_pdf, False))
PACK = Format("Supervisor's pack (PDF)", ".pdf", partial(_pdf, True))
GPX = Format("Tracks for satnavs (GPX)", ".gpx", GpxWriter)
FORMATS = (
    SHEETS,
    PACK,
    GPX,
    Format("Table (CSV)", ".csv", CsvWriter),
    Format("Workbook (XLSX)", ".xlsx", XlsxWriter),
    Format("Map layers (GeoJSON)", ".geojson", LayersWriter),
)
