"""The best posts for a team. Each placement tried leaves a cut, and the next one must get past all the cuts."""

from collections.abc import Callable, Generator, Iterator
from itertools import count

import numpy as np

from planner.arrays import Flags, Ints
from planner.missions.alarm.best.additive import Additive, Proof, response_of
from planner.missions.alarm.best.candidates import undominated
from planner.missions.alarm.best.cuts import Cuts
from planner.missions.alarm.best.pools import Pools
from planner.missions.alarm.best.responding import Responder
from planner.missions.alarm.best.takings import Takings
from planner.missions.alarm.incumbent import Incumbent
from planner.missions.alarm.master import Group
from planner.missions.alarm.response import Posts
from planner.solving.budget import Budget

SWAP_STEPS = 200
WALK_STEPS = 12
# The walk's temperature, as a share of the level.
HEAT = 0.003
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
        self._here, self._acceptable, self._proof_s = self._sketch, 0.0, FIRST_PROOF_S
        self._tried: set[tuple[int, ...]] = set()

    def _leader(self) -> tuple[Ints, float]:
        response = self._incumbent.best
        return np.searchsorted(self._nodes, response.posts), float(response.utilities[self._counted].max())

    def _search(self, budget: Budget) -> Iterator[None]:
        """First by the additive level, which is quick to work out, and then by the true one."""
        sketching = budget.part(0.6)
        self._cut_evenly()
        yield from self._relax(budget.part(0.12))
        for placement in self._hopefuls(lambda: self._sketch, sketching):
            if (level := (yield from self._weigh(placement, self._sketch[1], sketching.part(0.5)))) < np.inf:
                self._sketch = placement, level
        yield from self._respond(self._sketch[0], budget.part(0.6))
        for placement in self._hopefuls(self._leader, budget):
            if (yield from self._weigh(placement, self._leader()[1], budget.part(0.5))) < np.inf:
                yield from self._respond(placement, budget.part(0.6))

    def _hopefuls(self, leader: Callable[[], tuple[Ints, float]], budget: Budget) -> Iterator[Ints]:
        """Placements that might beat the leader: by single swaps, by a local search over the cuts, or by proof."""
        self.cuts.exhausted = False
        for turn in count():
            placement, level = leader()
            if budget.over():
                return
            if level == np.inf:
                yield placement
                continue
            goal = level - 1.5 * self.game.fine(level)
            if self._counted.all():
                self._incumbent.prove(min(self.cuts.bound, self._incumbent.level))
            if self.cuts.bound >= goal or self.cuts.exhausted:
                self.cuts.exhausted = True
                return
            # Few single swaps keep every target in reach of the fewest guards.
            found = self._walk() if turn % WALK_STEPS and not self.game.fewest else None
            found = self._clear_cuts(placement, goal, budget) if found is None else found
            found = self._prove(goal, budget) if found is None else found
            if found is not None:
                yield found

    def _walk(self) -> Ints | None:
        """Annealing, in which each step tries the swap that the cuts leave most hope for."""
        here, level = self._here
        if (swap := self.cuts.best_swap(here, self._tried, self._rng)) is None:
            return None
        self._acceptable = max(level * (1 - HEAT * np.log(self._rng.random())), swap[1] * (1 + 3 * HEAT))
        return swap[0]

    def _clear_cuts(self, start: Ints, goal: float, budget: Budget) -> Ints | None:
        placement, demands, needs = start.copy(), self.cuts.demands(), self.cuts.needs(goal)
        steps = 1 + min(SWAP_STEPS, self._guards * len(self._nodes) // 2)
        budget = Budget(self._proof_s / 2, budget.over)
        for _ in range(1 + int(self._proof_s / FIRST_PROOF_S) ** 2 * min(len(self._nodes), 500) // 20):
            if demands.meet(placement, steps, self._rng, needs):
                return np.sort(placement)
            if budget.over():
                break
        return None

    def _prove(self, goal: float, budget: Budget) -> Ints | None:
        share = budget.at_most(self._proof_s)
        hopeful = self.cuts.prove(goal, share)
        self._proof_s *= 1.5 if share.over() else 1
        return hopeful

    def _weigh(self, placement: Ints, enough: float, budget: Budget) -> Generator[None, None, float]:
        """The additive level, or infinity if it is not below `enough`."""
        posts, enough = self._posts(placement), enough - (self.game.fine(enough) if enough < np.inf else 0)
        acceptable, self._acceptable = max(enough, self._acceptable), 0.0
        if self._additive.master.size > CLUTTER * self._needed + 500:
            self._additive, self._needed = Additive(self._pools, self._counted, True), 0
        additive = self._additive.station(posts)
        for _ in additive.lower(budget, acceptable, most_effort=1):
            yield
        level, self._needed = additive.mix.level if additive.mix else np.inf, self._needed or additive.master.size
        self._tried.add(tuple(placement.tolist()))
        self._here = (placement, level) if level < acceptable else self._here
        if additive.proof:
            self._cut(additive.proof)
        if level < enough:
            if self.game.coordination != "none":
                self._incumbent.offer(response_of(self._pools, posts, additive.lotteries(posts)))
            return level
        if additive.bound < enough:
            self.cuts.bar(placement, additive.bound)
        return np.inf

    def _respond(self, placement: Ints, budget: Budget) -> Iterator[None]:
        posts, enough = self._posts(placement), self._incumbent.level if self._counted.all() else np.inf
        for response in self._responder.respond(posts, budget, enough * (1 + 1e-6)):
            self._incumbent.offer(response)
            yield
        self.cuts.bar(placement, self._responder.bound)

    def _cut_evenly(self) -> None:
        """First cuts, which cost little at any size: the attacker has as much at stake at each of the dearest."""
        game = self.game
        for least in np.unique(np.quantile(game.value[self._counted], np.linspace(0, 0.9, 7))):
            attack = (self._counted & (game.value >= least)) / game.value
            attack /= attack.sum()
            takes = self._takings.most(attack[game.cell_target] * game.stake)
            self.cuts.add(float(attack @ game.value), takes, takes)

    def _relax(self, budget: Budget) -> Iterator[None]:
        """Lets guards stand at many posts in part, whose mix bounds all placements at once."""
        additive, staffed = Additive(self._pools, self._counted, True), set[int]()
        additive.master.limit_headcount(self._guards)
        new = set(self._incumbent.best.posts)
        prizes, prices = self.game.stake, dict[Group, float]()
        while True:
            for post in new:
                additive.master.staff(post, 0, 1)
            staffed |= new
            if not additive.add_best(staffed, prizes, prices) or (mix := additive.master.solve(budget)) is None:
                return
            prizes, prices, takes = mix.prizes, mix.prices, self._takings.most(mix.prizes)
            if mix.ceiling - np.sort(takes)[-self._guards :].sum() > self.cuts.bound:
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
