"""The lines that a crew fills in: incidents, name and signature."""

from functools import partial

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from ui.map.drawing import pen
from ui.printing import text
from ui.printing.flow import Block, Flow
from ui.printing.pages import Paper

RULE_PX, SIGNATURE_PX, INCIDENT_LINES = 27, 50, (2, 6)


def add_sign_off(flow: Flow, paper: Paper) -> None:
    (least, most), width = INCIDENT_LINES, paper.width
    flow.begin(paper.title("Incidents"), least * RULE_PX + SIGNATURE_PX)
    count = min(most, int((flow.room - SIGNATURE_PX) // RULE_PX))

    def paint(painter: QPainter, height: float, fields: list[tuple[str, float, float]]) -> None:
        for words, start, end in fields:
            painter.setPen(paper.theme.muted)
            text.paint(painter, paper.lines(words, 11, width), start * width, height - 16)
            painter.setPen(pen(paper.theme.muted, 0.7))
            painter.drawLine(QPointF(start * width, height - 1), QPointF(end * width, height - 1))

    first, later = ([(words[0], 0, 0.12), (words[1], 0.14, 1)] for words in (("Time", "What happened"), ("", "")))
    signature = [("Name", 0, 0.36), ("Signature", 0.38, 0.82), ("Time", 0.84, 1)]
    rows = [(RULE_PX, first), *[(RULE_PX, later)] * (count - 1), (SIGNATURE_PX, signature)]
    flow.add(Block(height, partial(paint, height=height, fields=fields)) for height, fields in rows)
