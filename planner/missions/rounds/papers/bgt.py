"""Bamboo garden trimming: targets of like weight form a class, and each round walks one piece of every class's tour."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.rounds.game import Game
from planner.missions.rounds.losses import degree
from planner.missions.rounds.tours import period, short_tour
from planner.solving.budget import Budget


class Class(NamedTuple):
    tour: Ints
    pieces: int
    """A power of two, so that all classes soon fall into step again."""


def weights(game: Game) -> Floats:
    """Each target's top coefficient. One that loses nothing counts as the lightest, as it must still be visited."""
    tops = np.array([target.rates[degree(target.rates)] for target in game.targets], float)
    return np.where(tops > 0, tops, tops[tops > 0].min(initial=tops.max()) or 1)


def classes(game: Game, budget: Budget, rng: np.random.Generator) -> list[Class]:
    logs = np.log2(weights(game))
    ranks, found = np.floor(logs.max() - logs + 1e-9), []
    for rank in np.unique(ranks):
        members = np.flatnonzero(ranks == rank)
        tour = members[short_tour(game.steps[np.ix_(members, members)], budget, rng, effort=0.2)]
        diameters = max(1, period(game.steps, tour) / game.steps.max())
        found.append(Class(tour, 2 ** round(np.log2(diameters))))
    return found


def schedule(game: Game, groups: list[Class], tour_of: Callable[[Class], Ints] = lambda group: group.tour) -> Ints:
    """One period. `tour_of` is asked each time that a class begins a lap."""
    rounds = max(group.pieces for group in groups)
    parts = [
        [piece for _ in range(rounds // group.pieces) for piece in _cut(game, tour_of(group), group.pieces)]
        for group in groups
    ]
    return np.concatenate([piece for pieces in zip(*parts, strict=True) for piece in pieces])


def _cut(game: Game, tour: Ints, pieces: int) -> list[Ints]:
    along = np.r_[0, np.cumsum(game.steps[tour[:-1], tour[1:]])]
    return np.split(tour, np.searchsorted(along, period(game.steps, tour) * np.arange(1, pieces) / pieces))
