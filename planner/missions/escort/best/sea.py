"""A game with its attacks, and the kernels' view of both. Gains are shares of the dearest ferry's value."""

from typing import NamedTuple

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.escort.attacks import Attacks
from planner.missions.escort.best import kernel
from planner.missions.escort.game import Draws, Game
from planner.missions.escort.moves import Moves

CELLS_AT_ONCE = 2_000_000
# Two moves in a row are one leg if their speeds differ by less than this share, and the second does not turn back.
SAME_SPEED = 0.1
FREE, NO_DUTY = np.zeros(2, np.int64), np.zeros(0, np.int64)


class Window(NamedTuple):
    """The steps `first : last`."""

    first: int
    last: int

    @property
    def steps(self) -> slice:
        return slice(self.first, self.last)

    @property
    def width(self) -> int:
        return self.last - self.first


class Sea:
    def __init__(self, game: Game, attacks: Attacks) -> None:
        self.game, self.attacks, self.whole = game, attacks, Window(0, game.steps)
        moves, stopped, counts = game.moves, game.stopped, np.arange(game.boats + 1)
        # Like fuel, it grows faster than speed, so that a boat does not dash and wait.
        speed = moves.length_m / game.harbour.reach_m[0]
        effort = speed * (1 + speed) / 2
        efforts = np.where([game.allowed(0), game.allowed(game.steps - 1)], effort, np.inf)
        added = stopped[np.minimum(counts[:, None] + counts, game.boats)] - stopped
        by_arc = attacks.first, attacks.spells, attacks.move, attacks.low, attacks.high
        self.step_of: Ints = np.repeat(np.arange(game.steps), np.diff(attacks.first))
        dearest = self.peaks(attacks.value)[self.step_of]
        by_attack = attacks.value, 1 / np.bincount(attacks.group)[attacks.group] / dearest
        self.chart = kernel.Chart(
            game.stations, moves.tail, moves.head, efforts, _continues(moves), *by_arc, *by_attack, added
        )
        self.concave = bool((np.diff(stopped, 2) <= 1e-12).all())

    def span(self, window: Window) -> slice:
        """Its attacks."""
        return slice(self.attacks.first[window.first], self.attacks.first[window.last])

    def tied(self, window: Window) -> Ints:
        return np.array([window.first > 0, window.last < self.game.steps], np.int64)

    def around(self, step: int, width: int) -> Window:
        first = max(0, min(step - width // 2, self.game.steps - width))
        return Window(first, min(first + width, self.game.steps))

    def gains(self, draws: Draws, window: Window | None = None) -> Floats:
        """`draws` holds the window's steps alone."""
        window = window or self.whole
        value = self.attacks.value[self.span(window)]
        stopped, batch = np.zeros(len(value)), 1 + CELLS_AT_ONCE // max(1, len(value))
        for first in range(0, len(draws.chances), batch):
            counts = self.counted(draws.routes[first : first + batch], window)
            stopped += draws.chances[first : first + batch] @ self.game.stopped.take(counts)
        return value * (1 - stopped)

    def counted(self, routes: Ints, window: Window) -> Ints:
        return kernel.counted(self.chart, np.ascontiguousarray(routes, np.int32), window.first)

    def longest(self, window: Window, prize: Floats) -> tuple[float, Ints]:
        """The most that one boat can collect, and her route."""
        route = np.zeros(window.width, np.int32)
        return kernel.longest(self.chart, route, window.first, prize, 0.0, 0.0, FREE, NO_DUTY), route

    def peaks(self, gains: Floats) -> Floats:
        """The highest gain in each step."""
        peaks = np.zeros(self.game.steps)
        np.maximum.at(peaks, self.step_of, gains)
        return peaks

    def worst_of_groups(self, window: Window, excess: Floats, most: int) -> Ints:
        """The attacks with the most excess above 0, one at most on a ferry in a step. Counted from the window."""
        over = np.flatnonzero(excess > 0)
        over = over[np.argsort(-excess[over], kind="stable")]
        firsts = np.unique(self.attacks.group[self.span(window)][over], return_index=True)[1]
        return np.sort(over[np.sort(firsts)[:most]])


def _continues(moves: Moves) -> Ints:
    """For each move, the straightest of those that it carries on at the same speed, or -1."""
    ends = moves.starts[1:] - 1
    leaving, arriving = (moves.points[rows + 1] - moves.points[rows] for rows in (moves.starts[:-1], ends - 1))
    leaving, arriving = (run / np.maximum(np.hypot(*run.T), 1e-9)[:, None] for run in (leaving, arriving))
    found, stations = np.full(len(moves), -1), np.arange(moves.tail.max() + 2)
    by_tail, by_head = np.argsort(moves.tail), np.argsort(moves.head)
    outs, ins = np.searchsorted(moves.tail[by_tail], stations), np.searchsorted(moves.head[by_head], stations)
    for station in stations[:-1].tolist():
        after, before = by_tail[outs[station] : outs[station + 1]], by_head[ins[station] : ins[station + 1]]
        length = moves.length_m[after, None]
        alike = np.abs(length - moves.length_m[before]) <= SAME_SPEED * length
        straight = np.where(alike, leaving[after] @ arriving[before].T, -1)
        found[after] = np.where(straight.max(axis=1) > -0.5, before[straight.argmax(axis=1)], -1)
    return found
