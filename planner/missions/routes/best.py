"""The method `best`: exact on small cases, and search with a proven bound on large ones."""

from collections.abc import Iterator

import numpy as np

from planner.missions.routes import wishes
from planner.missions.routes.finishing import finish
from planner.missions.routes.game import Game, build_game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.routes.large import improve_large, solve_large
from planner.missions.routes.opening import opening_days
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
PRICING_STAGES = {"at_least": "Pricing what must be watched", "closed": "Pricing the closed streets"}


def best(game: Game, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    incumbent = Incumbent(game)
    days = _open(game, incumbent, opening_days(game))
    if not incumbent.days:
        days = _open(game, incumbent, days + wishes.lawful_days(game, np.flatnonzero(game.floor), Budget(OPENING_S)))
    yield incumbent.step("Finding quickest paths")

    wished = [wish for wish, made in (("at_least", game.floor.any()), ("closed", game.settings.closed)) if made]
    solving = budget.part(1 - FINISHING - PRICING * len(wished))
    if (all_days := AllDays(game)).feasible():
        yield from solve_small(game, all_days, incumbent, solving)
    elif not budget.over():
        yield from solve_large(game, days, incumbent, solving, rng)
    if not incumbent.days:
        _open(game, incumbent, days + wishes.lawful_days(game, incumbent.unmet, Budget(OPENING_S, budget.stopped)))
    if not incumbent.days:
        raise wishes.not_found(game, incumbent.unmet)

    pricing = Budget(min(budget.remaining() - FINISHING * budget.seconds, PRICING * len(wished) * budget.seconds))
    for left, wish in zip(range(len(wished), 0, -1), wished, strict=True):
        yield from _price(wish, game, incumbent, pricing.until(budget.stopped).part(1 / left), rng)
    if not budget.stopped():
        yield from finish(game, incumbent, budget.part(0.6), rng)
    yield incumbent.step("Done")


def _open(game: Game, incumbent: Incumbent, days: list[Day]) -> list[Day]:
    mixer: Mixer[Day] = Mixer(game.value, game.gain, game.floor, game.reachable)
    mixer.add(days, [day.watched for day in days])
    if mix := mixer.solve(Budget(OPENING_S)):
        incumbent.offer(mix.strategies, mix.weights)
    return days


def _price(wish: str, game: Game, incumbent: Incumbent, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    """Solves the mission without one kind of wish, going on from the plan that has it."""
    if budget.over():
        return
    yield incumbent.step(PRICING_STAGES[wish])
    free = build_game(game.scenario, game.settings.model_copy(update={wish: type(getattr(game.settings, wish))()}))
    rival = Incumbent(free)
    days = [free.read(game.written(day)) for day in incumbent.days] if wish == "closed" else incumbent.days
    rival.offer(days, incumbent.weights)
    all_days = AllDays(free)
    steps = (
        solve_small(free, all_days, rival, budget) if all_days.feasible() else improve_large(free, rival, budget, rng)
    )
    searched = False
    for _ in steps:
        searched = True
        yield incumbent.step(PRICING_STAGES[wish])
    if wish == "at_least" and rival.utility > incumbent.utility:
        incumbent.offer(rival.days, rival.weights)
    if searched or rival.optimal:
        incumbent.unwished |= {wish: (rival.utility, max(rival.utility, rival.bound))}
