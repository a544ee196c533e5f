"""The best draws so far and what is proven, which the search and the proof share."""

from planner.arrays import Floats
from planner.missions.escort.best.sea import Sea
from planner.missions.escort.game import Draws
from planner.missions.escort.settings import tolerance
from planner.solving.step import Step


class Incumbent:
    """`level` and `bound` are of the attacks that some move covers, so a hopeless one does not end the work."""

    def __init__(self, sea: Sea, draws: Draws) -> None:
        self._sea = sea
        self.bound = float(sea.attacks.value.max(initial=0) * (1 - sea.game.stopped[-1]))
        self.take(draws, sea.gains(draws))
        self._first = self._write

    def take(self, draws: Draws, gains: Floats) -> None:
        """Neither may be changed afterwards."""
        self.draws, self.gains, self.level = draws, gains, float(gains.max(initial=0))
        self._write = self._sea.game.writer(draws)

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, bound)

    @property
    def goal(self) -> float:
        """A level that counts as meeting the bound."""
        return self.bound + tolerance(self.bound, 1) / 2

    @property
    def proven(self) -> bool:
        return self.level <= self.goal

    def step(self, stage: str, last: bool = False) -> Step:
        """The first draws are offered only as a last resort: scoring them can take longer than bettering them."""
        write = self._write if last or self._write is not self._first else None
        return Step(stage, write, max(self.bound, self._sea.attacks.forfeit) * self._sea.game.top)
