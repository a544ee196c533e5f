"""Compiled quickest paths from many sources, and each target's nearest neighbours."""

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.solving.compiling import allocating, inlined


@inlined
def _push(keys: Floats, items: Ints, size: int, key: float, item: int) -> int:
    at = size
    while at and keys[(at - 1) >> 2] > key:
        keys[at], items[at] = keys[(at - 1) >> 2], items[(at - 1) >> 2]
        at = (at - 1) >> 2
    keys[at], items[at] = key, item
    return size + 1


@inlined
def _pop(keys: Floats, items: Ints, size: int) -> int:
    """Drops the first of a heap with four children to a node."""
    size, at = size - 1, 0
    while 4 * at + 1 < size:
        least = 4 * at + 1
        for child in range(least + 1, min(least + 4, size)):
            least = child if keys[child] < keys[least] else least
        if keys[least] >= keys[size]:
            break
        keys[at], items[at] = keys[least], items[least]
        at = least
    keys[at], items[at] = keys[size], items[size]
    return size


@allocating
def quickest(
    starts: Ints, arcs: Ints, head: Ints, time: Floats, nodes: Ints, rows: Ints, gap: Floats, direct: Flags, last: Ints
) -> None:
    """Fills some rows of a table between `nodes`. The graph's `arcs`, `head` and `time` are sorted by tail."""
    size = len(starts) - 1
    keys, items = np.empty(len(arcs) + 1), np.empty(len(arcs) + 1, np.int32)
    soonest, passed, listed = np.empty(size), np.empty(size), np.zeros(size, np.bool_)
    for node in nodes:
        listed[node] = True
    for row in rows:
        came = last[row]
        for node in range(size):
            soonest[node], passed[node], came[node] = np.inf, np.inf, -1
        soonest[nodes[row]] = 0.0
        queued = _push(keys, items, 0, 0.0, nodes[row])
        while queued:
            now, node = keys[0], items[0]
            queued = _pop(keys, items, queued)
            if now > soonest[node]:
                continue
            first = min(passed[node], now) if listed[node] and now > 0 else passed[node]
            for index in range(starts[node], starts[node + 1]):
                then, onward = now + time[index], head[index]
                if then < soonest[onward]:
                    soonest[onward], passed[onward], came[onward] = then, first, arcs[index]
                    queued = _push(keys, items, queued, then, onward)
        for column in range(len(nodes)):
            gap[row, column] = soonest[nodes[column]]
            direct[row, column] = column != row and passed[nodes[column]] >= soonest[nodes[column]]


@allocating
def neighbours(gap: Floats, gap_to: Floats, enter: Ints, leave: Ints, targets: Ints, near: Ints) -> None:
    """Fills the rows of `near`, nearest first, for some targets from among those."""
    width = near.shape[1]
    apart, least = np.empty(len(gap)), np.empty(width)
    for target in targets:
        a, b, row = enter[target], leave[target], near[target]
        for point in range(len(gap)):
            apart[point] = min(min(gap[a, point], gap[b, point]), min(gap_to[a, point], gap_to[b, point]))
        least[:] = np.inf
        for other in targets:
            key, at = min(apart[enter[other]], apart[leave[other]]), width - 1
            if other != target and at >= 0 and key < least[at]:
                while at and least[at - 1] > key:
                    least[at], row[at] = least[at - 1], row[at - 1]
                    at -= 1
                least[at], row[at] = key, other
