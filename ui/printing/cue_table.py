"""The cues as a table that breaks between rows, never inside one."""

import math
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QTextLayout, QTextOption

from planner import wording
from planner.patrols.clock import Clock
from planner.patrols.cues import Cue
from ui.map.drawing import font, pen, polyline
from ui.map.layers.settings import paint_home
from ui.map.layers.streets import chevron
from ui.printing.sheet_map import paint_badge
from ui.theme import Theme

TEXT_PX, LINE_PX, PAD_PX, HEAD_PX = 13, 16, 3, 18
TIME_X, SIGN_X, TEXT_X = 4, 62, 80
LEG_WIDTH, TOTAL_WIDTH = 62, 62
Align = Qt.AlignmentFlag


class Row(NamedTuple):
    cue: Cue | None
    """None where a long note carries on from the row before."""
    lines: list[tuple[str, bool]]
    """Each line, and whether it is bold."""

    @property
    def height(self) -> float:
        return len(self.lines) * LINE_PX + 2 * PAD_PX


class CueTable:
    MOST_LINES = 20

    def __init__(self, cues: list[Cue], clock: Clock, width: float, theme: Theme) -> None:
        self._clock, self._width, self._theme = clock, width, theme
        self._fonts = {bold: font(TEXT_PX, bold) for bold in (False, True)}
        self._rows = []
        room = width - TEXT_X - LEG_WIDTH - TOTAL_WIDTH
        for cue in cues:
            bold = cue.action in ("checkpoint", "end")
            text = f"Checkpoint {cue.checkpoint}: {cue.text}" if cue.checkpoint else cue.text
            lines = [(line, bold) for line in wrapped(text, self._fonts[bold], room)]
            lines += [
                (line, False)
                for part in (cue.note or "").splitlines()
                for line in wrapped(part, self._fonts[False], room)
            ]
            self._rows += [
                Row(None if first else cue, lines[first : first + self.MOST_LINES])
                for first in range(0, len(lines), self.MOST_LINES)
            ]

    @property
    def height(self) -> float:
        return HEAD_PX + sum(row.height for row in self._rows)

    def paginate(self, first_height: float, later_height: float) -> list[list[Row]]:
        pages: list[list[Row]] = [[]]
        room = first_height - HEAD_PX
        for row in self._rows:
            if row.height > room:
                pages.append([])
                room = later_height - HEAD_PX
            pages[-1].append(row)
            room -= row.height
        return pages

    def paint(self, painter: QPainter, corner: QPointF, rows: list[Row]) -> None:
        painter.save()
        painter.translate(corner)
        painter.setFont(font(10))
        painter.setPen(self._theme.muted)
        self._cells(painter, 0, "Time", "Directions", "Then drive", "Total")
        top = float(HEAD_PX)
        for row in rows:
            self._paint_row(painter, top, row)
            top += row.height
        painter.restore()

    def _paint_row(self, painter: QPainter, top: float, row: Row) -> None:
        cue, theme = row.cue, self._theme
        if cue is None or cue.checkpoint:
            painter.fillRect(QRectF(0, top, self._width, row.height), theme.window)
        painter.setPen(pen(theme.line, 0.5))
        painter.drawLine(QPointF(0, top), QPointF(self._width, top))
        painter.setPen(theme.text)
        top += PAD_PX
        for index, (line, bold) in enumerate(row.lines):
            painter.setFont(self._fonts[bold])
            if cue and index == 0:
                leg = "" if cue.action in ("checkpoint", "end") else wording.distance(cue.leg_m)
                self._cells(painter, top, self._clock.text(cue.time_s), line, leg, f"{cue.at_m / 1000:.1f} km")
            else:
                self._cells(painter, top + index * LINE_PX, "", line, "", "")
        if cue:
            _paint_sign(painter, QPointF(SIGN_X, top + LINE_PX / 2), cue, theme)

    def _cells(self, painter: QPainter, top: float, *texts: str) -> None:
        right = self._width - PAD_PX
        boxes = (
            QRectF(TIME_X, top, right, LINE_PX),
            QRectF(TEXT_X, top, right, LINE_PX),
            QRectF(0, top, right - TOTAL_WIDTH, LINE_PX),
            QRectF(0, top, right, LINE_PX),
        )
        for box, side, text in zip(
            boxes, (Align.AlignLeft, Align.AlignLeft, Align.AlignRight, Align.AlignRight), texts, strict=True
        ):
            painter.drawText(box, side | Align.AlignVCenter | Qt.TextFlag.TextDontClip, text)


def wrapped(text: str, text_font: QFont, width: float) -> list[str]:
    text = " ".join(text.split())
    layout, option = QTextLayout(text, text_font), QTextOption()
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


def _paint_sign(painter: QPainter, centre: QPointF, cue: Cue, theme: Theme) -> None:
    """Drawn rather than typed, because fonts' arrows are thin or missing."""
    if cue.checkpoint:
        paint_badge(painter, centre, cue.checkpoint, theme)
        return
    if cue.action in ("start", "end"):
        paint_home(painter, centre, theme)
        return
    size = {"straight": 0, "bear": 40, "turn": 90, "sharp": 135}.get(cue.action, min(135, abs(cue.angle)))
    east, north = math.sin(turn := math.copysign(math.radians(size), cue.angle)), math.cos(turn)
    circling = cue.action == "roundabout"
    fork = (
        np.array([0.0, 0.0])
        if circling
        else np.array([-3.5 * east, 3.0 * north - 2.5 * (north < 0.9) * (north > -0.1) - 1])
    )
    arm = 9.0 if circling or size < 100 else 10.0
    points = np.array([[fork[0], 7.5], fork, fork + arm * np.array([east, -north])])
    if cue.action == "u-turn":
        arc = np.linspace(0, math.pi, 9)
        points = np.vstack([[4, 7], np.column_stack([4 * np.cos(arc), -2.5 - 4 * np.sin(arc)]), [-4, 6]])
    points = points + np.array([centre.x(), centre.y()])
    painter.strokePath(polyline(points), pen(theme.text, 1.8))
    chevron(painter, points[-2:], float(np.hypot(*(points[-1] - points[-2]))), theme.text, 2.8, 1.8)
    if circling:
        painter.setBrush(theme.base)
        painter.drawEllipse(centre, 3.2, 3.2)
