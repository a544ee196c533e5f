"""The method `best`: exact on small cases, and search with a proven bound on large ones."""

from collections.abc import Iterator

import numpy as np

from planner.missions.routes import wishes
from planner.missions.routes.finishing import finish
from planner.missions.routes.game import Game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.routes.large import solve_large
from planner.missions.routes.opening import opening_days
from planner.missions.routes.pricing import price_closures, price_floors
from planner.missions.routes.small import solve_small
from planner.missions.streets.exact import AllDays
from planner.missions.streets.ground import Day
from planner.solving.budget import Budget
from planner.solving.mixer import Mixer
from planner.solving.step import Step

# Its own budget: however short the limit, there must be a plan to give.
OPENING_S = 5
# Shares of the time: to price one kind of wish, and to finish the routes.
PRICING, FINISHING = 0.12, 0.035


def best(game: Game, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    incumbent, days = Incumbent(game), opening_days(game)
    _offer_mix(incumbent, days)
    if not incumbent.days:
        days += wishes.lawful_days(game, np.flatnonzero(game.floor), Budget(OPENING_S))
        _offer_mix(incumbent, days)
    yield incumbent.step("Finding quickest paths")

    floors, closures = bool(game.floor.any()), bool(game.settings.closed)
    wished, table = floors + closures, None
    solving = budget.part(1 - FINISHING - PRICING * wished)
    if (all_days := AllDays(game)).feasible():
        yield from solve_small(game, all_days, incumbent, solving)
    elif not budget.over():
        table = yield from solve_large(game, days, incumbent, solving, rng)
    if not incumbent.days:
        _offer_mix(incumbent, days + wishes.lawful_days(game, incumbent.unmet, Budget(OPENING_S, budget.stopped)))
    if not incumbent.days:
        raise wishes.not_found(game, incumbent.unmet)

    pricing_s = min(budget.remaining() - FINISHING * budget.seconds, PRICING * wished * budget.seconds)
    pricing = Budget(pricing_s, budget.stopped)
    if floors:
        yield from price_floors(incumbent, table, pricing.part(1 / wished), rng)
    # It may take a gigabyte, and with the closed streets open there is another to build.
    del table
    if closures:
        yield from price_closures(incumbent, pricing.part(1), rng)
    if not budget.stopped():
        yield from finish(game, incumbent, budget.part(0.6), rng)
    yield incumbent.step("Done")


def _offer_mix(incumbent: Incumbent, days: list[Day]) -> None:
    """The best lottery of just these days."""
    game = incumbent.game
    mixer: Mixer[Day] = Mixer(game.value, game.gain, game.floor, game.reachable)
    mixer.add(days, [day.watched for day in days])
    if mix := mixer.solve(Budget(OPENING_S)):
        incumbent.offer(mix.strategies, mix.weights)
