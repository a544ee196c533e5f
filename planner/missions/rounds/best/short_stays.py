"""What he gains by leaving at the best moment, from every state at every target, and its slopes."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.rounds.best import kernel
from planner.missions.rounds.best.kernel import FOLDED, LANES, Moves, Singles
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game

MOST_ROWS = 1_000_000


def batches_of(game: Game, level: float) -> list[Ints]:
    """Targets that can wait about as long go together, and share a horizon."""
    order = np.argsort(game.gain.last_within(level + game.penalty), kind="stable")
    return [order[first : first + LANES] for first in range(0, game.size, LANES)]


def _lanes(rows: int, width: int = LANES) -> Singles:
    """Aligned, or half of all loads would straddle two lines of the cache."""
    spare = np.zeros(rows * width + 16, np.float32)
    return spare[-spare.ctypes.data % 64 // 4 :][: rows * width].reshape(rows, width)


class ShortStays:
    """For chains with the same moves. `level` is about his best value, and keeps single precision in range."""

    def __init__(self, game: Game, shape: Chain, level: float, batches: list[Ints], horizons: list[int]) -> None:
        self._level, self._batches, size = level, batches, shape.size
        self._penalty, lengths = min(game.penalty / level, 1e9), shape.lengths(game)
        self._before, self._by_head = int(lengths.max()) * size, np.argsort(shape.head, kind="stable")
        self._out = shape.starts.astype(np.uint32), (shape.head - lengths * size).astype(np.int32)
        starts = np.searchsorted(shape.head[self._by_head], np.arange(size + 1))
        self._into = starts.astype(np.uint32), (shape.tail + lengths * size)[self._by_head].astype(np.int32)
        self._rates, self._away, self._lane = [], [], []
        for targets, horizon in zip(batches, horizons, strict=True):
            self._rates.append(rate := _lanes(min(horizon, MOST_ROWS // size) + 2))
            # Once a step wins the penalty he never leaves, and greater gains would only magnify rounding.
            gains = game.rate.only(targets)(np.arange(len(rate))[:, None]) / level
            rate[:, : len(targets)] = np.minimum(gains, self._penalty)
            self._away.append(away := _lanes(size))
            away[:, : len(targets)] = shape.where[:, None] != targets
            self._lane.append(np.where(np.isin(shape.where, targets), away.argmin(axis=1), -1))
        self._past = _lanes(self._before + size * max(map(len, self._rates)))
        self._ring = _lanes(1 << (self._before + size).bit_length())
        self._tables, self._weights = _lanes(3 * size).reshape(3, size, LANES), _lanes(size)
        self._slopes = _lanes(len(lengths), FOLDED)

    def start(self, chance: Floats) -> None:
        self._chance, self._slopes[:] = chance.astype(np.float32), 0
        self._chance_into = self._chance[self._by_head]

    def values(self, batch: int) -> tuple[Floats, Singles]:
        """By state and target of the batch: (the value, the steps)."""
        moves, count = Moves(*self._out, self._chance), len(self._batches[batch])
        kernel.best_stays(
            moves, self._lane[batch], self._rates[batch], self._penalty, self._past, self._before, self._tables
        )
        return self._level * self._tables[0, :, :count].astype(float), self._tables[1, :, :count]

    def pull(self, batch: int, weights: Floats) -> Floats:
        """The slopes of the weighted sum of the last `values`, by move."""
        slopes, top, when = np.zeros(len(self._chance)), weights.max(), self._tables[1]
        if top > 0:
            self._weights[:] = self._ring[:] = self._slopes[:] = 0
            self._weights[:, : weights.shape[1]] = np.where(weights > 1e-7 * top, weights / top, 0)
            rate = self._rates[batch][: int(when[self._weights > 0].max()) + 2]
            moves, past = Moves(*self._into, self._chance_into), self._past[self._before :]
            kernel.stay_slopes(
                moves, self._away[batch], rate, self._penalty, past, self._weights, when, self._ring, self._slopes
            )
            slopes[self._by_head] = self._slopes.sum(axis=1)
        return np.asarray(-self._level * top * slopes)
