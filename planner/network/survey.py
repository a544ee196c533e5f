"""Describes the streets: the parts that a patrol cannot use, and what a place is called."""

import heapq
from collections.abc import Iterator

import numpy as np

from planner import wording
from planner.arrays import Flags
from planner.network.layout import Layout
from planner.scenario.items import Ref
from planner.scenario.problems import Problem

NEARBY_M, NEARBY_NODES = 300, 30


def main_piece(layout: Layout) -> int:
    return int(layout.piece[layout.core][0] if layout.core.any() else np.bincount(layout.piece[layout.tail]).argmax())


def street_problems(layout: Layout) -> Iterator[Problem]:
    """The islands and the one-way traps, each summed up in a line."""
    if not layout.edges:
        return
    piece = layout.piece[layout.tail]
    apart = piece != main_piece(layout)
    if apart.any():
        islands = wording.count(len(np.unique(piece[apart])), "island")
        yield _problem(layout, apart, f"{islands} of streets, not joined to the main network")
    trapped = ~apart & ~layout.usable
    if trapped.any():
        streets = wording.count(int(trapped.sum()), "street")
        yield _problem(layout, trapped, f"{streets} with no way in or no way out, because of one-ways")


def _problem(layout: Layout, edges: Flags, what: str) -> Problem:
    longest = layout.edges[int(np.where(edges, layout.length_m, -1).argmax())]
    example = f", such as {longest.name}" if longest.name else ""
    length = wording.distance(layout.length_m[edges].sum())
    return Problem("warning", f"{what} ({length} in all{example})", where=Ref("edges", longest.id))


def place_name(layout: Layout, node: int) -> str | None:
    """A node's own name, or else the streets that meet there, or its street and the nearest side street."""
    names = _street_names(layout, node)
    if layout.nodes[node].name or len(names) > 1:
        return layout.nodes[node].name or " / ".join(names[:2])
    seen, queue = {node}, [(0.0, node)]
    while queue and len(seen) < NEARBY_NODES:
        metres, here = heapq.heappop(queue)
        if others := [name for name in _street_names(layout, here) if name not in names]:
            return f"{names[0]} near {others[0]}" if names else f"Near {others[0]}"
        for edge in layout.edges_at(here):
            onward = int(layout.tail[edge] + layout.head[edge]) - here
            if onward not in seen and (further := metres + float(layout.drawn_m[edge])) <= NEARBY_M:
                seen.add(onward)
                heapq.heappush(queue, (further, onward))
    return names[0] if names else None


def _street_names(layout: Layout, node: int) -> list[str]:
    return list(dict.fromkeys(name for edge in layout.edges_at(node) if (name := layout.edges[edge].name)))
