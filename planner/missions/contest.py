"""Attacks on drawn days, played out by a mission's rules. Simulations and lessons know no more of a kind than this."""

import math
import random
from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.assessment import Assessment
from planner.patrols.patrol import Patrol
from planner.scenario.model import Scenario
from planner.scenario.values import Json

GOLDEN, MIXERS = 0x9E3779B97F4A7C15, ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB))


class Dice(NamedTuple):
    """Any roll of any day can be looked up, so an attack is replayed without keeping its draws. NumPy's generators
    cannot jump to many places at once, so this is SplitMix64."""

    seed: int

    def roll(self, number: int, days: Ints) -> Floats:
        """Evenly from 0 to 1."""
        state = (days.astype(np.uint64) << np.uint64(32)) + np.uint64(number)
        state = state * np.uint64(GOLDEN) + np.uint64(self.seed)
        for shift, factor in MIXERS:
            state = (state ^ (state >> np.uint64(shift))) * np.uint64(factor)
        return np.asarray(((state ^ (state >> np.uint64(31))) >> np.uint64(11)) / 2.0**53)

    def pick(self, number: int, days: Ints, chances: Floats) -> Ints:
        totals = np.cumsum(chances)
        return np.asarray(np.searchsorted(totals, self.roll(number, days) * totals[-1], side="right"))


class Choice(NamedTuple):
    """One attack that he might make."""

    target: str
    name: str
    utility: float
    """What the assessment says that he expects."""
    moment: str = ""


class Outcomes(NamedTuple):
    gain: Floats
    loss: Floats
    """The defender's, which is his gain unless a target says otherwise."""
    caught: Flags

    @property
    def succeeded(self) -> Flags:
        return ~self.caught & (self.gain > 0)


class Attempt(NamedTuple):
    target: str
    time_s: float = 0.0
    stay_s: float = math.inf
    luck: float = 0.0
    """From 0 to 1. It settles what is left to chance once the day is drawn."""


class Contest(ABC):
    start_clock_s = 0
    duration_s = 0.0
    """Of the time in which he picks his moment; 0 where the rules give him none to pick."""
    stays = False
    """Whether he picks how long to stay."""

    def __init__(self, scenario: Scenario, strategy: Json, assessment: Assessment) -> None:
        """He has one choice for each of the assessment's exposures, in their order, unless a kind lists others."""
        self._scenario, self._strategy, self._attacked = scenario, strategy, assessment.attacked.target
        self.choices = [Choice(one.target, one.name, one.utility) for one in assessment.exposures]
        self.targets = {one.target: one.name for one in assessment.exposures}
        """The names of what an `Attempt` may be aimed at."""

    @property
    def best(self) -> int:
        """The number of the choice that a perfect attacker makes. Of one target's choices, the best comes first."""
        return [choice.target for choice in self.choices].index(self._attacked)

    @abstractmethod
    def play(self, dice: Dice, days: Ints, choices: Ints) -> Outcomes:
        """Each day under attack by the choice in the same place."""

    @abstractmethod
    def recall(self, dice: Dice, day: int, choice: int) -> tuple[Json, Attempt]:
        """One of those attacks: its day as a roster keeps it, and what he did."""

    @abstractmethod
    def sample(self, rng: random.Random) -> Json:
        """A fresh day."""

    @abstractmethod
    def watch(self, day: Json) -> list[Patrol]:
        """What an onlooker sees of a day."""

    @abstractmethod
    def strike(self, day: Json, attempt: Attempt) -> Patrol:
        """The day's patrol with the attack on it, judged from the tracks alone."""
