"""Loads every kernel, or compiles it the first time, so that no stage's share of the time goes on that."""

import numpy as np
from scipy.sparse import csr_array

from planner.missions.alarm.best import kernel, proving, sets, team_kernel
from planner.missions.alarm.game import Beat
from planner.solving.budget import Budget


def compile_kernels() -> None:
    beat, prize, both = Beat(np.arange(2), np.ones((3, 2)), np.full(2, 9.0)), np.ones(2), np.arange(2)
    sets.maximal(*kernel.list_routes(proving.ways_of(beat), proving.memo_for(1), 9, 9)[:2])
    proving.best_route(beat, prize, 0.0, 9, True, Budget(np.inf))
    kernel.anneal(beat.hop, beat.due, prize, both, both[None], both, 1, 0)
    kernel.latest_starts(beat.hop, beat.due)
    team_kernel.ascend(both, both, both, prize, np.zeros(1, np.int64), 0, 0)
    sets.Demands(csr_array(np.ones((1, 1))), 1).meet(np.zeros(1, np.int64), 1, np.random.default_rng(0))
