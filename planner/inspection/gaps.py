"""Streets and lanes that look joined on the map, but are not."""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner import wording
from planner.arrays import Ints
from planner.network.layout import Layout, point_along
from planner.network.splitting import SAME_M
from planner.scenario.items import Edge, Lane, Ref
from planner.scenario.problems import Problem, Repair

NEAR_M = 3.0
# An end that leads to the other street within this is only the tip of a narrow fork.
DETOUR_M = 10.0
LANES_NEAR_M, LANES_SAME_M = 25.0, 0.001

_latest: deque[tuple[Layout, Ints]] = deque(maxlen=1)


def near_ends(layout: Layout) -> Iterator[Problem]:
    """Dead ends and lone junctions that stop just short of another street, or just past it."""
    ends = np.array([n for n in np.flatnonzero(layout.degree <= 1).tolist() if not layout.nodes[n].dead_end], int)
    points, lines = shapely.points(layout.node_xy[ends]), layout.tree.geometries
    which, edges = layout.tree.query(points, predicate="dwithin", distance=NEAR_M)
    others = (layout.tail[edges] != ends[which]) & (layout.head[edges] != ends[which])
    which, edges = which[others], edges[others]
    gaps, told = shapely.distance(points[which], lines[edges]), set[int]()
    for pair in np.argsort(gaps, kind="stable").tolist():
        node, edge = int(ends[which[pair]]), int(edges[pair])
        along_m = float(lines[edge].project(points[which[pair]]))
        if node in told or (layout.bridge[edge] and 0 < along_m < layout.drawn_m[edge]):
            continue
        if _leads_there(layout, node, edge, along_m):
            continue
        facing = [int(end) for end in (layout.tail[edge], layout.head[edge]) if layout.degree[end] == 1]
        facing = [end for end in facing if math.dist(layout.node_xy[end], layout.node_xy[node]) <= NEAR_M]
        told |= {node, *facing}
        here, (there,) = layout.nodes[node], layout.plane.stored(point_along(layout.line(edge), along_m))
        own = [f"the end of {called(layout.edges[own])}" for own in layout.edges_at(node)] or ["a junction"]
        gap = f"is {wording.number(gaps[pair], 2)} m from" if gaps[pair] >= SAME_M else "touches"
        repairs = [Repair("Join them", "join_end", (here.id,), there, for_all=True)]
        if not shapely.crosses(lines[layout.edges_at(node)], lines[edge]).any():
            repairs.append(Repair("It is a dead end", "dead_end", tuple(layout.nodes[n].id for n in (node, *facing))))
        yield Problem(
            "warning",
            f"{own[0]} {gap} {called(layout.edges[edge], 'another')}, but is not joined to it",
            where=Ref("nodes", here.id),
            at=(here.x, here.y),
            sort="ends that nearly meet",
            repairs=tuple(repairs),
        )


def _leads_there(layout: Layout, node: int, edge: int, along_m: float) -> bool:
    onward_m = {int(layout.tail[edge]): along_m, int(layout.head[edge]): layout.drawn_m[edge] - along_m}
    for own in layout.edges_at(node):
        root = int(layout.tail[own] + layout.head[own]) - node
        for link in layout.edges_at(root):
            turn = int(layout.tail[link] + layout.head[link]) - root
            further_m = min(onward_m.get(root, math.inf), layout.drawn_m[link] + onward_m.get(turn, math.inf))
            if layout.drawn_m[own] + further_m <= DETOUR_M:
                return True
    return False


def crossings(layout: Layout) -> Iterator[Problem]:
    lines, ends = layout.tree.geometries, np.column_stack([layout.tail, layout.head])
    for a, b in _crossing_pairs(layout).tolist():
        loose = [n for n in (*ends[a], *ends[b]) if layout.degree[n] == 1 and not layout.nodes[n].dead_end]
        shared = layout.node_xy[np.intersect1d(ends[a], ends[b])]
        for point in shapely.get_coordinates(lines[a].intersection(lines[b])):
            # One that ends just past the other is told as an end that nearly meets.
            overshot = np.hypot(*(layout.node_xy[loose] - point).T).min(initial=np.inf) <= NEAR_M
            if overshot or np.hypot(*(shared - point).T).min(initial=np.inf) <= NEAR_M:
                continue
            first, second, (at,) = layout.edges[a], layout.edges[b], layout.plane.stored(point)
            shorter = first if layout.drawn_m[a] <= layout.drawn_m[b] else second
            yield Problem(
                "warning",
                f"{called(first)} crosses {called(second, 'another')} with no junction",
                where=Ref("edges", shorter.id),
                at=at,
                sort="crossings with no junction",
                repairs=(
                    Repair("Add a junction", "join_crossing", at=at, for_all=True),
                    Repair("It is a bridge", "bridge", (shorter.id,), for_all=True),
                ),
            )


def _crossing_pairs(layout: Layout) -> Ints:
    """Only the edges that differ from those of the last layout looked at are tried."""
    lines, ends = layout.tree.geometries, np.column_stack([layout.tail, layout.head])
    fresh, kept = np.ones(len(lines), dtype=bool), np.zeros((0, 2), dtype=np.int64)
    for before, pairs in _latest.copy():
        was, now = layout.unchanged_since(before), np.full(len(before.edges), -1)
        fresh = was < 0
        now[was[~fresh]] = np.flatnonzero(~fresh)
        kept = now[pairs][(now[pairs] >= 0).all(axis=1)]
    tried = np.flatnonzero(fresh & ~layout.bridge)
    one, other = layout.tree.query(lines[tried])
    one = tried[one]
    worth_trying = ((one < other) | ~fresh[other]) & ~layout.bridge[other]
    # Two straight streets that share a junction cannot cross anywhere else.
    straight = np.diff(layout.offsets) == 2
    joined = (ends[one][:, :, None] == ends[other][:, None, :]).any(axis=(1, 2))
    found = np.column_stack([one, other])[worth_trying & ~(joined & straight[one] & straight[other])]
    found = found[shapely.crosses(lines[found[:, 0]], lines[found[:, 1]])]
    _latest.append((layout, pairs := np.unique(np.sort(np.vstack([kept, found]), axis=1), axis=0)))
    return pairs


def lane_gaps(layout: Layout, lanes: tuple[Lane, ...]) -> Iterator[Problem]:
    terminals = {end: lane for lane in reversed(lanes) for end in (lane.path[0], lane.path[-1])}
    stored = list(terminals)
    points = layout.plane.to_metres(stored)
    for a, b in sorted(KDTree(points).query_pairs(LANES_NEAR_M)) if lanes else ():
        one, other, gap = terminals[stored[a]], terminals[stored[b]], math.dist(points[a], points[b])
        if gap > LANES_SAME_M and one is not other:
            yield Problem(
                "warning",
                f"lane {one.label!r} ends {wording.number(gap, 2)} m from the end of {other.label!r}, "
                "so boats cannot pass between them",
                where=Ref("lanes", one.id),
                at=stored[a],
                sort="lanes that nearly meet",
                repairs=(Repair("Join them", "join_lanes", (one.id,), stored[b]),),
            )


def called(edge: Edge, article: str = "a") -> str:
    return edge.name or f"{article} street"
