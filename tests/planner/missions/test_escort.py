"""Escort missions as a planner meets them."""

import random
import re
from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import pairwise

import numpy as np
import pytest

import planner
from planner.editing.repairs import repair
from planner.importers.measures import shares
from planner.missions.escort.draw import markov_day
from planner.network.globe import Globe
from planner.patrols.sheet import Sheet
from planner.plans.checking import mission_problems
from planner.plans.rosters import draw_patrol, draw_roster, duties
from planner.plans.running import Request, updates
from planner.plans.scoring import verify
from planner.plans.verdict import verdict
from planner.scenario.results import Plan
from planner.scenario.storage import read_scenario
from planner.solving.budget import Budget
from planner.wording import COMPASS, METRIC
from tests.support.papers import demo_order, sheets
from tests.support.sites import crossing

pytestmark = pytest.mark.usefixtures("compiled")


def site_with(ferries=None, **settings):
    raw = crossing(**settings)
    if ferries:
        raw["ferries"] = [{"id": f"f{n}", "lane": "sound", "value": 10, **ferry} for n, ferry in enumerate(ferries)]
    return read_scenario(raw)


def solved(site, method="best", **options):
    return planner.solve(site, method=method, options=options, time_limit=300, seed=1)


def with_routes(site, *routes):
    """A plan of one day, from each boat's x at the step times."""
    pairs = sorted({pair for route in routes for pair in pairwise(route)})
    day = [[pairs.index(pair) for pair in pairwise(route)] for route in routes]
    strategy = {"moves": [[[0, a, 0], [1, b, 0]] for a, b in pairs], "lottery": [{"probability": 1, "routes": day}]}
    return Plan(mission="day", kind="escort", method="best", strategy=strategy)


def messages(site):
    return [problem.message for problem in mission_problems(site, site.missions[0])]


@pytest.mark.parametrize(("method", "utility"), [("best", 4), ("cass", 4), ("shadow", 6)])
def test_one_boat_between_two_ferries(method, utility):
    assert solved(site_with(), method).attacker_utility == pytest.approx(utility)


def test_no_time_goes_on_scoring_boats_that_only_wait():
    results = [update.result for update in updates(Request(site_with(), "day", seed=1), Budget(300)) if update.result]
    assert results[0].objective < 10


def test_boats_that_only_wait_are_the_plan_where_there_is_nothing_to_search_for():
    assert solved(site_with([{"timetable": [["07:00", 0], ["07:10", 1]], "value": 0}])).attacker_utility == 0


def test_dass_is_fooled_between_its_steps_and_says_so():
    site = site_with([{"timetable": [["07:00", 0], ["07:00:30", 1], ["07:01", 0]]}], end="07:01")
    result = verify(site, solved(site, "dass"))
    assert (result.plan.apparent_utility, result.objective) == (pytest.approx(0, abs=1e-6), 10)
    assert "He strikes between them" in " ".join(verdict(result))


@pytest.mark.parametrize(("radius", "utility"), [(100, 0), (99.99999, 10)])
def test_ranges_are_closed_and_the_least_gap_counts_in_full(radius, utility):
    site = site_with([{"timetable": [["07:00", 0], ["07:01", 0.1]]}], boats=2, radius_m=radius, end="07:01")
    assert planner.assess(site, with_routes(site, [0, 0], [200, 200])).attacked.utility == pytest.approx(utility)


def test_a_sailing_at_the_last_instant_counts():
    site = site_with([{"timetable": [["07:00", 0], ["07:10", 0]]}, {"timetable": [["07:10", 1], ["07:20", 0]]}])
    assessment = planner.assess(site, with_routes(site, [0] * 11))
    assert (assessment.attacked.utility, assessment.timeline.worst_s) == (10, 600)
    assert solved(site).attacker_utility == pytest.approx(5)


@pytest.mark.parametrize(
    ("route", "fault"),
    [([0, 800] + [800] * 9, "too fast for step 1"), ([50] * 11, "stations"), ([0] * 5, "list of 10 move numbers")],
)
def test_an_unlawful_plan_is_refused(route, fault):
    with pytest.raises(planner.InputError, match=fault):
        planner.assess(site := site_with(), with_routes(site, route))


def test_off_the_worst_moment_boats_still_escort_and_otherwise_lie_still():
    ferries = [{"timetable": [["07:00", end], ["07:01", end]]} for end in (0, 1)]
    site = site_with([*ferries, {"timetable": [["07:10", 0], ["07:20", 1]], "value": 1}], end="07:40")
    result = verify(site, solved(site))
    assert [one.utility for one in result.assessment.exposures] == pytest.approx([5, 5, 0])
    for seed in range(8):
        (track,) = draw_patrol(site, result, random.Random(seed)).tracks
        assert track.length_m <= 4000
        assert np.ptp(track.points[track.times >= 1200], axis=0).max() == 0


def test_markov_sampling_keeps_each_steps_joint_moves_and_mixes_days_that_meet():
    moves = [[[0, a, 0], [1, b, 0]] for a, b in ((0, 1), (2, 1), (1, 0), (1, 2), (5, 5))]
    lottery, rng = [(0.25, [[0, 2], [4, 4]]), (0.75, [[1, 3], [4, 4]])], random.Random(1)
    days = Counter(tuple(markov_day(moves, lottery, rng)[0]) for _ in range(2000))
    chances = {(0, 2): 1 / 16, (0, 3): 3 / 16, (1, 2): 3 / 16, (1, 3): 9 / 16}
    assert {day: count / 2000 for day, count in days.items()} == pytest.approx(chances, abs=0.03)


def test_markov_days_are_lawful_and_reach_a_roster():
    result = verify(
        site := site_with(boats=2, protection=[0.5, 0.9], end="07:06", speed_kmh=12),
        solved(site, "cass", sampling="markov"),
    )
    assert result.plan.strategy["sampling"] == "markov"
    days = list(duties(site, draw_roster(site, result, date(2027, 1, 1), 20, 1)))
    assert [len(patrols[0].tracks) for _, patrols, _ in days] == [2] * 20


@pytest.mark.parametrize(
    ("settings", "method", "advice"),
    [
        ({"boats": 4}, "cass", "Use the method best, or else fewer boats"),
        ({"boats": 60}, "dass", "Use the method best"),
        ({"spacing_m": 0.01}, "best", r"further apart \(spacing_m\)"),
        ({"spacing_m": 1}, "best", r"further apart \(spacing_m\)"),
        ({"step_s": 0.01}, "best", r"Lengthen the step \(step_s\)"),
        ({"start": "09:00", "end": "10:00"}, "best", "The first is at 07:00 and the last at 07:10"),
        ({"end": "06:00"}, "best", "2 o'clock is 26:00"),
        ({"protection": [1, 0.5]}, "best", "must never fall"),
        ({"lanes": ["canal"]}, "best", "canal"),
    ],
)
def test_what_cannot_be_solved_is_refused_with_what_to_change(settings, method, advice):
    with pytest.raises(planner.InputError, match=advice):
        solved(site_with(**settings), method)


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"step_s": 10}, "cannot move on lane 'Sound': a step takes them 100 m"),
        ({"speed_kmh": 15, "step_s": 90}, "cannot keep up with the ferries on lane 'Sound': ending each step"),
        ({"spacing_m": 500}, "over twice the range"),
    ],
)
def test_a_choice_that_hobbles_the_boats_draws_a_warning_whose_repair_ends_it(settings, warning):
    (problem,) = mission_problems(site := site_with(**settings), site.missions[0])
    assert warning in problem.message
    assert messages(repair(site, problem.repairs)) == []
    assert solved(site).attacker_utility >= 4


@pytest.mark.parametrize("settings", [{"step_s": 10}, {"speed_kmh": 12.5, "step_s": 90}])
def test_the_step_that_a_warning_names_ends_it(settings):
    (message,) = messages(site_with(**settings))
    step_s = float(re.search(r"Make the step (\d+) s", message)[1])
    assert messages(site_with(**settings | {"step_s": step_s})) == []


@pytest.mark.parametrize(("speed_kmh", "step_s"), [(36, 23), (13, 45), (100, 23)])
def test_the_usual_step_lets_boats_keep_up_without_stopping_and_going(speed_kmh, step_s):
    """The ferries make 12 km/h, and so pass a station every 24 s."""
    site = planner.set_mission(replace(site_with(), missions=()), "day", "escort", speed_kmh=speed_kmh, radius_m=100)
    assert (site.missions[0].settings["step_s"], messages(site)) == (step_s, [])


def test_a_range_of_nothing_draws_a_warning():
    assert "Widen it (radius_m)" in messages(site_with(radius_m=0))[0]


def test_steps_and_stations_follow_the_other_settings_until_someone_sets_them():
    def grid(site):
        return [site.missions[0].settings[name] for name in ("spacing_m", "step_s")]

    site = planner.set_mission(replace(site_with(), missions=()), "day", "escort", speed_kmh=36, radius_m=100)
    assert (grid(site), messages(site)) == ([80, 23], [])
    assert grid(site := planner.set_mission(site, "day", radius_m=250)) == [200, 60]
    assert grid(site := planner.set_mission(site, "day", spacing_m=100)) == [100, 29]
    assert grid(site := planner.set_mission(site, "day", radius_m=200, speed_kmh=18)) == [100, 40]
    assert grid(planner.set_mission(site, "day", spacing_m=None)) == [160, 65]
    assert solved(site_with(step_s=None, spacing_m=None)).attacker_utility == pytest.approx(4)


def test_a_plan_outlives_new_names_and_other_sailings_but_not_a_new_timetable():
    plan, raw = solved(site_with()), crossing()
    raw["ferries"][0]["name"] = "Renamed"
    raw["ferries"].append({"id": "late", "lane": "sound", "timetable": [["23:00", 0]], "value": 99})
    assert verify(read_scenario(raw), plan).optimal
    raw["ferries"][0]["timetable"][1][0] = "07:11"
    with pytest.raises(planner.InputError, match="the lanes or ferries have changed"):
        verify(read_scenario(raw), plan)


def test_a_boat_sets_out_on_every_leg_in_the_direction_that_it_is_told():
    runs = [sheet.shift for sheet in sheets(demo_order("harbour", 10))]
    legs = [(run.track, cue) for run in runs for cue in run.cues if cue.action == "sail"]
    assert len(legs) > 200
    for track, cue in legs:
        x, y = (np.interp(cue.time_s + 15, track.times, axis) for axis in track.points.T)
        told = 45 * COMPASS.index(re.search(r"(?:heading|Head|back) ([a-z-]+)", cue.text)[1])
        assert abs((np.degrees(np.arctan2(x - cue.point[0], y - cue.point[1])) - told + 180) % 360 - 180) < 35


def test_steps_that_continue_one_another_are_one_leg():
    site = site_with(start="06:58", end="07:13")
    result = verify(site, with_routes(site, [0, 0, *range(0, 2001, 200), 1600, 1400, 1400]))
    patrol = draw_patrol(site, result, random.Random(1))
    run = Sheet.of(date(2027, 1, 1), [patrol], 0, "", "UTC", METRIC, Globe.of(site)).shift
    assert [(run.clock.brief(leg.time_s), leg.text, leg.note) for leg in run.cues] == [
        ("06:58", "Wait at Quay until 07:00", "Start at x 0 m, y 0 m."),
        ("07:00", "Leave Quay heading east with the 07:00 sailing, 6.5 kn", "Reach Island, x 2000 m, y 0 m at 07:10."),
        ("07:10", "Leave Island heading west, 13 kn", "Then 6.5 kn from 07:11. Reach x 1400 m, y 0 m at 07:12."),
        ("07:12", "Wait 600 m west of Island until 07:13", ""),
        ("07:13", "End of the shift, 600 m west of Island", ""),
    ]


@pytest.mark.parametrize("text", ["80%, 100%", "0.8,1", "0.8, 1", "0,8; 1", "80 100", "80 %,100 %", "[0.8, 1]"])
def test_protection_is_typed_in_many_ways(text):
    assert shares(text) == [0.8, 1]


@pytest.mark.parametrize("text", ["", "most", "120%", "-1", "nan"])
def test_what_is_no_protection_is_refused(text):
    with pytest.raises(planner.InputError, match="such as 80%"):
        shares(text)
