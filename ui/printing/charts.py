"""Which maps a run needs: one of the whole, and closer ones where that is too tangled to follow."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, product
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from planner.arrays import Floats
from planner.patrols import tangles
from planner.patrols.sheet import Run
from ui.map.view import View
from ui.printing.flow import Block
from ui.printing.pages import Paper
from ui.printing.sheet_map import MARGIN_PX, Chart, Route, fitted, map_block

CLOSER_PX = (170, 340)


class Closer(NamedTuple):
    letter: str
    view: View
    blocks: list[Block]
    before: int
    """The number of the cue that it stands above."""


class Charts:
    def __init__(self, paper: Paper, run: Run, unit: int, in_order: bool = True) -> None:
        """A run that is not shown `in_order` comes to the same places again and again. Its closer maps are of places,
        not of stretches, and a round's streets, walked in both directions, have no arrows."""
        self._paper, self._run, self._in_order, self._unit = paper, run, in_order, unit
        track, escort, walked = run.track, run.patrol.escort, run.patrol.round
        numbered = {number: np.array([stop.x, stop.y]) for number, stop in zip(run.numbers, track.stops, strict=True)}
        streets = sorted({leg.edge for leg in track.legs})
        lines = [track.points] if in_order or escort else map(run.patrol.layout.line, streets)
        self._chart = Chart(
            routes=[Route(unit, line, in_order or bool(escort)) for line in lines],
            streets=streets,
            checkpoints=sorted(numbered.items()),
            home=None if escort or walked else track.points[0],
            lanes=escort.lanes if escort else (),
        )

    def view(self, least: float, most: float) -> View:
        return self._fitted(extent(self._run), least, most)

    def overview(self, view: View, closer: list[Closer]) -> Block:
        return self._block(view, replace(self._chart, closer=[(one.letter, one.view) for one in closer]))

    def closer(self, overview: View) -> list[Closer]:
        return list((self._stretches if self._in_order else self._clusters)(overview.scale))

    def _stretches(self, scale: float) -> Iterator[Closer]:
        run, cues = self._run, self._run.cues
        found = tangles.tangled_stretches(run.track, cues, scale, lambda line: self._fitted(line, *CLOSER_PX).scale)
        for stretch, letter in zip(found, _letters(), strict=False):
            line = tangles.stretch_line(run.track, cues, stretch)
            first, last = cues[stretch.start], cues[stretch.stop - 1]
            numbers = {cue.checkpoint for cue in cues[stretch.start : stretch.stop]}
            chart = replace(
                self._chart,
                routes=[Route(self._unit, line)],
                streets=[leg.edge for leg in run.track.legs if first.time_s < leg.end_s and leg.start_s <= last.time_s],
                checkpoints=[one for one in self._chart.checkpoints if one[0] in numbers],
                words=[("from here", line[0]), ("to here", line[-1])],
            )
            spans = f"from {run.lengths.total(first.at_m)} to {run.lengths.total(last.at_m)}"
            yield self._closer(letter, line, chart, spans, stretch.start)

    def _clusters(self, scale: float) -> Iterator[Closer]:
        places = np.array([place for _, place in self._chart.checkpoints])
        room = self._paper.width - 2 * MARGIN_PX, CLOSER_PX[1] - 2 * MARGIN_PX
        for group, letter in zip(tangles.clusters(places, scale, *room), _letters(), strict=False):
            yield self._closer(letter, places[group], self._chart, "", 0)

    def _closer(self, letter: str, points: Floats, chart: Chart, spans: str, before: int) -> Closer:
        view = self._fitted(points, *CLOSER_PX)
        title = self._paper.title(f"Closer map {letter}{spans and ', '}{spans}")
        return Closer(letter, view, [*title, self._block(view, chart)], before)

    def _fitted(self, points: Floats, least: float, most: float) -> View:
        return fitted(points, self._paper.width, least, most, bool(self._run.patrol.round))

    def _block(self, view: View, chart: Chart) -> Block:
        return map_block(self._paper, view, chart, self._run.lengths)


def extent(run: Run) -> Floats:
    """What a run's map takes in. Open water has no landmarks, so a chart adds the two nearest landings."""
    points, escort = run.track.points, run.patrol.escort
    if escort is None:
        return points
    places = np.unique(escort.landings[1], axis=0)
    return np.vstack([points, places[np.argsort(np.hypot(*(places - points[0]).T))[:2]]])


def _letters() -> Iterator[str]:
    return ("".join(letters) for size in count(1) for letters in product(ascii_uppercase, repeat=size))
