"""Solves a large case: balanced days, then column generation, with the bound proven on the side."""

from collections.abc import Generator, Iterator
from functools import partial

import numpy as np

from planner.missions.routes.balance import balance
from planner.missions.routes.bound import prove_level
from planner.missions.routes.columns import generate
from planner.missions.routes.game import Game
from planner.missions.routes.incumbent import Incumbent
from planner.missions.streets.ground import Day
from planner.missions.streets.search import Search
from planner.missions.streets.table import Table
from planner.missions.streets.tabling import build_table
from planner.missions.streets.warming import compile_kernels
from planner.solving.budget import Budget
from planner.solving.crew import Crew
from planner.solving.mixer import Mix, Mixer
from planner.solving.step import COMPILING, Step

# Rounds without gain after which a stage that is not the main one ends.
PATIENCE = 6
BALANCING = 0.75


def solve_large(
    game: Game, opening: list[Day], incumbent: Incumbent, budget: Budget, rng: np.random.Generator
) -> Generator[Step, None, Table | None]:
    """Returns its table of quickest paths, if there was time to build one."""
    yield incumbent.step(COMPILING)
    compile_kernels()
    if (table := build_table(game, budget)) is None:
        return None
    with Crew() as crew:
        stages = _Stages(game, Search(game, table), incumbent, crew, rng)
        crew.set_aside(partial(prove_level, game, table, lambda: stages.level, incumbent.prove), budget)
        stages.mixer.add(opening, [day.watched for day in opening])
        yield from stages.lower_level(budget.part(0.97 if game.zero_sum else 0.7))
        if not game.zero_sum:
            yield from stages.steer(budget.part(0.92))
        yield from stages.refine(budget)
    return table


def improve_large(
    game: Game, table: Table | None, incumbent: Incumbent, budget: Budget, rng: np.random.Generator
) -> Iterator[Step]:
    """Goes on from a good lottery, on every core, and proves nothing. It builds the table if none is given."""
    compile_kernels()
    if (table := table or build_table(game, budget)) is None:
        return
    with Crew() as crew:
        stages = _Stages(game, Search(game, table), incumbent, crew, rng)
        yield from stages.lower_level(budget.part(1 if game.zero_sum else 0.6), balancing=0)
        if not game.zero_sum:
            yield from stages.steer(budget)


class _Stages:
    def __init__(self, game: Game, search: Search, incumbent: Incumbent, crew: Crew, rng: np.random.Generator) -> None:
        self.game, self.search, self.incumbent, self.crew, self.rng = game, search, incumbent, crew, rng
        self.mixer: Mixer[Day] = Mixer(game.value, game.gain, game.floor, game.reachable)
        self.level = np.inf
        self._avoiding: tuple[int, list[Search]] = (-1, [])

    def lower_level(self, budget: Budget, balancing: float = BALANCING) -> Iterator[Step]:
        """Holds the attacker as low as it can on the targets in reach."""
        game, incumbent = self.game, self.incumbent
        budget = budget.until(lambda: self.level <= incumbent.lowest_level + game.fine / 2)
        days, coverage = list(incumbent.days), incumbent.coverage
        for soft in balance(game, self.search, self.crew, budget.part(balancing), self.rng):
            days, coverage = soft.days, soft.coverage
            incumbent.offer(days, soft.weights)
            if (coverage >= game.floor).all():
                self.level = min(self.level, (game.value - game.gain * coverage)[game.reachable].max())
            yield incumbent.step("Searching for routes")
        days = [*days, *incumbent.days]
        self.mixer.add(days, [day.watched for day in days])
        self.mixer.expect(coverage)
        for mix in self._generate([self.search], budget, np.inf):
            self.level = self.level if mix.shortfall else min(self.level, mix.level)
            if mix.shortfall and len(unmet := np.flatnonzero((game.floor > 0) & (mix.prizes > game.gain.max()))):
                incumbent.unmet = unmet
            yield incumbent.step("Improving the mix of days")

    def steer(self, budget: Budget) -> Iterator[Step]:
        """General-sum: makes a target that costs her less his best choice, which may mean watching it less."""
        game, incumbent = self.game, self.incumbent
        budget = budget.until(lambda: incumbent.optimal)
        prospects = np.where(game.reachable, game.prospects(self.level), -np.inf)
        for target in np.argsort(-prospects).tolist():
            if budget.over() or prospects[target] <= incumbent.utility + game.tie:
                break
            self.mixer.pin(target, game.beyond_reach)
            for _ in self._generate(self._searches(target, budget), budget.part(0.4), PATIENCE):
                yield incumbent.step("Steering the attacker")
        for _ in self._generate(self._pin_attacked(budget), budget, np.inf):
            yield incumbent.step("Improving the mix of days")

    def refine(self, budget: Budget) -> Iterator[Step]:
        """Holds the worst targets where they are and protects the rest, level by level."""
        searches = [self.search] if self.game.zero_sum else self._pin_attacked(budget)
        patience = 0
        while not budget.over():
            mix = None
            for mix in self._generate(searches, budget.part(0.5), patience, refined=True):  # noqa: B007
                yield self.incumbent.step("Protecting the other targets")
            if mix is None or mix.shortfall or not self.mixer.settle():
                return
            patience = PATIENCE

    def _generate(
        self, searches: list[Search], budget: Budget, patience: float, refined: bool = False
    ) -> Iterator[Mix[Day]]:
        for mix in generate(self.game, self.mixer, searches, self.crew, budget, self.rng, patience):
            self.incumbent.offer(mix.strategies, mix.weights, refined)
            yield mix

    def _pin_attacked(self, budget: Budget) -> list[Search]:
        game, incumbent = self.game, self.incumbent
        self.mixer.add(incumbent.days, [day.watched for day in incumbent.days])
        if not incumbent.days or not game.reachable[incumbent.attacked]:
            self.mixer.pin(None)
            return [self.search]
        self.mixer.pin(incumbent.attacked, game.beyond_reach)
        return self._searches(incumbent.attacked, budget)

    def _searches(self, target: int, budget: Budget) -> list[Search]:
        """The usual search, and one that keeps off the streets that watch a target."""
        if self._avoiding[0] != target:
            self._avoiding = (-1, [])
            barred = np.zeros(len(self.game.graph.time), dtype=bool)
            barred[self.game.arcs_watching(target)] = True
            if (table := build_table(self.game, budget, self.game.graph.barring(barred))) is not None:
                self._avoiding = (target, [Search(self.game, table)])
        return [self.search, *self._avoiding[1]]
