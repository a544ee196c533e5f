"""The compiled search for when each move is in range of a ferry, and for the attacks between those instants."""

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.solving.compiling import allocating, inlined


@inlined
def _along(start: float, end: float, began: float, ended: float, now: float) -> float:
    return start + (end - start) * ((now - began) / (ended - began)) if ended > began else start


@inlined
def _inside(x0: float, y0: float, x1: float, y1: float, radius: float) -> tuple[float, float]:
    """The shares of the line between two points from which, and to which, it is within the radius of the origin."""
    starts_in, ends_in = x0 * x0 + y0 * y0 <= radius * radius, x1 * x1 + y1 * y1 <= radius * radius
    if starts_in and ends_in:
        return 0.0, 1.0
    dx, dy = x1 - x0, y1 - y0
    squared, cross = dx * dx + dy * dy, x0 * dy - y0 * dx
    room = radius * radius * squared - cross * cross
    if room <= 0:
        return 1.0, 0.0
    middle, half = -(x0 * dx + y0 * dy) / squared, np.sqrt(room) / squared
    return 0.0 if starts_in else max(0.0, middle - half), 1.0 if ends_in else min(1.0, middle + half)


@allocating
def spells(
    starts: Ints, shares: Floats, points: Floats, moves: Ints, step: Floats, ferry: Floats, radius: float
) -> Floats:
    """Rows of a move, and the start and end of a closed spell in range. `ferry` has rows of time, x and y."""
    found, count = np.empty((64, 3)), 0
    instant = ferry[0, 0] == ferry[-1, 0]
    for move in moves:
        row, knot, now = starts[move], 0, ferry[0, 0]
        while True:
            began = step[0] + shares[row] * (step[1] - step[0])
            ended = step[1] if shares[row + 1] == 1 else step[0] + shares[row + 1] * (step[1] - step[0])
            if ended <= now and row + 2 < starts[move + 1]:
                row += 1
                continue
            since, until = ferry[knot, 0], ferry[knot + 1, 0]
            then = min(ended, until)
            enters, leaves = _inside(
                _along(ferry[knot, 1], ferry[knot + 1, 1], since, until, now)
                - _along(points[row, 0], points[row + 1, 0], began, ended, now),
                _along(ferry[knot, 2], ferry[knot + 1, 2], since, until, now)
                - _along(points[row, 1], points[row + 1, 1], began, ended, now),
                _along(ferry[knot, 1], ferry[knot + 1, 1], since, until, then)
                - _along(points[row, 0], points[row + 1, 0], began, ended, then),
                _along(ferry[knot, 2], ferry[knot + 1, 2], since, until, then)
                - _along(points[row, 1], points[row + 1, 1], began, ended, then),
                radius,
            )
            first, last = now + enters * (then - now), then if leaves == 1 else min(then, now + leaves * (then - now))
            if enters < leaves and (instant or first < last):
                if count and found[count - 1, 0] == move and found[count - 1, 2] >= first:
                    found[count - 1, 2] = last
                else:
                    if count == len(found):
                        found = np.concatenate((found, found))
                    found[count, 0], found[count, 1], found[count, 2], count = move, first, last, count + 1
            if then >= ferry[-1, 0]:
                break
            now, knot = then, knot + (then >= until)
    return found[:count]


@allocating
def needed(values: Floats, low: Ints, high: Ints) -> Flags:
    """The attacks that no other makes needless, by being worth as much with only some of the same moves in range.

    A move's spell covers the attacks `low : high`. One that no move covers makes none needless.
    """
    size = len(values)
    left, right, covered = np.zeros(size, np.int64), np.full(size, size), np.zeros(size, np.bool_)
    for spell in range(len(low)):
        for attack in range(low[spell], high[spell]):
            left[attack], right[attack] = max(left[attack], low[spell]), min(right[attack], high[spell])
            covered[attack] = True
    kept = covered & (values > 0)
    for attack in range(size):
        if kept[attack]:
            for other in range(left[attack], right[attack]):
                if other != attack and values[other] <= values[attack]:
                    kept[other] = False
    return kept
