"""Walks on states that are the guard's place and every target's idle time."""

from collections.abc import Iterator

import numpy as np

from planner.arrays import Ints
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.missions.rounds.papers.bwalk import drawn
from planner.missions.rounds.waits import Gaps
from planner.solving.budget import Budget

ALPHAS = (80.0, 60.0, 40.0, 30.0, 20.0, 10.0, 5.0, 2.0, 0.0)
USUAL_TARGETS, MOST_TARGETS, MOVES_A_TARGET = 8, 12, 10


def random_walk(game: Game, alpha: float, budget: Budget, rng: np.random.Generator) -> tuple[Ints, float]:
    """(a long walk that ends with any target that it missed, its entropy a move)."""
    idle, walk, entropy = np.zeros(game.size), [int(rng.integers(game.size))], 0.0
    while len(walk) < MOVES_A_TARGET * game.size and not budget.over():
        steps = game.steps[walk[-1]]
        # A move clears one target, so the worst after it is among those that could pass today's second worst.
        now, latest = game.gain(idle + np.array([[0], [steps.max()]]))
        urgent = np.flatnonzero(latest >= np.partition(now, -2)[-2])
        losses = game.gain.only(urgent)(idle[urgent] + steps[:, None])
        losses[urgent, np.arange(len(urgent))] = 0
        standing = losses.max(axis=1)
        logs = -alpha * np.log(np.maximum(standing, 1e-300))
        logs[walk[-1]] = -np.inf
        chances = np.exp(logs - logs.max())
        chances /= chances.sum()
        entropy -= float(chances @ np.log(np.maximum(chances, 1e-300)))
        walk.append(drawn(chances, rng))
        idle += game.steps[walk[-2], walk[-1]]
        idle[walk[-1]] = 0
    return np.r_[walk, np.setdiff1d(np.arange(game.size), walk)], abs(entropy) / max(1, len(walk) - 1)


def better_cycles(game: Game, tour: Ints, budget: Budget) -> Iterator[Ints]:
    """Cycles of ever less worst loss. Unless the budget ends, the last has the least that any cycle can."""
    cycle: Ints | None = tour
    while cycle is not None:
        yield cycle
        gaps = Gaps(game, Chain.cycle(cycle))
        level = game.gain([gaps.at(target)[1].max() for target in range(game.size)]).max()
        if not level:
            return
        deadlines = game.gain.last_within(level * (1 - 1e-9)).astype(np.int64)
        cycle = _Deadlines(game, deadlines).cycle(budget)


class _Deadlines:
    """Depth-first search for a walk that never leaves a target idle beyond its deadline."""

    def __init__(self, game: Game, deadlines: Ints) -> None:
        self._game, self._deadlines = game, deadlines
        self._dead = [np.empty((0, game.size), np.int64) for _ in range(game.size)]

    def cycle(self, budget: Budget) -> Ints | None:
        # Any endless walk passes the first target, and does no worse from there with nothing idle.
        path, idles = [0], np.zeros((64, self._game.size), np.int64)
        choices = [self._moves(0, idles[0])]
        while path and not budget.over():
            if not choices[-1]:
                self._bury(path[-1], idles[len(path) - 1])
                del path[-1], choices[-1]
                continue
            at, idle = choices[-1].pop()
            if (self._dead[at] <= idle).all(axis=1).any():
                continue
            # Back at a place with nothing idler than before, the same moves can be made for ever.
            if (again := np.flatnonzero((idle <= idles[: len(path)]).all(axis=1) & (idles[: len(path), at] == 0))).size:
                return np.array(path[again[-1] :])
            idles = np.vstack([idles, idles]) if len(path) == len(idles) else idles
            idles[len(path)] = idle
            path.append(at)
            choices.append(self._moves(at, idle))
        return None

    def _moves(self, at: int, idle: Ints) -> list[tuple[int, Ints]]:
        """Those after which every target can still be reached in time. The longest unvisited comes last."""
        game = self._game
        after = idle + game.steps[at][:, None]
        timely = (after + game.soonest <= self._deadlines).all(axis=1)
        np.fill_diagonal(after, 0)
        return [(to, after[to]) for to in np.argsort(idle, kind="stable").tolist() if timely[to] and to != at]

    def _bury(self, at: int, idle: Ints) -> None:
        self._dead[at] = np.vstack([self._dead[at][~(idle <= self._dead[at]).all(axis=1)], idle])
