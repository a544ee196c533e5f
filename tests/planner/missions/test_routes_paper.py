"""The paper's four methods for `routes`."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planner
from planner.missions.routes import two_phase
from planner.missions.routes.game import build_game
from planner.missions.routes.kind import PAPER_METHODS
from planner.plans.brief import Brief
from planner.scenario.storage import read_scenario
from tests.support import brute_force
from tests.support.random_streets import random_site
from tests.support.sites import fork, grid

pytestmark = pytest.mark.usefixtures("compiled")


def test_the_comb_draws_each_target_with_just_its_chance():
    coverage, rng = np.array([1, 0.5, 0.5, 0, 0.2]), np.random.default_rng(1)
    draws = [two_phase.comb(coverage, rng) for _ in range(4000)]
    assert {len(draw) for draw in draws} == {2, 3}
    assert np.bincount(np.concatenate(draws), minlength=5) / len(draws) == pytest.approx(coverage, abs=0.025)


@pytest.mark.parametrize(
    ("total", "coverage"), [(0.25, [0.25, 0]), (1, [2 / 3, 1 / 3]), (2, [1, 1]), (5, [1, 1])], ids=str
)
def test_the_first_phase_levels_the_attacker_with_at_most_the_budget(total, coverage):
    brief = Brief.of(read_scenario(fork()))
    assert two_phase.levelled(build_game(brief.scenario, brief.settings), total) == pytest.approx(coverage)


@given(st.integers(0, 2**32), st.booleans(), st.sampled_from(PAPER_METHODS))
def test_they_drive_lawful_days_and_never_beat_the_optimum(seed, general_sum, method):
    site = random_site(seed, general_sum)
    plan = planner.solve(read_scenario(site), method=method, options={"days": 10}, seed=1)
    assert plan.defender_utility - 1e-4 <= brute_force.best_for_defender(site) <= plan.bound + 1e-4


def test_they_are_scored_on_what_is_driven_and_not_on_the_budget():
    """A budget of 2 means to watch both arms every day, and a shift reaches one."""
    plan = planner.solve(read_scenario(fork()), method="two-phase", options={"budget": 2}, seed=1)
    assert plan.attacker_utility > 4


@pytest.mark.parametrize("routing", ["", "-nearest"])
def test_levelling_beats_equal_coverage(routing):
    scenario = read_scenario(grid(8, 60, shift_s=1200))
    levelled, equal = (planner.solve(scenario, method=name + routing, seed=1) for name in ("two-phase", "uniform"))
    assert levelled.attacker_utility <= equal.attacker_utility
    assert levelled.strategy != equal.strategy


@pytest.mark.parametrize(
    ("settings", "options", "cause"),
    [({"at_least": {"shed": 0.5}}, {}, "cannot keep to at_least. Use the method 'best'"), ({}, {"days": 0}, "days")],
)
def test_what_they_cannot_do_is_refused(settings, options, cause):
    with pytest.raises(planner.InputError, match=cause):
        planner.solve(read_scenario(fork(**settings)), method="uniform", options=options)
