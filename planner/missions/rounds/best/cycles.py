"""Anneals fixed rounds of many laps, in which the dearer targets come more often."""

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.rounds.attacks import worst_case
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.cycle_kernel import Prices, anneal
from planner.missions.rounds.game import Game
from planner.missions.rounds.tours import period, ways
from planner.solving.budget import Budget

CELLS, STAYS = 256, 48
MOST_VISITS = 6000
TRIES = 10_000
EPOCHS, HOTTEST, COLDEST = 24, 0.25, 0.05
# The soft maximum's power is 2 to these, from first to last. A round that only starts a descent can stay softer.
BLIND_SQUARINGS, SQUARINGS = (4, 10), (2, 6)


def improved(game: Game, visits: Ints, budget: Budget, rng: np.random.Generator) -> tuple[float, Ints]:
    """(what he expects, the best round found). It cools, and its soft maximum sharpens, as the budget runs out."""
    level, lap = worst_case(game, Chain.cycle(visits)), period(game.steps, visits)
    best, hop, room = (level, visits), lap / len(visits), max(len(visits), min(MOST_VISITS, 3 * len(visits) + 20))
    strides = np.ceil(np.minimum(6 * game.gain.last_within(level + game.penalty) + 6, 2 * lap) / CELLS)
    gaps = np.arange(CELLS + 1, dtype=np.float64)[:, None] * strides
    blind, growth = game.attacker == "none", game.gain.degree
    costs = np.ascontiguousarray((_blind(game, gaps) if blind else game.foreseen(gaps)).T)
    (barred, near), (first, last) = ways(game.steps), BLIND_SQUARINGS if blind else SQUARINGS
    while best[0] > 0 and not budget.over():
        done, epoch = budget.elapsed() / budget.seconds, Budget(budget.seconds / EPOCHS, budget.over)
        heat = hop * HOTTEST * (COLDEST / HOTTEST) ** done
        squarings = max(1, int(first + (last - first) * done) - int(np.log2(growth)))
        # A blind intruder gets the mean of a target's gaps, and one who watches picks the worst.
        table = costs / best[0] if blind else np.minimum(costs / best[0], 1e100**0.5**squarings) ** 2**squarings
        prices = Prices(barred, near, table, 1 / strides, squarings * blind, float(growth * 2**squarings))
        found = None
        while found is None or not epoch.over():
            visits, found = anneal(prices, visits, room, TRIES, heat, int(rng.integers(2**31)))
        if (value := worst_case(game, Chain.cycle(found))) < best[0]:
            best = value, found
    return best


def _blind(game: Game, gaps: Floats) -> Floats:
    """What he gains over all the moments of a gap, if he suits his stay to its length."""
    most = np.zeros_like(gaps)
    for share in np.linspace(0, 1, STAYS + 1)[1:] if game.penalty else [1]:
        np.maximum(most, game.over_gap(gaps, np.floor(share * gaps)), out=most)
    return most
