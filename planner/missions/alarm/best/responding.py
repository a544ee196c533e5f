"""The best response from given posts, under each kind of coordination."""

from collections.abc import Iterator

import numpy as np

from planner.missions.alarm.best.additive import Additive, response_of
from planner.missions.alarm.best.apart import Apart
from planner.missions.alarm.best.joint import Joint
from planner.missions.alarm.best.pools import TABLED, Pools
from planner.missions.alarm.master import Group
from planner.missions.alarm.response import Lottery, Posts, Response
from planner.solving.budget import Budget

PATIENCE = 40
LEAST_REFINING_S = 2.0


class Responder:
    def __init__(self, pools: Pools) -> None:
        self._pools, self.game = pools, pools.game
        self._alone: dict[int, Additive] = {}
        self.bound = 0.0
        """What the latest call has proven for its posts."""

    def respond(self, posts: Posts, budget: Budget, enough: float | None = None) -> Iterator[Response]:
        """Ever better responses. To weigh some posts, give the level to beat as `enough`: it then ends sooner."""
        game, self.bound = self.game, self.game.forfeit(posts)
        final, enough = enough is None, np.inf if enough is None else enough
        if game.coordination == "none":
            yield from self._each_alone(posts, budget)
            return
        # Targets out of reach would hide the level of the others.
        counted = game.reached(posts)
        main = budget.part(0.93 if final else 1)
        additive = Additive(self._pools, counted, len(posts) > 1).station(posts)
        for _ in additive.lower(main.part(1 if len(posts) == 1 else 0.35), enough, 99 if final else TABLED):
            self.bound = max(self.bound, additive.bound)
            yield response_of(self._pools, posts, additive.lotteries(posts))
        self.bound = max(self.bound, additive.bound)
        if self.bound >= enough or not counted.any():
            return
        if len(posts) == 1:
            additive.refine(self._refining(budget, final))
            yield response_of(self._pools, posts, additive.lotteries(posts))
        elif game.coordination == "full":
            joint = Joint(self._pools, posts, counted, additive.lotteries(posts))
            yield from joint.lower(main, additive.bound, enough)
            self.bound = max(self.bound, joint.bound)
            yield joint.refine(self._refining(budget, final))
        else:
            apart = Apart(self._pools, posts, counted, additive.lotteries(posts))
            yield from apart.lower(main.part(0.5 if final else 1), additive.bound, 0)
            if final:
                floor = additive.bound
                if apart.level > floor + game.fine(floor):
                    # Guards who draw together can do all that these can.
                    joint = Joint(self._pools, posts, counted, additive.lotteries(posts))
                    for _ in joint.lower(main.part(0.15), floor):
                        yield apart.response()
                    floor, self.bound = joint.bound, max(self.bound, joint.bound)
                yield from apart.lower(main, floor, PATIENCE)
                yield apart.refine(self._refining(budget, final))

    def _each_alone(self, posts: Posts, budget: Budget) -> Iterator[Response]:
        unsolved = [post for post in dict.fromkeys(posts) if post not in self._alone]
        for done, post in enumerate(unsolved):
            share = budget.part(1 / (len(unsolved) - done))
            alone = Additive(self._pools, self.game.reached((post,)), False).station([post])
            for _ in alone.lower(share.part(0.9)):
                pass
            alone.refine(self._refining(share, True))
            if alone.mix is None:
                return
            self._alone[post] = alone
        lotteries: dict[Group, Lottery[int]] = {
            (guard, sensor): lottery
            for guard, post in enumerate(posts)
            for (_, sensor), lottery in self._alone[post].lotteries((post,)).items()
        }
        response = response_of(self._pools, posts, lotteries)
        self.bound = response.level
        yield response

    @staticmethod
    def _refining(budget: Budget, wanted: bool) -> Budget:
        """Nobody should wait long for a plan that is already proven."""
        return Budget(wanted * min(budget.remaining(), max(LEAST_REFINING_S, budget.elapsed() / 3)), budget.stopped)
