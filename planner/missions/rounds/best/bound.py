"""Proves a level impossible: keeping him to it would take more than all of the guard's time.

A linear programme chooses how often each move is made. Targets get the visits that they need, and she may not linger
in a set of them while another's loss runs up, nor stay away from a set. Such sets are found by minimum cuts.

Against an attacker who sees her, an absence from a set runs from her first arrival outside it to her next at its
target. Against the others it runs from her last arrival in the set to her next.
"""

from typing import NamedTuple

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.rounds.game import Game
from planner.missions.rounds.incumbent import Incumbent
from planner.missions.rounds.needs import highest_level, least_time, needs
from planner.missions.rounds.routine import plain_round
from planner.solving.bottlenecks import Network, bottleneck
from planner.solving.budget import Budget
from planner.solving.linear import Programme

NEIGHBOURS, LEVELS = 7, 12
BROKEN, CLOSE = 2e-3, 1e-3


class Cut(NamedTuple):
    target: int
    absence: int
    inside: Flags


def prove(incumbent: Incumbent, budget: Budget) -> None:
    game = incumbent.game
    flows, low, high = _Flows(game), incumbent.bound, np.inf
    level = max(low, 1e-3 * incumbent.value)
    for _ in range(LEVELS):
        if budget.over() or incumbent.optimal or (time := flows.time_needed(level, budget)) is None:
            return
        if time > 1 + 1e-9:
            incumbent.prove(low := level)
        else:
            high = level
        if 1 < time < 1 + CLOSE or high < low * (1 + CLOSE) or not least_time(game, level):
            return
        # The simple bound's time has about the same shape, so it says where this one would just pass 1.
        aim, top = least_time(game, level) / time * (1 + CLOSE / 3), min(high, incumbent.value)
        level = highest_level(lambda one, aim=aim: least_time(game, one) > aim, low, top, 1e-5)  # type: ignore[misc]
        level = level if low < level < top * (1 - 1e-4) else (low + top) / 2


class _Flows:
    """Keeps its moves and its cuts from one level to the next. A move's variable is its count in `_scale` steps."""

    def __init__(self, game: Game) -> None:
        self._game, self._cuts = game, list[Cut]()
        tour, self._used = plain_round(game.steps), np.zeros((game.size, game.size), bool)
        nearest = np.argsort(game.apart + game.apart.T, axis=1)[:, : min(NEIGHBOURS, game.size - 1)]
        self._used[np.arange(game.size)[:, None], nearest] = self._used[tour, np.roll(tour, -1)] = True
        self._used |= self._used.T
        self._scale = float(game.steps[tour, np.roll(tour, -1)].sum())

    def time_needed(self, level: float, budget: Budget) -> float | None:
        """A proven share of her time."""
        game, self._needs = self._game, needs(self._game, level)
        size, programme, proven = game.size, Programme(), None
        programme.use_devex()
        programme.add_rows(0, 0, np.zeros((size, 0)))
        programme.add_rows(self._needs.rates * self._scale, np.inf, np.zeros((size, 0)))
        programme.add_rows(self._sides(self._cuts), np.inf, np.zeros((len(self._cuts), 0)))
        tail, head = np.nonzero(self._used)
        self._add_moves(programme, tail, head)
        while answer := programme.solve(budget):
            duals = np.r_[answer.duals[:size], np.maximum(answer.duals[size:], 0)]
            worth = self._worth(duals) / game.apart
            # Any walk earns at least this at these prices, and no step of it earns more than the dearest.
            earned = (duals[size:] @ np.r_[self._needs.rates * self._scale, self._sides(self._cuts)]) / self._scale
            proven = max(proven or 0, float(earned / max(worth.max(), 1e-9)))
            cuts = self._broken(tail, head, np.maximum(answer.values, 0) / self._scale)
            worth[self._used] = 0
            wanted = np.flatnonzero(worth.max(axis=1) > 1 + 1e-6)
            if not (cuts or len(wanted)):
                binding = duals[2 * size :] > 0
                self._cuts = [cut for cut, binds in zip(self._cuts, binding, strict=True) if binds]
                break
            if cuts:
                programme.add_rows(self._sides(cuts), np.inf, self._rows(cuts, tail, head))
                self._cuts += cuts
            if len(wanted):
                self._add_moves(programme, wanted, ends := worth[wanted].argmax(axis=1))
                tail, head = np.r_[tail, wanted], np.r_[head, ends]
        return proven

    def _add_moves(self, programme: Programme, tail: Ints, head: Ints) -> None:
        targets = np.arange(self._game.size)[:, None]
        entries = np.vstack(
            [1.0 * (tail == targets) - (head == targets), head == targets, self._rows(self._cuts, tail, head)]
        )
        programme.add_columns(self._game.steps[tail, head], 0, np.inf, entries)
        self._used[tail, head] = True

    def _worth(self, duals: Floats) -> Floats:
        """Of every move."""
        size = self._game.size
        worth, targets = duals[:size, None] - duals[:size] + duals[size : 2 * size], np.arange(size)
        for cut, price in zip(self._cuts, duals[2 * size :].tolist(), strict=True):
            if price:
                inside, outside = targets[cut.inside], targets[~cut.inside]
                worth[inside] += price * self._row(cut, inside[:, None], targets)
                worth[np.ix_(outside, inside)] += price * self._row(cut, outside[:, None], inside)
        return np.asarray(worth)

    def _rows(self, cuts: list[Cut], tail: Ints, head: Ints) -> Floats:
        return np.array([self._row(cut, tail, head) for cut in cuts]).reshape(-1, len(tail))

    def _row(self, cut: Cut, tail: Ints, head: Ints) -> Floats:
        """The time inside, and what entries and visits allow for."""
        absence, full = self._needs.absences[cut.absence], self._game.attacker == "full"
        entering = (cut.inside[head] & ~cut.inside[tail]) * self._allowed(cut.target, cut.absence, tail, head)
        inside = cut.inside[tail if full else head] * self._game.steps[tail, head]
        return np.asarray((inside + entering + (head == cut.target) * absence.visit[cut.target]) / self._scale)

    def _allowed(self, target: int, absence: int, tail: Ints, head: Ints) -> Floats:
        """The time outside that an entry by each move allows for."""
        game = self._game
        spent = game.soonest[head, target] if game.attacker == "full" else game.steps[tail, head]
        return np.asarray(np.maximum(self._needs.absences[absence].entry[target] - spent, 0))

    def _sides(self, cuts: list[Cut]) -> Floats:
        return np.array([1 - self._needs.absences[cut.absence].slack[cut.target] for cut in cuts])

    def _broken(self, tail: Ints, head: Ints, rates: Floats) -> list[Cut]:
        game, made = self._game, rates > 1e-12
        tail, head, rates = tail[made], head[made], rates[made]
        time = np.bincount(tail if game.attacker == "full" else head, rates * game.steps[tail, head], game.size)
        found: dict[bytes, tuple[float, Cut]] = {}
        network = Network.of(game.size, tail, head, rates)
        for target in np.flatnonzero(self._needs.rates).tolist():
            for index in range(len(self._needs.absences)):
                network.room[::2] = rates * self._allowed(target, index, tail, head)
                outside, _ = bottleneck(network, time.astype(float), np.arange(game.size) == target)
                cut = Cut(target, index, ~outside)
                short = self._sides([cut])[0] - self._scale * self._row(cut, tail, head) @ rates
                if short > found.get(key := cut.inside.tobytes(), (BROKEN,))[0]:
                    found[key] = short, cut
        return [cut for _, cut in found.values()]
