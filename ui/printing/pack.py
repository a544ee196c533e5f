"""The supervisor's pack: what the plan achieves, the roster at a glance, the weakest targets, settings and maps."""

from collections.abc import Iterator
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner import wording
from planner.arrays import Floats
from planner.exporters.order import Order
from planner.missions.assessment import Exposure
from planner.patrols.sheet import Sheet
from planner.plans import summary
from planner.plans.brief import Brief
from planner.plans.rosters import EARLIER, is_from
from planner.plans.verdict import verdict
from planner.scenario.items import Lane
from ui.printing.charts import extent
from ui.printing.flow import Block, Flow, gap
from ui.printing.pages import Book, Head, Page
from ui.printing.sheet_map import Chart, Route, fitted, map_block, paint_unit, route_pen
from ui.printing.table import Column, Table

TEXT_PX, MOST_WEAK, UNITS_ABREAST, DATE_PX, KEY_PX = 13, 12, 5, 96, 70
MAP_SHARE = 0.8
SECRET = "For the supervisor alone: it shows the odds, the weak spots and every route."


class _Entry(NamedTuple):
    """The little that is kept of a sheet."""

    unit: int
    name: str
    base: str
    words: str
    lines: list[Floats]
    extent: Floats


class Pack(Book):
    def __init__(self, order: Order) -> None:
        super().__init__(order)
        self._order, self._days, self._redrawn = order, dict[date, list[_Entry]](), dict[date, str]()
        self._lanes: tuple[Lane, ...] = ()
        self._start, self._lengths, self._walked, self._waits = "", order.lengths, False, False

    def add(self, sheet: Sheet) -> list[Page]:
        first, shift = sheet.runs[0], sheet.shift
        self._start, self._lengths = sheet.clock.brief(0), first.lengths
        self._lanes = first.patrol.escort.lanes if first.patrol.escort else ()
        self._walked, self._waits = bool(first.patrol.round), not shift
        if shift:
            words = f"to {sheet.clock.ending(shift.track.end_s)}, {shift.lengths.text(shift.track.length_m)}"
            words = words if shift.track.end_s else "stands by"
        else:
            words = f"goes on {sum(bool(run.track.stops) for run in sheet.runs)} of {len(sheet.runs)} alarms"
        lines = [run.track.points for run in sheet.runs if run.track.length_m] or [first.track.points[:1]]
        corners = np.vstack([extent(run) for run in sheet.runs])
        entry = _Entry(
            sheet.unit, sheet.name, first.track.base, words, lines, np.array([corners.min(0), corners.max(0)])
        )
        self._days.setdefault(sheet.date, []).append(entry)
        self._redrawn |= {sheet.date: sheet.draw} if sheet.draw else {}
        return []

    def finish(self) -> list[Page]:
        days, units = list(self._days), len(next(iter(self._days.values())))
        dates = " to ".join(dict.fromkeys(map(wording.day, (days[0], days[-1]))))
        facts = [dates, wording.count(units, "unit"), f"Start {self._start}"]
        head = Head(self.paper, "Supervisor's pack", wording.count(len(days), "day"), facts, SECRET)
        flow = head.flow()
        flow.add(self._achievement())
        for add in (self._add_roster, self._add_weakest, self._add_settings, self._add_maps):
            add(flow)
        return head.pages(flow)

    def _achievement(self) -> Iterator[Block]:
        paper, result = self.paper, self._order.result
        cautions = [] if is_from(self._order.roster, result) else [EARLIER]
        if self._redrawn:
            again = wording.some([f"{day} (draw {draw})" for day, draw in self._redrawn.items()], 31)
            cautions.append(f"Drawn again: {again}. The figures hold only if that was not done for the routes' sake.")
        outcome, *rest = verdict(result)
        yield from paper.title("What the plan achieves")
        for words in filter(None, dict.fromkeys([*cautions, outcome, *rest, result.assessment.words.caveat])):
            yield from (*paper.paragraph(words, bold=words in cautions), gap(5))

    def _add_roster(self, flow: Flow) -> None:
        units = next(iter(self._days.values()))
        abreast = -(-len(units) // -(-len(units) // UNITS_ABREAST))
        for first in range(0, len(units), abreast):
            names = [f"{one.unit + 1} · {one.name}" for one in units[first : first + abreast]]
            width = (self.paper.width - DATE_PX) / abreast - 8
            table = Table(self.paper, [Column("Day"), *(Column(name, width) for name in names)], TEXT_PX - 1)
            rows = [
                block
                for day, entries in self._days.items()
                for block in table.row(
                    f"{wording.WEEKDAYS[day.weekday()][:3]} {day.day} {wording.MONTHS[day.month - 1][:3]}",
                    *(entry.words for entry in entries[first : first + abreast]),
                    shaded=day.weekday() > 4,
                )
            ]
            flow.add([*([gap(10)] if first else self.paper.title("The roster at a glance")), *rows], table.heads)

    def _add_weakest(self, flow: Flow) -> None:
        assessment = self._order.result.assessment
        swept, words = assessment.workload is not None, assessment.words
        name, *titles = summary.titles(words, swept)
        titles += [] if swept else [f"With {words.unguarded}"]
        table = Table(self.paper, [Column(name), *(Column(title, 104, True) for title in titles)], TEXT_PX)
        listed = self._ranked()
        title = f"The {words.targets} that are passed last" if swept else f"The weakest {words.targets}"
        blocks = self.paper.title(title + f", {MOST_WEAK} of {len(listed):,}" * (len(listed) > MOST_WEAK))
        for one in listed[:MOST_WEAK]:
            blocks += table.row(*summary.cells(assessment, one), *[wording.number(one.unguarded)] * (not swept))
        flow.add([block._replace(keep=True) for block in blocks], table.heads)

    def _ranked(self) -> list[Exposure]:
        assessment = self._order.result.assessment
        return sorted(assessment.listed(), key=lambda one: (-summary.figures(assessment, one)[1], -one.unguarded))

    def _add_settings(self, flow: Flow) -> None:
        scenario, plan = self._order.scenario, self._order.result.plan
        brief = Brief.of(scenario, plan.mission)
        table = Table(self.paper, [Column("", 150), Column("")], TEXT_PX)
        rows = [
            ("Mission", brief.kind.title),
            *summary.settings_words(brief, self._order.lengths),
            ("Time zone", scenario.timezone or "That of the computer which printed this"),
            ("Method", f"{plan.method or 'Not known'}" + f", in Watchbill {plan.version}" * bool(plan.version)),
        ]
        flow.add(
            [*self.paper.title("Settings"), *(block._replace(keep=True) for row in rows for block in table.row(*row))]
        )

    def _add_maps(self, flow: Flow) -> None:
        """One for each day, but for a day that is the same as the one before."""
        key = Table(self.paper, [Column("", KEY_PX), Column("")], TEXT_PX, abreast=2)
        flow.begin(self.paper.title("The units on the maps"), 80)
        for_key = next(iter(self._days.values()))
        words = [f"{one.name}, at {one.base}" if self._waits else one.name for one in for_key]
        signs = [partial(_paint_key, unit=one.unit) for one in for_key]
        flow.add([block for pair in zip(signs, words, strict=True) for block in key.row(*pair)], columns=2)
        ids = set() if self._lanes else {one.target for one in self._ranked()[:MOST_WEAK]}
        weak = [target for target in self._order.scenario.targets if target.id in ids]
        places = self.paper.ground.layout.places(weak)
        points = np.vstack([places, *(entry.extent for entries in self._days.values() for entry in entries)])
        view = fitted(points, self.paper.width, 250, MAP_SHARE * flow.height, self._walked)
        runs: list[tuple[list[date], list[_Entry]]] = []
        for day, entries in self._days.items():
            if not runs or _drawn(runs[-1][1]) != _drawn(entries):
                runs.append(([], entries))
            runs[-1][0].append(day)
        for days, entries in runs:
            chart = Chart(
                routes=[Route(one.unit, line, not self._walked) for one in entries for line in one.lines],
                home=None if self._lanes or self._walked or self._waits else entries[0].lines[0][0],
                posts=[(one.unit, one.lines[0][0]) for one in entries] if self._waits else (),
                lanes=self._lanes,
                words=[(target.label, place) for target, place in zip(weak, places, strict=True)],
                together=True,
            )
            title = " to ".join(dict.fromkeys(map(wording.day, (days[0], days[-1]))))
            flow.add([*self.paper.title(title), map_block(self.paper, view, chart, self._lengths)])


def _drawn(entries: list[_Entry]) -> list[list[bytes]]:
    return [[line.tobytes() for line in entry.lines] for entry in entries]


def _paint_key(painter: QPainter, centre: QPointF, unit: int) -> None:
    painter.setPen(route_pen(unit, True))
    painter.drawLine(centre - QPointF(KEY_PX / 2 - 20, 0), centre + QPointF(KEY_PX / 2, 0))
    paint_unit(painter, centre - QPointF(KEY_PX / 2 - 9, 0), unit)
