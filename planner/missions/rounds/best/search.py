"""The stages of `best`.

Against a blind intruder, even gaps are best, so it anneals ever longer fixed rounds. Against one who watches, short
ones are the starts of a race of descents, and the winner is given more and more memory.
"""

import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np

from planner.arrays import Ints
from planner.errors import InputError
from planner.missions.rounds.best import bound, cycles, shapes
from planner.missions.rounds.best.descent import Descent
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.incumbent import Incumbent
from planner.missions.rounds.papers.candidates import TUNED, Papers
from planner.solving.budget import Budget
from planner.solving.crew import Crew

PAPERS = ("tsp-b", "max-entropy", "bgt", "min-kemeny", "bwalk", "state-graph")
# The steps that a descent gets to show what a start is worth, to finish, and to make use of new memory.
RACE_STEPS, REFINING_STEPS, GROWTH_STEPS = 300, 600, 500
MOST_RACERS, MOST_STATES, MOST_LAPS = 10, 1200, 32
# Twice the laps get this many times the time.
LONGER_BY = 1.6
# How far along a descent is after the race, and after a change.
RACED, REHEATED = 0.6, 0.25
# A long descent hands in its best this often, which Stop would otherwise lose.
HAND_IN_S = 5
# Ending a descent, pruning its chain and scoring that twice take about this many scorings.
SCORINGS = 4
# With fewer targets a descent is mostly Python, and loses more to a rival for the GIL than a second core gives.
SIDE_BY_SIDE_FROM = 64
# With this many a descent gets few steps, so its start matters more.
MANY = 400


class Search:
    def __init__(self, incumbent: Incumbent, crew: Crew, budget: Budget, rng: np.random.Generator) -> None:
        self._incumbent, self._game, self._crew, self._budget, self._rng = incumbent, incumbent.game, crew, budget, rng
        self._papers = Papers(self._game, budget.part(0.25), *rng.spawn(1))
        self._alone = self._game.size < SIDE_BY_SIDE_FROM
        self.stage = "Laying out rounds"

    def run(self) -> None:
        self._crew.set_aside(self._aside, self._budget.part(0.3 if self._alone else 0.5))
        tour = self._papers.tour
        self._incumbent.offer(Chain.cycle(tour))
        if self._game.attacker == "none":
            self._lengthen(tour, MOST_LAPS, self._share(1))
            return
        rounds = self._lengthen(tour, 4, self._share(0.12 if self._game.size < MANY else 0.4))
        spare = []
        while self._alone and self._crew.busy_aside and self._share(1).seconds:
            spare.append(self._fresh(tour, 0.03))
        if not self._budget.over():
            self._grow(self._race(self._starts(tour, rounds, spare)))

    def _aside(self, budget: Budget) -> None:
        bound.prove(self._incumbent, budget.part(0.7))
        papers = self._papers.continued(budget)
        for name in PAPERS:
            with suppress(InputError):
                for candidate in () if budget.over() else papers.candidates(name, TUNED, budget):
                    self._incumbent.offer(candidate.chain, budget)
                    if budget.over():
                        return

    @property
    def _hands(self) -> int:
        return 1 if self._alone else self._crew.hands

    def _share(self, share: float) -> Budget:
        """Of the time that remains before the last plan has to be scored, here and by the runner."""

        def left_s() -> float:
            # Better plans take longer to score, so this is asked again all along.
            return max(0.0, self._budget.remaining() - 0.1 - SCORINGS * self._incumbent.scoring_s)

        return Budget(share * left_s(), lambda: not left_s())

    def _lengthen(self, tour: Ints, most_laps: int, budget: Budget) -> list[Ints]:
        """The best rounds of 1, 2, 4, … laps."""
        doublings = int(np.log2(np.clip(cycles.MOST_VISITS / 2 / len(tour), 1, most_laps)))
        shares, rounds = LONGER_BY ** np.arange(doublings + 1), list[Ints]()
        for index in range(len(shares)):
            start, part = np.tile(rounds[-1], 2) if rounds else tour, budget.part(shares[index] / shares[index:].sum())
            rngs = self._rng.spawn(self._crew.hands)
            tasks = [partial(cycles.improved, self._game, start, part, rng) for rng in rngs]
            rounds.append(min(self._crew.run(tasks), key=lambda found: found[0])[1])
            self._incumbent.offer(Chain.cycle(rounds[-1]))
        return rounds

    def _race(self, starts: Iterator[Chain]) -> list[Descent]:
        """The best first."""
        self.stage, budget = "Trying shapes of plan", self._share(0.3)
        racers, took_s = list[Descent](), 0.0
        while not racers or (len(racers) < MOST_RACERS and budget.remaining() > 0.7 * took_s):
            heat = [self._descent(start) for start in islice(starts, self._hands)]
            racers, took_s = racers + heat, self._descend(heat, budget.part(1), RACE_STEPS, 0, RACED)
        return sorted(racers, key=lambda racer: racer.value)

    def _starts(self, tour: Ints, rounds: list[Ints], spare: list[Ints]) -> Iterator[Chain]:
        """The likeliest winners first."""
        game, rng, two = self._game, self._rng, rounds[:2][-1]
        for followed in ([two], [tour], [rounds[-1]]):
            yield shapes.along(followed, rng)
        yield shapes.forgetful(game, tour)
        yield shapes.along([two, two[::-1]], rng)
        while True:
            yield shapes.along([spare.pop() if spare else self._fresh(tour, 0.01)], rng)

    def _fresh(self, tour: Ints, share: float) -> Ints:
        return cycles.improved(self._game, np.tile(tour, self._rng.integers(2, 4)), self._share(share), self._rng)[1]

    def _grow(self, ranked: list[Descent]) -> None:
        self.stage, leaders = "Refining the plan", ranked[: self._hands]
        took_s = self._descend(leaders, self._share(1), REFINING_STEPS, REHEATED, 1)
        leader, steps = min(leaders, key=lambda one: one.value), GROWTH_STEPS
        self.stage = "Giving her more memory"
        while (left := self._share(1)).seconds and (chain := leader.result()):
            if left.seconds < took_s / 2:
                # Too short for anything but polish.
                self._descend([leader], left, 1000 * steps, RACED, 1)
                return
            rivals = [self._descent(self._grown(chain)) for _ in range(self._hands)]
            took_s = self._descend(rivals, left, steps, REHEATED, 1)
            best = min(rivals, key=lambda one: one.value)
            leader, steps = (best, steps) if best.value < leader.value else (leader, int(1.5 * steps))

    def _grown(self, chain: Chain) -> Chain:
        if chain.size < MOST_STATES / 10 and self._rng.random() < 0.25:
            return shapes.doubled(self._game, chain, self._rng).settled(self._game) or chain
        count = min(MOST_STATES - chain.size, 1 + int(chain.size * self._rng.uniform(0.1, 0.35)))
        return shapes.split(chain, max(0, count), self._rng)

    def _descent(self, chain: Chain) -> Descent:
        return Descent(self._game, chain, self._incumbent.value, *self._rng.spawn(1))

    def _descend(self, descents: list[Descent], budget: Budget, steps: int, begin: float, end: float) -> float:
        """Side by side. Returns the seconds that it took."""

        def run(descent: Descent) -> None:
            handed = time.monotonic()
            for _ in descent.run(budget, steps, begin, end):
                pause_s = max(HAND_IN_S, 7 * self._incumbent.scoring_s)
                if time.monotonic() > handed + pause_s and budget.remaining() > pause_s / 3:
                    self._hand_in(descent)
                    handed = time.monotonic()

        self._crew.run([partial(run, descent) for descent in descents])
        self._hand_in(min(descents, key=lambda one: one.value))
        return budget.elapsed()

    def _hand_in(self, descent: Descent) -> None:
        if descent.value < self._incumbent.value:
            self._incumbent.offer(descent.result(), self._budget)
