"""The pages of a roster's PDF, with the head and foot that they all share."""

from datetime import date

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPdfWriter

from planner.scenario.model import Scenario
from planner.scenario.results import Roster
from ui.map.drawing import font, pen
from ui.map.scene import Ground
from ui.theme import theme_named

MARGIN, HEAD, FOOT, GAP = 44, 66, 22, 10
TRAINING = "TRAINING ONLY: these days were drawn from a seed, so they can be predicted"
ROADS = "Road signs come first."
Align = Qt.AlignmentFlag


class Pages:
    def __init__(self, writer: QPdfWriter, painter: QPainter, scenario: Scenario, roster: Roster) -> None:
        self._writer, self.painter, self.scenario, self._roster = writer, painter, scenario, roster
        self.theme = theme_named("paper")
        self.ground = Ground.of(scenario, self.theme)
        self._page = QRectF(MARGIN, MARGIN, writer.width() - 2 * MARGIN, writer.height() - 2 * MARGIN)
        self.body = self._page.adjusted(0, HEAD, 0, -FOOT)
        self._started = False

    def begin(self, unit: int, name: str, day: date, facts: str, number: int, count: int, caution: str = ROADS) -> None:
        """Starts page `number` of a unit's `count` for a day."""
        if self._started:
            self._writer.newPage()
        self._started, page, roster = True, self._page, self._roster
        site = " · ".join(filter(None, [self.scenario.name, self.scenario.mission(roster.mission).label]))
        self.line(page.top(), 24, name, f"{day:%A} {day.day} {day:%B %Y}", bold=True)
        self.line(page.top() + 32, 13, site, facts)
        self.painter.setPen(pen(self.theme.unit(unit), 3))
        self.painter.drawLine(page.topLeft() + QPointF(0, HEAD - GAP), page.topRight() + QPointF(0, HEAD - GAP))
        caution = TRAINING if roster.seeded else f"{caution} Show this sheet to nobody outside the crew."
        self.line(page.bottom() - 14, 11, caution, f"Roster {roster.number} · Page {number} of {count}", roster.seeded)

    def line(self, top: float, size: int, left: str, right: str = "", bold: bool = False, indent: float = 0) -> None:
        """Two texts on one line. The left one gives way."""
        painter, text_font = self.painter, font(size, bold)
        metrics = QFontMetricsF(text_font)
        box = QRectF(self._page.left() + indent, top, self._page.width() - indent, metrics.height())
        left = metrics.elidedText(
            " ".join(left.split()), Qt.TextElideMode.ElideRight, box.width() - metrics.horizontalAdvance(right) - GAP
        )
        painter.setFont(text_font)
        painter.setPen(self.theme.text)
        painter.drawText(box, Align.AlignLeft, left)
        painter.drawText(box, Align.AlignRight, right)
