"""Loads every kernel, or compiles it the first time, so that no stage's share of the time goes on that."""

import numpy as np

from planner.missions.rounds.best.short_stays import ShortStays
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.cycle_kernel import Prices, anneal
from planner.missions.rounds.game import Game
from planner.missions.rounds.losses import Polynomials
from planner.missions.rounds.tours import ways
from planner.scenario.items import Target
from planner.solving.bottlenecks import Network, bottleneck


def compile_kernels() -> None:
    both, steps, targets = np.arange(2), 1 - np.eye(2, dtype=np.int64), (Target(id="a", value=1),) * 2
    game, chain = Game(targets, steps, steps, Polynomials(np.ones((2, 1))), 1, "full", 60), Chain.cycle(both)
    stays = ShortStays(game, chain, 1, [both], [2])
    stays.start(chain.chance)
    stays.pull(0, stays.values(0)[0])
    anneal(Prices(*ways(steps), np.zeros((2, 2)), np.zeros(2), 0, 0.0), both, 2, 0, 1.0, 0)
    bottleneck(Network.of(2, both, both[::-1], np.ones(2)), np.ones(2), both == 0)
