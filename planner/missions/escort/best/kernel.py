"""The compiled re-routing of boats, each by a longest path through time.

A `route` holds moves for the steps from `first` on. Arrays by attack start at that step's first attack.
"""

from typing import NamedTuple

import numpy as np

from planner.arrays import Floats, Ints
from planner.solving.compiling import allocating, inlined

# Each term of the potential is the fourth power of the one before, and counts this much more.
TERM_RATIO = 6.0
TERMS = 6
STEEPEST = 4 ** (TERMS - 1)


class Chart(NamedTuple):
    """The arrays of `Moves` and `Attacks`."""

    stations: int
    tail: Ints
    head: Ints
    effort: Floats
    """What sailing each move costs, in a whole step and in the last. Infinite where it is too far."""
    continues: Ints
    """The move that each carries on at the same speed, or -1."""
    first: Ints
    spells: Ints
    move: Ints
    low: Ints
    high: Ints
    value: Floats
    part: Floats
    """Each attack's weight when tidying: the dearest ferry of a step counts 1, however many attacks it makes."""
    added: Floats
    """By size of a group and boats already in range: how much more protection it brings."""


class Aim(NamedTuple):
    peak: float
    steepness: float
    """The potential grows like exp(steepness × gain) near the peak, and ever more gently below it."""
    fare: float
    """What a unit of effort costs."""
    change: float
    """The effort of a change of speed or course."""
    cap: float
    """No gain may be raised above this."""


@inlined
def _potential(gain: float, peak: float, slope: float) -> float:
    term = max(1 + (gain - peak) * slope, 0.0)
    total = term
    for _ in range(TERMS - 1):
        # The floor keeps the powers clear of denormal numbers, which are slow.
        square = max(term, 1e-50) * max(term, 1e-50)
        term = square * square
        total = total * (1 / TERM_RATIO) + term
    return total


@inlined
def _count_in(chart: Chart, route: Ints, first: int, counts: Ints, boats: int) -> None:
    origin = chart.first[first]
    for step in range(len(route)):
        arc = (first + step) * len(chart.tail) + route[step]
        for spell in range(chart.spells[arc], chart.spells[arc + 1]):
            for attack in range(chart.low[spell] - origin, chart.high[spell] - origin):
                counts[attack] += boats


@inlined
def _pay(chart: Chart, route: Ints, first: int, counts: Ints, boats: int, gain: Floats, chance: float) -> None:
    """Moves the gains by `chance` times what this group adds to the boats that are counted."""
    origin = chart.first[first]
    for step in range(len(route)):
        arc = (first + step) * len(chart.tail) + route[step]
        for spell in range(chart.spells[arc], chart.spells[arc + 1]):
            for attack in range(chart.low[spell] - origin, chart.high[spell] - origin):
                gain[attack] += chance * chart.value[origin + attack] * chart.added[boats, counts[attack]]


@allocating
def longest(
    chart: Chart, route: Ints, first: int, prize: Floats, fare: float, change: float, tied: Ints, duty: Ints
) -> float:
    """Rewrites `route` as the one that collects most, less its fares, and returns that sum.

    `tied` says whether its start, and its end, must stay. It must cover the attacks that `duty` marks, if not empty.
    """
    moves, origin, last = len(chart.tail), chart.first[first], len(chart.first) - 2
    label, onward = np.full(chart.stations, -np.inf if tied[0] else 0.0), np.empty(chart.stations)
    label[chart.tail[route[0]]] = 0.0
    came, score = np.zeros((len(route), chart.stations), np.int32), np.empty(moves)
    # With a cost for changes, each move has a label too, and notes whether it carried on from the one before.
    carried = np.zeros((len(route) if change else 0, moves), np.bool_)
    by_move = np.full(moves + 1, -np.inf)
    sums, done, total = np.zeros(len(prize) + 1), np.zeros(moves), 0.0
    for step in range(len(route)):
        at = first + step
        begin, end = chart.first[at] - origin, chart.first[at + 1] - origin
        spells = range(chart.spells[at * moves], chart.spells[(at + 1) * moves])
        effort, toll = chart.effort[1 if at == last else 0], fare + 1e-300
        for move in range(moves):
            score[move] = -toll * effort[move]
        sums[begin] = 0.0
        for attack in range(begin, end):
            sums[attack + 1] = sums[attack] + prize[attack]
        for spell in spells:
            score[chart.move[spell]] += sums[chart.high[spell] - origin] - sums[chart.low[spell] - origin]
        if len(duty):
            for attack in range(begin, end):
                sums[attack + 1] = sums[attack] + duty[attack]
            if sums[end]:
                done[:] = 0.0
                for spell in spells:
                    done[chart.move[spell]] += sums[chart.high[spell] - origin] - sums[chart.low[spell] - origin]
                for move in range(moves):
                    score[move] = score[move] if done[move] == sums[end] else -np.inf
        if change:
            for move in range(moves):
                afresh, steady = label[chart.tail[move]] - toll * change, by_move[chart.continues[move]]
                carried[step, move] = steady >= afresh
                score[move] += max(steady, afresh)
        else:
            for move in range(moves):
                score[move] += label[chart.tail[move]]
        onward[:] = -np.inf
        for move in range(moves):
            if score[move] > onward[chart.head[move]]:
                onward[chart.head[move]], came[step, chart.head[move]] = score[move], move
        # Kept near 0, or a peak's prizes would swamp those of the quiet steps after it.
        most = onward.max()
        for place in range(chart.stations):
            label[place] = onward[place] - most
        for move in range(moves if change else 0):
            by_move[move] = score[move] - most
        total += most
    station = chart.head[route[-1]] if tied[1] else label.argmax()
    total += label[station]
    if total > -np.inf:
        for step in range(len(route) - 1, -1, -1):
            steadily = change > 0 and step + 1 < len(route) and carried[step + 1, route[step + 1]]
            route[step] = chart.continues[route[step + 1]] if steadily else came[step, station]
            station = chart.tail[route[step]]
    return float(total)


@allocating
def counted(chart: Chart, routes: Ints, first: int) -> Ints:
    """How many boats are in range, by draw and attack."""
    counts = np.zeros((len(routes), chart.first[first + routes.shape[2]] - chart.first[first]), np.int16)
    for draw in range(len(routes)):
        for boat in range(routes.shape[1]):
            _count_in(chart, routes[draw, boat], first, counts[draw], 1)
    return counts


@allocating
def soften(
    chart: Chart, routes: Ints, first: int, sizes: Ints, chances: Floats, gain: Floats, aim: Aim, tied: Ints
) -> None:
    """Re-routes each group of boats of each draw in turn to lower the potential of the gains, and updates those."""
    value, slope = chart.value[chart.first[first] :], aim.steepness / STEEPEST
    counts, prize, part = np.zeros(len(gain), np.int16), np.empty(len(gain)), chart.part[chart.first[first] :]
    duty = np.zeros(len(gain) if aim.cap < np.inf else 0, np.int64)
    for draw in range(len(routes)):
        counts[:] = 0
        for group in range(len(sizes)):
            _count_in(chart, routes[draw, group], first, counts, sizes[group])
        for group in range(len(sizes)):
            route, boats, chance = routes[draw, group], sizes[group], chances[draw]
            _count_in(chart, route, first, counts, -boats)
            _pay(chart, route, first, counts, boats, gain, chance)
            added = chart.added[boats]
            for attack in range(len(gain)):
                prize[attack] = chance * value[attack] * added[counts[attack]]
            for attack in range(len(duty)):
                duty[attack] = gain[attack] > aim.cap and prize[attack] > 0
            for attack in range(len(gain)):
                before = gain[attack]
                prize[attack] = _potential(before, aim.peak, slope) - _potential(
                    before - prize[attack], aim.peak, slope
                )
            for attack in range(len(duty)):
                prize[attack] *= part[attack]
            longest(chart, route, first, prize, aim.fare * chance * boats, aim.change, tied, duty)
            _pay(chart, route, first, counts, boats, gain, -chance)
            _count_in(chart, route, first, counts, boats)


@allocating
def chase(chart: Chart, routes: Ints, first: int, worth: Floats, fare: float, tied: Ints, afresh: Ints) -> None:
    """Re-routes each boat of each draw in turn for the most protection, weighed by `worth`.

    The first `afresh[draw]` boats are not counted until their turn.
    """
    counts, prize, duty = np.zeros(len(worth), np.int16), np.empty(len(worth)), np.zeros(0, np.int64)
    for draw in range(len(routes)):
        counts[:] = 0
        for boat in range(afresh[draw], routes.shape[1]):
            _count_in(chart, routes[draw, boat], first, counts, 1)
        for boat in range(routes.shape[1]):
            if boat >= afresh[draw]:
                _count_in(chart, routes[draw, boat], first, counts, -1)
            for attack in range(len(worth)):
                prize[attack] = worth[attack] * chart.added[1, counts[attack]]
            longest(chart, routes[draw, boat], first, prize, fare, 0.0, tied, duty)
            _count_in(chart, routes[draw, boat], first, counts, 1)
