"""The stages of `best`: ever more equally likely draws, exact repairs of the worst moments, and a last tidying."""

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from planner.missions.escort.best.blending import Blend
from planner.missions.escort.best.flow_bound import FlowBound, prove_by_windows
from planner.missions.escort.best.incumbent import Incumbent
from planner.missions.escort.best.sea import Sea, Window
from planner.missions.escort.best.softening import Softener
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.step import Step

SMALL_ARCS = 8000
FEW_DRAWS, USUAL_DRAWS, MOST_DRAWS = 32, 256, 2000
MOST_MOVES_WRITTEN = 4_000_000
# Steepness for each draw, in the sweeps of one round.
STEEPNESS = (0.7, 0.9, 1.15, 1.4)
FIRST_WIDTH = 20
# What writing and scoring a plan take, which the time limit must leave room for.
SCORING_S_A_MOVE, SCORING_S_A_STEP = 3e-7, 1e-3


class Search:
    def __init__(self, sea: Sea, crew: Crew, rng: np.random.Generator) -> None:
        self._sea, self._crew, self._rng, game = sea, crew, rng, sea.game
        self.incumbent = Incumbent(sea, game.waiting())
        self._small = game.steps * len(game.moves) <= SMALL_ARCS
        self._most_draws = int(np.clip(MOST_MOVES_WRITTEN // (game.boats * game.steps), 8, MOST_DRAWS))
        self._sweep_s = 0.0
        """What a sweep takes for each draw."""

    def run(self, budget: Budget) -> Iterator[Step]:
        sea, incumbent, game = self._sea, self.incumbent, self._sea.game
        if not len(incumbent.gains):
            return
        scoring_s = game.steps * (SCORING_S_A_STEP + SCORING_S_A_MOVE * USUAL_DRAWS * game.boats)
        budget = budget.part(max(0.8, 1 - scoring_s / max(budget.remaining(), 1e-9)))
        working = budget.until(lambda: incumbent.proven or budget.remaining() < self._tidying_s(budget))
        count = min(FEW_DRAWS if self._small else USUAL_DRAWS, self._most_draws)
        yield from self._grow(2, count, working)
        if self._small:
            FlowBound(sea, sea.whole, incumbent, self._rng).tighten(working.part(0.3))
        while not working.over():
            before = incumbent.level, incumbent.bound
            yield from self._during("Repairing the worst moments", self._repair(working.part(0.5)))
            round_s = len(STEEPNESS) * self._sweep_s * (2 * count + len(incumbent.draws.chances) / 2)
            if 2 * count <= self._most_draws and round_s < 0.6 * working.remaining():
                yield from self._grow(count, count := 2 * count, working)
            elif before == (incumbent.level, incumbent.bound) and not self._crew.busy_aside:
                break
        yield from self._during("Improving the quiet moments", self._tidy(budget))

    def _during(self, stage: str, work: Iterator[None]) -> Iterator[Step]:
        for _ in work:
            yield self.incumbent.step(stage)

    def _grow(self, count: int, most: int, budget: Budget) -> Iterator[Step]:
        """Doubles the draws, round by round. Where boats protect best in company, they sail so at first."""
        sea, incumbent = self._sea, self.incumbent
        each = np.round(sea.game.stopped[1:] / np.arange(1, sea.game.boats + 1), 12)
        convoy = 1 + int(each.argmax()) if count < FEW_DRAWS else 1
        softener = Softener(sea, incumbent.draws, self._crew, self._rng, convoy)
        while count < most and not budget.over():
            softener.split(count := min(2 * count, most))
            if count == most and convoy > 1:
                softener = Softener(sea, softener.draws(), self._crew, self._rng)
            if count == 2 * FEW_DRAWS and not self._small:
                self._crew.set_aside(partial(prove_by_windows, sea, incumbent, self._rng.spawn(1)[0]), budget)
            stage = f"Balancing {count} days" if count > FEW_DRAWS else "Balancing the first days"
            for steepness in STEEPNESS:
                began = budget.elapsed()
                yield from self._during(stage, softener.sweep(steepness * count, budget))
                if softener.gains.max() < incumbent.level:
                    incumbent.take(softener.draws(), softener.gains.copy())
                if budget.over():
                    return
                self._sweep_s = (budget.elapsed() - began) / len(softener)

    def _repair(self, budget: Budget) -> Iterator[None]:
        """Takes the worst moment each time, with a wider window where that has been tried."""
        sea, incumbent = self._sea, self.incumbent
        widths = np.full(sea.game.steps, sea.game.steps if self._small else FIRST_WIDTH)
        while not budget.over():
            step = int(sea.step_of[incumbent.gains.argmax()])
            window = sea.around(step, widths[step])
            if widths[step] >= 2 * sea.game.steps or not Blend.fits(sea, window, incumbent.draws):
                return
            level = yield from self._blend(window, budget)
            if level > incumbent.goal:
                widths[window.steps] = 2 * widths[step]
                if window != sea.whole:
                    FlowBound(sea, window, incumbent, self._rng).tighten(budget.part(0.2))
            if len(incumbent.draws.chances) > self._most_draws:
                return

    def _blend(self, window: Window, budget: Budget) -> Generator[None, None, float]:
        sea, incumbent = self._sea, self.incumbent
        blend, before = Blend(sea, window, incumbent, self._rng), incumbent.level
        yield from blend.improve(budget.part(0.9 if window == sea.whole else 0.5), exactly=window == sea.whole)
        if blend.level < before:
            blend.settle(budget)
            draws, gains = blend.draws(), incumbent.gains.copy()
            gains[sea.span(window)] = sea.gains(draws._replace(routes=draws.routes[:, :, window.steps]), window)
            incumbent.take(draws, gains)
        return blend.level

    def _tidying_s(self, budget: Budget) -> float:
        return min(1.2 * self._sweep_s * len(self.incumbent.draws.chances), 0.1 * budget.seconds)

    def _tidy(self, budget: Budget) -> Iterator[None]:
        """Protects every other moment as well as it can, and sails no further than that takes."""
        incumbent = self.incumbent
        softener = Softener(self._sea, incumbent.draws, self._crew, self._rng)
        softener.split(count := min(FEW_DRAWS, self._most_draws))
        for _ in range(3):
            if not budget.over():
                yield from softener.sweep(count / 2, budget, cap=incumbent.level + 1e-11)
        incumbent.take(softener.draws(), softener.gains)
