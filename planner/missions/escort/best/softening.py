"""Improves draws by re-routing one boat at a time against a soft maximum of the attacker's gains."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.escort.best import kernel
from planner.missions.escort.best.sea import Sea, Window
from planner.missions.escort.game import Draws
from planner.solving.budget import Budget
from planner.solving.crew import Crew

CALL_WORK = 3e7
LEAST_SHARED_STEPS, LEAST_SHARED_WORK = 24, 2e6
# A step at top speed is worth sailing for this much protection of the dearest ferry, at a quiet moment.
FARE, QUIET = 0.005, 0.5
# When tidying, a change of speed or course costs as much as this many such steps.
CHANGE = 15.0


class Softener:
    """Works on a copy of the draws, whose boats sail in groups of `sizes`."""

    def __init__(self, sea: Sea, draws: Draws, crew: Crew, rng: np.random.Generator, convoy: int = 1) -> None:
        self._sea, self._crew, self._rng = sea, crew, rng
        whole, rest = divmod(sea.game.boats, convoy)
        self._sizes = np.array([convoy] * whole + [1] * rest)
        self._chances, self._routes = draws.chances, draws.routes[:, np.cumsum(self._sizes) - 1].astype(np.int32)
        self.gains: Floats = sea.gains(self.draws())

    def __len__(self) -> int:
        return len(self._chances)

    def draws(self) -> Draws:
        return Draws(self._chances, np.repeat(self._routes, self._sizes, axis=1))

    def split(self, count: int) -> None:
        """Copies draws until none has more than one chance in `count`."""
        copies = np.ceil(self._chances * count - 1e-9).astype(int).clip(1)
        self._chances, self._routes = np.repeat(self._chances / copies, copies), np.repeat(self._routes, copies, axis=0)

    def sweep(self, steepness: float, budget: Budget, cap: float = np.inf) -> Iterator[None]:
        """Re-routes every boat once. Stretches of the shift go side by side, with their ends held."""
        sea, peak = self._sea, float(self.gains.max())
        steepness = min(steepness, kernel.STEEPEST / max(peak, 1e-9))
        aim = kernel.Aim(
            peak, steepness, FARE * float(slopes(np.array(QUIET * peak), peak, steepness)), CHANGE * (cap < np.inf), cap
        )
        work = len(self._sizes) * (len(sea.attacks.spells) + len(sea.attacks.move) + 3 * len(self.gains))
        hands = min(self._crew.hands, sea.game.steps // LEAST_SHARED_STEPS, int(work * len(self) / LEAST_SHARED_WORK))
        hands, order = max(1, hands), self._rng.permutation(len(self))
        for some in np.array_split(order, min(len(order), 1 + int(work * len(self) / CALL_WORK))):
            inner = (np.arange(1, hands) + self._rng.uniform(-0.15, 0.15)) * sea.game.steps / hands
            windows = [Window(*pair) for pair in pairwise([0, *inner.astype(int).tolist(), sea.game.steps])]
            self._crew.run([partial(self._soften, some, window, aim) for window in windows])
            yield
            if budget.over():
                return

    def _soften(self, some: Ints, window: Window, aim: kernel.Aim) -> None:
        sea, routes = self._sea, np.ascontiguousarray(self._routes[some, :, window.steps])
        gains = self.gains[sea.span(window)]
        kernel.soften(sea.chart, routes, window.first, self._sizes, self._chances[some], gains, aim, sea.tied(window))
        self._routes[some, :, window.steps] = routes


def slopes(gains: Floats, peak: float, steepness: float) -> Floats:
    """How fast the kernel's potential grows at these gains."""
    rate = steepness / kernel.STEEPEST
    base, total = np.maximum(1 + (gains - peak) * rate, 0), np.zeros(gains.shape)
    for power in 4 ** np.arange(kernel.TERMS):
        total = total / kernel.TERM_RATIO + power * rate * base ** (power - 1)
    return total
