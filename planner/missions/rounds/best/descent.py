"""Adam on the log-odds of a chain's moves, against a sharpening soft maximum. Moves come and go as it runs."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.rounds.best.objective import Horizons, Objective
from planner.missions.rounds.best.shapes import lowest_of_each
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.missions.rounds.tours import ways
from planner.solving.budget import Budget

SHARPNESS, PACE = (15, 400), (0.18, 0.02)
MOMENTUM, SQUARES = 0.85, 0.99
STEPS_A_WIRING, NEAR_TRIES, FAR_TRIES, MOST_BORN = 20, 6, 3, 0.4
# The chances at which a move is born and dies, and the least that it can have.
BORN, DEAD, LEAST = 3e-4, 3e-5, 1.5e-5
# Beyond the horizons, it looks this many times as far at each wiring in turn.
LOOKS = (1.7, 1.7, 5, 1.7, 1.7)


class Descent:
    def __init__(self, game: Game, chain: Chain, level: float, rng: np.random.Generator) -> None:
        """`level` is roughly what he expects against a good plan."""
        order = np.argsort(chain.where, kind="stable")
        number = np.argsort(order)
        self.chain = Chain.of(chain.where[order], number[chain.tail], number[chain.head], chain.chance)
        self._game, self._rng, self._level, self._near = game, rng, level, ways(game.steps)[1]
        self._horizons, self._means = Horizons(game, level), np.zeros((3, len(chain.tail)))
        self.best, self.value, self.steps, self._looks = self.chain, np.inf, 0, cycle(LOOKS)

    def run(self, budget: Budget, steps: int, begin: float, end: float) -> Iterator[None]:
        """Goes from `begin` to `end` of the way from soft and bold to sharp and careful: in so many steps, or in
        fewer if time is short. It yields now and then."""
        began = self.steps
        while not budget.over() and self.steps < began + steps and self.value > 0:
            done = begin + (end - begin) * max(budget.elapsed() / budget.seconds, (self.steps - began) / steps)
            sharpness, pace = (first * (last / first) ** done for first, last in (SHARPNESS, PACE))
            try:
                self._rewire(sharpness / self._game.gain.degree)
                self._descend(sharpness / self._game.gain.degree, pace, budget)
            except np.linalg.LinAlgError:
                # Lingering can all but cut a chain in two. Its best so far stands.
                return
            yield

    def result(self) -> Chain | None:
        """The best chain, without the rare moves that it does not need."""
        best = self.best
        for rare in (1e-2, 1e-3, 1e-4):
            kept = best.chance > rare
            if len(np.unique(best.tail[kept])) == best.size:
                chain = Chain.of(best.where, best.tail[kept], best.head[kept], best.chance[kept]).settled(self._game)
                if chain and self._value_of(chain) <= self.value * (1 + 1e-4):
                    return chain
        return best.settled(self._game)

    def _value_of(self, chain: Chain) -> float:
        return Objective(self._game, chain, self._level, self._horizons).read(chain.chance, SHARPNESS[1]).value

    def _descend(self, sharpness: float, pace: float, budget: Budget) -> None:
        chain, (mean, square, age) = self.chain, self._means
        objective, chance = Objective(self._game, chain, self._level, self._horizons), chain.chance
        for _ in range(STEPS_A_WIRING):
            reading = objective.read(chance, sharpness)
            if 0 <= reading.value < self.value:
                self.best, self.value = replace(chain, chance=chance), reading.value
            if budget.over():
                break
            slopes = _relative(chain, chance, reading.slopes) * chance
            age += 1
            mean += (slopes - mean) * np.maximum(1 - MOMENTUM, 1 / age)
            square += (slopes**2 - square) * np.maximum(1 - SQUARES, 1 / age)
            odds = np.maximum(chance * np.exp(-pace * mean / (np.sqrt(square) + 1e-12)), LEAST)
            chance = odds / np.bincount(chain.tail, odds)[chain.tail]
            self.steps += 1
        self.chain = replace(chain, chance=chance)

    def _rewire(self, sharpness: float) -> None:
        """Drops the moves that are dying, and adds those of some candidates that would help most."""
        chain, size = self.chain, self.chain.size
        known = chain.tail * size + chain.head
        pairs = np.union1d(known, self._candidates())
        old, chance = np.isin(pairs, known), np.zeros(len(pairs))
        chance[old] = chain.chance
        wider = Chain(chain.where, *np.divmod(pairs, size), chance)
        reach = list(self._horizons.steps)
        reading = Objective(self._game, wider, self._level, self._horizons, next(self._looks)).read(chance, sharpness)
        if any(now > 1.2 * before for now, before in zip(self._horizons.steps, reach, strict=True)):
            # It may have missed an attack.
            self.value = self._value_of(self.best)
        slopes = _relative(wider, chance, reading.slopes)
        kept = old & ((chance > DEAD) | (slopes < 0))
        offered = np.flatnonzero(~old & (slopes < 0))
        offered = offered[lowest_of_each(wider.tail[offered], slopes[offered])][: 1 + int(MOST_BORN * size)]
        kept[offered], chance[offered] = True, BORN
        rewired = Chain.of(chain.where, wider.tail[kept], wider.head[kept], chance[kept])
        if rewired.leads_everywhere(self._game):
            means = np.zeros((3, len(pairs)))
            means[:, old] = self._means
            self.chain, self._means = rewired, means[:, kept]

    def _candidates(self) -> Ints:
        """Moves that skip a state, moves to neighbours, and a few to anywhere."""
        chain, rng, size = self.chain, self._rng, self.chain.size
        first = np.searchsorted(chain.where, np.arange(self._game.size + 1))
        ranks = (rng.random((size, NEAR_TRIES)) ** 1.5 * self._near.shape[1]).astype(int)
        beside = self._near[chain.where[:, None], ranks]
        ahead: list[Ints] = [np.arange(size)]
        for _ in range(4):
            ahead.append(chain.onward(ahead[-1], rng))
        anywhere = rng.integers(size, size=(size, FAR_TRIES))
        heads = np.column_stack([rng.integers(first[beside], first[beside + 1]), *ahead[2:], anywhere])
        return np.asarray((np.arange(size)[:, None] * size + heads)[chain.where[heads] != chain.where[:, None]])


def _relative(chain: Chain, chance: Floats, slopes: Floats) -> Floats:
    """What a move adds beyond the mean of its state's."""
    return np.asarray(slopes - np.bincount(chain.tail, chance * slopes)[chain.tail])
