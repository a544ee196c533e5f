"""The first phase on a large case: equally likely days, each re-planned in turn against the others.

A target's prize is what watching it takes off a soft maximum of the attacker's utilities. Few days and
a blunt maximum come first, so that each day is searched well; then days are copied and it sharpens.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from planner.arrays import Floats
from planner.missions.routes.game import Game
from planner.missions.streets.ground import Day
from planner.missions.streets.search import Search
from planner.solving.budget import Budget
from planner.solving.crew import Crew

FIRST_DAYS, LAST_DAYS = 8, 100
# The soft maximum's width, as a share of a typical target's gain.
FIRST_SOFTNESS, LAST_SOFTNESS = 0.08, 0.012
HEAT = 0.9
# Past this much work, column generation gains more.
MOST_ROUNDS_PER_TARGET = 3000


def balance(game: Game, search: Search, crew: Crew, budget: Budget, rng: np.random.Generator) -> Iterator[list[Day]]:
    """Yields the days after each pass over them."""
    targets = int(game.reachable.sum())
    rounds = 2 * (targets + 100)
    most_searches = MOST_ROUNDS_PER_TARGET * targets / rounds
    days = [game.day([])] * FIRST_DAYS
    counts = np.zeros(len(game.value))
    searches = 0
    while not budget.over() and searches < most_searches:
        done = max(searches / most_searches, budget.elapsed() / budget.seconds)
        while len(days) < FIRST_DAYS * (LAST_DAYS / FIRST_DAYS) ** min(1, done / 0.8):
            days.append(days[rng.integers(len(days))])
            counts += days[-1].watched
        softness = FIRST_SOFTNESS * (LAST_SOFTNESS / FIRST_SOFTNESS) ** done
        order = rng.permutation(len(days)).tolist()
        while order and not budget.over():
            batch, order = order[: crew.hands], order[crew.hands :]
            tasks = []
            for index in batch:
                prizes = _prizes(game, counts - days[index].watched, len(days), softness)
                tasks.append(
                    partial(search.improve, days[index], prizes, prizes, rounds, HEAT, int(rng.integers(2**31)))
                )
            for index, day in zip(batch, crew.run(tasks), strict=True):
                counts += day.watched.astype(float) - days[index].watched
                days[index] = day
            searches += len(batch)
        yield days


def _prizes(game: Game, others: Floats, days: int, softness: float) -> Floats:
    """`others` counts the other days that watch each target."""
    width = softness * float(np.median(game.gain[game.reachable]))
    utility = np.where(game.reachable, game.value - game.gain * others / days, -np.inf)
    prizes = np.exp((utility - utility.max()) / width) * -np.expm1(-game.gain / days / width)
    return np.asarray(prizes + 3 * prizes.max() * (others < game.floor * days - 1e-9))
