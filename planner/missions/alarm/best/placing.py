"""The best posts for a team. Each placement tried leaves a cut, and the next one must get past all the cuts."""

import time
from collections.abc import Callable, Generator, Iterator
from itertools import count

import numpy as np

from planner.arrays import Flags, Ints
from planner.missions.alarm.best.additive import Additive, Proof, response_of
from planner.missions.alarm.best.candidates import Takings, undominated
from planner.missions.alarm.best.cuts import Cuts
from planner.missions.alarm.best.pools import Pools
from planner.missions.alarm.best.responding import Responder
from planner.missions.alarm.master import Group
from planner.missions.alarm.response import Incumbent, Posts
from planner.solving.budget import Budget

SWAP_STEPS = 200
FIRST_PROOF_S = 0.5
# The programme is built anew once it holds this many columns for each that a placement needs.
CLUTTER = 4


class Placing:
    def __init__(self, pools: Pools, incumbent: Incumbent, proven_fewest: bool, budget: Budget) -> None:
        self._pools, self._incumbent, self.game, self._rng = pools, incumbent, pools.game, pools.rng
        self._responder, self._guards = Responder(pools), len(incumbent.best.posts)
        # Among the fewest guards, none stands at a post that another's post dominates.
        kept = undominated(self.game, 1 if proven_fewest else self._guards)
        self._nodes = np.union1d(kept, incumbent.best.posts)
        self._takings = Takings(pools, self._nodes, budget.part(0.25))
        self._count(np.ones(len(self.game.value), dtype=bool))

    def choose(self, budget: Budget) -> Iterator[None]:
        while True:
            yield from self._search(budget)
            # Where a target out of reach sets the level, many placements tie, and the other targets decide.
            game, counted = self.game, self._counted
            lost = counted & ~game.reached(self._incumbent.best.posts) & (game.value >= self._leader()[1])
            if not (self.cuts.exhausted and lost.any() and (counted & ~lost).any()) or budget.over():
                return
            self._count(counted & ~lost)

    def _count(self, counted: Flags) -> None:
        """Starts afresh, for the level on these targets."""
        self._counted, self.cuts = counted, Cuts(self.game, self._nodes, self._guards, counted)
        self._additive, self._needed = Additive(self._pools, counted, True), 0
        self._sketch: tuple[Ints, float] = self._leader()[0], np.inf
        self._proof_s = FIRST_PROOF_S

    def _leader(self) -> tuple[Ints, float]:
        response = self._incumbent.best
        return np.searchsorted(self._nodes, response.posts), float(response.utilities[self._counted].max())

    def _search(self, budget: Budget) -> Iterator[None]:
        """First by the additive level, which is quick to work out, and then by the true one."""
        sketching = budget.part(0.6)
        yield from self._relax(budget.part(0.12))
        for placement in self._hopefuls(lambda: self._sketch, sketching):
            if (level := (yield from self._weigh(placement, self._sketch[1], sketching.part(0.5)))) < np.inf:
                self._sketch = placement, level
        yield from self._respond(self._sketch[0], budget.part(0.6))
        for placement in self._hopefuls(self._leader, budget):
            if (yield from self._weigh(placement, self._leader()[1], budget.part(0.5))) < np.inf:
                yield from self._respond(placement, budget.part(0.6))

    def _hopefuls(self, leader: Callable[[], tuple[Ints, float]], budget: Budget) -> Iterator[Ints]:
        """Placements that might beat the leader: near it if a local search finds any, and else by proof."""
        self.cuts.exhausted = False
        while not budget.over():
            placement, level = leader()
            placement, goal = placement.copy(), level - 1.5 * self.game.fine(level)
            if level == np.inf:
                yield placement
                continue
            if self._counted.all():
                self._incumbent.prove(min(self.cuts.bound, self._incumbent.level))
            if self.cuts.bound >= goal or self.cuts.exhausted:
                self.cuts.exhausted = True
                return
            demands, swapping = self.cuts.demands(goal), Budget(self._proof_s / 2, budget.over)
            steps = SWAP_STEPS * min(self._guards * len(self._nodes), 500) // 500 + 1
            for _ in range(1 + int(self._proof_s / FIRST_PROOF_S) ** 2 * min(len(self._nodes), 500) // 20):
                if (found := demands.meet(placement, steps, self._rng)) or swapping.over():
                    break
            if found:
                yield np.sort(placement)
                continue
            began = time.monotonic()
            hopeful = self.cuts.prove(goal, Budget(min(self._proof_s, budget.remaining()), budget.stopped))
            self._proof_s *= 1.5 if time.monotonic() - began >= self._proof_s else 1
            if hopeful is not None:
                yield hopeful

    def _weigh(self, placement: Ints, enough: float, budget: Budget) -> Generator[None, None, float]:
        """The additive level, or infinity if it is not below `enough`."""
        posts, enough = self._posts(placement), enough - (self.game.fine(enough) if enough < np.inf else 0)
        if self._additive.master.size > CLUTTER * self._needed + 500:
            self._additive, self._needed = Additive(self._pools, self._counted, True), 0
        additive = self._additive.station(posts)
        for _ in additive.lower(budget, enough, most_effort=1):
            yield
        self._needed = self._needed or additive.master.size
        if additive.proof:
            self._cut(additive.proof)
        if additive.mix and additive.mix.level < enough:
            if self.game.coordination != "none":
                self._incumbent.offer(response_of(self._pools, posts, additive.lotteries(posts)))
            return additive.mix.level
        if additive.bound < enough:
            self.cuts.bar(placement, additive.bound)
        return np.inf

    def _respond(self, placement: Ints, budget: Budget) -> Iterator[None]:
        posts, enough = self._posts(placement), self._incumbent.level if self._counted.all() else np.inf
        for response in self._responder.respond(posts, budget, enough * (1 + 1e-6)):
            self._incumbent.offer(response)
            yield
        self.cuts.bar(placement, self._responder.bound)

    def _relax(self, budget: Budget) -> Iterator[None]:
        """Lets guards stand at many posts in part, whose mix bounds all placements at once."""
        additive, staffed = Additive(self._pools, self._counted, True), set[int]()
        additive.master.limit_headcount(self._guards)
        new = set(self._incumbent.best.posts)
        prizes, prices = self.game.stake, dict[Group, float]()
        for turn in count():
            for post in new:
                additive.master.staff(post, 0, 1)
            staffed |= new
            if not additive.add_best(staffed, prizes, prices) or (mix := additive.master.solve(budget)) is None:
                return
            prizes, prices, takes = mix.prizes, mix.prices, self._takings.most(mix.prizes)
            if mix.ceiling - np.sort(takes)[-self._guards :].sum() > self.cuts.bound or turn == 0:
                self.cuts.add(mix.ceiling, takes, takes)
            order = np.argsort(-takes)
            wanted = [post for post in self._nodes[order[takes[order] > mix.wage]].tolist() if post not in staffed]
            new = set(wanted[: max(5, self._guards)])
            yield

    def _cut(self, proof: Proof) -> None:
        takes, own = self._takings.most(proof.prizes), np.searchsorted(self._nodes, list(proof.most))
        known = np.array([sum(p.worth(proof.prizes).max() for p in self._pools.of(n).values()) for n in proof.most])
        guess = takes * min(1.0, known.sum() / (takes[own].sum() or 1.0))
        takes[own], guess[own] = np.minimum(takes[own], list(proof.most.values())), known
        self.cuts.add(proof.ceiling, takes, guess)

    def _posts(self, placement: Ints) -> Posts:
        return tuple(self._nodes[np.sort(placement)].tolist())
