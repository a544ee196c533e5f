"""Holds every method of `sweep`, and its bound, to brute force."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planner
from planner.missions.streets import exact
from planner.missions.streets.ground import build_ground
from planner.missions.streets.tabling import build_table
from planner.missions.sweep import annealing
from planner.missions.sweep.flow_bound import SweepBound
from planner.plans.brief import Brief
from planner.plans.scoring import score
from planner.plans.verdict import verdict
from planner.scenario.storage import read_scenario
from planner.solving.budget import Budget
from tests.support import brute_force
from tests.support.random_streets import random_sweep
from tests.support.sites import fork, grid

pytestmark = pytest.mark.usefixtures("compiled")
seeds = st.integers(0, 2**32)
FOREVER = Budget(np.inf)


def solvable(seed, two_way=False):
    site = random_sweep(seed, two_way)
    assume((truth := brute_force.quickest_sweep(site)) is not None)
    return site, truth


@given(seeds)
def test_small_cases_are_solved_and_proven_or_name_the_target_out_of_reach(seed):
    site = random_sweep(seed)
    if (truth := brute_force.quickest_sweep(site)) is None:
        with pytest.raises(planner.InputError, match=r"target 't\d' is out of reach.* Leave it out"):
            planner.solve(read_scenario(site))
    else:
        plan = planner.solve(read_scenario(site))
        assert plan.longest_s == plan.bound == pytest.approx(truth)


@given(seeds)
def test_the_price_of_closed_streets_is_exact_on_small_cases(seed):
    site, _ = solvable(seed)
    site["missions"][0]["closed"] = [site["edges"][seed % len(site["edges"])]["id"]]
    assume(brute_force.quickest_sweep(site) is not None)
    plan = planner.solve(read_scenario(site))
    assert plan.longest_s == pytest.approx(brute_force.quickest_sweep(site))
    site["missions"][0]["closed"] = []
    assert plan.unwished["closed"] == pytest.approx([brute_force.quickest_sweep(site)] * 2)


@settings(max_examples=settings.default.max_examples // 4)
@given(seeds)
def test_the_way_for_large_cases_agrees_on_small_ones(seed):
    site, truth = solvable(seed)
    with mock.patch.object(exact, "MOST_TARGETS", 0):
        plan = planner.solve(read_scenario(site), time_limit=0.5, seed=1)
    assert plan.longest_s == pytest.approx(truth)
    assert plan.bound <= truth + 1e-6


@pytest.mark.parametrize("most_rounds", [1, 10**4], ids=["breeding", "fresh runs"])
@settings(max_examples=8)
@given(seeds)
def test_the_ways_for_long_routes_agree_on_small_cases(most_rounds, seed):
    site, truth = solvable(seed)
    long = mock.patch.multiple(annealing, LONG_ROUTE=0, FIRST_ROUNDS=0, FOUNDER_ROUNDS=20, MOST_ROUNDS=most_rounds)
    with mock.patch.object(exact, "MOST_TARGETS", 0), long:
        plan = planner.solve(read_scenario(site), time_limit=0.4, seed=1)
    assert plan.longest_s == pytest.approx(truth)


@given(seeds, st.sampled_from([0.6, 0.97, 1, 1.3]))
def test_the_flow_bound_is_never_above_the_optimum(seed, supposed):
    site, truth = solvable(seed)
    assume(truth > 0)
    brief = Brief.of(read_scenario(site))
    ground = build_ground(brief.scenario, brief.settings)
    bounds = SweepBound(build_table(ground, FOREVER), ground.vehicles, supposed * truth, None).bounds(FOREVER)
    assert max(bounds, default=0) <= truth + 1e-6


@given(seeds)
def test_tour_splitting_keeps_its_guarantee_on_two_way_streets(seed):
    site, truth = solvable(seed, two_way=True)
    plan = planner.solve(read_scenario(site), method="tour-split")
    assert truth - 1e-9 <= plan.longest_s <= (2.5 - 1 / site["missions"][0]["vehicles"]) * truth + 1e-9


@given(seeds, st.sampled_from(["tour-split", "nearest-neighbour"]))
def test_the_papers_methods_drive_lawfully_among_one_ways(seed, method):
    site, truth = solvable(seed)
    scenario = read_scenario(site)
    plan = planner.solve(scenario, method=method)
    assert plan.bound - 1e-9 <= truth <= planner.assess(scenario, plan).figures["longest_s"] + 1e-9


def test_best_beats_both_of_the_papers_methods_on_a_town():
    scenario = read_scenario(grid(8, 70, kind="sweep", vehicles=3))
    best = planner.solve(scenario, time_limit=1.5, seed=1)
    assert best.bound <= best.longest_s
    for method in ("tour-split", "nearest-neighbour"):
        assert best.longest_s < planner.solve(scenario, method=method).longest_s


def test_the_load_and_the_verdict():
    scenario = read_scenario(fork(kind="sweep", vehicles=3))
    result = score(Brief.of(scenario), planner.solve(scenario).strategy, "best").bounded(200)
    workload = result.assessment.workload
    assert sorted(zip(workload.seconds, workload.first_s, strict=True)) == [(0, 0), (200, 0), (200, 100)]
    assert verdict(result)[:2] == (
        "Every target is passed, and the last vehicle is back after 3 min 20 s. It takes only 2 of the 3 vehicles.",
        "This is proven to be the quickest possible sweep.",
    )


def test_a_sweep_that_misses_a_target_is_refused():
    with pytest.raises(planner.WatchbillError, match="no route passes target 'shed'"):
        score(Brief.of(read_scenario(fork(kind="sweep"))), {"routes": [["e", "e"]]}, "best")
