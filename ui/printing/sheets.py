"""A roster as one PDF: for each unit and day, a sheet with its map and then its directions, or else a response card."""

from datetime import date

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF
from PySide6.QtGui import QPageLayout, QPageSize, QPainter, QPdfWriter

from planner import wording
from planner.patrols.clock import Clock
from planner.patrols.cues import cues
from planner.patrols.patrol import Patrol
from planner.plans.rosters import duties
from planner.progress import Progress, silent
from planner.scenario.model import Scenario
from planner.scenario.results import Roster
from planner.version import VERSION
from ui.printing.cards import print_card
from ui.printing.cue_table import cue_table
from ui.printing.leg_table import leg_table
from ui.printing.pages import GAP, ROADS, Pages
from ui.printing.round_table import round_table
from ui.printing.sheet_map import map_height, paint_map

PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
# The page is laid out in pixels of a 96th of an inch, like the screen's map.
DOTS_PER_INCH = 96
LEAST_MAP = 280
ON_TIME = "Keep to the order and the times."
AT_SEA = "Not for navigation. Check the day's sailings."


def pdf_bytes(scenario: Scenario, roster: Roster, paper: str = "a4", progress: Progress = silent) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageLayout(QPageLayout(QPageSize(PAPERS[paper]), QPageLayout.Orientation.Portrait, QMarginsF()))
    writer.setResolution(DOTS_PER_INCH)
    writer.setTitle(f"{scenario.name or 'Patrols'}, roster {roster.number}")
    writer.setCreator(f"Watchbill {VERSION}")
    with QPainter(writer) as painter:
        pages = Pages(writer, painter, scenario, roster)
        for done, (day, patrols) in enumerate(duties(scenario, roster)):
            for unit, track in enumerate(tracks := patrols[0].tracks):
                progress(f"Printing {day}, {track.unit}", (done + unit / len(tracks)) / len(roster.days))
                if patrols[0].alarm:
                    print_card(pages, day, patrols, unit)
                else:
                    _print_sheet(pages, day, patrols[0], unit)
    return bytes(buffer.data().data())


def _print_sheet(pages: Pages, day: date, patrol: Patrol, unit: int) -> None:
    track, body, clock = patrol.tracks[unit], pages.body, Clock(day, patrol.start_clock_s, pages.scenario.timezone)
    if patrol.escort:
        table, caution, stops = leg_table(patrol, track, clock, body.width(), pages.theme), AT_SEA, "position"
    elif patrol.round:
        table, caution, stops = round_table(patrol, patrol.round, clock, body.width(), pages.theme), ON_TIME, "visit"
    else:
        table = cue_table(cues(patrol.layout, track), clock, body.width(), pages.theme)
        caution, stops = ROADS, "checkpoint"
    height, spare = map_height(track, body.width(), body.height()), body.height() - GAP - table.height - 1
    # The map gives way if that puts the whole sheet on one page.
    frame = QRectF(body.left(), body.top(), body.width(), spare if LEAST_MAP <= spare < height else height)
    under_map = body.adjusted(0, frame.height() + GAP, 0, 0)
    facts = f"{clock.text(0)} to {clock.text(track.end_s)} · {wording.distance(track.length_m)}"
    if track.stops:
        facts += f" · {wording.count(len(track.stops), stops)}"
    parts = table.paginate(under_map.height(), body.height())
    for number, rows in enumerate(parts, 1):
        pages.begin(
            unit, track.unit, clock.local(0).date(), facts if track.length_m else "", number, len(parts), caution
        )
        if number == 1:
            paint_map(
                pages.painter,
                frame,
                pages.ground,
                track,
                unit,
                pages.scenario.backdrop.credit,
                patrol.escort,
                patrol.round,
            )
        table.paint(pages.painter, (under_map if number == 1 else body).topLeft(), rows)
