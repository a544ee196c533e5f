"""Clock times, dates and places on a lane, as people and spreadsheets write them."""

import datetime
import re
from functools import lru_cache
from zoneinfo import ZoneInfo

from planner.errors import InputError
from planner.importers import numbers

DAY_S = 86_400
# 7:30, 7.30, 7h30 or 0730, with seconds or without; or an hour alone, before am or pm.
TYPED_CLOCK = re.compile(
    r"(\d{1,3})(?:(?:[:.h]|(?<=^\d\d))([0-5]\d)(?::([0-5]\d))?(?!\d)|(?=\s*[ap]\.?m))\s*(?:([ap])\.?m\.?)?",
    re.IGNORECASE,
)
ENDS = {"start": 0.0, "end": 1.0}


def clock(seconds: int) -> str:
    hours, rest = divmod(seconds, 3600)
    return f"{hours:02}:{rest // 60:02}" + (f":{rest % 60:02}" if rest % 60 else "")


@lru_cache(maxsize=4096)
def typed_seconds(text: str) -> int:
    """Of a clock time as people and spreadsheets write it."""
    if not (match := TYPED_CLOCK.fullmatch(text.strip())):
        raise InputError(f"{text.strip()!r} is not a clock time such as 07:30")
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if match[4]:
        if hours > (23 if match[4].lower() == "p" else 12):
            raise InputError(f"{text.strip()!r} can be read as more than one time. Write it without am or pm.")
        hours = hours % 12 + 12 * (match[4].lower() == "p")
    return 3600 * hours + 60 * minutes + seconds


def typed_share(text: str) -> float:
    """Of "start", "end", a percentage, or a fraction."""
    text = text.strip().lower()
    try:
        share = ENDS[text] if text in ENDS else numbers.number(text.removesuffix("%")) / (100 if "%" in text else 1)
    except ValueError:
        share = -1
    if not 0 <= share <= 1:
        raise InputError(f"{text!r} is not a place on the lane. Write start, end, or a share such as 40%.")
    return share


def typed_date(given: datetime.date | str) -> datetime.date:
    if isinstance(given, datetime.date):
        return datetime.date(given.year, given.month, given.day)
    try:
        return datetime.date.fromisoformat(given.strip())
    except ValueError as error:
        if re.fullmatch(r"\d{4}-\d\d-\d\d", given.strip()):
            raise InputError(f"the calendar has no date {given.strip()} (year, month, day)") from error
        raise InputError(f"{given.strip()!r} is not a date written as YYYY-MM-DD") from error


def hours_ahead(zone: str, of: str, day: datetime.date) -> float:
    mine, theirs = (datetime.datetime.combine(day, datetime.time(12), ZoneInfo(name)) for name in (zone, of))
    return (theirs - mine) / datetime.timedelta(hours=1)
