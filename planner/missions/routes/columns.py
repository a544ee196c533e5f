"""Column generation: the mixer's duals are the prizes for improving the days already in the mix."""

import time
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from planner.missions.routes.game import Game
from planner.missions.streets.ground import Day
from planner.missions.streets.search import Search
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.mixer import Mix, Mixer

SMOOTHING = 0.7
PRICING_PER_MIXING = 4
HEAT = 0.07


def generate(
    game: Game,
    mixer: Mixer[Day],
    searches: Sequence[Search],
    crew: Crew,
    budget: Budget,
    rng: np.random.Generator,
    patience: float = np.inf,
) -> Iterator[Mix[Day]]:
    """Yields each new mix, until the budget ends or `patience` rounds in a row have gained nothing."""
    rounds = int(game.reachable.sum()) + 100
    smoothed, cost, idle = None, np.inf, 0
    while True:
        began = time.monotonic()
        if (mix := mixer.solve(budget)) is None:
            return
        mixing_s = time.monotonic() - began
        yield mix
        idle = 0 if mix.cost < cost - game.fine else idle + 1
        cost = min(cost, mix.cost)
        if idle >= patience or budget.over():
            return
        mixer.prune()
        smoothed = mix.prizes if smoothed is None else SMOOTHING * smoothed + (1 - SMOOTHING) * mix.prizes
        urgency = game.value - game.gain * mix.coverage
        pricing = Budget(min(PRICING_PER_MIXING * mixing_s, budget.remaining() - 1.5 * mixing_s), budget.stopped)
        found: list[Day] = []
        while not found or not pricing.over():
            tasks = []
            for index in rng.choice(len(mix.weights), 4 * crew.hands, p=mix.weights):
                day = mix.strategies[index]
                # Smoothed duals point the way, but only the true ones can show that nothing is left.
                blend = rng.random() * (1.0 if idle else 0.3)
                prizes = blend * mix.prizes + (1 - blend) * smoothed
                search = searches[int(rng.integers(len(searches)))]
                heat = HEAT * (1 + (1 + 2 * min(idle, 10)) * rng.random())
                tasks.append(partial(search.improve, day, prizes, urgency, rounds, heat, int(rng.integers(2**31))))
            found += crew.run(tasks)
        mixer.add(found, [day.watched for day in found])
