"""The most that a guard at each candidate post could collect in given prizes."""

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Floats, Ints
from planner.missions.alarm.best import kernel
from planner.missions.alarm.best.pools import Pools
from planner.missions.alarm.game import DETOUR_S
from planner.solving.budget import Budget

MOST_LISTED = 20_000_000
BLOCK, MOST_BLOCKS = 13, 8


class Takings:
    """Bounds what a guard collects, for all candidates at once: exactly if their routes can all be listed."""

    def __init__(self, pools: Pools, nodes: Ints, budget: Budget) -> None:
        self._game, self._size = pools.game, len(nodes)
        self._reach = pools.game.reach[nodes].tocsc()
        self.exact = self._list(pools, nodes, budget)

    def most(self, prizes: Floats) -> Floats:
        if self.exact:
            by_pool = np.maximum.reduceat(self._routes @ prizes, self._first)
            return np.bincount(self._owner, by_pool, self._size).astype(float)
        game, most = self._game, np.zeros(self._size)
        priced = np.flatnonzero(prizes > 0)
        for sensor in np.unique(game.cell_sensor[priced]).tolist():
            cells = priced[game.cell_sensor[priced] == sensor]
            cells = cells[np.argsort(-prizes[cells])]
            # A route takes no more from each block than the best route for that block alone.
            for first in range(0, min(len(cells), BLOCK * MOST_BLOCKS), BLOCK):
                most += self._block(cells[first : first + BLOCK], prizes)
            rest = cells[BLOCK * MOST_BLOCKS :]
            most += (self._reach[:, game.cell_target[rest]] > 0) @ prizes[rest] if len(rest) else 0
        return most

    def _block(self, cells: Ints, prizes: Floats) -> Floats:
        beat, reach = self._game.beat(0, cells), self._reach
        latest, collected = kernel.latest_starts(beat.hop, beat.due), np.zeros(1)
        for prize in prizes[cells]:
            collected = np.concatenate([collected, collected + prize])
        most = np.zeros(self._size)
        for first, target in enumerate(self._game.cell_target[cells].tolist()):
            possible = np.flatnonzero(latest[:, first] >= 0)
            order = possible[np.argsort(-latest[possible, first])]
            entries = slice(reach.indptr[target], reach.indptr[target + 1])
            in_time = np.searchsorted(-latest[order, first], DETOUR_S - reach.data[entries], side="right")
            posts = reach.indices[entries]
            most[posts] = np.maximum(most[posts], np.maximum.accumulate(np.r_[0, collected[order]])[in_time])
        return most

    def _list(self, pools: Pools, nodes: Ints, budget: Budget) -> bool:
        entries = 0
        for done, index in enumerate(pools.rng.permutation(len(nodes)), 1):
            own = pools.of(int(nodes[index])).values()
            entries += sum(len(pool.cells) for pool in own)
            hopeless = done > 20 and budget.elapsed() * len(nodes) / done > 1.5 * budget.seconds
            if hopeless or entries > MOST_LISTED or budget.over() or not all(pool.complete for pool in own):
                return False
        listed = [(index, pool) for index, node in enumerate(nodes.tolist()) for pool in pools.of(node).values()]
        self._owner = np.array([index for index, _ in listed])
        self._first = np.cumsum([0, *(len(pool) for _, pool in listed)])[:-1]
        starts = np.cumsum(np.concatenate([[0], *(np.diff(pool.starts) for _, pool in listed)]))
        cells = np.concatenate([pool.cells for _, pool in listed])
        self._routes = csr_array((np.ones(len(cells)), cells, starts), (len(starts) - 1, len(self._game.stake)))
        return True
