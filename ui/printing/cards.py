"""A guard's response card for a day: her post, an index of the sensors' drawn alarms, and a sheet for each response."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner import wording
from planner.patrols.sheet import Run, Sheet
from ui.printing import text
from ui.printing.charts import Charts
from ui.printing.cue_table import CueTable, cue_blocks
from ui.printing.flow import Block, Flow, gap
from ui.printing.pages import GAP, Paper
from ui.printing.sheet_map import Chart, fitted, map_block
from ui.printing.sign_off import add_sign_off
from ui.printing.signs import BOX_PX, paint_box
from ui.printing.table import Column, Table

POST_PX, MAP_PX, TEXT_PX, DRAWS_PX = 190, (160, 215), 14, 450
MOST_ABREAST = 3
HOW = (
    "Wait at your post. When a sensor fires, find its first alarm below that is not crossed off. Cross it off, and "
    "turn to its page. Cross it off also if it tells you to stay, or proves false: every guard does the same, so that "
    "your routes fit together. Times are minutes and seconds after the alarm. Go straight on from each target unless "
    "you find an attack. When a sensor's last alarm is crossed off, ask for a new card."
)


def add_card(flow: Flow, paper: Paper, sheet: Sheet) -> Flow:
    by_sensor = [
        list(runs) for _, runs in groupby(sheet.runs, lambda run: run.patrol.alarm and run.patrol.alarm.sensor)
    ]
    answered = [runs for runs in by_sensor if any(run.track.stops for run in runs)]
    post = sheet.runs[0].track.points[:1]
    view = fitted(post, paper.width, POST_PX, POST_PX)
    flow.add(
        [map_block(paper, view, Chart(home=post[0]), sheet.runs[0].lengths), gap(GAP), *paper.paragraph(HOW), gap(GAP)]
    )
    # Draws that turned out alike are printed once, as the first of them.
    firsts = {run: next(other for other in runs if _way(other) == _way(run)) for runs in answered for run in runs}
    alarms = (Column("", DRAWS_PX / MOST_ABREAST),) * MOST_ABREAST
    index = Table(paper, (Column("Sensor, and its alarms in turn"), *alarms), TEXT_PX)
    flow.add(_index_rows(flow, index, answered, firsts), index.heads)
    if idle := [_sensor(runs[0]) for runs in by_sensor if runs not in answered]:
        flow.add([gap(GAP), *paper.paragraph(f"Stay at your post for: {', '.join(idle)}.", bold=True)])
    add_sign_off(flow, paper)
    for run in dict.fromkeys(first for first in firsts.values() if first.track.stops):
        draws = [str(_draw(other)) for other, first in firsts.items() if first is run]
        _add_response(
            flow,
            paper,
            run,
            sheet.unit,
            f"{_sensor(run)}: alarm{'s' * (len(draws) > 1)} {wording.some(draws, len(draws))}",
        )
    return flow


def _index_rows(flow: Flow, table: Table, answered: list[list[Run]], firsts: dict[Run, Run]) -> Iterator[Block]:
    def paint(painter: QPainter, centre: QPointF, run: Run) -> None:
        """The page is known only once the whole card is laid out."""
        left = centre.x() - DRAWS_PX / MOST_ABREAST / 2
        paint_box(painter, QPointF(left + BOX_PX / 2, centre.y()))
        words = f"Alarm {_draw(run)}: " + (f"page {flow.page_of[firsts[run]]}" if run.track.stops else "stay")
        text.paint(
            painter, text.lines(words, TEXT_PX, DRAWS_PX), left + BOX_PX + 5, centre.y() - TEXT_PX * text.LEADING / 2
        )

    for runs in answered:
        for first in range(0, len(runs), MOST_ABREAST):
            cells = [partial(paint, run=run) for run in runs[first : first + MOST_ABREAST]]
            yield from table.row(_sensor(runs[0]), *cells, *[""] * (MOST_ABREAST - len(cells)), bold=True)


def _add_response(flow: Flow, paper: Paper, run: Run, unit: int, title: str) -> None:
    charts, table = Charts(paper, run, unit), CueTable(paper, run)
    view = charts.view(*MAP_PX)
    closer, facts = (
        charts.closer(view),
        f"{run.lengths.text(run.track.length_m)}, {wording.count(len(run.track.stops), 'target')}",
    )
    first, *blocks = *table.band(f"{title} · {facts}"), charts.overview(view, closer)
    top = [gap(GAP), first._replace(mark=run), *blocks]
    blocks = [*(block._replace(row=False, keep=True) for block in top), *cue_blocks(table, closer)]
    # A guard in a hurry should find all of a response on one page.
    if sum(block.height for block in blocks) + 2 * table.heads.height < flow.height - GAP * 3:
        blocks = [block._replace(keep=True) for block in blocks]
    flow.add(blocks, table.heads, again=next(table.band(f"{title[:60]}, continued")))


def _way(run: Run) -> object:
    return run.track.legs, run.track.stops


def _sensor(run: Run) -> str:
    return run.patrol.alarm.name if run.patrol.alarm else ""


def _draw(run: Run) -> int:
    return run.patrol.alarm.draw if run.patrol.alarm else 1
