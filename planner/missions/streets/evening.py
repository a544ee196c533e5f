"""One run of the search for routes that pass every target and end together."""

import numpy as np

from planner.missions.streets import kernel
from planner.missions.streets.ground import Day, Ground
from planner.missions.streets.search import Search
from planner.missions.streets.table import Table


class Annealer:
    """It releases the GIL while it runs."""

    def __init__(self, ground: Ground, table: Table, day: Day) -> None:
        self._ground, self._table, self._search = ground, table, Search(ground, table)
        self._prize, stops = table.allowed[::2].astype(float), np.flatnonzero(table.allowed[::2])
        # The furthest come first, and so lay out the routes.
        self._stops = stops[np.argsort(-table.gap[0, table.enter[2 * stops]], kind="stable")].astype(np.int32)
        self._work = self._search.loaded(day, self._prize)

    @property
    def best_s(self) -> float:
        return float(self._work.best.totals[:-1].max())

    @property
    def present_s(self) -> float:
        """A little of the mean route, and the rest of the longest."""
        seconds = self._work.now.totals[:-1]
        return float(seconds.max() + seconds.mean()) / 2

    def run(self, rounds: int, heat: float, width: float, seed: int) -> None:
        """Heat, and the width of the soft maximum, are shares of the time from stop to stop."""
        vehicles = self._search.vehicles
        apart_s = max(self.best_s * vehicles / (len(self._stops) + vehicles), 1e-9)
        temperature, width_s = heat * apart_s / vehicles, width * apart_s
        kernel.even_out(self._table, self._prize, self._work, self._stops, rounds, temperature, width_s, seed)

    def follow(self, other: "Annealer") -> None:
        """Goes on from where another annealer is."""
        for mine, its in zip(self._work.now, other._work.now, strict=True):
            np.copyto(mine, its)

    def best(self) -> Day:
        return self._ground.day(self._search.walks(self._work.best))
