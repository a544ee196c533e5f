"""What every timetable is read into: trips that call at stops."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from planner.errors import InputError
from planner.importers.clocks import DAY_S, clock
from planner.importers.summary import Summary
from planner.scenario.values import Point

LATEST_S = 999 * 3600
# 23:50 and then 00:15 passes midnight. A longer step back is more likely a slip.
OVERNIGHT_S = 6 * 3600
PAST_MIDNIGHT = "Times that start again from 00:00 were taken as past midnight."


class Stop(NamedTuple):
    name: str
    point: Point
    station: str = ""
    """Berths of one terminal share it."""


class Call(NamedTuple):
    where: str
    stop: Stop
    arrives: int | None
    departs: int | None
    """In seconds. Once in order, a call has both or neither."""
    value: float | None = None
    """Of the ferry that leaves here."""


@dataclass(frozen=True, eq=False)
class Shape:
    """Compared by identity, since thousands of trips share one."""

    points: tuple[Point, ...]


@dataclass(frozen=True)
class Trip:
    name: str
    """What the summary calls it."""
    calls: tuple[Call, ...]
    vessel: str | None = None
    shape: Shape | None = None
    lane: str | None = None
    """The id of the site's lane that it is said to sail."""
    earlier: bool = False
    """Whether it belongs to a day before the chosen one."""

    @property
    def departs(self) -> int:
        return self.calls[0].departs or 0

    @property
    def arrives(self) -> int:
        return self.calls[-1].arrives or 0

    def later(self, seconds: int) -> "Trip":
        calls = (
            call
            if call.arrives is None or call.departs is None
            else call._replace(arrives=call.arrives + seconds, departs=call.departs + seconds)
            for call in self.calls
        )
        return replace(self, calls=tuple(calls))


class Order:
    """Takes one trip's times in turn, and refuses one that runs backwards."""

    def __init__(self, summary: Summary) -> None:
        self._summary, self._last = summary, 0

    def next(self, where: str, seconds: int) -> int:
        if seconds < self._last:
            ahead = (seconds - self._last) % DAY_S
            if ahead > OVERNIGHT_S or seconds >= DAY_S:
                raise InputError(
                    f"{where}: the timetable runs backwards: {clock(seconds)} follows {clock(self._last)}. "
                    f"If that is on the next day, write {clock(self._last + ahead)}."
                )
            seconds = self._last + ahead
            if PAST_MIDNIGHT not in self._summary.notes:
                self._summary.note(PAST_MIDNIGHT)
        if seconds > LATEST_S - DAY_S:
            raise InputError(f"{where}: {clock(seconds)} is past the limit of {clock(LATEST_S - DAY_S)}")
        self._last = seconds
        return seconds


def in_order(calls: Sequence[Call], summary: Summary) -> tuple[Call, ...]:
    for call, end in ((calls[0], "first"), (calls[-1], "last")):
        if call.arrives is None and call.departs is None:
            raise InputError(f"{call.where}: a trip's {end} call needs a time")
    order, ordered = Order(summary), []
    for call in calls:
        times = [order.next(call.where, time) for time in (call.arrives, call.departs) if time is not None]
        ordered.append(call._replace(arrives=times[0], departs=times[-1]) if times else call)
    return tuple(ordered)
