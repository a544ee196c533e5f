"""An attack on the map: where it will be, that it is under way, and how it ended."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QRegion

from planner.patrols.patrol import Strike
from ui.map.drawing import dashed, font, pen, square
from ui.map.view import View
from ui.theme import Theme, faded

RING_PX, TEXT_PX, REACH_PX = 22, 15, 75


class StrikeMark:
    def __init__(self, strike: Strike | None, time_s: float, view: View) -> None:
        self._strike, self._time_s = strike, time_s
        self._centre = view.pixel(strike.point) if strike else QPointF()
        self.region = (
            QRegion(square(self._centre, REACH_PX).intersected(view.rect).toAlignedRect()) if strike else QRegion()
        )

    def paint(self, painter: QPainter, theme: Theme) -> None:
        if not (strike := self._strike):
            return
        begun, over = self._time_s >= strike.start_s, self._time_s >= strike.end_s
        colour = theme.good if over and strike.caught else theme.error
        painter.setPen(pen(colour, 3) if begun else dashed(colour, 2))
        painter.setBrush(faded(colour, 0.18 * begun))
        painter.drawEllipse(self._centre, RING_PX, RING_PX)
        if begun:
            words = "Attack" if not over else "Caught" if strike.caught else "Succeeded" if strike.gain > 0 else "Gone"
            painter.setFont(font(TEXT_PX, bold=True))
            box = QRectF(0, 0, QFontMetricsF(painter.font()).horizontalAdvance(words) + 14, TEXT_PX + 8)
            box.moveCenter(self._centre - QPointF(0, RING_PX + box.height() / 2 + 3))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour)
            painter.drawRoundedRect(box, 5, 5)
            painter.setPen(theme.on_accent)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, words)
