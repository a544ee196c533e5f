"""Column generation for guards whose cover simply adds. That is exact for one guard, and a bound for a team."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats
from planner.missions.alarm.best.pools import TABLED, Pool, Pools
from planner.missions.alarm.master import Group, Master, Mix
from planner.missions.alarm.response import Lottery, Posts, Response
from planner.solving.budget import Budget

NEW_ROUTES = 6
SMOOTHING = 0.8
FIRST_PROOF_S = 3.0


class Proof(NamedTuple):
    """No guards get below `ceiling`, less the most that each of them can collect in `prizes`."""

    ceiling: float
    prizes: Floats
    most: dict[int, float]
    """That, by post, for the posts at hand."""


class Additive:
    def __init__(self, pools: Pools, counted: Flags, team: bool, stake: Floats | None = None) -> None:
        self.game, self._pools = pools.game, pools
        self._stake = self.game.stake if stake is None else stake
        self.master: Master[int] = Master(self.game, counted, stake, team)
        self.mix: Mix[int] | None = None
        self.proof: Proof | None = None
        self.bound = 0.0
        self._staff: Mapping[int, int] = {}

    def station(self, posts: Iterable[int]) -> "Additive":
        before, self._staff = self._staff, Counter(posts)
        for post in before.keys() | self._staff.keys():
            if before.get(post) != (guards := self._staff[post]):
                self.master.staff(post, guards, guards)
        prizes = self._stake if self.mix is None else self.mix.prizes + 1e-6 * self._stake
        self.add_best(self._staff.keys() - before.keys(), prizes, {})
        self.mix, self.proof, self.bound = None, None, 0.0
        return self

    def add_best(self, posts: Iterable[int], prizes: Floats, prices: Mapping[Group, float]) -> int:
        """Brings the best known routes into the programme, where they beat their price."""
        columns, hair = [], 1e-10 * self.game.dearest
        for group, pool in self._groups(posts):
            worth, price = pool.worth(prizes), prices.get(group, 0) + hair
            if worth.max() > price:
                best = np.argsort(-worth)[:NEW_ROUTES]
                columns += [(group, n, pool.answers(n)) for n in best[worth[best] > price].tolist()]
        return self.master.add(columns)

    def lower(self, budget: Budget, enough: float = np.inf, most_effort: int = 99) -> Iterator[Mix[int]]:
        """Lowers the level until the bound meets it or reaches `enough`, or `most_effort` finds nothing more."""
        complete = all(pool.complete for _, pool in self._groups(self._staff))
        ceiling, prizes, proof_due = 0.0, None, time.monotonic() + FIRST_PROOF_S
        while mix := self.master.solve(budget):
            self.mix = mix
            yield mix
            share = 0.0 if prizes is None else SMOOTHING
            ceiling = share * ceiling + (1 - share) * mix.ceiling
            prizes = mix.prizes if prizes is None else share * prizes + (1 - share) * mix.prizes
            if not complete and most_effort >= TABLED and (began := time.monotonic()) > proof_due:
                # A search that never ends must still leave a bound, and smoothed prizes give a better one.
                self._grow(ceiling, prizes, {}, TABLED, budget.part(0.3))
                proof_due = time.monotonic() + max(FIRST_PROOF_S, 4 * (time.monotonic() - began))
            elif not complete:
                self._grow(ceiling, prizes, {}, 0, budget)
            for effort in range(1 if complete else most_effort + 1):
                self._grow(mix.ceiling, mix.prizes, mix.prices, effort, budget)
                if self.bound >= min(enough, mix.level - self.game.fine(mix.level)) or budget.over():
                    return
                if self.add_best(self._staff, mix.prizes, mix.prices):
                    break
            else:
                return

    def refine(self, budget: Budget) -> None:
        """Protects the targets that do not set the level as well as they can be, the worst first."""
        bound, proof = self.bound, self.proof
        while self.mix and not budget.over() and self.master.settle(self.mix):
            self.bound = 0.0
            for _ in self.lower(budget, most_effort=1):
                pass
        self.bound, self.proof = bound, proof

    def lotteries(self, posts: Posts) -> dict[Group, Lottery[int]]:
        """By guard and sensor, over her pool's numbers. One whom the programme can do without still runs."""
        mixed = self.mix.lotteries if self.mix else {}
        return {
            (guard, sensor): mixed.get((post, sensor)) or [(1.0, int(pool.worth(self._stake).argmax()))]
            for guard, post in enumerate(posts)
            for sensor, pool in self._pools.of(post).items()
        }

    def _groups(self, posts: Iterable[int]) -> Iterator[tuple[Group, Pool]]:
        return (((post, sensor), pool) for post in posts for sensor, pool in self._pools.of(post).items())

    def _grow(self, ceiling: float, prizes: Floats, prices: Mapping[Group, float], effort: int, budget: Budget) -> None:
        most = dict.fromkeys(self._staff, 0.0)
        groups = list(self._groups(self._staff))
        hair = self.game.fine(self.mix.level if self.mix else 0) / (4 * len(groups) + 1)
        for group, pool in groups:
            if budget.over():
                return
            price = prices.get(group, 0) + hair
            most[group[0]] += pool.grow(prizes, self._stake, price, effort, budget, self._pools.rng)
        bound = ceiling - sum(guards * most[post] for post, guards in self._staff.items())
        if self.proof is None or bound >= self.bound:
            self.bound, self.proof = max(bound, 0.0), Proof(ceiling, prizes, most)


def response_of(pools: Pools, posts: Posts, lotteries: Mapping[Group, Lottery[int]]) -> Response:
    routes = {
        (guard, sensor): [(chance, pools.of(posts[guard])[sensor].route(number)) for chance, number in lottery]
        for (guard, sensor), lottery in lotteries.items()
    }
    return Response.apart(pools.game, posts, routes)
