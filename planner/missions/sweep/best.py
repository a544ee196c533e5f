"""The method `best`: exact on small cases, and search with a proven bound on large ones."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from planner.missions.streets.exact import AllDays
from planner.missions.streets.ground import Ground
from planner.missions.streets.smoothing import Smoother
from planner.missions.streets.table import Table
from planner.missions.streets.tabling import build_table
from planner.missions.streets.warming import compile_kernels
from planner.missions.sweep.annealing import Annealing
from planner.missions.sweep.flow_bound import SweepBound
from planner.missions.sweep.standing import Standing
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.step import COMPILING, Step

# The bound first supposes routes this much shorter than the first plan's, and then a little longer than it has proven.
FIRST_LIMIT, LATER_LIMIT, LIMITS = 0.97, 1.004, 3


def shorten(ground: Ground, standing: Standing, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    if (all_days := AllDays(ground)).feasible():
        standing.offer(all_days.quickest_sweep())
        standing.prove(standing.longest_s)
        return
    yield standing.step(COMPILING)
    compile_kernels()
    yield standing.step("Finding quickest paths")
    # However short the limit, there must be a plan to give.
    if (table := build_table(ground, budget if standing.day.walks else Budget(np.inf, budget.stopped))) is None:
        return
    with Crew() as crew:
        searching, annealing = budget.until(lambda: standing.proven), Annealing(ground, table, standing, crew, rng)
        yield from (standing.step("Laying out the routes") for _ in annealing.first(searching))
        crew.set_aside(partial(_prove, ground, table, standing), searching)
        yield from (standing.step("Shortening the routes") for _ in annealing.go_on(searching))


def smooth(ground: Ground, standing: Standing) -> Iterator[Step]:
    yield standing.step("Taking out turns")
    standing.offer(Smoother(ground).smooth(standing.day, standing.longest_s))


def _prove(ground: Ground, table: Table, standing: Standing, budget: Budget) -> None:
    limit_s, cuts = FIRST_LIMIT * standing.longest_s, None
    for _ in range(LIMITS):
        limit_s = max(limit_s, LATER_LIMIT * standing.bound)
        if budget.over() or not limit_s:
            return
        bound = SweepBound(table, ground.vehicles, limit_s, cuts)
        for proven in bound.bounds(budget):
            standing.prove(proven)
        reached = standing.bound >= limit_s * (1 - 1e-9)
        limit_s, cuts = standing.longest_s if reached else 0.0, bound.cuts
