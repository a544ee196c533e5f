"""An `escort` mission as its solvers see it, and their answer."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.escort.harbour import Harbour, harbour_of
from planner.missions.escort.moves import Moves, list_moves
from planner.missions.escort.settings import EscortSettings
from planner.scenario.model import Scenario
from planner.scenario.values import Json


class Draws(NamedTuple):
    """A lottery. `routes` holds moves by draw, boat and step."""

    chances: Floats
    routes: Ints

    def merged(self) -> "Draws":
        """Without draws of no chance, and with those that differ only in which boat is which as one."""
        known: dict[bytes, int] = {}
        chances = np.zeros(len(self.chances))
        for draw in np.flatnonzero(self.chances > 1e-13).tolist():
            key = b"".join(sorted(route.tobytes() for route in self.routes[draw]))
            chances[known.setdefault(key, draw)] += self.chances[draw]
        return Draws(chances[chances > 0] / chances.sum(), self.routes[chances > 0])


@dataclass(frozen=True, eq=False)
class Game:
    harbour: Harbour
    moves: Moves
    markov: bool = False
    """Whether days are to be drawn from its plans step by step."""

    @property
    def boats(self) -> int:
        return self.harbour.settings.boats

    @property
    def steps(self) -> int:
        return len(self.harbour.times) - 1

    @property
    def stations(self) -> int:
        return len(self.harbour.stations)

    @cached_property
    def stopped(self) -> Floats:
        return self.harbour.settings.stopped()

    @cached_property
    def top(self) -> float:
        """The unit of the solvers' values: the most that a ferry is ever worth."""
        return max(float(voyage.values.max()) for voyage in self.harbour.voyages) or 1.0

    def allowed(self, step: int) -> Flags:
        return np.asarray(self.moves.length_m <= self.harbour.reach_m[step])

    def waiting(self) -> Draws:
        """A first plan that needs no solver: the boats wait, spread evenly over the stations."""
        stations = ((np.arange(self.boats) + 0.5) * self.stations / self.boats).astype(np.int32)
        return Draws(np.ones(1), np.repeat(stations[None, :, None], self.steps, axis=2))

    def writer(self, draws: Draws) -> Callable[[], Json]:
        def write() -> Json:
            chances, routes = draws.merged()
            used = np.bincount(routes.ravel(), minlength=len(self.moves)) > 0
            days = (np.cumsum(used) - 1)[routes].tolist()
            lottery = [{"probability": p, "routes": day} for p, day in zip(chances.tolist(), days, strict=True)]
            more = {"sampling": "markov"} if self.markov else {}
            return {
                "moves": [self.moves.written(move) for move in np.flatnonzero(used).tolist()],
                "lottery": lottery,
                **more,
            }

        return write


def build_game(scenario: Scenario, settings: EscortSettings) -> Game:
    harbour = harbour_of(scenario, settings)
    return Game(harbour, list_moves(harbour))
