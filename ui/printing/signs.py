"""The small pictures of rows and maps. They are drawn rather than typed, because fonts' arrows are thin or missing."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from planner.patrols.cues import Cue
from ui.map.drawing import font, pen, polyline, square
from ui.map.layers.settings import paint_home
from ui.map.layers.streets import chevron
from ui.theme import theme_named

BADGE_PX, SIGN_PX, BOX_PX, DONE_PX = 9, 24, 15, 72
ARROW_DEGREES = {"straight": 0, "bear": 40, "turn": 90, "sharp": 135}
PAPER = theme_named("paper")


def paint_badge(painter: QPainter, centre: QPointF, number: int, colour: QColor = PAPER.text) -> None:
    painter.setPen(pen(PAPER.base, 1))
    painter.setBrush(colour)
    painter.drawEllipse(centre, BADGE_PX, BADGE_PX)
    painter.setFont(font(12 if number < 10 else 10 if number < 100 else 8 if number < 1000 else 6, bold=True))
    painter.drawText(square(centre, 2 * BADGE_PX), Qt.AlignmentFlag.AlignCenter, str(number))


def paint_letter(painter: QPainter, centre: QPointF, letter: str) -> None:
    """A closer map's, square and white so as not to be taken for a checkpoint."""
    painter.setPen(pen(PAPER.text, 1.3))
    painter.setBrush(PAPER.base)
    painter.drawRect(square(centre, BADGE_PX - 1))
    painter.setFont(font(12 if len(letter) == 1 else 9, bold=True))
    painter.drawText(square(centre, 2 * BADGE_PX), Qt.AlignmentFlag.AlignCenter, letter)


def paint_box(painter: QPainter, centre: QPointF) -> None:
    painter.setPen(pen(PAPER.text, 1.2))
    painter.setBrush(PAPER.base)
    painter.drawRect(square(centre, BOX_PX / 2))


def paint_done(painter: QPainter, centre: QPointF) -> None:
    """A box to tick, and room to write the real time."""
    paint_box(painter, centre + QPointF((BOX_PX - DONE_PX) / 2, 0))
    room = QRectF(centre.x() - DONE_PX / 2 + BOX_PX + 5, centre.y() - 10, DONE_PX - BOX_PX - 5, 19)
    painter.fillRect(room, PAPER.base)
    painter.setPen(pen(PAPER.text, 0.8))
    painter.drawLine(room.bottomLeft(), room.bottomRight())


def paint_cue(painter: QPainter, centre: QPointF, cue: Cue) -> None:
    if cue.checkpoint:
        paint_badge(painter, centre, cue.checkpoint)
    elif cue.action in ("start", "end"):
        paint_home(painter, centre, PAPER)
    else:
        paint_arrow(painter, centre, cue)


def paint_arrow(painter: QPainter, centre: QPointF, cue: Cue) -> None:
    size, circling = ARROW_DEGREES.get(cue.action, min(135, abs(cue.angle))), cue.action == "roundabout"
    east, north = math.sin(turn := math.copysign(math.radians(size), cue.angle)), math.cos(turn)
    sharp = size > 100 and not circling
    fork = (
        np.zeros(2)
        if circling
        else np.array([-(9 if sharp else 4.5) * east, -8 if sharp else -3 if size > 60 else 1.5])
    )
    points = np.array([[fork[0], 9], fork, fork + (17 if sharp else 10.5) * np.array([east, -north])])
    if cue.action == "u-turn":
        arc = np.linspace(0, math.pi, 9)
        points = np.vstack([[5, 9], np.column_stack([5 * np.cos(arc), -3 - 5 * np.sin(arc)]), [-5, 7]])
    points = points + np.array([centre.x(), centre.y()])
    painter.strokePath(polyline(points), pen(PAPER.text, 2.3))
    chevron(painter, points[-2:], float(np.hypot(*(points[-1] - points[-2]))), PAPER.text, 3.2, 2.3)
    if circling:
        painter.setBrush(PAPER.base)
        painter.drawEllipse(centre, 3.8, 3.8)
