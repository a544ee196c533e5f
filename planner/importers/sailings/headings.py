"""Tells a timetable from other tables, and which of its layouts it has."""

import datetime
import re
from typing import Literal

from planner.importers.columns import TIMETABLE, Columns
from planner.importers.features import Layer
from planner.importers.options import Options

Layout = Literal["sailings", "calls", "positions", "grid"]

LOOKS_TIMED = re.compile(r"(^|[\sT])\d{1,2}([:h]\d\d(:\d\d)?\s*([ap]\.?m\.?)?|(\.\d\d)?\s*[ap]\.?m\.?)$", re.IGNORECASE)
SAMPLE = 200
# As in "Depart Ash Quay" or "Birch Pier (arr.)".
_SIDE = r"(?P<{}>dep(?:arts?|artures?|arting)?|leaves?|lv|ab|arr(?:ives?|ivals?|iving)?|an)\.?"
SIDED = re.compile(
    rf"(?:{_SIDE.format('before')}[\s:]+(?:(?:from|at|in)\s+)?)?(?P<stop>.+?)(?:[\s,(]+{_SIDE.format('after')}\)?)?",
    re.IGNORECASE,
)


def find(columns: Columns, meaning: str) -> str | None:
    return columns.find(meaning, TIMETABLE[meaning])


def layout_of(layer: Layer, options: Options) -> Layout | None:
    if not layer.is_table:
        return None
    columns = Columns(layer, options)
    has = {meaning for meaning in TIMETABLE if find(columns, meaning)}
    lines = bool(layer.offer().info.lines)
    if {"time", "fraction"} <= has:
        return "positions"
    if ({"from", "to"} <= has or lines) and ("departs" in has or ("time" in has and has & {"arrives", "takes"})):
        return "sailings"
    placed = not (layer.placeless or lines) and has & {"trip", "vessel"}
    if ("stop" in has or placed) and has & {"time", "arrives", "departs"}:
        return "calls"
    return "grid" if layer.placeless and len(stop_columns(layer, columns)) > 1 and not has & {"from", "to"} else None


def is_timetable(layer: Layer, options: Options) -> bool:
    """Or is meant as one, with columns that are not all known."""
    if layout_of(layer, options):
        return True
    named = any(column in TIMETABLE[meaning] for meaning in ("departs", "arrives") for column in layer.columns)
    return layer.is_table and layer.placeless and (named or bool(timed_columns(layer)))


def timed_columns(layer: Layer) -> list[str]:
    return [column for column in layer.columns if any(_is_time(f.fields.get(column)) for f in layer.features[:SAMPLE])]


def stop_columns(layer: Layer, columns: Columns) -> list[str]:
    """Of a table with a column of times for each stop."""
    meant = {find(columns, meaning) for meaning in TIMETABLE}
    return [column for column in timed_columns(layer) if column not in meant]


def stop_and_side(title: str) -> tuple[str, bool]:
    """(the stop that a column is named after, whether it says that these are departures)."""
    if not (match := SIDED.fullmatch(title)):
        return title, False
    return match["stop"], (match["before"] or match["after"] or "").lower().startswith(("d", "l", "ab"))


def _is_time(cell: object) -> bool:
    timed = isinstance(cell, datetime.time | datetime.timedelta | datetime.datetime)
    return timed or (isinstance(cell, str) and bool(LOOKS_TIMED.search(cell)))
