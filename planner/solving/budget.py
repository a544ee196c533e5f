"""The one stop rule, which serves both the time limit and Stop."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Budget:
    seconds: float
    stopped: Callable[[], bool] = lambda: False
    # One clock for all processes. `monotonic` ticks too coarsely on Windows to pace a search by.
    began: float = field(default_factory=time.perf_counter)

    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    def remaining(self) -> float:
        return 0.0 if self.stopped() else max(0.0, self.seconds - self.elapsed())

    def over(self) -> bool:
        return self.remaining() == 0

    def part(self, share: float) -> "Budget":
        """A share of what remains, starting now."""
        return Budget(share * self.remaining(), self.stopped)

    def at_most(self, seconds: float) -> "Budget":
        """So long from now, if so much remains."""
        return Budget(min(seconds, self.remaining()), self.stopped)

    def until(self, stopped: Callable[[], bool]) -> "Budget":
        """The same budget, with one more reason to end."""
        return replace(self, stopped=lambda: self.stopped() or stopped())
