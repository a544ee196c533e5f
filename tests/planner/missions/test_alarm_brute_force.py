"""Every exact method and every bound of `alarm`, against trying everything."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import planner
from planner.missions.alarm.best import pools, proving
from planner.missions.alarm.best.takings import Takings
from planner.missions.alarm.game import build_game
from planner.missions.alarm.papers import covers
from planner.missions.alarm.papers.route_lists import LISTERS
from planner.plans.brief import Brief
from planner.solving.budget import Budget
from tests.support.alarm_truth import Truth, parts, site_of

pytestmark = pytest.mark.usefixtures("compiled")
fewer = settings(max_examples=settings.default.max_examples // 3)
FOREVER = Budget(np.inf)


def near(value):
    return pytest.approx(value, rel=1e-5, abs=1e-6)


def solved(case, method="best", options=None, unlisted=False, **mission):
    """`unlisted` makes `best` search and prove as it must on long routes."""
    with pytest.MonkeyPatch.context() as patch:
        if unlisted:
            patch.setattr(pools, "LIST_ROUTES", 1)
        plan = planner.solve(site_of(*case, **mission), method=method, options=options, time_limit=300, seed=1)
    assert plan.attacker_utility == near(Truth(*case).utilities(plan.strategy).max())
    return plan


def game_of(case, **mission):
    site = site_of(*case, **mission)
    return build_game(site, Brief.of(site).settings)


@pytest.mark.parametrize(
    ("method", "unlisted"), [("best", False), ("best", True), ("covering-sets", False), ("branch-and-bound", False)]
)
@given(parts())
def test_one_guard_at_a_fixed_post_is_optimal_and_sees_to_what_she_can_reach(method, unlisted, case):
    truth, plan = Truth(*case), solved(case, method, unlisted=unlisted, posts=[0])
    assert plan.attacker_utility == plan.bound == near(truth.level([0]))
    reach = truth.reach(0)
    assert truth.utilities(plan.strategy)[list(reach)].max(initial=0) == near(truth.level([0], reach))


@pytest.mark.parametrize(("method", "unlisted"), [("best", False), ("best", True), ("covering-sets", False)])
@fewer
@given(parts())
def test_the_best_post_and_the_share_of_missed_detections(method, unlisted, case):
    truth, plan = Truth(*case), solved(case, method, unlisted=unlisted, guards=1)
    first, second = sorted(truth.level([node]) for node in truth.nodes)[:2]
    assert plan.attacker_utility == plan.bound == near(first)
    scale = truth.value.max()
    share = 0 if second == near(first) else 1 - (1 - second / scale) / (1 - first / scale)
    assert plan.missed_detections == pytest.approx(share, abs=1e-4)


@fewer
@given(parts(), st.booleans())
def test_every_post_gets_its_true_worth(case, unlisted):
    truth, plan = Truth(*case), solved(case, options={"every_post": True}, unlisted=unlisted, guards=1)
    assert plan.post_worth == {f"n{node}": near(truth.level([node])) for node in truth.nodes}


@pytest.mark.parametrize(
    ("method", "options"), [("monotonic", {}), ("branch-and-bound", {"rho": 1}), ("branch-and-bound", {"rho": 0.4})]
)
@fewer
@given(parts())
def test_a_heuristic_is_lawful_and_claims_nothing_untrue(method, options, case):
    plan, level = solved(case, method, options, posts=[0]), Truth(*case).level([0])
    assert plan.attacker_utility >= level - 1e-6
    assert plan.bound is None or plan.bound == near(level)


@given(parts(most_targets=5))
def test_monotonic_finds_a_route_through_all_targets_if_one_of_its_orders_is_one(case):
    game = game_of((*case[:2], None), posts=[0])
    for cells in game.cells_of(0).values():
        routes, _ = LISTERS["monotonic"](game.beat(0, cells), FOREVER, np.random.default_rng(1), {"orders": 1000})
        assert max(map(len, routes)) == max(map(len, Truth(*case).sets(0)))


@pytest.mark.parametrize("shape", ["line", "cycle", "star"])
@given(data=st.data())
def test_single_route_is_the_best_single_route(shape, data):
    links, targets, _ = data.draw(parts(shape=shape))
    post = 0 if shape == "star" else data.draw(st.integers(0, 2))
    case = links, targets, [dict.fromkeys(range(len(targets)), 1)]
    truth = Truth(*case)
    best = min(np.delete(truth.value, list(one)).max(initial=0) for one in truth.sets(post))
    assert solved(case, "single-route", posts=[post]).attacker_utility == best


@pytest.mark.parametrize(("method", "unlisted"), [("best", False), ("best", True), ("row-generation", False)])
@given(parts(), st.lists(st.integers(0, 2), min_size=2, max_size=3))
def test_full_coordination_is_optimal(method, unlisted, case, posts):
    plan = solved(case, method, unlisted=unlisted, posts=posts)
    assert plan.attacker_utility == plan.bound == near(Truth(*case).level(posts))


@pytest.mark.parametrize("method", ["best", "row-generation"])
@settings(max_examples=settings.default.max_examples // 6)
@given(parts(), st.lists(st.integers(0, 2), min_size=2, max_size=3))
def test_partial_coordination_is_bounded_by_full(method, case, posts):
    truth, plan = Truth(*case), solved(case, method, posts=posts, coordination="partial")
    assert plan.bound == near(truth.level(posts))
    assert plan.bound <= plan.attacker_utility <= min(truth.level([post]) for post in posts) + 1e-6


@pytest.mark.parametrize("method", ["best", "row-generation"])
@fewer
@given(parts(), st.lists(st.integers(0, 2), min_size=1, max_size=3))
def test_with_no_coordination_each_guard_plays_her_own_optimum(method, case, posts):
    truth, plan = Truth(*case), solved(case, method, posts=posts, coordination="none")
    assert plan.bound is None
    for guard, post in enumerate(int(id[1:]) for id in plan.strategy["posts"]):
        own = truth.value * (truth.chance * truth.missed(plan.strategy)[:, guard]).sum(axis=0)
        assert own[list(truth.reach(post))].max(initial=0) == near(truth.level([post], truth.reach(post)))


@pytest.mark.parametrize(("method", "unlisted"), [("best", False), ("best", True), ("enumerate", False)])
@fewer
@given(parts(nodes=6))
def test_the_best_two_posts(method, unlisted, case):
    truth, plan = Truth(*case), solved(case, method, unlisted=unlisted, guards=2)
    best = min(map(truth.level, combinations(truth.nodes, 2)))
    if method == "best":
        assert plan.attacker_utility == plan.bound == near(best)
    else:
        posts = [int(id[1:]) for id in plan.strategy["posts"]]
        assert (plan.bound, plan.attacker_utility) == (None, near(truth.level(posts)))
        reached = len(truth.reach(*posts))
        assert plan.overlap == near((sum(len(truth.reach(post)) for post in posts) - reached) / reached)


@given(parts(nodes=9, most_targets=7), st.booleans())
def test_the_fewest_guards_and_their_best_posts(case, unlisted):
    truth, plan = Truth(*case), solved(case, unlisted=unlisted)
    placements = truth.covers()
    assert len(plan.strategy["posts"]) == plan.guards_bound == len(placements[0])
    assert plan.attacker_utility == plan.bound == near(min(map(truth.level, placements)))


@pytest.mark.parametrize("shape", ["tree", "cycle"])
@given(data=st.data())
def test_tree_needs_as_few_as_the_integer_programme(shape, data):
    game = game_of(data.draw(parts(nodes=25, most_targets=25, shape=shape)))
    (by_tree, proven), (by_ilp, least), (greedy, _) = (
        covers.COVERS[n](game, FOREVER) for n in ("tree", "ilp", "greedy")
    )
    assert len(by_tree) == proven == len(by_ilp) == least <= len(greedy)
    assert all(game.reached(posts).all() for posts in (by_tree, by_ilp, greedy))


@given(parts(nodes=9, most_targets=8), st.booleans(), st.integers(0, 99))
def test_the_proof_of_a_best_route_and_the_bound_for_all_posts(case, tabled, seed):
    game, truth = game_of((*case[:2], None), guards=1), Truth(*case)
    prizes = np.random.default_rng(seed).uniform(0.1, 1, len(game.value))
    best = [max(prizes[list(one)].sum() for one in truth.sets(node)) for node in truth.nodes]
    for cells in game.cells_of(0).values():
        beat = game.beat(0, cells)
        route, most = proving.best_route(beat, prizes[cells], 0.0, 1e6, tabled, FOREVER)
        assert prizes[cells[route]].sum() == near(most)
        assert most == near(best[0])
        assert proving.best_route(beat, prizes[cells], best[0] / 2, 1, tabled, FOREVER)[1] >= best[0] - 1e-9
    unlisted = Takings(pools.Pools(game, np.random.default_rng(1)), np.array(truth.nodes), Budget(0))
    assert not unlisted.exact
    assert unlisted.most(prizes) == near(best)
