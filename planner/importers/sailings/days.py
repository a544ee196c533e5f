"""On which dates a timetable's trips sail, and which of them count on the chosen one."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from planner import wording
from planner.arrays import Ints
from planner.errors import Ambiguous, InputError
from planner.importers.clocks import DAY_S
from planner.importers.sailings.trips import Trip

WEEKDAYS = tuple(name.lower() for name in wording.WEEKDAYS)
# Feeds that mean "for ever" write years up to 9999. Dates outside these are served, but not listed.
LISTED = date(1970, 1, 1), date(2100, 1, 1)


@dataclass(frozen=True)
class Service:
    weekdays: frozenset[int] = frozenset()
    span: tuple[date, date] | None = None
    """None for every week."""
    added: frozenset[date] = frozenset()
    removed: frozenset[date] = frozenset()

    def runs(self, day: date) -> bool:
        weekly = day.weekday() in self.weekdays and (not self.span or self.span[0] <= day <= self.span[1])
        return day in self.added or (weekly and day not in self.removed)

    def ordinals(self) -> Ints:
        """With no span, those of the coming year."""
        first, last = date.today().toordinal(), date.today().toordinal() + 365
        if self.span:
            first, last = max(self.span[0], LISTED[0]).toordinal(), min(self.span[1], LISTED[1]).toordinal()
        days = np.arange(first, last + 1)
        days = days[np.isin((days - 1) % 7, list(self.weekdays))]
        added, removed = (np.array([day.toordinal() for day in one], dtype=int) for one in (self.added, self.removed))
        return np.union1d(np.setdiff1d(days, removed), added)


def served(services: Iterable[Service]) -> list[date]:
    days = {day for service in set(services) for day in service.ordinals().tolist()}
    return [date.fromordinal(day) for day in sorted(days)]


def day_text(day: date) -> str:
    return f"{wording.WEEKDAYS[day.weekday()]} {day}"


def the_day(services: Collection[Service], overnight: bool) -> date:
    """For an import that was given no date: any that is served, if they are all alike. Otherwise it asks."""
    days = _some_served(services)
    alike = all(len(service.ordinals()) in (0, len(days)) for service in set(services))
    if len(days) > 1 and (overnight or not alike):
        raise _which("its sailings differ from day to day.", days, date.today())
    return days[0]


def no_service(services: Collection[Service], day: date) -> Ambiguous:
    return _which(f"no ferry sails on {day_text(day)}.", _some_served(services), day)


def _some_served(services: Collection[Service]) -> list[date]:
    if not (days := served(services)):
        raise InputError("its calendar gives its ferries no date to sail on")
    return days


def _which(cause: str, days: list[date], near: date) -> Ambiguous:
    nearest = sorted(sorted(days, key=lambda day: abs(day - near))[:4])
    span = f"between {days[0]} and {days[-1]}, such as " * (len(days) > len(nearest)) or "on "
    question = f"{cause} There are sailings {span}{wording.some(list(map(day_text, nearest)))}. Which date is meant?"
    return Ambiguous(question, f"Name it, as in --date {nearest[0]}.", "date", list(map(str, nearest)))


def days_back(service: Service, day: date, last_s: float, least: int = 0) -> Iterator[int]:
    """How many days before `day` a trip that lasts until `last_s` may have set out, and still count on it."""
    for back in range(0 if day == date.max else least, min(int(last_s // DAY_S) + 1, day.toordinal())):
        if service.runs(date.fromordinal(day.toordinal() - back)):
            yield back


def from_before(trip: Trip, back: int) -> Trip:
    """On the clock of `back` days later."""
    return replace(trip.later(-back * DAY_S), earlier=back > 0 or trip.departs < back * DAY_S)
