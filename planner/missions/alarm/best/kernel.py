"""The compiled searches over one guard's routes. Their arguments are a `Beat`'s: the post is the last row of `hop`."""

# Numba's own random state is the only one that compiled code can use.
# ruff: noqa: NPY002

import math
from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm.game import DETOUR_S
from planner.solving.compiling import allocating, inlined, wide

ORDERS = 24
LONGEST_RUIN = 10
COOLED, THRIFT = 0.03, 0.05


class Ways(NamedTuple):
    hop: Floats
    due: Floats
    nearest: Ints
    """Each row of `hop` in ascending order."""
    keys: Ints
    """Random numbers: a set of targets is known by the sum of its first column, and its last stop by the second."""


class Memo(NamedTuple):
    """The earliest that each set has been finished at each stop. A new entry may push an old one out."""

    key: Ints
    clock: Floats


class Limits(NamedTuple):
    """Bounds what a route can still collect by a walk that may come back to a target, and pays a fee at each."""

    table: Floats
    """By clock, stop, and which of the stop's `near` targets are barred."""
    near: Ints
    fee: Floats
    ticks_per_s: float


class Dive(NamedTuple):
    """The state of a depth-first search, so that it can be taken up again. All but the last three are by depth."""

    stop: Ints
    key: Ints
    clock: Floats
    prize: Floats
    onward: Ints
    left: Ints
    seen: Flags
    best_route: Ints
    """Ends at the first -1."""
    best: Floats


@inlined
def _onward(ways: Ways, seen: Flags, at: int, clock: float, out: Ints) -> int:
    """Lists the next stops, leaving out any whose way passes another in time, since stopping there is free."""
    count, hop = 0, ways.hop
    for stop in ways.nearest[at]:
        if hop[at, stop] == np.inf:
            break
        if not seen[stop] and clock + hop[at, stop] <= ways.due[stop]:
            passes = False
            for index in range(count):
                if hop[at, out[index]] + hop[out[index], stop] <= hop[at, stop] + DETOUR_S:
                    passes = True
                    break
            if not passes:
                out[count] = stop
                count += 1
    return count


@inlined
def _is_news(memo: Memo, key: int, clock: float) -> bool:
    slot = key & (len(memo.key) - 1)
    if memo.key[slot] == key and memo.clock[slot] <= clock:
        return False
    memo.key[slot], memo.clock[slot] = key, clock
    return True


@allocating
def list_routes(ways: Ways, memo: Memo, most_steps: int, most_routes: int) -> tuple[Ints, Ints, bool]:
    """The routes that cannot go on: (where each starts in the second, their stops, whether that is all of them)."""
    n = len(ways.due)
    starts, stops = [0], [0][:0]
    path, key, clock = np.full(n + 1, n), np.zeros(n + 1, np.int64), np.zeros(n + 1)
    onward, left, seen = np.empty((n + 1, n), np.int32), np.zeros(n + 1, np.int64), np.zeros(n + 1, np.bool_)
    left[0], depth = _onward(ways, seen, n, 0.0, onward[0]), 0
    while depth >= 0 and most_steps > 0 and len(starts) <= most_routes:
        if left[depth] == 0:
            seen[path[depth]] = False
            depth -= 1
            continue
        left[depth] -= 1
        stop = wide(onward[depth, left[depth]])
        then, with_it = clock[depth] + ways.hop[path[depth], stop], key[depth] + ways.keys[stop, 0]
        if _is_news(memo, with_it ^ ways.keys[stop, 1], then):
            depth, most_steps = depth + 1, most_steps - 1
            path[depth], key[depth], clock[depth], seen[stop] = stop, with_it, then, True
            left[depth] = _onward(ways, seen, stop, then, onward[depth])
            if depth == n:
                return np.array([0, n]), path[1:].copy(), True
            if left[depth] == 0:
                for index in range(depth):
                    stops.append(path[index + 1])
                starts.append(len(stops))
    return np.array(starts), np.array(stops), depth < 0


@allocating
def maximal(starts: Ints, members: Ints, size: int, largest_first: Ints) -> Flags:
    """Which sets lie inside no other. Of equal ones, the first is kept."""
    holders = np.zeros((size, len(largest_first) // 64 + 1), np.int64)
    kept, count = np.zeros(len(largest_first), np.bool_), 0
    for one in largest_first:
        common = 0
        for word in range((count + 63) // 64):
            common = -1
            for index in range(starts[one], starts[one + 1]):
                common &= holders[members[index], word]
                if common == 0:
                    break
            if common:
                break
        if common == 0:
            for index in range(starts[one], starts[one + 1]):
                holders[members[index], count // 64] |= 1 << (count % 64)
            kept[one], count = True, count + 1
    return kept


@allocating
def dive(ways: Ways, prize: Floats, limits: Limits, memo: Memo, state: Dive, depth: int, steps: int) -> int:
    """Looks for a route better than `state.best`. Start at depth 0; it returns the next, or -1 when all is tried."""
    n, seen = len(ways.due), state.seen
    if state.left[0] < 0:
        state.left[0] = _onward(ways, seen, n, 0.0, state.onward[0])
    while depth >= 0 and steps > 0:
        if state.left[depth] == 0:
            seen[state.stop[depth]] = False
            depth -= 1
            continue
        state.left[depth] -= 1
        stop, steps = wide(state.onward[depth, state.left[depth]]), steps - 1
        then, got = state.clock[depth] + ways.hop[state.stop[depth], stop], state.prize[depth] + prize[stop]
        state.stop[depth + 1], state.key[depth + 1] = stop, state.key[depth] + ways.keys[stop, 0]
        if got > state.best[0]:
            state.best[0] = got
            for index in range(depth + 1):
                state.best_route[index] = state.stop[index + 1]
            state.best_route[depth + 1] = -1
        seen[stop], rest, fees = True, 0.0, 0.0
        for other in range(n):
            in_time = not seen[other] and then + ways.hop[stop, other] <= ways.due[other]
            rest, fees = rest + in_time * prize[other], fees + in_time * limits.fee[other]
        if len(limits.table):
            barred = 0
            for bit in range(limits.near.shape[1]):
                barred |= seen[limits.near[stop, bit]] << bit
            rest = min(rest, fees + limits.table[int(then * limits.ticks_per_s + 1e-9), stop, barred])
        if got + rest > state.best[0] and _is_news(memo, state.key[depth + 1] ^ ways.keys[stop, 1], then):
            depth += 1
            state.clock[depth], state.prize[depth] = then, got
            state.left[depth] = _onward(ways, seen, stop, then, state.onward[depth])
        else:
            seen[stop] = False
    return depth


@allocating
def fill_table(ticks: Ints, due: Ints, gain: Floats, carried: Ints, table: Floats, visits: Floats) -> float:
    """Fills `Limits.table`, counts the best walk's visits, and returns what it gains.

    `carried[i, j, barred]` is what is barred at j after coming from i, or -1 if j itself is barred.
    """
    n = len(due)
    for clock in range(len(table) - 1, -1, -1):
        for at in range(n):
            best = table[clock, at]
            best[:] = 0.0
            for stop in range(n if clock <= due[at] else 0):
                if gain[stop] > 0 and stop != at and clock + ticks[at, stop] <= due[stop]:
                    after, memory = table[clock + ticks[at, stop], stop], carried[at, stop]
                    for barred in range(len(best)):
                        if memory[barred] >= 0:
                            best[barred] = max(best[barred], gain[stop] + after[memory[barred]])
    visits[:] = 0.0
    at, clock, barred, total = n, 0, 0, 0.0
    while True:
        most, onto = 0.0, -1
        for stop in range(n):
            then, kept = clock + ticks[at, stop], carried[at, stop, barred]
            allowed = gain[stop] > 0 and stop != at and then <= due[stop] and kept >= 0
            if allowed and gain[stop] + table[then, stop, kept] > most:
                most, onto = gain[stop] + table[then, stop, kept], stop
        if onto < 0:
            return total
        total += gain[onto]
        visits[onto] += 1
        at, clock, barred = onto, clock + ticks[at, onto], wide(carried[at, onto, barred])


@allocating
def _timed(hop: Floats, due: Floats, route: Ints, size: int, arrive: Floats, slack: Floats, seen: Flags) -> int:
    """Drops the stops that are late or not `seen`, times the rest, and returns how many those are."""
    at, clock, kept = len(due), 0.0, 0
    for index in range(size):
        stop = route[index]
        seen[stop] = seen[stop] and clock + hop[at, stop] <= due[stop]
        if seen[stop]:
            at, clock = stop, clock + hop[at, stop]
            route[kept], arrive[kept], kept = stop, clock, kept + 1
    slack[kept] = np.inf
    for index in range(kept - 1, -1, -1):
        slack[index] = min(slack[index + 1], due[route[index]] - arrive[index])
    return kept


@allocating
def _insert(
    hop: Floats, due: Floats, route: Ints, size: int, arrive: Floats, slack: Floats, seen: Flags, stop: int, most: float
) -> int:
    """Puts a stop where it adds least, if that is under `most` seconds and makes none late. Returns the new size."""
    place, at, clock = -1, len(due), 0.0
    for index in range(size + 1):
        added = hop[at, stop]
        if added < np.inf and clock + added <= due[stop]:
            if index < size:
                added += hop[stop, route[index]] - hop[at, route[index]]
            if added < most and added <= slack[index]:
                place, most = index, added
        if index < size:
            at, clock = route[index], arrive[index]
    if place < 0:
        return size
    for index in range(size, place, -1):
        route[index] = route[index - 1]
    route[place], seen[stop] = stop, True
    return _timed(hop, due, route, size + 1, arrive, slack, seen)


@allocating
def anneal(
    hop: Floats, due: Floats, prize: Floats, start: Ints, orders: Ints, spare: Ints, rounds: int, seed: int
) -> Ints:
    """A route with more prizes than `start`, by ruin and recreate. Time left over goes to the `spare` stops.

    Each row of `orders` is an order in which to try the stops that have a prize.
    """
    np.random.seed(seed)
    n, horizon, mean = len(due), due.max(), prize.sum() / orders.shape[1]
    route, now, best = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    arrive, slack, seen = np.zeros(n + 1), np.zeros(n + 1), np.zeros(n, np.bool_)
    now_size, best_size, now_score, best_score = len(start), 0, -np.inf, -np.inf
    for index in range(now_size):
        now[index] = start[index]
    for turn in range(rounds):
        seen[:], size = False, now_size
        for index in range(size):
            route[index], seen[now[index]] = now[index], prize[now[index]] > 0
        for _ in range(np.random.randint(1, 3) if turn and size else 0):
            first, dice = np.random.randint(size), np.random.random()
            if dice < 0.25:
                last = np.random.randint(first, size)
                for index in range((last - first + 1) // 2):
                    route[first + index], route[last - index] = route[last - index], route[first + index]
            else:
                for index in range(first, min(size, first + np.random.randint(1, LONGEST_RUIN + 1))):
                    seen[route[index]] = False
        size = _timed(hop, due, route, size, arrive, slack, seen)
        order = orders[np.random.randint(len(orders))]
        # A first pass takes only what pays well for its time, so that a far, cheap stop does not use it all up.
        rate = horizon / max(now_score, mean) / (2 * np.random.random() + 1e-3)
        for choosy in (True, False):
            for stop in order:
                if not seen[stop]:
                    most = rate * prize[stop] + DETOUR_S if choosy else np.inf
                    size = _insert(hop, due, route, size, arrive, slack, seen, stop, most)
        got = 0.0
        for index in range(size):
            got += prize[route[index]]
        score = got - THRIFT * mean * size * (arrive[size - 1] / horizon if size else 0.0) / 10
        if got > best_score:
            best_size, best_score = size, got
            for index in range(size):
                best[index] = route[index]
        if score > now_score + 0.5 * mean * COOLED ** (turn / rounds) * math.log(np.random.random() + 1e-300):
            now, route, now_size, now_score = route, now, size, score
    seen[:] = False
    for index in range(best_size):
        seen[best[index]] = True
    size = _timed(hop, due, best, best_size, arrive, slack, seen)
    for stop in spare:
        if not seen[stop]:
            size = _insert(hop, due, best, size, arrive, slack, seen, stop, np.inf)
    return best[:size]


@allocating
def latest_starts(hop: Floats, due: Floats) -> Floats:
    """By set of stops (as bits) and first stop: the latest arrival there that leaves time for all the set."""
    n = len(due)
    latest = np.full((1 << n, n), -np.inf)
    for members in range(1, 1 << n):
        for first in range(n):
            rest = members ^ (1 << first)
            if rest < members:
                limit = np.inf if rest == 0 else -np.inf
                for second in range(n):
                    limit = max(limit, latest[rest, second] - hop[first, second])
                latest[members, first] = min(limit, due[first])
    return latest
