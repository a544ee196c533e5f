"""The routes known for each post and sensor: all of them where they are few, and else those found so far."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.alarm.best import kernel, proving, sets
from planner.missions.alarm.game import Beat, Game, Route
from planner.network.layout import spans
from planner.solving.budget import Budget

LIST_STEPS, LIST_ROUTES = 12_000, 3000
BEATS_BYTES = 2e8
# By effort: rounds of annealing, and steps of exact search.
ROUNDS = (40, 300, 1500, 1500)
STEPS = (0, 30_000, 0, 3_000_000)
TABLED = len(ROUNDS) - 1
ANNEAL_WORK = 5e7


class Pool:
    """Route n answers `cells[starts[n] : starts[n + 1]]`, and keeps its number."""

    def __init__(self, beat: Callable[[], Beat]) -> None:
        self._beat = beat
        self.starts: Ints = np.zeros(1, np.int64)
        self.cells: Ints = np.zeros(0, np.int64)
        self.complete = self._list(beat(), LIST_STEPS, LIST_ROUTES, 8)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def answers(self, number: int) -> Ints:
        return self.cells[self.starts[number] : self.starts[number + 1]]

    def route(self, number: int) -> Route:
        return tuple(self.answers(number).tolist())

    def worth(self, prizes: Floats) -> Floats:
        return np.add.reduceat(prizes[self.cells], self.starts[:-1])

    def list_for(self, prizes: Floats) -> bool:
        """Tries to add every route that could matter for these prizes, and says whether it did."""
        if self.complete or not len(priced := np.flatnonzero(prizes[self._beat().cells] > 0)):
            return True
        return self._list(self._beat().only(priced), 50 * LIST_STEPS, 5 * LIST_ROUTES, 0)

    def grow(
        self, prizes: Floats, urgency: Floats, price: float, effort: int, budget: Budget, rng: np.random.Generator
    ) -> float:
        """Looks for a route that collects more than any known, and returns the most that a route might.

        It proves nothing below `price`. Spare time goes to the cells with the most `urgency`.
        """
        worth = self.worth(prizes)
        known = float(worth.max())
        if self.complete:
            return known
        beat, grade = self._beat(), min(effort, TABLED)
        prize = prizes[beat.cells]
        priced = np.flatnonzero(prize > 0)
        if (ceiling := float(prize.sum())) <= max(known, price) * (1 + 1e-12):
            return ceiling
        noise = rng.random((kernel.ORDERS, len(priced))) ** rng.uniform(0.3, 4, (kernel.ORDERS, 1))
        orders = priced[np.argsort(-prize[priced] * noise, axis=1)]
        spare = np.argsort(-urgency[beat.cells], kind="stable")

        def finish(start: Ints, rounds: int) -> float:
            rounds = int(min(rounds, 1 + ANNEAL_WORK / (len(priced) * (len(start) + 5))))
            route = kernel.anneal(beat.hop, beat.due, prize, start, orders, spare, rounds, int(rng.integers(2**31)))
            if (got := float(prize[route].sum())) > known * (1 + 1e-12):
                self._add(np.array([len(route)]), beat.cells[route])
            return max(got, known)

        start = int(worth.argmax()) if effort == 0 else int(rng.choice(np.argsort(-worth)[:20]))
        known = finish(np.searchsorted(beat.cells, self.answers(start)), ROUNDS[grade])
        if STEPS[grade] and (known <= price or grade == TABLED):
            steps = STEPS[grade] * 4.0 ** min(effort - grade, 20)
            floor = max(known, price)
            route, ceiling = proving.best_route(beat.only(priced), prize[priced], floor, steps, grade == TABLED, budget)
            if len(route):
                finish(priced[route], 1)
        return ceiling

    def _list(self, beat: Beat, most_steps: int, most_routes: int, samples: int) -> bool:
        """Of a list that is cut short, only a few `samples` are kept."""
        memo = proving.memo_for(min(most_steps, 4 * len(beat.due) ** 2 * most_steps / LIST_STEPS))
        starts, stops, complete = kernel.list_routes(proving.ways_of(beat), memo, most_steps, most_routes)
        kept = sets.maximal(starts, stops) if complete else np.argsort(-np.diff(starts))[:samples]
        sizes = np.diff(starts)[kept]
        self._add(sizes, beat.cells[stops[spans(starts[kept], sizes)]])
        return complete

    def _add(self, sizes: Ints, cells: Ints) -> None:
        self.starts = np.concatenate([self.starts, self.starts[-1] + np.cumsum(sizes)])
        self.cells = np.concatenate([self.cells, cells])


class Pools:
    """Made on first use, and kept for the whole solve."""

    def __init__(self, game: Game, rng: np.random.Generator) -> None:
        self.game, self.rng = game, rng
        self._pools: dict[int, dict[int, Pool]] = {}
        largest = min(int(np.diff(game.reach.indptr).max()), int(np.bincount(game.cell_sensor).max()))
        self._beat = lru_cache(int(np.clip(BEATS_BYTES / (8 * largest**2), 2, 2000)))(self._new_beat)
        self._cells_of = lru_cache(256)(game.cells_of)

    def of(self, post: int) -> dict[int, Pool]:
        """By sensor."""
        if post not in self._pools:
            self._pools[post] = {s: Pool(partial(self._beat, post, s)) for s in self._cells_of(post)}
        return self._pools[post]

    def _new_beat(self, post: int, sensor: int) -> Beat:
        return self.game.beat(post, self._cells_of(post)[sensor])
