"""The method `best`: exact on small cases, and search with a proven bound on large ones."""

from collections.abc import Iterator

import numpy as np

from planner import wording
from planner.errors import InputError
from planner.missions.routes.game import Game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.routes.opening import opening_days
from planner.missions.routes.small import solve_small
from planner.missions.streets.exact import AllDays
from planner.missions.streets.ground import Day
from planner.solving.budget import Budget
from planner.solving.mixer import Mixer
from planner.solving.step import Step

OPENING_S = 5


def best(game: Game, budget: Budget, rng: np.random.Generator) -> Iterator[Step]:
    incumbent = Incumbent(game)
    days = opening_days(game)
    mixer: Mixer[Day] = Mixer(game.value, game.gain, game.floor, game.reachable)
    mixer.add(days, [day.watched for day in days])
    # Its own budget: however short the limit, there must be a plan to give.
    if mix := mixer.solve(Budget(OPENING_S)):
        incumbent.offer(mix.strategies, mix.weights)
    yield incumbent.step("Finding quickest paths")

    all_days = AllDays(game)
    exact = all_days.feasible()
    if exact:
        yield from solve_small(game, all_days, incumbent, budget)
    elif not budget.over():
        # Imported here because small cases need not wait for numba to load.
        from planner.missions.routes.large import solve_large

        yield from solve_large(game, days, incumbent, budget, rng)
    if not incumbent.days:
        names = wording.some([repr(game.targets[target].label) for target in np.flatnonzero(game.floor)])
        verdict = "no plan can" if exact and not budget.over() else "no plan was found in time to"
        raise InputError(f"{verdict} watch {names} as often as at_least asks. Lower it, or add vehicles or time.")
    yield incumbent.step("Done")
