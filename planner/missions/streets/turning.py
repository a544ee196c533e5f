"""The compiled removal of U-turns and turns from a walk. Its nuisance is in seconds that a driver would gladly add."""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.solving.compiling import allocating, inlined

U_TURN_S, TURN_S = 90.0, 6.0
# The cosines of a turn, and of one that is as bad as a U-turn.
TURN, HAIRPIN = 0.7, -0.9
MOST_SETTLED = 1500


class Roads(NamedTuple):
    """The arcs from node v are `leaving[starts[v] : starts[v + 1]]`."""

    depot: int
    starts: Ints
    leaving: Ints
    tail: Ints
    head: Ints
    time: Floats
    back: Ints
    """The same street the other way, or -1."""
    headings: Floats
    """East and north as an arc sets out, and as it arrives."""
    fork: Flags
    """By node: whether more than two streets meet there."""


@inlined
def _nuisance(roads: Roads, before: int, after: int) -> float:
    """Of going from one arc on to another. -1 is the depot's yard."""
    if before < 0 or after < 0:
        return 0.0
    if roads.back[before] == after:
        return U_TURN_S
    if not roads.fork[roads.head[before]]:
        return 0.0
    cosine = roads.headings[before, 2] * roads.headings[after, 0] + roads.headings[before, 3] * roads.headings[after, 1]
    return U_TURN_S if cosine < HAIRPIN else TURN_S if cosine < TURN else 0.0


@inlined
def _at(walk: Ints, index: int) -> int:
    return int(walk[index]) if 0 <= index < len(walk) else -1


@inlined
def _crossed(roads: Roads, walk: Ints, i: int, j: int) -> float:
    """The nuisance saved if two passes of a node, before arcs i and j, swap their ways on."""
    a, b, c, d = _at(walk, i - 1), _at(walk, i), _at(walk, j - 1), _at(walk, j)
    return _nuisance(roads, a, b) + _nuisance(roads, c, d) - _nuisance(roads, a, d) - _nuisance(roads, c, b)


@allocating
def nuisance(roads: Roads, walk: Ints) -> float:
    total = 0.0
    for index in range(1, len(walk)):
        total += _nuisance(roads, walk[index - 1], walk[index])
    return total


@allocating
def reorder(roads: Roads, walk: Ints) -> None:
    """Drives the same streets in a smoother order: a loop the other way round, or two stretches swapped."""
    size, i, idle = len(walk), 0, 0
    again, seen, stale = np.empty(size + 1, np.int64), np.empty(len(roads.fork), np.int64), True
    while idle <= size:
        if stale:
            seen[:] = -1
            for index in range(size, -1, -1):
                node = roads.tail[walk[index]] if index < size else roads.depot
                again[index], seen[node] = seen[node], index
            stale = False
        j = again[i]
        while j >= 0 and not stale:
            stale = _reverse(roads, walk, i, j) or (_crossed(roads, walk, i, j) > 0 and _swap(roads, walk, again, i, j))
            j = again[j]
        i, idle = (i + 1) % (size + 1), 0 if stale else idle + 1


@inlined
def _reverse(roads: Roads, walk: Ints, i: int, j: int) -> bool:
    a, b, c, d = _at(walk, i - 1), walk[i], walk[j - 1], _at(walk, j)
    old = _nuisance(roads, a, b) + _nuisance(roads, c, d)
    if old <= _nuisance(roads, a, roads.back[c]) + _nuisance(roads, roads.back[b], d):
        return False
    for index in range(i, j):
        if roads.back[walk[index]] < 0:
            return False
    for index in range((j - i + 1) // 2):
        walk[i + index], walk[j - 1 - index] = roads.back[walk[j - 1 - index]], roads.back[walk[i + index]]
    return True


@allocating
def _swap(roads: Roads, walk: Ints, again: Ints, i: int, j: int) -> bool:
    """Crossing at i and j cuts a loop off. Crossing at another node that both parts pass takes it in again."""
    saved = _crossed(roads, walk, i, j)
    for p in range(j):
        q = again[p] if p != i else -1
        while q >= 0:
            if ((p < i < q < j) or (i < p < j < q)) and saved + _crossed(roads, walk, p, q) > 0:
                a, b, c, d = (p, i, q, j) if p < i else (i, p, j, q)
                old = walk.copy()
                for index in range(d - a):
                    late, middle = d - c, d - b
                    walk[a + index] = old[
                        c + index if index < late else b + index - late if index < middle else a + index - middle
                    ]
                return True
            q = again[q]
    return False


@allocating
def reroute(roads: Roads, walk: Ints, duty: Ints, barred: Flags, spare_s: float, least: float, toll: Floats) -> Ints:
    """Finds smoother ways past each duty in turn, between the duties before and after it, within the spare time.

    `duty` is, for each arc of the walk: 0, 1 if its end must be passed, or 2 if its street must be driven. Only
    stretches with a nuisance of `least` or more are tried. With `least` 0, `toll` draws the walk on to other arcs.
    """
    arcs = len(roads.tail)
    cost, spent, came = np.empty(2 * arcs), np.empty(2 * arcs), np.empty(2 * arcs, np.int64)
    marks, mark = np.zeros(2 * arcs, np.int64), 0
    done, fixed = [0][:0], 0
    duties = [index for index in range(len(walk)) if duty[index]]
    duties.append(len(walk))
    copied = 0
    for number in range(len(duties) - 1):
        here, end = duties[number], duties[number + 1]
        old = done[fixed:] + [int(arc) for arc in walk[copied:end]]
        passes = len(done) - fixed + here - copied
        first, last = done[fixed - 1] if fixed else -1, _at(walk, end)
        old_s, annoying, old_toll, before = 0.0, 0.0, 0.0, first
        for arc in old:
            old_s, old_toll = old_s + roads.time[arc], old_toll + toll[arc]
            annoying, before = annoying + _nuisance(roads, before, arc), arc
        annoying += _nuisance(roads, before, last)
        goal, best, found = roads.tail[last] if last >= 0 else roads.depot, old_toll + annoying - 1e-6, -1
        heap, mark, settled = [(0.0, -1)], mark + 1, 0
        while annoying >= least and len(heap) and settled < MOST_SETTLED:
            so_far, state = heappop(heap)
            if so_far >= best:
                break
            if state >= 0 and so_far > cost[state]:
                continue
            settled += 1
            arc, passed, time_s = (first, 0, 0.0) if state < 0 else (state >> 1, state & 1, spent[state])
            node = roads.head[arc] if arc >= 0 else roads.depot
            if passed and node == goal and so_far + _nuisance(roads, arc, last) < best:
                best, found = so_far + _nuisance(roads, arc, last), state
            for onward in roads.leaving[roads.starts[node] : roads.starts[node + 1]]:
                if barred[onward] or time_s + roads.time[onward] > old_s + spare_s:
                    continue
                if duty[here] == 1:
                    passing = roads.head[onward] == roads.head[walk[here]]
                else:
                    passing = onward == walk[here] or onward == roads.back[walk[here]]
                then = 2 * onward + (1 if passed or passing else 0)
                total = so_far + toll[onward] + _nuisance(roads, arc, onward)
                if marks[then] != mark or total < cost[then]:
                    cost[then], spent[then], came[then], marks[then] = total, time_s + roads.time[onward], state, mark
                    heappush(heap, (total, then))
        new, unpassed, new_annoying, after, state = [0][:0], 0, 0.0, last, found
        while state >= 0:
            new.append(state >> 1)
            new_annoying, after = new_annoying + _nuisance(roads, state >> 1, after), state >> 1
            unpassed, state = unpassed + 1 - (state & 1), came[state]
        if found >= 0 and new_annoying + _nuisance(roads, first, after) <= annoying + (0 if least else 2 * TURN_S):
            old, passes, spare_s = new[::-1], unpassed, spare_s + old_s - spent[found]
        while len(done) > fixed:
            done.pop()
        done.extend(old)
        fixed, copied = fixed + passes + 1, end
    return np.array(done, np.int32)
