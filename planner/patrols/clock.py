"""Turns a patrol's seconds into clock times, across midnight and changes of daylight saving."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from planner import wording


class Clock:
    def __init__(self, day: date, start_clock_s: int, timezone: str | None, exact: bool = False) -> None:
        """With no `timezone` the computer's is used. An `exact` clock shows seconds too."""
        self._zone, self._exact = ZoneInfo(timezone) if timezone else None, exact
        on_the_wall = datetime.combine(day, time(), self._zone) + timedelta(seconds=start_clock_s)
        self._start = on_the_wall.astimezone(UTC)

    def utc(self, seconds: float) -> datetime:
        return self._start + timedelta(seconds=seconds)

    def local(self, seconds: float) -> datetime:
        return self.utc(seconds).astimezone(self._zone)

    def shown(self, seconds: float) -> datetime:
        """To the nearest minute, or second."""
        if self._exact:
            return self.local(seconds + 0.5).replace(microsecond=0)
        return self.local(seconds + 30).replace(second=0, microsecond=0)

    def text(self, seconds: float) -> str:
        return f"{self.shown(seconds):%H:%M:%S}" if self._exact else f"{self.shown(seconds):%H:%M}"

    def brief(self, seconds: float) -> str:
        """Without seconds that are nought."""
        return self.text(seconds).removesuffix(":00") if self._exact else self.text(seconds)

    def ending(self, seconds: float) -> str:
        """A time, with what has changed since the start."""
        later = (self.shown(seconds).date() - self.shown(0).date()).days
        day = "" if later < 1 else " next day" if later == 1 else f", {later} days on"
        return self.brief(seconds) + day + " (new time)" * bool(self.moved_s(0, seconds))

    def moved_s(self, before_s: float, after_s: float) -> float:
        """How far the clocks are put forward between two moments."""
        before, after = (self.shown(seconds).utcoffset() or timedelta() for seconds in (before_s, after_s))
        return (after - before).total_seconds()

    def news(self, before_s: float, after_s: float) -> list[str]:
        """What a reader must know to make sense of the second time after the first."""
        day, moved_s = self.shown(after_s).date(), self.moved_s(before_s, after_s)
        found = [f"Past midnight: it is now {wording.day(day)}"] if day > self.shown(before_s).date() else []
        if moved_s:
            by = "1 hour" if abs(moved_s) == 3600 else wording.duration(abs(moved_s))
            found.append(f"The clocks go {'forward' if moved_s > 0 else 'back'} {by}. The times below are the new time")
        return found
