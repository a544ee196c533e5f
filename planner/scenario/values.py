"""The kinds of value that files hold, each with its rule."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, Strict

MOST_EDGES = 500_000
MOST_TARGETS = 20_000
MOST_UNITS = 500
MOST_DEPTH = 64
# Far above any real figure, and far enough below overflow that sums and products stay finite.
LARGEST = 1e15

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


Text = Annotated[str, Strict()]
Id = Annotated[str, Strict(), Field(min_length=1)]
Flag = Annotated[bool, Strict()]
Whole = Annotated[int, Strict(), BeforeValidator(_without_point)]
Number = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=-LARGEST, le=LARGEST)]
# What is worked out from numbers may be far larger than they.
Figure = Annotated[float, Strict(), Field(allow_inf_nan=False)]
Positive = Annotated[float, Strict(), Field(allow_inf_nan=False, gt=0, le=LARGEST)]
NotNegative = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=0, le=LARGEST)]
Share = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=0, le=1)]
Speed = Annotated[float, Strict(), Field(allow_inf_nan=False, ge=0.001, le=1e6)]
Clock = Annotated[str, Strict(), AfterValidator(_clock)]
Point = tuple[Number, Number]
Json = dict[str, Any]
