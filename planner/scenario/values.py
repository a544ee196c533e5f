"""The kinds of value that files hold, each with its rule."""

import re
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, Strict

from planner import limits

# For the window's number boxes.
LARGEST, MOST_TARGETS, MOST_UNITS = limits.LARGEST, limits.ITEMS["targets"].most, limits.UNITS.most

Counted = TypeVar("Counted", int, tuple[str, ...])

CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?")


def clock_seconds(clock: str) -> int:
    """Seconds after midnight of 'HH:MM' or 'HH:MM:SS'. Hours may pass 24."""
    match = CLOCK.fullmatch(clock)
    if not match:
        raise ValueError("must be a clock time such as 07:30 or 07:30:15")
    hours, minutes, seconds = (int(part or 0) for part in match.groups())
    return 3600 * hours + 60 * minutes + seconds


def _clock(text: str) -> str:
    clock_seconds(text)
    return text


def _without_point(value: object) -> object:
    """JSON has one kind of number, and some programs write every one as 2.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def within_units(units: Counted) -> Counted:
    """For a number of units, or a list with an entry for each."""
    if (units if isinstance(units, int) else len(units)) > limits.UNITS.most:
        raise ValueError(limits.UNITS.error())
    return units


Text = Annotated[str, Strict()]
Id = Annotated[str, Strict(), Field(min_length=1)]
Flag = Annotated[bool, Strict()]
Whole = Annotated[int, Strict(), BeforeValidator(_without_point)]
Units = Annotated[Whole, Field(ge=1), AfterValidator(within_units)]
Number = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=-LARGEST, le=LARGEST)]
# What is worked out from numbers may be far larger than they.
Figure = Annotated[float, Strict(), Field(allow_inf_nan=False)]
Positive = Annotated[float, Strict(), Field(allow_inf_nan=False, gt=0, le=LARGEST)]
NotNegative = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=0, le=LARGEST)]
Share = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=0, le=1)]
# What a length or a time is cut into. Less would give more parts than a number can count.
Grain = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=1e-6, le=LARGEST)]
Speed = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=0.001, le=1e6)]
Clock = Annotated[str, Strict(), AfterValidator(_clock)]
Point = tuple[Number, Number]
Json = dict[str, Any]
