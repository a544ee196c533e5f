"""A team at given posts, as in the paper, under each kind of coordination."""

from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Floats
from planner.missions.alarm.game import Route
from planner.missions.alarm.joint_route import best_joint_route
from planner.missions.alarm.master import Master, Mix
from planner.missions.alarm.papers.listed import Listed
from planner.missions.alarm.response import Lottery, Posts, Response, whole
from planner.solving.budget import Budget

TEAM = 0
STARTS = 8
Joint = tuple[Route, ...]


class Team:
    def __init__(self, listed: Listed, posts: Posts, milp: bool, rng: np.random.Generator) -> None:
        self._listed, self._posts, self._milp, self._rng, self.game = listed, posts, milp, rng, listed.game
        self.bound: float | None = None
        self._options: dict[int, list[csr_array]] = {}

    def respond(self, budget: Budget, final: bool) -> Iterator[Response]:
        """Only a `final` response is bounded under partial coordination, and sees to the lesser targets."""
        self._listed.prepare(self._posts, budget.part(0.7))
        if self.game.coordination == "full":
            yield from self._rows(budget, final)
        elif self.game.coordination == "none":
            yield from self._each_alone(budget)
        else:
            yield from self._in_turns(budget.part(0.7 if final else 1), STARTS if final else 1)
            for _ in self._rows(budget, False) if final else ():
                pass

    def _rows(self, budget: Budget, refine: bool) -> Iterator[Response]:
        """Row generation: add, for each sensor, the joint route that does most against the attacker's mix."""
        game, posts = self.game, self._posts
        master: Master[Joint] = Master(game, game.reached(posts))
        master.staff(TEAM, 1, 1)
        sensors = sorted({sensor for post in posts for sensor in self._listed.of(post)})
        first = {sensor: self._greedy(sensor, game.stake) for sensor in sensors}
        master.add(((TEAM, sensor), joint, _cells(joint)) for sensor, joint in first.items())
        settling = False
        while mix := master.solve(budget):
            lotteries = {s: mix.lotteries.get((TEAM, s)) or [(1.0, first[s])] for s in sensors}
            yield Response.together(game, posts, lotteries)
            found = {sensor: self._answer(sensor, mix, budget) for sensor in sensors}
            if self._milp and self._listed.exact and not settling:
                proven = mix.ceiling - sum(most for _, most in found.values())
                self.bound = max(self.bound or 0.0, proven, game.forfeit(posts))
            columns = [((TEAM, sensor), joint, _cells(joint)) for sensor, (joint, _) in found.items()]
            hair = 1e-10 * game.dearest
            if not master.add(c for c in columns if mix.prizes[c[2]].sum() > mix.prices[c[0]] + hair):
                if not settling:
                    settling = True
                    budget = budget.at_most(max(2.0, budget.elapsed() / 3))
                if not (refine and master.settle(mix)):
                    return

    def _answer(self, sensor: int, mix: Mix[Joint], budget: Budget) -> tuple[Joint, float]:
        """(a joint route; the most in prizes that any collects)."""
        prizes = mix.prizes * (self.game.cell_sensor == sensor)
        rows, most = best_joint_route(self._matrices(sensor), prizes, budget) if self._milp else (None, np.inf)
        if rows is None:
            return self._greedy(sensor, prizes), most
        return tuple(self._routes(post, sensor)[row] for post, row in zip(self._posts, rows, strict=True)), most

    def _greedy(self, sensor: int, prizes: Floats) -> Joint:
        """Each time, the guard and route that add most."""
        left, matrices, chosen = prizes.copy(), self._matrices(sensor), dict[int, Route]()
        while len(chosen) < len(self._posts):
            gains = {guard: matrix @ left for guard, matrix in enumerate(matrices) if guard not in chosen}
            guard = max(gains, key=lambda guard: gains[guard].max())
            chosen[guard] = self._routes(self._posts[guard], sensor)[gains[guard].argmax()]
            left[list(chosen[guard])] = 0
        return tuple(chosen[guard] for guard in range(len(chosen)))

    def _routes(self, post: int, sensor: int) -> list[Route]:
        return self._listed.of(post).get(sensor, [()])

    def _matrices(self, sensor: int) -> list[csr_array]:
        if sensor not in self._options:
            self._options[sensor] = []
            for routes in (self._routes(post, sensor) for post in self._posts):
                cells, starts = np.fromiter(chain(*routes), int), np.cumsum([0, *map(len, routes)])
                shape = len(routes), len(self.game.stake)
                self._options[sensor].append(csr_array((np.ones(len(cells)), cells, starts), shape))
        return self._options[sensor]

    def _each_alone(self, budget: Budget) -> Iterator[Response]:
        solved = [self._listed.alone(post, budget, refine=True) for post in self._posts]
        if all(solved):
            yield self._response([own[0] for own in solved if own])

    def _in_turns(self, budget: Budget, starts: int) -> Iterator[Response]:
        """From several starts, each guard in turn solves her own programme for what the others leave."""
        game, posts, rng = self.game, self._posts, self._rng
        for start in range(starts):
            lotteries = [
                {
                    s: [(1 / 3, routes[n]) for n in rng.integers(len(routes), size=3)]
                    for s, routes in own.items()
                    if start
                }
                for own in map(self._listed.of, posts)
            ]
            missed, before = np.array([self._missed(own) for own in lotteries]), np.inf
            while (after := self._soft_level(missed)) < before * (1 - 1e-4):
                before = after
                for guard in rng.permutation(len(posts)).tolist():
                    stake = game.stake * np.delete(missed, guard, axis=0).prod(axis=0)
                    if (solved := self._listed.alone(posts[guard], budget, stake, refine=len(posts) < 5)) is None:
                        yield self._response(lotteries)
                        return
                    lotteries[guard], missed[guard] = solved[0], self._missed(solved[0])
                yield self._response(lotteries)

    def _soft_level(self, missed: Floats) -> float:
        """It falls when any of the worst targets gains. `missed` has a row for each guard."""
        return float(((self.game.utilities(missed.prod(axis=0)) / self.game.dearest) ** 8).sum())

    def _missed(self, lotteries: dict[int, Lottery[Route]]) -> Floats:
        missed = np.ones(len(self.game.stake))
        for chance, route in chain(*map(whole, lotteries.values())):
            missed[list(route)] -= chance
        return np.maximum(missed, 0)

    def _response(self, lotteries: list[dict[int, Lottery[Route]]]) -> Response:
        apart = {(guard, sensor): own for guard, hers in enumerate(lotteries) for sensor, own in hers.items()}
        return Response.apart(self.game, self._posts, apart)


def _cells(joint: Joint) -> np.ndarray:
    return np.unique(np.fromiter(chain(*joint), int))
