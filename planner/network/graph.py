"""Streets as directed arcs with travel times, and quickest paths over them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from planner.arrays import Flags, Floats, Ints
from planner.network.layout import Layout


@dataclass(frozen=True)
class Graph:
    """Arc a drives `edge[a]` from node `tail[a]` to `head[a]`. An infinite time bars it."""

    size: int
    tail: Ints
    head: Ints
    time: Floats
    edge: Ints

    @classmethod
    def of(cls, layout: Layout, speed_kmh: float, closed: Iterable[str] = ()) -> "Graph":
        is_open = np.ones(len(layout.edges), dtype=bool)
        is_open[[layout.edge_index[id] for id in closed]] = False
        out, back = np.flatnonzero(is_open), np.flatnonzero(is_open & ~layout.oneway)
        edge = np.concatenate([out, back])
        tail = np.concatenate([layout.tail[out], layout.head[back]])
        head = np.concatenate([layout.head[out], layout.tail[back]])
        return cls(len(layout.nodes), tail, head, layout.seconds(speed_kmh)[edge], edge)

    def barring(self, arcs: Flags) -> "Graph":
        """The same arcs, with some barred."""
        return replace(self, time=np.where(arcs, np.inf, self.time))

    def only(self, arcs: Flags, root: int) -> tuple["Graph", Ints]:
        """(the graph of these arcs and `root`; each old node's new number, or -1)."""
        used = np.unique(np.concatenate([[root], self.tail[arcs], self.head[arcs]]))
        renumber = np.full(self.size, -1)
        renumber[used] = np.arange(len(used))
        tail, head = renumber[self.tail[arcs]], renumber[self.head[arcs]]
        return Graph(len(used), tail, head, self.time[arcs], self.edge[arcs]), renumber

    @cached_property
    def reversed(self) -> "Graph":
        return replace(self, tail=self.head, head=self.tail)

    def quickest(self, sources: ArrayLike) -> tuple[Floats, Ints]:
        """From each source to every node: (seconds; the last arc of a quickest path, or -1)."""
        matrix, arcs = self._simple
        times, before = dijkstra(matrix, indices=sources, return_predecessors=True)
        last = np.full(before.shape, -1, dtype=np.int32)
        # Arcs into one node are few, so each pass settles that node's n-th one for all sources at once.
        while len(arcs):
            heads, first = np.unique(self.head[arcs], return_index=True)
            taken = before[..., heads] == self.tail[arcs[first]]
            last[..., heads] = np.where(taken, arcs[first], last[..., heads])
            arcs = np.delete(arcs, first)
        return times, last

    @property
    def links(self) -> csr_array:
        """The seconds from each node straight to another."""
        return self._simple[0]

    def times_within(self, sources: ArrayLike, limit_s: float) -> Floats:
        """From each source to every node. The search ends at the limit, and leaves the rest infinite."""
        return np.asarray(dijkstra(self.links, indices=sources, limit=limit_s))

    def soonest(self, sources: ArrayLike) -> Floats:
        """To every node, from whichever source is quickest."""
        return np.asarray(dijkstra(self.links, indices=sources, min_only=True))

    def path(self, last: Ints, node: int) -> list[int]:
        """The arcs to a node from the source of one row of `quickest`."""
        arcs = []
        while last[node] >= 0:
            arcs.append(int(last[node]))
            node = self.tail[last[node]]
        return arcs[::-1]

    def round_trips(self, node: int) -> Floats:
        """For each arc, the seconds of the quickest closed walk from a node that drives it."""
        out, back = self.quickest(node)[0], self.reversed.quickest(node)[0]
        return out[self.tail] + self.time + back[self.head]

    @cached_property
    def _simple(self) -> tuple[csr_array, Ints]:
        """The quickest of each bundle of parallel arcs: a sparse matrix would add them up."""
        arcs = np.flatnonzero(np.isfinite(self.time) & (self.tail != self.head))
        arcs = arcs[np.lexsort((self.time[arcs], self.head[arcs], self.tail[arcs]))]
        arcs = arcs[np.unique(self.tail[arcs] * self.size + self.head[arcs], return_index=True)[1]]
        starts = np.searchsorted(self.tail[arcs], np.arange(self.size + 1))
        parts = self.time[arcs], self.head[arcs].astype(np.int32), starts.astype(np.int32)
        return csr_array(parts, shape=(self.size, self.size)), arcs
