"""The methods, bounds and scoring of `escort`, against trying everything."""

from itertools import combinations_with_replacement, product

import numpy as np
import pytest
from hypothesis import assume, given, settings

import planner
from planner.missions.escort.attacks import NEEDED, list_attacks
from planner.missions.escort.best import flow_bound, method
from planner.missions.escort.best.joint import best_joint
from planner.missions.escort.best.sea import Sea
from planner.missions.escort.game import build_game
from planner.plans.brief import Brief
from planner.solving.budget import Budget
from tests.support.escort_truth import expected_at, networks, optimum, site_of, straight

pytestmark = pytest.mark.usefixtures("compiled")
fewer = settings(max_examples=settings.default.max_examples // 2)


def near(value):
    return pytest.approx(value, rel=1e-5, abs=1e-5)


def solved(raw, method="best", **options):
    return planner.solve(site_of(raw), method=method, options=options, time_limit=300, seed=1)


@given(straight())
def test_best_and_cass_find_and_prove_the_optimum_and_no_method_claims_more(raw):
    truth = optimum(raw)
    for name in ("best", "cass"):
        plan = solved(raw, name)
        assert plan.attacker_utility == plan.bound == near(truth)
    for name in ("dass", "shadow"):
        plan = solved(raw, name)
        assert plan.bound - 1e-5 <= truth <= plan.attacker_utility + 1e-5


@fewer
@given(networks())
def test_best_meets_cass_on_networks(raw):
    ours, paper = solved(raw), solved(raw, "cass")
    assert ours.attacker_utility == ours.bound == near(paper.attacker_utility)
    assert paper.attacker_utility == paper.bound


@fewer
@given(networks())
def test_the_windows_that_long_shifts_need_never_prove_too_much(raw):
    truth = solved(raw, "cass").attacker_utility
    with pytest.MonkeyPatch.context() as patch:
        for name, value in {"SMALL_ARCS": 0, "FIRST_WIDTH": 2, "USUAL_DRAWS": 64, "MOST_DRAWS": 128}.items():
            patch.setattr(method, name, value)
        patch.setattr(flow_bound, "EVERY_ARC", 0)
        plan = solved(raw)
    assert plan.bound == near(truth)
    assert plan.attacker_utility == near(truth)


@fewer
@given(straight())
def test_the_joint_route_of_the_last_proof_collects_the_most_that_any_does(raw):
    brief = Brief.of(site_of(raw))
    game = build_game(brief.scenario, brief.settings)
    sea, moves = Sea(game, list_attacks(game, NEEDED, Budget(np.inf))), game.moves
    assume(len(weights := np.random.default_rng(0).random(len(sea.attacks.value))))
    chains = np.array(list(product(*(np.flatnonzero(game.allowed(step)) for step in range(game.steps)))))
    routes = chains[(moves.head[chains[:, :-1]] == moves.tail[chains[:, 1:]]).all(axis=1)].tolist()

    def collected(days):
        return (game.stopped[sea.counted(np.array(days), sea.whole)] @ weights).max()

    found, most = best_joint(sea, sea.whole, weights, Budget(np.inf))
    assert all(route in routes for route in found.tolist())
    assert (collected([found]), most) == near((collected(list(combinations_with_replacement(routes, game.boats))),) * 2)


@fewer
@given(networks())
def test_the_curves_hold_at_any_instant_and_their_top_is_the_plans_figure(raw):
    plan, rng = solved(raw, "dass"), np.random.default_rng(0)
    timeline, ferries = planner.assess(site_of(raw), plan).timeline, {ferry["id"]: ferry for ferry in raw["ferries"]}
    for curve in timeline.curves:
        for time in rng.uniform(curve.times[0], curve.times[-1], 25):
            truth = expected_at(raw, plan.strategy, ferries[curve.target], time)
            assert np.interp(time, curve.times, curve.utilities) == near(truth)
    assert plan.attacker_utility == max(curve.utilities.max() for curve in timeline.curves)


@fewer
@given(networks())
def test_route_adjust_never_protects_less(raw):
    site, rng = site_of(raw), np.random.default_rng(0)
    before, after = (planner.assess(site, solved(raw, "shadow", route_adjust=on)).timeline for on in (False, True))
    for old, new in zip(before.curves, after.curves, strict=True):
        times = rng.uniform(old.times[0], old.times[-1], 50)
        assert (np.interp(times, new.times, new.utilities) <= np.interp(times, old.times, old.utilities) + 1e-9).all()
