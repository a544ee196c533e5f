"""What an attacker can expect against a strategy, in a form that every mission kind shares."""

from dataclasses import dataclass
from typing import NamedTuple


class Exposure(NamedTuple):
    target: str
    name: str
    utility: float
    """What he expects here."""
    unguarded: float
    """What he would gain here with no patrol."""
    coverage: float
    """The chance that he is stopped here."""


class Measure(NamedTuple):
    """How to show the objective to a planner: its label, and the sign to multiply it by."""

    label: str
    sign: int
    own: bool = False
    """Whether it is the defender's own result, which differs from the attacker's."""


@dataclass(frozen=True)
class Assessment:
    figures: dict[str, float]
    """The plan file's figures, by field name."""
    attacked: Exposure
    exposures: tuple[Exposure, ...]
    routine: float
    """What he expects if the strategy's best single day is repeated for ever."""
    measure: Measure
    tolerance: float
    """Objectives closer than this count as equal."""
