"""What the placements tried so far prove about all others (Benders' cuts), and the choice of the next to try.

A placement is an array of indices into the candidates.
"""

from collections.abc import Container

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm.best.sets import Demands
from planner.missions.alarm.game import Game
from planner.solving.budget import Budget
from planner.solving.integer import IntegerProgramme

MOST_ENTRIES = 1_500_000
SWAP_CUTS, SWAP_POSTS, SWAP_GUARDS = 400, 500, 20


class _Rows:
    """A sparse matrix that grows by rows, each with a number, and forgets its oldest half when it is full."""

    def __init__(self, width: int) -> None:
        self.matrix, self.numbers = csr_array((0, width)), np.zeros(0)

    def add(self, row: Floats, number: float) -> None:
        first = len(self.numbers) // 2 if self.matrix.nnz > MOST_ENTRIES else 0
        self.matrix = vstack([self.matrix[first:] if first else self.matrix, csr_array(row[None])], format="csr")
        self.numbers = np.append(self.numbers[first:], number)


class Cuts:
    """A cut says that no placement gets below a ceiling, less what each of its posts takes off."""

    def __init__(self, game: Game, nodes: Ints, guards: int, counted: Flags) -> None:
        self._game, self._guards, self._size = game, guards, len(nodes)
        self._reached_by = csr_array((game.reach[nodes] > 0).T, dtype=float)
        # Under the fewest guards no target may be left out, whatever it is worth.
        self._forfeit = np.where(counted, np.inf if game.fewest else game.value, 0.0)
        self._worth = game.value * counted / game.dearest
        self._forfeiting = csr_array(self._reached_by.multiply(self._worth[:, None]))
        self._proven, self._likely = _Rows(self._size), _Rows(self._size)
        self._barred: list[Ints] = []
        self._barred_floor = np.inf
        self.bound = 0.0
        self.exhausted = False
        """Whether the last proof left no placement to try."""

    def add(self, ceiling: float, takes: Floats, guess: Floats) -> None:
        """The local search goes by `guess`, which is likely where `takes` is proven."""
        self.bound = max(self.bound, ceiling - float(np.sort(takes)[-self._guards :].sum()))
        self._proven.add(takes / self._game.dearest, ceiling)
        self._likely.add(guess / self._game.dearest, ceiling)

    def bar(self, placement: Ints, floor: float) -> None:
        """Sets aside a placement that no cut rules out, with what is proven for it."""
        self._barred.append(placement.copy())
        self._barred_floor = min(self._barred_floor, floor)
        self._likely.add(np.where(np.isin(np.arange(self._size), placement), 0.0, 1.0), np.inf)

    def demands(self) -> Demands:
        return Demands(vstack([self._reached_by, self._likely.matrix], format="csr"), len(self._forfeit))

    def needs(self, goal: float) -> Floats:
        """What a placement must meet in `demands` to have a hope of reaching `goal`."""
        ceilings = self._likely.numbers
        lowering = np.where(ceilings < np.inf, (ceilings - goal) / self._game.dearest, 1.0)
        return np.concatenate([self._forfeit > goal, lowering])

    def best_swap(
        self, placement: Ints, tried: Container[tuple[int, ...]], rng: np.random.Generator
    ) -> tuple[Ints, float] | None:
        """(an untried placement one swap away; the lowest level that the cuts allow it). Of many, it looks at some."""
        game, real = self._game, np.flatnonzero(self._likely.numbers < np.inf)
        rows = vstack([self._forfeiting, self._likely.matrix[real]], format="csr")
        own = rows[:, placement].toarray()
        level = np.r_[self._worth, self._likely.numbers[real] / game.dearest] - own.sum(axis=1)
        tight = np.argsort(-level - own.max(axis=1))[:SWAP_CUTS]
        takes, level, own = rows[tight].toarray(), level[tight], own[tight]
        heirs = np.argsort(-takes[level.argmax()] - takes.mean(axis=0))
        heirs = heirs[~np.isin(heirs, placement)][:SWAP_POSTS]
        guards, takes = rng.permutation(self._guards)[:SWAP_GUARDS], takes[:, heirs]
        after = np.array([((level + own[:, guard])[:, None] - takes).max(axis=0) for guard in guards])
        for row, column in zip(*np.unravel_index(np.argsort(after, axis=None), after.shape), strict=True):
            swapped = np.sort(np.append(np.delete(placement, guards[row]), heirs[column]))
            if tuple(swapped.tolist()) not in tried:
                return swapped, float(after[row, column]) * game.dearest
        return None

    def prove(self, goal: float, budget: Budget) -> Ints | None:
        """Raises `bound`, to `goal` at most, and returns the placement that the cuts leave most hope for, if any."""
        scale, needed = self._game.dearest, self._forfeit > goal
        dear = (self._forfeit > self.bound) & ~needed
        programme = IntegerProgramme()
        programme.add_variables(self._size, 0, whole=True)
        programme.add_variables(1, 1, goal / scale)

        def require(low: object, high: float, posts: csr_array, level: float) -> None:
            entries = hstack([posts, csr_array(np.full((posts.shape[0], 1), level))])
            programme.add_rows(np.asarray(low), high, entries)

        require(self._guards, self._guards, csr_array(np.ones((1, self._size))), 0)
        require(1, np.inf, self._reached_by[needed], 0)
        require(self._worth[dear], np.inf, self._forfeiting[dear], 1)
        require(self._proven.numbers / scale, np.inf, self._proven.matrix, 1)
        members = np.array(self._barred, int).reshape(-1)
        starts = np.arange(len(self._barred) + 1) * self._guards
        require(
            0, self._guards - 1, csr_array((np.ones(len(members)), members, starts), (len(starts) - 1, self._size)), 0
        )
        found = programme.search(budget)
        self.bound = max(self.bound, min(goal, found.bound * scale, self._barred_floor))
        self.exhausted = found.bound == np.inf
        return None if found.values is None else np.flatnonzero(found.values[:-1] > 0.5)
