"""A scenario's streets as arrays on the plane, in the order of its lists."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from planner.arrays import Flags, Floats, Ints
from planner.network.plane import Plane
from planner.scenario.items import Edge, Lane, Node, Target
from planner.scenario.memo import by_identity
from planner.scenario.model import Scenario


class Layout:
    def __init__(self, nodes: tuple[Node, ...], edges: tuple[Edge, ...], plane: Plane) -> None:
        self.nodes, self.edges, self.plane = nodes, edges, plane
        self.node_index = {node.id: index for index, node in enumerate(nodes)}
        self.edge_index = {edge.id: index for index, edge in enumerate(edges)}
        self.node_xy = plane.to_metres(_coordinates(nodes))
        self.tail = np.array([self.node_index[edge.from_node] for edge in edges], dtype=np.int64)
        self.head = np.array([self.node_index[edge.to_node] for edge in edges], dtype=np.int64)
        self.oneway = np.array([edge.oneway for edge in edges], dtype=bool)
        self.limit_kmh = np.array([edge.speed_kmh or np.inf for edge in edges], dtype=float)

        # Every edge's line, end nodes included, lies in `points[offsets[e] : offsets[e + 1]]`.
        self.offsets = np.cumsum([0, *(len(edge.path) + 2 for edge in edges)])
        first, last = self.offsets[:-1], self.offsets[1:] - 1
        self.points = np.empty((self.offsets[-1], 2))
        self.points[first], self.points[last] = self.node_xy[self.tail], self.node_xy[self.head]
        bend = np.ones(len(self.points), dtype=bool)
        bend[first] = bend[last] = False
        self.points[bend] = plane.to_metres([v for edge in edges for point in edge.path for v in point])
        self.owner = np.repeat(np.arange(len(edges)), np.diff(self.offsets))

        steps = np.hypot(*np.diff(self.points, axis=0).T) * (self.owner[1:] == self.owner[:-1])
        self.drawn_m = np.bincount(self.owner[1:], steps, len(edges)).astype(float)
        given = np.array([edge.length_m for edge in edges], dtype=float)
        self.length_m = np.where(np.isnan(given), self.drawn_m, given)

    def line(self, edge: int, forward: bool = True) -> Floats:
        points = self.points[self.offsets[edge] : self.offsets[edge + 1]]
        return points if forward else points[::-1]

    def seconds(self, speed_kmh: float) -> Floats:
        """How long each edge takes."""
        return np.asarray(self.length_m * 3.6 / np.minimum(self.limit_kmh, speed_kmh))

    def place(self, target: Target) -> Floats:
        """Where a target is marked: at its node, or halfway along its edge."""
        if target.node is not None:
            return np.array(self.node_xy[self.node_index[target.node]])
        line = self.line(self.edge_index[target.edge or ""])
        return point_along(line, distances_along(line)[-1] / 2)

    def places(self, targets: Sequence[Target]) -> Floats:
        points = self.node_xy[[self.node_index[target.node] if target.node else 0 for target in targets]]
        for index, target in enumerate(targets):
            if target.edge:
                points[index] = self.place(target)
        return points

    def edges_at(self, node: int) -> list[int]:
        order, starts = self._incidence
        return list(dict.fromkeys(order[starts[node] : starts[node + 1]].tolist()))

    @cached_property
    def _incidence(self) -> tuple[Ints, Ints]:
        ends = np.concatenate([self.tail, self.head])
        order = np.argsort(ends, kind="stable")
        return order % max(1, len(self.edges)), np.searchsorted(ends[order], np.arange(len(self.nodes) + 1))

    @cached_property
    def tree(self) -> shapely.STRtree:
        """A spatial index whose geometries are the edges' lines."""
        return shapely.STRtree(shapely.linestrings(self.points, indices=self.owner) if self.edges else [])

    @cached_property
    def piece(self) -> Ints:
        """A label for each node, shared by the nodes that streets join when one-ways are ignored."""
        return self._components("weak")

    @cached_property
    def core(self) -> Flags:
        """The nodes of the largest part in which every node can be driven to from every other."""
        labels = self._components("strong")
        inside = labels[self.tail] == labels[self.head]
        if not inside.any():
            return np.zeros(len(self.nodes), dtype=bool)
        return np.asarray(labels == np.bincount(labels[self.tail[inside]]).argmax())

    @property
    def usable(self) -> Flags:
        """The edges of the core."""
        return self.core[self.tail] & self.core[self.head]

    def _components(self, connection: str) -> Ints:
        back = ~self.oneway
        ends = np.concatenate([self.tail, self.head[back]]), np.concatenate([self.head, self.tail[back]])
        links = coo_array((np.ones(len(ends[0])), ends), shape=(len(self.nodes),) * 2)
        return np.asarray(connected_components(links, connection=connection)[1])


def layout_of(scenario: Scenario) -> Layout:
    """Built once for each version of the streets."""
    return _layout(scenario.nodes, scenario.edges, scenario.lanes, scenario.on_globe)


@by_identity
def _layout(nodes: tuple[Node, ...], edges: tuple[Edge, ...], lanes: tuple[Lane, ...], on_globe: bool) -> Layout:
    if not on_globe:
        return Layout(nodes, edges, Plane())
    # Lanes count only where there are no nodes: a street plan must not change with them.
    points = _coordinates(nodes) if nodes else np.array([point for lane in lanes for point in lane.path])
    return Layout(nodes, edges, Plane.around(points))


def _coordinates(nodes: tuple[Node, ...]) -> Floats:
    return np.column_stack([[node.x for node in nodes], [node.y for node in nodes]]).astype(float)


def distances_along(line: Floats) -> Floats:
    """For each point of a line, how far along it lies."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])


def point_along(line: Floats, metres: float) -> Floats:
    along = distances_along(line)
    return np.array([np.interp(metres, along, line[:, 0]), np.interp(metres, along, line[:, 1])])
