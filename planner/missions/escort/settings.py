"""The settings of an `escort` mission."""

from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from planner.arrays import Floats
from planner.missions.settings import Ask, Settings
from planner.scenario.items import Ferry, Lane
from planner.scenario.model import Scenario
from planner.scenario.values import Clock, Grain, Id, NotNegative, Share, Speed, Units, clock_seconds

OVERTIME_S = 1e-6
OVERREACH_M = 1e-6


def _never_falling(chances: tuple[float, ...]) -> tuple[float, ...]:
    if any(after < before for before, after in pairwise(chances)):
        raise ValueError("must never fall: one more boat in range cannot protect less")
    return chances


class EscortSettings(Settings):
    boats: Annotated[Units, Ask("Boats", "How many patrol boats are out.", "count")]
    speed_kmh: Annotated[Speed, Ask("Top speed", "The fastest that a boat may go.", "boat_speed", order=1)]
    radius_m: Annotated[
        NotNegative, Ask("Range", "A boat protects a ferry that is this near, in a straight line.", "metres", order=1)
    ]
    protection: Annotated[
        tuple[Share, ...],
        Field(min_length=1),
        AfterValidator(_never_falling),
        Ask(
            "Protection",
            "The chance of stopping an attack with one boat in range, with two, and so on. The last repeats.",
            "shares",
            order=1,
        ),
    ]
    start: Annotated[Clock, Ask("Start", "When the shift begins.", "day_clock", order=2)]
    end: Annotated[Clock, Ask("End", "When the shift ends. 2 o'clock the next morning is 26:00.", "day_clock", order=2)]
    step_s: Annotated[
        Grain | None,
        Ask(
            "Step",
            "How often a boat may change course. Left alone or set to 0, it follows the speed and the stations.",
            "seconds",
            advanced=True,
            order=3,
            unset="Automatic",
            follows=True,
        ),
    ] = None
    spacing_m: Annotated[
        Grain | None,
        Ask(
            "Stations every",
            "How far apart the places are where a boat may wait or turn. Left alone or set to 0, it follows the range.",
            "metres",
            advanced=True,
            order=3,
            unset="Automatic",
            follows=True,
        ),
    ] = None
    lanes: Annotated[
        Annotated[tuple[Id, ...], Field(min_length=1)] | None,
        Ask("Lanes", "The lanes to patrol; all of them unless some are picked.", "ids", "lanes", False, False, 4),
    ] = None

    @model_validator(mode="after")
    def _ends_after_it_starts(self) -> Self:
        if self.duration_s <= 0:
            raise ValueError(
                f"end ({self.end}) must come after start ({self.start}). After midnight, count on: 2 o'clock is 26:00"
            )
        return self

    @property
    def start_s(self) -> int:
        return clock_seconds(self.start)

    @property
    def duration_s(self) -> int:
        return clock_seconds(self.end) - self.start_s

    @property
    def speed_ms(self) -> float:
        return self.speed_kmh / 3.6

    def stopped(self) -> Floats:
        """The chance of stopping an attack with 0, 1, … and all boats in range."""
        return np.array([0.0, *self.protection, *self.protection[-1:] * self.boats][: self.boats + 1])

    def chosen_lanes(self, scenario: Scenario) -> list[Lane]:
        """By id, so that nothing depends on the order of the file."""
        chosen = None if self.lanes is None else set(self.lanes)
        return sorted((lane for lane in scenario.lanes if chosen is None or lane.id in chosen), key=lambda one: one.id)

    def chosen_ferries(self, scenario: Scenario) -> list[Ferry]:
        """Those in service at some instant of the shift."""
        lanes, start, end = {lane.id for lane in self.chosen_lanes(scenario)}, self.start_s, clock_seconds(self.end)
        return [
            ferry
            for ferry in scenario.ferries
            if ferry.lane in lanes
            and clock_seconds(ferry.timetable[0][0]) <= end
            and clock_seconds(ferry.timetable[-1][0]) >= start
        ]


def tolerance(level: float, dearest: float) -> float:
    """How near two values of the objective must be to count as equal."""
    return 1e-6 * level + 1e-8 * dearest
