"""One guard, as in the paper: list her routes from each post, solve the programme, and keep the best post."""

from collections.abc import Callable, Iterator

import numpy as np

from planner.errors import InputError
from planner.missions.alarm.incumbent import Incumbent
from planner.missions.alarm.papers.listed import Listed
from planner.missions.alarm.response import Response
from planner.missions.alarm.waiting import missed_detections
from planner.solving.budget import Budget
from planner.solving.step import Step


def one_guard(
    incumbent: Incumbent, listed: Listed, suits: Callable[[int], bool], name: str, budget: Budget
) -> Iterator[Step]:
    game, levels = listed.game, dict[int, float]()
    everyone = _candidates(incumbent, name)
    # If none suits, trying the first says why.
    posts = everyone if len(everyone) == 1 else [post for post in everyone if budget.over() or suits(post)] or everyone

    def solve(post: int, refine: bool) -> None:
        listed.prepare((post,), budget)
        if solved := listed.alone(post, budget, refine=refine):
            levels[post] = max(solved[1], game.forfeit((post,)))
            incumbent.offer(Response.apart(game, (post,), {(0, s): own for s, own in solved[0].items()}))

    for post in posts:
        if not budget.over():
            yield incumbent.step("Listing routes" if len(posts) == 1 else "Trying each post")
            solve(post, len(posts) == 1)
    if len(posts) > 1 and incumbent.best.posts[0] in levels:
        solve(incumbent.best.posts[0], True)
    if listed.exact and len(levels) == len(everyone):
        incumbent.prove(min(levels.values()))
        if len(levels) > 1 and not game.fewest:
            best, second = sorted(levels.values())[:2]
            incumbent.findings["missed_detections"] = missed_detections(best, second, game.dearest)
    elif incumbent.level <= (forfeit := game.forfeit(game.posts) if game.posts else 0.0):
        incumbent.prove(forfeit)


def _candidates(incumbent: Incumbent, name: str) -> list[int]:
    """The most promising first, in case time runs out."""
    game = incumbent.game
    if (guards := len(incumbent.best.posts)) > 1:
        team = "needs more" if game.fewest else f"has {guards}"
        raise InputError(
            f"the method `{name}` plans for one guard, and this mission {team}. Use `row-generation` or `best`."
        )
    if game.posts:
        return list(game.posts)
    order = np.argsort(-((game.reach > 0) @ game.value), kind="stable")
    if game.fewest:
        incumbent.findings["guards_bound"] = 1
        order = order[np.diff(game.reach.indptr)[order] == len(game.value)]
    return list(map(int, order))
