import math
import random
from collections import Counter
from datetime import date
from itertools import pairwise

import numpy as np
import pytest

import planner
from planner.editing.repairs import repair
from planner.editing.typing_in import Row, typed_in
from planner.errors import InputError
from planner.missions.rounds.kind import OPTIONS
from planner.plans.rosters import draw_patrol, draw_roster
from planner.plans.running import Request, updates
from planner.plans.scoring import OutOfDate, verify
from planner.plans.verdict import verdict
from planner.scenario.results import Plan
from planner.scenario.storage import read_scenario
from planner.solving.budget import Budget
from planner.solving.step import COMPILING
from tests.support.sites import corridor, grid

pytestmark = pytest.mark.usefixtures("compiled")
TO_AND_FRO = {"states": ["A", "B"], "transitions": [[0, 1, 1], [1, 0, 1]]}
AMBLE = {"states": ["A", "B", "C"], "transitions": [[0, 1, 1], [1, 0, 0.5], [1, 2, 0.5], [2, 1, 1]]}


def scored(raw, strategy):
    return verify(read_scenario(raw), Plan(mission="night", kind="rounds", strategy=strategy))


def solved(raw, limit=20, **more):
    site = read_scenario(raw)
    return verify(site, planner.solve(site, time_limit=limit, seed=1, **more))


def triangle(values, **settings):
    """Every target is a step from every other."""
    return corridor(values, apart_m=1, **settings)


def test_he_slips_away_a_step_before_a_guard_whom_he_can_foresee():
    result = scored(corridor((2, 0.1), penalty=5), TO_AND_FRO)
    assert verdict(result).outcome == (
        "An intruder's best choice is A: he expects 10. "
        "He starts as she leaves it, and leaves after 5 min, at no risk of being caught."
    )


def test_a_blind_intruder_gets_less_and_the_plan_says_what_sight_would_give():
    result = scored(corridor((2, 0.1), attacker="none"), TO_AND_FRO)
    assert (result.plan.attacker_utility, result.plan.full_attacker_utility) == (7, 12)
    assert "If he can follow her after all, he expects 12." in verdict(result).remarks


def test_the_kemeny_constant_is_not_what_a_blind_intruder_gains():
    plan = scored(corridor((1, 1, 1), 60, attacker="none"), AMBLE).plan
    assert (plan.attacker_utility, plan.entropy_rate) == pytest.approx((3.5, math.log(2) / 2))


@pytest.mark.parametrize("penalty", [0, 3, 1e5])
def test_a_visit_once_in_a_million_steps_needs_no_horizon(penalty):
    rare = AMBLE | {"transitions": [[0, 1, 1], [1, 0, 1 - 2e-6], [1, 2, 2e-6], [2, 1, 1]]}
    assert scored(corridor((1, 1, 1), 60, penalty=penalty), rare).objective == pytest.approx(1e6 - penalty)


def test_a_plan_that_is_worse_than_a_fixed_round_is_called_so():
    assert verdict(scored(corridor(), TO_AND_FRO)).routine.endswith("would give him just as much.")
    rare = AMBLE | {"transitions": [[0, 1, 1], [1, 0, 0.9], [1, 2, 0.1], [2, 1, 1]]}
    assert verdict(scored(corridor((1, 1, 1), 60), rare)).routine.endswith("only 4, so it is better than this plan.")


def test_the_gap_is_rounded_up():
    assert "at most 1.3 from the best" in verdict(scored(corridor(), TO_AND_FRO).bounded(4.79)).proof


def test_a_solve_that_never_searched_ends_at_the_stage_that_says_so():
    *_, last = updates(Request(read_scenario(triangle((3, 2, 2)))), Budget(1e-9))
    assert last.stage == COMPILING


def test_a_shift_shorter_than_a_walk_is_warned_of():
    (problem,) = planner.check(read_scenario(corridor(shift_s=100)))
    assert "one walk may take 3 min" in problem.message


def test_lingering_is_warned_of():
    moves = [[0, 1, 1], [1, 0, 0.9999], [1, 2, 1e-4], [2, 3, 1], [3, 2, 0.9999], [3, 0, 1e-4]]
    result = scored(corridor((1, 1, 1, 1), 60, attacker="local"), {"states": list("ABCD"), "transitions": moves})
    assert result.objective == pytest.approx(4, rel=1e-3)
    assert "long spells" in verdict(result).remarks


def test_chance_beats_the_best_cycle_and_is_proven_best():
    assert solved(triangle((3, 2, 2)), method="state-graph", options={"form": "exact"}).objective == 8
    result = solved(triangle((3, 2, 2)), 3)
    assert (result.objective, result.plan.bound) == pytest.approx((7, 7), rel=5e-3)


@pytest.mark.parametrize("attacker", ["full", "local", "none"])
def test_two_targets_leave_no_choice(attacker):
    assert solved(corridor(([1, 0.5], 3), attacker=attacker, penalty=4)).optimal


def test_a_heavy_penalty_leaves_him_only_his_head_start():
    result = solved(corridor((1, 2, 1, 1), 120, penalty=500))
    assert (result.objective, result.optimal) == (pytest.approx(6), True)


def town(**settings):
    raw = grid(4, 0)
    rng = random.Random(2)
    raw["targets"] = [
        {"id": node["id"], "node": node["id"], "value": 1, "loss_rate": [rng.random(), rng.random() ** 2]}
        for node in raw["nodes"][::2] + raw["nodes"][1:4:2]
    ]
    return raw | {"missions": [{"id": "night", "kind": "rounds", "speed_kmh": 3.6, **settings}]}


@pytest.mark.parametrize("attacker", ["full", "local", "none"])
def test_best_beats_every_method_of_the_paper(attacker):
    results = {name: solved(town(attacker=attacker, penalty=20), 4, method=name) for name in OPTIONS}
    best = results.pop("best")
    assert 0 < best.plan.bound <= best.objective <= min(result.objective for result in results.values())


def test_alpha_is_tuned_unless_it_is_given():
    raw = town(penalty=400)
    tuned, given = solved(raw, method="tsp-b"), solved(raw, method="tsp-b", options={"alpha": 1, "backbone": "tour"})
    assert (given.plan.alpha, given.plan.entropy_rate, len(given.plan.strategy["states"])) == (1, 0, 10)
    assert tuned.plan.alpha < 1
    assert tuned.objective < given.objective
    alphas, entropies, rewards = np.array(tuned.plan.tradeoff["tsp-b"]).T
    assert (np.diff(alphas) < 0).all()
    assert (np.diff(entropies) > 0).all()
    assert rewards[0] == pytest.approx(given.plan.estimate["expected_maximum_reward"])
    assert rewards[-1] > 2 * rewards[0]


def test_skipping_drops_the_move_to_the_same_target():
    plan = solved(triangle((1, 1, 1)), method="tsp-b", options={"alpha": 0.5}).plan
    assert sorted(chance for start, _, chance in plan.strategy["transitions"] if start == 0) == pytest.approx(
        [1 / 3, 2 / 3]
    )


@pytest.mark.parametrize("method", ["min-kemeny", "max-entropy"])
def test_the_baselines_visit_in_proportion_to_the_top_coefficient(method):
    result = solved(corridor(([9, 1], [1, 2], [5, 3], [0, 2]), 60), method=method)
    rates = np.array([1 / stay.gap_s for stay in result.assessment.stays.by_target.values()])
    assert rates / rates[0] == pytest.approx([1, 2, 3, 2], rel=1e-4)


def test_min_kemeny_keeps_to_shorter_moves_and_max_entropy_is_less_foreseeable():
    quick, random_one = (solved(corridor((1,) * 6), method=method) for method in ("min-kemeny", "max-entropy"))
    assert quick.assessment.stays.by_target["A"].gap_s < random_one.assessment.stays.by_target["A"].gap_s
    assert quick.plan.entropy_rate < random_one.plan.entropy_rate == pytest.approx(math.log(5))


def test_bgt_comes_to_a_heavy_target_in_every_round():
    visits = Counter(solved(corridor((1, 1, 9, 1, 1), 60), method="bgt").plan.strategy["states"])
    assert visits == {"C": 2, "A": 1, "B": 1, "D": 1, "E": 1}


@pytest.mark.parametrize("method", OPTIONS)
@pytest.mark.parametrize("values", [([0], [0], [0]), ([0], 1, [0, 0, 2]), (1e-9, 1e9), (1e15, 1e15, 1)])
def test_odd_losses_still_get_a_plan(method, values, tmp_path):
    plan = solved(corridor(values, penalty=2), 0.3, method=method).plan
    planner.save_plan(plan, tmp_path / "plan.json")
    assert 0 <= plan.bound <= planner.load_plan(tmp_path / "plan.json").attacker_utility


def one_way(raw):
    raw["edges"][-1]["oneway"] = True
    return raw


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (corridor((1,)), "at least two targets on junctions, and there is only 'A'"),
        (one_way(corridor((1, 1, 1))), "target 'C' is out of reach: no way leads from it to 'A'"),
        (corridor((1, 1, 1), closed=["ab"]), "target 'A' is out of reach: no way leads to it from 'B'"),
        (corridor((1, [1] * 400)), "the loss at target 'B' would overflow: .* power of 399"),
        (corridor(step_s=1e-6), "the time step is too short: from 'A' to 'B' takes 3 min"),
        (corridor(penalty=-1), "penalty must be at least 0"),
        (corridor(shift_s=1e12), "a shift may take at most"),
        (corridor(method="tsp-b", options={"alpha": 0}), "alpha must be a number from 0.01 to 1"),
        (corridor((1,) * 13, method="state-graph", options={"form": "exact"}), "at most 12 targets"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_its_cause(raw, cause):
    with pytest.raises(InputError, match=cause):
        planner.solve(read_scenario(raw))


@pytest.mark.parametrize("raw", [one_way(corridor((1, 1, 1))), corridor(step_s=0.01), corridor(step_s=3600)])
def test_problems_come_with_a_repair(raw):
    site = read_scenario(raw)
    (problem,) = [problem for problem in planner.check(site) if problem.mission]
    assert [one for one in planner.check(repair(site, problem.repairs[:1])) if one.mission] == []


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"states": ["A", "B", "A"]}, "target 'C' has no state"),
        ({"states": ["A", "B", 7]}, "name 7, which is no target"),
        ({"transitions": [[0, 1, 1], [1, 0, 1], [2, 1, 1]]}, "not irreducible"),
        ({"transitions": [[0, 1, 1], [1, 2, 0.9], [2, 0, 1]]}, "out of state 1 add up to 0.9"),
        ({"transitions": [[0, 1, 1], [1, 2, 1], [2, 3, 1]]}, "transition 3 names a state"),
        ({"transitions": [[0, 0, 0.5], [0, 1, 0.5], [1, 2, 1], [2, 0, 1]]}, "leads from 'A' to itself"),
        ({"transitions": [[0, 1, True]]}, "transition 1 is not"),
        ({"transitions": [[0, 1, 1], [1, 0, 1], [1, 2, 1e-320], [2, 1, 1]]}, "so seldom that its loss overflows"),
    ],
)
def test_an_unlawful_chain_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        scored(corridor((1, 1, 1)), AMBLE | change)


def test_a_new_missions_step_suits_the_site_and_a_files_default_is_left_alone():
    site = read_scenario(corridor((1, 1, 1), 60))
    new = planner.set_mission(site, "new", "rounds", speed_kmh=3.6)
    assert new.mission("new").settings["step_s"] == 30
    assert planner.set_mission(new, "new", speed_kmh=20).mission("new").settings["step_s"] == 5
    assert "step_s" not in planner.set_mission(site, "night", speed_kmh=20).mission("night").settings


def test_a_loss_outdates_the_plan_but_the_shift_does_not():
    site = read_scenario(corridor())
    plan = planner.solve(site)
    assert verify(planner.set_mission(site, "night", shift_s=60, start="01:00"), plan).optimal
    with pytest.raises(OutOfDate, match="targets have changed"):
        verify(typed_in(site, "targets", [Row("A", {"loss_rate": "growing"})])[0], plan)


def test_a_typed_loss_keeps_in_proportion_to_the_value():
    site = read_scenario(corridor())
    for typed, rate in [
        ({"loss_rate": "Fast growing", "value": "10"}, (10, 2, 0.1)),
        ({"value": "5"}, (5, 1, 0.05)),
        ({"loss_rate": "2; 0,5"}, (2, 0.5)),
        ({"loss_rate": "steady"}, None),
    ]:
        site = typed_in(site, "targets", [Row("A", typed)])[0]
        assert site.targets[0].loss_rate == rate
    with pytest.raises(InputError, match="Write steady, growing, fast-growing, or numbers"):
        typed_in(site, "targets", [Row("A", {"loss_rate": "lots"})])


def test_a_drawn_shift_arrives_on_the_step_and_losses_build_up_between_visits():
    raw = corridor((1, [2, 1], 1), 100, shift_s=6000)
    raw["targets"][2]["node"] = "b"
    patrol = draw_patrol(read_scenario(raw), scored(raw, AMBLE), random.Random(4))
    (track,) = patrol.tracks
    assert 6000 - 120 < track.end_s <= 6000
    for before, stop in pairwise(track.stops):
        assert stop.time_s - before.time_s == (120 if "A" in (before.target, stop.target) else 60)
        assert np.interp(stop.time_s, track.times, track.points[:, 0]) == (0 if stop.target == "A" else 100)
    left = next(a.time_s for a, b in pairwise(track.stops) if (a.target, b.target) == ("B", "A"))
    assert patrol.round.standing(left + 120)[:2] == pytest.approx([0, 3 + 4])


def test_drawn_shifts_follow_the_chain():
    raw = corridor((1, 1, 1), 60)
    raw["nodes"][2]["x"] = 240
    moves = [[0, 1, 1], [1, 0, 0.8], [1, 2, 0.2], [2, 1, 1]]
    roster = draw_roster(read_scenario(raw), scored(raw, AMBLE | {"transitions": moves}), date(2030, 1, 1), 300, 1)
    made = Counter(pair for day in roster.days for pair in pairwise(day["round"]))
    assert made["B", "C"] / made["B", "A"] == pytest.approx(0.25, rel=0.05)
    # She spends 0.6 of every 2.8 steps on her way to C.
    assert sum(day["round"][0] == "C" for day in roster.days) / 300 == pytest.approx(0.6 / 2.8, abs=0.06)


def test_the_fingerprint_stays_the_same_across_releases():
    assert solved(corridor(([1, 0.5], 3), penalty=4)).plan.fingerprint == "75b1428d84babc68825ebeb9883a1772"
