"""Quickest ways between nodes, for drawn days. A roster asks for the same few again and again."""

from functools import lru_cache

from planner.arrays import Ints
from planner.network.graph import Graph
from planner.network.layout import Layout
from planner.scenario.memo import by_owner

TREES_BYTES = 1e8


class Ways:
    def __init__(self, layout: Layout, speed_kmh: float, closed: tuple[str, ...]) -> None:
        self.layout, self.seconds = layout, layout.seconds(speed_kmh)
        self._backwards = Graph.of(layout, speed_kmh, closed).reversed
        self._tree = lru_cache(1 + int(TREES_BYTES / (4 * len(layout.nodes))))(self._new_tree)

    def between(self, start: int, goal: int) -> tuple[list[int], list[int]]:
        """(the edges, the node that each leads to)."""
        arcs = self._backwards.path(self._tree(goal), start)[::-1]
        return self._backwards.edge[arcs].tolist(), self._backwards.tail[arcs].tolist()

    def _new_tree(self, node: int) -> Ints:
        return self._backwards.quickest(node)[1]


ways_of = by_owner(Ways)
