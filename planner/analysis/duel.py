"""Be the attacker: a trainee watches days and attacks fresh ones, first of a fixed routine and then of the plan."""

import random

from planner.missions.contest import Attempt, Contest
from planner.patrols.patrol import Patrol, Strike
from planner.scenario.values import Json
from planner.wording import number

ATTACKS = 3
SIDES = ("a fixed routine", "the plan")


class Duel:
    def __init__(self, contest: Contest, rng: random.Random) -> None:
        """The routine is one day of the plan, repeated."""
        self.contest, self._rng = contest, rng
        self._routine = contest.sample(rng)
        self.strikes: list[Strike] = []

    @property
    def side(self) -> int:
        """Which of SIDES is being played."""
        return min(len(self.strikes) // ATTACKS, len(SIDES) - 1)

    @property
    def over(self) -> bool:
        return len(self.strikes) >= ATTACKS * len(SIDES)

    def watch(self) -> list[Patrol]:
        return self.contest.watch(self._day())

    def attack(self, attempt: Attempt) -> Patrol:
        """It counts once it is added to `strikes`, which the caller does when the trainee has seen it."""
        return self.contest.strike(self._day(), attempt._replace(luck=self._rng.random()))

    def score(self, side: int) -> str:
        own = self.strikes[side * ATTACKS : (side + 1) * ATTACKS]
        tally = f"gained {number(sum(one.gain for one in own))}, caught {sum(one.caught for one in own)} of {len(own)}"
        now = " (now)" * (side == self.side and not self.over)
        return f"Against {SIDES[side]}{now}: {tally if own else 'not yet played'}"

    def verdict(self) -> str:
        routine, plan = (sum(one.gain for one in self.strikes[first : first + ATTACKS]) for first in (0, ATTACKS))
        if routine > plan:
            return f"In all you took {number(routine)} from the routine, and {number(plan)} from the plan."
        return "The plan gave you no less this time. A few attacks are luck: the Attacks page plays thousands."

    def _day(self) -> Json:
        return self.contest.sample(self._rng) if self.side else self._routine
