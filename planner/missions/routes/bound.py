"""Proves how low no lottery can hold the attacker. Leaving targets out only weakens a proof."""

from collections.abc import Callable, Iterator

import numpy as np

from planner.arrays import Ints
from planner.missions.routes import route_bound
from planner.missions.routes.flow_bound import FlowBound
from planner.missions.routes.game import Game
from planner.missions.routes.links import build_links
from planner.missions.streets.table import Table
from planner.solving.budget import Budget

MOST_TARGETS = 1200
# From this many targets on, a few rounds on a third of them give an early figure.
MANY, EARLY_ROUNDS = 400, 10
# Targets that need less watching than this slow the programme much and raise the bound little. They come in only if
# the time left is several times that spent.
SLIGHT, SPARE = 0.12, 3
FEWEST_TO_LIST = 10


def prove_level(
    game: Game, table: Table, reached: Callable[[], float], report: Callable[[float], None], budget: Budget
) -> None:
    """Reports proven levels, until the budget ends or it has no more to try. `reached` is the search's level."""
    ranked: Ints = np.array([t for t in np.lexsort((-game.value, game.floor == 0)) if game.reachable[t]])
    level = -np.inf

    def relevant() -> Ints:
        """A target worth less than the level needs no watching."""
        return np.extract((game.value[ranked] >= level - game.tie) | (game.floor[ranked] > 0), ranked)[:MOST_TARGETS]

    for proven in _levels(game, table, relevant, reached, budget):
        level = max(level, proven)
        report(level)


def _levels(
    game: Game, table: Table, relevant: Callable[[], Ints], reached: Callable[[], float], budget: Budget
) -> Iterator[float]:
    if len(targets := relevant()) >= MANY:
        proven = -np.inf
        for proven in FlowBound(game, table, targets[: len(targets) // 3]).levels(budget, EARLY_ROUNDS):
            yield proven
        # Both figures are still rough, and the true level lies between them.
        needy = (game.value - SLIGHT * game.gain >= (reached() + max(0, proven)) / 2) | (game.floor > 0)
        if needy[targets].any() and not budget.over():
            yield from FlowBound(game, table, targets[needy[targets]]).levels(budget)
            if budget.remaining() < SPARE * budget.elapsed():
                return
    if budget.over() or not len(relevant()):
        return
    yield from FlowBound(game, table, relevant()).levels(budget)
    targets = relevant()
    while 0 < len(targets) <= route_bound.MOST_TARGETS and not budget.over():
        if (sets := route_bound.route_sets(build_links(game, table, targets), budget)) is not None:
            yield from route_bound.levels_from_routes(game, targets, sets, budget)
            return
        targets = targets[: 3 * len(targets) // 4 if len(targets) > FEWEST_TO_LIST else 0]
