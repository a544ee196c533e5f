"""Reads the cells of a timetable: times, dates, days of the week and values."""

import datetime
import re
import unicodedata
from functools import cached_property

from planner.errors import InputError, about
from planner.importers import numbers
from planner.importers.clocks import DAY_S, typed_date, typed_seconds, typed_share
from planner.importers.columns import Columns, text
from planner.importers.features import Feature, Layer
from planner.importers.options import Options
from planner.importers.sailings.days import WEEKDAYS, Service
from planner.importers.sailings.headings import find
from planner.importers.sailings.trips import LATEST_S
from planner.scenario.values import LARGEST

DATE = re.compile(r"(\d{4}|\d\d?)[-./](\d\d?)[-./](\d{4}|\d\d?)(?:[T\s]+|$)")
# What printed timetables put where a ferry does not call.
NO_CALL = re.compile(r"[-–—|.…>→↓\s]*")
# A spreadsheet shows a time past 24:00 as a date of its first days.
EPOCH, SURELY_A_DATE = datetime.date(1899, 12, 31), datetime.date(1905, 1, 1)
DAY_GROUPS = {"daily": "mon-sun", "every day": "mon-sun", "weekday": "mon-fri", "weekend": "sat-sun"}


class Cells:
    def __init__(self, layer: Layer, options: Options) -> None:
        self.layer, self.columns = layer, Columns(layer, options)
        self._found: dict[str, str | None] = {}
        self._spellings: dict[str, str] = {}

    def column(self, meaning: str) -> str | None:
        if meaning not in self._found:
            self._found[meaning] = find(self.columns, meaning)
        return self._found[meaning]

    def text(self, row: Feature, meaning: str) -> str | None:
        return text(row, self.column(meaning))

    def name(self, row: Feature, column: str | None) -> str | None:
        """A ferry's, as first written: a slip of case must not split one vessel into two."""
        if not (written := text(row, column)):
            return None
        return self._spellings.setdefault(unicodedata.normalize("NFKC", written).casefold().rstrip("."), written)

    def vessel(self, row: Feature) -> str | None:
        return self.name(row, self.column("vessel"))

    def seconds(self, row: Feature, column: str | None, since: datetime.date | None = None) -> int | None:
        """After the midnight that starts `since`, if the cell has a date too."""
        cell = row.fields.get(column or "")
        if numbers.is_blank(cell) or (isinstance(cell, str) and NO_CALL.fullmatch(cell)):
            return None
        with about(f"{row.where}: {self.columns.title(column)}"):
            day, seconds = self._moment(cell)
            if day and since and day < since:
                raise InputError(f"the timetable runs backwards: {day} follows {since}")
        return seconds + (DAY_S * (day - since).days if day and since else 0)

    def duration(self, row: Feature) -> int | None:
        """A bare number is minutes, unless the column's name gives another unit."""
        column = self.column("takes")
        cell = row.fields.get(column or "")
        if isinstance(cell, datetime.time | datetime.timedelta) or ":" in str(cell):
            return self.seconds(row, column)
        unit = (column or "").rpartition("_")[2]
        unit, scale = {"s": ("s", 1), "h": ("h", 3600)}.get(unit, ("min", 60))
        if (size := self.columns.number(row, column, unit=unit)) is not None and size < 0:
            raise InputError(f"{row.where}: the timetable runs backwards: the crossing takes {size:g} {unit}")
        if size is not None and size * scale > LATEST_S:
            raise InputError(f"{row.where}: a crossing cannot take {size:g} {unit}")
        return None if size is None else round(size * scale)

    def share(self, row: Feature) -> float:
        column = self.column("fraction")
        written, title = self.text(row, "fraction") or "", self.columns.title(column)
        with about(f"{row.where}: {title}"):
            percent = ("%" in title or "percent" in title.lower()) and written[-1:].isdigit()
            return typed_share(re.sub(r"^0,", "0.", written) + "%" * percent)

    def value(self, row: Feature) -> float | None:
        if (value := self.columns.number(row, column := self.column("value"))) and not 0 <= value <= LARGEST:
            raise InputError(f"{row.where}: {self.columns.title(column)} must be from 0 to {LARGEST:g}, not {value:g}")
        return value

    def day(self, row: Feature, times: list[str]) -> datetime.date | None:
        """From the column of dates, or else from the first of the columns `times` that has one."""
        if not numbers.is_blank(cell := row.fields.get(self.column("date") or "")):
            with about(f"{row.where}: {self.columns.title(self.column('date'))}"):
                if isinstance(cell, datetime.date):
                    return typed_date(cell)
                written = self.text(row, "date") or ""
                return self._date(match) if (match := DATE.match(written)) else typed_date(written)
        for column in times:
            if self.seconds(row, column) is not None and (day := self._moment(row.fields[column])[0]):
                return day
        return None

    def service(self, row: Feature, day: datetime.date | None) -> Service | None:
        """None where the row does not say when it sails."""
        if day:
            return Service(added=frozenset({day}))
        if not (written := self.text(row, "days")):
            return None
        with about(f"{row.where}: {self.columns.title(self.column('days'))}"):
            return Service(_weekdays(written))

    def _moment(self, cell: object) -> tuple[datetime.date | None, int]:
        if isinstance(cell, datetime.timedelta) and cell >= datetime.timedelta():
            return None, round(cell.total_seconds())
        if isinstance(cell, datetime.time):
            return None, round(3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6)
        if isinstance(cell, datetime.date):
            day, seconds = typed_date(cell), self._moment(cell.time())[1] if isinstance(cell, datetime.datetime) else 0
        elif isinstance(cell, float) and not cell.is_integer():
            raise InputError(f"the number {cell:g} is not a clock time. Format the column as times, such as 07:30.")
        else:
            written = str(int(cell) if isinstance(cell, float) else cell).translate(numbers.AS_ASCII).strip(" '")
            if not (match := DATE.match(written)):
                return None, typed_seconds(written.zfill(4) if written.isdigit() and written[2:] else written)
            day, seconds = self._date(match), typed_seconds(written[match.end() :])
        return (day, seconds) if day >= SURELY_A_DATE else (None, seconds + DAY_S * max(0, (day - EPOCH).days))

    def _date(self, match: re.Match[str]) -> datetime.date:
        a, b, c = map(int, match.groups())
        if len(match[1]) < 4:
            day_first = self._day_first if "." not in match[0] else True
            if len(match[3]) < 4 or (day_first is None and a != b):
                raise InputError(f"{match[0].strip()!r} can be read as more than one date. Write it as YYYY-MM-DD.")
            a, b, c = (c, b, a) if day_first else (c, a, b)
        return typed_date(f"{a:04}-{b:02}-{c:02}")

    @cached_property
    def _day_first(self) -> bool | None:
        """As the table's dates show it, if any does."""
        cells = (str(cell) for row in self.layer.features for cell in row.fields.values())
        dates = [match for match in map(DATE.match, cells) if match and len(match[3]) == 4]
        first, second = (any(int(match[part]) > 12 for match in dates) for part in (1, 2))
        return None if first == second else first

    @property
    def times(self) -> list[str]:
        """The columns of times, by their usual names."""
        return [column for meaning in ("departs", "time", "arrives") if (column := self.column(meaning))]


def _weekdays(written: str) -> frozenset[int]:
    plain, found = written.lower(), set[int]()
    for word, days in DAY_GROUPS.items():
        plain = re.sub(rf"{word}s?", days, plain)
    for part in re.split(r"(?:[,;/&+\s]|\band\b|\bonly\b)+", re.sub(r"\s*([-–]|\bto\b)\s*", "-", plain)):
        names = [word.rstrip(".") for word in part.split("-")] if part else []
        ends = [n for word in names for n, day in enumerate(WEEKDAYS) if word[1:] and f"{day}s".startswith(word)]
        if len(ends) != len(names) or len(ends) > 2:
            found.clear()
            break
        if ends:
            found.update((ends[0] + n) % 7 for n in range((ends[-1] - ends[0]) % 7 + 1))
    if not found:
        raise InputError(f"{written!r} are not days of the week, such as Mon-Fri, Sat Sun or daily")
    return frozenset(found)
