"""The paper, and the head and foot that every page has."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from string import punctuation
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPageSize, QPainter

from planner import wording
from planner.exporters.order import TRAINING, Order
from planner.network.globe import Globe
from planner.patrols.sheet import Sheet
from planner.progress import Progress
from ui.map.drawing import pen
from ui.map.scene import Ground
from ui.printing import text
from ui.printing.flow import Block, Flow, Placed, gap
from ui.printing.text import Line
from ui.theme import theme_named

PAPERS = {"a4": QPageSize.PageSizeId.A4, "letter": QPageSize.PageSizeId.Letter}
# A page is laid out in pixels of a 96th of an inch, like the screen's map.
DOTS_PER_INCH = 96
MARGIN, GAP, FOOT, BAND = 42, 10, 24, 22
MOST_HEAD_LETTERS = 160


class Paper:
    """What all the pages of one file share."""

    def __init__(self, order: Order) -> None:
        self.order, self.theme, self.globe = order, theme_named("paper"), Globe.of(order.scenario)
        # Pale arrows on one-ways, which must not be taken for the route's.
        self.ground = Ground.of(order.scenario, replace(self.theme, street_name=self.theme.traced))
        self.size = QPageSize(PAPERS[order.paper])
        self.pixels = QSizeF(self.size.sizePixels(DOTS_PER_INCH))
        self.width = self.pixels.width() - 2 * MARGIN
        self._unprintable: dict[str, None] = {}

    def lines(self, words: str, size: int, width: float, bold: bool = False, stress: str = "") -> list[Line]:
        if not (words.isascii() or text.printable(words)):
            self._unprintable |= dict.fromkeys(
                word.strip(punctuation) for word in words.split() if not text.printable(word)
            )
        return text.lines(words, size, width, bold, stress)

    def paragraph(self, words: str, size: int = 14, bold: bool = False) -> list[Block]:
        return [
            Block(line.height, partial(line.paint, x=0, top=0)) for line in self.lines(words, size, self.width, bold)
        ]

    def title(self, words: str) -> list[Block]:
        return [block._replace(keep=True) for block in (gap(GAP + 2), *self.paragraph(words, 16, True), gap(3))]

    def warnings(self) -> list[str]:
        shown = wording.some([word[:20] for word in self._unprintable], 3)
        advice = "Install a font for that script, such as Noto, and print again."
        return [f"No font on this computer has the letters of {shown}, so they print as boxes. {advice}"] * bool(shown)


class Head:
    def __init__(self, paper: Paper, name: str, when: str, facts: list[str], foot: str, draw: str = "") -> None:
        self._paper, (scenario, roster) = paper, (paper.order.scenario, paper.order.roster)
        self._number = f"Roster {roster.number}" + f", draw {draw}" * bool(draw)
        site = " · ".join(_short(part) for part in (scenario.name, scenario.mission(roster.mission).label) if part)
        self._when = paper.lines(when, 20, paper.width, True)
        self._rows = [
            paper.lines(_short(name), 20, paper.width - self._when[0].width - 2 * GAP, True),
            paper.lines(site, 13, paper.width - text.width_of(f"{self._number} · Page 999 of 999", 13) - GAP),
            paper.lines(" · ".join(map(_short, facts)), 14, paper.width, True),
        ]
        self._foot = paper.lines(TRAINING if roster.seeded else foot, 11, paper.width)
        self.height = (BAND + 4) * roster.seeded + sum(map(text.height, self._rows)) + 2 * GAP - 4

    def flow(self) -> Flow:
        return Flow(self._paper.width, self._paper.pixels.height() - 2 * MARGIN - self.height - FOOT)

    def pages(self, flow: Flow, unit: int | None = None) -> list["Page"]:
        return [Page(self, unit, number, len(flow.pages), placed) for number, placed in enumerate(flow.pages, 1)]

    def paint(self, painter: QPainter, unit: int | None, number: int, count: int) -> None:
        paper, theme, top = self._paper, self._paper.theme, 0.0
        if paper.order.roster.seeded:
            painter.fillRect(QRectF(0, 0, paper.width, BAND), theme.text)
            painter.setPen(theme.base)
            (warning,) = paper.lines("TRAINING ONLY", 14, paper.width, True)
            warning.paint(painter, (paper.width - warning.width) / 2, 2)
            top += BAND + 4
        painter.setPen(theme.text)
        where = paper.lines(f"{self._number} · Page {number} of {count}", 13, paper.width)
        for left, right in zip(self._rows, (self._when, where, []), strict=True):
            text.paint(painter, left, 0, top)
            text.paint(painter, right, paper.width, top, right=True)
            top += text.height(left) + 1
        text.paint(painter, self._foot, 0, paper.pixels.height() - 2 * MARGIN - 14)
        painter.setPen(pen(theme.text if unit is None else theme.unit(unit), 3))
        painter.drawLine(QPointF(1.5, self.height - GAP + 1), QPointF(paper.width - 1.5, self.height - GAP + 1))


class Page(NamedTuple):
    head: Head
    unit: int | None
    number: int
    of: int
    placed: list[Placed]

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.translate(MARGIN, MARGIN)
        self.head.paint(painter, self.unit, self.number, self.of)
        for x, y, block in self.placed:
            painter.save()
            painter.translate(x, self.head.height + y)
            painter.setPen(theme_named("paper").text)
            block.paint(painter)
            painter.restore()
        painter.restore()


class Book:
    """Turns a roster's sheets into pages, as they come or once it has seen them all."""

    def __init__(self, order: Order) -> None:
        self.paper = Paper(order)

    def add(self, sheet: Sheet) -> list[Page]:
        raise NotImplementedError

    def finish(self) -> list[Page]:
        return []

    def pages(self, progress: Progress) -> Iterator[Page]:
        for sheet, _ in self.paper.order.sheets(progress):
            yield from self.add(sheet)
        yield from self.finish()


def _short(words: str) -> str:
    """A head stands on every page, so it must leave room for the rest."""
    return words if len(words) <= MOST_HEAD_LETTERS else words[: MOST_HEAD_LETTERS - 1] + "…"
