"""Plain text in any script, broken into lines."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QTextCharFormat, QTextLayout, QTextOption

from ui.map.drawing import font

LEADING = 1.27
# A number must not end one line, with its unit on the next.
BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:kn|km|m|ft|mi|nmi)\b)")
UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class Line(NamedTuple):
    layout: QTextLayout
    number: int
    size: int

    @property
    def height(self) -> float:
        return self.size * LEADING

    @property
    def width(self) -> float:
        return self.layout.lineAt(self.number).naturalTextWidth()

    def paint(self, painter: QPainter, x: float, top: float) -> None:
        line = self.layout.lineAt(self.number)
        # By the baseline, because a font for another script may be taller.
        line.draw(painter, QPointF(x, top + self.size - line.ascent()))


def lines(text: str, size: int, width: float, bold: bool = False, stress: str = "") -> list[Line]:
    """`stress` is a part of the text to make bold."""
    text, stress = _tidy(text), _tidy(stress)
    layout = QTextLayout(text, font(size, bold))
    option = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setTextDirection(Qt.LayoutDirection.LayoutDirectionAuto)
    layout.setTextOption(option)
    layout.setCacheEnabled(True)
    if stress and stress in text:
        part = QTextLayout.FormatRange()
        part.start, part.length, part.format = _units(text[: text.rindex(stress)]), _units(stress), QTextCharFormat()
        part.format.setFontWeight(QFont.Weight.Bold)
        layout.setFormats([part])
    layout.beginLayout()
    while text and (line := layout.createLine()).isValid():
        line.setLineWidth(width)
    layout.endLayout()
    return [Line(layout, number, size) for number in range(layout.lineCount())]


def height(some: Iterable[Line]) -> float:
    return sum(line.height for line in some)


def paint(painter: QPainter, some: Iterable[Line], x: float, top: float, right: bool = False) -> None:
    """With `right` they end at x."""
    for line in some:
        line.paint(painter, x - line.width * right, top)
        top += line.height


def width_of(text: str, size: int, bold: bool = False) -> float:
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text) + 1


def printable(text: str) -> bool:
    return all(_has_glyph(letter) for letter in text if unicodedata.category(letter)[0] in "LNS")


@cache
def _has_glyph(letter: str) -> bool:
    (line,) = lines(letter, 12, 100)
    return all(all(run.glyphIndexes()) for run in line.layout.glyphRuns())


def _tidy(text: str) -> str:
    return BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", " ".join(UNSEEN.sub(" ", text).split()))


def _units(text: str) -> int:
    """Qt counts in UTF-16."""
    return len(text.encode("utf-16-le")) // 2
