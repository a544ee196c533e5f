"""Column generation within a window: a linear programme shares each draw's chance among variants of it."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from planner.arrays import Floats, Ints
from planner.missions.escort.best import kernel
from planner.missions.escort.best.incumbent import Incumbent
from planner.missions.escort.best.joint import best_joint
from planner.missions.escort.best.sea import Sea, Window
from planner.missions.escort.game import Draws
from planner.solving.budget import Budget
from planner.solving.linear import DUAL, PRIMAL, Answer, Programme

HAIR = 1e-9
ROWS_AT_ONCE, COLUMNS_AT_ONCE, LEAST_TRIES = 200, 60, 24
MOST_CELLS = 60_000_000
# The weight of all other attacks beside the duals, in tries that follow a failure.
SOFTNESS = (0.3, 1e-2, 1e-6, 1e-6)
PATIENCE = 25


class Blend:
    """A family is the draws that enter and leave the window alike. Over the whole shift, all are one family."""

    def __init__(self, sea: Sea, window: Window, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self._sea, self._window, self._incumbent, self._rng = sea, window, incumbent, rng
        self._draws, self._value = incumbent.draws, sea.attacks.value[sea.span(window)]
        self._tied = sea.tied(window)
        routes, moves = self._draws.routes[:, :, window.steps], sea.game.moves
        ends = np.hstack([moves.tail[routes[:, :, 0]] * self._tied[0], moves.head[routes[:, :, -1]] * self._tied[1]])
        _, firsts, self._kin = np.unique(ends, axis=0, return_index=True, return_inverse=True)
        self._families = len(firsts)
        # Each column counts from its family's first, which leaves the matrix sparse.
        self._base = sea.counted(routes[firsts], window)
        self._totals = np.bincount(self._kin, self._draws.chances)
        self._routes, self._counts, self._family = routes[:0], self._base[:0], self._kin[:0]
        self._rows, self._known = np.zeros(0, int), dict[bytes, int]()
        self._programme = Programme(HAIR)
        self._programme.add_rows(self._totals, self._totals, csr_array((self._families, 0)))
        self._programme.add_columns(1, 0, np.inf, csr_array((self._families, 1)))
        self._add_columns(routes, self._kin, sea.counted(routes, window))
        self._own = np.array([self._known[_key(*pair)] for pair in zip(routes, self._kin, strict=True)])
        self._shares: Floats = np.bincount(self._own, self._draws.chances).astype(float)
        self.gains = incumbent.gains[sea.span(window)]
        self.level = float(self.gains.max())
        self._add_rows(sea.worst_of_groups(window, self.gains - 0.98 * self.level, ROWS_AT_ONCE))

    @staticmethod
    def fits(sea: Sea, window: Window, draws: Draws) -> bool:
        span = sea.span(window)
        return bool(3 * len(draws.chances) * (span.stop - span.start) <= MOST_CELLS)

    def improve(self, budget: Budget, exactly: bool = False) -> Iterator[None]:
        """Lowers the window's level to the bound, or as far as it goes. `exactly` proves, for a whole shift only."""
        incumbent, simplex, mark, idle = self._incumbent, PRIMAL, np.inf, 0
        while self.level > incumbent.goal and self._counts.size < MOST_CELLS:
            self._programme.limit_column(0, incumbent.bound, np.inf)
            if (answer := self._solve(budget, simplex)) is None:
                return
            level, gains = answer.values[0], self._gains(answer.values[1:])
            if gains.max() < self.level:
                self._shares, self.gains, self.level = answer.values[1:], gains, float(gains.max())
                if self.level < mark - 0.1 * (self.level - incumbent.bound):
                    mark, idle = self.level, 0
            violated = self._add_violated(gains, level)
            simplex, idle = DUAL if violated else PRIMAL, idle + 1
            yield
            if violated or self.level <= incumbent.goal:
                continue
            if idle > PATIENCE and not exactly:
                return
            if not (self._search(answer, gains) or (exactly and self._prove(answer, budget))):
                return

    def settle(self, budget: Budget) -> None:
        """Keeps the level with the least change to the draws, since those also serve the other attacks."""
        programme, changed = self._programme, np.arange(len(self._family)) > self._own.max()
        programme.limit_column(0, self.level, self.level)
        programme.set_costs(np.r_[0, changed])
        while answer := self._solve(budget, DUAL):
            gains = self._gains(answer.values[1:])
            if not self._add_violated(gains, self.level):
                if gains.max() <= self.level + 10 * HAIR:
                    self._shares, self.gains = answer.values[1:], gains
                return

    def draws(self) -> Draws:
        """The whole draws, split where they must be."""
        old, left = self._draws, np.maximum(self._shares, 0)
        pieces, spare = [], old.chances.copy()

        def give(draw: int, column: int) -> None:
            if (chance := min(spare[draw], left[column])) > 1e-12:
                pieces.append((draw, column, chance))
                spare[draw], left[column] = spare[draw] - chance, left[column] - chance

        for draw, column in enumerate(self._own):
            give(draw, column)
        for column in np.flatnonzero(left > 1e-12).tolist():
            for draw in np.flatnonzero((self._kin == self._family[column]) & (spare > 1e-12)).tolist():
                give(draw, column)
        draws, columns, chances = map(np.array, zip(*pieces, strict=True))
        routes = old.routes[draws]
        routes[:, :, self._window.steps] = self._routes[columns]
        return Draws(chances / chances.sum(), routes).merged()

    def _solve(self, budget: Budget, simplex: int) -> Answer | None:
        return None if budget.over() else self._programme.solve(budget, simplex)

    def _gains(self, shares: Floats) -> Floats:
        used = np.flatnonzero(shares > 0)
        return np.asarray(self._value * (1 - shares[used] @ self._sea.game.stopped.take(self._counts[used])))

    def _add_violated(self, gains: Floats, level: float) -> bool:
        excess = gains - level - HAIR
        excess[self._rows] = 0
        self._add_rows(worst := self._sea.worst_of_groups(self._window, excess, ROWS_AT_ONCE))
        return len(worst) > 0

    def _weights(self, answer: Answer) -> Floats:
        """What protecting each attack is worth to the programme."""
        shares = np.maximum(answer.duals[self._families :], 0)
        return np.bincount(self._rows, shares / max(1.0, shares.sum()), len(self._value)) * self._value

    def _search(self, answer: Answer, gains: Floats) -> bool:
        weights, used = self._weights(answer), np.flatnonzero(answer.values[1:] > 0)
        soft = self._value * (np.exp(30 * (gains / gains.max() - 1)) + 1e-3)
        for attempt, softness in enumerate(SOFTNESS):
            size = max(LEAST_TRIES, min(len(used), COLUMNS_AT_ONCE * (1 + attempt)))
            parents = self._rng.choice(used, size, replace=size > len(used))
            if self._offer(
                self._routes[parents], self._family[parents], weights + softness * soft / soft.sum(), answer
            ):
                return True
        return False

    def _prove(self, answer: Answer, budget: Budget) -> bool:
        weights = self._weights(answer)
        routes, most = best_joint(self._sea, self._window, weights, budget)
        self._incumbent.prove(float(weights.sum() - most))
        return routes is not None and self._add_improving(routes[None], np.zeros(1, int), answer)

    def _offer(self, routes: Ints, families: Ints, worth: Floats, answer: Answer) -> bool:
        """Re-routes the boats in a random order, and some from nothing."""
        count, boats, _ = routes.shape
        order = self._rng.permuted(np.tile(np.arange(boats), (count, 1)), axis=1)[:, :, None]
        mixed = np.ascontiguousarray(np.take_along_axis(routes, order, axis=1), np.int32)
        for afresh in (self._rng.integers(boats + 1, size=count), np.zeros(count, int)):
            kernel.chase(self._sea.chart, mixed, self._window.first, worth, 1e-13, self._tied, afresh)
        np.put_along_axis(routes, order, mixed, axis=1)
        return self._add_improving(routes, families, answer)

    def _add_improving(self, routes: Ints, families: Ints, answer: Answer) -> bool:
        counts = self._sea.counted(routes, self._window)
        profit = self._entries(counts, families, self._rows) @ answer.duals[self._families :] + answer.duals[families]
        best = np.argsort(-profit)[: min(COLUMNS_AT_ONCE, (profit > 2 * HAIR).sum())]
        return self._add_columns(routes[best], families[best], counts[best])

    def _entries(self, counts: Ints, families: Ints, rows: Ints) -> Floats:
        stopped = self._sea.game.stopped
        return np.asarray((stopped[counts[:, rows]] - stopped[self._base[:, rows]][families]) * self._value[rows])

    def _add_rows(self, rows: Ints) -> None:
        needs = self._value[rows] * (1 - self._totals @ self._sea.game.stopped[self._base[:, rows]])
        entries = csr_array(self._entries(self._counts, self._family, rows).T)
        self._programme.add_rows(needs, np.inf, hstack([np.ones((len(rows), 1)), entries]))
        self._rows = np.r_[self._rows, rows]

    def _add_columns(self, routes: Ints, families: Ints, counts: Ints) -> bool:
        new = []
        for number, key in enumerate(map(_key, routes, families)):
            if key not in self._known:
                self._known[key] = len(self._known)
                new.append(number)
        if new:
            routes, families, counts = routes[new], families[new], counts[new]
            member = csr_array((np.ones(len(new)), (families, np.arange(len(new)))), shape=(self._families, len(new)))
            entries = csr_array(self._entries(counts, families, self._rows).T)
            self._programme.add_columns(0, 0, np.inf, vstack([member, entries]))
            self._routes, self._counts = np.concatenate([self._routes, routes]), np.concatenate([self._counts, counts])
            self._family = np.r_[self._family, families]
        return bool(new)


def _key(routes: Ints, family: int) -> bytes:
    return b"%d " % family + routes.astype(np.int32).tobytes()
