"""Runs each method."""

from collections.abc import Iterator

import numpy as np

from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.missions.rounds.incumbent import Incumbent
from planner.missions.rounds.needs import simple_bound
from planner.missions.rounds.routine import plain_round
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import COMPILING, Step


def run(name: str, game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    incumbent = Incumbent(game)
    if name == "best":
        incumbent.offer(Chain.cycle(plain_round(game.steps)))
    incumbent.prove(simple_bound(game))
    yield incumbent.step(COMPILING)
    # The methods are imported late, so that the first plan need not wait for numba to load.
    if name != "best":
        yield from _paper(name, incumbent, budget, rng, options)
    elif not incumbent.optimal:
        if not budget.over():
            from planner.missions.rounds.best.method import improve
            from planner.missions.rounds.best.warming import compile_kernels

            compile_kernels()
        if budget.over():
            # Ending at this stage is how the user is told that the plan is a rough one.
            return
        yield from improve(incumbent, budget, rng)
    yield incumbent.step("Done")


def _paper(name: str, incumbent: Incumbent, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    from planner.missions.rounds.papers.candidates import Papers

    game, trace = incumbent.game, []
    working = budget.until(lambda: budget.elapsed() > budget.seconds - 2 * incumbent.scoring_s)
    for candidate in Papers(game, working, rng).candidates(name, options, working):
        incumbent.offer(candidate.chain, working, alpha=candidate.alpha)
        if candidate.traced and not working.over():
            trace.append(candidate.point(game))
            incumbent.findings = incumbent.findings | {"tradeoff": {name: tuple(trace)}}
        yield incumbent.step("Building the rounds" if candidate.alpha is None else "Tuning α")
        if working.over():
            return
