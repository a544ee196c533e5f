"""A sheet's table of directions, which breaks between rows, never inside one."""

import re
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QTextLayout, QTextOption

from ui.map.drawing import font, pen
from ui.theme import Theme

TEXT_PX, LINE_PX, PAD_PX, HEAD_PX = 13, 16, 3, 18
TIME_X, SIGN_PX, FIGURE_PX = 4, 36, 62
MOST_LINES = 20
# As a last figure, it is drawn as a box to tick.
TICK, TICK_PX, TICKS_PX = "☐", 13, 30
GUTTER_PX = 16
# A number must not end one line, with its unit on the next.
BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:kn|km|m)\b)")
Align = Qt.AlignmentFlag


class Entry(NamedTuple):
    time: str
    text: str
    note: str
    figures: tuple[str, str]
    sign: Callable[[QPainter, QPointF], None]
    bold: bool = False
    shaded: bool = False


class Row(NamedTuple):
    entry: Entry | None
    """None where a long note carries on from the row before."""
    lines: list[tuple[str, bool]]
    """Each line, and whether it is bold."""

    @property
    def height(self) -> float:
        return len(self.lines) * LINE_PX + 2 * PAD_PX


class Table:
    def __init__(
        self, heads: tuple[str, str, str, str], entries: list[Entry], width: float, theme: Theme, columns: int = 1
    ) -> None:
        """With several `columns`, the rows run down one and on in the next."""
        width = (width + GUTTER_PX) / columns - GUTTER_PX
        self._heads, self._width, self._theme, self._columns = heads, width, theme, columns
        self._last_px = TICKS_PX if entries[0].figures[1] == TICK else FIGURE_PX
        self._fonts = {bold: font(TEXT_PX, bold) for bold in (False, True)}
        longest = max((entry.time for entry in entries), key=len)
        self._text_x = TIME_X + QFontMetricsF(self._fonts[True]).horizontalAdvance(longest) + SIGN_PX
        self._rows, room = [], width - self._text_x - FIGURE_PX - self._last_px - 2 * PAD_PX
        for entry in entries:
            parts = [(entry.text, entry.bold), *((part, False) for part in entry.note.splitlines())]
            lines = [(line, bold) for part, bold in parts for line in wrapped(part, self._fonts[bold], room)]
            self._rows += [
                Row(None if first else entry, lines[first : first + MOST_LINES])
                for first in range(0, len(lines), MOST_LINES)
            ]

    @property
    def height(self) -> float:
        return HEAD_PX + sum(row.height for row in self._rows)

    def paginate(self, first_height: float, later_height: float) -> list[list[list[Row]]]:
        """The rows of each column of each page."""
        columns: list[list[Row]] = [[]]
        room = first_height - HEAD_PX
        for row in self._rows:
            while row.height > room:
                columns.append([])
                room = (first_height if len(columns) <= self._columns else later_height) - HEAD_PX
            columns[-1].append(row)
            room -= row.height
        return [columns[first : first + self._columns] for first in range(0, len(columns), self._columns)]

    def paint(self, painter: QPainter, corner: QPointF, columns: list[list[Row]]) -> None:
        for index, rows in enumerate(columns):
            painter.save()
            painter.translate(corner + QPointF(index * (self._width + GUTTER_PX), 0))
            painter.setFont(font(10))
            painter.setPen(self._theme.muted)
            self._cells(painter, 0, *self._heads)
            top = float(HEAD_PX)
            for row in rows:
                self._paint_row(painter, top, row)
                top += row.height
            painter.restore()

    def _paint_row(self, painter: QPainter, top: float, row: Row) -> None:
        entry, theme = row.entry, self._theme
        if entry is None or entry.shaded:
            painter.fillRect(QRectF(0, top, self._width, row.height), theme.window)
        painter.setPen(pen(theme.line, 0.5))
        painter.drawLine(QPointF(0, top), QPointF(self._width, top))
        painter.setPen(theme.text)
        top += PAD_PX
        for index, (line, bold) in enumerate(row.lines):
            painter.setFont(self._fonts[bold])
            if entry and index == 0:
                self._cells(painter, top, entry.time, line, *(one.strip(TICK) for one in entry.figures))
            else:
                self._cells(painter, top + index * LINE_PX, "", line, "", "")
        if entry and entry.figures[1] == TICK:
            painter.setPen(pen(theme.text, 1))
            painter.setBrush(theme.base)
            painter.drawRect(QRectF(self._width - PAD_PX - TICK_PX - 5, top + 1, TICK_PX, TICK_PX))
        if entry:
            entry.sign(painter, QPointF(self._text_x - SIGN_PX / 2, top + LINE_PX / 2))

    def _cells(self, painter: QPainter, top: float, *texts: str) -> None:
        right = self._width - PAD_PX
        boxes = (
            QRectF(TIME_X, top, right, LINE_PX),
            QRectF(self._text_x, top, right, LINE_PX),
            QRectF(0, top, right - self._last_px, LINE_PX),
            QRectF(0, top, right, LINE_PX),
        )
        for box, side, text in zip(
            boxes, (Align.AlignLeft, Align.AlignLeft, Align.AlignRight, Align.AlignRight), texts, strict=True
        ):
            painter.drawText(box, side | Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)


def wrapped(text: str, text_font: QFont, width: float) -> list[str]:
    text = " ".join(text.split())
    layout, option = QTextLayout(BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", text), text_font), QTextOption()
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    # Qt counts in UTF-16 units.
    units, lines = text.encode("utf-16-le", "replace"), []
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        lines.append(units[2 * line.textStart() : 2 * (line.textStart() + line.textLength())].decode("utf-16-le"))
    layout.endLayout()
    return lines
