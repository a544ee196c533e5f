"""Finds or makes the lane of each leg of each trip. All sailings between two landings share one, either way."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from planner import wording
from planner.errors import InputError
from planner.importers.chains import lengths
from planner.importers.sailings import shapes
from planner.importers.sailings.landings import landings_for
from planner.importers.sailings.shapes import Path
from planner.importers.sailings.trips import Stop, Trip
from planner.importers.summary import Summary
from planner.network.plane import Plane
from planner.scenario.edits import fresh_ids, fresh_name
from planner.scenario.items import Lane
from planner.scenario.lanes import landing_names, with_landings
from planner.scenario.model import Scenario

# Between two calls at one landing, a shorter way than this is no cruise.
LOOP_M = 200.0
ASTRAY_M = 100.0


class Way(NamedTuple):
    lane: Lane
    forward: bool
    length_m: float


class _Leg(NamedTuple):
    start: Stop
    end: Stop
    path: Path | None
    """None where the timetable does not say."""
    lane: str | None


class Waters:
    def __init__(self, site: Scenario, trips: Sequence[Trip], tolerance_m: float, summary: Summary) -> None:
        points = np.array([call.stop.point for trip in trips for call in trip.calls])
        self._site, self._plane = site, Plane.around(points) if site.on_globe else Plane()
        self._landings = landings_for(trips, site.lanes, self._plane, tolerance_m, summary)
        self._summary, self._straight, self._astray = summary, list[str](), dict[str, float]()
        self._spare = fresh_ids("lane", {lane.id for lane in site.lanes})
        self._taken = {lane.name for lane in site.lanes}
        self._names = {stop.point: stop.name for stop in self._landings.values()} | landing_names(site.lanes)
        uses, examples = Counter(map(_pattern, trips)), {_pattern(trip): trip for trip in reversed(trips)}
        legs = {pattern: self._legs(examples[pattern]) for pattern in uses}
        crossings, rows = defaultdict[Hashable, Counter[_Leg]](Counter), dict[_Leg, str]()
        for pattern, own in legs.items():
            for leg, call in zip(own, examples[pattern].calls, strict=False):
                if leg:
                    crossings[_crossing(leg)][leg] += uses[pattern]
                    rows.setdefault(leg, call.where)
        ways: dict[_Leg, Way] = {}
        for sailed in crossings.values():
            ways |= self._ways_of(sailed, rows[next(iter(sailed))])
        self._ways = {pattern: [ways[leg] if leg else None for leg in own] for pattern, own in legs.items()}

    def ways(self, trip: Trip) -> list[Way | None]:
        """From each call to the next. None is a stay at one landing."""
        return self._ways[_pattern(trip)]

    def tell(self, lanes: Sequence[Lane]) -> None:
        """Notes which of these lanes may not be where the ferries are."""
        if straight := [lane.label for lane in lanes if lane.id in self._straight]:
            self._summary.note(
                f"With no shape to follow, {wording.count(len(straight), 'lane runs', 'lanes run')} straight. "
                f"Bend any that cross land: {wording.some(straight)}."
            )
        astray = [f"{one.label} ({wording.distance(self._astray[one.id])})" for one in lanes if one.id in self._astray]
        if astray:
            self._summary.note(
                "A crossing has one lane, but the file has some sailings take another course, up to this far from it: "
                f"{wording.some(astray, 20)}. Figures for those sailings hold only on the lane."
            )

    def _legs(self, trip: Trip) -> list[_Leg | None]:
        stops = [self._landings[call.stop] for call in trip.calls]
        pieces = trip.shape and shapes.cut(trip.shape.points, [call.stop.point for call in trip.calls], self._plane)
        if trip.shape and not pieces:
            self._summary.leave_out(f"the shape of {trip.name}", "which does not pass the trip's stops")
        legs: list[_Leg | None] = []
        for number, (start, end) in enumerate(pairwise(stops)):
            path = (start.point, *pieces[number], end.point) if pieces else None
            stays = start.point == end.point and not (path and self._length(path) >= LOOP_M)
            legs.append(None if stays else _Leg(start, end, path, trip.lane))
        return legs

    def _ways_of(self, sailed: Counter[_Leg], where: str) -> dict[_Leg, Way]:
        """The course that is sailed most stands for all."""
        usual = max(sailed, key=lambda leg: (leg.path is not None, sailed[leg]))
        lane = with_landings(self._existing(usual, where) or self._new(usual), self._names)
        apart = max((self._apart(lane.path, leg.path) for leg in sailed if leg.path), default=0)
        if apart > ASTRAY_M:
            self._astray[lane.id] = apart
        is_loop, length_m = lane.path[0] == lane.path[-1], self._length(lane.path)
        return {
            leg: Way(lane, leg.path != lane.path[::-1] or leg.path == lane.path, length_m)
            if is_loop
            else Way(lane, leg.start.point == lane.path[0], length_m)
            for leg in sailed
        }

    def _existing(self, leg: _Leg, where: str) -> Lane | None:
        ends, between = {leg.start.point, leg.end.point}, f"{leg.start.name!r} and {leg.end.name!r}"
        lanes = [lane for lane in self._site.lanes if {lane.path[0], lane.path[-1]} == ends]
        if leg.lane:
            if not (lanes := [lane for lane in lanes if lane.id == leg.lane]):
                named = next(lane for lane in self._site.lanes if lane.id == leg.lane)
                raise InputError(f"{where}: the lane {named.label!r} does not run between {between}")
        elif len(ends) == 1:
            lanes = [lane for lane in lanes if leg.path in (lane.path, lane.path[::-1])]
        if path := leg.path:
            return min(lanes, key=lambda lane: self._apart(lane.path, path), default=None)
        if len(lanes) > 1:
            names = wording.some([repr(lane.label) for lane in lanes])
            raise InputError(f"{where}: the lanes {names} all run between {between}. Name one in a column 'lane'.")
        return next(iter(lanes), None)

    def _new(self, leg: _Leg) -> Lane:
        id, names = next(self._spare), (leg.start.name, leg.end.name)
        name = fresh_name(" – ".join(names), self._taken) if all(names) else None
        self._taken.add(name)
        if not leg.path:
            self._straight.append(id)
        return Lane(id=id, name=name, path=leg.path or (leg.start.point, leg.end.point))

    def _length(self, path: Path) -> float:
        return lengths([path], self._site.on_globe)[0]

    def _apart(self, one: Path, other: Path) -> float:
        return float(shapely.hausdorff_distance(*(shapely.LineString(self._plane.to_metres(p)) for p in (one, other))))


def _pattern(trip: Trip) -> Hashable:
    return tuple(call.stop for call in trip.calls), trip.shape, trip.lane


def _crossing(leg: _Leg) -> Hashable:
    """Cruises from one pier differ by their course."""
    ends = frozenset({leg.start.point, leg.end.point})
    return ends, leg.lane, min(leg.path, leg.path[::-1]) if leg.path and len(ends) == 1 else None
