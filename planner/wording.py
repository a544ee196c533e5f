"""Numbers, lengths and lists as people read them."""

import difflib
import math
from collections.abc import Iterable, Sequence

KNOT_KMH = 1.852
COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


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


def distance(metres: float) -> str:
    if metres >= 995:
        return f"{metres / 1000:,.1f} km"
    return f"{round(metres, -1) if metres >= 100 else metres:.0f} m"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds < 120 else f"{number(seconds / 60)} min"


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
