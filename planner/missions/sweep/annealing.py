"""The search for a sweep: runs of annealing, each longer than the last, on every free core."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from planner.missions.streets.evening import Chain
from planner.missions.streets.ground import Day, Ground
from planner.missions.streets.table import Table
from planner.missions.sweep.standing import Standing
from planner.solving.budget import Budget
from planner.solving.crew import Crew

CALL_S = 0.04
# Rounds for each stop: in the first run, and the most that a run gains from.
FIRST_ROUNDS, MOST_ROUNDS, GROWTH = 40, 20_000, 6
# At the start and the end of a run, as shares of the time from stop to stop.
HEAT, WIDTH = (1.0, 0.02), (4.0, 0.3)
# How often in a run the other chains go on from the best one.
MEETINGS = 12


def anneal(
    ground: Ground, table: Table, standing: Standing, crew: Crew, budget: Budget, rng: np.random.Generator
) -> Iterator[bool]:
    """Yields often, and says whether a run has just ended."""
    stops, rounds, speed = int(table.allowed[::2].sum()), FIRST_ROUNDS, 5e4
    while True:
        wanted_s = rounds * stops / speed
        # A last run takes all the time that is left, and what would be left over after it.
        last = rounds > FIRST_ROUNDS and (1 + (GROWTH if rounds < MOST_ROUNDS else 0.7)) * wanted_s > budget.remaining()
        share = budget.part(1 if last else min(1, wanted_s / max(budget.remaining(), 1e-9)))
        run = _Run(ground, table, standing, crew, rng, speed)
        for _ in run.cool(share, standing.day if rounds == FIRST_ROUNDS else ground.day([])):
            yield False
        yield True
        if last or budget.over():
            return
        rounds, speed = min(GROWTH * rounds, MOST_ROUNDS), run.speed


class _Run:
    def __init__(
        self, ground: Ground, table: Table, standing: Standing, crew: Crew, rng: np.random.Generator, speed: float
    ) -> None:
        self._ground, self._table, self._standing, self._crew, self._rng = ground, table, standing, crew, rng
        self.speed = speed
        """Rounds a second."""

    def cool(self, budget: Budget, start: Day) -> Iterator[None]:
        ground, table, standing = self._ground, self._table, self._standing
        chains, met, stops = [Chain(ground, table, start)], 0, int(table.allowed[::2].sum())
        chains[0].run(0, 0.0, 1.0, 0)
        vehicles = min(ground.vehicles, stops)
        while True:
            done = min(1.0, budget.elapsed() / max(budget.seconds, 1e-9))
            if int(done * MEETINGS) > met or len(chains) < self._crew.hands:
                met = int(done * MEETINGS)
                chains += [Chain(ground, table, standing.day) for _ in range(len(chains), self._crew.hands)]
                leader = min(
                    (chain for chain in chains if chain.best_s), key=lambda chain: chain.present_s, default=chains[0]
                )
                for chain in chains:
                    chain.follow(leader)
            apart_s = max(min(standing.longest_s, chains[0].best_s) * vehicles / (stops + vehicles), 1e-9)
            heat, width = (apart_s * first * (last / first) ** done for first, last in (HEAT, WIDTH))
            rounds, began = 1 + int(self.speed * min(CALL_S, budget.seconds / 40)), budget.elapsed()
            seeds = self._rng.integers(2**31, size=len(chains)).tolist()
            self._crew.run(
                [partial(c.run, rounds, heat / vehicles, width, s) for c, s in zip(chains, seeds, strict=True)]
            )
            self.speed = 0.7 * self.speed + 0.3 * rounds / (budget.elapsed() - began + 1e-5)
            if (best := min(chains, key=lambda chain: chain.best_s)).best_s < standing.longest_s * (1 - 1e-10):
                standing.offer(best.best())
            yield
            if budget.over():
                return
