"""The best post for one guard. The attacker's mix against each solved post rules most of the others out."""

from collections.abc import Iterator

import numpy as np

from planner.arrays import Flags, Floats, Ints
from planner.missions.alarm.best.additive import Additive, response_of
from planner.missions.alarm.best.candidates import undominated
from planner.missions.alarm.best.pools import TABLED, Pools
from planner.missions.alarm.best.takings import Takings
from planner.missions.alarm.game import Game
from planner.missions.alarm.incumbent import Incumbent
from planner.missions.alarm.waiting import missed_detections
from planner.solving.budget import Budget

MOST_TIES = 30


class Lone:
    """Holds, for each candidate, a level that is proven (`floor`) and one that was reached (`level`)."""

    def __init__(self, pools: Pools, incumbent: Incumbent, every_post: bool, budget: Budget) -> None:
        self._pools, self._incumbent, self.game = pools, incumbent, pools.game
        # The second best post matters too, for how far waiting beats roaming.
        self.nodes = np.arange(self.game.graph.size) if every_post else undominated(self.game, 2)
        self._takings = Takings(pools, self.nodes, Budget(min(0.5, budget.remaining() / 10), budget.stopped))
        self.floor, self.level = _forfeits(self.game, self.nodes), np.full(len(self.nodes), np.inf)
        self._allowed = self.floor == 0 if self.game.fewest else np.ones(len(self.nodes), dtype=bool)
        self._effort = np.zeros(len(self.nodes), dtype=int)

    def choose(self, budget: Budget) -> Iterator[None]:
        """A quick search of each promising post comes before the long proof of any."""
        while not budget.over():
            level = self._incumbent.level
            self._incumbent.prove(min(level, float(self.floor[self._allowed].min())))
            if not (open := self._allowed & (self.floor < level - self.game.fine(level)) & ~self._settled()).any():
                break
            yield from self._solve(self._next(open), level, budget)
        # Where a target out of reach sets the level, many posts tie, and the other targets decide.
        level = self._incumbent.level
        tied = np.flatnonzero(self._allowed & (self.floor <= level + self.game.fine(level)) & (self._effort == 0))
        breadth = (self.game.reach[self.nodes[tied]] > 0) @ self.game.value
        for index in tied[np.argsort(-breadth, kind="stable")][:MOST_TIES].tolist():
            yield from self._solve(index, np.inf, budget.part(0.2))

    def rank(self, budget: Budget) -> Iterator[None]:
        """Finds the second best post."""
        while len(self.nodes) > 1 and not budget.over():
            second = float(np.partition(self.level, 1)[1])
            if not (open := (self.floor < second * (1 - 1e-6)) & ~self._settled()).any():
                break
            yield from self._solve(self._next(open), second, budget)
        (post,) = self._incumbent.best.posts
        others = self.floor[self.nodes != post]
        if len(others):
            share = missed_detections(self._incumbent.level, float(others.min()), self.game.dearest)
            self._incumbent.findings["missed_detections"] = share

    def rate(self, budget: Budget) -> Iterator[None]:
        """Solves every post, the most promising first, for as long as there is time."""
        while not budget.over() and (open := ~self._settled()).any():
            yield from self._solve(self._next(open), np.inf, budget)
        ids, settled = [self.game.node_ids[node] for node in self.nodes], self._settled()
        rounded = [float(f"{floor:.6g}") for floor in self.floor.tolist()]
        for name, among in (("post_worth", settled), ("post_worth_at_best", ~settled)):
            self._incumbent.findings[name] = {ids[index]: rounded[index] for index in np.flatnonzero(among)} or None

    def _settled(self) -> Flags:
        return np.asarray(np.minimum(self.level, self.game.dearest) <= self.floor + 2 * self.game.fine(self.floor))

    def _next(self, among: Flags) -> int:
        least = among & (self._effort == self._effort[among].min())
        return int(np.where(least, np.where(self.level < np.inf, self.level, self.floor), np.inf).argmin())

    def _solve(self, index: int, enough: float, budget: Budget) -> Iterator[None]:
        posts, game = (int(self.nodes[index]),), self.game
        additive = Additive(self._pools, game.reached(posts), False).station(posts)
        effort = 1 if self._effort[index] == 0 else TABLED + self._effort[index] - 1
        self._effort[index] += 1
        for _ in additive.lower(budget.part(0.5 if effort == 1 else 1), enough, effort):
            yield
        response = response_of(self._pools, posts, additive.lotteries(posts))
        self.level[index] = min(self.level[index], response.level)
        self.floor[index] = max(self.floor[index], additive.bound)
        if self._allowed[index]:
            self._incumbent.offer(response)
        if proof := additive.proof:
            self.floor = np.maximum(self.floor, proof.ceiling - self._takings.most(proof.prizes))
        yield


def _forfeits(game: Game, nodes: Ints) -> Floats:
    """For each node, the dearest target that it does not reach."""
    order = np.argsort(-game.value, kind="stable")
    reach = game.reach[nodes][:, order].sorted_indices()
    rows = np.repeat(np.arange(len(nodes)), np.diff(reach.indptr))
    unbroken = reach.indices == np.arange(reach.nnz) - reach.indptr[rows]
    return np.asarray(np.append(game.value[order], 0.0)[np.bincount(rows[unbroken], minlength=len(nodes))])
