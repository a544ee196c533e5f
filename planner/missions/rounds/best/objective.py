"""A soft maximum of all his attacks, and its slope in each move's chance."""

from typing import NamedTuple

import numpy as np

from planner.arrays import Floats
from planner.missions.rounds.best.short_stays import ShortStays, batches_of
from planner.missions.rounds.best.whole_stays import WholeStays
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game

# An attack sets the horizon if it is this near the best, and this much better than staying to the end.
NEAR, EDGE = 0.85, 0.002


class Reading(NamedTuple):
    value: float
    """The hard maximum, within the horizons."""
    soft: float
    slopes: Floats
    """Of the log of the soft one."""


class Horizons:
    """How many steps are worth following, for each batch of targets."""

    def __init__(self, game: Game, level: float) -> None:
        self.batches = batches_of(game, level)
        waits = game.gain.last_within(level)
        usual = min(2 * np.median(waits), 2 * game.size * game.steps.max())
        self.steps = [int(1.5 * min(waits[batch].max(), usual)) + 8 for batch in self.batches]


class Objective:
    """For chains with the same moves. A `look` above 1 stretches the horizons, and sets them anew."""

    def __init__(self, game: Game, shape: Chain, level: float, horizons: Horizons, look: float = 1) -> None:
        self._game, self._horizons, self._whole = game, horizons, WholeStays(game, shape)
        self._seen = (shape.where[:, None] == np.arange(game.size)) | (game.attacker == "full")
        steps = [int(one * look) for one in horizons.steps]
        self._short = ShortStays(game, shape, level, horizons.batches, steps) if game.penalty else None
        self._adapting = look > 1

    def read(self, chance: Floats, sharpness: float) -> Reading:
        whole = (self._whole.values(chance) - self._game.penalty) * self._seen
        if self._short is None:
            top = float(whole.max())
            weights, total = _weights(whole, top, sharpness)
            return _reading(top, total, self._whole.slopes(weights), sharpness)
        self._short.start(chance)
        parts, weights = [], np.zeros_like(whole)
        for index, batch in enumerate(self._horizons.batches):
            short, steps = self._short.values(index)
            short, staying = short * self._seen[:, batch], whole[:, batch]
            values = np.maximum(short, staying)
            top = float(values.max()) or 1e-300
            own, total = _weights(values, top, sharpness)
            weights[:, batch] = own * (staying >= short)
            parts.append((top, total, self._short.pull(index, own * (staying < short))))
            if self._adapting:
                needed = steps[(short > NEAR * top) & (short > staying + EDGE * top)].max(initial=0)
                self._horizons.steps[index] = int(max(1.1 * needed + 4, 0.9 * self._horizons.steps[index], 8))
        top, total, slopes = max(part[0] for part in parts), 0.0, np.zeros(len(chance))
        for batch, (its_top, its_total, its_slopes) in zip(self._horizons.batches, parts, strict=True):
            scale = (its_top / top) ** (sharpness - 1)
            weights[:, batch] *= scale
            total, slopes = total + its_total * scale * its_top / top, slopes + scale * its_slopes
        return _reading(top, total, slopes + self._whole.slopes(weights), sharpness)


def _weights(values: Floats, top: float, sharpness: float) -> tuple[Floats, float]:
    shares = (values / (top or 1)).astype(np.float32)
    least = np.float32(1e-12 ** (1 / sharpness))
    weights = np.exp(np.float32(sharpness - 1) * np.log(np.maximum(shares, least))) * (shares > least)
    return weights.astype(float), float(np.vdot(weights, shares))


def _reading(top: float, total: float, slopes: Floats, sharpness: float) -> Reading:
    return Reading(top, top * total ** (1 / sharpness), slopes / (top * total or 1))
