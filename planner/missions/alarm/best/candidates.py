"""The nodes that are worth trying as posts."""

import numpy as np

from planner.arrays import Ints
from planner.missions.alarm.game import Game

CHUNK_ENTRIES = 2_000_000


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
