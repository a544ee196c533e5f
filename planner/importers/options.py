"""What a user may tell an import about its file."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from planner import limits, wording
from planner.errors import InputError
from planner.importers.box import Box
from planner.progress import Progress, silent

Bbox = tuple[float, float, float, float]

METRES_PER = {"m": 1.0, "km": 1000.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "us-ft": 1200 / 3937, "yd": 0.9144}
METRES_PER |= {"in": 0.0254, "mi": 1609.344, "nmi": 1852.0}
UNITS = {"m": "metres", "km": "kilometres", "cm": "centimetres", "mm": "millimetres", "ft": "feet"}
UNITS |= {"us-ft": "US survey feet", "yd": "yards", "in": "inches", "mi": "miles", "nmi": "nautical miles"}

_POINT = {"x": "Longitude or x", "y": "Latitude or y", "geometry": "Place in one column"}
_ENDS = {
    "x": "Start: longitude or x",
    "y": "Start: latitude or y",
    "x2": "End: longitude or x",
    "y2": "End: latitude or y",
    "geometry": "Line in one column (WKT)",
}
_TIMES = {"departs": "Departs", "arrives": "Arrives", "takes": "Crossing takes", "vessel": "Vessel", "trip": "Trip"}
_TIMES |= {"stop": "Stop", "time": "Time", "sequence": "Order of calls", "lane": "Lane", "fraction": "Along the lane"}
_TIMES |= {"date": "Date of the row", "days": "Days of the week", "value": "Value of the row"}
MEANINGS = {
    "streets": _ENDS
    | {"from": "From junction", "to": "To junction", "id": "Id", "name": "Name", "oneway": "One-way"}
    | {"direction": "One-way, F along and T against", "oneway_flag": "One-way, T true and F false"}
    | {"speed": "Speed limit", "speed_mph": "Speed limit in mph", "length": "Length", "road": "Road class"}
    | {"bridge": "Bridge", "tunnel": "Tunnel", "level": "Level"},
    "targets": _POINT | {"id": "Id", "name": "Name", "value": "Value", "instructions": "Instructions"},
    "sensors": _POINT | {"id": "Id", "name": "Name", "radius": "Radius", "targets": "Targets watched"},
    "ferries": {"from": "From", "to": "To"} | _TIMES | _ENDS | {"id": "Id", "name": "Name"},
    "site": {},
}
TABLE_ONLY = frozenset({*_ENDS, *_TIMES, "from", "to"})


@dataclass(frozen=True)
class Options:
    box: Box | None = None
    layer: str | None = None
    crs: str | None = None
    units: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    progress: Progress = silent
    most_lines: limits.Limit = limits.FEATURES

    def check_size(self, features: int, lines: int) -> None:
        """Readers count before they read, to refuse at once. Each row of a table counts as a line."""
        self.most_lines.check(lines)
        limits.FEATURES.check(features)


def checked_options(
    role: str,
    bbox: Bbox | None,
    layer: str | None,
    crs: str | None,
    units: str | None,
    encoding: str | None,
    columns: Mapping[str, str] | None,
    progress: Progress,
) -> Options:
    if units and units not in UNITS:
        raise InputError(f"there is no unit {units!r}. {wording.choices(units, UNITS)}")
    for meaning in columns or ():
        if meaning not in MEANINGS[role]:
            raise InputError(f"{role} have no column for {meaning!r}. {wording.choices(meaning, MEANINGS[role])}")
    box = Box(*bbox).checked() if bbox else None
    most_lines = limits.FERRY_LINES if role == "ferries" else limits.FEATURES
    if role == "streets" and not box:
        most_lines = limits.STREET_LINES
    return Options(
        box, layer or None, crs or None, units or None, encoding or None, dict(columns or {}), progress, most_lines
    )


def check_above_zero(what: str, size: float | None) -> None:
    if size is not None and not 0 < size < math.inf:
        raise InputError(f"the {what} must be above 0, not {size:g}")


def check_tolerance(tolerance_m: float | None) -> None:
    if tolerance_m is not None and not 0 <= tolerance_m <= 1000:
        raise InputError(f"the tolerance must be from 0 to 1,000 m, not {tolerance_m:g}")
