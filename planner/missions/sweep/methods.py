"""Runs each method of `sweep`."""

from collections.abc import Iterator

import numpy as np

from planner.missions.streets.ground import Ground, build_ground
from planner.missions.streets.nearest import nearest_sweep
from planner.missions.streets.tabling import build_table
from planner.missions.streets.tour_split import tour_split
from planner.missions.streets.tours import walks_of
from planner.missions.sweep.best import shorten, smooth
from planner.missions.sweep.incumbent import Incumbent
from planner.solving.budget import Budget
from planner.solving.step import Step

# Shares of the time: for the plan when closed streets are also priced, and what finishing it needs.
WISHED, FINISHING = 0.88, 0.015


def run(name: str, ground: Ground, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    incumbent = Incumbent(ground)
    if name == "best":
        yield from shorten(ground, incumbent, budget.part((WISHED if ground.settings.closed else 1) - FINISHING), rng)
        if incumbent.day.walks:
            yield from smooth(ground, incumbent)
            yield from _price_closures(ground, incumbent, budget, rng)
    else:
        yield incumbent.step("Finding quickest paths")
        if (table := build_table(ground, Budget(np.inf, budget.stopped))) is None:
            return
        yield incumbent.step("Routing")
        stops, route = np.flatnonzero(table.allowed[::2]), tour_split if name == "tour-split" else nearest_sweep
        incumbent.offer(ground.day(walks_of(table, route(table, stops, ground.vehicles))))
    yield incumbent.step("Done")


def _price_closures(ground: Ground, incumbent: Incumbent, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    if not ground.settings.closed or budget.over():
        return
    opened = build_ground(ground.scenario, ground.settings.model_copy(update={"closed": ()}))
    rival = Incumbent(opened)
    rival.offer(opened.read(ground.written(incumbent.day)))
    for _ in shorten(opened, rival, budget.part(0.9), rng):
        yield incumbent.step("Pricing the closed streets")
    incumbent.findings = {"unwished": {"closed": (rival.longest_s, rival.bound)}}
