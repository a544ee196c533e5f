"""How often each target must be visited if the intruder is to expect no more than some level. Bounds rest on this."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from planner.arrays import Floats
from planner.missions.rounds.game import Game
from planner.missions.rounds.losses import NEVER

# Lengths of stay: every step at first, and then ever fewer. Leaving some out only weakens what is proven.
STAYS = np.unique(np.r_[np.arange(64), np.geomspace(64, 1e9, 500).round()])[:, None]
# An attacker who watches one target lets her stay away longer than its mean gap, if she then lingers.
LOCAL_ABSENCES = (1, 1.5, 2.5, 4)


class Absence(NamedTuple):
    """For each target and any set around it: `entry` · (her entries into the set a step) + `visit` · (visits of the
    target a step) ≥ (the share of time away from the set) − `slack`. Counted as in `bound.py`."""

    entry: Floats
    visit: Floats
    slack: Floats


class Needs(NamedTuple):
    rates: Floats
    """The least visits a step."""
    absences: list[Absence]


def needs(game: Game, level: float) -> Needs:
    if game.attacker == "none":
        return _against_blind(game, level)
    waits, nothing = _longest_mean_waits(game, level), np.zeros(game.size)
    rates = np.where(waits < NEVER, 1 / waits, 0)
    if game.attacker == "full":
        return Needs(rates, [Absence(waits, nothing, nothing)])
    absences = []
    for factor in LOCAL_ABSENCES if game.rate.degree else ():
        # A tangent to his gain, which is convex.
        gap = np.floor(np.minimum(factor * waits, 1e9))
        slope = np.maximum(game.rate(gap + 1), 1e-100)
        absences.append(Absence(gap - game.gain(gap) / slope, (level + game.penalty) / slope, nothing))
    return Needs(rates, absences)


def _longest_mean_waits(game: Game, level: float) -> Floats:
    """Steps are cheapest early, so the longest wait gives him all that it may as soon as it may.

    Up to `level` she need not come at all. After that, the chance that she is still away may be no more than the
    share of his penalty that he has not yet made good.
    """
    penalty, free = game.penalty, game.gain.last_within(level)
    left, gain = level + penalty - game.gain(free), np.maximum(game.rate(free + 1), 1e-100)
    waits = free + np.minimum(1, left / gain)
    if penalty:
        # Over each block of steps his gain is taken as that of its first, which allows a longer wait.
        gains = np.maximum(game.rate(free + 2 + STAYS), 1e-100)
        spent = np.diff(STAYS, axis=0) * np.log1p(-np.minimum(gains[:-1] / penalty, 1 - 1e-15))
        kept = np.exp(np.vstack([np.zeros(game.size), np.cumsum(spent, axis=0)]))
        used = kept * np.vstack([-np.expm1(spent), np.ones(game.size)])
        waits += np.maximum(0, left - gain) * (used / gains).sum(axis=0)
    return np.asarray(np.clip(waits, 1, NEVER))


def _against_blind(game: Game, level: float) -> Needs:
    """Over the moments of a gap of x steps, a given stay wins him at least slope · x − offset."""
    penalty, gain, targets = game.penalty, game.gain, np.arange(game.size)
    within = gain.summed(STAYS) - penalty * STAYS
    # He leaves after that stay, or else stays to the end.
    slopes = np.vstack([gain(STAYS), gain(STAYS + 1) - penalty])
    offsets = slopes * np.vstack([STAYS, STAYS]) - np.vstack([within, within])
    rates = np.divide(slopes - level, offsets, out=np.zeros_like(slopes), where=(slopes > level) & (offsets > 0))
    best = rates.argmax(axis=0)
    slope, offset, needed = slopes[best, targets], offsets[best, targets], rates[best, targets] > 0
    # A short gap costs him at most this.
    losing = np.minimum(gain.last_within(penalty), np.where(best < len(STAYS), STAYS[best % len(STAYS), 0], NEVER))
    floor, slope = np.maximum(0, penalty * losing - gain.summed(losing)), np.where(needed, slope, 1)
    absence = Absence(np.maximum(0, offset - floor) / slope, floor / slope, np.where(needed, level / slope, 1))
    return Needs(rates[best, targets], [absence])


def least_time(game: Game, level: float) -> float:
    """The share of her time that those visits take at least, each between its nearest neighbours."""
    rates, into, out = needs(game, level).rates, game.apart.min(axis=0), game.apart.min(axis=1)
    return float(max(rates @ into, rates @ out))


def head_start(game: Game) -> float:
    """What he takes before she can possibly arrive."""
    back = (game.apart + game.soonest.T).min(axis=1)
    if game.attacker == "none":
        stays = np.minimum(np.arange(back.max() + 1)[:, None], back)
        return float((game.over_gap(back, stays) / back).max())
    return float(game.foreseen(np.maximum(back, game.soonest.max(axis=0) * (game.attacker == "full"))).max())


def simple_bound(game: Game) -> float:
    high = float(game.gain(game.size * game.steps.max()).max())
    return highest_level(lambda level: least_time(game, level) > 1, head_start(game), high)


def highest_level(impossible: Callable[[float], bool], low: float, high: float, precision: float = 1e-9) -> float:
    """The highest that is found `impossible`, or else `low`."""
    trial = low * (1 + precision) or high * 1e-30
    if not (high > low and impossible(trial)):
        return low
    while high > trial * (1 + precision):
        middle = float(np.sqrt(trial) * np.sqrt(high))
        trial, high = (middle, high) if impossible(middle) else (trial, middle)
    return trial
