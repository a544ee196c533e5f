"""Compiled minimum cuts in a bound's flow. A round needs hundreds, and SciPy's set-up for each costs more than it."""

from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.solving.compiling import allocating

DRY = 1e-7


class Network(NamedTuple):
    """Arc 2n is link n, and arc 2n + 1 its way back. Those from node v are `arcs[starts[v] : starts[v + 1]]`."""

    starts: Ints
    arcs: Ints
    head: Ints
    room: Floats

    @classmethod
    def of(cls, size: int, tail: Ints, head: Ints, capacity: Floats) -> "Network":
        tails, heads = (np.column_stack(ends).ravel().astype(np.int64) for ends in ((tail, head), (head, tail)))
        order = np.argsort(tails, kind="stable")
        room = np.column_stack([capacity, np.zeros(len(tail))]).ravel()
        return cls(np.searchsorted(tails[order], np.arange(size + 1)), order, heads, room)


@allocating
def bottleneck(network: Network, supply: Floats, sinks: Flags) -> tuple[Flags, float]:
    """(the nodes from which some of the supply cannot reach a sink, how much cannot)."""
    room, stuck, short = network.room.copy(), np.zeros(len(supply), np.bool_), 0.0
    queue, came, seen, mark = np.empty(len(supply), np.int64), np.empty(len(supply), np.int64), np.zeros(len(supply)), 0
    for source in range(len(supply)):
        left = 0.0 if sinks[source] else supply[source]
        while left > DRY and not stuck[source]:
            mark += 1
            queue[0], seen[source], done, size, found = source, mark, 0, 1, -1
            while done < size and found < 0:
                for arc in network.arcs[network.starts[queue[done]] : network.starts[queue[done] + 1]]:
                    onward = network.head[arc]
                    if room[arc] > DRY and seen[onward] != mark and not stuck[onward]:
                        queue[size], came[onward], seen[onward], size = onward, arc, mark, size + 1
                        found = onward if sinks[onward] else found
                done += 1
            if found < 0:
                for node in queue[:size]:
                    stuck[node] = True
                break
            amount, at = left, found
            while at != source:
                amount, at = min(amount, room[came[at]]), network.head[came[at] ^ 1]
            left, at = left - amount, found
            while at != source:
                room[came[at]] -= amount
                room[came[at] ^ 1] += amount
                at = network.head[came[at] ^ 1]
        short += left
    return stuck, short
