"""Lines as one set of vertices on the plane, which can be put into lines and moved onto each other."""

import heapq
import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from planner.arrays import Flags, Floats, Ints
from planner.importers.chains import UNNAMED, Line
from planner.network.layout import Layout
from planner.network.plane import Plane
from planner.scenario.values import Point

# Closer than this, two places are one.
TOUCH_M = 0.05


class Steps:
    """The lines as they are at one moment. Step s goes from point `at[s]` of the mesh to the next."""

    def __init__(self, vertex: Ints, owner: Ints, xy: Floats) -> None:
        self.xy, self.at = xy, np.flatnonzero(owner[1:] == owner[:-1])
        self.a, self.b, self.line = vertex[self.at], vertex[self.at + 1], owner[self.at]
        self.length = np.hypot(*(xy[self.b] - xy[self.a]).T)
        self.degree = np.bincount(np.concatenate([self.a, self.b]), minlength=len(xy))
        self.is_tip = (np.diff(owner, prepend=-1) != 0) | (np.diff(owner, append=-1) != 0)
        """For each point, whether it starts or ends its line."""
        self.passed = np.bincount(vertex[~self.is_tip], minlength=len(xy)) > 0
        """For each vertex, whether a line runs on through it."""

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(np.stack([self.xy[self.a], self.xy[self.b]], axis=1)))

    def crossings(self, among: Flags) -> tuple[Ints, Ints, Floats, Floats]:
        """(one step, the other, the share of each at which they meet), for steps with no vertex in common
        of which at least one is `among` these."""
        found = []
        for batch in np.array_split(np.flatnonzero(among), 1 + len(among) // 50_000):
            i, j = self.tree.query(self.tree.geometries[batch])
            i = batch[i]
            a, b, c, d = self.a[i], self.b[i], self.a[j], self.b[j]
            apart = ((i < j) | ~among[j]) & (a != c) & (a != d) & (b != c) & (b != d)
            i, j, a, b, c, d = (ids[apart] for ids in (i, j, a, b, c, d))
            one, other, gap = self.xy[b] - self.xy[a], self.xy[d] - self.xy[c], self.xy[c] - self.xy[a]
            turn = _cross(one, other)
            with np.errstate(divide="ignore", invalid="ignore"):
                t, u = _cross(gap, other) / turn, _cross(gap, one) / turn
            met = (np.abs(t - 0.5) <= 0.5 + 1e-9) & (np.abs(u - 0.5) <= 0.5 + 1e-9)
            met &= np.abs(turn) > 1e-9 * self.length[i] * self.length[j]
            found.append((i[met], j[met], t[met], u[met]))
        i, j, t, u = map(np.concatenate, zip(*found, strict=True))
        return i, j, t, u

    def point(self, step: Ints, share: Floats) -> Floats:
        return np.asarray(self.xy[self.a[step]] + share[:, None] * (self.xy[self.b[step]] - self.xy[self.a[step]]))

    def reach(self, start: int, within_m: float) -> dict[int, float]:
        """How far each vertex nearby is along the lines, whatever their direction."""
        onward, apart, starts = self._links
        found: dict[int, float] = {}
        queue = [(0.0, start)]
        while queue:
            metres, here = heapq.heappop(queue)
            if here not in found and metres <= within_m:
                found[here] = metres
                for link in range(starts[here], starts[here + 1]):
                    heapq.heappush(queue, (metres + float(apart[link]), int(onward[link])))
        return found

    @cached_property
    def _links(self) -> tuple[Ints, Floats, Ints]:
        order = np.argsort(np.concatenate([self.a, self.b]), kind="stable")
        onward, apart = np.concatenate([self.b, self.a]), np.tile(self.length, 2)
        return onward[order], apart[order], np.concatenate([[0], np.cumsum(self.degree)])


class Mesh:
    """New lines come first. After them come the streets of a site, if any, which never move."""

    def __init__(self, lines: Sequence[Line], plane: Plane, site: Layout | None = None) -> None:
        self.lines, self.plane, self.site = lines, plane, site
        at = {id: point for line in lines for id, point in zip(line.nodes, line.points, strict=True)}
        self.ids, self.points = list(at), list(at.values())
        index = {id: number for number, id in enumerate(at)}
        self.vertex: Ints = np.array([index[id] for line in lines for id in line.nodes], dtype=np.int64)
        self.owner: Ints = np.repeat(np.arange(len(lines)), [len(line.nodes) for line in lines])
        self.level = np.array([line.level for line in lines], dtype=np.int64)
        self._xy = plane.to_metres([v for point in self.points for v in point])
        self.site_nodes = range(len(at), len(at) + len(site.nodes) if site else 0)
        self.on_edge: dict[int, int] = {}
        """For a vertex on a street of the site, other than a junction, that street."""
        self.joined: set[int] = set()
        """The vertices at which something was joined."""
        self.loose: list[int] = []
        """Vertices that count as loose ends although lines meet there."""
        self._added: list[Point] = []
        self._moved: dict[int, int] = {}
        self._inserts: list[tuple[int, float, int]] = []
        if site:
            self._include(site)
        self.steps = Steps(self.vertex, self.owner, self._xy)

    def _include(self, site: Layout) -> None:
        vertex = self.site_nodes.stop + np.arange(len(site.points))
        self.on_edge = dict(zip(vertex.tolist(), site.owner.tolist(), strict=True))
        vertex[site.offsets[:-1]], vertex[site.offsets[1:] - 1] = (
            self.site_nodes.start + ends for ends in (site.tail, site.head)
        )
        self._xy = np.vstack([self._xy, site.node_xy, site.points])
        self.vertex = np.concatenate([self.vertex, vertex])
        self.owner = np.concatenate([self.owner, len(self.lines) + site.owner])
        self.level = np.concatenate([self.level, np.array([edge.bridge for edge in site.edges], dtype=np.int64)])

    def is_pinned(self, vertex: int) -> bool:
        return vertex in self.site_nodes or vertex in self.on_edge

    def place(self, vertex: int) -> Point:
        x, y = self._xy[vertex] if vertex < len(self._xy) else self._added[vertex - len(self._xy)]
        return float(x), float(y)

    def apart_m(self, one: int, other: int) -> float:
        return math.dist(self.place(self.root(one)), self.place(self.root(other)))

    def root(self, vertex: int) -> int:
        """The vertex that it has become."""
        while vertex in self._moved:
            vertex = self._moved[vertex]
        return vertex

    def vertex_on(self, step: int, share: float) -> int:
        """The step's own vertex if that is where the share falls, or else a new one."""
        steps = self.steps
        if min(share, 1 - share) * steps.length[step] <= TOUCH_M:
            return int(steps.a[step] if share <= 0.5 else steps.b[step])
        x, y = steps.point(np.array([step]), np.array([share]))[0].tolist()
        self._added.append((x, y))
        vertex = len(self._xy) + len(self._added) - 1
        self._inserts.append((int(steps.at[step]), share, vertex))
        if (edge := int(steps.line[step]) - len(self.lines)) >= 0:
            self.on_edge[vertex] = edge
        return vertex

    def merge(self, vertex: int, onto: int, along_site: bool = False) -> bool:
        """Makes two vertices one. What is on the site stays, unless it slides `along_site` to its neighbour."""
        vertex, onto = self.root(vertex), self.root(onto)
        if vertex in self.site_nodes or (self.is_pinned(vertex) and not self.is_pinned(onto)):
            vertex, onto = onto, vertex
        if vertex == onto or vertex in self.site_nodes or (self.is_pinned(vertex) and not along_site):
            return False
        self._moved[vertex] = onto
        self.joined.add(onto)
        return True

    def settle(self, dropped: Sequence[int] = ()) -> None:
        """Carries out what was asked for since the last time, and drops these points."""
        if not (self._inserts or self._moved or dropped):
            return
        self._xy = np.vstack([self._xy, np.reshape(self._added, (-1, 2))])
        kept = np.ones(len(self.vertex), dtype=bool)
        kept[list(dropped)] = False
        self._inserts.sort()
        after = np.array([at for at, _, _ in self._inserts], dtype=np.int64)
        kept = np.insert(kept, after + 1, True)
        vertex = np.insert(self.vertex, after + 1, [vertex for _, _, vertex in self._inserts])[kept]
        owner = np.insert(self.owner, after + 1, self.owner[after])[kept]
        becomes = np.arange(len(self._xy))
        becomes[list(self._moved)] = [self.root(moved) for moved in self._moved]
        vertex = becomes[vertex]
        distinct = (np.diff(vertex, prepend=-1) != 0) | (np.diff(owner, prepend=-1) != 0)
        self.vertex, self.owner = vertex[distinct], owner[distinct]
        self.joined = {self.root(vertex) for vertex in self.joined}
        self._added, self._moved, self._inserts = [], {}, []
        self.steps = Steps(self.vertex, self.owner, self._xy)

    def paths(self) -> list[list[int]]:
        """The vertices of each new line."""
        starts = np.searchsorted(self.owner, np.arange(len(self.lines) + 1)).tolist()
        vertices = self.vertex.tolist()
        return [vertices[starts[line] : starts[line + 1]] for line in range(len(self.lines))]

    def new_lines(self, tag: str) -> list[Line]:
        """The lines as they now run; one that has shrunk to nothing has a single point. `tag` sets the ids of
        added vertices apart."""
        added = np.unique(self.vertex[(self.vertex >= len(self.ids)) & (self.owner < len(self.lines))])
        ids, points = dict(enumerate(self.ids)), dict(enumerate(self.points))
        for vertex, (x, y) in zip(added.tolist(), self.plane.to_scenario(self._xy[added]).tolist(), strict=True):
            ids[vertex], points[vertex] = f"{UNNAMED}{tag}{vertex}", (round(x, 9), round(y, 9))
        return [
            line
            if len(path) == 1 == len(set(line.nodes))
            else line.through([ids[v] for v in path], [points[v] for v in path])
            for line, path in zip(self.lines, self.paths(), strict=True)
        ]


def _cross(one: Floats, other: Floats) -> Floats:
    return np.asarray(one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0])
