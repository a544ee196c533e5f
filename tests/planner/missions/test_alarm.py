import copy
from collections import Counter
from dataclasses import replace
from datetime import date

import pytest

import planner
from planner.editing.repairs import repair
from planner.errors import InputError
from planner.plans.rosters import draw_roster, duties
from planner.plans.scoring import verify
from planner.plans.verdict import verdict
from planner.scenario.storage import read_scenario
from tests.support.alarm_truth import site_of
from tests.support.sites import yard

pytestmark = pytest.mark.usefixtures("compiled")
ONE_GUARD = ["covering-sets", "branch-and-bound", "monotonic"]
# Three arms and two guards at the hub: together they leave one arm in three, apart 4/9.
STAR = [(0, n, 1) for n in (1, 2, 3)], [(n, 9, 1) for n in (1, 2, 3)]


def solved(raw, **options):
    return planner.solve(site := read_scenario(raw), time_limit=20, seed=1, **options), site


def crowd(size, **settings):
    """Far too many routes to list."""
    links = [(a, b, 1 + (a * b) % 3) for a in range(size) for b in range(a) if (a + b) % 4 == 1]
    return site_of(links, [(n, 1 + n % 7, size // 2) for n in range(size)], **settings)


@pytest.mark.parametrize("method", ["best", *ONE_GUARD, "row-generation", "enumerate"])
def test_the_guard_runs_east_two_times_in_three(method):
    plan, _ = solved(yard(), method=method)
    (group,) = plan.strategy["responses"]["fence"]
    assert {draw["routes"][0][0]: draw["probability"] for draw in group["lottery"]} == pytest.approx(
        {"fuel": 2 / 3, "shed": 1 / 3}
    )
    assert plan.attacker_utility == pytest.approx(4)


def test_a_single_route_gives_up_the_cheaper_target():
    plan, _ = solved(yard(), method="single-route")
    assert plan.attacker_utility == 6


@pytest.mark.parametrize(("coordination", "value", "bound"), [("full", 3, 3), ("partial", 4, 3), ("none", 4, None)])
def test_what_each_kind_of_teamwork_is_worth(coordination, value, bound):
    plan = planner.solve(site_of(*STAR, posts=[0, 0], coordination=coordination), time_limit=3, seed=1)
    assert plan.attacker_utility <= value + 1e-4
    assert plan.attacker_utility > 3.1 or coordination == "full"
    assert plan.bound == (bound and pytest.approx(bound))


def test_the_fewest_guards_are_counted_and_said():
    raw = yard(posts=None)
    raw["targets"] = [target | {"attack_time_s": 50} for target in raw["targets"]]
    plan, site = solved(raw)
    assert (sorted(plan.strategy["posts"]), plan.guards_bound, plan.attacker_utility) == (["east", "west"], 2, 0)
    assert verdict(verify(site, plan)).outcome.startswith("2 guards can reach every target in time, and fewer cannot.")


def test_how_many_missed_detections_waiting_can_bear():
    """The gate leaves him 4 and the next best post 6, of 12: (1 − share)·8 > 6 up to a quarter."""
    plan, _ = solved(yard(posts=None, guards=1))
    assert (plan.strategy["posts"], plan.missed_detections) == (["depot"], pytest.approx(0.25))


@pytest.mark.parametrize(
    ("lacking", "cause"), [("sensors", "no sensor watches target 'Shed'"), ("time", "'Shed' has no attack time")]
)
def test_what_a_target_lacks_is_an_error_with_a_repair(lacking, cause):
    raw = yard()
    del (raw["sensors"][0]["targets"] if lacking == "sensors" else raw["targets"][1])[
        "shed" if lacking == "sensors" else "attack_time_s"
    ]
    site = read_scenario(raw)
    with pytest.raises(InputError, match=cause):
        planner.solve(site)
    (error,) = [problem for problem in planner.check(site) if problem.severity == "error"]
    assert planner.check(repair(site, error.repairs[:1])) == []


def test_a_target_out_of_reach_draws_a_warning_and_the_rest_are_planned_for():
    raw = yard()
    raw["nodes"].append({"id": "far", "x": 0, "y": 900})
    raw["edges"].append({"id": "n", "from": "depot", "to": "far"})
    raw["targets"].append({"id": "vault", "node": "far", "value": 99, "attack_time_s": 60})
    raw["sensors"][0]["targets"]["vault"] = 1
    plan, site = solved(raw)
    (warning,) = planner.check(site)
    assert "'vault' is out of reach: the nearest guard needs 15 min" in warning.message
    assert [exposure.utility for exposure in planner.assess(site, plan).exposures] == pytest.approx([4, 4, 99])
    assert plan.bound == 99


@pytest.mark.parametrize("method", [*ONE_GUARD, "row-generation"])
def test_a_papers_method_on_a_large_case_stops_with_a_lawful_plan(method):
    site = crowd(60, posts=[0])
    plan = planner.solve(site, method=method, time_limit=0.7, seed=1)
    assert planner.assess(site, plan).figures["attacker_utility"] == plan.attacker_utility
    assert plan.bound is None or plan.bound <= planner.solve(site, time_limit=1, seed=1).attacker_utility


@pytest.mark.parametrize(
    ("site", "method", "options", "cause"),
    [
        (site_of(*STAR, posts=[0, 0]), "covering-sets", {}, "row-generation"),
        (crowd(12, posts=[0]), "single-route", {}, "line"),
        (crowd(12), "enumerate", {"cover": "tree"}, "ilp"),
        (crowd(12, posts=[0]), "branch-and-bound", {"rho": 2}, "from 0 to 1"),
        (crowd(12), "row-generation", {"response": "mip"}, "milp"),
        (crowd(12, guards=2), "best", {"every_post": True}, "guards=1"),
    ],
)
def test_a_method_that_does_not_suit_says_what_would(site, method, options, cause):
    with pytest.raises(InputError, match=cause):
        planner.solve(site, method=method, options=options)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda s, draws: draws[0].update(routes=[["fuel", "shed"]]), "too late to target 'shed'"),
        (lambda s, draws: draws[0].update(routes=[["moon"]]), "'moon', which is no target"),
        (lambda s, draws: draws[0].update(probability=0.99), "add up|sum"),
        (lambda s, draws: s.update(posts=["east"]), "not those that the mission fixes"),
        (lambda s, draws: s.update(responses={}), "sensor 'fence'.*missing"),
        (lambda s, draws: s["responses"]["fence"][0].update(guards=[1]), "groups of guards"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(change, cause):
    plan, site = solved(yard())
    strategy = copy.deepcopy(plan.strategy)
    change(strategy, strategy["responses"]["fence"][0]["lottery"])
    with pytest.raises(InputError, match=cause):
        planner.assess(site, replace(plan, strategy=strategy))


def test_the_fingerprint_never_changes_and_follows_the_sensors():
    plan, _ = solved(yard())
    assert plan.fingerprint == "d43ec574505a4d6c9678cc756be21526"
    raw = yard()
    raw["sensors"].append({"id": "camera", "targets": {"fuel": 1}})
    with pytest.raises(InputError, match="out of date"):
        planner.assess(read_scenario(raw), plan)


def test_a_days_cards_hold_joint_draws_at_the_plans_odds():
    site = site_of(*STAR, posts=[0, 0])
    roster = draw_roster(site, verify(site, planner.solve(site, seed=1)), date(2030, 1, 1), 200, seed=1)
    answers = [
        frozenset(stop.target for track in patrol.tracks for stop in track.stops)
        for duty in duties(site, roster)
        for patrol in duty.patrols
    ]
    assert (len(answers), {len(targets) for targets in answers}) == (600, {2})
    assert list(Counter(answers).values()) == pytest.approx([200] * 3, abs=40)
