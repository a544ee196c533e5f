"""What he gains by staying until he is caught, from every state at every target, and its slopes.

One inverse serves all targets. A target only changes the equations of its own few states.
"""

import numpy as np
from scipy.sparse import csr_array
from scipy.special import binom

from planner.arrays import Floats
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game


class WholeStays:
    """For chains with the same moves, whose states are in the order of their targets."""

    def __init__(self, game: Game, shape: Chain) -> None:
        self._shape, self._weights = shape, game.gain.weights.T
        self._spans = [binom(shape.lengths(game), k) for k in range(len(self._weights))]
        self._own = np.arange(shape.size), shape.where
        self._first = np.searchsorted(shape.where, np.arange(game.size))
        self._slots = shape.where, self._own[0] - self._first[shape.where]
        self._pairs = np.nonzero(shape.where[:, None] == shape.where)
        self._cells = shape.where[self._pairs[0]], self._slots[1][self._pairs[0]], self._slots[1][self._pairs[1]]
        self._blank = np.tile(np.eye(self._slots[1].max() + 2), (game.size, 1, 1))
        self._blank[*self._slots, -1], self._blank[:, -1, -1] = -1, 0

    def values(self, chance: Floats) -> Floats:
        """By state and target."""
        shape, size = self._shape, self._shape.size
        system = np.full((size, size), 1 / size)
        system[shape.tail, shape.head] -= chance
        system.flat[:: size + 1] += 1
        self._inverse: Floats = np.asarray(np.linalg.inv(system))
        self._shares = self._inverse.mean(axis=0)
        small = self._blank.copy()
        small[self._cells], small[self._slots[0], -1, self._slots[1]] = self._inverse[self._pairs], self._shares
        self._small: Floats = np.asarray(np.linalg.inv(small))
        parts = shape.head, shape.starts
        self._moves = {
            i: csr_array((chance * span, *parts), (size, size)) for i, span in enumerate(self._spans[1:-1], 1)
        }
        self._onward, total = [np.empty(0)], np.zeros((size, len(self._first)))
        for k in range(1, len(self._weights)):
            known = np.bincount(shape.tail, chance * self._spans[k], size).astype(np.float64)[:, None]
            for i in range(1, k):
                known = known + self._moves[i] @ self._onward[k - i]
            moment = self._solved(known)
            total += self._weights[k] * moment
            moment[self._own] = 0
            self._onward.append(moment)
        return total

    def slopes(self, weights: Floats) -> Floats:
        """Of the weighted sum of the last `values`, by move."""
        shape, top = self._shape, len(self._weights) - 1
        slopes, pulls = np.zeros(len(shape.tail)), dict[int, Floats]()
        for k in range(top, 0, -1):
            pull = np.zeros_like(weights)
            for i in range(1, top - k + 1):
                pull += self._moves[i].T @ pulls[k + i]
            pull[self._own] = 0
            pulls[k] = self._pulled(pull + weights * self._weights[k])
            slopes += self._spans[k] * pulls[k].sum(axis=1)[shape.tail]
        for m in range(1, top + 1):
            ends = self._onward[m][shape.head]
            for k in range(m, top + 1):
                slopes += self._spans[k - m] * np.einsum("ij,ij->i", pulls[k][shape.tail], ends)
        return slopes

    def _solved(self, known: Floats) -> Floats:
        """x = known + P · (x away from the target), for each target."""
        free = np.broadcast_to(self._inverse @ known, (len(known), len(self._first)))
        own, level = self._settled(self._small, free[self._own], self._shares @ known)
        result = free - np.add.reduceat(self._inverse * own, self._first, axis=1) + level
        result[self._own] = own
        return np.asarray(result)

    def _pulled(self, pull: Floats) -> Floats:
        """The transpose of `_solved`."""
        free = self._inverse.T @ pull
        own, level = self._settled(self._small.swapaxes(1, 2), pull[self._own] - free[self._own], pull.sum(axis=0))
        spread = np.add.reduceat(self._inverse.T * own, self._first, axis=1)
        return np.asarray(free + spread + self._shares[:, None] * level)

    def _settled(self, small: Floats, own: Floats, level: Floats) -> tuple[Floats, Floats]:
        sides = np.zeros(small.shape[:2])
        sides[self._slots], sides[:, -1] = own, level
        found = np.einsum("jab,jb->ja", small, sides)
        return found[self._slots], found[:, -1]
