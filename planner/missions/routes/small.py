"""Solves a small case exactly: one programme over every possible day, for each target that he might attack."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from planner.missions.routes.game import Game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.routes.settings import TIE
from planner.missions.streets.exact import AllDays
from planner.solving.budget import Budget
from planner.solving.mixer import Mix, Mixer
from planner.solving.step import Step


def solve_small(game: Game, all_days: AllDays, incumbent: Incumbent, budget: Budget) -> Iterator[Step]:
    day = cache(all_days.day)
    mixer: Mixer[int] = Mixer(game.value, game.gain, game.floor, game.reachable, slack=0.4 * TIE)
    mixer.add(*all_days.find())

    def offer(mix: Mix[int] | None, refined: bool = False) -> bool:
        if mix:
            incumbent.offer([day(watched) for watched in mix.strategies], mix.weights, refined)
        return mix is not None

    if not (mix := mixer.solve(budget)):
        return
    offer(mix)
    incumbent.prove(mix.level)
    yield incumbent.step("Trying every possible day")

    if not game.zero_sum:
        prospects = game.prospects(mix.level)
        for target in np.argsort(-prospects).tolist():
            if game.reachable[target] and prospects[target] > incumbent.utility:
                mixer.pin(target, game.beyond_reach)
                if not offer(mixer.solve(budget)) and not mixer.infeasible:
                    return
        incumbent.ceiling = incumbent.utility
        mixer.pin(incumbent.attacked if game.reachable[incumbent.attacked] else None, game.beyond_reach)
        yield incumbent.step("Protecting the other targets")
    while offer(mixer.solve(budget), refined=True) and mixer.settle():
        yield incumbent.step("Protecting the other targets")
