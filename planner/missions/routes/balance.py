"""The first phase on a large case: days are bred for the prizes of a soft mix, which sharpens as it grows."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from planner.missions.routes.game import Game
from planner.missions.routes.soft_mix import SoftMix
from planner.missions.streets.search import Search
from planner.solving.budget import Budget
from planner.solving.crew import Crew

FIRST_DAYS, LAST_DAYS = 16, 250
# The soft maximum's width, as a share of a typical target's gain.
FIRST_SOFTNESS, LAST_SOFTNESS = 0.08, 0.01
FIRST_HEAT, LAST_HEAT = 1.0, 0.4
# This much of a parent's own watch is taken out of the prizes, so that its children keep to its part of town.
NICHE = 0.3
DAYS_PER_CHILD, NEWTON_STEPS = 12, 3
# Past this much work, column generation gains more.
MOST_ROUNDS_PER_TARGET = 6000


def balance(game: Game, search: Search, crew: Crew, budget: Budget, rng: np.random.Generator) -> Iterator[SoftMix]:
    """Yields the mix after each batch of new days."""
    targets = int(game.reachable.sum())
    rounds = 3 * (targets + 100) // 2
    most_searches = MOST_ROUNDS_PER_TARGET * targets / rounds
    mix, searches = SoftMix(game, [game.day([])]), 0
    while not budget.over() and searches < most_searches:
        done = max(searches / most_searches, budget.elapsed() / budget.seconds)
        mix.softness = FIRST_SOFTNESS * (LAST_SOFTNESS / FIRST_SOFTNESS) ** done
        heat, coverage, tasks = FIRST_HEAT * (LAST_HEAT / FIRST_HEAT) ** done, mix.coverage, []
        size = crew.hands * (1 + len(mix.days) // (DAYS_PER_CHILD * crew.hands))
        for parent in rng.choice(len(mix.days), size, p=mix.weights):
            day = mix.days[parent]
            prizes = mix.prizes(coverage - NICHE * mix.weights[parent] * day.watched)
            tasks.append(partial(search.improve, day, prizes, prizes, rounds, heat, int(rng.integers(2**31))))
        mix.add(crew.run(tasks), int(FIRST_DAYS * (LAST_DAYS / FIRST_DAYS) ** min(1, done / 0.8)))
        mix.settle(NEWTON_STEPS)
        searches += size
        yield mix
