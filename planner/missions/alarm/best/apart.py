"""Partial coordination: the guards draw apart, so their chances of missing multiply. That is not convex, so it
searches one valley after another."""

from collections.abc import Iterator

import numpy as np

from planner.arrays import Flags, Floats
from planner.missions.alarm.best.additive import Additive, response_of
from planner.missions.alarm.best.pools import Pools
from planner.missions.alarm.best.valley import Lotteries, Valley
from planner.missions.alarm.response import Posts, Response, whole
from planner.solving.budget import Budget


class Apart:
    def __init__(self, pools: Pools, posts: Posts, counted: Flags, seeds: Lotteries) -> None:
        self._pools, self._posts, self._counted, self.game = pools, posts, counted, pools.game
        self._seeds = self._best = seeds
        self._valley = Valley(pools, posts, counted)
        self.level = np.inf

    def lower(self, budget: Budget, floor: float, patience: int) -> Iterator[Response]:
        """Tries valley after valley, until `patience` in a row are no lower, or the level meets `floor`."""
        rng, idle = self._pools.rng, -1
        self._keep(self._valley.vector(self._best))
        yield self.response()
        while idle < patience and self.level > floor + self.game.fine(floor) and not budget.over():
            valley, before = self._valley, self.level
            start, unrest = (self._seeds, 1.0) if idle < 0 or rng.random() < 0.3 else (self._best, rng.uniform(0.1, 1))
            chances = valley.descend(valley.vector(start), unrest, budget.part(0.6))
            for effort in (0, 0, 0, 0, 1, 1, 1, 1):
                if valley.measure(chances)[0].max() > 1.05 * self.level:
                    break
                chances, attack = valley.polish(chances, budget, 1e-4)
                self._keep(chances)
                lotteries = valley.lotteries(chances)
                yield self.response()
                if not valley.grow(chances, attack, effort, budget):
                    break
                valley = self._valley = Valley(self._pools, self._posts, self._counted)
                chances = valley.vector(lotteries)
            if self.level < before:
                self._keep(valley.polish(valley.vector(self._best), budget, 1e-7)[0])
            idle = 0 if self.level < before * (1 - 1e-4) else idle + 1
            yield self.response()

    def refine(self, budget: Budget) -> Response:
        """One guard at a time does her best for the other targets, which never makes the worst worse."""
        game, lotteries = self.game, dict(self._best)
        for guard, post in enumerate(self._posts):
            if budget.over():
                break
            missed = np.ones(len(game.stake))
            for (other, sensor), lottery in lotteries.items():
                if other != guard:
                    pool, chance = self._valley.pools[other, sensor], np.zeros(len(missed))
                    for share, number in whole(lottery):
                        chance[pool.answers(number)] += share
                    missed *= np.maximum(1 - chance, 0)
            alone = Additive(self._pools, game.reached((post,)) & self._counted, False, game.stake * missed)
            alone.station([post]).master.add(
                ((post, sensor), number, pool.answers(number))
                for sensor, pool in self._pools.of(post).items()
                for _, number in lotteries[guard, sensor]
            )
            for _ in alone.lower(budget, most_effort=1):
                pass
            alone.refine(budget.part(2 / (1 + len(self._posts) - guard)))
            if alone.mix:
                lotteries |= {(guard, sensor): own for (_, sensor), own in alone.lotteries((post,)).items()}
        return response_of(self._pools, self._posts, lotteries)

    def response(self) -> Response:
        return response_of(self._pools, self._posts, self._best)

    def _keep(self, chances: Floats) -> None:
        if (level := float(self._valley.measure(chances)[0].max())) < self.level:
            self.level, self._best = level, self._valley.lotteries(chances)
