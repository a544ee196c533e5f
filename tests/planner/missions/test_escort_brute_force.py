"""The methods, bounds and scoring of `escort`, against trying everything."""

import numpy as np
import pytest
from hypothesis import given, settings

import planner
from planner.missions.escort.best import flow_bound, method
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
