"""A vehicle's cues as the table of its sheet."""

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter

from planner import wording
from planner.patrols.clock import Clock
from planner.patrols.cues import Cue
from ui.map.drawing import pen, polyline
from ui.map.layers.settings import paint_home
from ui.map.layers.streets import chevron
from ui.printing.sheet_map import paint_badge
from ui.printing.table import Entry, Table
from ui.theme import Theme


def cue_table(cues: list[Cue], clock: Clock, width: float, theme: Theme) -> Table:
    entries = []
    for cue in cues:
        stops = cue.action in ("checkpoint", "end")
        text = f"Checkpoint {cue.checkpoint}: {cue.text}" if cue.checkpoint else cue.text
        figures = "" if stops else wording.distance(cue.leg_m), f"{cue.at_m / 1000:.1f} km"
        sign = partial(_paint_sign, cue=cue, theme=theme)
        entries.append(Entry(clock.text(cue.time_s), text, cue.note or "", figures, sign, stops, bool(cue.checkpoint)))
    return Table(("Time", "Directions", "Then drive", "Total"), entries, width, theme)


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
