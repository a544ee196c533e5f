"""A bound from any window of the shift: one flow of all the boats, with protection replaced by its concave hull.

The programme grows by attacks and by moves. The bound is worked out from its duals over every move, so it rests on
no tolerance of the solver.
"""

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from planner.arrays import Floats, Ints
from planner.missions.escort.best.incumbent import Incumbent
from planner.missions.escort.best.sea import Sea, Window
from planner.network.layout import spans
from planner.solving.budget import Budget
from planner.solving.linear import DUAL, PRIMAL, Programme

ROWS_AT_ONCE, PATHS_AT_ONCE = 600, 12
EVERY_ARC = 4000
FIRST_WIDTH, WINDOWS_A_WIDTH = 4, 4
HAIR = 1e-9


def hull(stopped: Floats) -> tuple[Floats, Floats]:
    """The intercepts and slopes of lines that lie above the protection of any number of boats."""
    lines, at = [(stopped[-1], 0.0)], 0
    while stopped[at] < stopped[-1]:
        rises = (stopped[at + 1 :] - stopped[at]) / np.arange(1, len(stopped) - at)
        lines.append((stopped[at] - at * rises.max(), rises.max()))
        at += 1 + int(np.flatnonzero(rises >= rises.max() - 1e-12)[-1])
    intercepts, slopes = np.array(lines).T
    return intercepts, slopes


class FlowBound:
    def __init__(self, sea: Sea, window: Window, incumbent: Incumbent, rng: np.random.Generator) -> None:
        self._sea, self._window, self._incumbent, self._rng = sea, window, incumbent, rng
        self._value, self._origin = sea.attacks.value[sea.span(window)], sea.span(window).start
        self._intercepts, self._slopes = hull(sea.game.stopped)
        self._programme, self._balances = Programme(HAIR), 1 + (window.width - 1) * sea.game.stations
        self._arcs, self._attacks, self._lines = (np.zeros(0, int) for _ in range(3))
        self._cover = csr_array((0, len(sea.attacks.spells) - 1))
        totals = np.r_[sea.game.boats, np.zeros(self._balances - 1)]
        self._programme.add_rows(totals, totals, csr_array((self._balances, 0)))
        self._programme.add_columns(1, 0, np.inf, csr_array((self._balances, 1)))

    def tighten(self, budget: Budget) -> None:
        """Raises the incumbent's bound as far as this window can."""
        sea, window, incumbent = self._sea, self._window, self._incumbent
        if window.width * len(sea.game.moves) <= EVERY_ARC:
            allowed = [sea.game.allowed(step) for step in range(window.first, window.last)]
            self._add_arcs(np.flatnonzero(allowed) + window.first * len(sea.game.moves))
        else:
            self._add_routes(incumbent.draws.routes[:, :, window.steps])
        gains = incumbent.gains[sea.span(window)]
        seeds = sea.worst_of_groups(window, gains - 0.97 * gains.max(initial=0), ROWS_AT_ONCE)
        self._add_rows(seeds, self._lowest(np.zeros(len(seeds))))
        simplex = DUAL
        while not incumbent.proven and (answer := self._programme.solve(budget, simplex)):
            level, shares = answer.values[0], np.maximum(answer.duals[self._balances :], 0)
            shares /= max(1.0, shares.sum())
            weights = shares * self._value[self._attacks]
            prize = np.bincount(self._attacks, weights * self._slopes[self._lines], len(self._value)).astype(float)
            most, route = sea.longest(window, prize)
            bound = weights @ (1 - self._intercepts[self._lines]) - sea.game.boats * most
            incumbent.prove(float(bound))
            if self._add_violated(answer.values[1:], max(level, incumbent.bound)):
                simplex = DUAL
            elif level > incumbent.bound + 10 * HAIR and self._add_routes(np.array([route, *self._others(prize)])):
                simplex = PRIMAL
            else:
                return

    def _others(self, prize: Floats) -> list[Ints]:
        """Routes that collect nearly as much, in other places."""
        routes = []
        for _ in range(PATHS_AT_ONCE):
            route = self._sea.longest(self._window, prize * self._rng.lognormal(0, 0.2, len(prize)))[1]
            prize = np.where(self._sea.counted(route[None, None], self._window)[0], 0.7 * prize, prize)
            routes.append(route)
        return routes

    def _lowest(self, boats: Floats) -> Ints:
        return np.asarray((self._intercepts + boats[:, None] * self._slopes).argmin(axis=1))

    def _add_violated(self, flows: Floats, level: float) -> bool:
        attacks, arcs, size = self._sea.attacks, self._arcs[flows > 0], len(self._value) + 1
        sizes = attacks.spells[arcs + 1] - attacks.spells[arcs]
        spells, flow = spans(attacks.spells[arcs], sizes), np.repeat(flows[flows > 0], sizes)
        starting, ending = (np.bincount(end[spells] - self._origin, flow, size) for end in (attacks.low, attacks.high))
        lines = self._lowest(boats := np.cumsum(starting - ending)[:-1])
        excess = self._value * (1 - self._intercepts[lines] - self._slopes[lines] * boats) - level - HAIR
        excess[self._attacks[lines[self._attacks] == self._lines]] = 0
        worst = self._sea.worst_of_groups(self._window, excess, ROWS_AT_ONCE)
        self._add_rows(worst, lines[worst])
        return len(worst) > 0

    def _add_rows(self, attacks: Ints, lines: Ints) -> None:
        value, cover = self._value[attacks], self._sea.attacks.cover(attacks + self._origin)
        cover.data *= np.repeat(value * self._slopes[lines], np.diff(cover.indptr))
        entries = hstack([np.ones((len(attacks), 1)), cover[:, self._arcs]])
        self._programme.add_rows(value * (1 - self._intercepts[lines]), np.inf, entries)
        self._attacks, self._lines = np.r_[self._attacks, attacks], np.r_[self._lines, lines]
        self._cover = vstack([self._cover, cover], format="csr")

    def _add_routes(self, routes: Ints) -> bool:
        steps = np.arange(self._window.first, self._window.last)
        return self._add_arcs(np.setdiff1d(routes + steps * len(self._sea.game.moves), self._arcs))

    def _add_arcs(self, arcs: Ints) -> bool:
        game, columns = self._sea.game, np.arange(len(arcs))
        step, move = np.divmod(arcs - self._window.first * len(game.moves), len(game.moves))
        leaves = np.where(step == 0, 0, 1 + (step - 1) * game.stations + game.moves.tail[move])
        arrives, inner = 1 + step * game.stations + game.moves.head[move], step < self._window.width - 1
        places = np.r_[leaves, arrives[inner]], np.r_[columns, columns[inner]]
        flow = csr_array((np.repeat([1.0, -1.0], [len(arcs), inner.sum()]), places), shape=(self._balances, len(arcs)))
        self._programme.add_columns(0, 0, np.inf, vstack([flow, self._cover[:, arcs]]))
        self._arcs = np.r_[self._arcs, arcs]
        return len(arcs) > 0


def prove_by_windows(sea: Sea, incumbent: Incumbent, rng: np.random.Generator, budget: Budget) -> None:
    """Ever wider windows, first around the moments at which the draws do worst."""
    width = FIRST_WIDTH
    while not (budget.over() or incumbent.proven):
        peaks = sea.peaks(incumbent.gains)
        for _ in range(WINDOWS_A_WIDTH):
            if peaks.max() > incumbent.goal and not budget.over():
                window = sea.around(int(peaks.argmax()), width)
                FlowBound(sea, window, incumbent, rng).tighten(budget)
                peaks[window.steps] = 0
        if width >= sea.game.steps:
            return
        width *= 2
