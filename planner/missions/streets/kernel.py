"""The compiled search for one day: annealed ruin and recreate, with strings of stops as the unit of ruin.

A day is a ring of stops for each vehicle. Slot t is target t, and slot `targets + v` is vehicle v's depot.
All of it stays in one file, because numba does not notice when a callee in another file has changed.
"""

# Numba's own random state is the only one that compiled code can use.
# ruff: noqa: NPY002

import math
from typing import NamedTuple, cast

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.streets.table import Table
from planner.solving.compiling import compiled, inlined, wide

NEXT, PREVIOUS, ROUTE, VISIT, ENTER, LEAVE, NOTED = range(7)
# Half a line of the cache.
FIELDS = 8
# Not literals, for the same reason as `wide`.
ANYWHERE, NEARBY = cast(bool, np.True_), cast(bool, np.False_)
MEAN_RUIN = 8
NEAR_STOPS = 6
# How often a good place is overlooked, for variety.
BLINK = 0.02
# The last temperature as a share of the first, and a spare second's worth as a share of an average one's.
COOLED, THRIFT = 0.05, 0.2
# What the mean route counts beside the longest, and the most places at which two routes are tried for a crossing.
MEAN_SHARE, CROSSINGS = 0.1, 8


class State(NamedTuple):
    slots: Ints
    """By slot: the fields named above. A target that is not a stop has route -1."""
    onward: Floats
    """By slot: the seconds to the next stop."""
    totals: Floats
    """Each vehicle's seconds, then the prizes collected."""
    changed: Ints
    """A count, and then the slots that may differ from those kept. So a round costs the same in a city as in a yard."""


class Work(NamedTuple):
    now: State
    kept: State
    best: State
    queue: Ints
    keys: Floats
    queued: Ints
    gaps: Ints


def new_work(targets: int, vehicles: int) -> Work:
    slots = targets + vehicles
    now, kept, best = (
        State(
            np.zeros((slots, FIELDS), np.int32), np.zeros(slots), np.zeros(vehicles + 1), np.zeros(slots + 2, np.int32)
        )
        for _ in range(3)
    )
    queue, queued, gaps = (np.zeros(size, np.int32) for size in (targets, targets, 2 * slots + 2))
    return Work(now, kept, best, queue, np.zeros(targets), queued, gaps)


@inlined
def _below(n: int) -> int:
    return int(np.random.random() * n)


@inlined
def _copy(source: State, dest: State) -> None:
    from_slots, to_slots = source.slots.flat, dest.slots.flat
    for index in range(source.slots.size):
        to_slots[index] = from_slots[index]
    for index in range(len(source.onward)):
        dest.onward[index] = source.onward[index]
    for index in range(len(source.totals)):
        dest.totals[index] = source.totals[index]


@inlined
def _note(state: State, slot: int) -> None:
    state.changed[1 + state.changed[0]] = slot
    state.changed[0] += 1 - state.slots[slot, NOTED]
    state.slots[slot, NOTED] = 1


@inlined
def _keep(work: Work, keep: bool) -> None:
    """Ends a round, by keeping its changes or by taking them back."""
    now, kept = work.now, work.kept
    for index in range(1, 1 + now.changed[0]):
        slot = now.changed[index]
        now.slots[slot, NOTED] = 0
        if keep:
            kept.onward[slot] = now.onward[slot]
            for field in range(FIELDS):
                kept.slots[slot, field] = now.slots[slot, field]
        else:
            now.onward[slot] = kept.onward[slot]
            for field in range(FIELDS):
                now.slots[slot, field] = kept.slots[slot, field]
    now.changed[0] = 0
    for index in range(len(now.totals)):
        now.totals[index] = kept.totals[index] = now.totals[index] if keep else kept.totals[index]


@inlined
def _settle(work: Work) -> None:
    """Makes the present day the one that is kept."""
    for slot in range(len(work.now.slots)):
        work.now.slots[slot, NOTED] = 0
    work.now.changed[0] = 0
    _copy(work.now, work.kept)


@inlined
def _saving(table: Table, state: State, stop: int) -> float:
    before, after = state.slots[stop, PREVIOUS], state.slots[stop, NEXT]
    through: float = state.onward[before] + table.service[state.slots[stop, VISIT]] + state.onward[stop]
    direct: float = table.gap[state.slots[before, LEAVE], state.slots[after, ENTER]]
    return through - direct


@inlined
def _insert(table: Table, prize: Floats, state: State, visit: int, before: int) -> None:
    slots, onward, target = state.slots, state.onward, visit >> 1
    after, route = slots[before, NEXT], slots[before, ROUTE]
    there = table.gap_to[table.enter[visit], slots[before, LEAVE]]
    onward[target] = table.gap[table.leave[visit], slots[after, ENTER]]
    state.totals[route] += there + table.service[visit] + onward[target] - onward[before]
    state.totals[-1] += prize[target]
    onward[before] = there
    _note(state, before)
    _note(state, target)
    _note(state, after)
    slots[before, NEXT] = slots[after, PREVIOUS] = target
    slots[target, NEXT], slots[target, PREVIOUS], slots[target, ROUTE] = after, before, route
    slots[target, VISIT], slots[target, ENTER], slots[target, LEAVE] = (visit, table.enter[visit], table.leave[visit])


@inlined
def _remove(table: Table, prize: Floats, state: State, target: int) -> None:
    slots = state.slots
    before, after = slots[target, PREVIOUS], slots[target, NEXT]
    state.totals[slots[target, ROUTE]] -= _saving(table, state, target)
    state.totals[-1] -= prize[target]
    _note(state, before)
    _note(state, target)
    _note(state, after)
    state.onward[before] = table.gap[slots[before, LEAVE], slots[after, ENTER]]
    slots[before, NEXT], slots[after, PREVIOUS], slots[target, ROUTE] = after, before, -1


@inlined
def _gaps(state: State, near: Ints, targets: int, anywhere: bool, out: Ints) -> int:
    """Lists stops after which to try a target: all of them, or those around its nearest neighbours."""
    slots, size = state.slots, 0
    if anywhere:
        for slot in range(len(slots)):
            out[size] = slot
            size += slots[slot, ROUTE] >= 0
        return size
    for slot in near:
        out[size], out[size + 1] = slot, slots[slot, PREVIOUS]
        size += 2 * (slots[slot, ROUTE] >= 0)
        if size >= 2 * NEAR_STOPS:
            break
    if size < 2 * NEAR_STOPS or np.random.random() < 0.2:
        for slot in range(targets, len(slots)):
            out[size], out[size + 1], size = slot, slots[slot, PREVIOUS], size + 2
    return size


@inlined
def _place(
    table: Table, prize: Floats, work: Work, target: int, room_s: float, fine: float, worth_s: float, anywhere: bool
) -> None:
    """Inserts a target where it costs least, if that is under `worth_s`. A second beyond `room_s` costs `fine` more."""
    state, slots = work.now, work.now.slots
    size = _gaps(state, table.near[target], len(prize), anywhere, work.gaps)
    cheapest, best_visit, best_before = worth_s, -1, -1
    for visit in range(2 * target, 2 * target + 1 + table.allowed[2 * target + 1]):
        there, away, service = (table.gap_to[table.enter[visit]], table.gap[table.leave[visit]], table.service[visit])
        for before in work.gaps[:size]:
            cost = (
                there[slots[before, LEAVE]] + service + away[slots[slots[before, NEXT], ENTER]] - state.onward[before]
            )
            if cost < cheapest:
                over = min(cost, state.totals[slots[before, ROUTE]] + cost - room_s)
                cost += fine * over if over > 0 else 0.0
                if cost < cheapest and (anywhere or best_visit < 0 or np.random.random() > BLINK):
                    cheapest, best_visit, best_before = cost, visit, before
    if best_visit >= 0:
        _insert(table, prize, state, best_visit, best_before)


@inlined
def _trim(table: Table, prize: Floats, work: Work, limit_s: float, spared: int) -> None:
    """Makes every route fit the shift, by dropping the stops that earn least for their time."""
    state, stops, savings, targets = work.now, work.gaps, work.keys, len(prize)
    slots = state.slots
    for route in range(len(slots) - targets):
        size, stop = 0, slots[targets + route, NEXT]
        while state.totals[route] > limit_s and stop < targets:
            stops[size], size, stop = stop, size + 1, slots[stop, NEXT]
        # Apart from the walk along the route, so that these reads of the table need not wait for each other.
        for stop in stops[:size]:
            savings[stop] = _saving(table, state, stop)
        while state.totals[route] > limit_s and size:
            worst, most, excess = 0, -math.inf, state.totals[route] - limit_s
            for index in range(size):
                saved = savings[stops[index]]
                # Time saved beyond the excess is worth less: it may never be used again.
                rate = (min(saved, 0.5 * (saved + excess)) + 1e-9) / (prize[stops[index]] + 1e-30)
                rate = -1.0 if stops[index] == spared else rate
                if rate > most:
                    worst, most = index, rate
            stop, size = stops[worst], size - 1
            stops[worst] = stops[size]
            _remove(table, prize, state, stop)
            for beside in (slots[stop, PREVIOUS], slots[stop, NEXT]):
                if beside < targets:
                    savings[beside] = _saving(table, state, beside)


@inlined
def _enqueue(work: Work, size: int, target: int) -> int:
    if work.queued[target]:
        return size
    work.queue[size], work.queued[target] = target, 1
    return size + 1


@inlined
def _ruin(table: Table, prize: Floats, work: Work, seed: int, size: int) -> int:
    """Removes a few strings of stops near a target, and queues them with the unvisited targets there."""
    slots, targets, near = work.now.slots, len(prize), table.near[seed]
    strings = 1 + _below(3)
    longest = 2 * MEAN_RUIN // strings if np.random.random() < 0.5 else 3
    wanted = 2 + _below(14)
    for index in range(-1, len(near)):
        stop = wide(seed if index < 0 else near[index])
        if slots[stop, ROUTE] < 0:
            if wanted > 0 and prize[stop] > 0 and not work.queued[stop]:
                size, wanted = _enqueue(work, size, stop), wanted - 1
        elif strings > 0:
            strings, length = strings - 1, 1 + _below(longest)
            for _ in range(_below(length)):
                if slots[stop, PREVIOUS] < targets:
                    stop = slots[stop, PREVIOUS]
            while length > 0 and stop < targets:
                _remove(table, prize, work.now, stop)
                size, length, stop = _enqueue(work, size, stop), length - 1, slots[stop, NEXT]
        elif wanted <= 0:
            break
    return size


@inlined
def _order(table: Table, prize: Floats, work: Work, size: int, forced: int) -> None:
    """Sorts the queue in one of several ways."""
    queue, keys, order = work.queue, work.keys, _below(4)
    for index in range(size):
        target = queue[index]
        key = np.random.random()
        if order == 1:
            key = prize[target] * (0.5 + key)
        elif order == 2:
            key = table.gap[0, table.enter[2 * target]]
        elif order == 3:
            key = -float(index)
        if target == forced:
            key = math.inf
        while index > 0 and keys[index - 1] < key:
            queue[index], keys[index] = queue[index - 1], keys[index - 1]
            index -= 1
        queue[index], keys[index] = target, key


@inlined
def _recreate(table: Table, prize: Floats, work: Work, size: int, limit_s: float, rate: float, forced: int) -> None:
    """Puts queued targets back where they earn about `rate` a second or more."""
    _order(table, prize, work, size, forced)
    room_s = limit_s * (1 + 0.3 * np.random.random() ** 2) if np.random.random() < 0.5 else limit_s
    price = rate * np.random.random() ** 2
    for index in range(size):
        target = work.queue[index]
        work.queued[target] = 0
        if target == forced:
            _place(table, prize, work, target, 2 * limit_s, math.inf, math.inf, ANYWHERE)
        else:
            _place(table, prize, work, target, room_s, math.inf, prize[target] / (price + 1e-300), NEARBY)


@inlined
def _reconnect(table: Table, prize: Floats, work: Work, first: int, second: int) -> None:
    """Makes two stops follow one another: by reversing a stretch of one route, or swapping two routes' tails."""
    state, queue, targets = work.now, work.queue, len(prize)
    slots = state.slots
    stop = slots[first, NEXT]
    if slots[first, ROUTE] == slots[second, ROUTE]:
        while stop < targets and stop != second:
            stop = slots[stop, NEXT]
        if stop != second:
            first, second = second, first
        stop = slots[first, NEXT]
        end = slots[second, NEXT]
        while stop != end:
            following, visit = slots[stop, NEXT], slots[stop, VISIT]
            _remove(table, prize, state, stop)
            _insert(table, prize, state, visit ^ 1 if table.allowed[visit ^ 1] else visit, first)
            stop = following
        return
    moved = 0
    while stop < targets:
        queue[moved], moved = stop, moved + 1
        _remove(table, prize, state, stop)
        stop = slots[stop, NEXT]
    stub, stop = slots[second, PREVIOUS], second
    while stop < targets:
        following = slots[stop, NEXT]
        _remove(table, prize, state, stop)
        _insert(table, prize, state, slots[stop, VISIT], first)
        first, stop = stop, following
    for index in range(moved):
        _insert(table, prize, state, slots[queue[index], VISIT], stub)
        stub = queue[index]


@inlined
def _score(state: State, price: float) -> float:
    score = state.totals[-1]
    for route in range(len(state.totals) - 1):
        score -= price * state.totals[route]
    return score  # type: ignore[no-any-return]


@compiled
def start(table: Table, work: Work) -> None:
    """Empties every route."""
    slots, targets = work.now.slots, len(work.queue)
    for slot in range(len(slots)):
        slots[slot, NEXT] = slots[slot, PREVIOUS] = slot
        slots[slot, ROUTE] = max(-1, slot - targets)
        slots[slot, ENTER] = slots[slot, LEAVE] = 0
        work.now.onward[slot] = 0
    for index in range(len(work.now.totals)):
        work.now.totals[index] = 0


@compiled
def load(
    table: Table, prize: Floats, work: Work, route: int, walk: Ints, head: Ints, starts: Ints, watched: Ints
) -> None:
    """Makes a route's stops the targets with a prize that a walk passes, in that order.

    Arc a watches the targets `watched[starts[a] : starts[a + 1]]`.
    """
    slots = work.now.slots
    for arc in walk:
        for on_arrival in range(2):
            for target in watched[starts[arc] : starts[arc + 1]]:
                if prize[target] <= 0 or slots[target, ROUTE] >= 0:
                    continue
                for visit in range(2 * target, 2 * target + 2):
                    at_head = table.arc[visit] < 0 and table.node[table.enter[visit]] == head[arc]
                    if table.allowed[visit] and (at_head if on_arrival else table.arc[visit] == arc):
                        _insert(table, prize, work.now, visit, slots[len(prize) + route, PREVIOUS])


@compiled
def anneal(
    table: Table, prize: Floats, work: Work, wanted: Ints, limit_s: float, rounds: int, heat: float, seed: int
) -> None:
    """Leaves in `work.now` the best day met, which fits the shift and is no worse than the one loaded.

    `wanted` lists the targets with a prize. `heat` is the starting temperature, in prizes of an average stop.
    """
    np.random.seed(seed)
    now, slots, vehicles = work.now, work.now.slots, len(work.now.totals) - 1
    _trim(table, prize, work, limit_s, wide(-1))
    stops = 0
    for target in wanted:
        if slots[target, ROUTE] < 0:
            _place(table, prize, work, wide(target), limit_s, math.inf, math.inf, ANYWHERE)
        stops += slots[target, ROUTE] >= 0
    _settle(work)
    _copy(now, work.best)
    rate = now.totals[-1] / (vehicles * limit_s)
    temperature = heat * now.totals[-1] / max(1, stops)
    cooling = COOLED ** (1 / rounds)
    for _ in range(rounds):
        target = wide(wanted[_below(len(wanted))])
        forced = target if slots[target, ROUTE] < 0 and np.random.random() < 0.3 else -1
        size = 0
        if slots[target, ROUTE] >= 0 and table.near.shape[1] and np.random.random() < 0.1:
            other = wide(table.near[target, _below(min(10, table.near.shape[1]))])
            if slots[other, ROUTE] >= 0:
                _reconnect(table, prize, work, target, other)
        elif np.random.random() < 0.2:
            size = _ruin(table, prize, work, wide(wanted[_below(len(wanted))]), size)
        size = _ruin(table, prize, work, target, size)
        _recreate(table, prize, work, size, limit_s, rate, forced)
        _trim(table, prize, work, limit_s, forced)
        if _score(now, 1e-4 * rate) > _score(work.best, 1e-4 * rate):
            _copy(now, work.best)
        # Spare time has a price too, or the search would never shorten a route to make room.
        luck = temperature * math.log(1 - np.random.random())
        _keep(work, _score(now, THRIFT * rate) > _score(work.kept, THRIFT * rate) + luck)
        temperature *= cooling
    _copy(work.best, now)
    _settle(work)


@inlined
def _longest(state: State) -> tuple[float, float]:
    """The longest route's seconds, and the mean's."""
    longest, total = 0.0, 0.0
    for route in range(len(state.totals) - 1):
        longest, total = max(longest, state.totals[route]), total + state.totals[route]
    return longest, total / (len(state.totals) - 1)


@inlined
def _cross(table: Table, prize: Floats, work: Work, stop: int) -> None:
    """Reconnects a stop with the near one that costs least, of a few. The other's route may be turned round first."""
    state, slots, gap = work.now, work.now.slots, table.gap
    cheapest, best, turned = math.inf, stop, False
    end, onward = slots[stop, LEAVE], slots[slots[stop, NEXT], ENTER]
    for _ in range(1 + _below(CROSSINGS)):
        other = wide(table.near[stop, _below(min(16, table.near.shape[1]))])
        before, apart = slots[other, PREVIOUS], slots[other, ROUTE] != slots[stop, ROUTE]
        cost = gap[end, slots[other, LEAVE]] + gap[onward, slots[slots[other, NEXT], ENTER]] - state.onward[other]
        if cost < cheapest:
            cheapest, best, turned = cost, other, apart
        cost = gap[end, slots[other, ENTER]] + gap[slots[before, LEAVE], onward] - state.onward[before]
        if apart and cost <= cheapest:
            cheapest, best, turned = cost, other, False
    depot = len(prize) + slots[best, ROUTE]
    for step in range(1 - turned, 2):
        _reconnect(table, prize, work, stop if step else depot, best if step else wide(slots[depot, PREVIOUS]))


@inlined
def _soft_longest(state: State, width: float) -> float:
    longest, mean = _longest(state)
    total = 0.0
    for route in range(len(state.totals) - 1):
        total += math.exp((state.totals[route] - longest) / width)
    return (1 - MEAN_SHARE) * (longest + width * math.log(total)) + MEAN_SHARE * mean


@compiled
def even_out(
    table: Table,
    prize: Floats,
    work: Work,
    stops: Ints,
    rounds: int,
    temperature: float,
    width: float,
    seed: int,
) -> None:
    """Anneals routes that make all the stops, against a soft maximum of their times. `work.best` keeps the best."""
    np.random.seed(seed)
    now, slots = work.now, work.now.slots
    if work.best.totals[-1] == 0:
        for target in stops:
            if slots[target, ROUTE] < 0:
                _place(table, prize, work, wide(target), _longest(now)[0], 1.0, math.inf, ANYWHERE)
        _copy(now, work.best)
    _settle(work)
    score, (least, its_mean) = _soft_longest(now, width), _longest(work.best)
    # A crossing takes as long as the routes are, so long ones get fewer.
    crossings = min(0.5, 0.04 + 4 * len(now.totals) / len(stops)) if table.near.shape[1] else 0.0
    for _ in range(rounds):
        target, (longest, mean) = wide(stops[_below(len(stops))]), _longest(now)
        crossing, size = np.random.random() < crossings, 0
        if crossing:
            _cross(table, prize, work, target)
        for again in range(0 if crossing and np.random.random() < 0.7 else 1 + (np.random.random() < 0.1)):
            size = _ruin(table, prize, work, wide(stops[_below(len(stops))]) if again else target, size)
        _order(table, prize, work, size, wide(-1))
        room_s, fine = longest + (mean - longest) * np.random.random() ** 2, 1 / (1.001 - np.random.random()) - 1
        for index in range(size):
            work.queued[work.queue[index]] = 0
            _place(table, prize, work, wide(work.queue[index]), room_s, fine, math.inf, NEARBY)
        longest, mean = _longest(now)
        if longest + 1e-6 * mean < (least + 1e-6 * its_mean) * (1 - 1e-12):
            least, its_mean = longest, mean
            _copy(now, work.best)
        fresh = _soft_longest(now, width)
        better = fresh < score - temperature * math.log(1 - np.random.random())
        score = fresh if better else score
        _keep(work, better)


@compiled
def fill(table: Table, prize: Floats, work: Work, spare: Ints, limit_s: float) -> None:
    """Spends the time that is left on these targets, in this order."""
    for target in spare:
        if work.now.slots[target, ROUTE] < 0:
            _place(table, prize, work, wide(target), limit_s, math.inf, math.inf, ANYWHERE)


@compiled
def trace(table: Table, state: State, route: int, out: Ints) -> int:
    """Writes a route's arcs into `out`, last first, and returns their number, or -1 if `out` is too short."""
    slots, depot = state.slots, len(table.leader) + route
    stop, size = depot, 0
    while True:
        before = slots[stop, PREVIOUS]
        last = table.last[slots[before, LEAVE]]
        arc = last[table.node[slots[stop, ENTER]]]
        while arc >= 0 and size < len(out):
            out[size], size = arc, size + 1
            arc = last[table.tail[arc]]
        if size >= len(out):
            return -1
        if before == depot:
            return size
        if table.arc[slots[before, VISIT]] >= 0:
            out[size], size = table.arc[slots[before, VISIT]], size + 1
        stop = before
