"""A ferry's timetable as text, and timetables made from "every N minutes from … to …"."""

import math
import re
from itertools import pairwise
from typing import Literal

from planner.errors import InputError
from planner.importers.clocks import DAY_S, ENDS, TYPED_CLOCK, clock, typed_seconds, typed_share
from planner.scenario.values import clock_seconds

Timetable = tuple[tuple[str, float], ...]
Pattern = Literal["return", "outward", "back"]

MOST_SAILINGS = 2000


def share_text(share: float) -> str:
    return next((word for word, end in ENDS.items() if share == end), f"{100 * share:.10g}%")


def timetable_text(timetable: Timetable) -> str:
    return "; ".join(f"{time} {share_text(share)}" for time, share in timetable)


def typed_timetable(text: str) -> Timetable:
    """Of entries such as "07:00 start; 07:25 end", which may also stand on lines of their own."""
    entries = []
    for entry in filter(None, map(str.strip, re.split(r"[;\r\n]", text))):
        time = TYPED_CLOCK.match(entry)
        cut = time.end() if time else len(entry)
        entries.append((clock(typed_seconds(entry[:cut])), typed_share(entry[cut:].strip(" ,\t"))))
    if not entries:
        raise InputError("the timetable is empty. Write it as 07:00 start; 07:25 end.")
    for (before, _), (after, _) in pairwise(entries):
        if clock_seconds(after) <= clock_seconds(before):
            raise InputError(f"the times must increase, but {after} follows {before}. After midnight, write 24:10.")
    return tuple(entries)


def regular(first_s: int, last_s: int, every_s: int, crossing_s: int, pattern: Pattern) -> list[Timetable]:
    """One timetable for each ferry that it takes. A last departure before the first is after midnight.

    With "return", as few ferries as can keep up go there and back, and wait as long at one end as at the other.
    Otherwise each sailing is a ferry of its own.
    """
    if min(every_s, crossing_s) < 1:
        raise InputError("the interval and the crossing must each take at least a second")
    departures = range(first_s, last_s + DAY_S * (last_s < first_s) + 1, every_s)
    if len(departures) > MOST_SAILINGS:
        raise InputError(f"{len(departures):,} sailings are past the limit of {MOST_SAILINGS:,}")
    if pattern != "return":
        start = float(pattern == "back")
        return [((clock(time), start), (clock(time + crossing_s), 1 - start)) for time in departures]
    ferries = math.ceil(2 * crossing_s / every_s)
    turn_s = ferries * every_s // 2
    calls = ((0, 0.0), (crossing_s, 1.0), (turn_s, 1.0), (turn_s + crossing_s, 0.0))
    return [
        tuple({clock(time + after): share for time in departures[ferry::ferries] for after, share in calls}.items())
        for ferry in range(min(ferries, len(departures)))
    ]
