"""Follows a backbone, and keeps each stop with the chance α."""

import numpy as np

from planner.arrays import Ints
from planner.missions.rounds.chain import Chain

ALPHAS = (1.0, 0.99, 0.98, 0.97, 0.95, 0.93, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1)
NEGLIGIBLE = 1e-9


def skipping(backbone: Ints, alpha: float) -> Chain:
    """Whole laps of skips scale every move alike, so one lap of them gives the chances."""
    where = Chain.cycle(backbone).where
    odds = (1 - alpha) ** np.arange(len(where) - 1)
    odds, states = odds[odds > NEGLIGIBLE], np.arange(len(where))
    heads = (states[:, None] + 1 + np.arange(len(odds))) % len(where)
    return Chain.of(where, np.repeat(states, len(odds)), heads, np.tile(odds, len(where)))
