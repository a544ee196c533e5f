"""The ferry trips of a GTFS feed on one date."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import pairwise, product

from planner import limits, wording
from planner.errors import InputError, about
from planner.importers import numbers
from planner.importers.clocks import DAY_S, clock, typed_seconds
from planner.importers.columns import tidy
from planner.importers.formats.feed import Feed, Record
from planner.importers.sailings import days
from planner.importers.sailings.days import WEEKDAYS, Service
from planner.importers.sailings.trips import Call, Shape, Stop, Trip, in_order
from planner.importers.summary import Summary
from planner.scenario.validity import timezones
from planner.scenario.values import Point

# The basic type, and the extended ones for water transport and for ferries.
FERRY_TYPES = re.compile(r"0*(4|10\d\d|12\d\d)(\.0*)?")


class FerryFeed:
    """Its ferry routes and their calendar. Times and places are read only when they are needed."""

    def __init__(self, feed: Feed, summary: Summary) -> None:
        self._feed, self._summary = feed, summary
        self._routes = self._ferry_routes()
        self._trips = _by_id(feed.rows("trips", ("route_id", "service_id", "trip_id"), self._routes), "trip_id")
        if not self._trips:
            raise InputError("there are no ferries in it: its ferry routes have no trips")
        self.services = self._calendar({row["service_id"] for _, row in self._trips.values()})

    def timezone(self) -> str | None:
        agencies = {row.get("agency_id") for row in self._routes.values()}
        rows = [row for _, row in self._feed.rows("agency", ("agency_timezone",), optional=True)]
        for row in sorted(rows, key=lambda row: row.get("agency_id") not in agencies)[:1]:
            if (zone := row["agency_timezone"]) in timezones():
                return zone
            self._summary.note(f"Its time zone, {zone!r}, is not known.")
        return None

    def only_day(self) -> date:
        """Any date with sailings, if all have the same. Otherwise it asks."""
        return days.the_day(self.services.values(), any(self._last_s(id) > DAY_S for id in self._trips))

    def trips(self, day: date, wait_s: float, ahead_s: int) -> list[Trip]:
        """With those of earlier days that sail, or may wait, past midnight. The site's clock is `ahead_s` ahead."""
        backs = {}
        for id, (_, row) in self._trips.items():
            last_s = max(0, self._last_s(id) + wait_s + ahead_s)
            if found := list(days.days_back(self.services[row["service_id"]], day, last_s, -1 if ahead_s < 0 else 0)):
                backs[id] = found
        limits.CALLS.check(sum(len(self._calls[id]) for id in backs))
        stops = self._stops({row.get("stop_id", "") for id in backs for _, row in self._calls[id]})
        shapes = self._shapes({self._trips[id][1].get("shape_id", "") for id in backs} - {""})
        trips, size, unnamed, is_served = [], 0, 0, False
        for id in backs:
            row, calls = self._trips[id][1], _sorted(self._calls[id], "stop_sequence")
            is_served |= 0 in backs[id]
            if len(calls) < 2 or any(call.get("start_pickup_drop_off_window") for _, call in calls):
                self._summary.leave_out(f"trip {id}", "with no two calls at set times")
                continue
            ordered = in_order([_call(*call, stops) for call in calls], self._summary)
            pattern = Trip(f"trip {id}", ordered, shape=shapes.get(row.get("shape_id", ""))).later(ahead_s)
            for trip, back in product(_repeated(pattern, self._repeats[id], ahead_s), backs[id]):
                limits.CALLS.check(size := size + len(ordered))
                if back >= 0 or trip.departs < 0:
                    vessel = f"Block {row['block_id']}" if row.get("block_id") else _own_vessel(trip, back)
                    trips.append(days.from_before(replace(trip, vessel=tidy(vessel)), back))
                    unnamed += not (row.get("block_id") or trips[-1].earlier)
        if not is_served and all(trip.arrives <= 0 for trip in trips):
            raise days.no_service(self.services.values(), day)
        if loose := sum(any(row.get("exact_times") != "1" for _, row in self._repeats[id]) for id in backs):
            self._summary.note(
                f"For {wording.count(loose, 'trip')} the feed gives only an interval, and no exact times. "
                "The real ferries may be anywhere between those that were made."
            )
        if unnamed > 1:
            self._summary.note(
                f"For {unnamed:,} sailings the feed names no vessel (block_id), so each is its own, "
                "and is no target between trips."
            )
        return trips

    @cached_property
    def _calls(self) -> defaultdict[str, list[Record]]:
        return _grouped(self._feed.rows("stop_times", ("trip_id", "stop_sequence"), self._trips), "trip_id")

    @cached_property
    def _repeats(self) -> defaultdict[str, list[Record]]:
        columns = ("trip_id", "start_time", "end_time", "headway_secs")
        return _grouped(self._feed.rows("frequencies", columns, self._trips, optional=True), "trip_id")

    def _last_s(self, id: str) -> int:
        """No call of the trip is later. A bad time is refused only if the trip turns out to count."""
        calls = sorted(self._calls[id], key=lambda call: call[1]["stop_sequence"].zfill(12))
        times, ends = _readable(calls, "arrival_time", "departure_time"), _readable(self._repeats[id], "end_time")
        last = max(times, default=0) + DAY_S * any(before - after > DAY_S / 2 for before, after in pairwise(times))
        return max(ends) + last - min(times, default=0) if ends else last

    def _stops(self, ids: set[str]) -> dict[str, Record]:
        """Those named, and their stations. A fault in a bus stop must not keep the ferries out."""
        rows = self._feed.rows("stops", ("stop_id", "stop_lat", "stop_lon"))
        ids = (ids | {row.get("parent_station", "") for _, row in rows if row["stop_id"] in ids}) - {""}
        return _by_id([(where, row) for where, row in rows if row["stop_id"] in ids], "stop_id")

    def _ferry_routes(self) -> dict[str, dict[str, str]]:
        routes, others = {}, []
        for _, row in self._feed.rows("routes", ("route_id", "route_type")):
            if FERRY_TYPES.fullmatch(row["route_type"]):
                routes[row["route_id"]] = row
            else:
                others.append(row)
        if not routes:
            types = wording.some(sorted({repr(row["route_type"]) for row in others}))
            raise InputError(
                "there are no ferries in it. A ferry's route_type is 4, 1000 to 1099 or 1200 to 1299, and routes.txt "
                f"has {wording.count(len(others), 'route')}{f' of type {types}' * bool(others)}."
            )
        for row in others:
            name = row.get("route_short_name") or row.get("route_long_name") or row["route_id"]
            self._summary.leave_out(f"route {tidy(name)}", "not a ferry route")
        return routes

    def _calendar(self, ids: Collection[str]) -> dict[str, Service]:
        feed, services = self._feed, dict.fromkeys(ids, Service())
        if not (feed.has("calendar") or feed.has("calendar_dates")):
            raise InputError("the feed has neither calendar.txt nor calendar_dates.txt")
        weeks = feed.rows("calendar", ("service_id", *WEEKDAYS, "start_date", "end_date"), ids, optional=True)
        weekly = _by_id(weeks, "service_id")
        for id, (where, row) in weekly.items():
            weekdays = frozenset(n for n, name in enumerate(WEEKDAYS) if _one_of(where, row, name, (0, 1)))
            services[id] = Service(weekdays, (_date(where, row, "start_date"), _date(where, row, "end_date")))
        changes = feed.rows("calendar_dates", ("service_id", "date", "exception_type"), ids, optional=True)
        dated = _grouped(changes, "service_id")
        for id, rows in dated.items():
            kinds = [(_date(where, row, "date"), _one_of(where, row, "exception_type", (1, 2))) for where, row in rows]
            added, removed = (frozenset(day for day, kind in kinds if kind == wanted) for wanted in (1, 2))
            services[id] = replace(services[id], added=added, removed=removed)
        for id, (_, row) in self._trips.items():
            if row["service_id"] not in weekly and row["service_id"] not in dated:
                self._summary.leave_out(f"trip {id}", "whose service is in no calendar")
        return services

    def _shapes(self, ids: Collection[str]) -> dict[str, Shape]:
        columns = ("shape_id", "shape_pt_lat", "shape_pt_lon", "shape_pt_sequence")
        return {
            id: Shape(tuple(_point(*row, "shape_pt") for row in _sorted(rows, "shape_pt_sequence")))
            for id, rows in _grouped(self._feed.rows("shapes", columns, ids, True) if ids else [], "shape_id").items()
        }


def _own_vessel(trip: Trip, back: int) -> str:
    return f"T{trip.name[1:]}" + " of the day before" * (back > 0) + " of the day after" * (back < 0)


def _repeated(trip: Trip, repeats: list[Record], ahead_s: int) -> Iterator[Trip]:
    """Where it has frequencies, its own times give only the pattern."""
    if not repeats:
        yield trip
    starts = Counter[int]()
    for where, row in repeats:
        first, end = (_time(where, row, column) for column in ("start_time", "end_time"))
        every = _number(where, row, "headway_secs")
        if first is None or end is None or every < 1:
            raise InputError(f"{where}: it needs a start_time, an end_time, and headway_secs of at least 1")
        if end < first:
            raise InputError(f"{where}: the timetable runs backwards: {clock(end)} follows {clock(first)}")
        starts.update(range(first, max(end, first + 1), round(every)))
        limits.CALLS.check(len(starts) * len(trip.calls))
    for start in starts:
        yield replace(trip.later(start + ahead_s - trip.departs), name=f"{trip.name} at {clock(start)}")


def _readable(rows: list[Record], *columns: str) -> list[int]:
    times = []
    for _, row in rows:
        for column in filter(row.get, columns):
            try:
                times.append(typed_seconds(row[column]))
            except InputError:
                continue
    return times


def _call(where: str, row: dict[str, str], stops: dict[str, Record]) -> Call:
    if (id := row.get("stop_id", "")) not in stops:
        raise InputError(f"{where}: there is no stop {id!r} in stops.txt")
    own = stops[id][1]
    station = stops.get(own.get("parent_station", ""))
    placed = station if station and not own["stop_lat"] else stops[id]
    name = (station[1].get("stop_name") if station else "") or own.get("stop_name") or id
    stop = Stop(tidy(name) or id, _point(*placed, "stop"), own.get("parent_station", ""))
    return Call(where, stop, _time(where, row, "arrival_time"), _time(where, row, "departure_time"))


def _by_id(rows: list[Record], column: str) -> dict[str, Record]:
    found: dict[str, Record] = {}
    for where, row in rows:
        if found.setdefault(row[column], (where, row))[1] != row:
            raise InputError(f"{where}: the {column} {row[column]!r} is used twice")
    return found


def _grouped(rows: list[Record], column: str) -> defaultdict[str, list[Record]]:
    groups = defaultdict(list)
    for where, row in rows:
        groups[row[column]].append((where, row))
    return groups


def _sorted(rows: list[Record], column: str) -> list[Record]:
    return sorted(rows, key=lambda record: _number(record[0], record[1], column))


def _number(where: str, row: dict[str, str], column: str) -> float:
    try:
        return numbers.number(row[column], "," if column.endswith(("_lat", "_lon")) and "," in row[column] else None)
    except ValueError as error:
        raise InputError(f"{where}: {column} {row[column]!r} {error}") from error


def _one_of(where: str, row: dict[str, str], column: str, allowed: tuple[int, int]) -> float:
    if (number := _number(where, row, column)) not in allowed:
        raise InputError(f"{where}: {column} must be {allowed[0]} or {allowed[1]}, not {row[column]!r}")
    return number


def _point(where: str, row: dict[str, str], prefix: str) -> Point:
    x, y = (_number(where, row, f"{prefix}_{axis}") for axis in ("lon", "lat"))
    if abs(x) > 180 or abs(y) > 90:
        raise InputError(f"{where}: ({x:g}, {y:g}) is no longitude and latitude")
    return x, y


def _time(where: str, row: dict[str, str], column: str) -> int | None:
    with about(f"{where}: {column}"):
        return None if numbers.is_blank(row.get(column)) else typed_seconds(row[column])


def _date(where: str, row: dict[str, str], column: str) -> date:
    try:
        return date.fromisoformat(row[column])
    except ValueError as error:
        raise InputError(f"{where}: {column} {row[column]!r} is not a date written as YYYYMMDD") from error
