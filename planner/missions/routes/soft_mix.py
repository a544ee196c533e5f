"""The mix of days that lowers a soft maximum of the attacker's utilities, by Newton's method with a barrier.

While there are few days, an exact programme's duals fall on a few targets and leap about. These are smooth.
"""

from collections.abc import Sequence

import numpy as np

from planner.arrays import Floats
from planner.missions.routes.game import Game
from planner.missions.streets.ground import Day

# What the barrier may cost, in widths of the soft maximum.
BARRIER = 0.1
# A floor is aimed at with this margin, and each margin's worth short of that costs so many typical gains.
MARGIN, FLOOR_PRICE = 0.01, 0.1
# Where values differ widely, the gains that matter are up to this many times the attacker's level, not the median.
LEVELS = 6
NEGLIGIBLE = 1e-7


class SoftMix:
    def __init__(self, game: Game, days: Sequence[Day]) -> None:
        self._game, self.days = game, list(days)
        self._covers = np.array([day.watched for day in days], dtype=float)
        self.weights: Floats = np.full(len(days), 1 / len(days))
        gains = game.gain[game.reachable]
        self._typical_range = float(np.median(gains)), float(max(np.median(gains), gains @ gains / gains.sum()))
        self._typical = self._typical_range[1]
        self._value = np.where(game.reachable, game.value, -np.inf)
        self._aim = np.where(game.floor > 0, game.floor + MARGIN, 0)
        self.softness = 1.0
        """The soft maximum's width, as a share of a typical target's gain."""

    @property
    def coverage(self) -> Floats:
        return np.asarray(self.weights @ self._covers)

    def prizes(self, coverage: Floats) -> Floats:
        _, chances, short = self._cost(coverage)
        return chances * self._game.gain + FLOOR_PRICE * self._typical * short / MARGIN

    def add(self, days: Sequence[Day], most: int) -> None:
        """The least likely days make way."""
        kept = np.sort(np.argsort(-self.weights)[: max(1, most - len(days))])
        self.days = [*(self.days[index] for index in kept), *days]
        self._covers = np.vstack([self._covers[kept], *(day.watched for day in days)])
        weights = np.append(self.weights[kept], np.full(len(days), 0.3 / len(self.days)))
        self.weights = weights / weights.sum()
        level = (self._value - self._game.gain * self.coverage).max()
        self._typical = float(np.clip(LEVELS * level, *self._typical_range))

    def settle(self, steps: int) -> None:
        width, gain = self.softness * self._typical, self._game.gain
        barrier = BARRIER * width / len(self.days)
        for _ in range(steps):
            weights, coverage = self.weights, self.coverage
            cost, chances, short = self._cost(coverage)
            curvature = chances * gain**2 / width + FLOOR_PRICE * self._typical * (short > 0) / MARGIN
            counted = np.flatnonzero(curvature > NEGLIGIBLE * curvature.max())
            # In shares of each weight, which keeps the system well scaled.
            scaled = self._covers[:, counted] * np.sqrt(curvature[counted]) * weights[:, None]
            mean = weights * (self._covers @ (chances * gain))
            hessian = scaled @ scaled.T - np.outer(mean, mean) / width
            downhill = weights * (self._covers @ self.prizes(coverage)) + barrier
            # The second term keeps it solvable where one outsized value swamps the barrier.
            hessian += (barrier + 1e-12 * np.abs(hessian).max()) * np.eye(len(weights))
            free, summing = np.linalg.solve(hessian, np.column_stack([downhill, weights])).T
            move = free - summing * (weights @ free) / (weights @ summing)
            cost -= barrier * np.log(weights).sum()
            for share in 0.5 ** np.arange(12):
                tried = weights * np.maximum(1 + share * move, 0.1)
                tried /= tried.sum()
                if self._cost(tried @ self._covers)[0] - barrier * np.log(tried).sum() < cost:
                    self.weights = tried
                    break

    def _cost(self, coverage: Floats) -> tuple[float, Floats, Floats]:
        """(the soft maximum with the floors' penalty, his chance of choosing each target, how short each floor is)."""
        width = self.softness * self._typical
        pulls = (self._value - self._game.gain * coverage) / width
        chances, short = np.exp(pulls - pulls.max()), np.maximum(0, self._aim - coverage)
        level = width * float(pulls.max() + np.log(chances.sum()))
        return level + FLOOR_PRICE * self._typical * float(short @ short) / (2 * MARGIN), chances / chances.sum(), short
