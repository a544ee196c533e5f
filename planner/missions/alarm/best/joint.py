"""Full coordination: column generation over joint routes, which start from the additive lotteries."""

from collections.abc import Iterator, Mapping

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm.best import sets, team_kernel
from planner.missions.alarm.best.pools import Pool, Pools
from planner.missions.alarm.joint_route import best_joint_route
from planner.missions.alarm.master import Group, Master, Mix
from planner.missions.alarm.response import Lottery, Posts, Response, side_by_side
from planner.solving.budget import Budget

Choice = tuple[int, ...]
"""For each guard a number in her pool, or -1 if she has none for the sensor."""

TEAM = 0
FIRST_ENTRIES = 400_000
ASCENT_WORK = 3e6


class Joint:
    def __init__(self, pools: Pools, posts: Posts, counted: Flags, seeds: Mapping[Group, Lottery[int]]) -> None:
        self._posts, self.game, self._rng = posts, pools.game, pools.rng
        self._teams: dict[int, dict[int, Pool]] = {}
        for guard, post in enumerate(posts):
            for sensor, pool in pools.of(post).items():
                self._teams.setdefault(sensor, {})[guard] = pool
        self._master: Master[Choice] = Master(self.game, counted)
        self._master.staff(TEAM, 1, 1)
        self.mix: Mix[Choice] | None = None
        self.bound = 0.0
        draws = max(1, sum(map(len, seeds.values())))
        for _ in range(int(np.clip(FIRST_ENTRIES / (draws * 6 * len(posts)), 1, 4))):
            for sensor, lottery in side_by_side(seeds, len(posts), -1, self._rng).items():
                self._add(sensor, [choice for _, choice in lottery])

    def lower(self, budget: Budget, floor: float, enough: float = np.inf, exact: bool = True) -> Iterator[Response]:
        """Lowers the level until it meets `floor`, a known bound, or its own, or that reaches `enough`."""
        self.bound = floor
        while mix := self._master.solve(budget):
            self.mix = mix
            yield self.response()
            enough = min(enough, mix.level - self.game.fine(mix.level))
            if self.bound >= enough:
                return
            if any(self._search(mix, effort, budget) for effort in range(3 if exact else 1)):
                continue
            if not (exact and self._prove(mix, budget) and self.bound < enough):
                return

    def refine(self, budget: Budget) -> Response:
        bound = self.bound
        while self.mix and not budget.over() and self._master.settle(self.mix):
            for _ in self.lower(budget, 0.0, exact=self._master.size < 300):
                pass
        self.bound = bound
        return self.response()

    def response(self) -> Response:
        mixed, lotteries = self.mix.lotteries if self.mix else {}, {}
        for sensor, team in self._teams.items():
            usual = [int(team[g].worth(self.game.stake).argmax()) if g in team else -1 for g in range(len(self._posts))]
            lotteries[sensor] = [
                (chance, tuple(() if n < 0 else team[guard].route(n) for guard, n in enumerate(choice)))
                for chance, choice in mixed.get((TEAM, sensor)) or [(1.0, tuple(usual))]
            ]
        return Response.together(self.game, self._posts, lotteries)

    def _answers(self, sensor: int, choice: Choice) -> Ints:
        return np.concatenate([pool.answers(choice[guard]) for guard, pool in self._teams[sensor].items()])

    def _add(self, sensor: int, choices: list[Choice], mix: Mix[Choice] | None = None) -> int:
        columns = [((TEAM, sensor), choice, np.unique(self._answers(sensor, choice))) for choice in choices]
        if mix:
            price = mix.prices.get((TEAM, sensor), 0) + 1e-10 * self.game.dearest
            columns = [column for column in columns if mix.prizes[column[2]].sum() > price]
        return self._master.add(columns)

    def _search(self, mix: Mix[Choice], effort: int, budget: Budget) -> int:
        added = 0
        for sensor in np.unique(self.game.cell_sensor[mix.prizes > 0]).tolist():
            if sensor in self._teams and not budget.over():
                known = [choice for _, choice in mix.lotteries.get((TEAM, sensor), [])]
                known = known or [tuple(0 if g in self._teams[sensor] else -1 for g in range(len(self._posts)))]
                starts = [known[index] for index in self._rng.integers(len(known), size=min(24, 2 * len(known)))]
                self._grow(sensor, starts[: 1 + 2 * effort], mix.prizes, effort, budget)
                added += self._add(sensor, self._ascend(sensor, starts, mix.prizes, effort), mix)
        return added

    def _grow(self, sensor: int, choices: list[Choice], prizes: Floats, effort: int, budget: Budget) -> None:
        """Finds each guard a new route for what the others leave."""
        for choice in choices:
            for guard, pool in self._teams[sensor].items():
                if not pool.complete and not budget.over():
                    count = np.bincount(self._answers(sensor, choice), minlength=len(prizes))
                    count[pool.answers(choice[guard])] -= 1
                    left = prizes * (count == 0)
                    pool.grow(left, self.game.stake * (count == 0), 0.0, min(effort, 1), budget, self._rng)
                    choice = (*choice[:guard], int(pool.worth(left).argmax()), *choice[guard + 1 :])

    def _ascend(self, sensor: int, choices: list[Choice], prizes: Floats, effort: int) -> list[Choice]:
        guards, pools = list(self._teams[sensor]), self._teams[sensor].values()
        team, cells = np.cumsum([0, *map(len, pools)]), np.concatenate([pool.cells for pool in pools])
        starts = np.cumsum(np.concatenate([[0], *(np.diff(pool.starts) for pool in pools)]))
        # A hair of each cell's own worth sends a guard with nothing to win somewhere useful.
        prize = prizes / prizes.max() + 1e-9 * self.game.stake / self.game.dearest
        kicks = int(min(2 * len(guards) * 4**effort, ASCENT_WORK * 4**effort / (len(cells) * len(choices))))
        found = []
        for choice in choices:
            whole = np.array(choice)
            picked = whole[guards] + team[:-1]
            team_kernel.ascend(team, starts, cells, prize, picked, kicks, int(self._rng.integers(2**31)))
            whole[guards] = picked - team[:-1]
            found.append(tuple(whole.tolist()))
        return found

    def _prove(self, mix: Mix[Choice], budget: Budget) -> int:
        bound, added = mix.ceiling, 0
        for sensor, team in self._teams.items():
            prizes = mix.prizes * (self.game.cell_sensor == sensor)
            if not prizes.any():
                continue
            listed = all([not budget.over() and pool.list_for(prizes) for pool in team.values()])  # noqa: C419
            numbers, options = zip(*(_options(pool, prizes) for pool in team.values()), strict=True)
            rows, most = best_joint_route(options, prizes, budget)
            bound -= most if listed else prizes.sum()
            if rows:
                picked = {guard: int(known[row]) for guard, known, row in zip(team, numbers, rows, strict=True)}
                added += self._add(sensor, [tuple(picked.get(g, -1) for g in range(len(self._posts)))], mix)
        self.bound = max(self.bound, bound)
        return added


def _options(pool: Pool, prizes: Floats) -> tuple[Ints, csr_array]:
    """The routes that no other outdoes on the priced cells: (their numbers, their cells)."""
    routes = csr_array((prizes[pool.cells] > 0, pool.cells, pool.starts), (len(pool), len(prizes)), float, copy=True)
    routes.eliminate_zeros()
    numbers = sets.maximal(routes.indptr, routes.indices)
    return numbers, routes[numbers]
