"""Works out exactly, in continuous time, what an attacker expects on each ferry against some days."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.escort.harbour import Harbour
from planner.missions.escort.rules import Courses, Days
from planner.missions.escort.settings import OVERREACH_M
from planner.network.layout import spans

CELLS_AT_ONCE = 2_000_000


class Stretches(NamedTuple):
    """Spans of time in which a ferry's value is linear. Pairs are of the start and the end."""

    ferry: Ints
    times: Floats
    values: Floats


class Exposed(NamedTuple):
    """Stretches in which no boat comes into range or leaves it, by ferry and then time."""

    stretches: Stretches
    stopped: Floats
    """The chance that an attack is stopped in each."""
    worst_by_day: Floats
    """What he would get if he knew the day."""


def exposed(harbour: Harbour, days: Days) -> Exposed:
    pieces, places, step_of = _pieces(harbour)
    stopped, worst, found = harbour.settings.stopped(), np.zeros(len(days.chances)), []
    radius, by_step = harbour.settings.radius_m + OVERREACH_M, np.ascontiguousarray(days.routes.transpose(2, 1, 0))
    for step, first, count in zip(*np.unique(step_of, return_index=True, return_counts=True), strict=True):
        some = slice(first, first + count)
        here = Stretches(pieces.ferry[some], pieces.times[some], pieces.values[some])
        used, boats = np.unique(by_step[step], return_inverse=True)
        legs = _legs(days.courses, used, *harbour.times[step : step + 2])
        stretches, covered = _cut(here, len(used), *_in_range(here.times, places[some], *legs, radius))
        chances = np.zeros(len(stretches.ferry))
        for part, inside in _boats_in_range(covered, boats.reshape(by_step[step].shape)):
            chances[part] = days.chances @ (chance := stopped.take(inside))
            worst = np.maximum(worst, ((1 - chance) * stretches.values[part].max(axis=1)).max(axis=1))
        found.append((*stretches, chances))
    ferry, times, values, chances = (np.concatenate(column) for column in zip(*found, strict=True))
    order = np.lexsort((times[:, 0], ferry))
    return Exposed(Stretches(ferry[order], times[order], values[order]), np.minimum(chances[order], 1), worst)


def _pieces(harbour: Harbour) -> tuple[Stretches, Floats, Ints]:
    """Every ferry's straight pieces, cut at the steps: themselves, their two places, and their step. By step."""
    parts, steps = [], harbour.times
    for ferry, voyage in enumerate(harbour.voyages):
        knots = np.union1d(voyage.times, steps[(steps > voyage.times[0]) & (steps < voyage.times[-1])])
        times = np.column_stack([knots[:-1], knots[1:]]) if len(knots) > 1 else knots[None, [0, 0]]
        values, x, y = (np.interp(times, voyage.times, column) for column in (voyage.values, *voyage.points.T))
        parts.append((np.full(len(times), ferry), times, values, np.stack([x, y], axis=2)))
    ferries, times, values, places = (np.concatenate(column) for column in zip(*parts, strict=True))
    step = np.minimum(np.searchsorted(steps, times[:, 0], side="right") - 1, len(steps) - 2)
    order = np.argsort(step, kind="stable")
    return Stretches(ferries[order], times[order], values[order]), places[order], step[order]


def _legs(courses: Courses, moves: Ints, began: float, ended: float) -> tuple[Ints, Floats, Floats]:
    """The straight legs of some moves in a step: which of the moves each is of, its two times and its two places."""
    sizes = np.diff(courses.starts)[moves] - 1
    rows: Ints = np.add.outer(spans(courses.starts[moves], sizes), np.arange(2))
    shares = courses.shares[rows]
    times = np.where(shares == 1, ended, np.minimum(began + shares * (ended - began), ended))
    lasting = times[:, 1] > times[:, 0]
    return np.repeat(np.arange(len(moves)), sizes)[lasting], times[lasting], courses.points[rows[lasting]]


def _in_range(
    times: Floats, places: Floats, move: Ints, leg_times: Floats, leg_places: Floats, radius: float
) -> tuple[Ints, Ints, Floats, Floats]:
    """Each closed spell in which a move is in range of a piece: the piece, the move, its start and its end."""
    low, high = places.min(axis=1) - 1.001 * radius, places.max(axis=1) + 1.001 * radius
    (west, south), (east, north) = leg_places.min(axis=1).T, leg_places.max(axis=1).T
    near = (low[:, :1] <= east) & (high[:, :1] >= west) & (low[:, 1:] <= north) & (high[:, 1:] >= south)
    piece, leg = np.nonzero(near & (times[:, :1] <= leg_times[:, 1]) & (times[:, 1:] >= leg_times[:, 0]))
    both = np.column_stack(
        [np.maximum(times[piece, 0], leg_times[leg, 0]), np.minimum(times[piece, 1], leg_times[leg, 1])]
    )
    apart = _between(times[piece], places[piece], both) - _between(leg_times[leg], leg_places[leg], both)
    inside = np.hypot(apart[:, :, 0], apart[:, :, 1]) <= radius
    (x, y), (dx, dy) = apart[:, 0].T, (apart[:, 1] - apart[:, 0]).T
    with np.errstate(all="ignore"):
        # From the nearest approach, which loses fewer digits than the usual formula.
        drift = np.hypot(dx, dy)
        nearest, miss = -(x * dx + y * dy) / drift**2, (x * dy - y * dx) / drift
        half = np.sqrt((radius - miss) * (radius + miss)) / drift
        shares = np.where(inside, [0, 1], np.clip(np.column_stack([nearest - half, nearest + half]), 0, 1))
    spell = np.where(shares == 1, both[:, 1:], np.minimum(both[:, :1] + shares * np.diff(both), both[:, 1:]))
    real = shares[:, 0] < shares[:, 1]
    return piece[real], move[leg[real]], spell[real, 0], spell[real, 1]


def _between(knots: Floats, ends: Floats, times: Floats) -> Floats:
    """Linear in each row, at two times of its own. `ends` has a last axis of coordinates."""
    length = np.diff(knots)
    share = np.divide(times - knots[:, :1], length, out=np.zeros(times.shape), where=length > 0)
    return np.asarray(ends[:, :1] + share[:, :, None] * (ends[:, 1:] - ends[:, :1]))


def _cut(
    pieces: Stretches, moves: int, piece: Ints, move: Ints, enters: Floats, leaves: Floats
) -> tuple[Stretches, Ints]:
    """The pieces, cut wherever a spell starts or ends, and which moves are in range in each stretch."""
    count = len(pieces.ferry)
    owner, at = np.r_[piece, piece, np.tile(np.arange(count), 2)], np.r_[enters, leaves, pieces.times.T.ravel()]
    # A piece that lasts one instant still makes one stretch, so its ends are told apart.
    closing = np.repeat([0, 1, 0, 1], [len(piece), len(piece), count, count]) * (np.diff(pieces.times)[owner, 0] == 0)
    order = np.lexsort((closing, at, owner))
    fresh = np.r_[True, (np.diff(owner[order]) != 0) | (np.diff(at[order]) != 0) | (np.diff(closing[order]) != 0)]
    cut = np.empty(len(order), int)
    cut[order] = np.cumsum(fresh) - 1
    owner, at = owner[order[fresh]], at[order[fresh]]
    changes = np.zeros((moves, len(at)), np.int16)
    np.add.at(changes, (move, cut[: len(piece)]), 1)
    np.add.at(changes, (move, cut[len(piece) : 2 * len(piece)]), -1)
    kept = np.flatnonzero(owner[1:] == owner[:-1])
    times, owner = np.column_stack([at[kept], at[kept + 1]]), owner[kept]
    values = _between(pieces.times[owner], pieces.values[owner, :, None], times)[:, :, 0]
    covered = (changes.cumsum(axis=1, dtype=np.int16) > 0).take(kept, axis=1)
    return Stretches(pieces.ferry[owner], times, values), covered.view(np.uint8)


def _boats_in_range(covered: Ints, boats: Ints) -> Iterator[tuple[slice, Ints]]:
    """For some stretches at a time, the count by day and stretch."""
    width = 1 + CELLS_AT_ONCE // boats.shape[1]
    for first in range(0, covered.shape[1], width):
        some = covered[:, first : first + width]
        inside = np.zeros((boats.shape[1], some.shape[1]), np.uint16)
        for moves in boats:
            inside += some[moves]
        yield slice(first, first + width), inside
