"""Route-adjust: shifts one station of a route wherever that covers all that it did, and more."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from planner.missions.escort.attacks import Attacks
from planner.missions.escort.game import Draws, Game
from planner.solving.budget import Budget


def adjusted(game: Game, attacks: Attacks, draws: Draws, budget: Budget) -> Draws:
    """`attacks` must be every one, or cover that does not matter to the worst case could be lost."""
    adjuster, routes = _Adjuster(game, attacks), draws.routes.reshape(-1, game.steps)
    distinct, which = np.unique(routes, axis=0, return_inverse=True)
    better = np.array([adjuster.stable(route, budget) for route in distinct.tolist()])
    return Draws(draws.chances, better[which.ravel()].reshape(draws.routes.shape)).merged()


class _Adjuster:
    def __init__(self, game: Game, attacks: Attacks) -> None:
        self._game, self._attacks = game, attacks
        self._tail, self._head = game.moves.tail.tolist(), game.moves.head.tolist()
        self._leaving: list[list[int]] = [[] for _ in range(game.stations)]
        self._arriving: list[list[int]] = [[] for _ in range(game.stations)]
        for move, (tail, head) in enumerate(zip(self._tail, self._head, strict=True)):
            self._leaving[tail].append(move)
            self._arriving[head].append(move)
        self._covered, self._shifted = cache(self._cover), cache(self._shift)

    def stable(self, route: list[int], budget: Budget) -> list[int]:
        before = None
        while route != before and not budget.over():
            before = route.copy()
            for time in range(len(route) + 1):
                steps = slice(max(0, time - 1), time + 1)
                route[steps] = self._shifted(time, tuple(route[steps]))
        return route

    def _shift(self, time: int, moves: tuple[int, ...]) -> tuple[int, ...]:
        """The moves before and after a step time. The first and the last time have only one."""
        steps, game = range(max(0, time - 1), min(time + 1, self._game.steps)), self._game
        old = [self._covered(step, move) for step, move in zip(steps, moves, strict=True)]
        for others in self._others(time, moves):
            new = [self._covered(step, move) for step, move in zip(steps, others, strict=True)]
            more = new != old and all(had & ~has == 0 for had, has in zip(old, new, strict=True))
            if more and (game.moves.length_m[list(others)] <= game.harbour.reach_m[steps]).all():
                return others
        return moves

    def _others(self, time: int, moves: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
        start, end = self._tail[moves[0]], self._head[moves[-1]]
        if len(moves) == 1:
            yield from ((move,) for move in (self._leaving[start] if time else self._arriving[end]))
            return
        for first in self._leaving[start]:
            yield from ((first, second) for second in self._arriving[end] if self._tail[second] == self._head[first])

    def _cover(self, step: int, move: int) -> int:
        """A bit for each of the step's attacks."""
        attacks, arc = self._attacks, step * len(self._tail) + move
        spells = slice(*attacks.spells[arc : arc + 2])
        lows, highs = ((ends[spells] - attacks.first[step]).tolist() for ends in (attacks.low, attacks.high))
        return sum((1 << high) - (1 << low) for low, high in zip(lows, highs, strict=True))
