"""A boat's legs as the table of its sheet."""

from functools import partial

from planner import wording
from planner.patrols.clock import Clock
from planner.patrols.passages import passages
from planner.patrols.patrol import Patrol, Track
from ui.printing.sheet_map import paint_badge
from ui.printing.table import Entry, Table
from ui.theme import Theme


def leg_table(patrol: Patrol, track: Track, clock: Clock, width: float, theme: Theme) -> Table:
    entries, sailed_m = [], 0.0
    for leg in passages(patrol, track, clock):
        sailed_m += leg.length_m
        figures = (wording.distance(leg.length_m), f"{sailed_m / 1000:.1f} km") if leg.length_m else ("", "")
        sign = partial(paint_badge, number=leg.position, theme=theme)
        entries.append(Entry(leg.time, leg.text, leg.note, figures, sign, shaded=not leg.length_m))
    return Table(("Time", "Leg, and the number of the position where it ends", "Sail", "Total"), entries, width, theme)
