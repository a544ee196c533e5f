"""A scenario's streets as arrays on the plane, in the order of its lists."""

from collections import deque
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from planner.arrays import Flags, Floats, Ints
from planner.network.plane import Plane
from planner.scenario.changes import Index, sources
from planner.scenario.items import Edge, Node, Target
from planner.scenario.memo import by_identity
from planner.scenario.model import Scenario


class Layout:
    def __init__(
        self, nodes: tuple[Node, ...], edges: tuple[Edge, ...], anchor: Floats | None, before: "Layout | None" = None
    ) -> None:
        """`anchor` is None on a local plane; on the globe it places a site that has no nodes. What `before` has
        worked out for the same nodes and edges is taken over, so that an edit of a city is quick."""
        self.nodes, self.edges = nodes, edges
        node_was = sources(before.nodes if before else (), nodes)
        new_nodes = np.flatnonzero(node_was < 0).tolist()
        fresh = [nodes[index] for index in new_nodes]
        self._stored: Floats = _mixed(before._stored if before else None, node_was, _coordinates(fresh))
        self.plane: Plane = Plane() if anchor is None else Plane.around(self._stored if nodes else anchor)
        self.node_index: Mapping[str, int] = Index.of(nodes, before.node_index if before else None, node_was)
        if before and before.plane != self.plane:
            before, node_was = None, np.full(len(nodes), -1)
        metres = self.plane.to_metres(self._stored[node_was < 0])
        self.node_xy: Floats = _mixed(before.node_xy if before else None, node_was, metres)

        edge_was = sources(before.edges if before else (), edges)
        self.edge_index: Mapping[str, int] = Index.of(edges, before.edge_index if before else None, edge_was)
        new = [edges[index] for index in np.flatnonzero(edge_was < 0).tolist()]
        ends = np.array([self.node_index[id] for edge in new for id in (edge.from_node, edge.to_node)], dtype=np.int64)
        old_ends = None
        if before and len(new) < len(edges):
            now = np.full(len(before.nodes), -1)
            now[node_was[node_was >= 0]] = np.flatnonzero(node_was >= 0)
            for index in new_nodes:
                if (was := before.node_index.get(nodes[index].id)) is not None:
                    now[was] = index
            old_ends = now[np.column_stack([before.tail, before.head])]
        self.tail: Ints
        self.head: Ints
        self.tail, self.head = _mixed(old_ends, edge_was, ends.reshape(-1, 2)).T.copy()
        facts = np.array([(e.oneway, e.bridge, e.speed_kmh or np.inf, e.length_m, len(e.path)) for e in new], float)
        self._facts: Floats = _mixed(before._facts if before else None, edge_was, facts.reshape(-1, 5))
        oneway, bridge, self.limit_kmh, given_m, bends = self._facts.T
        self.oneway: Flags = oneway > 0
        self.bridge: Flags = bridge > 0

        # Every edge's line, end nodes included, lies in `points[offsets[e] : offsets[e + 1]]`.
        sizes = bends.astype(np.int64) + 2
        self.offsets: Ints = np.concatenate([[0], np.cumsum(sizes)])
        self.owner: Ints = np.repeat(np.arange(len(edges)), sizes)
        if before and old_ends is not None:
            taken = spans(before.offsets[edge_was], sizes)
            self.points: Floats = before.points.take(taken, axis=0, mode="clip")
        else:
            self.points = np.empty((self.offsets[-1], 2))
        new_bends = spans(self.offsets[:-1][edge_was < 0] + 1, sizes[edge_was < 0] - 2)
        self.points[new_bends] = self.plane.to_metres([v for edge in new for point in edge.path for v in point])
        self.points[self.offsets[:-1]] = self.node_xy.take(self.tail, axis=0)
        self.points[self.offsets[1:] - 1] = self.node_xy.take(self.head, axis=0)

        steps = np.hypot(*np.diff(self.points, axis=0).T) * (self.owner[1:] == self.owner[:-1])
        self.drawn_m: Floats = np.bincount(self.owner[1:], steps, len(edges)).astype(float)
        self.length_m: Floats = np.where(np.isnan(given_m), self.drawn_m, given_m)

    def unchanged_since(self, before: "Layout") -> Ints:
        """For each edge, where it was in an earlier layout, or -1 if it is new, changed or moved."""
        was = sources(before.edges if before.plane == self.plane else (), self.edges)
        for old_end, new_end in ((before.tail, self.tail), (before.head, self.head)) if (was >= 0).any() else ():
            moved = before.node_xy.take(old_end[was], axis=0) != self.node_xy.take(new_end, axis=0)
            was[moved[:, 0] | moved[:, 1]] = -1
        return was

    def line(self, edge: int, forward: bool = True) -> Floats:
        points = self.points[self.offsets[edge] : self.offsets[edge + 1]]
        return points if forward else points[::-1]

    def seconds(self, speed_kmh: float) -> Floats:
        """How long each edge takes."""
        return np.asarray(self.length_m * 3.6 / np.minimum(self.limit_kmh, speed_kmh))

    def shapes(self, edges: Ints) -> np.ndarray:
        """Some edges as line strings."""
        sizes = self.offsets[edges + 1] - self.offsets[edges]
        points, owner = self.points[spans(self.offsets[edges], sizes)], np.repeat(np.arange(len(edges)), sizes)
        return np.asarray(shapely.linestrings(points, indices=owner) if len(edges) else [], dtype=object)

    def place(self, target: Target) -> Floats:
        """Where a target is marked: at its node, or halfway along its edge."""
        return np.array(self.places([target])[0])

    def places(self, targets: Sequence[Target]) -> Floats:
        points = self.node_xy[[self.node_index[target.node] if target.node else 0 for target in targets]]
        if edges := {index: self.edge_index[target.edge] for index, target in enumerate(targets) if target.edge}:
            middles = shapely.line_interpolate_point(self.shapes(np.array(list(edges.values()))), 0.5, normalized=True)
            points[list(edges)] = shapely.get_coordinates(middles)
        return points

    def edges_near(self, points: Floats, within_m: float) -> Ints:
        """The edges whose boxes come this near the box around some points. It needs no `tree`, which is slow
        to build after each edit."""
        (west, south), (east, north) = points.min(axis=0) - within_m, points.max(axis=0) + within_m
        box = self.boxes
        return np.flatnonzero((box[:, 0] <= east) & (box[:, 2] >= west) & (box[:, 1] <= north) & (box[:, 3] >= south))

    @cached_property
    def boxes(self) -> Floats:
        return line_boxes(self.points, self.offsets)

    @cached_property
    def degree(self) -> Ints:
        """How many ends of edges each node has."""
        return np.bincount(np.concatenate([self.tail, self.head]), minlength=len(self.nodes))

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
        # In parts, because making lines holds up every other thread.
        parts = np.array_split(np.arange(len(self.edges)), 1 + len(self.edges) // 4000)
        return shapely.STRtree(np.concatenate([self.shapes(part) for part in parts]))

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

    @cached_property
    def links(self) -> csr_array:
        """Which node leads straight to which."""
        back = ~self.oneway
        ends = np.concatenate([self.tail, self.head[back]]), np.concatenate([self.head, self.tail[back]])
        return coo_array((np.ones(len(ends[0])), ends), shape=(len(self.nodes),) * 2).tocsr()

    def _components(self, connection: str) -> Ints:
        return np.asarray(connected_components(self.links, connection=connection)[1])


_latest: deque[Layout] = deque(maxlen=1)


def layout_of(scenario: Scenario) -> Layout:
    """Built once for each version of the streets."""
    # Other items place the plane only where there are no nodes: a street plan must not change with them.
    return _layout(scenario.nodes, scenario.edges, scenario.on_globe, None if scenario.nodes else scenario)


@by_identity
def _layout(nodes: tuple[Node, ...], edges: tuple[Edge, ...], on_globe: bool, rest: Scenario | None) -> Layout:
    anchor = np.array(_other_points(rest) if rest else []).reshape(-1, 2) if on_globe else None
    _latest.append(layout := Layout(nodes, edges, anchor, next(iter(_latest.copy()), None)))
    return layout


def _other_points(scenario: Scenario) -> list[tuple[float, float]]:
    picture, shapes = scenario.backdrop.picture, scenario.backdrop.shapes[:1]
    return (
        [point for lane in scenario.lanes for point in lane.path]
        or [point for sensor in scenario.sensors for point in sensor.area or ()]
        or [(sensor.x, sensor.y) for sensor in scenario.sensors if sensor.x is not None and sensor.y is not None]
        or ([(picture.x, picture.y)] if picture else [])
        or [point for shape in shapes for line in (*shape.rings, shape.line) for point in line]
    )


def _mixed(old: np.ndarray | None, was: Ints, new: np.ndarray) -> np.ndarray:
    """Each row from `old` where `was` says which, and the rows of `new` in the other places."""
    if old is None or len(new) == len(was):
        return new
    rows = old.take(was, axis=0)
    rows[was < 0] = new
    return rows


def _coordinates(nodes: Sequence[Node]) -> Floats:
    return np.column_stack([[node.x for node in nodes], [node.y for node in nodes]]).astype(float)


def spans(starts: Ints, sizes: Ints) -> Ints:
    """The indices of several runs, one after another."""
    return np.asarray(np.repeat(starts - (np.cumsum(sizes) - sizes), sizes) + np.arange(sizes.sum()))


def line_boxes(points: Floats, offsets: Ints) -> Floats:
    """West, south, east and north of each line `points[offsets[n] : offsets[n + 1]]`."""
    if not len(points):
        return np.zeros((0, 4))
    return np.array([end.reduceat(axis, offsets[:-1]) for end in (np.minimum, np.maximum) for axis in points.T]).T


def distances_along(line: Floats) -> Floats:
    """For each point of a line, how far along it lies."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(line, axis=0).T))])


def point_along(line: Floats, metres: float) -> Floats:
    along = distances_along(line)
    return np.array([np.interp(metres, along, line[:, 0]), np.interp(metres, along, line[:, 1])])
