"""The papers' three ways to list one guard's routes. Stops are numbered as in the `Beat`, and the post is -1."""

import math
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from planner.arrays import Ints
from planner.missions.alarm.game import DETOUR_S, Beat, Route
from planner.scenario.values import Json
from planner.solving.budget import Budget

# About 1 GB.
MOST_STATES = 2_500_000


class Listing(NamedTuple):
    routes: list[Route]
    exact: bool
    """Whether every set that can be covered lies within one of them."""


def maximal(routes: Iterable[Route]) -> list[Route]:
    """One route for each set that lies inside no other."""
    kept: list[Route] = []
    holders: dict[int, int] = {}
    for route in sorted(routes, key=len, reverse=True):
        common = (1 << len(kept)) - 1
        for stop in route:
            common &= holders.get(stop, 0)
        if not common:
            for stop in route:
                holders[stop] = holders.get(stop, 0) | 1 << len(kept)
            kept.append(route)
    return kept


def covering_sets(beat: Beat, budget: Budget, rng: np.random.Generator, options: Json) -> Listing:
    """Grows sets a target at a time, keeping the earliest finish of each set at each last target."""
    hop, due = beat.hop.tolist(), beat.due.tolist()
    nearest = [[stop for stop in np.argsort(row, kind="stable").tolist() if row[stop] < math.inf] for row in hop]
    # A trail is (its last stop, the trail before it), so that routes share their beginnings.
    level: dict[tuple[int, int], tuple[float, Any]] = {(0, -1): (0.0, None)}
    ends: dict[int, Any] = {}
    while level:
        grown: dict[tuple[int, int], tuple[float, Any]] = {}
        for done, ((covered, at), (clock, trail)) in enumerate(level.items()):
            if len(grown) + len(level) + len(ends) > MOST_STATES or (done % 256 == 0 and budget.over()):
                some = [
                    *list(ends.values())[-500:],
                    *(trail for _, trail in list(level.values())[:: 1 + len(level) // 1500]),
                ]
                return Listing(maximal(map(_unwound, some)), False)
            here, steps = hop[at], list[int]()
            for stop in nearest[at]:
                if covered >> stop & 1 or (then := clock + here[stop]) > due[stop]:
                    continue
                if not any(here[other] + hop[other][stop] <= here[stop] + DETOUR_S for other in steps):
                    steps.append(stop)
                    if then < grown.get(key := (covered | 1 << stop, stop), (math.inf,))[0]:
                        grown[key] = then, (stop, trail)
            if not steps:
                ends[covered] = trail
        level = grown
    return Listing(maximal(map(_unwound, ends.values())), True)


def _unwound(trail: Any) -> Route:
    stops = []
    while trail:
        stop, trail = trail
        stops.append(stop)
    return tuple(stops[::-1])


def branch_and_bound(beat: Beat, budget: Budget, rng: np.random.Generator, options: Json) -> Listing:
    """Inserts targets anywhere, depth first. The first insertions, a share `rho` of the targets, never backtrack."""
    hop, due = beat.hop.tolist(), beat.due.tolist()
    tight = (beat.due < options["delta"] * beat.hop[-1]).tolist()
    greedy = math.ceil(options["rho"] * len(due))

    def longer(route: Route) -> Iterator[Route]:
        arrive = list(accumulate(hop[a][b] for a, b in pairwise((-1, *route))))
        slack = [due[stop] - clock for stop, clock in zip(route, arrive, strict=True)]
        later, found = [*list(accumulate(slack[::-1], min))[::-1], math.inf], []
        for stop in set(range(len(due))) - set(route):
            for place, (before, clock) in enumerate(zip((-1, *route), (0.0, *arrive), strict=True)):
                own, after = due[stop] - clock - hop[before][stop], route[place : place + 1]
                added = sum(hop[before][stop] + hop[stop][next] - hop[before][next] for next in after)
                if own >= 0 and added <= later[place]:
                    found.append((tight[stop], min(own, later[0] - added), place, stop))
        found.sort(reverse=True)
        if not found:
            ends[frozenset(route)] = route
        return (
            (*route[:place], stop, *route[place:]) for *_, place, stop in found[: 1 if len(route) <= greedy else None]
        )

    ends: dict[frozenset[int], Route] = {}
    # Routes whose extensions have all been tried. Each stands for those that were closed below it.
    closed: list[Route] = []
    roots = sorted(range(len(due)), key=lambda stop: (not tight[stop], due[stop] - hop[-1][stop]))
    stack: list[tuple[Route, Iterator[Route], int]] = [((), ((stop,) for stop in roots), 0)]
    while stack:
        if budget.over():
            return Listing(maximal([*list(ends.values())[-2000:], stack[-1][0]]), False)
        if (route := next(stack[-1][1], None)) is None:
            route, _, known = stack.pop()
            if len(route) > greedy:
                closed[known:] = [route]
        elif not any(_holds_in_order(route, part) for part in closed):
            stack.append((route, longer(route), len(closed)))
    return Listing(maximal(ends.values()), greedy == 0)


def _holds_in_order(route: Route, part: Route) -> bool:
    rest = iter(route)
    return all(stop in rest for stop in part)


def monotonic(beat: Beat, budget: Budget, rng: np.random.Generator, options: Json) -> Listing:
    """The longest routes that keep to one order of the targets, for three natural orders and some random ones."""
    n, first = len(beat.due), beat.hop[-1]
    orders = [np.lexsort((rng.random(n), key)) for key in (first, beat.due, beat.due - first)]
    routes: list[Route] = []
    for order in [*orders, *(rng.permutation(n) for _ in range(options["orders"]))]:
        routes += _keeping_to(beat, order, budget)
        if budget.over():
            break
    return Listing(maximal(routes), False)


def _keeping_to(beat: Beat, order: Ints, budget: Budget) -> Iterator[Route]:
    ordered = beat.only(order)
    first, n = ordered.hop[-1], len(order)
    delay = np.where(np.tri(n, dtype=bool), np.inf, first[:, None] + ordered.hop[:n] - first)
    late = alone = first - ordered.due
    # By length less 2, and first stop: the second stop of the least late route.
    second: list[Ints] = []
    while (late <= 0).any():
        for start in np.flatnonzero(late <= 0).tolist():
            stops = [start]
            for onward in second[::-1]:
                stops.append(int(onward[stops[-1]]))
            yield tuple(order[stops].tolist())
        if budget.over():
            return
        second.append((late + delay).argmin(axis=1))
        late = np.maximum(alone, late[second[-1]] + delay[np.arange(n), second[-1]])


LISTERS = {"covering-sets": covering_sets, "branch-and-bound": branch_and_bound, "monotonic": monotonic}
