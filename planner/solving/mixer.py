"""The master problem of column generation: the lottery that leaves an attacker least.

A column says which targets one pure strategy covers. With coverage c, the attacker expects
`value - gain * c` at a target, and the mixer minimises the highest of these, the *level*.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

import numpy as np

from planner.arrays import Flags, Floats
from planner.solving.budget import Budget
from planner.solving.linear import DUAL, PRIMAL, Programme

T = TypeVar("T")

# The programme is scaled so that the largest gain is 1.
TOLERANCE = 1e-9
BINDING = 1e-8
LOWEST = -2.0
PENALTY = 1e3
LEVEL, PIN_SLACK, FIRST_FLOOR_SLACK = 0, 1, 2


@dataclass(frozen=True)
class Mix(Generic[T]):
    level: float
    shortfall: float
    """How far the floors and the pin are missed; 0 for a lawful lottery."""
    strategies: list[T]
    weights: Floats
    coverage: Floats
    prizes: Floats
    """The duals: what covering each target is worth."""

    @property
    def cost(self) -> float:
        return self.level + PENALTY * self.shortfall


class Mixer(Generic[T]):
    """`slack` is the most by which floors and pin may be missed, at a penalty, while columns are lacking."""

    def __init__(self, value: Floats, gain: Floats, floor: Floats, counted: Flags, slack: float = np.inf) -> None:
        self._scale = float(gain.max())
        self._value, self._gain = value / self._scale, gain / self._scale
        self._free = counted.copy()
        self._floored = np.flatnonzero(floor > 0)
        self._pinned: int | None = None
        self._strategies: list[T] = []
        self._covers = np.zeros((0, len(value)), dtype=bool)
        self._known: set[bytes] = set()
        self._unwanted = np.zeros(0)
        # Rows: the weights' sum, the floors, then each target from the moment that it matters.
        self._row_targets: list[int] = []
        self._first_row = 1 + len(self._floored)
        self._first_column = FIRST_FLOOR_SLACK + len(self._floored)
        self._simplex = DUAL
        self._lp = Programme(TOLERANCE)
        self._lp.add_columns([1, PENALTY], [LOWEST, 0], [np.inf, slack], np.zeros((0, 2)))
        self._lp.add_rows(
            [1, *floor[self._floored]], [1, *np.full(len(self._floored), np.inf)], np.zeros((self._first_row, 2))
        )
        self._lp.add_columns(PENALTY, 0, slack, np.eye(self._first_row)[:, 1:])

    @property
    def infeasible(self) -> bool:
        return self._lp.infeasible

    def add(self, strategies: Sequence[T], covers: Sequence[Flags] | Flags) -> int:
        """Adds those that cover something other than the known ones, and says how many did."""
        fresh = []
        for index, cover in enumerate(covers):
            if (key := np.packbits(cover).tobytes()) not in self._known:
                self._known.add(key)
                fresh.append(index)
        if fresh:
            new = np.array([covers[index] for index in fresh])
            rows = self._row_targets
            entries = np.column_stack([np.ones(len(new)), new[:, self._floored], new[:, rows] * self._gain[rows]])
            self._lp.add_columns(0, 0, np.inf, entries.T)
            self._strategies += [strategies[index] for index in fresh]
            self._covers = np.concatenate([self._covers, new])
            self._unwanted = np.concatenate([self._unwanted, np.zeros(len(new))])
        return len(fresh)

    def expect(self, coverage: Floats) -> None:
        """Takes in at once the targets that are nearly worst under a good coverage, to save rounds."""
        utility = np.where(self._free, self._value - self._gain * coverage, -np.inf)
        self._take_in(np.flatnonzero(self._free & (utility >= utility.max() - 0.02)).tolist())

    def solve(self, budget: Budget) -> Mix[T] | None:
        while answer := self._lp.solve(budget, self._simplex):
            self._simplex = PRIMAL
            weights = answer.values[self._first_column :]
            used = np.flatnonzero(weights > TOLERANCE / 10)
            weights = weights[used] / weights[used].sum()
            coverage, level = weights @ self._covers[used], float(answer.values[LEVEL])
            above = self._free & (self._value - self._gain * coverage > level + TOLERANCE)
            if self._take_in(np.flatnonzero(above).tolist()):
                continue
            self._answer, self._unwanted = answer, answer.reduced_costs[self._first_column :]
            prizes = np.zeros(len(coverage))
            prizes[self._row_targets] = answer.duals[self._first_row :] * self._gain[self._row_targets]
            prizes[self._floored] += answer.duals[1 : self._first_row]
            shortfall = float(answer.values[PIN_SLACK : self._first_column].sum())
            return Mix(
                level=level * self._scale,
                shortfall=shortfall * self._scale if shortfall > 10 * TOLERANCE else 0.0,
                strategies=[self._strategies[index] for index in used],
                weights=weights,
                coverage=coverage,
                prizes=prizes * self._scale,
            )
        return None

    def pin(self, target: int | None, at_least: float = -np.inf) -> None:
        """Forces a target to be the attacker's best, with a level of `at_least` or more. None frees it."""
        if self._pinned is not None:
            self._lp.limit_row(self._row(self._pinned), self._value[self._pinned], np.inf)
            self._lp.set_entry(self._row(self._pinned), PIN_SLACK, 0)
        self._pinned, self._simplex = target, DUAL
        self._lp.limit_column(LEVEL, max(LOWEST, at_least / self._scale), np.inf)
        if target is not None:
            self._take_in([target])
            self._lp.limit_row(self._row(target), self._value[target], self._value[target])
            self._lp.set_entry(self._row(target), PIN_SLACK, -1)

    def settle(self) -> bool:
        """Holds the targets that set the last solve's level where they are, so that the next solve
        protects the others. False once no other is left."""
        values, _, duals = self._answer
        level = float(values[LEVEL])
        binding = np.zeros(len(self._value), dtype=bool)
        solved_rows = self._row_targets[: len(duals) - self._first_row]
        binding[solved_rows] = duals[self._first_row :] > BINDING
        binding |= self._value - self._gain >= level - TOLERANCE
        if self._pinned is not None:
            binding[self._pinned] = True
        targets = np.flatnonzero(binding & self._free).tolist()
        self._take_in(targets)
        for target in targets:
            held = self._value[target] - level
            self._lp.set_entry(self._row(target), LEVEL, 0)
            self._lp.limit_row(self._row(target), held, held if target == self._pinned else np.inf)
        for column in range(PIN_SLACK, self._first_column):
            self._lp.limit_column(column, 0, max(0.0, values[column]))
        self._lp.limit_column(LEVEL, LOWEST, np.inf)
        self._free[targets] = False
        return bool(targets) and bool(self._free.any())

    def prune(self) -> None:
        """Forgets the least promising strategies once they slow the programme down."""
        keep = 2 * len(self._row_targets) + 100
        if len(self._strategies) < 1.25 * keep:
            return
        worst = np.argsort(self._unwanted)[keep:]
        dropped = np.sort(worst[self._unwanted[worst] > BINDING])
        self._lp.drop_columns(dropped + self._first_column)
        self._known -= {np.packbits(cover).tobytes() for cover in self._covers[dropped]}
        kept = np.delete(np.arange(len(self._strategies)), dropped)
        self._strategies = [self._strategies[index] for index in kept]
        self._covers, self._unwanted = self._covers[kept], self._unwanted[kept]

    def _row(self, target: int) -> int:
        return self._first_row + self._row_targets.index(target)

    def _take_in(self, targets: list[int]) -> bool:
        new = sorted(set(targets) - set(self._row_targets))
        if new:
            entries = np.zeros((len(new), self._lp.columns))
            entries[:, LEVEL] = 1
            entries[:, self._first_column :] = (self._covers[:, new] * self._gain[new]).T
            self._lp.add_rows(self._value[new], np.inf, entries)
            self._row_targets += new
            self._simplex = DUAL
        return bool(new)
