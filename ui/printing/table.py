"""A table whose rows are blocks, so that pages break between them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from ui.map.drawing import pen
from ui.printing import text
from ui.printing.flow import Block, column_width
from ui.printing.pages import Paper
from ui.printing.text import Line

PAD_PX, HEAD_PX = 3.5, 11
# Only a row that no page could hold runs on.
MOST_LINES = 34

Sign = Callable[[QPainter, QPointF], object]
"""Draws around the middle of its cell's first line."""


class Column(NamedTuple):
    title: str
    width: float = 0
    """With none, it takes what the others leave."""
    right: bool = False


class Table:
    def __init__(self, paper: Paper, columns: Sequence[Column], size: int, abreast: int = 1) -> None:
        """With several `abreast`, the rows run down one half of the page and on in the next."""
        self.paper, self.size, self.abreast, self._columns = paper, size, abreast, columns
        self.width = column_width(paper.width, abreast)
        spare = self.width - sum(column.width + 2 * PAD_PX for column in columns)
        self._widths = [column.width or spare for column in columns]
        self._lefts = [sum(self._widths[:index]) + (2 * index + 1) * PAD_PX for index in range(len(columns))]
        self._main = next(index for index, column in enumerate(columns) if not column.width)

    @property
    def heads(self) -> Block:
        cells = [self.paper.lines(c.title, HEAD_PX, w) for c, w in zip(self._columns, self._widths, strict=True)]
        return Block(max(map(text.height, cells)) + PAD_PX + 3, partial(self._paint_cells, cells=cells, top=PAD_PX))

    def row(
        self, *cells: str | Sign, notes: Sequence[str] = (), stress: str = "", bold: bool = False, shaded: bool = False
    ) -> Iterator[Block]:
        """`notes` are further paragraphs of the widest column, and `stress` is a part of its first to make bold."""
        main, widths = self._main, list(self._widths)
        # The widest column runs on over empty cells, and its notes under all of them.
        after = next((index for index in range(main + 1, len(cells)) if cells[index]), None)
        to_the_edge = self.width - PAD_PX - self._lefts[main]
        widths[main] = self._lefts[after] - 2 * PAD_PX - self._lefts[main] if after else to_the_edge
        wrapped = [
            self.paper.lines(cell, self.size, width, bold, stress * (index == main)) if isinstance(cell, str) else []
            for index, (cell, width) in enumerate(zip(cells, widths, strict=True))
        ]
        for note in "\n".join(notes).splitlines():
            wrapped[main] += self.paper.lines(note, self.size - 1, to_the_edge)
        signs = {index: cell for index, cell in enumerate(cells) if not isinstance(cell, str)}
        for first in range(0, max(1, *map(len, wrapped)), MOST_LINES):
            part = [lines[first : first + MOST_LINES] for lines in wrapped]
            height = max(self.size * text.LEADING, *map(text.height, part)) + 2 * PAD_PX
            paint = partial(self._paint_row, cells=part, signs={} if first else signs, height=height, shaded=shaded)
            yield Block(height, paint, row=True)

    def band(self, words: str) -> Iterator[Block]:
        """A row right across, white on black, that stays with the next."""
        for line in self.paper.lines(words, self.size - 1, self.width - 2 * PAD_PX, True):
            yield Block(line.height + PAD_PX, partial(self._paint_band, line=line), keep=True, row=True)

    def _paint_band(self, painter: QPainter, line: Line) -> None:
        painter.fillRect(QRectF(0, 0, self.width, line.height + PAD_PX), self.paper.theme.text)
        painter.setPen(self.paper.theme.base)
        line.paint(painter, PAD_PX, PAD_PX / 2)

    def _paint_row(
        self, painter: QPainter, cells: list[list[Line]], signs: dict[int, Sign], height: float, shaded: bool
    ) -> None:
        theme = self.paper.theme
        if shaded:
            painter.fillRect(QRectF(0, 0, self.width, height), theme.window)
        painter.setPen(pen(theme.line, 0.7))
        for y in (0, height):
            painter.drawLine(QPointF(0, y), QPointF(self.width, y))
        painter.setPen(theme.text)
        self._paint_cells(painter, cells, PAD_PX)
        for index, sign in signs.items():
            sign(painter, QPointF(self._lefts[index] + self._widths[index] / 2, PAD_PX + self.size * text.LEADING / 2))

    def _paint_cells(self, painter: QPainter, cells: list[list[Line]], top: float) -> None:
        for lines, column, left, width in zip(cells, self._columns, self._lefts, self._widths, strict=True):
            text.paint(painter, lines, left + width * column.right, top, column.right)
