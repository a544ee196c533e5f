"""Runs each method. One that is too large is refused before it has given any plan."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from planner.missions.escort.attacks import AT_STEPS, EVERY, NEEDED, list_attacks
from planner.missions.escort.best.method import Search
from planner.missions.escort.best.sea import Sea
from planner.missions.escort.best.warming import compile_kernels
from planner.missions.escort.game import Draws, Game
from planner.missions.escort.papers import programme
from planner.missions.escort.papers.adjusting import adjusted
from planner.missions.escort.papers.decomposition import decompose
from planner.missions.escort.papers.shadow import shadows
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.step import COMPILING, Step

LISTING = "Listing the moments of attack"


def run(name: str, game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    game = replace(game, markov=options["sampling"] == "markov")
    if name == "best":
        return _best(game, budget, rng)
    if name == "shadow":
        return _shadow(game, budget, options)
    return _programme(game, AT_STEPS if name == "dass" else EVERY, budget, options)


def _step(stage: str, game: Game, draws: Draws | None = None, bound: float = 0.0, **findings: float) -> Step:
    """With no draws, the boats wait. Whatever they do, he gets what all of them together cannot stop."""
    dearest = max(float(voyage.values.max()) for voyage in game.harbour.voyages)
    proven = max(bound * game.top, dearest * (1 - float(game.stopped[-1])))
    return Step(stage, game.writer(draws or game.waiting()), proven, findings)


def _best(game: Game, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    yield Step(COMPILING, None, None)
    compile_kernels()
    yield Step(LISTING, None, None)
    if (attacks := list_attacks(game, NEEDED, budget)) is None:
        yield _step("Done", game)
        return
    with Crew() as crew:
        search = Search(Sea(game, attacks), crew, rng)
        yield from search.run(budget)
    yield search.incumbent.step("Done", last=True)


def _programme(game: Game, which: str, budget: Budget, options: Json) -> Iterator[Step]:
    programme.refuse_oversized(game)
    yield Step(LISTING, None, None)
    programme.refuse_oversized(game, attacks := list_attacks(game, which, budget))
    yield _step("Solving the linear programme", game)
    joint = programme.joint_moves(game)
    if attacks and (solved := programme.solve(game, joint, attacks, budget)):
        findings = {"apparent_utility": solved.level * game.top} if which == AT_STEPS else {}
        draws = _finished(game, decompose(joint, solved.flows), budget, options)
        yield _step("Done", game, draws, solved.bound, **findings)


def _shadow(game: Game, budget: Budget, options: Json) -> Iterator[Step]:
    yield Step("Following the ferries", None, None)
    routes = []
    for route in shadows(game):
        routes.append([route] * game.boats)
        if budget.over():
            break
    draws = Draws(np.full(len(routes), 1 / len(routes)), np.array(routes))
    yield _step("Done", game, _finished(game, draws, budget, options))


def _finished(game: Game, draws: Draws, budget: Budget, options: Json) -> Draws:
    attacks = list_attacks(game, EVERY, budget) if options["route_adjust"] else None
    return adjusted(game, attacks, draws, budget) if attacks else draws
