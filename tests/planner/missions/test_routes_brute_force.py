"""Holds the solver, its search and both of its bounds to brute force on small random cases."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import planner
from planner.missions.routes import route_bound
from planner.missions.routes.flow_bound import FlowBound
from planner.missions.routes.game import build_game
from planner.missions.routes.links import build_links
from planner.missions.streets import exact
from planner.missions.streets.search import Search
from planner.missions.streets.tabling import build_table
from planner.plans.brief import Brief
from planner.scenario.storage import read_scenario
from planner.solving.budget import Budget
from tests.support import brute_force
from tests.support.random_streets import random_site

seeds = st.integers(0, 2**32)
FOREVER = Budget(np.inf)


def game_and_table(site):
    brief = Brief.of(read_scenario(site))
    game = build_game(brief.scenario, brief.settings)
    return game, build_table(game, FOREVER)


@given(seeds, st.booleans(), st.booleans())
def test_small_cases_are_solved_and_proven(seed, general_sum, floors):
    site = random_site(seed, general_sum, floors)
    expected = brute_force.best_for_defender(site)
    if expected is None:
        with pytest.raises(planner.InputError, match="at_least"):
            planner.solve(read_scenario(site))
    else:
        plan = planner.solve(read_scenario(site))
        assert plan.defender_utility == pytest.approx(expected, abs=1e-4)
        assert plan.bound == plan.defender_utility


@given(seeds)
def test_the_other_targets_are_protected_as_well_as_they_can_be(seed):
    site = random_site(seed)
    scenario = read_scenario(site)
    exposures = planner.assess(scenario, planner.solve(scenario)).exposures
    assert not brute_force.can_be_bettered(site, {e.target: e.utility for e in exposures})


@given(seeds)
def test_every_possible_day_is_listed_and_can_be_driven(seed):
    site = random_site(seed)
    game, _ = game_and_table(site)
    all_days = exact.AllDays(game)
    assert all_days.feasible()
    sets, covers = all_days.find()
    ids = np.array([target.id for target in game.targets])
    assert sorted((frozenset(ids[cover]) for cover in covers), key=sorted) == brute_force.watched_sets(site)
    for wanted, cover in zip(sets, covers, strict=True):
        day = all_days.day(wanted)
        assert (day.watched == cover).all()
        assert len(day.walks) <= game.vehicles


@given(seeds, st.booleans())
def test_the_flow_bound_is_never_above_the_true_level(seed, floors):
    site = random_site(seed, floors=floors)
    truth = brute_force.lowest_level(site)
    assume(truth is not None)
    game, table = game_and_table(site)
    assert max(FlowBound(game, table, np.flatnonzero(game.reachable)).levels(FOREVER)) <= truth + 1e-7


@given(seeds)
def test_the_route_bound_meets_the_true_level(seed):
    site = random_site(seed)
    game, table = game_and_table(site)
    targets = np.flatnonzero(game.reachable)
    sets = route_bound.route_sets(build_links(game, table, targets), FOREVER)
    assert max(route_bound.levels_from_routes(game, targets, sets, FOREVER)) == pytest.approx(
        brute_force.lowest_level(site), abs=1e-6
    )


@given(seeds)
def test_the_route_bound_stays_true_when_its_search_is_cut_short(seed):
    site = random_site(seed)
    site["missions"][0] |= {"vehicles": 3, "shift_s": 60}
    assume(any(brute_force.watched_sets(site)))
    game, table = game_and_table(site)
    targets = np.flatnonzero(game.reachable)
    sets = route_bound.route_sets(build_links(game, table, targets), FOREVER)
    with mock.patch.object(route_bound, "MOST_CELLS", 0):
        assert (
            max(route_bound.levels_from_routes(game, targets, sets, FOREVER)) <= brute_force.lowest_level(site) + 1e-7
        )


@pytest.mark.usefixtures("compiled")
@given(seeds)
def test_the_search_finds_the_day_that_collects_most(seed):
    site = random_site(seed)
    game, table = game_and_table(site)
    prizes = np.random.default_rng(seed).random(len(game.value))
    day = Search(game, table).improve(game.day([]), prizes, prizes, rounds=3000, heat=1.0, seed=1)
    worth = dict(zip((target.id for target in game.targets), prizes, strict=True))
    most = max(sum(map(worth.get, watched)) for watched in brute_force.watched_sets(site))
    # Between days within a ten-thousandth of each other, the search takes the quicker.
    assert prizes @ day.watched == pytest.approx(most, rel=1e-4)


@pytest.mark.usefixtures("compiled")
@settings(max_examples=settings.default.max_examples // 4)
@given(seeds, st.booleans(), st.booleans())
def test_the_way_for_large_cases_agrees_on_small_ones(seed, general_sum, floors):
    site = random_site(seed, general_sum, floors)
    expected = brute_force.best_for_defender(site)
    assume(expected is not None)
    with mock.patch.object(exact, "MOST_TARGETS", 0):
        plan = planner.solve(read_scenario(site), time_limit=3, seed=1)
    assert plan.defender_utility == pytest.approx(expected, abs=1e-3)
    assert plan.bound >= expected - 1e-4
