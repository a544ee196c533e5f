"""The ferries of a table that says how far along its lane each is at each time, as a scenario does."""

from collections import defaultdict
from collections.abc import Iterator

from planner import limits
from planner.errors import InputError
from planner.importers.clocks import clock
from planner.importers.features import Feature, Layer
from planner.importers.options import Options
from planner.importers.sailings.adding import note_unvalued
from planner.importers.sailings.cells import Cells
from planner.importers.sailings.places import Places
from planner.importers.sailings.trips import Order
from planner.importers.summary import Summary
from planner.scenario.items import Ferry, Lane
from planner.scenario.model import Scenario

NAMES = ("ferry", "ferry_name", "ferry_id", "name", "id", "trip", "trip_id", "sailing")


def positioned(layer: Layer, site: Scenario, value: float, options: Options, summary: Summary) -> Iterator[Ferry]:
    """With no ids yet. A ferry that changes lanes becomes one for each, of one vessel."""
    limits.CALLS.check(len(layer.features))
    cells, places, runs = Cells(layer, options), Places(site, ()), defaultdict[str, list[tuple[Lane, Feature]]](list)
    column, name = cells.columns.find("trip", NAMES) or cells.column("vessel"), ""
    for row in layer.features:
        name = cells.name(row, column) or name
        lane = places.lane(row.where, cells.text(row, "lane")) or (runs[name][-1][0] if runs[name] else None)
        if not lane and len(site.lanes) != 1:
            raise InputError(f"{row.where}: it names no lane")
        runs[name].append((lane or site.lanes[0], row))
    unvalued, total = list[Ferry](), 0
    for name, rows in runs.items():
        order, starts = Order(summary), [n for n in range(len(rows)) if not n or rows[n][0] is not rows[n - 1][0]]
        said = cells.vessel(rows[0][1]) if cells.column("vessel") != column or column not in NAMES else None
        for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
            own = [row for _, row in rows[start:end]]
            ferry = Ferry(
                id="",
                name=name or None,
                lane=rows[start][0].id,
                timetable=_timetable(cells, own, order),
                value=_value(cells, own, value),
                vessel=said or (name if name and starts[1:] else None),
            )
            unvalued += [ferry] * all(cells.value(row) is None for row in own)
            total += 1
            yield ferry
    note_unvalued(unvalued, total, value, summary)
    cells.columns.note_unread(summary)


def _timetable(cells: Cells, rows: list[Feature], order: Order) -> tuple[tuple[str, float], ...]:
    calls: dict[str, float] = {}
    since = cells.day(rows[0], cells.times)
    for row in rows:
        if (seconds := cells.seconds(row, cells.column("time"), since)) is None:
            raise InputError(f"{row.where}: it has no time")
        if since and cells.day(row, cells.times) != cells.day(cells.layer.features[0], cells.times) and not calls:
            raise InputError(f"{row.where}: its date is not that of the first row. Keep the ferries of one day.")
        time, share = clock(order.next(row.where, seconds)), cells.share(row)
        if calls.setdefault(time, share) != share:
            raise InputError(f"{row.where}: the times must increase, but the ferry is in two places at {time}")
    return tuple(calls.items())


def _value(cells: Cells, rows: list[Feature], usual: float) -> float | tuple[tuple[float, float], ...]:
    """Values that differ along the lane make a curve."""
    curve: dict[float, float] = {}
    for row in rows:
        if (value := cells.value(row)) is not None and curve.setdefault(cells.share(row), value) != value:
            raise InputError(f"{row.where}: the ferry has another value at this place in an earlier row")
    return tuple(sorted(curve.items())) if len(set(curve.values())) > 1 else next(iter(curve.values()), usual)
