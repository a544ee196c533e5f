"""Quickest times between the ends of the targets: the world as the search and the bound see it.

A *visit* is one way to watch a target: visit 2t and, on a two-way street, 2t + 1. A *point* is a node
where a visit begins or ends; point 0 is the depot.
"""

from typing import NamedTuple

from planner.arrays import Flags, Floats, Ints

MOST_BYTES = 1.2e9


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
    direct: Flags
    """From point to point: whether the quickest path passes no other point."""
    near: Ints
    """By target: the nearest other targets that are allowed, nearest first."""
    node: Ints
    """By point: its node."""
    last: Ints
    """By point and node: the last arc of a quickest path."""
    tail: Ints
    loop: Ints
    """The quickest walk that drives anything, which a target at the depot needs."""


def table_bytes(points: int, nodes: int) -> int:
    return 17 * points**2 + 4 * points * nodes
