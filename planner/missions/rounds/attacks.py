"""The intruder's best attack on each target: when he starts, and how long he stays. There is no fixed horizon."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.missions.rounds.chain import Chain
from planner.missions.rounds.game import Game
from planner.missions.rounds.waits import Gaps, Waits

# The share of a value to which it is worked out, and within which two count as equal.
PRECISION, TOLERANCE = 1e-9, 1e-7
MOST_STEPS = 2_000_000
# How many targets are stepped together: few enough for the cache, and for the memory of long moves.
STEP_CELLS, PAST_CELLS = 30_000, 20_000_000


class Attack(NamedTuple):
    value: float
    state: int
    """Hers as he starts. It means nothing for an attacker who sees nothing."""
    steps: int | None
    """None if he stays until he is caught."""
    caught: float


def best_attacks(game: Game, chain: Chain) -> list[Attack]:
    found = _Search(game, chain, each=True).run(np.inf, lambda: False)
    assert found is not None
    return found


def worst_case(game: Game, chain: Chain, limit: float = np.inf, stopped: Callable[[], bool] = lambda: False) -> float:
    """The most that he can expect. Infinite as soon as that is known to reach `limit`, or on being stopped."""
    found = _Search(game, chain, each=False).run(limit, stopped)
    return max(attack.value for attack in found) if found else np.inf


def payoffs(game: Game, chain: Chain, target: int, state: int, steps: int) -> Floats:
    """What he expects for staying 0, 1, … `steps` steps."""
    if chain.fixed:
        return _payoffs(game, target, _caught_on_round(game, Gaps(game, chain), target, state, steps))
    waits = Waits(game, chain)
    history = islice(waits.visited(np.array([target])), steps)
    if game.attacker != "none":
        return _payoffs(game, target, np.array([0, *(visited[state, 0] for visited in history)]))
    rates = waits.rates * (chain.where == target)
    arriving = [rates.sum(), *(rates @ (1 - visited[:, 0]) for visited in history)]
    return _payoffs(game, target, np.cumsum([0, *arriving[:-1]]))


def _payoffs(game: Game, target: int, caught: Floats) -> Floats:
    gains = game.rate.only(target)(np.arange(1, len(caught))) * (1 - caught[:-1])
    return np.asarray(np.r_[0, np.cumsum(gains)] - game.penalty * caught)


def _caught_on_round(game: Game, gaps: Gaps, target: int, state: int, steps: int) -> Floats:
    states, lengths = gaps.at(target)
    if game.attacker != "none":
        return np.asarray(np.arange(steps + 1) >= lengths[states == state][0], float)
    lasting = len(lengths) - np.cumsum(np.bincount(lengths, minlength=steps))[:steps]
    return np.asarray(np.r_[0, np.cumsum(lasting)] / gaps.period)


def _on_round(game: Game, gaps: Gaps, target: int) -> Attack:
    states, lengths = gaps.at(target)
    state, longest = int(states[lengths.argmax()]), int(lengths.max())
    caught = _caught_on_round(game, gaps, target, state, longest)
    values = _payoffs(game, target, caught)
    steps = int(values.argmax())
    return Attack(float(values[steps]), state, None if steps == longest else steps, float(caught[steps]))


class _Search:
    def __init__(self, game: Game, chain: Chain, each: bool) -> None:
        """Without `each`, only the best of all attacks is exact."""
        self._game, self._chain, self._each = game, chain, each
        self._best: list[Attack] = []

    def run(self, limit: float, stopped: Callable[[], bool]) -> list[Attack] | None:
        if self._chain.fixed:
            gaps = Gaps(self._game, self._chain)
            return [_on_round(self._game, gaps, target) for target in range(self._game.size)]
        for value in self._values():
            if value >= limit or stopped():
                return None
        return self._best

    def _values(self) -> Iterator[float]:
        """Fills in the best attacks, and yields values that he can surely get on the way."""
        game, chain, waits = self._game, self._chain, Waits(self._game, self._chain)
        blind, whole, tops = game.attacker == "none", np.zeros((chain.size, game.size)), np.zeros(game.size)
        for target in range(game.size):
            here = chain.where == target
            with np.errstate(over="ignore", invalid="ignore"):
                moments = _checked(waits, target, game.gain.degree + blind)
            whole[:, target] = gains = game.gain.weights[target] @ moments[: game.gain.degree + 1]
            state = int((gains if game.attacker == "full" else np.where(here, gains, -1)).argmax())
            tops[target] = game.gain.summed.weights[target] @ moments @ (waits.rates * here) if blind else gains[state]
            value = float(tops[target] - game.penalty)
            self._best.append(Attack(value, state, None, 1.0) if value > 0 else Attack(0.0, state, 0, 0.0))
            yield value
        if game.penalty:
            batch = max(1, min(STEP_CELLS // chain.size, PAST_CELLS // (2 * waits.longest * chain.size)))
            order = np.argsort(-game.rate(waits.longest), kind="stable")
            for targets in np.array_split(order, -(-game.size // batch)):
                yield from self._leave_early(waits, targets, whole[:, targets], tops[targets])

    def _leave_early(self, waits: Waits, targets: Ints, whole: Floats, tops: Floats) -> Iterator[float]:
        """Tries every length of stay, until no longer one can do better.

        Two things limit a longer one. It gains at most the `whole` of staying until caught, at no less risk. And
        the edge of leaving over staying, from any state, is at most its greatest over the last longest move.
        """
        game, penalty, rate = self._game, self._game.penalty, self._game.rate.only(targets)
        here = self._chain.where[:, None] == targets
        unseen = np.where(here | (game.attacker == "full"), 0, -np.inf)
        rates = waits.rates[:, None] * here if game.attacker == "none" else None
        best, columns = np.array([self._best[target].value for target in targets]), np.arange(len(targets))
        gained, highest = np.zeros_like(whole) + rate(1), np.full_like(whole, -np.inf)
        blind_gain, blind_caught, arriving = np.zeros(len(targets)), np.zeros(len(targets)), (waits.rates @ here)
        hair, gains = PRECISION * rate(1), rate(1)
        for step, visited in enumerate(islice(waits.visited(targets), MOST_STEPS), 1):
            values = gained - penalty * visited
            np.maximum(highest, values, out=highest)
            if rates is None:
                values = values if game.attacker == "full" else values + unseen
                top = values.max(axis=0)
            else:
                blind_gain, blind_caught = blind_gain + gains * (1 - blind_caught), blind_caught + arriving
                top, arriving = blind_gain - penalty * blind_caught, (rates * (1 - visited)).sum(axis=0)
            for column in columns[top > best * (1 + PRECISION) + hair].tolist():
                state = int(values[:, column].argmax())
                caught = visited[state, column] if rates is None else blind_caught[column]
                best[column] = top[column]
                self._best[targets[column]] = Attack(float(top[column]), state, step, float(caught))
            gains = rate(step + 1)
            gained += gains * (1 - visited)
            if step % waits.longest == 0:
                edge = np.maximum((highest - whole).max(axis=0) + penalty, 0) * (gains < penalty)
                risked = (whole - penalty * visited + unseen).max(axis=0)
                longer = np.minimum(tops - penalty + edge, risked if rates is None else tops - penalty * blind_caught)
                overall = max(attack.value for attack in self._best)
                yield overall
                if (longer <= (best if self._each else overall) * (1 + 2 * PRECISION) + 2 * hair).all():
                    return
                highest.fill(-np.inf)
        raise InputError(f"the guard stays away so long that {MOST_STEPS:,} steps do not settle his best stay")


def _checked(waits: Waits, target: int, highest: int) -> Floats:
    try:
        moments = waits.moments(target, highest)
    except RuntimeError:
        moments = np.array([[np.inf]])
    if not (moments.max() * max(1, waits.game.gain.summed.weights[target].max()) < 1e300 and moments[1].min() > 0.5):
        raise InputError(f"the guard comes to {waits.game.targets[target].label!r} so seldom that its loss overflows")
    return moments
