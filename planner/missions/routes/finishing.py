"""Makes a lottery fit to drive and hard to foresee. No target's chance of being watched falls."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from planner.missions.routes.game import Game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.streets.ground import Day
from planner.missions.streets.search import Search
from planner.missions.streets.smoothing import Smoother
from planner.missions.streets.tabling import build_table
from planner.missions.streets.turning import U_TURN_S
from planner.missions.streets.warming import compile_kernels
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.step import COMPILING, Step

# A day that is likelier than this shares its chance with others that watch as much.
MOST_CHANCE = 0.05
TRIES = 4
DAYS_AT_ONCE = 16


def finish(game: Game, incumbent: Incumbent, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    if not compile_kernels.cache_info().currsize:
        yield incumbent.step(COMPILING)
        compile_kernels()
    order = np.argsort(-incumbent.weights, kind="stable")
    days, weights = [incumbent.days[index] for index in order], incumbent.weights[order]
    finisher, lottery = _Finisher(game), list[tuple[Day, float]]()
    with Crew() as crew:
        for first in range(0, len(days), DAYS_AT_ONCE):
            if first and budget.over():
                break
            part = slice(first, first + DAYS_AT_ONCE)
            days[part] = crew.run([partial(finisher.smooth, day) for day in days[part]])
    for day, weight in zip(days, weights.tolist(), strict=True):
        alike = finisher.variants(day, math.ceil(weight / MOST_CHANCE - 1e-9), budget, rng)
        lottery += [(variant, weight / len(alike)) for variant in alike]
    incumbent.offer([day for day, _ in lottery], np.array([weight for _, weight in lottery]), refined=True)


class _Finisher:
    def __init__(self, game: Game) -> None:
        self._game, self._smoother = game, Smoother(game, strict=not game.zero_sum)
        self._search: Search | None = None

    def smooth(self, day: Day) -> Day:
        smoothed = self._smoother.smooth(day, self._game.limit_s)
        return smoothed if self._as_good(smoothed, day) else day

    def variants(self, day: Day, wanted: int, budget: Budget, rng: np.random.Generator) -> list[Day]:
        """The day itself, and others with no more U-turns and few more turns."""
        found, smoother = {day.key: day}, self._smoother
        u_turns, nuisance = smoother.u_turns(day), smoother.nuisance(day) + U_TURN_S
        for attempt in range(TRIES * (wanted - 1) if day.walks else 0):
            if len(found) == wanted or budget.over():
                break
            start = day if attempt % 2 else self._afresh(day, budget, rng)
            other = self.smooth(smoother.vary(start, self._game.limit_s, rng))
            if self._as_good(other, day) and smoother.u_turns(other) <= u_turns and smoother.nuisance(other) < nuisance:
                found.setdefault(other.key, other)
        return list(found.values())

    def _afresh(self, day: Day, budget: Budget, rng: np.random.Generator) -> Day:
        """The same targets, shared out and ordered anew."""
        game = self._game
        if self._search is None and (table := build_table(game, budget)) is not None:
            self._search = Search(game, table)
        if self._search is None or not day.watched.any():
            return day
        # Uneven prizes vary the order of insertion, and a negative one keeps spare time off the other targets.
        prizes = np.where(day.watched, rng.uniform(1, 2, len(day.watched)), -1.0)
        rounds = int(day.watched.sum() * 20 ** rng.random())
        other = self._search.improve(game.day([]), prizes, prizes, rounds, 0.5, int(rng.integers(2**31)))
        return other if self._as_good(other, day) else day

    def _as_good(self, new: Day, old: Day) -> bool:
        """Where he is steered to a target, watching more could spoil the plan."""
        return bool((new.watched >= old.watched if self._game.zero_sum else new.watched == old.watched).all())
