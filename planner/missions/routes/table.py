"""Quickest times between the ends of the targets: the world as the search and the bound see it.

A *visit* is one way to watch a target: visit 2t and, on a two-way street, 2t + 1. A *point* is a node
where a visit begins or ends; point 0 is the depot.
"""

from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.routes.game import Game
from planner.network.graph import Graph
from planner.solving.budget import Budget

NEIGHBOURS = 48
MOST_BYTES = 1.2e9
CELLS_AT_ONCE = 1_000_000


class Table(NamedTuple):
    leader: Ints
    """By target: the first one at the same place. One pass watches them all, so only that one has visits."""
    allowed: Flags
    """By visit: whether a shift can make it."""
    enter: Ints
    leave: Ints
    service: Floats
    arc: Ints
    """By visit: the arc that it drives, or -1 at a node."""
    gap: Floats
    """Seconds from point to point."""
    gap_to: Floats
    """The same, transposed: the search reads both ways, and rows are what the cache holds."""
    near: Ints
    """By target: the nearest other targets that are allowed, nearest first."""
    node: Ints
    """By point: its node."""
    last: Ints
    """By point and node: the last arc of a quickest path."""
    tail: Ints
    loop: Ints
    """The quickest walk that drives anything, which a target at the depot needs."""


def build_table(game: Game, graph: Graph, budget: Budget) -> Table | None:
    """`graph` is the game's, perhaps with arcs barred. None if the budget ends first."""
    round_trips = graph.round_trips(game.depot)
    usable = round_trips <= game.limit_s
    arc = np.full(2 * len(game.value), -1, dtype=np.int32)
    allowed = np.zeros(len(arc), dtype=bool)
    ends = np.full((2, len(arc)), game.depot)
    leader, first_at = np.zeros(len(game.value), dtype=np.int32), dict[tuple[int, bytes], int]()
    for target, node in enumerate(game.node):
        arcs = game.arcs_watching(target)
        leader[target] = first_at.setdefault((node, arcs.tobytes()), target)
        if leader[target] != target:
            continue
        for way, a in enumerate(arcs[usable[arcs]][: 1 if node >= 0 else 2]):
            visit = 2 * target + way
            allowed[visit] = True
            arc[visit], ends[:, visit] = (-1, node) if node >= 0 else (a, (graph.tail[a], graph.head[a]))
    nodes = np.concatenate([[game.depot], np.setdiff1d(ends, [game.depot])])
    point = np.zeros(graph.size, dtype=np.int32)
    point[nodes] = np.arange(len(nodes))

    gap = np.empty((len(nodes), len(nodes)))
    last = np.empty((len(nodes), graph.size), dtype=np.int32)
    step = max(1, CELLS_AT_ONCE // graph.size)
    for first in range(0, len(nodes), step):
        if budget.over():
            return None
        times, last[first : first + step] = graph.quickest(nodes[first : first + step])
        gap[first : first + step] = times[:, nodes]
    enter, leave = point[ends]
    return Table(
        leader=leader,
        allowed=allowed,
        enter=enter,
        leave=leave,
        service=np.where(arc >= 0, graph.time[arc], 0.0),
        arc=arc,
        gap=gap,
        gap_to=gap.T.copy(),
        near=_neighbours(gap, enter[::2], leave[::2], allowed[::2]),
        node=nodes.astype(np.int32),
        last=last,
        tail=graph.tail.astype(np.int32),
        loop=_quickest_loop(graph, game.depot, round_trips, last[0]),
    )


def table_bytes(points: int, nodes: int) -> int:
    return 16 * points**2 + 4 * points * nodes


def _neighbours(gap: Floats, enter: Ints, leave: Ints, allowed: Flags) -> Ints:
    others = np.flatnonzero(allowed)
    near = np.zeros((len(allowed), max(0, min(NEIGHBOURS, len(others) - 1))), dtype=np.int32)
    for target in others:
        ends = [enter[target], leave[target]]
        to_points = np.minimum(gap[ends].min(axis=0), gap[:, ends].min(axis=1))
        apart = np.minimum(to_points[enter[others]], to_points[leave[others]])
        apart[others == target] = np.inf
        near[target] = others[np.argsort(apart, kind="stable")[: near.shape[1]]]
    return near


def _quickest_loop(graph: Graph, depot: int, round_trips: Floats, last: Ints) -> Ints:
    homeward = np.flatnonzero((graph.head == depot) & np.isfinite(round_trips))
    if not len(homeward):
        return np.zeros(0, dtype=np.int32)
    arc = homeward[round_trips[homeward].argmin()]
    return np.array([*graph.path(last, int(graph.tail[arc])), arc], dtype=np.int32)
