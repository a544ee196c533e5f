"""Numbers that carry their unit, as in "400 m" or "2 hours"."""

import re

from planner import wording
from planner.errors import InputError
from planner.importers import numbers
from planner.importers.features import key
from planner.importers.options import METRES_PER, UNITS

FURTHEST_M = 1e9
LENGTH_WORDS = {word: code for code, label in UNITS.items() for word in (key(code), key(label))}
LENGTH_WORDS |= {"meters": "m", "metre": "m", "meter": "m", "foot": "ft", "yard": "yd", "mile": "mi"}
LENGTH_WORDS |= dict.fromkeys(("kilometers", "kilometre", "kilometer"), "km")
SECONDS_PER = dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0)
SECONDS_PER |= dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0)
SECONDS_PER |= dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0)
KMH_PER = dict.fromkeys(("km_h", "kmh", "kph"), 1.0) | {"mph": 1.609344, "m_s": 3.6}
KMH_PER |= dict.fromkeys(("kn", "kt", "knot", "knots"), wording.KNOT_KMH)
SCALES = ({word: METRES_PER[code] for word, code in LENGTH_WORDS.items()}, SECONDS_PER, KMH_PER)
WITH_UNIT = re.compile(r"(.*\d)\s*([a-z][a-z /-]*)\.?")


def measure(cell: object, unit: str, decimal_mark: str | None = None) -> float:
    """In `unit`, which is also that of a bare number. Raises ValueError with the cause."""
    if isinstance(cell, str) and unit:
        scale = next((scale for scale in SCALES if key(unit) in scale), None)
        if scale and (match := WITH_UNIT.fullmatch(cell.strip().lower())):
            if key(match[2]) not in scale:
                raise ValueError(f"has a unit that cannot be turned into {unit}")
            return numbers.number(match[1], decimal_mark) * (scale[key(match[2])] / scale[key(unit)])
        cell = cell.strip().removesuffix(unit)
    return numbers.number(cell, decimal_mark)


def shares(text: str) -> list[float]:
    """A list of chances such as "80%, 100%" or "0.8 1". A bare number above 1 makes them all percentages."""
    text = re.sub(r"\s+%", "%", text.strip(" []"))
    # A comma is a decimal mark only where something else parts the numbers.
    words = [word for word in re.split(r",?[\s;]+" if re.search(r"[\s;]", text) else ",", text) if word]
    try:
        found = [float(word.removesuffix("%").replace(",", ".")) for word in words]
    except ValueError:
        found = []
    if not found or not all(0 <= one <= 100 for one in found):
        raise InputError(f"{text!r} is not a list of chances, such as 80%, 100%")
    return [
        round(one / 100, 12) if "%" in word or max(found) > 1 else one for word, one in zip(words, found, strict=True)
    ]
