"""Compiled annealing of a fixed round, in which a target may come many times.

A change shifts every later visit, so its exact worth takes a pass over the round. Most changes are turned down before
that, on their extra steps and on the gaps of the targets that they add or drop.
"""

# ruff: noqa: NPY002 - these calls reach numba's generator, which is each thread's own

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from planner.arrays import Floats, Ints
from planner.solving.compiling import allocating, compiled, inlined

LONGEST_PIECE = 30
BARRED = 2**40
# The worth of a step differs along the round, so an estimate gives it this much of the benefit of the doubt.
DOUBT = 0.25

# Numba tests a signed index for being negative.
_index = cast(Callable[[object], int], np.uint64)


class Prices(NamedTuple):
    """A round costs the log of the sum over the targets of (their gaps' costs a step) ** 2 ** `squarings`."""

    steps: Ints
    near: Ints
    table: Floats
    """By target, the cost of a gap of 0, 1, 2, … strides."""
    strides_a_step: Floats
    squarings: int
    elasticity: float
    """How the cost grows with the log of the round's length. With 0, each target comes once and only length counts."""


class Ring(NamedTuple):
    visits: Ints
    times: Ints
    later: Ints
    """The place of the same target's next visit."""
    earlier: Ints
    first: Ints
    tally: Ints
    costs: Floats


@inlined
def _below(n: int) -> int:
    return int(np.random.random() * n)


@inlined
def _cost(prices: Prices, target: int, gap: int) -> float:
    along = gap * prices.strides_a_step[target]
    cell = _index(min(int(along), prices.table.shape[1] - 2))
    low = prices.table[target, cell]
    return float(low + (along - cell) * (prices.table[target, cell + _index(1)] - low))


@inlined
def _raised(prices: Prices, cost: float) -> float:
    cost = max(cost, 0.0)
    for _ in range(prices.squarings):
        cost *= cost
    return cost


@compiled
def _measure(prices: Prices, ring: Ring, size: int) -> float:
    """Fills in the ring from its visits, and returns the sum whose log is its cost."""
    visits, times, later, earlier, first, tally, costs = ring
    now, at, targets = 0, _index(visits[size - 1]), len(first)
    for place in range(size):
        # For now, each target's last place.
        first[_index(visits[place])] = place
    tally[:], costs[:] = 0, 0.0
    for place in range(size):
        target = _index(visits[place])
        now, at, before = now + prices.steps[at, target], target, _index(first[target])
        times[place], later[before], earlier[place], first[target] = now, place, before, place
        tally[target] += 1
    times[size], total = now, 1e-300
    for place in range(size if prices.elasticity else 0):
        gap = times[place] - times[_index(earlier[place])]
        costs[_index(visits[place])] += _cost(prices, _index(visits[place]), gap + now * (gap <= 0))
    for target in range(targets):
        if not tally[target]:
            return np.inf
        first[target] = later[first[target]]
        total += _raised(prices, costs[target] / now)
    return total


@inlined
def _at(place: int, size: int) -> int:
    return place - size if place >= size else place + size if place < 0 else place


@inlined
def _some_visit(ring: Ring, target: int) -> int:
    place = int(ring.first[target])
    for _ in range(_below(ring.tally[target])):
        place = ring.later[place]
    return place


@inlined
def _next_visit(ring: Ring, target: int, after: int) -> int:
    place = int(ring.first[target])
    for _ in range(ring.tally[target]):
        if place > after:
            break
        place = ring.later[place]
    return place


@inlined
def _neighbour(prices: Prices, target: int) -> int:
    return int(prices.near[target, int(np.random.random() * np.random.random() * prices.near.shape[1])])


@inlined
def _propose(prices: Prices, ring: Ring, size: int, piece: Ints, start: int) -> tuple[int, int, int]:
    """(how many visits after `start` go, how many of `piece` come, the place after which they do)."""
    visits, sort = ring.visits, np.random.random() * (1 if prices.elasticity else 0.5)
    if sort < 0.2:
        gone = _at(_next_visit(ring, _neighbour(prices, visits[start]), start) - start, size)
        # Turning a long stretch round upsets the gaps of a round of many laps, so it is seldom tried.
        seldom = prices.elasticity and gone > LONGEST_PIECE and sort > 0.005
        return 0 if seldom else gone, -1, start
    if sort < 0.5:
        gone = min(size - 2, 1 + _below(3 if sort < 0.45 else LONGEST_PIECE))
        way = 1 if np.random.random() < 0.5 else -1
        for index in range(gone):
            piece[index] = visits[_at(start + (1 + index if way > 0 else gone - index), size)]
        behind = _below(2)
        beside = _neighbour(prices, piece[behind * max(0, gone - 1)])
        place = _next_visit(ring, beside, start)
        place = _some_visit(ring, beside) if sort < 0.25 else ring.earlier[place] if _below(2) else place
        return gone, gone, _at(place - behind, size)
    if sort < 0.62:
        return 1 + _below(1 + _below(6)), 0, start
    if sort < 0.8:
        piece[0] = _neighbour(prices, visits[start])
        return int(sort < 0.67), 1, start
    # What another lap does from here.
    way, copied = 1 if np.random.random() < 0.7 else -1, min(size - 2, 1 + _below(1 + _below(12)))
    source = _some_visit(ring, visits[start] if sort < 0.92 else _neighbour(prices, visits[start]))
    source -= way * (sort >= 0.92)
    for index in range(copied):
        piece[index] = visits[_at(source + way * (1 + index), size)]
    gone = _at(_next_visit(ring, piece[max(0, copied - 1)], start) - start, size)
    return gone if gone <= 16 else 0, copied, start


@inlined
def _same(ring: Ring, size: int, piece: Ints, start: int, count: int) -> bool:
    index = 0
    while index < count and piece[index] == ring.visits[_at(start + 1 + index, size)]:
        index += 1
    return index == count


@inlined
def _extra_steps(prices: Prices, ring: Ring, size: int, piece: Ints, start: int, gone: int, come: int, to: int) -> int:
    visits, steps, resume = ring.visits, prices.steps, _at(start + gone + 1, size)
    if come < 0:
        first, last = visits[_at(start + 1, size)], visits[_at(resume - 1, size)]
        new = steps[visits[start], last] + steps[first, visits[resume]]
        return int(new - steps[visits[start], first] - steps[last, visits[resume]])
    extra, at, goal = -_at(ring.times[resume] - ring.times[start], ring.times[size]), visits[to], visits[resume]
    if to != start:
        goal = visits[_at(to + 1, size)]
        extra += steps[visits[start], visits[resume]] - steps[at, goal]
    for index in range(come):
        extra, at = extra + steps[at, piece[index]], piece[index]
    return int(extra + steps[at, goal])


@inlined
def _split(prices: Prices, ring: Ring, size: int, target: int, before: int, after: int, time: int) -> float:
    """What a visit between two others saves."""
    period = ring.times[size]
    whole = _at(ring.times[after] - ring.times[before], period) if after != before else period
    part = min(whole, _at(time - ring.times[before], period))
    return _cost(prices, target, whole) - _cost(prices, target, part) - _cost(prices, target, whole - part)


@inlined
def _own_change(prices: Prices, ring: Ring, size: int, piece: Ints, move: tuple[int, ...], changes: Floats) -> float:
    """About how much the sum grows through the gaps of the visits that go and come. `changes` stays all 0."""
    start, gone, come, to = move
    for index in range(gone):
        place = _at(start + 1 + index, size)
        target = ring.visits[place]
        if ring.tally[target] == 1:
            changes[target] += ring.costs[target]
        else:
            changes[target] += _split(
                prices, ring, size, target, ring.earlier[place], ring.later[place], ring.times[place]
            )
    for index in range(come):
        target = piece[index]
        after = _next_visit(ring, target, to)
        before = ring.earlier[after]
        after = ring.later[after] if 0 < _at(after - start, size) <= gone else after
        before = ring.earlier[before] if 0 < _at(before - start, size) <= gone else before
        if 0 < _at(after - start, size) <= gone:
            changes[target] = 0.0
        else:
            time = ring.times[to] + prices.steps[ring.visits[to], target]
            changes[target] -= _split(prices, ring, size, target, before, after, time)
    growth, share = 0.0, 1 / ring.times[size]
    for index in range(gone + come):
        target = piece[index - gone] if index >= gone else ring.visits[_at(start + 1 + index, size)]
        if changes[target]:
            cost = ring.costs[target]
            growth += _raised(prices, (cost + changes[target]) * share) - _raised(prices, cost * share)
            changes[target] = 0.0
    return growth


@inlined
def _copy(visits: Ints, size: int, first: int, count: int, result: Ints, filled: int) -> None:
    before_end = min(count, size - first)
    source, dest = visits[first:], result[filled:]
    for index in range(before_end):
        dest[index] = source[index]
    dest = dest[before_end:]
    for index in range(count - before_end):
        dest[index] = visits[index]


@compiled
def _apply(visits: Ints, size: int, piece: Ints, move: tuple[int, ...], result: Ints) -> int:
    start, gone, come, to = move
    resume, added = _at(start + gone + 1, size), gone if come < 0 else come
    ahead = _at(to - resume, size) + 1
    _copy(visits, size, resume, ahead, result, 0)
    for index in range(added):
        result[ahead + index] = visits[_at(start + gone - index, size)] if come < 0 else piece[index]
    _copy(visits, size, _at(to + 1, size), size - gone - ahead, result, ahead + added)
    return size - gone + added


@allocating
def _ring(room: int, targets: int) -> Ring:
    places, own = np.zeros((4, room + 1), np.int64), np.zeros((2, targets), np.int64)
    return Ring(places[0], places[1], places[2], places[3], own[0], own[1], np.zeros(targets))


@allocating
def anneal(prices: Prices, visits: Ints, room: int, tries: int, heat: float, seed: int) -> tuple[Ints, Ints]:
    """(the last round, the best on the way), of at most `room` visits. `heat` is in steps."""
    np.random.seed(seed)
    rings = _ring(room, len(prices.steps)), _ring(room, len(prices.steps))
    rings[0].visits[: len(visits)], best = visits, np.empty(room, np.int64)
    scratch = np.zeros(LONGEST_PIECE, np.int64), np.zeros(len(prices.steps))
    side, size, best_size = _anneal(prices, rings, len(visits), best, scratch[0], scratch[1], tries, heat)
    return rings[side].visits[:size].copy(), best[:best_size].copy()


@compiled
def _anneal(
    prices: Prices,
    rings: tuple[Ring, Ring],
    size: int,
    best: Ints,
    piece: Ints,
    changes: Floats,
    tries: int,
    heat: float,
) -> tuple[int, int, int]:
    side, best_size, least = 0, 0, np.inf
    ring, trial = rings
    total = _measure(prices, ring, size)
    for _ in range(tries):
        period = ring.times[size]
        if (total if prices.elasticity else period) < least or not best_size:
            best_size, least = size, total if prices.elasticity else period
            for place in range(size):
                best[place] = ring.visits[place]
        start = _below(size)
        gone, come, to = _propose(prices, ring, size, piece, start)
        if gone > size - 2 or 0 < _at(to - start, size) <= gone or size + come - gone > len(best):
            continue
        if gone < 2 if come < 0 else (to == start and gone == come and _same(ring, size, piece, start, gone)):
            continue
        extra, move = _extra_steps(prices, ring, size, piece, start, gone, come, to), (start, gone, come, to)
        guess = float(extra)
        if prices.elasticity:
            guess -= DOUBT * abs(extra)
            if come >= 0:
                growth = _own_change(prices, ring, size, piece, move, changes) / total
                guess += (growth if growth < 0.1 else np.log1p(growth)) * period / prices.elasticity
        if guess > 12 * heat:
            continue
        allowed = -heat * np.log(np.random.random() + 1e-300)
        if guess > allowed:
            continue
        new_size = _apply(ring.visits, size, piece, move, trial.visits)
        new_total = _measure(prices, trial, new_size)
        worse = float(trial.times[new_size] - period)
        if prices.elasticity and worse < BARRED / 2:
            worse = np.log(new_total / total) * period / prices.elasticity
        if worse <= allowed:
            ring, trial, side, size, total = trial, ring, 1 - side, new_size, new_total
    return side, size, best_size
