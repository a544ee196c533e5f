"""A guard's response card for a day: her post, and for each sensor its drawn routes, to be crossed off in turn."""

import math
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from itertools import groupby
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt

from planner import wording
from planner.patrols.clock import Clock
from planner.patrols.patrol import Patrol, Track
from ui.map.drawing import font, pen
from ui.printing.pages import GAP, Pages
from ui.printing.sheet_map import paint_badge, paint_map
from ui.printing.table import wrapped

MAP_WIDTH, MAP_HEIGHT, POST_HEIGHT = 370, 232, 150
LINE_PX, SENSOR_PX, DRAW_PX, BADGE_ROOM = 16, 30, 24, 22
HOW = (
    "Wait at your post. When a sensor fires, take its first alarm that is not crossed off, and cross it off, even if "
    "the alarm proves false or you stay. Every guard does the same, so that your routes fit together. Times count from "
    "the alarm: reach each target by its deadline, and go straight on unless you find an attack. When a sensor's "
    "last alarm is crossed off, ask for a new card."
)


class Block(NamedTuple):
    """What is never split across pages. `paint` takes its top."""

    height: float
    paint: Callable[[float], object]
    sensor: str = ""
    """The heading to repeat above it on a new page."""


class Line(NamedTuple):
    text: str
    size: int = 12
    bold: bool = False
    stop: int | None = None


def print_card(pages: Pages, day: date, patrols: list[Patrol], unit: int) -> None:
    card, track = _Card(pages, unit), patrols[0].tracks[unit]
    parts: list[list[Block]] = [[]]
    room = pages.body.height()
    for together in card.blocks(patrols):
        if parts[-1] and sum(block.height for block in together) > room:
            sensor = together[0].sensor
            together = [card.heading(f"{sensor}, continued"), *together] if sensor else together
            parts.append([])
            room = pages.body.height()
        parts[-1] += together
        room -= sum(block.height for block in together)
    start = Clock(day, patrols[0].start_clock_s, pages.scenario.timezone).local(0)
    for number, blocks in enumerate(parts, 1):
        pages.begin(unit, track.unit, start.date(), f"Response card from {start:%H:%M}", number, len(parts))
        top = pages.body.top()
        for block in blocks:
            block.paint(top)
            top += block.height


class _Card:
    def __init__(self, pages: Pages, unit: int) -> None:
        self._pages, self._unit, self._body = pages, unit, pages.body
        self._text_width = pages.body.width() - MAP_WIDTH - GAP - BADGE_ROOM

    def blocks(self, patrols: list[Patrol]) -> Iterator[list[Block]]:
        """In groups that stay on one page."""
        by_sensor = [list(draws) for _, draws in groupby(patrols, lambda patrol: patrol.alarm and patrol.alarm.sensor)]
        named = [
            (draws[0].alarm.name, [one.tracks[self._unit] for one in draws]) for draws in by_sensor if draws[0].alarm
        ]
        idle = [name for name, tracks in named if not any(track.stops for track in tracks)]
        yield [self._post(patrols[0].tracks[self._unit])]
        lines = self._lines(f"Stay at your post for: {', '.join(idle)}.", self._body.width(), bold=True) if idle else []
        yield from ([Block(LINE_PX, partial(self._paint_lines, [line], 0))] for line in lines)
        for name, tracks in named:
            if any(track.stops for track in tracks):
                blocks = [block for number in range(len(tracks)) for block in self._draw(name, tracks, number)]
                whole = [self.heading(name), *blocks]
                # A guard in a hurry should find all of a sensor on one page.
                fits = sum(block.height for block in whole) <= self._body.height()
                yield from [whole] if fits else [whole[:2], *([block] for block in whole[2:])]

    def heading(self, name: str) -> Block:
        def paint(top: float) -> None:
            band = QRectF(self._body.left(), top + GAP, self._body.width(), SENSOR_PX - 4)
            self._pages.painter.fillRect(band, self._pages.theme.window)
            self._pages.line(band.top() + 3, 16, name, bold=True, indent=6)

        return Block(SENSOR_PX + GAP, paint)

    def _post(self, track: Track) -> Block:
        width = self._body.width() - 1.4 * POST_HEIGHT - GAP
        lines = [*self._lines(f"Your post: {track.base}", width, 14, True), Line(""), *self._lines(HOW, width)]

        def paint(top: float) -> None:
            frame = QRectF(self._body.left(), top, 1.4 * POST_HEIGHT, POST_HEIGHT)
            self._map(frame, Track(track.unit, track.base, track.times[:1], track.points[:1], (), (), 0))
            self._paint_lines(lines, frame.width() + GAP, top)

        return Block(max(POST_HEIGHT, len(lines) * LINE_PX) + GAP, paint)

    def _draw(self, sensor: str, tracks: list[Track], number: int) -> Iterator[Block]:
        track = tracks[number]
        same = next(n for n, other in enumerate(tracks) if (other.legs, other.stops) == (track.legs, track.stops))
        repeated = same < number and track.stops
        says = f"the same as alarm {same + 1}" if repeated else "stay at your post" if not track.legs else ""
        facts = "" if says else f"{wording.distance(track.length_m)}, {wording.count(len(track.stops), 'target')}"
        title = f"Alarm {number + 1}: {says or facts}"
        lines = [] if repeated else list(self._stops(track))
        mapped, most = not says, int((self._body.height() - SENSOR_PX - DRAW_PX - 3 * GAP) // LINE_PX)

        def paint(top: float) -> None:
            painter, theme = self._pages.painter, self._pages.theme
            painter.setPen(pen(theme.text, 1.2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(self._body.left() + 1, top + 4, 14, 14))
            self._pages.line(top + 3, 13, title, bold=True, indent=BADGE_ROOM)
            if mapped:
                self._map(QRectF(self._body.left(), top + DRAW_PX, MAP_WIDTH, MAP_HEIGHT), track)
            self._paint_lines(lines[:most], indent, top + DRAW_PX)

        indent = BADGE_ROOM + (MAP_WIDTH + GAP if mapped else BADGE_ROOM)
        yield Block(DRAW_PX + max(MAP_HEIGHT * mapped, len(lines[:most]) * LINE_PX) + 4, paint, sensor)
        yield from (Block(LINE_PX, partial(self._paint_lines, [line], indent), sensor) for line in lines[most:])

    def _stops(self, track: Track) -> Iterator[Line]:
        edges, width, left_s = self._pages.ground.layout.edges, self._text_width, 0.0
        for number, stop in enumerate(track.stops, 1):
            first, *rest = self._lines(stop.name, width, bold=True)
            yield from (first._replace(stop=number), *rest)
            names = [edges[leg.edge].name for leg in track.legs if left_s <= leg.start_s < stop.time_s]
            if streets := [name for name, _ in groupby(filter(None, names))]:
                yield from self._lines(f"Go by {', then '.join(streets)}", width, 11)
            # Rounded so that the card never promises more time than there is.
            due = math.floor((stop.due_s or 0) + 1e-6)
            arrive = wording.stopwatch(min(due, round(stop.time_s)))
            yield Line(f"Arrive {arrive}, deadline {wording.stopwatch(due)}")
            for part in (stop.instructions or "").splitlines():
                yield from self._lines(part, width, 11)
            left_s = stop.time_s

    def _lines(self, text: str, width: float, size: int = 12, bold: bool = False) -> list[Line]:
        return [Line(part, size, bold) for part in wrapped(text, font(size, bold), width - GAP - 2)] or [Line("")]

    def _paint_lines(self, lines: list[Line], indent: float, top: float) -> None:
        for line in lines:
            self._pages.line(top, line.size, line.text, bold=line.bold, indent=indent)
            if line.stop:
                centre = QPointF(self._body.left() + indent - BADGE_ROOM / 2 - 1, top + LINE_PX / 2 - 1)
                paint_badge(self._pages.painter, centre, line.stop, self._pages.theme)
            top += LINE_PX

    def _map(self, frame: QRectF, track: Track) -> None:
        pages = self._pages
        paint_map(pages.painter, frame, pages.ground, track, self._unit, pages.scenario.backdrop.credit)
