"""The streets that a waiting unit can take and still come to some target before its deadline."""

import numpy as np
from scipy.sparse import coo_array, vstack
from scipy.sparse.csgraph import dijkstra

from planner.arrays import Floats, Ints
from planner.network.graph import Graph


class Reach:
    def __init__(self, graph: Graph, posts: list[int], targets: Ints, due: Floats) -> None:
        """`targets` are nodes, each with its deadline."""
        self._graph, self.posts = graph, posts
        # One search from an extra node, whose arc to each target is shorter the later that target's deadline.
        horizon, latest = float(due.max(initial=0)) + 1, np.full(graph.size, -np.inf)
        np.maximum.at(latest, targets, due)
        ends = np.flatnonzero(latest > -np.inf)
        extra = coo_array((horizon - latest[ends], (np.zeros(len(ends), int), ends)), shape=(1, graph.size))
        links = vstack([graph.reversed.links, extra], format="csr")
        links.resize(graph.size + 1, graph.size + 1)
        self._latest = horizon - dijkstra(links, indices=graph.size)[:-1]
        times, _, nearest = dijkstra(graph.links, indices=posts, min_only=True, return_predecessors=True)
        arcs = self._timely(times)
        arcs = arcs[np.argsort(times[graph.tail[arcs]], kind="stable")]
        edges, first = np.unique(graph.edge[arcs], return_index=True)
        self.nearest: dict[int, Ints] = {post: edges[nearest[graph.tail[arcs[first]]] == post] for post in posts}
        """By post: the edges that its unit is the first to get to."""

    def edges_from(self, post: int) -> Ints:
        return np.unique(self._graph.edge[self._timely(self._graph.soonest([post]))])

    def _timely(self, times: Floats) -> Ints:
        graph = self._graph
        return np.flatnonzero(times[graph.tail] + graph.time <= self._latest[graph.head])
