"""What the planner asks for, and what drivers do: floors, closed streets, few turns, many different days."""

import re
from itertools import pairwise
from unittest import mock

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import planner
from planner.missions.routes import large, wishes
from planner.missions.routes.game import build_game
from planner.missions.streets import exact
from planner.missions.streets.smoothing import Smoother
from planner.plans.brief import Brief
from planner.plans.scoring import Result
from planner.plans.verdict import verdict
from planner.scenario.storage import read_scenario
from tests.support import brute_force
from tests.support.random_streets import random_site
from tests.support.sites import drawn, fork, grid, routes

pytestmark = pytest.mark.usefixtures("compiled")
seeds = st.integers(0, 2**32)


def with_settings(site, **settings):
    return site | {"missions": [site["missions"][0] | settings]}


def remarks(site):
    scenario = read_scenario(site)
    plan = planner.solve(scenario, seed=1)
    return verdict(Result(plan, planner.assess(scenario, plan))).remarks


def test_the_verdict_says_what_a_floor_costs():
    assert "What must be watched costs 2: without those wishes, he expects 4." in remarks(fork(at_least={"shed": 0.5}))
    assert "What must be watched costs nothing." in remarks(fork(at_least={"shed": 0.2}))


def test_the_verdict_says_what_a_closed_street_costs_and_how_predictable_the_plan_is():
    assert remarks(fork(closed=["w"])) == (
        "Closing streets costs 2: with all of them open, he expects 4. "
        "Every day is the same, so anyone who has seen one can foresee the next."
    )
    assert "2 different days, the likeliest with a chance of 67%. Two of them share 56%" in remarks(fork())


@given(seeds, st.booleans())
def test_each_price_is_exact_on_small_cases(seed, general_sum):
    site = random_site(seed, general_sum, floors=True)
    site = with_settings(site, closed=[site["edges"][seed % len(site["edges"])]["id"]])
    assume(any(brute_force.watched_sets(site)) and brute_force.best_for_defender(site) is not None)
    plan = planner.solve(read_scenario(site))
    assert plan.defender_utility == pytest.approx(brute_force.best_for_defender(site), abs=1e-4)
    for wish, nothing in (("at_least", {}), ("closed", [])):
        truth = brute_force.best_for_defender(with_settings(site, **{wish: nothing}))
        assert plan.unwished[wish] == pytest.approx([truth, truth], abs=1e-4)


@given(seeds)
def test_floors_that_clash_are_named_and_none_of_those_named_can_be_spared(seed):
    site = with_settings(random_site(seed), vehicles=1)
    reachable = sorted(frozenset().union(*brute_force.watched_sets(site)))
    floors = {id: (0.4, 0.7, 1)[(seed >> 2 * n) % 3] for n, id in enumerate(reachable)}
    if brute_force.best_for_defender(site := with_settings(site, at_least=floors)) is not None:
        assert planner.solve(read_scenario(site)).strategy
        return
    with pytest.raises(planner.InputError, match="no plan can watch") as refusal:
        planner.solve(read_scenario(site))
    named = {id: floors[id] for id in re.findall(r"'(t\d)' \(", str(refusal.value))}
    assert brute_force.best_for_defender(with_settings(site, at_least=named)) is None
    for spared in named:
        rest = {id: chance for id, chance in named.items() if id != spared}
        assert brute_force.best_for_defender(with_settings(site, at_least=rest)) is not None


def corners(**settings):
    """Too many targets to list every day. A shift reaches two opposite corners only one at a time."""
    site = grid(7, 30, vehicles=1, shift_s=1500, **settings)
    site["targets"] += [{"id": id, "node": node, "value": 5} for id, node in (("sw", "0,0"), ("ne", "6,6"))]
    site["targets"] += [{"id": "yard", "node": "3,3", "value": 5}]
    return read_scenario(site)


def test_a_clash_in_a_town_is_proven_before_any_search():
    with pytest.raises(planner.InputError, match=r"no plan can watch 'sw' \(100%\) and 'ne' \(30%\) together"):
        planner.solve(corners(at_least={"sw": 1, "ne": 0.3, "yard": 1}))


def test_a_clash_that_cannot_be_proven_names_the_floors_that_stand_in_the_way():
    with mock.patch.object(exact, "MOST_TARGETS", 0), pytest.raises(planner.InputError) as refusal:
        planner.solve(corners(at_least={"sw": 1, "ne": 0.3, "yard": 0.5}), time_limit=1.5)
    assert "no plan was found in time to watch 'sw' (100%) and 'ne' (30%) together" in str(refusal.value)


def test_a_floor_in_a_town_is_kept_and_priced_on_the_same_quickest_paths():
    scenario = corners(at_least={"sw": 0.6, "ne": 0.4})
    with mock.patch.object(large, "build_table", wraps=large.build_table) as building:
        plan = planner.solve(scenario, time_limit=3, seed=1)
    assert building.call_count == 1
    coverage = {exposure.target: exposure.coverage for exposure in planner.assess(scenario, plan).exposures}
    assert (coverage["sw"], coverage["ne"]) == pytest.approx((0.6, 0.4), abs=1e-6)
    assert plan.unwished["at_least"][0] > plan.defender_utility + 1


def test_a_clash_says_when_closed_streets_are_to_blame():
    site = fork(shift_s=210, at_least={"fuel": 1, "far": 1}, closed=["cut"])
    site["targets"].append({"id": "far", "node": "west", "value": 1})
    site["edges"].append({"id": "cut", "from": "east", "to": "west", "length_m": 10})
    with pytest.raises(planner.InputError, match="With the closed streets open, a plan can"):
        planner.solve(read_scenario(site))
    with pytest.raises(planner.InputError) as refusal:
        planner.solve(read_scenario(with_settings(site, shift_s=205)))
    assert str(refusal.value).endswith(wishes.ADVICE)


def u_turns(route):
    return sum(one == other for one, other in pairwise(route))


@pytest.mark.parametrize(("shift_s", "expected"), [(399, 1), (400, 0)])
def test_a_vehicle_goes_round_the_block_if_there_is_time(shift_s, expected):
    block = [(0, 0), (100, 0)], [(100, 0), (100, 100)], [(100, 100), (0, 100)], [(0, 100), (0, 0)]
    scenario = drawn(
        *block, targets=[{"id": "t", "edge": "e1", "value": 1}], missions=[routes(depot="0,0", shift_s=shift_s)]
    )
    assert {u_turns(day["routes"][0]) for day in planner.solve(scenario).strategy["lottery"]} == {expected}


@given(seeds, st.booleans())
def test_smoothing_and_varying_keep_a_day_lawful_and_watch_no_less(seed, strict):
    site = random_site(seed)
    rng = np.random.default_rng(seed)
    for node in site["nodes"]:
        node["x"], node["y"] = rng.uniform(0, 50, 2).tolist()
    brief = Brief.of(read_scenario(site))
    game = build_game(brief.scenario, brief.settings)
    all_days, smoother = exact.AllDays(game), Smoother(game, strict)
    assert all_days.feasible()
    for day in map(all_days.day, all_days.find()[0]):
        smooth = smoother.smooth(day, game.limit_s)
        assert smoother.nuisance(smooth) <= smoother.nuisance(day) + 1e-9
        for other in (smooth, smoother.vary(day, game.limit_s, rng)):
            assert (other.watched == day.watched if strict else other.watched >= day.watched).all()
            brief.kind.assess(
                brief.scenario, brief.settings, {"lottery": [{"probability": 1, "routes": game.written(other)}]}
            )


def test_where_one_day_would_do_the_lottery_still_has_many():
    scenario = read_scenario(grid(6, 12, vehicles=2, shift_s=2600))
    plan = planner.solve(scenario, seed=1)
    variety = planner.assess(scenario, plan).variety
    assert plan.attacker_utility == pytest.approx(0)
    assert variety.days >= 10
    assert variety.likeliest <= 0.1
