import csv
import math
import random

import numpy as np
import pytest

import planner
from planner.analysis import simulating
from planner.analysis.doubt import doubt
from planner.analysis.duel import ATTACKS, Duel
from planner.missions.contest import Attempt, Dice
from planner.missions.escort.contest import EscortContest
from tests.support.papers import always, demo_order, order_of
from tests.support.sites import corridor, fork, yard

EITHER = {"lottery": [{"probability": 2 / 3, "routes": [["e", "e"]]}, {"probability": 1 / 3, "routes": [["w", "w"]]}]}
AMBLE = {"states": [*"ABC"], "transitions": [[0, 1, 1], [1, 0, 0.4], [1, 2, 0.6], [2, 1, 0.7], [2, 0, 0.3]]}
FIXED = {"states": [*"ABCB"], "transitions": [[n, (n + 1) % 4, 1] for n in range(4)]}


def uneven():
    raw = fork()
    raw["targets"][0] |= {"attacker_penalty": 2, "defender_loss": 30, "defender_reward": 1}
    return order_of(raw, EITHER)


def apart():
    """Two guards who draw on their own, and a target that two sensors share."""
    raw = yard(posts=["depot", "depot"], coordination="partial")
    raw["sensors"].append({"id": "lamp", "targets": {"fuel": 3}})
    split = [{"probability": 0.3, "routes": [["fuel"]]}, {"probability": 0.7, "routes": [["shed"]]}]
    half = [{"probability": 0.5, "routes": [["fuel"]]}, {"probability": 0.5, "routes": [[]]}]
    responses = {
        id: [{"guards": [n], "lottery": lottery} for n in (1, 0)] for id, lottery in (("fence", split), ("lamp", half))
    }
    return order_of(raw, {"posts": ["depot", "depot"], "responses": responses})


CASES = {name: lambda name=name: demo_order(name) for name in ("town", "fairground", "museum", "harbour")}
CASES |= {"uneven": uneven, "apart": apart}
CASES |= {
    f"{sight} {penalty} {len(chain['states'])}": lambda sight=sight, penalty=penalty, chain=chain: order_of(
        corridor((1, 2, [1, 0.2]), 120, attacker=sight, penalty=penalty), chain
    )
    for sight in ("full", "local", "none")
    for penalty, chain in ((0, AMBLE), (9, AMBLE), (2, FIXED))
}


def run(order, *attacker, **options):
    return planner.simulate(order.scenario, order.result.plan, *attacker, **{"seed": 1} | options)


@pytest.mark.parametrize("case", CASES)
def test_the_loss_to_a_perfect_attacker_is_the_plans_own_figure(case):
    found = run(order := CASES[case](), days=40_000)
    (low, high), planned = found.interval, simulating.planned_loss(order.result)
    assert high - low < 0.12 * abs(planned)
    assert found.loss == pytest.approx(planned, abs=high - low + 1e-9)
    assert found.gain == pytest.approx(order.result.plan.attacker_utility, abs=high - low + 1e-9)


@pytest.mark.parametrize("case", CASES)
def test_every_choice_gains_what_is_expected_and_its_replay_ends_the_same(case):
    contest = simulating.contest_of((order := CASES[case]()).scenario, order.result)
    days = np.arange(4000)
    for number, choice in list(enumerate(contest.choices))[:: 1 + len(contest.choices) // 25]:
        gain, loss, caught = contest.play(Dice(5), days, np.full(len(days), number))
        assert gain.mean() == pytest.approx(choice.utility, abs=4.5 * gain.std() / math.sqrt(len(days)) + 1e-6)
        for day in {int(caught.argmin()), int(caught.argmax()), 7}:
            strike = contest.strike(*contest.recall(Dice(5), day, number)).strike
            assert (strike.gain, strike.loss, strike.caught) == pytest.approx((gain[day], loss[day], caught[day]))


def test_dice_are_even_and_tell_nothing_of_each_other():
    days = np.arange(200_000)
    rolls = [
        Dice(seed).roll(number, days + later) for seed, number, later in ((1, 0, 0), (1, 1, 0), (1, 0, 1), (2, 0, 0))
    ]
    assert np.abs(np.corrcoef(rolls) - np.eye(4)).max() < 0.01
    assert np.histogram(rolls[0], 20, (0, 1))[0] == pytest.approx(10_000, rel=0.04)


def test_the_interval_holds_the_truth_about_19_times_in_20():
    order = order_of(fork(), EITHER)
    intervals = [run(order, days=400, seed=seed).interval for seed in range(300)]
    assert 0.91 < sum(low <= 4 <= high for low, high in intervals) / 300 < 0.985
    assert run(order, days=1).interval is None


def test_care_leads_from_the_random_attacker_to_the_perfect_one():
    order = order_of(fork(), always(["e", "e"]))
    losses = [run(order, "noisy", care=care).loss for care in (0, 4, 1000)]
    assert losses == pytest.approx([3, 6 / (1 + math.exp(-4 * 6 / 12)), 6], abs=0.1)
    assert run(order, "random").loss == pytest.approx(3, abs=0.1)


def test_a_learner_beats_a_routine_at_once_and_gains_nothing_more_on_the_plan():
    routine = run(order_of(fork(), always(["e", "e"])), "learning", memory=1)
    assert (routine.loss, routine.caught, routine.succeeded) == (6, 0, 10_000)
    learner = run(order_of(fork(), EITHER), "learning", memory=1, days=120_000)
    assert learner.loss == pytest.approx(4, abs=0.06)
    # With one day's memory he goes where yesterday's vehicle did not.
    yesterday = learner.contest.play(learner.dice, np.arange(learner.days), learner.chosen)
    assert not yesterday.caught.any()


def test_stop_keeps_the_days_so_far_and_a_seed_repeats(tmp_path):
    order, calls = order_of(fork(), EITHER), iter([False, True])
    found = run(order, "random", stop=lambda: next(calls))
    assert (
        found.rows() == run(order, "random").rows()[: found.days] != run(order, "random", seed=2).rows()[: found.days]
    )
    planner.save_csv(found, tmp_path / "a.csv")
    rows = list(csv.DictReader((tmp_path / "a.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert (len(rows), sum(row["caught"] == "true" for row in rows)) == (5000, found.caught)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"attacker": "nosy"}, "Did you mean 'noisy'"),
        ({"days": 0}, "days must be"),
        ({"care": math.nan}, "care must"),
        ({"memory": 2.5}, "whole"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(planner.InputError, match=message):
        run(order_of(fork(), EITHER), **options)


def test_a_sweep_has_no_attacker():
    with pytest.raises(planner.InputError, match="has no attacker"):
        run(order_of(fork(kind="sweep"), {"routes": [["e", "e", "w", "w"]]}))


def test_values_that_are_off_by_a_fifth():
    order = order_of(fork(), EITHER)
    # The greater of two even shares from 0.8 to 1.2 has its median at the root of a half.
    assert doubt(order.scenario, order.result) == pytest.approx((3.2, 4 * (0.8 + 0.4 * 0.5**0.5), 4.8), abs=0.04)


@pytest.mark.parametrize("demo", ["fairground", "museum", "harbour"])
def test_wrong_values_are_weighed_for_every_kind(demo):
    found, planned = doubt((order := demo_order(demo)).scenario, order.result), order.result.objective
    assert found.least < planned < found.usual < found.most
    assert found.most >= 1.2 * planned - 1e-9


def test_a_routine_repeats_and_the_plan_does_not():
    order = demo_order("town")
    duel = Duel(simulating.contest_of(order.scenario, order.result), random.Random(1))

    def days():
        return {tuple(track.legs for track in duel.watch()[0].tracks) for _ in range(8)}

    assert len(days()) == 1
    passed = {stop.target for track in duel.watch()[0].tracks for stop in track.stops}
    for target in (min(passed), *[min(duel.contest.targets.keys() - passed)] * (ATTACKS - 1)):
        duel.strikes.append(duel.attack(Attempt(target)).strike)
    assert duel.score(0).endswith("caught 1 of 3")
    assert (duel.side, duel.over, len(days()) > 3) == (1, False, True)


def test_a_ferry_that_is_not_sailing_cannot_be_attacked():
    order = demo_order("harbour")
    contest = simulating.contest_of(order.scenario, order.result)
    assert isinstance(contest, EscortContest)
    late = max(order.result.assessment.timeline.curves, key=lambda curve: curve.times[0])
    with pytest.raises(planner.InputError, match="is not in service at 07:00"):
        contest.strike(contest.sample(random.Random(1)), Attempt(late.target, 0))


def test_a_thief_keeps_what_he_has_if_he_leaves_in_time():
    order = order_of(corridor((1, 1, 1), 120, penalty=2), FIXED)
    contest, day = simulating.contest_of(order.scenario, order.result), {"round": [*"ABCBABC"]}
    ends = [contest.strike(day, Attempt("A", 0, stay_s)).strike for stay_s in (420, 480, math.inf)]
    assert [(one.caught, one.gain, one.end_s) for one in ends] == [(False, 7, 420), (True, 6, 480), (True, 6, 480)]
