import math
import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import pytest

from planner import InputError
from planner.plans import rosters
from planner.plans.scoring import verify
from planner.scenario.storage import load_roster, read_scenario, save_roster
from tests.support.papers import MONDAY, always, demo_order, order_of, sheets
from tests.support.sites import fork

EITHER = {"lottery": [{"probability": 2 / 3, "routes": [["e", "e"]]}, {"probability": 1 / 3, "routes": [["w", "w"]]}]}


def test_over_many_days_the_sheets_watch_each_target_as_often_as_the_plan_says():
    seen, years = Counter(), [demo_order("town", 366, seed) for seed in range(3)]
    for order in years:
        for duty in rosters.duties(order.scenario, order.roster):
            seen.update({stop.target for track in duty.patrols[0].tracks for stop in track.stops})
    exposures, days = years[0].result.assessment.exposures, 366 * len(years)
    assert sum(0.1 < one.coverage < 0.9 for one in exposures) > 10
    for one in exposures:
        spread = math.sqrt(max(0, one.coverage * (1 - one.coverage)) / days)
        assert seen[one.target] / days == pytest.approx(one.coverage, abs=3.5 * spread + 1e-9)


def test_a_day_says_nothing_about_the_next():
    east = [
        day["routes"] == [["e", "e"]]
        for seed in range(10)
        for day in order_of(fork(), EITHER, 366, seed=seed).roster.days
    ]
    pairs = Counter(pairwise(east))
    for yesterday in (True, False):
        assert pairs[yesterday, True] / (pairs[yesterday, True] + pairs[yesterday, False]) == pytest.approx(
            2 / 3, abs=0.045
        )


def test_draws_come_from_the_operating_system(monkeypatch):
    monkeypatch.setattr(random, "_urandom", lambda size: b"\x01" * size)
    low = order_of(fork(), EITHER, 30)
    assert {day["routes"][0][0] for day in low.roster.days} == {"e"}
    monkeypatch.setattr(random.SystemRandom, "random", lambda self: 0.99)
    again = rosters.draw_again(low.scenario, low.result, low.roster, MONDAY + timedelta(3))
    assert [day["routes"][0][0] for day in again.days] == [*"eeew", *"e" * 26]
    assert low.roster.days[3] == {"date": "2030-01-10", "routes": [["e", "e"]]}
    assert [duty.draw for duty in rosters.duties(low.scenario, again)][2:5] == ["", "2ZZZ", ""]


def test_names_and_draws_are_kept(tmp_path):
    order = order_of(fork(vehicles=3), always(["e", "e"], [], []), units=[" Red  one ", "", "東"])
    save_roster(rosters.draw_again(order.scenario, order.result, order.roster, MONDAY), tmp_path / "r.json")
    kept = sheets(replace(order, roster=load_roster(tmp_path / "r.json")))
    assert [(sheet.name, int(sheet.draw[0])) for sheet in kept] == [("Red one", 2), ("Vehicle 2", 2), ("東", 2)]


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["A", "A"], "two units are called 'A'"),
        (["Vehicle 2"], "two units"),
        ("ABC", "3 names"),
        (["x" * 61], "at most 60"),
        (["Jos\udce9"], "broken"),
    ],
)
def test_names_that_would_confuse_are_refused(names, message):
    with pytest.raises(InputError, match=message):
        order_of(fork(vehicles=2), always(["e", "e"], []), units=names)


def test_an_outdated_roster_says_what_changed():
    order, raw = order_of(fork(), EITHER), fork()
    raw["targets"][0]["value"] = 13
    with pytest.raises(InputError, match="out of date: the targets have changed since it was drawn"):
        sheets(replace(order, scenario=read_scenario(raw)))


def test_it_says_which_settings_changed():
    order = order_of(fork(), EITHER)
    with pytest.raises(InputError, match=r"the settings \(speed, closed streets\) have changed"):
        sheets(replace(order, scenario=read_scenario(fork(speed_kmh=5, closed=["w"]))))


def test_the_roster_in_force_is_the_real_one_that_has_the_day():
    this, next_week = (order_of(fork(), EITHER, 7, MONDAY + timedelta(days)).roster for days in (0, 7))
    held = [this, next_week, order_of(fork(), EITHER, 14, seed=1).roster]
    assert [rosters.in_force(held, MONDAY + timedelta(days)) for days in (-1, 6, 7, 20)] == [
        this,
        this,
        next_week,
        next_week,
    ]


def test_days_out_of_order_are_read_in_order():
    order = order_of(fork(), EITHER, 2)
    backwards = replace(order.roster, days=order.roster.days[::-1])
    assert rosters.days_within(backwards, MONDAY, 2) == [
        sheet.date for sheet in sheets(replace(order, roster=backwards))
    ]


def test_a_roster_knows_its_own_plan_from_a_later_one():
    order = order_of(fork(), EITHER)
    later = verify(order.scenario, replace(order.result.plan, strategy=always(["e", "e"])))
    assert (rosters.is_from(order.roster, order.result), rosters.is_from(order.roster, later)) == (True, False)


@pytest.mark.parametrize(("first", "days"), [(date(2030, 1, 6), None), (date(2030, 1, 8), 3), (None, 4)])
def test_a_roster_is_not_stretched(first, days):
    with pytest.raises(InputError, match="holds 3 days from 2030-01-07"):
        rosters.days_within(order_of(fork(), EITHER, 3).roster, first, days)
