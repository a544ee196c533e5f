"""A roving guard's checkpoints as the table of her sheet."""

from functools import partial
from itertools import groupby

from planner import wording
from planner.patrols.clock import Clock
from planner.patrols.patrol import Patrol, Round
from ui.printing.sheet_map import paint_badge
from ui.printing.table import TICK, Entry, Table
from ui.theme import Theme

# A long shift on a small site has short rows, and would otherwise fill dozens of pages.
TWO_COLUMNS_FROM = 150


def round_table(patrol: Patrol, walked: Round, clock: Clock, width: float, theme: Theme) -> Table:
    """A target's note, and the way between two, are printed the first time."""
    layout, track, entries, noted = patrol.layout, patrol.tracks[0], [], set[object]()
    exact, first = any(stop.time_s % 60 for stop in track.stops), 0
    for stop, at in zip(track.stops, walked.visits.tolist(), strict=True):
        edges, first = [leg.edge for leg in track.legs[first : stop.leg + 1]], stop.leg + 1
        streets = [name for name, _ in groupby(filter(None, (layout.edges[edge].name for edge in edges)))]
        way = f"By {', '.join(streets)}" if streets and tuple(edges) not in noted else ""
        note = "\n".join(filter(None, [way, stop.instructions if at not in noted else ""]))
        noted |= {at, tuple(edges)}
        time = f"{clock.local(stop.time_s + 0.5):%H:%M:%S}" if exact else clock.text(stop.time_s)
        figures = wording.distance(layout.length_m[edges].sum()) if edges else "", TICK
        entries.append(Entry(time, stop.name, note, figures, partial(paint_badge, number=at + 1, theme=theme), True))
    return Table(
        ("Arrive", "Checkpoint", "Walk", "Done"), entries, width, theme, 1 + (len(entries) >= TWO_COLUMNS_FROM)
    )
