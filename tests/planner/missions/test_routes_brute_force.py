"""Holds the solver, its search and both of its bounds to brute force on small random cases."""

import random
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
from tests.support.sites import routes

seeds = st.integers(0, 2**32)
FOREVER = Budget(np.inf)


def random_site(seed, general_sum=False, floors=False):
    """With one-ways, parallel edges, loops, zero lengths, speed limits, closed streets and shared places."""
    rng = random.Random(seed)
    ids = ["depot", *(f"n{n}" for n in range(rng.randint(2, 6)))]
    ends = [(rng.choice(ids[:n]), ids[n]) for n in range(1, len(ids))]
    ends += [(rng.choice(ids), rng.choice(ids)) for _ in range(rng.randint(0, 5))]
    edges = [
        {
            "id": f"e{n}",
            "from": a,
            "to": b,
            "length_m": rng.choice([0, 10, 20, 20, 30, 35.5, 50]),
            "oneway": rng.random() < 0.2,
        }
        | ({"speed_kmh": 1.8} if rng.random() < 0.1 else {})
        for n, (a, b) in enumerate(ends)
    ]
    targets = []
    for n in range(rng.randint(2, 7)):
        place = {"node": rng.choice(ids)} if rng.random() < 0.5 else {"edge": rng.choice(edges)["id"]}
        target = {"id": f"t{n}", "value": rng.randint(4, 12), "attacker_penalty": rng.choice([0, 0, 1, 5]), **place}
        if general_sum:
            target |= {"defender_loss": rng.randint(0, 20), "defender_reward": rng.randint(0, 4)}
        targets.append(target)
    mission = routes(
        vehicles=rng.choice([1, 1, 2, 3]),
        shift_s=rng.choice([40, 60, 80, 100, 130]),
        closed=[e["id"] for e in edges if rng.random() < 0.07],
    )
    if floors:
        mission["at_least"] = {t["id"]: rng.choice([0.3, 0.6, 1]) for t in rng.sample(targets, 2)}
    site = {
        "format": 1,
        "nodes": [{"id": id, "x": 0, "y": 0} for id in ids],
        "edges": edges,
        "targets": targets,
        "missions": [mission],
    }
    assume(any(brute_force.watched_sets(site)))
    return site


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
