"""The most in prizes that one guard can collect, proven."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.alarm.best import kernel
from planner.missions.alarm.game import Beat
from planner.solving.budget import Budget

SLICE_STEPS = 100_000
TICKS = 240
# The steps of work in one table, and in all the tables of one proof.
TABLE_WORK, FEES_WORK = 1.5e7, 1.5e9
MOST_BARRED = 7
MOST_IN_TABLE = 300

_KEYS = np.random.default_rng(0).integers(1, 2**62, (4096, 2))
_NO_TABLE = np.zeros((0, 0, 0))


def ways_of(beat: Beat) -> kernel.Ways:
    nearest = np.argsort(beat.hop, axis=1, kind="stable")
    return kernel.Ways(np.ascontiguousarray(beat.hop), beat.due, nearest, _KEYS)


def memo_for(steps: float) -> kernel.Memo:
    size = 1 << int(np.clip(np.log2(steps), 8, 23))
    return kernel.Memo(np.zeros(size, np.int64), np.zeros(size))


def best_route(
    beat: Beat, prize: Floats, floor: float, steps: float, tabled: bool, budget: Budget
) -> tuple[Ints, float]:
    """(a route that collects more than `floor`, or an empty one; the most that any route collects, or `floor`).

    Every prize is above 0. A `tabled` search is slow to start, but then far quicker on long routes.
    """
    n, ceiling = len(prize), float(prize.sum())
    limits = kernel.Limits(_NO_TABLE, np.zeros((0, 0), np.int64), np.zeros(n), 0.0)
    if tabled and n <= MOST_IN_TABLE:
        limits, ceiling = _limits(beat, prize, floor, budget)
    state = kernel.Dive(
        stop=np.full(n + 1, n),
        key=np.zeros(n + 1, np.int64),
        clock=np.zeros(n + 1),
        prize=np.zeros(n + 1),
        onward=np.empty((n + 1, n), np.int32),
        left=np.full(n + 1, -1),
        seen=np.zeros(n + 1, bool),
        best_route=np.full(n + 1, -1),
        best=np.array([floor]),
    )
    ways, memo, depth = ways_of(beat), memo_for(min(steps, n * 2.0 ** min(n, 30))), 0 if ceiling > floor else -1
    while depth >= 0 and steps > 0 and not budget.over():
        taken = int(min(steps, 1 + SLICE_STEPS * 50 // max(50, n)))
        depth, steps = kernel.dive(ways, prize, limits, memo, state, depth, taken), steps - taken
    route = state.best_route[: int((state.best_route < 0).argmax())]
    return route, float(state.best[0]) if depth < 0 else max(ceiling, floor)


def _limits(beat: Beat, prize: Floats, floor: float, budget: Budget) -> tuple[kernel.Limits, float]:
    """Raises the fee of each target that the best walk visits twice, and lowers that of each it skips."""
    n = len(prize)
    ticks, due, ticks_per_s = _ticks(beat)
    clocks = int(due.max()) + 1
    bits = int(np.clip(np.log2(TABLE_WORK / (n * n * clocks)), 0, min(MOST_BARRED, n - 1)))
    apart = beat.hop[:n] + beat.hop[:n].T + np.diag(np.full(n, np.inf))
    near = np.ascontiguousarray(np.argsort(np.nan_to_num(apart), axis=1, kind="stable")[:, :bits])
    carried, table, visits = _carried(near), np.zeros((clocks, n, 1 << bits)), np.zeros(n)
    fee = best_fee = prize / 2
    heading, ceiling, stride, idle = np.zeros(n), np.inf, 1.0, 0
    for _ in range(int(np.clip(FEES_WORK / (n * n * clocks << bits), 10, 150))):
        bound = fee.sum() + kernel.fill_table(ticks, due, prize - fee, carried, table, visits)
        idle = 0 if bound < ceiling else idle + 1
        ceiling, best_fee = (bound, fee) if bound < ceiling else (ceiling, best_fee)
        stride *= 0.7 if idle % 5 == 4 else 1
        heading = 0.6 * heading + 0.4 * np.where((fee > 0) | (visits > 0), visits - 1, 0)
        if ceiling <= floor or not heading.any() or budget.over():
            break
        fee = np.clip(fee + stride * (bound - floor) / max(1.0, heading @ heading) * heading, 0, prize)
    kernel.fill_table(ticks, due, prize - best_fee, carried, table, visits)
    return kernel.Limits(table, near, best_fee, ticks_per_s), min(float(ceiling), float(prize.sum()))


def _ticks(beat: Beat) -> tuple[Ints, Ints, float]:
    """Times in whole ticks, rounded so that every true route is still in time: (hops, deadlines, ticks a second)."""
    horizon, n = float(beat.due.max()), len(beat.due)
    hops = beat.hop[np.isfinite(beat.hop) & (beat.hop >= horizon / TICKS)]
    ticks_per_s = TICKS / horizon
    if len(hops) and np.allclose(hops / hops.min(), np.round(hops / hops.min()), rtol=0, atol=1e-10):
        ticks_per_s = 1 / float(hops.min())
    ticks = np.floor(np.minimum(beat.hop * ticks_per_s + 1e-9, 1e6)).astype(np.int64)
    np.fill_diagonal(ticks, 1)
    # A hop of no ticks would let a walk circle for ever. It takes one, and every deadline allows for that.
    spare = int((ticks[:n] == 0).any(axis=0).sum())
    ticks[:n] = np.maximum(ticks[:n], 1)
    return ticks, np.floor(beat.due * ticks_per_s + 1e-6).astype(np.int64) + spare, ticks_per_s


def _carried(near: Ints) -> Ints:
    """A walk remembers a visit for as long as it keeps to stops that have that target among their nearest."""
    n, bits = near.shape
    bit = np.zeros((n, n), np.int16)
    bit[np.arange(n)[:, None], near] = 1 << np.arange(bits)
    carried = np.zeros((n + 1, n, 1 << bits), np.int16)
    carried[:n] = bit.T[:, :, None]
    memories = np.arange(1 << bits)
    for place in range(bits):
        carried[:n, :, (memories >> place) & 1 > 0] |= bit.T[near[:, place]][:, :, None]
    for place in range(bits):
        carried[np.arange(n)[:, None], near[:, place, None], np.flatnonzero((memories >> place) & 1)] = -1
    return carried
