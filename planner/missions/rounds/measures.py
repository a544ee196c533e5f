"""The paper's two measures of a patrol: how much a long gap may cost, and how hard it is to foresee."""

import numpy as np

from planner.arrays import Ints
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game

# The longest gap of a random walk grows without end, so it is taken over walks of this many moves for each target.
MOVES_A_TARGET, WALKS = 20, 32


def entropy_rate(chain: Chain) -> float:
    """In nats a move, given her state."""
    return abs(float(chain.shares[chain.tail] @ (chain.chance * np.log(chain.chance))))


def sampled_walks(game: Game, chain: Chain) -> Ints:
    """A row of targets for each walk. The seed is fixed, so that a plan always gets the same estimate."""
    rng = np.random.default_rng(0)
    states: list[Ints] = [rng.choice(chain.size, WALKS, p=chain.shares)]
    for _ in range(MOVES_A_TARGET * game.size):
        states.append(chain.onward(states[-1], rng))
    return np.asarray(chain.where[np.array(states).T])


def maximum_reward(game: Game, walks: Ints) -> float:
    """The worst target's mean loss over its longest gap. A walk's ends cut a gap short."""
    longest = np.zeros((len(walks), game.size))
    for row, walk in zip(longest, walks, strict=True):
        times = np.r_[0, np.cumsum(game.steps[walk[:-1], walk[1:]])]
        order, last = np.argsort(walk, kind="stable"), np.zeros(game.size)
        targets, arrivals = walk[order], times[order]
        before = np.where(targets == np.r_[-1, targets[:-1]], np.roll(arrivals, 1), 0)
        np.maximum.at(row, targets, arrivals - before)
        np.maximum.at(last, targets, arrivals)
        np.maximum(row, times[-1] - last, out=row)
    return float(game.gain(longest).mean(axis=0).max())
