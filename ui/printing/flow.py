"""Breaks blocks into pages and columns. A block is never split."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import NamedTuple

from PySide6.QtGui import QPainter

GUTTER_PX = 16


class Block(NamedTuple):
    height: float
    paint: Callable[[QPainter], object]
    """With the painter's origin at its top left corner."""
    keep: bool = False
    """Whether it stays with the next one."""
    row: bool = False
    """Whether it needs its table's heads above it."""
    mark: Hashable = None
    """A key under which its page's number can be looked up."""


class Placed(NamedTuple):
    x: float
    y: float
    block: Block


def gap(height: float) -> Block:
    return Block(height, lambda painter: None)


def column_width(width: float, columns: int) -> float:
    return (width + GUTTER_PX) / columns - GUTTER_PX


class Flow:
    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.pages: list[list[Placed]] = [[]]
        self.page_of: dict[Hashable, int] = {}
        self._top = 0.0

    @property
    def room(self) -> float:
        return self.height - self._top

    def add(
        self, blocks: Iterable[Block], heads: Block | None = None, columns: int = 1, again: Block | None = None
    ) -> None:
        """`heads` stands above each run of rows, and `again` at the top of each page that the blocks run on to."""
        extra = sum(block.height for block in (heads, heads, again) if block)
        groups = deque(_groups(blocks, self.height - extra))
        left, count = sum(map(_height, groups)), len(groups)
        while groups:
            top, share = self._top, left / columns
            for column in range(columns):
                y, headed, x = top, False, column * (column_width(self.width, columns) + GUTTER_PX)
                # The last page's columns end about level.
                while groups and (y - top <= share or column == columns - 1):
                    group = list(_headed(groups[0], heads, headed))
                    if y and y + _height(group) > self.height:
                        break
                    y, headed = self._place(group, x, y), group[-1].row
                    left -= _height(groups.popleft())
                self._top = max(self._top, y)
            if groups:
                self.pages.append([])
                self._top = self._place([again] if again and len(groups) < count else [], 0, 0)

    def begin(self, title: list[Block], needs: float) -> None:
        """A title, on a page that has so much room left below it."""
        if self._top and _height(title) + needs > self.room:
            self.pages.append([])
            self._top = 0
        self.add(title)

    def _place(self, blocks: list[Block], x: float, y: float) -> float:
        for block in blocks:
            self.pages[-1].append(Placed(x, y, block))
            self.page_of.setdefault(block.mark, len(self.pages))
            y += block.height
        return y


def _height(blocks: list[Block]) -> float:
    return sum(block.height for block in blocks)


def _groups(blocks: Iterable[Block], most: float) -> Iterator[list[Block]]:
    group: list[Block] = []
    for block in blocks:
        if group and (not group[-1].keep or _height(group) + block.height > most):
            yield group
            group = []
        group.append(block)
    yield from filter(None, [group])


def _headed(group: list[Block], heads: Block | None, headed: bool) -> Iterator[Block]:
    for block in group:
        if heads and block.row and not headed:
            yield heads
        headed = block.row
        yield block
