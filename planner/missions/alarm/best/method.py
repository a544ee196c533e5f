"""The stages of `best`: how many guards, where they wait, and how they respond."""

from collections.abc import Iterator

import numpy as np

from planner.missions.alarm.best.cover import Cover
from planner.missions.alarm.best.lone import Lone
from planner.missions.alarm.best.placing import Placing
from planner.missions.alarm.best.pools import Pools
from planner.missions.alarm.best.responding import Responder
from planner.missions.alarm.incumbent import Incumbent
from planner.missions.alarm.opening import opening
from planner.solving.budget import Budget
from planner.solving.step import Step

LEAST_RANKING_S = 3.0


def improve(
    incumbent: Incumbent, keep_count: bool, every_post: bool, budget: Budget, rng: np.random.Generator
) -> Iterator[Step]:
    """With `keep_count` the number of guards is not lowered."""
    game, pools = incumbent.game, Pools(incumbent.game, rng)

    def during(stage: str, work: Iterator[None]) -> Iterator[Step]:
        yield incumbent.step(stage)
        for _ in work:
            yield incumbent.step(stage)

    if game.fewest and not keep_count:
        yield from during("Counting the guards", _count(incumbent, budget.part(0.35), rng))
    guards, lone = len(incumbent.best.posts), None
    if not game.posts and guards == 1:
        lone = Lone(pools, incumbent, every_post, budget)
        yield from during("Choosing the post", lone.choose(budget.part(0.85)))
    elif not game.posts:
        placing = Placing(pools, incumbent, incumbent.findings.get("guards_bound") == guards, budget)
        yield from during("Choosing posts", placing.choose(budget.part(0.85 if game.coordination == "full" else 0.7)))
    yield from during("Planning responses", _respond(incumbent, Responder(pools), budget))
    if lone:
        ranking = budget.at_most(max(LEAST_RANKING_S, budget.elapsed()))
        yield from during("Weighing the next best post", lone.rank(ranking))
        if every_post:
            yield from during("Rating every post", lone.rate(budget.part(0.97)))


def _count(incumbent: Incumbent, budget: Budget, rng: np.random.Generator) -> Iterator[None]:
    cover = Cover(incumbent.game, incumbent.best.posts, rng)
    for _ in cover.shrink(budget):
        if len(cover.posts) < len(incumbent.best.posts):
            incumbent.start_again(opening(incumbent.game, cover.posts))
        incumbent.findings["guards_bound"] = min(cover.least, len(cover.posts))
        yield


def _respond(incumbent: Incumbent, responder: Responder, budget: Budget) -> Iterator[None]:
    fixed = incumbent.game.posts is not None
    for response in responder.respond(incumbent.best.posts, budget):
        incumbent.offer(response)
        incumbent.prove(responder.bound if fixed else 0.0)
        yield
    incumbent.prove(responder.bound if fixed else 0.0)
