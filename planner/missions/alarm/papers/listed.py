"""Routes listed beforehand for each post and sensor, and one guard's linear programme over them."""

from collections.abc import Callable

import numpy as np

from planner.arrays import Floats
from planner.missions.alarm.game import Beat, Game, Route
from planner.missions.alarm.master import Master
from planner.missions.alarm.papers.route_lists import Listing
from planner.missions.alarm.response import Lottery, Posts
from planner.solving.budget import Budget

LISTING_SHARE = 0.75
MOST_KEPT_POSTS = 2000


class Listed:
    def __init__(self, game: Game, lister: Callable[[int, Beat, Budget], Listing]) -> None:
        self.game, self._lister = game, lister
        self._routes: dict[int, dict[int, list[Route]]] = {}
        self.exact = True
        """Whether no list so far lacks a route."""

    def prepare(self, posts: Posts, budget: Budget) -> None:
        """Lists what is lacking, and leaves time to use it."""
        if len(self._routes) > MOST_KEPT_POSTS:
            self._routes = {post: self._routes[post] for post in posts if post in self._routes}
        budget, new = budget.part(LISTING_SHARE), [post for post in dict.fromkeys(posts) if post not in self._routes]
        beats = [(post, sensor, cells) for post in new for sensor, cells in self.game.cells_of(post).items()]
        self._routes.update({post: {} for post in new})
        for done, (post, sensor, cells) in enumerate(beats):
            share = budget.part(min(1, 2 / (len(beats) - done)))
            routes, exact = self._lister(post, self.game.beat(post, cells), share)
            self._routes[post][sensor] = [tuple(cells[list(route)].tolist()) for route in routes]
            self.exact &= exact

    def of(self, post: int) -> dict[int, list[Route]]:
        """By sensor."""
        return self._routes[post]

    def alone(
        self, post: int, budget: Budget, stake: Floats | None = None, refine: bool = False
    ) -> tuple[dict[int, Lottery[Route]], float] | None:
        """(her lottery for each sensor; the level on the targets that she reaches). None if time ran out."""
        master: Master[Route] = Master(self.game, self.game.reached((post,)), stake)
        master.staff(post, 1, 1)
        master.add(((post, s), route, np.array(route, int)) for s, routes in self.of(post).items() for route in routes)
        if (mix := master.solve(budget)) is None:
            return None
        level, refining = mix.level, budget.at_most(2.0)
        while refine and master.settle(mix) and (better := master.solve(refining)):
            mix = better
        return {s: mix.lotteries.get((post, s)) or [(1.0, routes[0])] for s, routes in self.of(post).items()}, level
