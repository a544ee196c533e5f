"""Local search over a team's independent lotteries: a smooth descent finds a good valley, and linear programmes
within a shrinking box find its floor."""

from collections.abc import Mapping

import numpy as np
from scipy.sparse import csr_array, hstack

from planner.arrays import Flags, Floats
from planner.missions.alarm.best.pools import Pools
from planner.missions.alarm.master import Group
from planner.missions.alarm.response import Lottery, Posts, whole
from planner.solving.budget import Budget
from planner.solving.linear import Programme

Lotteries = Mapping[Group, Lottery[int]]
"""By guard and sensor, over the numbers of her pool."""

# Keeps logarithms finite.
NEVER = 1e-14
DESCENT_STEPS = 500
SHARPNESS = 6.0, 300.0
RARE = 2e-3
NEW_ROUTES = 3


class Valley:
    """The team's lotteries as one vector of chances, over the routes that the pools hold now."""

    def __init__(self, pools: Pools, posts: Posts, counted: Flags) -> None:
        self.game, self._counted, self._rng = pools.game, counted, pools.rng
        self.pools = {(guard, s): pool for guard, post in enumerate(posts) for s, pool in pools.of(post).items()}
        sizes = [len(pool) for pool in self.pools.values()]
        self._first, self._group = np.cumsum([0, *sizes]), np.repeat(np.arange(len(sizes)), sizes)
        cells = np.concatenate([pool.cells for pool in self.pools.values()])
        lengths = np.concatenate([np.diff(pool.starts) for pool in self.pools.values()])
        # A slot is one guard's part in one cell.
        slots, slot = np.unique(np.repeat(self._group, lengths) * len(self.game.stake) + cells, return_inverse=True)
        self._owner, self._cell = np.divmod(slots, len(self.game.stake))
        self._routes = csr_array((np.ones(len(slot)), slot, np.cumsum([0, *lengths])), (len(lengths), len(slots)))
        self._slots = self._routes.T.tocsr()
        self._stake = self.game.stake * counted[self.game.cell_target]
        self._target = self.game.cell_target[self._cell]

    def vector(self, lotteries: Lotteries) -> Floats:
        chances = np.zeros(self._first[-1])
        for first, group in zip(self._first, self.pools, strict=False):
            for chance, number in whole(lotteries[group]):
                chances[first + number] = chance
        return chances

    def lotteries(self, chances: Floats) -> Lotteries:
        return {
            group: [(float(own[number]), number) for number in np.flatnonzero(own > 0).tolist()]
            for group, own in zip(self.pools, np.split(chances, self._first[1:-1]), strict=True)
        }

    def measure(self, chances: Floats) -> tuple[Floats, Floats]:
        """(what he expects at each counted target; by slot, the stake that the other guards leave open)."""
        own = np.log(np.maximum(1 - self._slots @ chances, NEVER))
        everyone = np.bincount(self._cell, own, len(self._stake))
        left = self._stake * np.exp(everyone)
        utilities = np.bincount(self.game.cell_target, left, len(self._counted)).astype(float)
        return utilities, left[self._cell] * np.exp(-own)

    def descend(self, chances: Floats, unrest: float, budget: Budget) -> Floats:
        """Adam on the logarithms of the chances, against ever sharper norms. `unrest` is how far it first strays."""
        logits = np.log(chances + 0.3 * unrest / np.diff(self._first)[self._group] + 1e-9)
        logits += 2 * unrest * self._rng.normal(size=len(logits))
        pace, spread = np.zeros(len(logits)), np.zeros(len(logits))
        for step in range(DESCENT_STEPS):
            if budget.over():
                break
            done = step / DESCENT_STEPS
            chances = self._normal(np.exp(logits - np.maximum.reduceat(logits, self._first[:-1])[self._group]))
            utilities, open_stake = self.measure(chances)
            weight = (utilities / max(utilities.max(), NEVER)) ** (SHARPNESS[0] * (SHARPNESS[1] / SHARPNESS[0]) ** done)
            worth = self._routes @ (weight[self._target] * open_stake)
            usual = np.add.reduceat(worth * chances, self._first[:-1])[self._group]
            slope = (worth - usual) / (np.maximum.reduceat(worth, self._first[:-1])[self._group] + 1e-300)
            pace, spread = 0.8 * pace + 0.2 * slope, 0.98 * spread + 0.02 * slope**2
            logits += 0.4 * 0.05**done * pace / (np.sqrt(spread / (1 - 0.98 ** (step + 1))) + 1e-2)
        return self._normal(chances * (chances >= np.minimum(RARE, self._top(chances))))

    def polish(self, chances: Floats, budget: Budget, precision: float) -> tuple[Floats, Floats]:
        """(the chances at the valley's floor; the attacker's mix there)."""
        utilities, open_stake = self.measure(chances)
        box, attack = 0.05, (utilities / max(utilities.max(), NEVER)) ** 50
        calm = 0
        while box > precision and calm < 3 and utilities.max() > self.game.fine(0):
            level, worth = utilities.max(), self._routes @ (attack[self._target] * open_stake)
            free = chances > 0
            for _ in range(NEW_ROUTES):
                free |= (np.where(free, -1, worth) == self._top(np.where(free, -1, worth))) & (worth > 0)
                worth = worth * (1 + 1e-9 * self._rng.random(len(worth)))
            if (moved := self._linear_step(chances, free, box, utilities, open_stake, budget)) is None:
                break
            trial, promised, attack = moved
            after, stake_after = self.measure(trial)
            if after.max() < level:
                chances, utilities, open_stake = trial, after, stake_after
            calm = calm + 1 if level - promised < precision * level / 10 else 0
            kept = (level - after.max()) / max(level - promised, NEVER)
            box = box if calm else box / 3 if kept < 0.2 else min(0.5, 2 * box) if kept > 0.7 else box
        return chances, attack

    def grow(self, chances: Floats, attack: Floats, effort: int, budget: Budget) -> bool:
        """Looks for new routes where a pool lacks some. If it finds any, this valley is out of date."""
        open_stake = self.measure(chances)[1]
        for index, pool in enumerate(self.pools.values()):
            if not pool.complete and not budget.over():
                urgency, own = self._stake * self._missed(chances), self._owner == index
                urgency[self._cell[own]] = open_stake[own]
                pool.grow(attack[self.game.cell_target] * urgency, urgency, 0.0, effort, budget, self._rng)
        return bool(sum(map(len, self.pools.values())) > self._first[-1])

    def _missed(self, chances: Floats) -> Floats:
        own = np.log(np.maximum(1 - self._slots @ chances, NEVER))
        return np.exp(np.bincount(self._cell, own, len(self._stake)))

    def _linear_step(
        self, chances: Floats, free: Flags, box: float, utilities: Floats, open_stake: Floats, budget: Budget
    ) -> tuple[Floats, float, Floats] | None:
        """(new chances; the level that the linear model promises there; its attacker's mix)."""
        level, routes = utilities.max(), np.flatnonzero(free)
        slopes = csr_array(
            (open_stake / level, (self._target, np.arange(len(open_stake)))), (len(utilities), len(open_stake))
        )
        slopes = slopes @ self._routes[routes].T
        down = np.minimum(chances[routes], box)
        rows = np.flatnonzero(utilities / level + slopes @ down > 1 - 2 * box)
        programme = Programme(1e-9)
        programme.add_columns(
            np.r_[1, np.zeros(len(routes))],
            np.r_[0, -down],
            np.r_[np.inf, np.full(len(routes), box)],
            np.zeros((0, len(routes) + 1)),
        )
        programme.add_rows(utilities[rows] / level, np.inf, hstack([csr_array(np.ones((len(rows), 1))), slopes[rows]]))
        programme.add_rows(0, 0, csr_array((np.ones(len(routes)), (self._group[routes], 1 + np.arange(len(routes))))))
        if (answer := programme.solve(budget)) is None:
            return None
        trial, attack = chances.copy(), np.zeros(len(utilities))
        trial[routes] += answer.values[1:]
        attack[rows] = np.maximum(answer.duals[: len(rows)], 0)
        return self._normal(trial * (trial > 1e-10)), float(answer.values[0] * level), attack

    def _top(self, by_route: Floats) -> Floats:
        return np.asarray(np.maximum.reduceat(by_route, self._first[:-1])[self._group])

    def _normal(self, weights: Floats) -> Floats:
        return np.asarray(weights / np.add.reduceat(weights, self._first[:-1])[self._group])
