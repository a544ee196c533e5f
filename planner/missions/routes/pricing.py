"""What the planner's wishes cost: the mission is solved without each kind, going on from the plan that has it."""

from collections.abc import Iterator

import numpy as np

from planner.missions.routes.game import Game, build_game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.routes.large import improve_large
from planner.missions.routes.small import solve_small
from planner.missions.streets.exact import AllDays
from planner.missions.streets.table import Table
from planner.solving.budget import Budget
from planner.solving.step import Step

STAGES = {"at_least": "Pricing what must be watched", "closed": "Pricing the closed streets"}


def price_floors(incumbent: Incumbent, table: Table | None, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    """The streets stay the same, so the plan's own days and `table` serve."""
    if budget.over():
        return
    yield incumbent.step(STAGES["at_least"])
    rival = Incumbent(_changed(incumbent.game, at_least={}))
    rival.offer(incumbent.days, incumbent.weights)
    yield from _price("at_least", incumbent, rival, table, budget, rng)
    # It is taken only if it happens to meet the floors.
    if rival.utility > incumbent.utility:
        incumbent.offer(rival.days, rival.weights)


def price_closures(incumbent: Incumbent, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    if budget.over():
        return
    yield incumbent.step(STAGES["closed"])
    game = incumbent.game
    rival = Incumbent(opened := _changed(game, closed=()))
    rival.offer([opened.read(game.written(day)) for day in incumbent.days], incumbent.weights)
    yield from _price("closed", incumbent, rival, None, budget, rng)


def _changed(game: Game, **settings: object) -> Game:
    return build_game(game.scenario, game.settings.model_copy(update=settings))


def _price(
    wish: str, incumbent: Incumbent, rival: Incumbent, table: Table | None, budget: Budget, rng: np.random.Generator
) -> Iterator[Step]:
    """Improves the rival, and notes its figures unless nothing could be tried."""
    if (all_days := AllDays(rival.game)).feasible():
        steps = solve_small(rival.game, all_days, rival, budget)
    else:
        steps = improve_large(rival.game, table, rival, budget, rng)
    searched = False
    for _ in steps:
        searched = True
        yield incumbent.step(STAGES[wish])
    if searched or rival.optimal:
        incumbent.unwished |= {wish: (rival.utility, max(rival.utility, rival.bound))}
