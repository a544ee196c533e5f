"""Runs each method, from a first plan that needs no solver to its last."""

from collections.abc import Iterator

import numpy as np

from planner.errors import InputError
from planner.missions.alarm.game import Beat, Game
from planner.missions.alarm.incumbent import Incumbent
from planner.missions.alarm.opening import greedy_posts, opening
from planner.missions.alarm.papers.covers import COVERS
from planner.missions.alarm.papers.listed import Listed
from planner.missions.alarm.papers.one_guard import one_guard
from planner.missions.alarm.papers.placements import overlap, placements
from planner.missions.alarm.papers.route_lists import LISTERS, Listing
from planner.missions.alarm.papers.single_route import SingleRoute
from planner.missions.alarm.papers.team import Team
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import COMPILING, Step


def run(name: str, game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    incumbent = Incumbent(opening(game))
    if name == "best":
        yield from _best(incumbent, budget, rng, options)
    elif name == "single-route":
        single = SingleRoute(game)
        listed = Listed(game, lambda post, beat, share: Listing([single.route(post, beat, share)], False))
        yield from one_guard(incumbent, listed, single.suits, name, budget)
    elif name in LISTERS:
        yield from one_guard(incumbent, _listed(game, name, rng, options), lambda _: True, name, budget)
    else:
        yield from _team(incumbent, name == "enumerate", budget, rng, options)
    yield incumbent.step("Done")


def _listed(game: Game, name: str, rng: np.random.Generator, options: Json) -> Listed:
    def lister(post: int, beat: Beat, budget: Budget) -> Listing:
        return LISTERS[name](beat, budget, rng, options)

    return Listed(game, lister)


def _best(incumbent: Incumbent, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    game, by_paper = incumbent.game, options["cover"] in COVERS
    if options["every_post"] and (game.posts or game.guards != 1):
        raise InputError("the option every_post is for one guard whose post is to be chosen: set guards=1")
    incumbent.prove(game.forfeit(game.posts) if game.posts else 0.0)
    yield incumbent.step(COMPILING)
    if budget.over():
        return
    # Imported here because the papers' methods need not wait for numba to load.
    from planner.missions.alarm.best.method import improve
    from planner.missions.alarm.best.warming import compile_kernels

    compile_kernels()
    if game.fewest and by_paper:
        _cover(incumbent, options["cover"], budget.part(0.35))
    yield from improve(incumbent, by_paper, options["every_post"], budget, rng)


def _cover(incumbent: Incumbent, name: str, budget: Budget) -> None:
    """Starts from the fewest guards who reach every target, and adds any others. Too few are placed greedily."""
    game = incumbent.game
    posts, least = COVERS[name](game, budget)
    if game.guards is None:
        incumbent.start_again(opening(game, posts))
        incumbent.findings["guards_bound"] = 1 if len(posts) == 1 else least
    elif len(posts) <= game.guards:
        incumbent.start_again(opening(game, greedy_posts(game, game.guards, posts)))


def _team(incumbent: Incumbent, walk: bool, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    game = incumbent.game
    listed, milp = _listed(game, options["routes"], rng, options), options["response"] == "milp"
    if not game.posts:
        yield incumbent.step("Counting the guards")
        _cover(incumbent, options["cover"], budget.part(0.35))

    def step(stage: str) -> Step:
        incumbent.findings |= overlap(game, incumbent.best.posts) if walk else {}
        return incumbent.step(stage)

    walking = budget.part(0.85).until(lambda: incumbent.level == 0)
    for posts in placements(incumbent, rng) if walk and not game.posts else ():
        yield step("Trying placements")
        if walking.over():
            break
        for response in Team(listed, posts, milp, rng).respond(walking, final=False):
            if incumbent.offer(response):
                yield step("Trying placements")
    yield step("Planning responses")
    team = Team(listed, incumbent.best.posts, milp, rng)
    for response in team.respond(budget, final=True):
        incumbent.offer(response)
        if game.posts and team.bound is not None:
            incumbent.prove(team.bound)
        yield step("Planning responses")
    if game.posts and team.bound is not None:
        incumbent.prove(team.bound)
