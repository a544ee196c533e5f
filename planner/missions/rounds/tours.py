"""The shortest tour of some targets, as nearly as annealing finds it."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.rounds.cycle_kernel import BARRED, Prices, anneal
from planner.missions.rounds.routine import plain_round
from planner.solving.budget import Budget

NEIGHBOURS, STAGES = 16, 30
TRIES_A_PAIR, MOST_TRIES = 400, 12_000_000


def ways(steps: Ints) -> tuple[Ints, Ints]:
    """(the steps, with staying put barred; each target's nearest others)."""
    barred = np.where(np.eye(len(steps), dtype=bool), BARRED, steps)
    near = np.argsort(barred + barred.T, axis=1, kind="stable")[:, : min(NEIGHBOURS, len(steps) - 1)]
    return barred, np.ascontiguousarray(near)


def period(steps: Ints, visits: Ints) -> int:
    return int(steps[visits, np.roll(visits, -1)].sum())


def heats(steps: Ints, visits: Ints, hottest: float, coldest: float, stages: int) -> Floats:
    """From shares of a round's mean move."""
    return np.geomspace(hottest, coldest, stages) * period(steps, visits) / len(visits)


def short_tour(steps: Ints, budget: Budget, rng: np.random.Generator, effort: float = 1) -> Ints:
    size = len(steps)
    best = tour = plain_round(steps)
    if size <= 3:
        return best
    prices = Prices(*ways(steps), np.zeros((size, 2)), np.zeros(size), 0, 0.0)
    tries = int(effort * min(TRIES_A_PAIR * size**2, MOST_TRIES) / STAGES)
    for heat in heats(steps, tour, 0.3, 0.05, STAGES).tolist():
        if budget.over():
            break
        tour, found = anneal(prices, tour, size, tries, heat, int(rng.integers(2**31)))
        best = found if period(steps, found) < period(steps, best) else best
    return best
