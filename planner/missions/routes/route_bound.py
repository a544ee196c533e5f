"""A bound that closes the gap where routes are short enough to list.

Suppose the attacker picks targets with chances y. No lottery then holds him below
`y · value - (the most that one day takes off it)`. Column generation finds the y that proves most.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.routes.game import Game
from planner.missions.routes.links import Links
from planner.solving.budget import Budget
from planner.solving.mixer import Mixer

MOST_TARGETS = 56  # A state packs its set and its last visit into 63 bits.
VISIT_BITS = 7
MOST_STATES = 3_000_000
STATES_AT_ONCE = 20_000
MOST_CELLS = 4e9

# Takes prizes. Gives (a ceiling on what one column collects, good columns).
Pricer = Callable[[Floats], tuple[float, list[Flags]]]


def route_sets(links: Links, budget: Budget) -> Flags | None:
    """Rows of targets, such that what any route watches lies within one. None if there are too many."""
    visits, stops = links.depot, int(links.owner.max()) + 1
    bit = np.int64(1) << links.owner.astype(np.int64)
    takes = links.gap[:, :visits] + links.service[:visits]
    latest = 1 - links.gap[:visits, visits]
    on_the_way = _on_the_way(links, bit)
    # The soonest that a vehicle can have made just these visits, ending with this one.
    seen, last, time = np.zeros(1, np.int64), np.full(1, visits), np.zeros(1)
    found, states = [seen], 0
    while len(seen):
        keys, times = [], []
        for first in range(0, len(seen), STATES_AT_ONCE):
            part = slice(first, first + STATES_AT_ONCE)
            then, had = time[part, None] + takes[last[part]], seen[part, None]
            state, visit = np.nonzero((then <= latest) & (had & bit == 0) & (on_the_way[last[part]] & ~had == 0))
            keys.append((seen[part][state] | bit[visit]) << VISIT_BITS | visit)
            times.append(then[state, visit])
            if budget.over() or sum(map(len, keys)) > 3 * MOST_STATES - states:
                return None
        key, which = np.unique(np.concatenate(keys), return_inverse=True)
        time = np.full(len(key), np.inf)
        np.minimum.at(time, which, np.concatenate(times))
        seen, last = key >> VISIT_BITS, key & (1 << VISIT_BITS) - 1
        found.append(np.unique(seen))
        if (states := states + len(key)) > MOST_STATES:
            return None
    sets = np.concatenate([_outside(smaller, larger, stops) for smaller, larger in pairwise(found)])
    return (sets[:, None] >> links.stop & 1).astype(bool)


def _on_the_way(links: Links, bit: Ints) -> Ints:
    """For each link, the targets that it passes at no cost. A vehicle that lacks one need not take the
    link: going by way of that target is no worse."""
    visits, gap = links.depot, links.gap
    passed = np.zeros((visits + 1, visits), dtype=np.int64)
    for visit in range(visits):
        there, onward = gap[:, visit, None] + links.service[visit], gap[visit, :visits]
        # Strictly nearer, or two targets at one place would each wait for the other.
        free = (there + onward <= gap[:, :visits] + 1e-13) & (gap[:, visit, None] < gap[:, :visits] - 1e-9)
        passed |= np.where(free, bit[visit], 0)
    return passed & ~bit


def _outside(smaller: Ints, larger: Ints, stops: int) -> Ints:
    """The smaller sets that are not a larger one less a stop. Both are sorted."""
    for stop in range(stops if len(larger) else 0):
        grown = smaller | np.int64(1) << stop
        smaller = smaller[larger[np.searchsorted(larger, grown) % len(larger)] != grown]
    return smaller


def levels_from_routes(game: Game, targets: Ints, sets: Flags, budget: Budget) -> Iterator[float]:
    """Proven levels: first as if no two vehicles ever watched the same target, then for whole days."""
    value, gain, routes = game.value[targets], game.gain[targets], sets.astype(float)

    def best_routes(prizes: Floats) -> tuple[float, list[Flags]]:
        worth = routes @ prizes
        return float(worth.max()), list(sets[np.argsort(-worth)[:10]])

    yield from _levels(value, game.vehicles * gain, best_routes, budget)
    if game.vehicles > 1:
        yield from _levels(value, gain, lambda prizes: _BestDay(routes, prizes, game.vehicles, budget).result(), budget)


def _levels(value: Floats, gain: Floats, price: Pricer, budget: Budget) -> Iterator[float]:
    mixer: Mixer[None] = Mixer(value, gain, np.zeros(len(value)), np.ones(len(value), dtype=bool))
    columns = [np.zeros(len(value), dtype=bool)]
    while mixer.add([None] * len(columns), columns) and (mix := mixer.solve(budget)):
        chances = np.maximum(0, mix.prizes / gain)
        chances /= chances.sum()
        ceiling, columns = price(chances * gain)
        yield float(chances @ value - ceiling)


class _BestDay:
    """Branch and bound for the routes whose union collects most. Cut short, it still gives a ceiling."""

    def __init__(self, routes: Floats, prizes: Floats, vehicles: int, budget: Budget) -> None:
        self._budget, self._cells = budget, 0.0
        self._best, self._ceiling = -1.0, 0.0
        self._days: list[Flags] = []
        self._branch(routes, prizes, np.zeros(len(prizes), dtype=bool), 0.0, vehicles)

    def result(self) -> tuple[float, list[Flags]]:
        return max(self._best, self._ceiling), self._days[-10:]

    def _branch(self, routes: Floats, prizes: Floats, watched: Flags, collected: float, vehicles: int) -> None:
        """Takes routes in order of what they would add, so the later ones add no more than this one."""
        worth = routes @ prizes
        self._cells += 20 * routes.size + 50_000
        if vehicles == 1 or worth.max() <= 0:
            if collected + worth.max() > self._best:
                self._best = collected + float(worth.max())
                self._days.append(watched | (routes[worth.argmax()] > 0))
            return
        # The others add at most the best route's worth each, so a weaker route than this cannot help.
        useful = np.flatnonzero(collected + worth + (vehicles - 1) * worth.max() > self._best)
        order = useful[np.argsort(-worth[useful])]
        routes, worth = routes[order], worth[order]
        for index, route in enumerate(routes):
            hope = collected + min(float(worth[index : index + vehicles].sum()), float(prizes.sum()))
            if hope <= self._best + 1e-13 * hope:
                return
            if self._days and (self._cells > MOST_CELLS or self._budget.over()):
                self._ceiling = max(self._ceiling, hope)
                return
            self._branch(
                routes[index:],
                prizes * (1 - route),
                watched | (route > 0),
                collected + float(worth[index]),
                vehicles - 1,
            )
