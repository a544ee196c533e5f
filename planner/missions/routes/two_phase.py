"""The paper's methods: spread a budget of coverage with no eye on the map, then draw each day's targets and route them.

A lottery is scored on the routes really driven, never on the coverage that was meant.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator

import numpy as np

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.missions.routes.game import Game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.streets.ground import Day
from planner.missions.streets.nearest import nearest_within
from planner.missions.streets.table import Table
from planner.missions.streets.tabling import build_table
from planner.missions.streets.tour_split import tour_split
from planner.missions.streets.tours import Tour, tour_s, walks_of
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import COMPILING, Step

STRETCHES = (1, 1.2, 1.5, 2)
# A budget fits if this many drawn days do.
TRIAL_DAYS, BISECTIONS = 8, 5


def levelled(game: Game, total: float) -> Floats:
    """The coverage that holds the attacker lowest. What is left once a target is certain goes to the others."""

    def at(level: float) -> Floats:
        return np.asarray(np.clip((game.value - level) / game.gain, 0, 1) * game.reachable)

    low, high = float((game.value - game.gain).min()), float(game.value.max())
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if at(middle).sum() > total else (low, middle)
    return at(high)


def uniform(game: Game, total: float) -> Floats:
    return np.where(game.reachable, min(1.0, total / int(game.reachable.sum())), 0.0)


def comb(coverage: Floats, rng: np.random.Generator) -> Ints:
    """Draws each target with just its chance, which drawing without replacement would not."""
    order = rng.permutation(len(coverage))
    teeth = np.floor(np.cumsum([rng.random(), *coverage[order]]))
    return np.extract(np.diff(teeth) > 0, order)


def run(
    spread: Callable[[Game, float], Floats],
    nearest: bool,
    game: Game,
    budget: Budget,
    rng: np.random.Generator,
    options: Json,
) -> Iterator[Step]:
    if game.floor.any():
        raise InputError("the paper's methods cannot keep to at_least. Use the method 'best'.")
    if not options["days"]:
        raise InputError("the option days must be at least 1")
    incumbent = Incumbent(game)
    yield incumbent.step(COMPILING)
    # However short the limit, there must be a plan to give.
    if (table := build_table(game, Budget(np.inf, budget.stopped))) is None:
        return
    router = _Router(game, table, nearest, rng)
    yield incumbent.step("Choosing the budget")
    totals = [options["budget"]]
    if not options["budget"]:
        fitting = _largest_fitting(lambda total: router.fits(spread(game, total)), game, budget.part(0.3))
        totals = sorted({min(fitting * stretch, int(game.reachable.sum())) for stretch in STRETCHES})
    # They grow side by side, so that the time limit leaves them comparable.
    lotteries = [(spread(game, total), list[Day]()) for total in totals]
    for _ in range(options["days"]):
        for coverage, days in lotteries:
            days.append(router.day(coverage))
        if budget.over():
            break
        yield incumbent.step("Routing the days")
    for _, days in lotteries:
        incumbent.offer(days, np.full(len(days), 1 / len(days)))
    yield incumbent.step("Done")


def _largest_fitting(fits: Callable[[float], bool], game: Game, budget: Budget) -> float:
    """One target a day always fits."""
    low, most = 1.0, float(game.reachable.sum())
    while low < most and not budget.over() and fits(min(2 * low, most)):
        low = min(2 * low, most)
    high = min(2 * low, most)
    for _ in range(BISECTIONS):
        if low < high and not budget.over():
            middle = (low + high) / 2
            low, high = (middle, high) if fits(middle) else (low, middle)
    return low


class _Router:
    def __init__(self, game: Game, table: Table, nearest: bool, rng: np.random.Generator) -> None:
        self._game, self._table, self._nearest, self._rng = game, table, nearest, rng
        # Sums taken in another order may differ in the last place.
        self._limit_s = game.limit_s - 1e-7

    def fits(self, coverage: Floats) -> bool:
        draws = (self._stops(coverage) for _ in range(TRIAL_DAYS))
        return all(sum(map(len, self._tours(stops))) == len(stops) for stops in draws)

    def day(self, coverage: Floats) -> Day:
        """Drops the least covered stops until the routes fit."""
        stops = self._stops(coverage)
        if not (tours := self._tours(stops)):
            kept = bisect_left(range(1, len(stops)), True, key=lambda kept: not self._tours(stops[:kept]))
            tours = self._tours(stops[:kept])
        return self._game.day(walks_of(self._table, tours))

    def _stops(self, coverage: Floats) -> Ints:
        """The most covered come first."""
        drawn = comb(coverage, self._rng)
        leaders = self._table.leader[drawn[np.argsort(-coverage[drawn], kind="stable")]]
        return np.array(list(dict.fromkeys(leaders.tolist())), dtype=int)

    def _tours(self, stops: Ints) -> list[Tour]:
        """Empty if they do not fit. Nearest neighbour's always do, as it leaves stops out."""
        table, vehicles = self._table, self._game.vehicles
        if self._nearest:
            return nearest_within(table, stops, vehicles, self._limit_s)
        tours = tour_split(table, stops, vehicles)
        return tours if all(tour_s(table, tour) <= self._limit_s for tour in tours) else []
