"""The settings of a `routes` mission."""

from typing import Annotated

from pydantic import Field

from planner.missions.settings import Ask
from planner.missions.streets.settings import OVERTIME_S, DepotSettings
from planner.scenario.values import Id, Positive, Share

# Utilities tie within this share of the largest gain.
TIE = 1e-6


class RoutesSettings(DepotSettings):
    shift_s: Annotated[Positive, Ask("Shift", "The longest that a vehicle may be away from the depot.", "minutes")]
    at_least: Annotated[
        dict[Id, Share],
        Ask(
            "Must watch",
            "Targets that must be watched every day, or as often as you say.",
            "chances",
            "targets",
            order=3,
        ),
    ] = Field(default_factory=dict)

    @property
    def limit_s(self) -> float:
        """A hair inside the rule, which leaves room for sums taken in another order."""
        return self.shift_s + 0.99 * OVERTIME_S
