"""The trips of a timetable that has a row for each sailing, a row for each call, or a column for each stop."""

import datetime
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from planner import limits, wording
from planner.errors import Ambiguous, InputError
from planner.importers.clocks import DAY_S
from planner.importers.columns import TIMETABLE, Columns, text
from planner.importers.features import Feature, Layer
from planner.importers.locating import locate
from planner.importers.options import Options
from planner.importers.sailings import days
from planner.importers.sailings.cells import Cells
from planner.importers.sailings.days import Service
from planner.importers.sailings.headings import Layout, stop_and_side, stop_columns
from planner.importers.sailings.places import Places
from planner.importers.sailings.trips import Call, Shape, Stop, Trip, in_order
from planner.importers.summary import Summary
from planner.scenario.model import Scenario
from planner.scenario.values import Point

EVERY_DAY = Service(frozenset(range(7)))
NO_ARRIVALS = "it says when each ferry leaves, but not when it arrives."

Dated = tuple[Trip, Service | None]


class Table:
    def __init__(
        self, layer: Layer, layout: Layout, lists: Sequence[Layer], site: Scenario, options: Options, summary: Summary
    ) -> None:
        """`lists` are the file's other sheets of points, which may place the stops."""
        self._cells, self._layout, self._summary = Cells(layer, options), layout, summary
        self._times = _time_columns(self._cells, layout)
        self.site, self._points = _located(layer, site, options, summary)
        listed = list(self._placed_here())
        for other in lists:
            self.site, points = _located(other, self.site, options, summary)
            name = Columns(other, Options()).find("name", ("name", *TIMETABLE["stop"]))
            listed += [Stop(text(f, name) or "", points[f.where][0]) for f in other.features if f.where in points]
            summary.note(f"Stops were looked up in {other.name!r}.")
        self._places = Places(self.site, listed)

    def trips(self, day: datetime.date | None, wait_s: float) -> tuple[list[Trip], datetime.date | None]:
        """(those that count on the day; the day, if the table has dates or days of the week)."""
        dated = list({"sailings": self._sailings, "calls": self._calls, "grid": self._grid}[self._layout]())
        self._cells.columns.note_unread(self._summary, self._times)
        self._summary.require(dated, "there are no sailings in it.")
        trips = [trip for trip, _ in dated]
        if any(service for _, service in dated):
            services = [service or EVERY_DAY for _, service in dated]
            day, trips = day or days.the_day(services, max(trip.arrives for trip in trips) > DAY_S), []
            for (trip, _), service in zip(dated, services, strict=True):
                trips += [days.from_before(trip, back) for back in days.days_back(service, day, trip.arrives + wait_s)]
            if all(trip.earlier and trip.arrives <= 0 for trip in trips):
                raise days.no_service(services, day)
        else:
            day = None
        limits.CALLS.check(sum(len(trip.calls) for trip in trips))
        return self._distinct(trips), day

    def _placed_here(self) -> Iterator[Stop]:
        meanings = {"from": 0, "to": -1} if self._layout == "sailings" else {"stop": 0}
        for row in self._cells.layer.features:
            for meaning, end in meanings.items() if row.where in self._points else ():
                yield Stop(self._cells.text(row, meaning) or "", self._points[row.where][end])

    def _sailings(self) -> Iterator[Dated]:
        cells = self._cells
        if not (cells.column("arrives") or cells.column("takes")):
            raise unknown_columns(cells.layer, NO_ARRIVALS)
        for row in cells.layer.features:
            day, lane = cells.day(row, self._times), self._places.lane(row.where, cells.text(row, "lane"))
            departs = cells.seconds(row, cells.column("departs") or cells.column("time"), day)
            arrives, takes = cells.seconds(row, cells.column("arrives"), day), cells.duration(row)
            if departs is None and arrives is None:
                self._summary.leave_out(row.where, "with no times")
                continue
            if departs is None or (arrives is None and takes is None):
                raise InputError(f"{row.where}: a sailing needs both its departure and its arrival")
            points = self._points.get(row.where, ())
            start, end = (
                self._places.stop(row.where, cells.text(row, meaning), points[at] if points[1:] else None, lane)
                for meaning, at in (("from", 0), ("to", -1))
            )
            arrives = departs + (takes or 0) if arrives is None else arrives
            calls = [Call(row.where, start, None, departs, cells.value(row)), Call(row.where, end, arrives, None)]
            shape = Shape(points) if points[2:] else None
            trip = Trip(row.where, in_order(calls, self._summary), self._vessel(row), shape, lane.id if lane else None)
            yield trip, cells.service(row, day)

    def _calls(self) -> Iterator[Dated]:
        cells, groups = self._cells, defaultdict[tuple[object, ...], list[Feature]](list)
        by_trip, above = bool(cells.column("trip")), dict[str, str | None]()
        for row in cells.layer.features:
            # People write a trip's name, and what holds for all of it, only in its first row.
            said = {meaning: cells.text(row, meaning) for meaning in ("trip", "date", "days")}
            said["vessel"] = cells.vessel(row)
            lead = "trip" if by_trip else "vessel"
            same = said[lead] in (None, above.get(lead))
            above = {meaning: said[meaning] or (above.get(meaning) if same else None) for meaning in said}
            groups[tuple(above.values())].append(row)
        for rows in groups.values():
            if order := cells.column("sequence"):
                rows.sort(key=lambda row: cells.columns.number(row, order) or 0)
            day, first = cells.day(rows[0], self._times), rows[0]
            calls = in_order([self._call(row, day) for row in rows], self._summary)
            if len(calls) < 2:
                self._summary.leave_out(first.where, "the only call of its trip")
                continue
            lanes = {cells.text(row, "lane") for row in rows} - {None}
            named = [self._places.lane(row.where, cells.text(row, "lane")) for row in rows]
            lane = next(filter(None, named)).id if len(lanes) == 1 else None
            trip = Trip(first.where, calls, self._vessel(first) or f"Vessel of {first.where}", lane=lane)
            yield from ((part, cells.service(first, day)) for part in ([trip] if by_trip else _parts(trip)))

    def _call(self, row: Feature, day: datetime.date | None) -> Call:
        cells, point = self._cells, self._points.get(row.where, (None,))[0]
        lane = self._places.lane(row.where, cells.text(row, "lane"))
        stop = self._places.stop(row.where, cells.text(row, "stop"), point, lane)
        arrives, departs, time = (cells.seconds(row, cells.column(m), day) for m in ("arrives", "departs", "time"))
        arrives, departs = (time if one is None else one for one in (arrives, departs))
        return Call(row.where, stop, arrives, departs, cells.value(row))

    def _grid(self) -> Iterator[Dated]:
        cells, stops = self._cells, self._grid_stops()
        for row in cells.layer.features:
            day, value, calls = cells.day(row, self._times), cells.value(row), []
            for column, name in stops.items():
                if (time := cells.seconds(row, column, day)) is not None:
                    calls.append(Call(row.where, self._places.stop(row.where, name), time, time))
            if len(calls) < 2:
                self._summary.leave_out(row.where, "with fewer than two times")
                continue
            calls[0], vessel = calls[0]._replace(value=value), self._vessel(row) or f"Vessel of {row.where}"
            yield Trip(row.where, in_order(calls, self._summary), vessel), cells.service(row, day)

    def _grid_stops(self) -> dict[str, str]:
        """The name of the stop of each column of times."""
        cells, knows = self._cells, self._places.knows
        titles = {column: cells.columns.title(column) for column in self._times}
        for twin in cells.layer.twins:
            raise InputError(
                f"there are several columns named {cells.columns.title(twin)!r}. "
                "Add 'depart' or 'arrive' to their names, or give each way a row of its own."
            )
        sided = {column: (title, False) if knows(title) else stop_and_side(title) for column, title in titles.items()}
        others = cells.layer.columns.keys() - {*titles, *map(cells.column, ("vessel", "trip", "date", "days", "value"))}
        if others and not any(knows(name) for name, _ in sided.values()):
            raise unknown_columns(cells.layer, "none of its columns of times is named after a stop of the site.")
        if sided[self._times[-1]][1]:
            raise unknown_columns(cells.layer, NO_ARRIVALS)
        return {column: name for column, (name, _) in sided.items()}

    def _vessel(self, row: Feature) -> str | None:
        trip = self._cells.text(row, "trip")
        return self._cells.vessel(row) or (trip and f"Trip {trip}")

    def _distinct(self, trips: list[Trip]) -> list[Trip]:
        """Two ferries may sail side by side, but one vessel cannot."""
        kept: dict[object, Trip] = {}
        for number, trip in enumerate(trips):
            same = (trip.vessel or number, *(call[1:4] for call in trip.calls))
            if kept.setdefault(same, trip) is not trip:
                self._summary.leave_out(trip.name, "the same as an earlier row")
        return list(kept.values())


def services_of(layer: Layer, layout: Layout, options: Options) -> set[Service]:
    cells = Cells(layer, options)
    times = _time_columns(cells, layout)
    return {service for row in layer.features if (service := cells.service(row, cells.day(row, times)))}


def unknown_columns(layer: Layer, cause: str) -> Ambiguous:
    names = list(layer.columns.values())
    return Ambiguous(
        f"{cause} A timetable has the columns from, to, departs and arrives; or trip, stop and time; or ferry, lane, "
        f"time and fraction; or one for each stop. Which of {wording.some(list(map(repr, names)), 12)} are those?",
        "Rename them, or use --column departs=NAME and the like.",
        "columns",
        names,
    )


def _time_columns(cells: Cells, layout: Layout) -> list[str]:
    if layout != "grid":
        return cells.times
    return stop_columns(cells.layer, Columns(cells.layer, Options(columns=cells.columns.given)))


def _located(
    layer: Layer, site: Scenario, options: Options, summary: Summary
) -> tuple[Scenario, dict[str, tuple[Point, ...]]]:
    """(the site, the points of each row that has any)."""
    rows = [row for row in layer.features if row.geometry is not None]
    site, shapes = locate(layer, rows, site, options, summary)
    points = (tuple((x, y) for x, y in shapely.get_coordinates(shape).tolist()) for shape in shapes)
    return site, dict(zip((row.where for row in rows), points, strict=True))


def _parts(trip: Trip) -> Iterator[Trip]:
    """A vessel's whole day, as a trip from each timed call to the next, so that the limit on waits applies."""
    for a, b in pairwise(number for number, call in enumerate(trip.calls) if call.arrives is not None):
        if len({call.stop for call in trip.calls[a : b + 1]}) > 1:
            yield replace(trip, name=trip.calls[a].where, calls=trip.calls[a : b + 1])
