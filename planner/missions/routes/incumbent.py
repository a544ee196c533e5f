"""The best lottery found so far, and the best bound proven."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from planner.arrays import Floats
from planner.missions.routes.game import Game
from planner.missions.streets.ground import Day
from planner.scenario.values import Json
from planner.solving.step import Step


class Incumbent:
    def __init__(self, game: Game) -> None:
        self.game = game
        self.days: Sequence[Day] = ()
        self.weights: Floats = np.zeros(0)
        self.coverage = np.zeros(len(game.value))
        self.utility = -np.inf
        self.attacked = 0
        self.lowest_level = float((game.value - game.gain)[game.reachable].max())
        """Proven: no lottery holds the attacker below this on the targets in reach."""
        self.ceiling = np.inf
        """Proven: no lottery gives the defender more."""
        self.unmet = np.flatnonzero(game.floor)
        """While there is no lawful lottery: the targets whose floors stand in the way."""
        self.unwished: Json = {}
        self._level = np.inf
        self._strategy: Callable[[], Json] | None = None

    @property
    def bound(self) -> float:
        return min(self.ceiling, float(self.game.prospects(self.lowest_level).max()))

    @property
    def optimal(self) -> bool:
        return self.utility >= self.bound - self.game.tie / 2

    def offer(self, days: Sequence[Day], weights: Floats, refined: bool = False) -> None:
        """Keeps a lottery that is better for her, or as good and better for the other targets.

        `refined` vouches for the latter: the caller held the worst targets and improved the rest.
        """
        game = self.game
        coverage = weights @ np.array([day.watched for day in days])
        if (coverage < game.floor - 5e-7).any():
            return
        utility, attacked = game.outcome(coverage)
        level = float((game.value - game.gain * coverage)[game.reachable].max())
        hair = 2e-8 * float(game.saving.max())
        if utility > self.utility + hair or (utility >= self.utility - hair and (refined or level < self._level)):
            self.days, self.weights, self.coverage, self.attacked = list(days), weights, coverage, attacked
            self.utility, self._level = utility, level
            self._strategy = partial(_strategy, game, self.days, weights)

    def prove(self, level: float) -> None:
        self.lowest_level = max(self.lowest_level, level)

    def step(self, stage: str) -> Step:
        findings = {"unwished": dict(self.unwished)} if self.unwished else {}
        return Step(stage, self._strategy, self.bound if np.isfinite(self.bound) else None, findings)


def _strategy(game: Game, days: Sequence[Day], weights: Floats) -> Json:
    merged: dict[bytes, Json] = {}
    for day, weight in zip(days, weights.tolist(), strict=True):
        merged.setdefault(day.key, {"probability": 0.0, "routes": game.written(day)})["probability"] += weight
    return {"lottery": sorted(merged.values(), key=lambda entry: -entry["probability"])}
