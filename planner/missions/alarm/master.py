"""The linear programme behind every method: lotteries that leave an attacker least, which is the *level*.

A unit (a guard, or a whole team) has a lottery for each sensor, and a column is the cells that one draw answers.
With several units their cover simply adds. That flatters a team, and so bounds it.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np
from scipy.sparse import coo_array

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm.game import Game
from planner.missions.alarm.response import NEGLIGIBLE, Lottery
from planner.solving.budget import Budget
from planner.solving.linear import DUAL, PRIMAL, Programme

T = TypeVar("T", bound=Hashable)
Group = tuple[int, int]
"""A unit and a sensor."""

# The programme is scaled so that the dearest target is worth 1.
TOLERANCE = 1e-9
FIRST_ROWS = 60
LEVEL = HEADCOUNT = 0


@dataclass(frozen=True)
class Mix(Generic[T]):
    level: float
    lotteries: dict[Group, Lottery[T]]
    attack: Floats
    """By target: the attacker's own mix."""
    prizes: Floats
    """By cell: what answering it is worth."""
    prices: dict[Group, float]
    """A new column helps if its prizes add up to more than this."""
    ceiling: float
    """No lotteries get below this, less the most in prizes that each group can collect."""
    wage: float
    """What one more unit would be worth, where their number is limited."""


class Master(Generic[T]):
    def __init__(self, game: Game, counted: Flags, stake: Floats | None = None, team: bool = False) -> None:
        """Only `counted` targets set the level. In a `team`, two guards at one cell count for one."""
        stake, self._target = game.stake if stake is None else stake, game.cell_target
        value = np.bincount(self._target, stake, len(counted))
        self._scale = float(value[counted].max(initial=0)) or 1.0
        self._stake, self._value = stake / self._scale, value / self._scale
        self._need, self._free = self._value.copy(), counted.copy()
        # A target of one sensor needs no cap: the level is never below 0.
        self._capped = team & (np.bincount(self._target)[self._target] > 1)
        self._share = np.where(self._capped, 1.0, self._stake)
        self._row, self._cell_row = np.full(len(counted), -1), np.full(len(stake), -1)
        self._units: dict[int, int] = {}
        self._groups: dict[Group, int] = {}
        self._known: dict[tuple[Group, T], None] = {}
        self._cells: list[Ints] = []
        self._columns: list[int] = []
        self._simplex = DUAL
        self._programme = Programme(TOLERANCE)
        self._programme.add_columns(1, 0, np.inf, np.zeros((0, 1)))
        self._programme.add_rows(-np.inf, np.inf, np.zeros((1, 1)))
        self._add_targets(self._dearest(self._value, self._free))

    @property
    def size(self) -> int:
        return len(self._columns)

    def staff(self, unit: int, low: float, high: float) -> None:
        """How many of a unit there are."""
        programme, self._simplex = self._programme, DUAL
        if unit in self._units:
            programme.limit_column(self._units[unit], low, high)
        else:
            self._units[unit] = programme.columns
            programme.add_columns(0, low, high, coo_array(([1], ([HEADCOUNT], [0])), shape=(programme.rows, 1)))

    def limit_headcount(self, most: float) -> None:
        self._programme.limit_row(HEADCOUNT, -np.inf, most)

    def add(self, columns: Iterable[tuple[Group, T, Ints]]) -> int:
        """Adds those that are new, each with its distinct cells, and says how many there were."""
        new = {(group, drawn): cells for group, drawn, cells in columns if (group, drawn) not in self._known}
        if not new:
            return 0
        programme = self._programme
        if groups := list(dict.fromkeys(group for group, _ in new if group not in self._groups)):
            self._groups.update({group: programme.rows + n for n, group in enumerate(groups)})
            places = range(len(groups)), [self._units[unit] for unit, _ in groups]
            programme.add_rows(-np.inf, 0, coo_array((-np.ones(len(groups)), places), (len(groups), programme.columns)))
        rows, owners, shares = self._entries(list(new.values()), 0)
        rows = np.r_[rows, [self._groups[group] for group, _ in new]]
        entries = np.r_[shares, np.ones(len(new))], (rows, np.r_[owners, np.arange(len(new))])
        self._columns += range(programme.columns, programme.columns + len(new))
        programme.add_columns(0, 0, np.inf, coo_array(entries, shape=(programme.rows, len(new))))
        self._known.update(dict.fromkeys(new))
        self._cells += new.values()
        return len(new)

    def solve(self, budget: Budget) -> Mix[T] | None:
        """A target gets its row only once it matters, as most never do."""
        while answer := self._programme.solve(budget, self._simplex):
            weights = answer.values[self._columns]
            drawn = np.flatnonzero(weights > NEGLIGIBLE).tolist()
            cells = [self._cells[column] for column in drawn]
            chances = np.repeat(weights[drawn], [len(some) for some in cells])
            cover = np.bincount(np.concatenate([np.zeros(0, int), *cells]), chances, len(self._stake))
            left = self._value - np.bincount(self._target, self._stake * np.minimum(cover, 1), len(self._value))
            above = self._free & (self._row < 0) & (left > answer.values[LEVEL] + TOLERANCE)
            if not above.any():
                self._simplex = PRIMAL
                return self._mix(answer.values, answer.duals, drawn)
            self._add_targets(self._dearest(left, above))
        return None

    def settle(self, mix: Mix[T]) -> bool:
        """Holds the targets that set the level where they are, so that the others set it. False if none is left."""
        level = mix.level / self._scale
        binding = np.flatnonzero(self._free & (mix.attack > 10 * TOLERANCE))
        self._free[binding] = False
        self._need[binding] -= level + TOLERANCE
        for target in binding.tolist():
            self._programme.set_entry(int(self._row[target]), LEVEL, 0)
            self._programme.limit_row(int(self._row[target]), float(self._need[target]), np.inf)
        return bool(level > TOLERANCE and len(binding) and self._free.any())

    def _mix(self, values: Floats, duals: Floats, drawn: list[int]) -> Mix[T]:
        known, scale = list(self._known), self._scale
        lotteries: dict[Group, Lottery[T]] = {}
        for column in drawn:
            group, what = known[column]
            lotteries.setdefault(group, []).append((float(values[self._columns[column]]), what))
        attack = np.where(self._row >= 0, np.maximum(duals[self._row], 0), 0)
        attack /= max(1.0, attack[self._free].sum())
        full = attack[self._target] * self._stake
        prizes = np.where(self._capped, np.clip(duals[self._cell_row], 0, full), full)
        return Mix(
            level=max(0.0, float(values[LEVEL])) * scale,
            lotteries=lotteries,
            attack=attack,
            prizes=prizes * scale,
            prices={group: max(0.0, -float(duals[row])) * scale for group, row in self._groups.items()},
            ceiling=float(attack @ self._need - (full - prizes).sum()) * scale,
            wage=-float(duals[HEADCOUNT]) * scale,
        )

    def _dearest(self, worth: Floats, among: Flags) -> Ints:
        targets = np.flatnonzero(among)
        return targets[np.argsort(-worth[targets], kind="stable")[: max(FIRST_ROWS, int((self._row >= 0).sum()))]]

    def _entries(self, cells: Sequence[Ints], first_row: int) -> tuple[Ints, Ints, Floats]:
        """Of some columns, from a row on: (rows, which of the columns, values)."""
        flat = np.concatenate([np.zeros(0, int), *cells])
        owners = np.repeat(np.arange(len(cells)), np.array([len(some) for some in cells], int))
        kept = self._cell_row[flat] >= first_row
        return self._cell_row[flat[kept]], owners[kept], self._share[flat[kept]]

    def _add_targets(self, targets: Ints) -> None:
        programme, first, count = self._programme, self._programme.rows, len(targets)
        self._row[targets] = first + np.arange(count)
        cells = np.flatnonzero(self._row[self._target] >= first)
        self._cell_row[cells] = self._row[self._target[cells]]
        # A capped cell has a variable of its own, at most 1, and a row that holds it to the cover.
        capped = cells[self._capped[cells]]
        self._cell_row[capped] = first + count + np.arange(len(capped))
        caps = programme.columns + np.arange(len(capped))
        programme.add_columns(0, 0, 1, coo_array((programme.rows, len(capped))))
        rows, owners, shares = self._entries(self._cells, first)
        rows = np.r_[rows, self._row[targets], self._row[self._target[capped]], self._cell_row[capped]] - first
        columns = np.r_[np.array(self._columns, int)[owners], np.full(count, LEVEL), caps, caps]
        values = np.r_[shares, np.ones(count), self._stake[capped], -np.ones(len(capped))]
        entries = coo_array((values, (rows, columns)), shape=(count + len(capped), programme.columns))
        programme.add_rows(np.r_[self._need[targets], np.zeros(len(capped))], np.inf, entries)
        self._simplex = DUAL
