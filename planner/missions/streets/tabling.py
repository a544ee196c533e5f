"""Builds the table of quickest times, on every core."""

from functools import partial

import numpy as np
from scipy.spatial import KDTree

from planner.arrays import Ints
from planner.missions.streets import paths
from planner.missions.streets.ground import Ground
from planner.missions.streets.table import Table
from planner.network.graph import Graph
from planner.solving.budget import Budget
from planner.solving.crew import Crew

NEIGHBOURS = 48
CELLS_AT_ONCE = 500_000


def build_table(ground: Ground, budget: Budget, graph: Graph | None = None) -> Table | None:
    """`graph` is the ground's with some arcs barred. None if the budget ends first."""
    graph = graph or ground.graph
    round_trips = graph.round_trips(ground.depot)
    usable = round_trips <= ground.limit_s
    arc = np.full(2 * len(ground.targets), -1, dtype=np.int32)
    allowed = np.zeros(len(arc), dtype=bool)
    ends = np.full((2, len(arc)), ground.depot)
    leader, first_at = np.zeros(len(ground.targets), dtype=np.int32), dict[tuple[int, bytes], int]()
    for target, node in enumerate(ground.node):
        arcs = ground.arcs_watching(target)
        leader[target] = first_at.setdefault((node, arcs.tobytes()), target)
        if leader[target] != target:
            continue
        for way, a in enumerate(arcs[usable[arcs]][: 1 if node >= 0 else 2]):
            visit = 2 * target + way
            allowed[visit] = True
            arc[visit], ends[:, visit] = (-1, node) if node >= 0 else (a, (graph.tail[a], graph.head[a]))
    others = np.setdiff1d(ends, [ground.depot])
    # Points that lie near each other get near numbers, so that the search reads few lines of the cache.
    others = others[KDTree(ground.layout.node_xy[ground.origin[others]], leafsize=4).indices]
    nodes = np.concatenate([[ground.depot], others]).astype(np.int32)
    point = np.zeros(graph.size, dtype=np.int32)
    point[nodes] = np.arange(len(nodes))

    gap, direct = np.empty((len(nodes),) * 2), np.empty((len(nodes),) * 2, dtype=bool)
    last, order = np.empty((len(nodes), graph.size), dtype=np.int32), np.argsort(graph.tail, kind="stable")
    starts = np.searchsorted(graph.tail[order], np.arange(graph.size + 1))

    def fill(rows: Ints) -> bool:
        if not budget.over():
            paths.quickest(starts, order, graph.head[order], graph.time[order], nodes, rows, gap, direct, last)
        return not budget.over()

    with Crew() as crew:
        parts = np.array_split(np.arange(len(nodes)), min(len(nodes), 1 + last.size // CELLS_AT_ONCE))
        if not all(crew.run([partial(fill, rows) for rows in parts])):
            return None
    (enter, leave), gap_to, stops = point[ends], gap.T.copy(), np.flatnonzero(allowed[::2])
    near = np.zeros((len(leader), max(0, min(NEIGHBOURS, len(stops) - 1))), dtype=np.int32)
    paths.neighbours(gap, gap_to, enter[::2].copy(), leave[::2].copy(), stops, near)
    homeward = np.flatnonzero((graph.head == ground.depot) & np.isfinite(round_trips))
    home = homeward[np.argsort(round_trips[homeward])[:1]].tolist()
    return Table(
        leader=leader,
        allowed=allowed,
        enter=enter.copy(),
        leave=leave.copy(),
        service=np.where(arc >= 0, graph.time[np.maximum(arc, 0)], 0.0),
        arc=arc,
        gap=gap,
        gap_to=gap_to,
        direct=direct,
        near=near,
        node=nodes,
        last=last,
        tail=graph.tail.astype(np.int32),
        loop=np.array([a for one in home for a in (*graph.path(last[0], int(graph.tail[one])), one)], dtype=np.int32),
    )
