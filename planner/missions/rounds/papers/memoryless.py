"""The paper's two baselines: reversible chains that visit each target in proportion to its weight."""

import numpy as np

from planner.arrays import Floats
from planner.errors import InputError
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.missions.rounds.papers.bgt import weights
from planner.solving.budget import Budget

MOST_TARGETS = 300
# She never stays put, so no target can have more than every other visit.
MOST_SHARE, LEAST_SHARE = 0.499, 1e-9
DESCENTS, NEGLIGIBLE = 300, 1e-7


def shares_of(game: Game) -> Floats:
    if game.size > MOST_TARGETS:
        raise InputError(f"this method takes at most {MOST_TARGETS} targets, not {game.size:,}. Use best, or tsp-b.")
    shares = weights(game)
    shares = np.maximum(shares / shares.sum(), LEAST_SHARE)
    for _ in range(50):
        shares = np.minimum(shares / shares.sum(), max(MOST_SHARE, 1 / game.size))
        rest = shares < shares.max()
        shares[rest] *= (1 - shares[~rest].sum()) / (shares[rest].sum() or 1)
    return np.asarray(shares / shares.sum())


def max_entropy(game: Game) -> Chain:
    return _chain(_scaled(1 - np.eye(game.size), shares_of(game)))


def min_kemeny(game: Game, budget: Budget) -> Chain:
    """Mirror descent on the symmetric flows, for the least mean move time × Kemeny constant."""
    shares = shares_of(game)
    flows, pace = _scaled(1 - np.eye(game.size), shares), 1.0
    cost, slopes = _cost(game, flows)
    for _ in range(DESCENTS):
        if budget.over() or pace < 1e-6:
            break
        trial = _scaled(flows * np.exp(np.clip(-pace * slopes, -3, 3)), shares)
        trial_cost, trial_slopes = _cost(game, trial)
        if trial_cost < cost:
            flows, cost, slopes, pace = trial, trial_cost, trial_slopes, 1.3 * pace
        else:
            pace /= 2
    return _chain(flows * (flows > NEGLIGIBLE * np.minimum.outer(shares, shares))).settled(game) or _chain(flows)


def _cost(game: Game, flows: Floats) -> tuple[float, Floats]:
    """(its log, its slopes less what scaling rows and columns would undo)."""
    shares, steps = flows.sum(axis=1), (game.steps + game.steps.T) / 2
    roots = np.outer(np.sqrt(shares), np.sqrt(shares))
    fundamental = np.linalg.inv(np.eye(game.size) - flows / roots + roots)
    kemeny, move = np.trace(fundamental), (flows * steps).sum()
    slopes = fundamental @ fundamental / roots / kemeny + steps / move
    means = (flows * slopes).sum(axis=1) / shares
    levels = np.linalg.solve((1 + 1e-9) * np.eye(game.size) + flows / shares[:, None], means)
    return float(np.log(kemeny * move)), slopes - levels[:, None] - levels


def _scaled(matrix: Floats, shares: Floats) -> Floats:
    """Rows and columns alike, until they add up to the shares."""
    scale = np.sqrt(shares / matrix.sum(axis=1))
    for _ in range(5000):
        short = shares / (scale * (matrix @ scale))
        scale *= np.sqrt(short)
        if np.abs(short - 1).max() < 1e-7:
            break
    return np.asarray(np.maximum(matrix * np.outer(scale, scale), 1e-200 * (matrix > 0)))


def _chain(flows: Floats) -> Chain:
    tail, head = np.nonzero(flows)
    return Chain.of(np.arange(len(flows)), tail, head, flows[tail, head])
