"""The guard's strategy: a Markov chain whose states each stand at a target."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, eye_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve

from planner.arrays import Flags, Floats, Ints
from planner.missions.rounds.game import Game
from planner.scenario.values import Json


@dataclass(frozen=True, eq=False)
class Chain:
    """Move m leads from state `tail[m]` to `head[m]`. Moves are in the order of their tails."""

    where: Ints
    tail: Ints
    head: Ints
    chance: Floats

    @classmethod
    def of(cls, where: ArrayLike, tail: ArrayLike, head: ArrayLike, odds: ArrayLike) -> "Chain":
        """Adds up repeated moves, drops those that stay at a target, and scales each state's odds to chances."""
        at, start, end = (np.asarray(part, np.int64).ravel() for part in (where, tail, head))
        weight = np.broadcast_to(np.asarray(odds, float).ravel(), start.shape)
        kept = (at[start] != at[end]) & (weight > 0)
        pairs, which = np.unique(start[kept] * len(at) + end[kept], return_inverse=True)
        (start, end), weight = np.divmod(pairs, len(at)), np.bincount(which, weight[kept])
        return cls(at, start, end, weight / np.bincount(start, weight)[start])

    @classmethod
    def cycle(cls, visits: ArrayLike) -> "Chain":
        where = np.asarray(visits, np.int64)
        where = where[where != np.roll(where, 1)]
        return cls.of(where, states := np.arange(len(where)), np.roll(states, -1), 1)

    @property
    def size(self) -> int:
        return len(self.where)

    @property
    def fixed(self) -> bool:
        """Whether nothing is left to chance."""
        return len(self.tail) == self.size

    @cached_property
    def starts(self) -> Ints:
        """State s has the moves from `starts[s]` to `starts[s + 1]`."""
        return np.searchsorted(self.tail, np.arange(self.size + 1))

    @cached_property
    def _totals(self) -> Floats:
        return np.cumsum(self.chance)

    def moves_by(self, states: Ints, luck: Floats) -> Ints:
        """A move from each state. The running total of chances passes from s to s + 1 over state s's moves."""
        return np.asarray(
            np.clip(self._totals.searchsorted(states + luck), self.starts[states], self.starts[states + 1] - 1)
        )

    def onward(self, states: Ints, rng: np.random.Generator) -> Ints:
        """A drawn next state for each."""
        return self.head[self.moves_by(states, rng.random(len(states)))]

    def matrix(self, factors: ArrayLike = 1) -> csr_array:
        return csr_array((self.chance * np.asarray(factors), self.head, self.starts), shape=(self.size, self.size))

    def lengths(self, game: Game) -> Ints:
        return np.asarray(game.steps[self.where[self.tail], self.where[self.head]])

    @cached_property
    def shares(self) -> Floats:
        """The part of all arrivals that each state has in the long run."""
        if self.fixed:
            return np.full(self.size, 1 / self.size)
        balance = (eye_array(self.size) - self.matrix()).T.tocsc()
        others = spsolve(balance[1:, 1:], -balance[1:, [0]].toarray()[:, 0])
        shares = np.maximum(np.r_[1, others], 0)
        return np.asarray(shares / shares.sum())

    def rates(self, game: Game) -> Floats:
        """The arrivals in each state, a step."""
        return self.shares / float(self.shares[self.tail] @ (self.chance * self.lengths(game)))

    def only(self, states: Flags) -> "Chain":
        number, moves = np.cumsum(states) - 1, states[self.tail] & states[self.head]
        return Chain.of(self.where[states], number[self.tail[moves]], number[self.head[moves]], self.chance[moves])

    def settled(self, game: Game) -> "Chain | None":
        """A part that she never leaves and that visits every target, if there is one."""
        return next((self.only(part) for part in self._traps() if self._visits_all(game, part)), None)

    def leads_everywhere(self, game: Game) -> bool:
        """Whether every state leads to one such part."""
        traps = self._traps()
        return len(traps) == 1 and self._visits_all(game, traps[0])

    def _traps(self) -> list[Flags]:
        count, part = connected_components(self.matrix(), connection="strong")
        left = part[self.tail][part[self.tail] != part[self.head]]
        return [part == one for one in np.setdiff1d(np.arange(count), left)]

    def _visits_all(self, game: Game, states: Flags) -> bool:
        return len(np.unique(self.where[states])) == game.size

    def written(self, game: Game) -> Json:
        moves = zip(self.tail.tolist(), self.head.tolist(), self.chance.tolist(), strict=True)
        return {"states": [game.targets[at].id for at in self.where.tolist()], "transitions": list(map(list, moves))}
