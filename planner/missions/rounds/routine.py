"""A short fixed round of all targets: what a guard would walk with no planner. Plans are compared with it."""

from functools import lru_cache

import numpy as np

from planner.arrays import Ints


def plain_round(steps: Ints) -> Ints:
    return _plain_round(steps.astype(np.int64).tobytes(), len(steps))


@lru_cache(4)
def _plain_round(table: bytes, size: int) -> Ints:
    steps = np.frombuffer(table, np.int64).reshape(size, size)
    visits, left = [0], np.arange(1, size)
    while len(left):
        visits.append(int(left[nearest := steps[visits[-1], left].argmin()]))
        left = np.delete(left, nearest)
    tour, idle = np.array(visits), 0
    while idle < size and size > 2:
        shorter = _reversing(steps, tour)
        for count in (1, 2, 3):
            shorter = _moving(steps, tour, count) if shorter is None and count < size - 1 else shorter
        tour, idle = (np.roll(tour, -1), idle + 1) if shorter is None else (shorter, 0)
    return tour


def _reversing(steps: Ints, tour: Ints) -> Ints | None:
    """Walks a stretch from the second visit on backwards, if that saves time."""
    ahead, after = tour[1:], np.r_[tour[2:], tour[0]]
    turned = np.r_[0, np.cumsum(steps[ahead[1:], ahead[:-1]] - steps[ahead[:-1], ahead[1:]])]
    extra = steps[tour[0], ahead] + steps[tour[1], after] - steps[tour[0], tour[1]] - steps[ahead, after] + turned
    end = int(extra.argmin())
    return np.r_[tour[0], ahead[end::-1], ahead[end + 1 :]] if extra[end] < 0 else None


def _moving(steps: Ints, tour: Ints, count: int) -> Ints | None:
    """Makes the first few visits elsewhere, if that saves time."""
    first, last, rest = tour[0], tour[count - 1], tour[count:]
    after = np.r_[rest[1:], rest[0]]
    detours = steps[rest, first] + steps[last, after] - steps[rest, after]
    place = int(detours.argmin())
    return np.r_[rest[: place + 1], tour[:count], rest[place + 1 :]] if detours[place] < detours[-1] else None
