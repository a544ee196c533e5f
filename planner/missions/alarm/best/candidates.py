"""The nodes that are worth trying as posts, and the most that a guard at each could collect in given prizes."""

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Floats, Ints
from planner.missions.alarm.best import kernel
from planner.missions.alarm.best.pools import Pools
from planner.missions.alarm.game import DETOUR_S, Game
from planner.solving.budget import Budget

CHUNK_ENTRIES = 2_000_000
MOST_LISTED = 20_000_000
BLOCK, MOST_BLOCKS = 13, 8


def undominated(game: Game, depth: int) -> Ints:
    """Leaves out a node if `depth` others are as quick to all of its targets, so one of those is always free.

    Only chains of neighbours are followed, which finds dead ends and outskirts with no table of all pairs.
    """
    graph, reach, sizes = game.graph, game.reach, np.diff(game.reach.indptr)
    tail, head = np.divmod(np.unique(graph.tail * graph.size + graph.head), graph.size)
    # An order in which a dominating node always comes first, so that equals do not drop each other.
    rank = np.argsort(np.lexsort((reach.sum(axis=1), -sizes)))
    tail, head = (ends[rank[head] < rank[tail]] for ends in (tail, head))
    beaten = np.zeros(len(tail), dtype=bool)
    for part in np.array_split(np.arange(len(tail)), 1 + int(sizes[tail].sum()) // CHUNK_ENTRIES):
        own, other = reach[tail[part]], reach[head[part]]
        shared = other.multiply(own > 0)
        beaten[part] = ((shared > 0).sum(axis=1) == sizes[tail[part]]) & ((shared > own).sum(axis=1) == 0)
    tail, head = tail[beaten], head[beaten]
    above = np.where(sizes == 0, rank, 0)
    for _ in range(depth):
        np.maximum.at(above, tail, above[head] + 1)
    return np.flatnonzero(above < depth)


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
