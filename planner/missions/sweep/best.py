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
from planner.missions.sweep.incumbent import Incumbent
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.step import COMPILING, Step

# The bound first supposes routes this much shorter than the first plan's, and then a little longer than it has proven.
FIRST_LIMIT, LATER_LIMIT, LIMITS = 0.97, 1.004, 3


def shorten(ground: Ground, incumbent: Incumbent, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    if (all_days := AllDays(ground)).feasible():
        incumbent.offer(all_days.quickest_sweep())
        incumbent.prove(incumbent.longest_s)
        return
    yield incumbent.step(COMPILING)
    compile_kernels()
    yield incumbent.step("Finding quickest paths")
    # However short the limit, there must be a plan to give.
    if (table := build_table(ground, budget if incumbent.day.walks else Budget(np.inf, budget.stopped))) is None:
        return
    with Crew() as crew:
        searching, annealing = budget.until(lambda: incumbent.proven), Annealing(ground, table, incumbent, crew, rng)
        yield from (incumbent.step("Laying out the routes") for _ in annealing.first(searching))
        crew.set_aside(partial(_prove, ground, table, incumbent), searching)
        yield from (incumbent.step("Shortening the routes") for _ in annealing.go_on(searching))


def smooth(ground: Ground, incumbent: Incumbent) -> Iterator[Step]:
    yield incumbent.step("Taking out turns")
    incumbent.offer(Smoother(ground).smooth(incumbent.day, incumbent.longest_s))


def _prove(ground: Ground, table: Table, incumbent: Incumbent, budget: Budget) -> None:
    limit_s, cuts = FIRST_LIMIT * incumbent.longest_s, None
    for _ in range(LIMITS):
        limit_s = max(limit_s, LATER_LIMIT * incumbent.bound)
        if budget.over() or not limit_s:
            return
        bound = SweepBound(table, ground.vehicles, limit_s, cuts)
        for proven in bound.bounds(budget):
            incumbent.prove(proven)
        reached = incumbent.bound >= limit_s * (1 - 1e-9)
        limit_s, cuts = incumbent.longest_s if reached else 0.0, bound.cuts
