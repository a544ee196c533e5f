"""A run's cues as a table, for every kind of mission."""

import re
from collections.abc import Iterator
from functools import partial

from planner.patrols.cues import Cue
from planner.patrols.sheet import Run
from ui.printing.charts import Closer
from ui.printing.flow import Block
from ui.printing.pages import Paper
from ui.printing.signs import DONE_PX, SIGN_PX, paint_cue, paint_done
from ui.printing.table import Column, Table
from ui.printing.text import width_of

TEXT_PX, ROWS_UNDER_A_MAP = 15, 4
DONE = Column("Done at", DONE_PX + 4, True)
OTHER_SAILINGS = "The plan counts on from the start, so check each sailing below against tonight's timetable"


class CueTable(Table):
    def __init__(self, paper: Paper, run: Run) -> None:
        afloat, lengths = run.patrol.escort, run.lengths
        figure_px = width_of(lengths.total(max(run.track.length_m, lengths.large_m)), TEXT_PX, True)
        columns = (
            time_column(run, TEXT_PX),
            Column("", SIGN_PX),
            Column("Leg, with the number of the position where it ends" if afloat else "Directions"),
            Column("Sail" if afloat else "Then go", figure_px, True),
            Column("Total", figure_px + 6, True),
            DONE,
        )
        super().__init__(paper, columns, TEXT_PX)
        self.run = run

    def rows(self, index: int) -> Iterator[Block]:
        """Those of one cue."""
        run, cue = self.run, self.run.cues[index]
        yield from clock_news(self, run, run.cues[max(0, index - 1)].time_s, cue.time_s)
        stop = cue.action == "checkpoint"
        yield from self.row(
            run.time(cue.time_s),
            partial(paint_cue, cue=cue),
            f"Checkpoint {cue.checkpoint}: {cue.text}" if stop else cue.text,
            leg_words(run, cue),
            run.lengths.total(cue.at_m),
            paint_done if stop or cue.action in ("sail", "end") else "",
            notes=[f"Be there by {run.time(cue.due_s)} at the latest." if cue.due_s is not None else "", cue.note],
            stress=cue.street.partition(" towards ")[0],
            bold=stop or cue.action == "end",
            shaded=stop or cue.action == "wait",
        )


def time_column(run: Run, size: int) -> Column:
    longest = run.time(run.track.end_s)
    return Column("Time" if run.clock else "Min:sec", max(width_of(re.sub(r"\d", "0", longest), size, True), 46))


def leg_words(run: Run, cue: Cue) -> str:
    return "" if cue.leg_m is None else run.lengths.text(cue.leg_m, 2)


def clock_news(table: Table, run: Run, before_s: float, after_s: float) -> Iterator[Block]:
    if clock := run.clock:
        upsets_ferries = bool(run.patrol.escort and clock.moved_s(before_s, after_s))
        for news in clock.news(before_s, after_s) + [OTHER_SAILINGS] * upsets_ferries:
            yield from table.band(news)


def cue_blocks(table: CueTable, closer: list[Closer]) -> Iterator[Block]:
    """All the rows, with each closer map above the first that it shows."""
    kept = 0
    for index in range(len(table.run.cues)):
        for one in (one for one in closer if one.before == index):
            yield from (block._replace(keep=True) for block in one.blocks)
            kept = index + ROWS_UNDER_A_MAP - 1
        yield from (block._replace(keep=block.keep or index < kept) for block in table.rows(index))
