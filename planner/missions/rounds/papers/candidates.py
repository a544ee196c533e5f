"""The chains that each of the paper's methods offers. Tuning α is choosing among them."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from planner.arrays import Ints
from planner.errors import InputError
from planner.missions.rounds import measures
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.missions.rounds.papers import bgt, bwalk, memoryless, state_graph, tsp_b
from planner.missions.rounds.routine import plain_round
from planner.missions.rounds.tours import short_tour
from planner.scenario.values import Json
from planner.solving.budget import Budget

TUNED: Json = {"alpha": None, "backbone": "both", "form": "both"}
MOST_MOVES = 150_000


class Candidate(NamedTuple):
    chain: Chain
    alpha: float | None = None
    traced: bool = False
    """Whether it belongs on the plot of reward against entropy."""
    entropy: float | None = None
    """That of the endless walk, where the chain is only a sample of it."""

    def point(self, game: Game) -> tuple[float | None, float, float]:
        entropy = measures.entropy_rate(self.chain) if self.entropy is None else self.entropy
        return self.alpha, entropy, measures.maximum_reward(game, measures.sampled_walks(game, self.chain))


class Papers:
    """The methods share their tours."""

    def __init__(self, game: Game, budget: Budget, rng: np.random.Generator) -> None:
        self._game, self._budget, self._rng = game, budget, rng

    @cached_property
    def tour(self) -> Ints:
        return short_tour(self._game.steps, self._budget.part(0.3), self._rng)

    @cached_property
    def _classes(self) -> list[bgt.Class]:
        return bgt.classes(self._game, self._budget.part(0.3), self._rng)

    def continued(self, budget: Budget) -> "Papers":
        """With the same tour, and more time."""
        later = Papers(self._game, budget, *self._rng.spawn(1))
        later.tour = self.tour
        return later

    def candidates(self, method: str, options: Json, budget: Budget) -> Iterator[Candidate]:
        game = self._game
        if method == "bgt":
            yield Candidate(Chain.cycle(bgt.schedule(game, self._classes)))
        elif method == "min-kemeny":
            yield Candidate(memoryless.min_kemeny(game, budget.part(0.7)))
        elif method == "max-entropy":
            yield Candidate(memoryless.max_entropy(game))
        elif method == "state-graph":
            yield from self._state_graph(options, budget)
        else:
            for backbone in ("tour", "bgt"):
                if options["backbone"] in (backbone, "both"):
                    traced = backbone == "tour" or options["backbone"] == "bgt"
                    yield from (one._replace(traced=traced) for one in self._varied(method, backbone, options, budget))

    def _varied(self, method: str, backbone: str, options: Json, budget: Budget) -> Iterator[Candidate]:
        game, plain = self._game, backbone == "tour"
        if method == "bwalk":
            groups = [bgt.Class(np.arange(game.size), 1)] if plain else self._classes
            for alpha in _alphas(options, bwalk.ALPHAS):
                chain, entropy = bwalk.pooled(game, groups, alpha, budget, self._rng)
                yield Candidate(chain, alpha, entropy=entropy)
            return
        visits = self.tour if plain else bgt.schedule(game, self._classes)
        for alpha in _alphas(options, tsp_b.ALPHAS):
            chain = tsp_b.skipping(visits, alpha)
            if options["alpha"] is not None or len(chain.tail) <= MOST_MOVES:
                yield Candidate(chain, alpha)

    def _state_graph(self, options: Json, budget: Budget) -> Iterator[Candidate]:
        game, form = self._game, options["form"]
        if form == "exact" and game.size > state_graph.MOST_TARGETS:
            most = state_graph.MOST_TARGETS
            raise InputError(f"the exact state graph takes at most {most} targets, not {game.size:,}. Use form=random.")
        for alpha in _alphas(options, state_graph.ALPHAS) if form != "exact" else ():
            walk, entropy = state_graph.random_walk(game, alpha, budget, self._rng)
            yield Candidate(Chain.cycle(walk), alpha, True, entropy)
        if form == "exact" or (form == "both" and options["alpha"] is None and game.size <= state_graph.USUAL_TARGETS):
            for cycle in state_graph.better_cycles(game, plain_round(game.steps), budget):
                yield Candidate(Chain.cycle(cycle))


def _alphas(options: Json, usual: tuple[float, ...]) -> tuple[float, ...]:
    return usual if options["alpha"] is None else (options["alpha"],)
