"""How long a target waits for the guard, from each of her states."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, eye_array
from scipy.sparse.linalg import splu
from scipy.special import binom

from planner.arrays import Floats, Ints
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game


class Waits:
    def __init__(self, game: Game, chain: Chain) -> None:
        self.game, self.chain = game, chain
        self._lengths = chain.lengths(game)
        self.longest = int(self._lengths.max())
        self._moves = [chain.matrix(binom(self._lengths, k)) for k in range(game.gain.degree + 2)]
        self._columns = self._moves[0].tocsc()

    @cached_property
    def rates(self) -> Floats:
        return self.chain.rates(self.game)

    def moments(self, target: int, highest: int) -> Floats:
        """Row k is the mean of C(wait, k)."""
        away, going_on = self.chain.where != target, self._columns.copy()
        going_on.data *= np.repeat(away, np.diff(going_on.indptr))
        # Its diagonal dominates, so no pivoting is needed, and the order can be chosen for the least fill.
        solve = splu(
            eye_array(len(away), format="csc") - going_on, "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}
        ).solve
        rows = [np.ones(len(away))]
        for k in range(1, highest + 1):
            known = sum(self._moves[i] @ (rows[k - i] * away) for i in range(1, k))
            rows.append(solve(known + self._moves[k] @ rows[0]))
        return np.array(rows)

    def visited(self, targets: Ints) -> Iterator[Floats]:
        """After 1, 2, … steps: by state and target, the chance that she has come."""
        chain, size, span = self.chain, self.chain.size, self.longest
        # It looks back over the last `span` steps, which lie one after another in `past`.
        back = csr_array((chain.chance, (span - self._lengths) * size + chain.head, chain.starts), (size, span * size))
        past = np.zeros((2 * span, size, len(targets)))
        there, now = np.nonzero(chain.where[:, None] == targets), span
        past[now - 1][there] = 1
        while True:
            if now == len(past):
                past[:span], now = past[span:], span
            past[now] = chances = back @ past[now - span : now].reshape(span * size, -1)
            past[now][there] = 1
            now += 1
            yield chances


class Gaps:
    """The waits of a fixed round, which are certain."""

    def __init__(self, game: Game, chain: Chain) -> None:
        onward, order = chain.head.tolist(), [0]
        while onward[order[-1]]:
            order.append(onward[order[-1]])
        self._order, lengths = np.array(order), chain.lengths(game)[order]
        self._where, self._times, self.period = chain.where[order], np.cumsum(lengths) - lengths, int(lengths.sum())

    def at(self, target: int) -> tuple[Ints, Ints]:
        """(its states, the steps from each to its next visit)."""
        here = self._where == target
        times = self._times[here]
        return self._order[here], np.diff(times, append=times[0] + self.period)
