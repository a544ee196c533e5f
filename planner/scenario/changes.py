"""Finds what two versions of a list share, so that work on an edit is only as large as the edit."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, Generic, TypeVar

import numpy as np

from planner.arrays import Ints
from planner.scenario.items import Item
from planner.scenario.memo import by_identity

T = TypeVar("T")

# Shorter lists are compared afresh, so that they do not push long ones out of the memo.
LONG = 500


def sources(old: tuple[object, ...], new: tuple[object, ...]) -> Ints:
    """For each new entry, where that very object is in the old list, or -1."""
    if old is new:
        return np.arange(len(new))
    if not old:
        return np.full(len(new), -1)
    addresses = _kept_addresses if len(old) >= LONG else _addresses
    was, now = addresses(old), addresses(new)
    found, both = np.full(len(now), -1), min(len(was), len(now))
    # Most edits leave both ends of a list alone, and only the rest needs sorting.
    first = int(np.append(was[:both] != now[:both], True).argmax())
    last = int(np.append(was[::-1][: both - first] != now[::-1][: both - first], True).argmax())
    found[:first], found[len(now) - last :] = np.arange(first), np.arange(len(was) - last, len(was))
    was, now = was[first : len(was) - last], now[first : len(now) - last]
    if len(was):
        order = np.argsort(was)
        near = order[np.minimum(np.searchsorted(was[order], now), len(was) - 1)]
        found[first : first + len(now)] = np.where(was[near] == now, near + first, -1)
    return found


def _addresses(entries: tuple[object, ...]) -> Ints:
    """What `id` gives for each, several times faster."""
    return np.frombuffer(np.fromiter(entries, object, len(entries)).tobytes(), np.uintp)


_kept_addresses = by_identity(_addresses, kept=10)


class PerItem(Generic[T]):
    """A function of each item of a list, worked out only for those that were not in the list before."""

    def __init__(self, function: Callable[[Any], T]) -> None:
        self._function = function
        self._last: tuple[tuple[Any, ...], list[T]] = (), []

    def __call__(self, items: tuple[Any, ...]) -> list[T]:
        old, known = self._last
        pairs = zip(sources(old, items).tolist(), items, strict=True)
        found = [known[was] if was >= 0 else self._function(item) for was, item in pairs]
        self._last = items, found
        return found


class Index(Mapping[str, int]):
    """Where each id is in its list. It is made from an earlier list's index without going through the ids."""

    MOST_NEW = 2000

    def __init__(self, base: Mapping[str, int], now: Ints, new: dict[str, int], size: int) -> None:
        self._base, self._now, self._new, self._size = base, now, new, size

    @classmethod
    def of(cls, items: tuple[Item, ...], before: Mapping[str, int] | None, was: Ints) -> Mapping[str, int]:
        """`was` gives the items' `sources` in the list that `before` is the index of."""
        fresh = np.flatnonzero(was < 0)
        earlier = before._new if isinstance(before, Index) else {}
        if before is None or len(items) < LONG or len(fresh) + len(earlier) > min(cls.MOST_NEW, len(items) // 4):
            return {item.id: index for index, item in enumerate(items)}
        # The spare last entry is where -1 leads.
        now = np.full(len(before) + 1, -1)
        now[was[was >= 0]] = np.flatnonzero(was >= 0)
        new = {id: index for id, old in earlier.items() if (index := now.item(old)) >= 0}
        new |= {items[index].id: index for index in fresh.tolist()}
        if isinstance(before, Index):
            return cls(before._base, now[before._now], new, len(items))
        return cls(before, now, new, len(items))

    def __getitem__(self, id: str) -> int:
        index: int = self._new[id] if id in self._new else self._now.item(self._base[id])
        if index < 0:
            raise KeyError(id)
        return index

    def __iter__(self) -> Iterator[str]:
        kept = (id for id, old in self._base.items() if self._now.item(old) >= 0)
        return iter(sorted([*kept, *self._new], key=self.__getitem__))

    def __len__(self) -> int:
        return self._size
