"""A strategy as the solvers hold it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TypeVar

import numpy as np

from planner.arrays import Floats
from planner.missions.alarm.game import Game, Route
from planner.scenario.values import Json

T = TypeVar("T")
NEGLIGIBLE = 1e-11

Posts = tuple[int, ...]
Lottery = list[tuple[float, T]]
Apart = Mapping[tuple[int, int], Lottery[Route]]
"""By guard and sensor."""
Together = Mapping[int, Lottery[tuple[Route, ...]]]
"""By sensor, with a route for every guard."""


@dataclass(frozen=True, eq=False)
class Response:
    game: Game
    posts: Posts
    lotteries: Mapping[tuple[int, tuple[int, ...]], Lottery[tuple[Route, ...]]]
    """By sensor and group of guards. A group with none stays at its posts."""

    @classmethod
    def together(cls, game: Game, posts: Posts, lotteries: Together) -> "Response":
        team = tuple(range(len(posts)))
        return cls(game, posts, {(sensor, team): whole(lottery) for sensor, lottery in lotteries.items()})

    @classmethod
    def apart(cls, game: Game, posts: Posts, lotteries: Apart) -> "Response":
        """Under full coordination the guards' lotteries are laid side by side, which keeps each one's chances."""
        if game.coordination == "full":
            return cls.together(game, posts, side_by_side(lotteries, len(posts), ()))
        return cls(game, posts, {(s, (g,)): [(p, (r,)) for p, r in whole(own)] for (g, s), own in lotteries.items()})

    @cached_property
    def utilities(self) -> Floats:
        missed = np.ones(len(self.game.stake))
        for lottery in self.lotteries.values():
            listed = [list(set(chain(*routes))) for _, routes in lottery]
            cells, which = np.unique(np.fromiter(chain(*listed), int), return_inverse=True)
            chances = np.repeat([chance for chance, _ in lottery], [len(some) for some in listed])
            missed[cells] *= np.maximum(0, 1 - np.bincount(which, chances))
        return self.game.utilities(missed)

    @property
    def level(self) -> float:
        return float(self.utilities.max())

    def beats(self, other: "Response") -> bool:
        """By the worst target, then the next worst, and so on."""
        ours, theirs = np.sort(self.utilities)[::-1], np.sort(other.utilities)[::-1]
        differing = np.flatnonzero(np.abs(ours - theirs) > self.game.fine(other.level) / 2)
        return bool(len(differing) and ours[differing[0]] < theirs[differing[0]])

    def written(self) -> Json:
        game, guards = self.game, range(len(self.posts))
        names = [game.target_ids[target] for target in game.cell_target]
        teams = [tuple(guards)] if game.coordination == "full" else [(guard,) for guard in guards]

        def group(sensor: int, team: tuple[int, ...]) -> Json:
            lottery = self.lotteries.get((sensor, team)) or [(1.0, ((),) * len(team))]
            draws = [{"probability": p, "routes": [[names[c] for c in r] for r in routes]} for p, routes in lottery]
            return {"guards": list(team), "lottery": draws}

        return {
            "posts": [game.node_ids[post] for post in self.posts],
            "responses": {id: [group(sensor, team) for team in teams] for sensor, id in enumerate(game.sensor_ids)},
        }


def whole(lottery: Sequence[tuple[float, T]]) -> Lottery[T]:
    """Likeliest first, and adding up to 1. Chance that a programme left unused does no harm when it is shared out."""
    chances: dict[T, float] = {}
    for chance, drawn in lottery:
        if chance > NEGLIGIBLE:
            chances[drawn] = chances.get(drawn, 0.0) + float(chance)
    total = sum(chances.values())
    return sorted(((chance / total, drawn) for drawn, chance in chances.items()), key=lambda draw: -draw[0])


def side_by_side(
    lotteries: Mapping[tuple[int, int], Lottery[T]], guards: int, idle: T, rng: np.random.Generator | None = None
) -> dict[int, Lottery[tuple[T, ...]]]:
    """By sensor: a joint lottery in which one random number draws for every guard. `rng` shuffles each first."""
    by_sensor: dict[int, dict[int, Lottery[T]]] = {}
    for (guard, sensor), lottery in lotteries.items():
        if own := whole(lottery):
            by_sensor.setdefault(sensor, {})[guard] = [own[i] for i in rng.permutation(len(own))] if rng else own
    joint = {}
    for sensor, team in by_sensor.items():
        ends = {guard: np.cumsum([chance for chance, _ in own])[:-1] for guard, own in team.items()}
        cuts = np.unique(np.concatenate([[0, 1], *ends.values()]))
        drawn = [[idle] * (len(cuts) - 1)] * guards
        for guard, own in team.items():
            drawn[guard] = [own[i][1] for i in np.searchsorted(ends[guard], cuts[:-1], side="right").tolist()]
        joint[sensor] = list(zip(np.diff(cuts).tolist(), zip(*drawn, strict=True), strict=True))
    return joint
