"""The finite list of attacks that stands for every ferry and instant, and the moves that cover each."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.missions.escort import sighting
from planner.missions.escort.game import Game
from planner.missions.escort.moves import TOO_MANY
from planner.missions.escort.settings import OVERREACH_M
from planner.network.layout import line_boxes, spans
from planner.solving.budget import Budget

MOST_SPELLS = 40_000_000
EVERY, NEEDED, AT_STEPS = "every", "needed", "at steps"


@dataclass(frozen=True, eq=False)
class Attacks:
    """By step, ferry and time, so that a move covers runs of them: the attacks `low[r] : high[r]` for each spell r."""

    value: Floats
    """As shares of the dearest ferry's."""
    group: Ints
    """The same for the attacks on one ferry in one step."""
    first: Ints
    """Each step's first attack, and then their number."""
    spells: Ints
    """The first spell of each arc, which is `step * moves + move`, and then their number."""
    move: Ints
    low: Ints
    high: Ints
    forfeit: float
    """The dearest attack that no move covers."""

    def cover(self, attacks: Ints) -> csr_array:
        """Which arcs cover each of some attacks, given in ascending order."""
        moves = (len(self.spells) - 1) // (len(self.first) - 1)
        steps = np.unique(np.searchsorted(self.first, attacks, side="right") - 1)
        sizes = self.spells[(steps + 1) * moves] - self.spells[steps * moves]
        spells = spans(self.spells[steps * moves], sizes)
        low = np.searchsorted(attacks, self.low[spells])
        counts = np.searchsorted(attacks, self.high[spells]) - low
        arcs = np.repeat(np.repeat(steps, sizes) * moves + self.move[spells], counts)
        return csr_array((np.ones(len(arcs)), (spans(low, counts), arcs)), shape=(len(attacks), len(self.spells) - 1))


def list_attacks(game: Game, which: str, budget: Budget) -> Attacks | None:
    """`EVERY` sub-interval, only those `NEEDED`, or the instants `AT_STEPS`. None if the budget ends first."""
    moves, times, radius = game.moves, game.harbour.times, game.harbour.settings.radius_m + OVERREACH_M
    reached = 1.001 * radius
    west, south, east, north = (line_boxes(moves.points, moves.starts) + reached * np.array([-1, -1, 1, 1])).T.copy()
    values, found, first, counts = [], [], np.zeros(len(times), int), np.zeros((game.steps, len(moves)), np.int32)
    total, size, forfeit = 0, 0, 0.0
    for step, ferries in enumerate(_ferries_by_step(game, which == AT_STEPS)):
        allowed, here = game.allowed(step), []
        for ferry in ferries:
            (_, x0, y0, _), (_, x1, y1, _) = ferry.min(axis=0), ferry.max(axis=0)
            near = np.flatnonzero((west <= x1) & (east >= x0) & (south <= y1) & (north >= y0) & allowed)
            rows = sighting.spells(
                moves.starts, moves.shares, moves.points, near, times[step : step + 2], ferry, radius
            )
            worth, low, high = _between(ferry, rows)
            forfeit = max(forfeit, worth[covering(low, high, len(worth)) == 0].max(initial=0))
            if which == NEEDED:
                kept = sighting.needed(worth, low, high)
                worth, (low, high) = worth[kept], np.append(0, np.cumsum(kept))[[low, high]]
            here.append(np.array([rows[:, 0], total + low, total + high], np.int32)[:, low < high])
            values.append(worth)
            total += len(worth)
        first[step + 1] = total
        if here:
            table = np.concatenate(here, axis=1)
            found.append(table[:, np.argsort(table[0], kind="stable")])
            counts[step] = np.bincount(table[0], minlength=len(moves))
            if (size := size + table.shape[1]) > MOST_SPELLS:
                raise InputError(TOO_MANY)
        if budget.over():
            return None
    move, low, high = (np.concatenate([np.zeros(0, np.int32), *(part[row] for part in found)]) for row in range(3))
    spells = np.append(np.int32(0), np.cumsum(counts, dtype=np.int32))
    group = np.repeat(np.arange(len(values)), [len(worth) for worth in values])
    return Attacks(np.concatenate([[], *values]) / game.top, group, first, spells, move, low, high, forfeit / game.top)


def covering(low: Ints, high: Ints, attacks: int) -> Ints:
    """How many of these spells cover each attack."""
    return np.cumsum(np.bincount(low, None, attacks + 1) - np.bincount(high, None, attacks + 1))[:-1]


def _ferries_by_step(game: Game, at_steps: bool) -> list[list[Floats]]:
    """Each ferry's part of each step, as rows of time, x, y and value. An instant has two equal rows."""
    steps, found = game.harbour.times, [list[Floats]() for _ in range(game.steps)]
    for voyage in game.harbour.voyages:
        inside = steps[(steps >= voyage.times[0]) & (steps <= voyage.times[-1])]
        knots = inside if at_steps else np.union1d(voyage.times, inside)
        rows = np.column_stack([knots, *(np.interp(knots, voyage.times, c) for c in (*voyage.points.T, voyage.values))])
        step = np.minimum(np.searchsorted(steps, knots, side="right") - 1, game.steps - 1)
        if at_steps or len(knots) == 1:
            for knot in range(len(knots)):
                found[step[knot]].append(rows[[knot, knot]])
        else:
            for start, end in pairwise([*np.unique(step[:-1], return_index=True)[1], len(knots) - 1]):
                found[step[start]].append(rows[start : end + 1])
    return found


def _between(ferry: Floats, spells: Floats) -> tuple[Floats, Ints, Ints]:
    """The highest value between each two instants at which a spell starts or ends, and the run that each covers."""
    times, values = ferry[:, 0], ferry[:, 3]
    if times[0] == times[-1]:
        return values[:1].copy(), np.zeros(len(spells), int), np.ones(len(spells), int)
    cuts = np.unique(np.concatenate([times[[0, -1]], spells[:, 1:].ravel()]))
    at_cuts = np.interp(cuts, times, values)
    worth = np.maximum(at_cuts[:-1], at_cuts[1:])
    np.maximum.at(worth, np.searchsorted(cuts, times[1:-1]) - 1, values[1:-1])
    return worth, np.searchsorted(cuts, spells[:, 1]), np.searchsorted(cuts, spells[:, 2])
