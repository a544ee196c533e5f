"""The box that clips an import."""

from typing import NamedTuple

from planner.errors import InputError


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def parse(cls, text: str) -> "Box":
        try:
            box = cls(*map(float, text.split(",")))
        except (TypeError, ValueError) as error:
            raise InputError(f"the box must be four numbers, west,south,east,north, not {text!r}") from error
        return box.checked()

    def checked(self) -> "Box":
        if not (self.west < self.east and self.south < self.north):
            raise InputError("the box must go west,south,east,north, with west below east and south below north")
        return self

    def holds(self, x: float, y: float) -> bool:
        return self.west <= x <= self.east and self.south <= y <= self.north
