from dataclasses import replace
from unittest import mock

import pytest

import planner
from planner.missions.streets import exact, table
from planner.plans.scoring import verify
from planner.plans.verdict import verdict
from planner.scenario.results import Plan
from planner.scenario.storage import read_scenario
from tests.support.sites import fork, grid, routes, scenario


def plan_of(*days):
    return Plan(mission="day", kind="routes", strategy={"lottery": [{"probability": p, "routes": r} for p, r in days]})


def test_the_valuable_arm_is_driven_twice_as_often():
    site = read_scenario(fork())
    plan = planner.solve(site)
    assert [(round(day["probability"], 9), day["routes"]) for day in plan.strategy["lottery"]] == [
        (round(2 / 3, 9), [["e", "e"]]),
        (round(1 / 3, 9), [["w", "w"]]),
    ]
    assert (plan.attacker_utility, plan.defender_utility, plan.bound) == pytest.approx((4, -4, -4))
    assert verdict(verify(site, plan)) == (
        "An attacker's best choice is Fuel: he expects 4, down from 12 with no patrol.",
        "This is proven to be the best possible plan.",
        "Repeating any one of its days as a fixed routine would give him 6 or more.",
        "The plan has 2 different days, the likeliest with a chance of 67%. Two of them share 56% of their streets.",
    )


def test_a_target_counts_once_a_day_however_many_vehicles_pass():
    site = read_scenario(fork(vehicles=2))
    exposures = planner.assess(site, plan_of((0.5, [["e", "e"], ["e", "e"]]), (0.5, [[], []]))).exposures
    assert [(e.coverage, e.utility) for e in exposures] == [(0.5, 6), (0, 6)]


def test_the_attacker_breaks_a_tie_her_way():
    raw = fork()
    raw["targets"][1]["defender_loss"] = 1
    assessment = planner.assess(read_scenario(raw), plan_of((0.5, [["e", "e"]]), (0.5, [[]])))
    assert (assessment.attacked.target, assessment.figures) == ("shed", {"attacker_utility": 6, "defender_utility": -1})


@pytest.mark.parametrize(
    ("days", "settings", "cause"),
    [
        ([(1, [["e"]])], {}, "ends at node 'east'"),
        ([(1, [["e", "w"]])], {}, "edge 'w' does not touch node 'east'"),
        ([(1, [["e", "e", "w", "w"]])], {}, "takes 400 s"),
        ([(1, [["e", "e"]])], {"closed": ["e"]}, "closed or does not exist"),
        ([(1, [[["e"]]])], {}, "closed or does not exist"),
        ([(0.5, [[]])], {}, "add up to 0.5"),
        ([(1, [[], []])], {}, "list of 1 routes"),
        ([("1", [[]])], {}, "no probability"),
        ([(1, [[]])], {"at_least": {"shed": 0.5}}, "less often than at_least"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(days, settings, cause):
    with pytest.raises(planner.InputError, match=cause):
        planner.assess(read_scenario(fork(**settings)), plan_of(*days))


def test_a_one_way_cannot_be_driven_back():
    raw = fork()
    raw["edges"][0]["oneway"] = True
    with pytest.raises(planner.InputError, match="driven backwards"):
        planner.assess(read_scenario(raw), plan_of((1, [["e", "e"]])))


def test_a_shift_allows_a_microsecond_over_and_no_more():
    assert planner.solve(read_scenario(fork(shift_s=200 - 5e-7))).attacker_utility == pytest.approx(4)
    with pytest.raises(planner.InputError, match="too short"):
        planner.solve(read_scenario(fork(shift_s=200 - 2e-6)))


def test_a_shift_too_short_names_the_nearest_target_and_its_time():
    with pytest.raises(
        planner.InputError, match=r"mission 'day': a shift of 60 s is too short.*'Fuel', takes 3.33 min"
    ):
        planner.solve(read_scenario(fork(shift_s=60)))


@pytest.mark.parametrize(
    ("settings", "oneway", "cause"),
    [
        ({"depot": "isle"}, False, "on an island"),
        ({"closed": ["e", "w"]}, False, "closed streets"),
        ({}, True, "one-way streets"),
    ],
)
def test_a_depot_that_is_cut_off_says_by_what(settings, oneway, cause):
    raw = fork(**settings)
    raw["nodes"].append({"id": "isle", "x": 0, "y": 500})
    raw["edges"] = [edge | {"oneway": oneway} for edge in raw["edges"]]
    with pytest.raises(planner.InputError, match=f"from the depot '(Gate|isle)': .*{cause}"):
        planner.solve(read_scenario(raw))


def test_a_target_out_of_reach_draws_a_warning_and_the_rest_are_still_protected():
    raw = fork()
    raw["nodes"].append({"id": "far", "x": 900, "y": 0})
    raw["edges"].append({"id": "f", "from": "east", "to": "far"})
    raw["targets"].append({"id": "tower", "node": "far", "value": 50})
    site = read_scenario(raw)
    assert [(p.severity, p.message) for p in planner.check(site)] == [
        ("warning", "target 'tower' is out of reach: it takes 30 min there and back")
    ]
    result = verify(site, planner.solve(site))
    assert [e.utility for e in result.assessment.exposures] == pytest.approx([4, 4, 50])
    assert verdict(result).outcome.endswith("No route passes it; where they do, he expects at most 4.")


def test_only_the_chosen_targets_count():
    assert planner.solve(read_scenario(fork(targets=["shed"]))).attacker_utility == 0


@pytest.mark.usefixtures("compiled")
@pytest.mark.parametrize("most_targets", [exact.MOST_TARGETS, 0])
def test_it_can_pay_to_watch_a_target_less(most_targets):
    # The quick way to the vault passes the kiosk. Only by the slow way round is the kiosk his best choice.
    site = scenario(
        nodes=[{"id": id, "x": 0, "y": 0} for id in ("depot", "kiosk", "vault", "bank")],
        edges=[
            {"id": "a", "from": "depot", "to": "kiosk", "length_m": 40},
            {"id": "b", "from": "kiosk", "to": "vault", "length_m": 40},
            {"id": "round", "from": "depot", "to": "vault", "length_m": 100},
            {"id": "c", "from": "depot", "to": "bank", "length_m": 100},
        ],
        targets=[
            {"id": "vault", "node": "vault", "value": 10, "defender_loss": 40},
            {"id": "bank", "node": "bank", "value": 10, "defender_loss": 40},
            {"id": "kiosk", "node": "kiosk", "value": 6.25, "defender_loss": 1},
        ],
        missions=[routes()],
    )
    with mock.patch.object(exact, "MOST_TARGETS", most_targets):
        plan = planner.solve(site, time_limit=10, seed=1)
    assert (plan.attacker_utility, plan.defender_utility, plan.bound) == pytest.approx((5, -0.8, -0.8), abs=1e-4)


@pytest.mark.usefixtures("compiled")
def test_a_town_too_large_for_the_exact_way_is_still_proven_when_its_routes_are_short():
    site = read_scenario(grid(8, 30, shift_s=1600))
    plan = planner.solve(site, time_limit=60, seed=1)
    assert plan.bound == plan.defender_utility
    assert plan.attacker_utility < 0.6 * max(target.value for target in site.targets)


@pytest.mark.usefixtures("compiled")
def test_one_pass_watches_every_target_on_a_street():
    raw = fork(targets=[f"t{n}" for n in range(20)])
    raw["targets"] = [{"id": f"t{n}", "edge": "w", "value": 1 + n} for n in range(20)]
    plan = planner.solve(read_scenario(raw), seed=1)
    assert (plan.attacker_utility, plan.bound) == (0, 0)


def test_stopping_at_once_still_gives_a_lawful_plan():
    site = read_scenario(grid(8, 40))
    plan = planner.solve(site, stop=lambda: True)
    assert planner.assess(site, replace(plan, attacker_utility=0)).figures["attacker_utility"] == plan.attacker_utility
    assert plan.attacker_utility < max(target.value for target in site.targets)
    assert plan.bound > plan.defender_utility


def test_a_mission_too_large_for_memory_names_the_setting_to_change():
    with mock.patch.object(table, "MOST_BYTES", 1000), pytest.raises(planner.InputError, match=r"too large.*shift_s"):
        planner.solve(read_scenario(grid(8, 40)))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "bset"}, "Did you mean 'best'"),
        ({"options": {"rho": 1}}, "no option 'rho'"),
        ({"time_limit": float("nan")}, "time limit"),
    ],
)
def test_bad_requests_are_named(options, cause):
    with pytest.raises(planner.InputError, match=cause):
        planner.solve(read_scenario(fork()), **options)
