"""Chains each vessel's trips, and makes a ferry of each leg, with the wait before it."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from planner import wording
from planner.importers.clocks import clock
from planner.importers.sailings.trips import Trip
from planner.importers.sailings.waters import Waters, Way
from planner.importers.summary import Summary
from planner.scenario.edits import fresh_name
from planner.scenario.items import Ferry
from planner.scenario.lanes import landings_of
from planner.scenario.values import Point

MINUTE_S = 60


@dataclass
class Leg:
    trip: Trip
    way: Way
    departs: int
    arrives: int
    value: float | None
    vessel: str | None = None
    since: int = 0
    until: int = 0
    """It lies at its landings from `since`, and until `until`."""

    @property
    def ends(self) -> list[tuple[Point, str]]:
        return landings_of(self.way.lane)[:: 1 if self.way.forward else -1]


def legs_of(
    trips: Sequence[Trip], waters: Waters, wait_s: float, taken: Container[str | None], summary: Summary
) -> list[Leg]:
    """By their departure. No vessel gets one of the names `taken`."""
    fleets = defaultdict[str | int, list[list[Leg]]](list)
    for number, trip in enumerate(sorted(trips, key=lambda trip: (trip.departs, trip.arrives))):
        if legs := list(_legs(trip, waters.ways(trip))):
            fleets[trip.vessel or number].append(legs)
        elif not trip.earlier:
            summary.leave_out(trip.name, "which never leaves its landing, or has no shape to say where it goes")
    found, doubled, spread = list[Leg](), [], 0
    names = _Names(taken, {name for name in fleets if isinstance(name, str)})
    for vessel, sailings in fleets.items():
        for number, ship in enumerate(_ships(sailings)):
            name = names.of(vessel, number) if isinstance(vessel, str) else None
            doubled += [f"{vessel} ({ship[0].trip.name})"] * bool(number)
            spread += _spread(ship)
            for leg in ship:
                leg.vessel = name
            _wait(ship, wait_s, summary)
            found += ship
    if spread:
        summary.note(
            f"Spread {wording.count(spread, 'call')} that had the very time of the one before over its minute."
        )
    if doubled:
        summary.note(f"Where a vessel would sail two trips at once, a further one was made: {wording.some(doubled)}.")
    return sorted(found, key=lambda leg: leg.departs)


def ferry_of(leg: Leg, value: float) -> Ferry | None:
    """With no id yet. It is cut off at the day's start, and None if it is over by then."""
    if leg.until <= 0:
        return None
    start, end = (0.0, 1.0) if leg.way.forward else (1.0, 0.0)
    calls = {leg.since: start, leg.departs: start, leg.arrives: end, leg.until: end}
    if leg.since < 0:
        calls = {0: float(np.interp(0, list(calls), list(calls.values())))} | {t: s for t, s in calls.items() if t > 0}
    (_, here), (_, there) = leg.ends
    between = f"{here} to {there}" if here and there else leg.way.lane.label + " back" * (not leg.way.forward)
    when = clock(leg.departs % (24 * 3600) if leg.departs < 0 else leg.departs).split(":")
    return Ferry(
        id="",
        name=f"{when[0]}:{when[1]} {between}" + " (day before)" * (leg.departs < 0),
        lane=leg.way.lane.id,
        timetable=tuple((clock(time), share) for time, share in calls.items()),
        value=value if leg.value is None else leg.value,
        vessel=leg.vessel,
    )


class _Names:
    def __init__(self, taken: Container[str | None], own: set[str]) -> None:
        self._taken, self._used = taken, own

    def __contains__(self, name: object) -> bool:
        return name in self._used or name in self._taken

    def of(self, vessel: str, number: int) -> str:
        name = fresh_name(vessel, self) if number or vessel in self._taken else vessel
        self._used.add(name)
        return name


def _legs(trip: Trip, ways: list[Way | None]) -> Iterator[Leg]:
    """A call with no time gets one by its distance between those that have."""
    along = np.cumsum([0, *(way.length_m if way else 0 for way in ways)])
    times = [(call.arrives or 0, call.departs or 0) for call in trip.calls]
    for a, b in pairwise(number for number, call in enumerate(trip.calls) if call.arrives is not None):
        for blank in range(a + 1, b):
            share = (along[blank] - along[a]) / (along[b] - along[a] or 1)
            time = round(times[a][1] + share * (times[b][0] - times[a][1]))
            times[blank] = time, time
    value = next((call.value for call in trip.calls if call.value is not None), None)
    for number, (call, way) in enumerate(zip(trip.calls, ways, strict=False)):
        value = value if call.value is None else call.value
        if way:
            yield Leg(trip, way, times[number][1], times[number + 1][0], value)


def _ships(sailings: list[list[Leg]]) -> list[list[Leg]]:
    """One, unless trips that are said to be one vessel's overlap."""
    ships: list[list[Leg]] = []
    for legs in sailings:
        free = [ship for ship in ships if ship[-1].arrives <= legs[0].departs]
        if free:
            max(free, key=lambda ship: (_meet(ship[-1], legs[0]), ship[-1].arrives)).extend(legs)
        else:
            ships.append(legs)
    return ships


def _meet(before: Leg, after: Leg) -> bool:
    return before.ends[1][0] == after.ends[0][0]


def _spread(ship: list[Leg]) -> int:
    """Gives time to the legs that have none, within their minute and before the next call. Returns how many."""
    count, done = 0, 0
    for (time, instant), group in groupby([(leg.departs, leg.departs == leg.arrives) for leg in ship]):
        size = len(list(group))
        legs, done = ship[done : done + size], done + size
        if instant:
            after = next((t for leg in ship[done : done + 1] for t in (leg.departs, leg.arrives) if t > time), None)
            step = (MINUTE_S if after is None else min(MINUTE_S, after - time)) / (size + 1)
            for number, leg in enumerate(legs, 1):
                leg.arrives = time + round(number * step)
            count += size
    free = ship[0].departs
    for leg in ship:
        leg.departs = max(leg.departs, free)
        free = leg.arrives = max(leg.arrives, leg.departs + 1)
    return count


def _wait(ship: list[Leg], wait_s: float, summary: Summary) -> None:
    """Within a trip a ferry always waits. Between two it does if it stays at one landing, and not for too long."""
    for before, leg, after in zip([None, *ship], ship, [*ship[1:], None], strict=False):
        ready, done = leg.trip.calls[0].arrives or 0, leg.trip.calls[-1].departs or 0
        leg.since = min(ready, leg.departs) if leg.departs - ready <= wait_s else leg.departs
        leg.until = max(done, leg.arrives) if done - leg.arrives <= wait_s else leg.arrives
        if after:
            leg.until = leg.arrives if _is_chained(leg, after, wait_s) else min(leg.until, after.departs)
        if before and _is_chained(before, leg, wait_s):
            leg.since = before.arrives
        elif before:
            leg.since = max(leg.since, before.until)
            if leg.departs > 0 and leg.since > before.until:
                stay = f"{leg.vessel} from {clock(max(0, before.until))} to {clock(leg.since)}"
                long = f"waiting for over {wording.number(wait_s / 60)} min between two trips"
                summary.leave_out(stay, long if _meet(before, leg) else "changing landings with no timetable")


def _is_chained(before: Leg, after: Leg, wait_s: float) -> bool:
    return before.trip is after.trip or (_meet(before, after) and after.departs - before.arrives <= wait_s)
