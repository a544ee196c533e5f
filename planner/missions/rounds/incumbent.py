"""The best chain so far, by its exact value, and the best bound."""

import threading
import time
from collections.abc import Callable
from functools import partial

import numpy as np

from planner.errors import InputError
from planner.missions.rounds.attacks import TOLERANCE, worst_case
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step


class Incumbent:
    """Safe from any thread."""

    def __init__(self, game: Game) -> None:
        self.game, self.value, self.bound = game, np.inf, 0.0
        self.findings: Json = {}
        self.scoring_s = 0.0
        """The longest that scoring a kept chain took."""
        self._written: Callable[[], Json] | None = None
        self._lock = threading.Lock()

    @property
    def optimal(self) -> bool:
        return self.bound >= self.value * (1 - TOLERANCE)

    def offer(self, chain: Chain | None, budget: Budget | None = None, **findings: object) -> None:
        """Keeps it if it is better. Scoring is given up when `budget` ends, if there is a plan to fall back on."""
        if chain is None:
            return
        began = time.monotonic()
        try:
            value = worst_case(self.game, chain, self.value, lambda: bool(self._written and budget and budget.over()))
        except InputError:
            return
        with self._lock:
            if value < self.value:
                self.value, self._written = value, partial(chain.written, self.game)
                self.findings, self.scoring_s = self.findings | findings, max(self.scoring_s, time.monotonic() - began)

    def prove(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)

    def step(self, stage: str) -> Step:
        with self._lock:
            return Step(stage, self._written, self.bound, self.findings)
