"""Finds what two versions of a list share, so that work on an edit is only as large as the edit."""

import numpy as np

from planner.arrays import Ints
from planner.scenario.memo import by_identity


@by_identity
def sources(old: tuple[object, ...], new: tuple[object, ...]) -> Ints:
    """For each new entry, where that very object is in the old list, or -1."""
    if not old:
        return np.full(len(new), -1)
    if old is new:
        return np.arange(len(new))
    was, now = (np.fromiter(map(id, entries), np.uint64, len(entries)) for entries in (old, new))
    order = np.argsort(was)
    found = order[np.minimum(np.searchsorted(was[order], now), len(was) - 1)]
    return np.where(was[found] == now, found, -1)
