"""Each lap is the depth-first order of a random spanning tree, in which an edge of w steps has the weight α ** −w."""

from collections.abc import Callable

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.missions.rounds.papers.bgt import Class, schedule
from planner.solving.budget import Budget

ALPHAS = (4.5, 4.0, 3.5, 3.0, 2.5, 2.0, 1.5, 1.25, 1.0)
MOST_STATES, MOST_LAPS = 800, 16
LEAST_LOG_WEIGHT = -150.0


def random_tree(log_weights: Floats, rng: np.random.Generator) -> tuple[Ints, float]:
    """(each target's parent, and the root's is itself; minus the log of this tree's chance).

    These are the edges by which a random walk first enters each target. A walk can be trapped in a cluster for ages,
    so each exit from the targets seen is drawn at once, from the walk's mean `visits` to them until it leaves.
    """
    size, weights = len(log_weights), np.exp(log_weights)
    np.fill_diagonal(weights, 0)
    chances = weights / weights.sum(axis=1, keepdims=True)
    order, parent = [int(rng.integers(size))], np.arange(size)
    visits, unseen, surprise = np.zeros((size, size)), np.ones(size), 0.0
    for count in range(size - 1):
        newest, seen = order[-1], np.array(order)
        unseen[newest] = 0
        exits = (chances @ unseen)[seen]
        into, back = visits[:count, :count] @ chances[seen[:-1], newest], chances[newest, seen[:-1]]
        into, back = np.r_[into, 1], np.r_[back @ visits[:count, :count], 1]
        escape = back @ exits
        visits[: count + 1, : count + 1] += np.outer(into, back / escape)
        last = order[drawn(back * exits, rng)]
        order.append(entered := drawn(chances[last] * unseen, rng))
        parent[entered] = last
        # By the matrix-tree theorem, the first terms add up to the log of the weight of all trees.
        surprise += np.log(escape * weights[newest].sum()) - log_weights[last, entered]
    return parent, float(surprise)


def drawn(odds: Floats, rng: np.random.Generator) -> int:
    totals = np.cumsum(odds)
    return int(totals.searchsorted(rng.random() * totals[-1], side="right"))


def depth_first(parent: Ints, steps: Floats) -> Ints:
    """The nearest branch first."""
    children: list[list[int]] = [[] for _ in parent]
    waiting, order = list[int](), list[int]()
    for target in np.argsort(-steps[parent, np.arange(len(parent))], kind="stable").tolist():
        (waiting if parent[target] == target else children[parent[target]]).append(target)
    while waiting:
        order.append(waiting.pop())
        waiting += children[order[-1]]
    return np.array(order)


def pooled(
    game: Game, groups: list[Class], alpha: float, budget: Budget, rng: np.random.Generator
) -> tuple[Chain, float]:
    """(a chain that draws each period from a pool of them, the entropy a move of ever fresh trees)."""
    surprises: list[float] = []
    tour_of, pool = _tours(game, alpha, rng, surprises.append), list[Ints]()
    while not pool or (len(pool) < min(MOST_LAPS, max(2, MOST_STATES // len(pool[0]))) and not budget.over()):
        visits = schedule(game, groups, tour_of)
        pool.append(visits[np.r_[True, visits[1:] != visits[:-1]]])
    where, ends = np.concatenate(pool), np.cumsum([len(visits) for visits in pool]) - 1
    starts, inner = np.r_[0, ends[:-1] + 1], np.setdiff1d(np.arange(len(where)), ends)
    lasts, firsts = (part.ravel() for part in np.meshgrid(ends, starts))
    # A lap that begins where the last one ended goes straight on.
    firsts = firsts + (where[lasts] == where[firsts])
    chain = Chain.of(where, np.r_[inner, lasts], np.r_[inner + 1, firsts], 1)
    return chain.settled(game) or chain, max(0.0, sum(surprises) / len(where))


def _tours(
    game: Game, alpha: float, rng: np.random.Generator, note: Callable[[float], None]
) -> Callable[[Class], Ints]:
    def tour_of(group: Class) -> Ints:
        if len(group.tour) == 1:
            return group.tour
        steps = game.apart[np.ix_(group.tour, group.tour)]
        steps = (steps + steps.T) / 2
        beyond = np.nan_to_num(steps - steps.min(), posinf=0)
        parent, surprise = random_tree(np.maximum(-np.log(alpha) * beyond, LEAST_LOG_WEIGHT), rng)
        note(surprise)
        return np.asarray(group.tour[depth_first(parent, steps)])

    return tour_of
