"""The fewest guards: a local search for fewer, and beside it a proof that fewer will not do."""

import math
from collections.abc import Iterator
from itertools import count

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Ints
from planner.missions.alarm.best import sets
from planner.missions.alarm.cover_programme import least_cover
from planner.missions.alarm.game import Game
from planner.missions.alarm.response import Posts
from planner.solving.budget import Budget
from planner.solving.crew import Crew

SLICE_WORK = 2e7
BOUND_STEPS = 4000


class Cover:
    def __init__(self, game: Game, posts: Posts, rng: np.random.Generator) -> None:
        self.posts, self.least, self._rng = posts, 1, rng
        self._nodes = np.union1d(sets.maximal(game.reach.indptr, game.reach.indices), posts)
        self._reach = csr_array(game.reach[self._nodes] > 0, dtype=float)
        self._exact: Ints | None = None

    def shrink(self, budget: Budget) -> Iterator[None]:
        budget = budget.until(lambda: self.least >= len(self.posts))
        demands = sets.Demands(self._reach.T.tocsr(), self._reach.shape[1])
        chosen: Ints = np.searchsorted(self._nodes, self.posts)
        steps = int(
            np.clip(SLICE_WORK / (30 * self._reach.nnz / len(self._nodes) + 3 * self._reach.shape[1]), 10, 5000)
        )
        with Crew() as crew:
            # A quick search first, since the fewer guards the proof must rule out, the sooner it ends.
            for turn in count():
                if turn == 10:
                    crew.set_aside(self._prove, budget)
                if self._exact is not None and len(self._exact) < len(self.posts):
                    self.posts = tuple(self._nodes[chosen := self._exact].tolist())
                if budget.over():
                    break
                if len(chosen) == len(self.posts):
                    chosen = self._without_least_needed(chosen)
                while demands.meet(chosen, steps, self._rng):
                    self.posts = tuple(sorted(self._nodes[chosen].tolist()))
                    if budget.over():
                        break
                    chosen = self._without_least_needed(chosen)
                yield
        if self._exact is not None and len(self._exact) < len(self.posts):
            self.posts = tuple(self._nodes[self._exact].tolist())
        yield

    def _without_least_needed(self, chosen: Ints) -> Ints:
        reach = self._reach[chosen]
        return np.delete(chosen, (reach @ (reach.sum(axis=0) == 1)).argmin())

    def _prove(self, budget: Budget) -> None:
        self.least = max(self.least, self._priced_bound(budget))
        self._exact, least = least_cover(self._reach, len(self.posts), budget)
        self.least = max(self.least, least)

    def _priced_bound(self, budget: Budget) -> int:
        """Lagrangian prices on the targets, which come near the linear bound long before a simplex method does."""
        reach, reached_by = self._reach, self._reach.T.tocsr()
        price = np.full(reach.shape[1], 1 / np.diff(reach.indptr).max())
        best, gained, stride, heading = 0.0, 0, 0.5, np.zeros(len(price))
        for step in range(BOUND_STEPS):
            if budget.over() or stride < 1e-3:
                break
            profit = np.maximum(reach @ price - 1, 0)
            if (bound := price.sum() - profit.sum()) > best:
                best, gained = bound, step
            elif (step - gained) % 30 == 29:
                stride /= 1.5
            heading = 0.9 * heading + 0.1 * (1 - reached_by @ (profit > 0))
            heading[(price == 0) & (heading < 0)] = 0
            price = np.maximum(price + stride * (len(self.posts) - bound) / max(1.0, heading @ heading) * heading, 0)
        return math.ceil(best - 1e-6)
