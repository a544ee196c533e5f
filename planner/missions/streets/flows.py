"""The vehicles' average flow, in which the bounds of `routes` and `sweep` look for broken rules."""

from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints


class Flow(NamedTuple):
    """How often a day takes each link, on average."""

    tail: Ints
    head: Ints
    amount: Floats


class RecentFlows:
    """Each new flow only just dodges the last cuts. Those of the recent average are deeper, and so save rounds."""

    def __init__(self, memory: float) -> None:
        self._memory, self._average = memory, np.zeros(0)

    def after(self, amount: Floats) -> list[tuple[Floats, Flags]]:
        """This round's amounts and then the average, each with the links that it uses. New links come last."""
        earlier = np.pad(self._average, (0, len(amount) - len(self._average))) if len(self._average) else amount
        self._average = self._memory * earlier + (1 - self._memory) * amount
        return [(amount, amount > 1e-7), (self._average, self._average > 1e-3)]
