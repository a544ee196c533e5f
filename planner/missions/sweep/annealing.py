"""The search for a sweep: runs of annealing on every free core.

One long run suits a town. But it cannot change how many vehicles go to a far corner, since every step towards that is
worse. So where there is time, many short trials follow, most of them from the best sweep with its longest route split.
Long routes gain more from several fresh runs, or with time to spare from crossing the routes of many short ones.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from planner.missions.streets.evening import Annealer
from planner.missions.streets.ground import Day, Ground
from planner.missions.streets.table import Table
from planner.missions.sweep.breeding import Flock
from planner.missions.sweep.incumbent import Incumbent
from planner.solving.budget import Budget
from planner.solving.crew import Crew

CALL_S = 0.04
# Rounds for each stop: in the first run, in a trial, and the most that a run gains from.
FIRST_ROUNDS, TRIAL_ROUNDS, MOST_ROUNDS = 40, 200, 6000
# With no time for this many trials, all of it goes to one run.
FEWEST_TRIALS, TRIAL_STEPS = 12, 20
# Splitting a route of more stops wrecks more than a trial can mend.
LONG_ROUTE = 50
# Rounds for each stop: for a flock's founder, for a child, and until the flock has grown alike.
FOUNDER_ROUNDS, CHILD_ROUNDS, FLOCK_ROUNDS = 500, 100, 60_000
# How often in a run the other annealers go on from the best one.
MEETINGS = 12


class Cooling(NamedTuple):
    heat: float
    width: float
    last_heat: float = 0.02

    def at(self, done: float) -> tuple[float, float]:
        last_width = min(max(0.3, self.width / 30), self.width / 3)
        return self.heat * (self.last_heat / self.heat) ** done, self.width * (last_width / self.width) ** done


def afresh(stops_a_route: float) -> Cooling:
    """Long routes trade whole stretches, which a sharp maximum would forbid."""
    return Cooling(1.3, max(4.0, stops_a_route / 4), 0.05)


ONWARD, CHILD = Cooling(0.7, 1.0), Cooling(0.4, 2.0, 0.05)


class Annealing:
    def __init__(
        self, ground: Ground, table: Table, incumbent: Incumbent, crew: Crew, rng: np.random.Generator
    ) -> None:
        self._ground, self._table, self._incumbent, self._crew, self._rng = ground, table, incumbent, crew, rng
        self._stops = int(table.allowed[::2].sum())
        self._rounds_per_s, self._afresh = 5e4, afresh(self._stops / ground.vehicles)

    def first(self, budget: Budget) -> Iterator[None]:
        return self._run(self._share(budget, FIRST_ROUNDS), self._incumbent.day, self._afresh)

    def go_on(self, budget: Budget) -> Iterator[None]:
        """Yields often, until the budget ends."""
        empty, long = self._ground.day([]), self._stops > LONG_ROUTE * self._ground.vehicles
        if budget.remaining() < FEWEST_TRIALS * self._seconds(TRIAL_ROUNDS):
            yield from self._run(budget.part(1), empty, self._afresh)
        while not budget.over():
            if long and self._ground.vehicles > 1 and budget.remaining() > self._seconds(3 * MOST_ROUNDS):
                yield from self._breed(self._share(budget, FLOCK_ROUNDS))
                continue
            cycle = self._share(budget, 3 * MOST_ROUNDS)
            plenty = cycle.seconds > 2 * FEWEST_TRIALS * self._seconds(TRIAL_ROUNDS)
            yield from self._run(cycle.part(0.3 if plenty else 0.6), empty, self._afresh)
            if not long:
                yield from self._try(cycle.part(0.65 if plenty else 0.4))
            elif plenty:
                for share in (0.43, 0.75):
                    yield from self._run(cycle.part(share), empty, self._afresh)
            yield from self._run(cycle.part(1), self._incumbent.day, ONWARD)

    def _try(self, budget: Budget) -> Iterator[None]:
        while not budget.over():
            seeds = self._rng.spawn(self._crew.hands)
            self._take(self._crew.run([partial(self._trial, budget, rng) for rng in seeds]))
            yield

    def _breed(self, budget: Budget) -> Iterator[None]:
        flock = Flock(self._ground)
        while not budget.over():
            rounds, cooling = (CHILD_ROUNDS, CHILD) if flock.full else (FOUNDER_ROUNDS, self._afresh)
            seeds = self._rng.spawn(self._crew.hands)
            starts = [flock.child(rng) if flock.full else (self._ground.day([]), []) for rng in seeds]
            annealers = self._crew.run(
                [
                    partial(self._cooled, start, rounds, cooling, budget, rng)
                    for (start, _), rng in zip(starts, seeds, strict=True)
                ]
            )
            for annealer, (_, parents) in zip(annealers, starts, strict=True):
                flock.admit(annealer.best(), parents)
            self._take(annealers)
            yield

    def _seconds(self, rounds: int) -> float:
        return rounds * self._stops / self._rounds_per_s

    def _share(self, budget: Budget, rounds: int) -> Budget:
        """Time for so many rounds, or all that is left if little would be over."""
        share = self._seconds(rounds) / max(budget.remaining(), 1e-9)
        return budget.part(1 if share > 0.6 else share)

    def _take(self, annealers: list[Annealer]) -> None:
        if (best := min(annealers, key=lambda annealer: annealer.best_s)).best_s < self._incumbent.longest_s * (
            1 - 1e-10
        ):
            self._incumbent.offer(best.best())

    def _begun(self, start: Day) -> Annealer:
        (annealer := Annealer(self._ground, self._table, start)).run(0, 0.0, 1.0, 0)
        return annealer

    def _run(self, budget: Budget, start: Day, cooling: Cooling) -> Iterator[None]:
        annealers, met = [self._begun(start)], 0
        while True:
            done = min(1.0, budget.elapsed() / max(budget.seconds, 1e-9))
            if int(done * MEETINGS) > met or len(annealers) < self._crew.hands:
                met, leader = int(done * MEETINGS), min(annealers, key=lambda annealer: annealer.present_s)
                annealers += [self._begun(leader.best()) for _ in range(len(annealers), self._crew.hands)]
                for annealer in annealers:
                    annealer.follow(leader)
            rounds, began = 1 + int(self._rounds_per_s * min(CALL_S, budget.seconds / 40)), budget.elapsed()
            seeds = self._rng.integers(2**31, size=len(annealers)).tolist()
            self._crew.run(
                [partial(c.run, rounds, *cooling.at(done), s) for c, s in zip(annealers, seeds, strict=True)]
            )
            self._rounds_per_s += 0.3 * (rounds / (budget.elapsed() - began + 1e-5) - self._rounds_per_s)
            self._take(annealers)
            yield
            if budget.over():
                return

    def _trial(self, budget: Budget, rng: np.random.Generator) -> Annealer:
        walks = sorted(self._incumbent.day.walks, key=lambda walk: self._ground.graph.time[walk].sum())
        if len(walks) > 1 and rng.random() < 0.7:
            longest = walks.pop()
            del walks[rng.integers(len(walks))]
            walks = [*np.split(longest, [int(len(longest) * rng.uniform(0.3, 0.7))]), *walks]
        cooling = Cooling(0.2 * 8 ** rng.random(), 0.2 * 8 ** rng.random())
        return self._cooled(self._ground.day(walks), TRIAL_ROUNDS, cooling, budget, rng)

    def _cooled(self, start: Day, rounds: int, cooling: Cooling, budget: Budget, rng: np.random.Generator) -> Annealer:
        annealer, steps = self._begun(start), TRIAL_STEPS * max(1, rounds // TRIAL_ROUNDS)
        for step in range(steps):
            if not budget.over():
                annealer.run(rounds * self._stops // steps, *cooling.at(step / (steps - 1)), int(rng.integers(2**31)))
        return annealer
