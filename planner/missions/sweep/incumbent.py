"""The best sweep so far, and what is proven."""

import math
from collections.abc import Callable

import numpy as np

from planner.missions.streets.ground import Day, Ground
from planner.scenario.values import Json
from planner.solving.step import Step

HAIR = 1e-9


class Incumbent:
    def __init__(self, ground: Ground) -> None:
        self._ground, times = ground, ground.graph.time
        self.day, self.longest_s, self.bound = ground.day([]), math.inf, 0.0
        self.findings: Json = {}
        self._write: Callable[[], Json] | None = None
        self._whole = bool(np.abs(times - times.round()).max() <= 1e-12 * times.max())
        watching = ground.watched_from
        self.furthest_s = float(np.minimum.reduceat(ground.round_trips[watching.indices], watching.indptr[:-1]).max())
        """The longest that any one target takes there and back."""
        streets = np.unique(ground.graph.edge[watching[ground.node < 0].indices])
        once = np.isin(ground.graph.edge, streets) / np.bincount(ground.graph.edge)[ground.graph.edge]
        self.prove(max(self.furthest_s, float(once @ times) / ground.vehicles))

    @property
    def proven(self) -> bool:
        return self.longest_s <= self.bound * (1 + HAIR / 2)

    def offer(self, day: Day) -> None:
        """Takes a day that is no longer, so the caller must not offer one that is otherwise worse."""
        if (longest_s := self._ground.longest_s(day)) <= self.longest_s * (1 + 1e-12) and day.watched.all():
            self.day, self.longest_s = day, longest_s
            self._write = lambda: {"routes": self._ground.written(day)}

    def prove(self, bound: float) -> None:
        """Where every street takes whole seconds, so does every route."""
        self.bound = max(self.bound, math.ceil(bound * (1 - 1e-7)) if self._whole else float(bound))

    def step(self, stage: str) -> Step:
        return Step(stage, self._write, self.bound, self.findings)
