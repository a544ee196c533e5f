"""What an intruder gains in so many steps.

Polynomials are kept as weights of C(n, 0), C(n, 1), … In that basis sums and moments need no subtraction.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from planner.arrays import Floats

NEVER = 2.0**40


@dataclass(frozen=True, eq=False)
class Polynomials:
    """One for each target."""

    weights: Floats

    @classmethod
    def of_rates(cls, rates: Sequence[Sequence[float]], minutes: float) -> "Polynomials":
        """The gain in step n, from rates a minute."""
        size = 1 + max(degree(rate) for rate in rates)
        table = np.array([[*rate[:size], *[0.0] * (size - len(rate))] for rate in rates], float)
        weights, power = np.zeros_like(table), np.r_[minutes, np.zeros(size - 1)]
        for column in table.T:
            weights += column[:, None] * power
            power = minutes * np.arange(size) * (power + np.r_[0, power[:-1]])
        return cls(weights)

    @cached_property
    def summed(self) -> "Polynomials":
        """The sums from 1 to n."""
        weights = np.pad(self.weights, ((0, 0), (1, 0)))
        weights[:, 1:-1] += self.weights[:, 1:]
        return Polynomials(weights)

    @property
    def degree(self) -> int:
        return int(self.weights.shape[1] - 1)

    def only(self, targets: ArrayLike) -> "Polynomials":
        return Polynomials(self.weights[np.atleast_1d(np.asarray(targets))])

    def __call__(self, steps: ArrayLike) -> Floats:
        """The last axis of `steps` is the targets', or else has one entry for them all."""
        n = np.asarray(steps, float)
        total = self.weights[:, -1] * np.ones_like(n)
        for k in range(self.degree, 0, -1):
            total = self.weights[:, k - 1] + total * np.maximum(n - k + 1, 0) / k
        return np.asarray(total)

    def last_within(self, level: float) -> Floats:
        """The most steps at which each is at most `level`, up to NEVER."""
        low, jump = np.zeros(len(self.weights)), NEVER / 2
        with np.errstate(over="ignore"):
            while jump >= 1:
                low += jump * (self(low + jump) <= level)
                jump /= 2
        return np.where(low == NEVER - 1, NEVER, low)


def degree(rate: Sequence[float]) -> int:
    return max((power for power, coefficient in enumerate(rate) if coefficient), default=0)
