import json
import multiprocessing
from dataclasses import replace
from datetime import date

import pytest

import planner
import resources
from planner.errors import Cancelled
from planner.plans.brief import Brief
from planner.plans.fingerprint import fingerprint
from planner.plans.isolated import SolverDied, solve_isolated
from planner.plans.rosters import draw_roster, duties
from planner.plans.running import Request
from planner.plans.scoring import OutOfDate, verify
from planner.plans.verdict import verdict
from planner.scenario.storage import read_scenario
from planner.solving.budget import Budget
from tests.support.sites import fork, grid, routes

MONDAY = date(2030, 1, 7)


@pytest.fixture(scope="module")
def plan():
    return planner.solve(read_scenario(fork()))


def changed(group, **change):
    raw = fork()
    raw[group][0] |= change
    return read_scenario(raw)


def test_the_fingerprint_is_the_same_in_every_release():
    assert fingerprint(Brief.of(read_scenario(fork()))) == "9e95ced51f03a3fe0167d1bd79ad3ae4"


def test_names_the_backdrop_order_and_other_missions_leave_a_plan_valid(plan):
    raw = fork(name="Other", start="22:00", closed=[], targets=["shed", "fuel"], method="best")
    raw["missions"].append(routes(id="night"))
    raw |= {"name": "Other", "backdrop": {"shapes": [{"kind": "water", "line": [[0, 0], [1, 1]]}]}}
    for group in ("nodes", "edges", "targets"):
        raw[group] = [item | {"name": "Other"} for item in reversed(raw[group])]
    raw["targets"][0] |= {"instructions": "Look", "attack_time_s": 9, "defender_loss": 6.0}
    assert verify(read_scenario(raw), plan).optimal


@pytest.mark.parametrize(
    ("group", "change", "what"),
    [
        ("nodes", {"x": 1}, "streets"),
        ("edges", {"speed_kmh": 2}, "streets"),
        ("edges", {"path": [[1, 1]]}, "streets"),
        ("targets", {"value": 13}, "targets"),
        ("targets", {"defender_reward": 1}, "targets"),
        ("missions", {"targets": ["fuel"]}, "targets"),
        ("missions", {"shift_s": 900}, r"settings \(shift\)"),
        ("missions", {"closed": ["e"]}, r"settings \(closed streets\)"),
    ],
)
def test_a_plan_for_a_changed_scenario_is_refused_with_what_changed(plan, group, change, what):
    with pytest.raises(OutOfDate, match=f"the {what} have changed"):
        verify(changed(group, **change), plan)


def test_a_plan_with_no_fingerprint_is_re_scored_and_loses_its_bound(plan):
    result = verify(changed("targets", value=30), replace(plan, fingerprint=None))
    assert (result.plan.attacker_utility, result.plan.bound) == (pytest.approx(10), None)


def test_a_plan_for_a_mission_with_no_targets_is_refused(plan):
    with pytest.raises(planner.InputError, match="no targets"):
        verify(changed("missions", targets=[]), replace(plan, fingerprint=None))


def test_a_stored_bound_that_the_plan_beats_is_dropped(plan):
    assert verify(read_scenario(fork()), replace(plan, bound=-9)).plan.bound is None


def test_the_plan_file_has_the_fields_of_the_contract(plan, tmp_path):
    planner.save_plan(replace(plan, bound=None), tmp_path / "plan.json")
    raw = json.loads((tmp_path / "plan.json").read_text())
    assert raw.keys() >= {
        "format",
        "mission",
        "kind",
        "strategy",
        "attacker_utility",
        "defender_utility",
        "method",
        "version",
        "fingerprint",
    }
    assert [key for key, value in raw.items() if value is None] == ["bound"]
    assert planner.load_plan(tmp_path / "plan.json") == replace(plan, bound=None)


def test_only_a_seed_makes_a_roster_repeat(plan):
    site = read_scenario(fork())
    seeded, again, free, other = (
        draw_roster(site, verify(site, plan), MONDAY, 200, seed) for seed in (5, 5, None, None)
    )
    assert seeded == again
    assert free.days != other.days
    assert (seeded.seeded, free.seeded) == (True, False)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"vehicles": 0}, "vehicles must be at least 1"),
        ({"vehicles": 501}, "vehicles must be within the limit of 500 units"),
        ({"shift": 5}, "Did you mean 'shift_s'"),
        ({"depot": "moon"}, "depot names node 'moon'"),
        ({"closed": ["gone"]}, "closed names edge 'gone'"),
        ({"shift_s": 5}, "too short"),
        ({"start": "8 am"}, "clock time"),
    ],
)
def test_settings_that_could_not_be_solved_are_refused(settings, cause):
    with pytest.raises(planner.InputError, match=f"mission 'day': .*{cause}"):
        planner.set_mission(read_scenario(fork()), "day", **settings)


def test_a_new_mission_starts_amid_the_targets():
    assert planner.set_mission(read_scenario(fork()), "night", "routes").mission("night").settings["depot"] == "depot"


def test_a_misspelt_setting_and_a_kind_from_another_version_draw_warnings():
    raw = fork(close=["e"])
    raw["missions"].append({"id": "later", "kind": "drones"})
    problems = planner.check(read_scenario(raw))
    assert [(p.severity, p.mission) for p in problems] == [("warning", "day"), ("warning", "later")]
    assert "Did you mean 'closed'" in problems[0].message


def test_a_misspelt_field_draws_a_warning_and_another_unknown_one_does_not():
    (problem,) = planner.check(changed("edges", one_way=True, surface="gravel"))
    assert problem.message == "edge 'e': the field 'one_way' is not known and has no effect. Did you mean 'oneway'?"


def test_values_too_far_apart_to_compare_draw_a_warning():
    raw = grid(3, 5)
    raw["targets"][0]["value"] = 1e8
    assert any("results within 100 of each other" in problem.message for problem in planner.check(read_scenario(raw)))


def test_a_large_loss_does_not_blur_what_is_said_of_the_attacker():
    site = changed("targets", defender_loss=1e9)
    outcome, _, routine, _ = verdict(verify(site, planner.solve(site)))
    assert ("down from 12" in outcome, "6 or more" in routine) == (True, True)


def test_a_roster_with_a_date_twice_is_refused(plan):
    site = read_scenario(fork())
    roster = draw_roster(site, verify(site, plan), MONDAY, 1)
    with pytest.raises(planner.InputError, match="2030-01-07 twice"):
        list(duties(site, replace(roster, days=2 * roster.days)))


def test_the_demo_is_solved_and_has_no_problems():
    site = planner.load(resources.demos()["town"])
    assert verify(site, site.plans[0]).optimal
    assert planner.check(site) == []


@pytest.mark.usefixtures("compiled")
class TestChildProcess:
    large = Request(read_scenario(grid(14, 120)), seed=1)

    def test_stop_keeps_the_best_plan_of_a_stream_of_ever_better_ones(self):
        seen = []
        result = solve_isolated(
            self.large, Budget(600, lambda: len(set(seen)) >= 3), lambda _, best: seen.append(best.objective)
        )
        assert seen == pytest.approx(sorted(seen), abs=1e-3)
        assert result.objective == seen[-1] < result.plan.bound
        assert not multiprocessing.active_children()

    def test_stop_before_any_plan_is_a_cancel(self):
        with pytest.raises(Cancelled):
            solve_isolated(Request(read_scenario(grid(100, 2000))), Budget(600, lambda: True), lambda *_: None)
        assert not multiprocessing.active_children()

    def test_a_killed_solver_leaves_its_best_plan(self):
        def kill(stage, best):
            for child in multiprocessing.active_children():
                child.kill()

        with pytest.raises(SolverDied, match="ended without warning") as error:
            solve_isolated(self.large, Budget(600), kill)
        assert verify(self.large.scenario, error.value.result.plan).objective == error.value.result.objective

    def test_bad_input_comes_back_as_bad_input(self):
        with pytest.raises(planner.InputError, match="too short"):
            solve_isolated(Request(read_scenario(fork(shift_s=1))), Budget(600), lambda *_: None)
