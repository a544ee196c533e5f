"""Numbers, lengths and lists as people read them."""

import difflib
import math
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

KNOT_KMH = 1.852
COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


def count(n: int, noun: str, plural: str | None = None) -> str:
    return f"{n:,} {noun if n == 1 else plural or noun + 's'}"


def number(value: float, digits: int = 3) -> str:
    """`digits` significant digits, but whole numbers in full, and no exponent while they can be read."""
    if abs(value) < 1e-9:
        return "0"
    if abs(value) > 1e15:
        return f"{value:.{digits}g}".replace("e+", "e").replace("-", "−")
    places = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{places}f}"
    return (text.rstrip("0").rstrip(".") if places else text).replace("-", "−")


class Lengths(NamedTuple):
    """A small and a large unit of length, each with its metres."""

    small: str
    small_m: float
    large: str
    large_m: float

    def text(self, metres: float, decimals: int = 1) -> str:
        small = metres / self.small_m
        if small >= 995:
            return self.total(metres, decimals)
        return f"{round(small, -1) if small >= 100 else small:.0f} {self.small}"

    def total(self, metres: float, decimals: int = 2) -> str:
        return f"{metres / self.large_m:,.{decimals}f} {self.large}"


METRIC, IMPERIAL = Lengths("m", 1, "km", 1000), Lengths("ft", 0.3048, "mi", 1609.344)
NAUTICAL = Lengths("ft", 0.3048, "nmi", 1852)
LENGTHS = {"metric": METRIC, "imperial": IMPERIAL}
distance = METRIC.text


def ordinal(n: int) -> str:
    return f"{n}{'th' if 10 < n % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(n % 10, 'th')}"


def day(when: date) -> str:
    """In English whatever the computer's language, like the words around it."""
    return f"{WEEKDAYS[when.weekday()]} {when.day} {MONTHS[when.month - 1]} {when.year}"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds < 120 else f"{number(seconds / 60)} min"


def span(seconds: float) -> str:
    hours, minutes, rest = round(seconds) // 3600, round(seconds) // 60 % 60, round(seconds) % 60
    return " ".join(f"{n} {unit}" for n, unit in ((hours, "h"), (minutes, "min"), (rest, "s")) if n) or "0 s"


def stopwatch(seconds: int) -> str:
    minutes, rest = divmod(seconds, 60)
    return f"{minutes}:{rest:02}" if minutes < 60 else f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


def clock(since_midnight_s: float, seconds: bool = False) -> str:
    """As a clock on the wall shows it, also on the next day."""
    minutes, rest = divmod(math.floor(since_midnight_s + 1e-6), 60)
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}" + f":{rest:02}" * seconds


def knots(metres_a_second: float) -> str:
    return f"{round(metres_a_second * 3.6 / KNOT_KMH, 1):g} kn"


def compass(degrees: float) -> str:
    return COMPASS[round(degrees / 45) % 8]


def some(names: Sequence[str], most: int = 5) -> str:
    """'a, b and c', or 'a, b and 7 more'."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most else list(names)
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def choices(given: str, known: Iterable[str]) -> str:
    """What to say after a name that is not known."""
    names = list(known)
    close = difflib.get_close_matches(given, names, n=1)
    return f"Did you mean {close[0]!r}?" if close else f"Choose from {some(names, 40)}."


def percent(share: float) -> str:
    """Never 0% or 100% for what is merely rare or nearly certain."""
    if 1e-6 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 - 1e-6 else f"{share:.0%}"
