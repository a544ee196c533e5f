"""How large an input may be. docs/limits.md states each of these, and a test holds the two together.

A limit may rise in a later version, but never fall: what users have stored must go on opening.
"""

from typing import NamedTuple

from planner.errors import Ambiguous, InputError

MB, GB = 1024**2, 1024**3


class Limit(NamedTuple):
    most: int
    refusal: str
    """With a place for the `limit`, and perhaps one for the `count`."""
    unit: str = ""
    boxed: bool = False
    """Whether an import gets past it by keeping only what lies in a box."""

    def __str__(self) -> str:
        return f"{self.most // {'MB': MB, 'GB': GB}[self.unit]} {self.unit}" if self.unit else f"{self.most:,}"

    def check(self, count: float) -> None:
        if count > self.most:
            raise self.error(count)

    def error(self, count: float = 0) -> InputError:
        message = self.refusal.format(limit=f"the limit of {self}", count=f"{count:,}")
        if self.boxed:
            return Ambiguous(f"{message}. Which part is wanted?", "Clip it to a box with --bbox.", "bbox")
        return InputError(message)


FILE = Limit(2 * GB, "the file is past {limit}", "GB")
DEPTH = Limit(64, "it is nested past {limit} levels")
UNPACKED = Limit(2 * GB, "unpacked, it is past {limit}", "GB")
# Real extracts unpack to some 15 times their size.
PACKING = Limit(200, "unpacked, it is past {limit} times its size")
MEMBERS = Limit(20_000, "it holds more files than {limit}")
CELLS = Limit(20_000_000, "its sheets span more cells than {limit}")
FEATURES = Limit(2_000_000, "it holds more rows or features than {limit}")
STREET_LINES = Limit(500_000, "it holds more lines than {limit} for streets", boxed=True)
FERRY_LINES = Limit(100_000, "it holds more rows or lines than {limit} for ferries")
CALLS = Limit(200_000, "its ferries make more calls in a day than {limit}")

ITEMS = {
    group: Limit(most, f"{{count}} {group} are past {{limit}}")
    for group, most in {
        "nodes": 1_000_000,
        "edges": 500_000,
        "targets": 20_000,
        "sensors": 50_000,
        "lanes": 20_000,
        "ferries": 200_000,
        "missions": 1_000,
    }.items()
}
UNITS = Limit(500, "must be within {limit} units")
DAYS = Limit(366, "{count} days are past {limit} for a roster")
PICTURE = Limit(50 * MB, "the picture is past {limit}. Save it smaller.", "MB")
PIXELS = Limit(120_000_000, "the picture's {count} pixels are past {limit}. Save it smaller.")
# Far above any real figure, and far enough below overflow that sums and products stay finite.
LARGEST = 1e15
