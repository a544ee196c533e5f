"""A roster as one PDF: a sheet for each unit and day, with its map first and its cues after."""

from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPageLayout, QPageSize, QPainter, QPdfWriter

from planner import wording
from planner.patrols.clock import Clock
from planner.patrols.cues import cues
from planner.patrols.patrol import Patrol
from planner.plans.rosters import duties
from planner.progress import Progress, silent
from planner.scenario.model import Scenario
from planner.scenario.results import Roster
from planner.version import VERSION
from ui.map.drawing import font, pen
from ui.map.scene import Ground
from ui.printing.cue_table import CueTable
from ui.printing.sheet_map import map_height, paint_map
from ui.theme import theme_named

PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
# The page is laid out in pixels of a 96th of an inch, like the screen's map.
DOTS_PER_INCH = 96
MARGIN, HEAD, FOOT, GAP = 44, 66, 22, 10
LEAST_MAP = 280
TRAINING = "TRAINING ONLY: these days were drawn from a seed, so they can be predicted"
Align = Qt.AlignmentFlag


class _Sheet(NamedTuple):
    day: date
    patrol: Patrol
    unit: int
    clock: Clock


def pdf_bytes(scenario: Scenario, roster: Roster, paper: str = "a4", progress: Progress = silent) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(QPageLayout(QPageSize(PAPERS[paper]), QPageLayout.Orientation.Portrait, QMarginsF()))
    writer.setResolution(DOTS_PER_INCH)
    writer.setTitle(f"{scenario.name or 'Patrols'}, roster {roster.number}")
    writer.setCreator(f"Watchbill {VERSION}")
    with QPainter(writer) as painter:
        pages = _Pages(writer, painter, scenario, roster)
        for done, (day, (patrol,)) in enumerate(duties(scenario, roster)):
            for unit, track in enumerate(patrol.tracks):
                progress(f"Printing {day}, {track.unit}", (done + unit / len(patrol.tracks)) / len(roster.days))
                pages.print(_Sheet(day, patrol, unit, Clock(day, patrol.start_clock_s, scenario.timezone)))
    return bytes(buffer.data().data())


class _Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, scenario: Scenario, roster: Roster) -> None:
        self._writer, self._painter, self._scenario, self._roster = writer, painter, scenario, roster
        self._theme = theme_named("paper")
        self._ground = Ground.of(scenario, self._theme)
        self._page = QRectF(MARGIN, MARGIN, writer.width() - 2 * MARGIN, writer.height() - 2 * MARGIN)
        self._started = False

    def print(self, sheet: _Sheet) -> None:
        track, body = sheet.patrol.tracks[sheet.unit], self._page.adjusted(0, HEAD, 0, -FOOT)
        table = CueTable(cues(sheet.patrol.layout, track), sheet.clock, body.width(), self._theme)
        height, spare = map_height(track, body.width(), body.height()), body.height() - GAP - table.height - 1
        # The map gives way if that puts the whole sheet on one page.
        frame = QRectF(body.left(), body.top(), body.width(), spare if LEAST_MAP <= spare < height else height)
        under_map = body.adjusted(0, frame.height() + GAP, 0, 0)
        pages = table.paginate(under_map.height(), body.height())
        for number, rows in enumerate(pages, 1):
            if self._started:
                self._writer.newPage()
            self._started = True
            self._head(sheet, f"Page {number} of {len(pages)}")
            if number == 1:
                paint_map(self._painter, frame, self._ground, track, sheet.unit, self._scenario.backdrop.credit)
            table.paint(self._painter, (under_map if number == 1 else body).topLeft(), rows)

    def _head(self, sheet: _Sheet, page_number: str) -> None:
        track, theme, clock = sheet.patrol.tracks[sheet.unit], self._theme, sheet.clock
        site = " · ".join(filter(None, [self._scenario.name, self._scenario.mission(self._roster.mission).label]))
        facts = (
            f"{clock.text(0)} to {clock.text(track.end_s)} · {wording.distance(track.length_m)} · "
            f"{wording.count(len(track.stops), 'checkpoint')}"
        )
        start = clock.local(0)
        self._line(0, 24, track.unit, f"{start:%A} {start.day} {start:%B %Y}", bold=True)
        self._line(32, 13, site, facts if track.legs else "")
        self._painter.setPen(pen(theme.unit(sheet.unit), 3))
        self._painter.drawLine(
            self._page.topLeft() + QPointF(0, HEAD - GAP), self._page.topRight() + QPointF(0, HEAD - GAP)
        )
        caution = (
            TRAINING if self._roster.seeded else "Road signs come first. Show this sheet to nobody outside the crew."
        )
        self._line(
            self._page.height() - 14,
            11,
            caution,
            f"Roster {self._roster.number} · {page_number}",
            bold=self._roster.seeded,
        )

    def _line(self, top: float, size: int, left: str, right: str, bold: bool = False) -> None:
        """Two texts on one line. The left one gives way."""
        painter, text_font = self._painter, font(size, bold)
        metrics = QFontMetricsF(text_font)
        box = QRectF(self._page.left(), self._page.top() + top, self._page.width(), metrics.height())
        left = metrics.elidedText(
            " ".join(left.split()), Qt.TextElideMode.ElideRight, box.width() - metrics.horizontalAdvance(right) - GAP
        )
        painter.setFont(text_font)
        painter.setPen(self._theme.text)
        painter.drawText(box, Align.AlignLeft, left)
        painter.drawText(box, Align.AlignRight, right)
