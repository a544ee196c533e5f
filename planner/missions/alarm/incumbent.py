"""The best response so far, and what has been proven."""

from planner.missions.alarm.response import Response
from planner.scenario.values import Json
from planner.solving.step import Step


class Incumbent:
    def __init__(self, opening: Response) -> None:
        self.game = opening.game
        self.findings: Json = {}
        self.start_again(opening)

    def start_again(self, opening: Response) -> None:
        """With another number of guards, for which nothing is proven yet."""
        self.best, self._opening, self._written = opening, opening, opening.written
        self.bound: float | None = None

    @property
    def level(self) -> float:
        return self.best.level

    def offer(self, response: Response) -> bool:
        # Guards who plan alone take their own best, even where a worse one happens to suit the team.
        revised = self.best is self._opening or response.posts == self.best.posts
        if not ((self.game.coordination == "none" and revised) or response.beats(self.best)):
            return False
        self.best, self._written = response, response.written
        return True

    def prove(self, bound: float) -> None:
        self.bound = max(bound, self.bound or 0.0)

    def step(self, stage: str) -> Step:
        bound = None if self.game.coordination == "none" else self.bound
        return Step(stage, self._written, bound, dict(self.findings))
