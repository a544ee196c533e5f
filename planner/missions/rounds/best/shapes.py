"""Chains to start a descent from, and ways to give a chain more memory."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game

NEAREST = 8
SKIPS, SWITCH = np.array([1, 0.1, 0.02]), 0.02


def along(rounds: list[Ints], rng: np.random.Generator) -> Chain:
    """Follows a fixed round, with skips, and now and then changes to another place where it makes the same visit."""
    where = np.concatenate(rounds)
    states, sizes = np.arange(len(where)), [len(one) for one in rounds]
    onward = np.concatenate([np.roll(part, -1) for part in np.split(states, np.cumsum(sizes)[:-1])])
    ahead = np.column_stack([onward, onward[onward], onward[onward[onward]]])
    order = np.lexsort((rng.random(len(where)), where))
    twin = np.empty_like(states)
    twin[order] = np.concatenate(
        [np.roll(part, 1) for part in np.split(order, np.flatnonzero(np.diff(where[order])) + 1)]
    )
    heads = np.column_stack([ahead, onward[twin]])
    return Chain.of(where, np.repeat(states, 4), heads, np.tile([*SKIPS, SWITCH], len(where)))


def forgetful(game: Game, tour: Ints) -> Chain:
    """One state a target, with moves to its nearest and along a tour."""
    heads = np.column_stack(
        [np.argsort(game.apart, axis=1)[:, : min(NEAREST, game.size - 1)], np.roll(tour, -1)[np.argsort(tour)]]
    )
    tails = np.repeat(np.arange(game.size), heads.shape[1])
    return Chain.of(np.arange(game.size), tails, heads, 1 / game.steps[tails, heads.ravel()])


def doubled(game: Game, chain: Chain, rng: np.random.Generator) -> Chain:
    """The same walk, with two copies of each state. She changes sides at the visits of one target."""
    size, turn = chain.size, rng.integers(game.size)
    flips = (chain.where[chain.head] == turn).astype(int)
    tails = np.r_[chain.tail, chain.tail + size]
    heads = np.r_[chain.head + size * flips, chain.head + size * (1 - flips)]
    odds = np.tile(chain.chance, 2) * rng.lognormal(0, 0.3, len(tails))
    return Chain.of(np.tile(chain.where, 2), tails, heads, odds)


def split(chain: Chain, count: int, rng: np.random.Generator) -> Chain:
    """The same walk, in which busy states that are entered in several ways remember one of those."""
    flow = chain.shares[chain.tail] * chain.chance
    worth = np.minimum(flow, chain.shares[chain.head] - flow) * rng.uniform(0.3, 1, len(flow))
    worth *= 1.2 - np.maximum.reduceat(chain.chance, chain.starts[:-1])[chain.head]
    moves = lowest_of_each(chain.head, -worth)[:count]
    originals, head = chain.head[moves], chain.head.copy()
    head[moves] = chain.size + np.arange(len(moves))
    copy = np.full(chain.size, -1)
    copy[originals] = head[moves]
    copied = copy[chain.tail] >= 0
    return Chain.of(
        np.r_[chain.where, chain.where[originals]],
        np.r_[chain.tail, copy[chain.tail[copied]]],
        np.r_[head, head[copied]],
        np.r_[chain.chance, chain.chance[copied]],
    )


def lowest_of_each(groups: Ints, costs: Floats) -> Ints:
    """Where each group's lowest cost is, the lowest of those first."""
    order = np.argsort(costs)
    return order[np.sort(np.unique(groups[order], return_index=True)[1])]
