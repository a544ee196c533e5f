"""The shortest tour of some targets, as nearly as annealing finds it."""

import numpy as np

from planner.arrays import Ints
from planner.missions.rounds.cycle_kernel import BARRED, Prices, anneal
from planner.missions.rounds.routine import plain_round
from planner.solving.budget import Budget

NEIGHBOURS, STAGES, HOTTEST, COLDEST = 16, 100, 0.3, 0.05
TRIES_A_PAIR, FEWEST_TRIES, MOST_TRIES, MOST_RUNS = 400, 2_000_000, 12_000_000, 5


def ways(steps: Ints) -> tuple[Ints, Ints]:
    """(the steps, with staying put barred; each target's nearest others)."""
    barred = np.where(np.eye(len(steps), dtype=bool), BARRED, steps)
    near = np.argsort(barred + barred.T, axis=1, kind="stable")[:, : min(NEIGHBOURS, len(steps) - 1)]
    return barred, np.ascontiguousarray(near)


def period(steps: Ints, visits: Ints) -> int:
    return int(steps[visits, np.roll(visits, -1)].sum())


def short_tour(steps: Ints, budget: Budget, rng: np.random.Generator, effort: float = 1) -> Ints:
    size = len(steps)
    best = tour = plain_round(steps)
    if size <= 3:
        return best
    prices = Prices(*ways(steps), np.zeros((size, 2)), np.zeros(size), 0, 0.0)
    tries = int(effort * min(TRIES_A_PAIR * size**2, MOST_TRIES) / STAGES)
    # A small site is done so soon that it can afford several runs.
    runs = int(np.clip(effort * FEWEST_TRIES / (STAGES * tries + 1), 1, MOST_RUNS))
    hop, stage = period(steps, tour) / size, 0
    while stage < runs * STAGES and not budget.over():
        heat = hop * HOTTEST * (COLDEST / HOTTEST) ** (stage % STAGES / (STAGES - 1))
        tour, found = anneal(prices, tour, size, tries, heat, int(rng.integers(2**31)))
        # Short of time it skips stages, so as still to end cold.
        stage = max(stage + 1, int(runs * STAGES * budget.elapsed() / budget.seconds))
        best = found if period(steps, found) < period(steps, best) else best
    return best
