"""Turns a patrol's seconds into clock times, across midnight and changes of daylight saving."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo


class Clock:
    def __init__(self, day: date, start_clock_s: int, timezone: str | None) -> None:
        """With no `timezone` the computer's is used."""
        self._zone = ZoneInfo(timezone) if timezone else None
        on_the_wall = datetime.combine(day, time(), self._zone) + timedelta(seconds=start_clock_s)
        self._start = on_the_wall.astimezone(UTC)

    def utc(self, seconds: float) -> datetime:
        return self._start + timedelta(seconds=seconds)

    def local(self, seconds: float) -> datetime:
        return self.utc(seconds).astimezone(self._zone)

    def text(self, seconds: float) -> str:
        """To the nearest minute."""
        return f"{self.local(seconds + 30):%H:%M}"
