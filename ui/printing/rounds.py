"""The tables of a round that takes the same few ways again and again. Each way's turns are given once."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from planner.patrols.cues import ways_between
from planner.patrols.sheet import Run
from ui.printing.cue_table import DONE, clock_news, leg_words, time_column
from ui.printing.flow import Block, Flow
from ui.printing.pages import Paper
from ui.printing.signs import SIGN_PX, paint_arrow, paint_badge, paint_done
from ui.printing.table import Column, Table
from ui.printing.text import width_of

TEXT_PX, LEAST_VISITS, TITLE_NEEDS_PX = 13, 40, 90


def repeats_itself(run: Run) -> bool:
    return bool(run.patrol.round) and len(run.numbers) >= max(LEAST_VISITS, 2 * len(set(pairwise(run.numbers))))


class RoundTables:
    def __init__(self, paper: Paper, run: Run) -> None:
        self._paper, self._run = paper, run
        self._stops = dict(sorted(zip(run.numbers, run.track.stops, strict=True)))
        sign, leg = Column("", SIGN_PX), Column("Then go", width_of(run.lengths.total(9e3), TEXT_PX), True)
        key, visits, ways = (
            Table(paper, columns, TEXT_PX, abreast=2)
            for columns in (
                (sign, Column("Checkpoint, and what to do on every visit")),
                (time_column(run, TEXT_PX), sign, Column("Checkpoint"), DONE),
                (sign, Column("Directions"), leg),
            )
        )
        self._parts = [
            ("Checkpoints", key, list(self._key(key))),
            ("Visits, in this order. The ways between them follow this list", visits, list(self._visits(visits))),
            ("Ways between checkpoints, by number", ways, list(self._ways(ways))),
        ]

    def add_to(self, flow: Flow) -> None:
        for title, table, blocks in self._parts:
            if blocks:
                flow.begin(self._paper.title(title), max(TITLE_NEEDS_PX, blocks[0].height + table.heads.height))
                flow.add(blocks, table.heads, table.abreast)

    def _key(self, table: Table) -> Iterator[Block]:
        for number, stop in self._stops.items():
            yield from table.row(
                partial(paint_badge, number=number), stop.name, notes=[stop.instructions or ""], bold=True
            )

    def _visits(self, table: Table) -> Iterator[Block]:
        run, before_s = self._run, 0.0
        for number, stop in zip(run.numbers, run.track.stops, strict=True):
            yield from clock_news(table, run, before_s, before_s := stop.time_s)
            yield from table.row(run.time(stop.time_s), partial(paint_badge, number=number), stop.name, paint_done)

    def _ways(self, table: Table) -> Iterator[Block]:
        run = self._run
        for (start, end), cues in sorted(
            ways_between(run.patrol.layout, run.track, run.numbers, run.globe.up_deg).items()
        ):
            words = f"to {end}, {self._stops[end].name}"
            blocks = list(table.row(partial(paint_badge, number=start), words, "", bold=True, shaded=True))
            for cue in cues:
                sign = "" if cue.action == "start" else partial(paint_arrow, cue=cue)
                blocks += table.row(sign, cue.text, leg_words(run, cue), notes=[cue.note], stress=cue.street)
            yield from (block._replace(keep=index < min(6, len(blocks) - 1)) for index, block in enumerate(blocks))
