"""What the placements tried so far prove about all others (Benders' cuts), and the choice of the next to try.

A placement is an array of indices into the candidates.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm.best.sets import Demands
from planner.missions.alarm.game import Game
from planner.solving.budget import Budget
from planner.solving.integer import IntegerProgramme

MOST_ENTRIES = 3_000_000


class Cut(NamedTuple):
    """No placement gets below `ceiling`, less what each of its posts takes off."""

    ceiling: float
    posts: Ints
    takes: Floats
    guess: Floats
    """As `takes`, but likely rather than proven."""


class Cuts:
    def __init__(self, game: Game, nodes: Ints, guards: int, counted: Flags) -> None:
        self._game, self._guards, self._size = game, guards, len(nodes)
        self._reached_by = csr_array((game.reach[nodes] > 0).T, dtype=float)
        # Under the fewest guards no target may be left out, whatever it is worth.
        self._forfeit = np.where(counted, np.inf if game.fewest else game.value, 0.0)
        self._cuts: list[Cut] = []
        self._barred: list[Ints] = []
        self._barred_floor = np.inf
        self.bound = 0.0
        self.exhausted = False
        """Whether the last proof left no placement to try."""

    def add(self, ceiling: float, takes: Floats, guess: Floats) -> None:
        self.bound = max(self.bound, ceiling - float(np.sort(takes)[-self._guards :].sum()))
        posts = np.flatnonzero(takes > 0)
        self._cuts.append(Cut(ceiling, posts, takes[posts], guess[posts]))
        while sum(len(cut.posts) for cut in self._cuts) > MOST_ENTRIES:
            del self._cuts[0]

    def bar(self, placement: Ints, floor: float) -> None:
        """Sets aside a placement that no cut rules out, with what is proven for it."""
        self._barred.append(placement.copy())
        self._barred_floor = min(self._barred_floor, floor)

    def demands(self, goal: float) -> Demands:
        """What a placement must meet to have a hope of reaching `goal`."""
        cuts = [cut for cut in self._cuts if cut.ceiling > goal]
        others = np.ones((len(recent := self._barred[-(MOST_ENTRIES // self._size) :]), self._size))
        for row, placement in zip(others, recent, strict=True):
            row[placement] = 0
        shares = self._matrix(cuts, [cut.guess / (cut.ceiling - goal) for cut in cuts])
        return Demands(vstack([self._reached_by[self._forfeit > goal], shares, csr_array(others)], format="csr"))

    def prove(self, goal: float, budget: Budget) -> Ints | None:
        """Raises `bound`, to `goal` at most, and returns the placement that the cuts leave most hope for, if any."""
        scale, needed = self._game.dearest, self._forfeit > goal
        dear = (self._forfeit > self.bound) & ~needed
        cuts = [cut for cut in self._cuts if cut.ceiling > self.bound]
        programme = IntegerProgramme()
        programme.add_variables(self._size, 0, whole=True)
        programme.add_variables(1, 1, goal / scale)

        def require(low: object, high: float, posts: csr_array, level: float) -> None:
            entries = hstack([posts, csr_array(np.full((posts.shape[0], 1), level))])
            programme.add_rows(np.asarray(low), high, entries)

        require(self._guards, self._guards, csr_array(np.ones((1, self._size))), 0)
        require(1, np.inf, self._reached_by[needed], 0)
        worth = self._forfeit[dear] / scale
        require(worth, np.inf, csr_array(self._reached_by[dear].multiply(worth[:, None])), 1)
        takes = self._matrix(cuts, [np.minimum(cut.takes, cut.ceiling) / scale for cut in cuts])
        require([cut.ceiling / scale for cut in cuts], np.inf, takes, 1)
        members = np.array(self._barred, int).reshape(-1)
        starts = np.arange(len(self._barred) + 1) * self._guards
        require(
            0, self._guards - 1, csr_array((np.ones(len(members)), members, starts), (len(starts) - 1, self._size)), 0
        )
        found = programme.search(budget)
        self.bound = max(self.bound, min(goal, found.bound * scale, self._barred_floor))
        self.exhausted = found.bound == np.inf
        return None if found.values is None else np.flatnonzero(found.values[:-1] > 0.5)

    def _matrix(self, cuts: list[Cut], values: list[Floats]) -> csr_array:
        starts = np.cumsum([0, *(len(cut.posts) for cut in cuts)])
        posts = np.concatenate([np.zeros(0, int), *(cut.posts for cut in cuts)])
        return csr_array((np.concatenate([np.zeros(0), *values]), posts, starts), (len(cuts), self._size))
