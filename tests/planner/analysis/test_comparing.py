import math
from dataclasses import replace
from itertools import pairwise

import pytest

import planner
from planner.analysis.comparing import with_copy
from planner.analysis.curves import trace
from planner.analysis.today import picks_of, score_today
from planner.analysis.trials import Bench
from planner.errors import WatchbillError
from planner.missions.habit import RuleBroken
from planner.plans.brief import Brief
from planner.plans.running import solve_here
from planner.plans.scoring import score, verify
from planner.scenario import edits
from planner.scenario.items import Mission, Ref
from planner.scenario.storage import read_scenario
from planner.solving.step import COMPILING
from tests.support.sites import corridor, crossing, fork, grid, yard

pytestmark = pytest.mark.usefixtures("compiled")


def levels(found):
    return [trial.result and trial.result.assessment.measure.factor * trial.result.objective for trial in found.trials]


@pytest.mark.parametrize(
    ("raw", "setting", "values", "expected"),
    [
        (fork(), None, [2, 1], [4, 0]),
        (fork(), "shift_s", [100, 200, 400], [None, 4, 0]),
        (fork(), "speed_kmh", [3.6, 7.2], [4, 0]),
        (fork(kind="sweep"), None, [1, 2, 3], [400 / 60, 200 / 60, 200 / 60]),
        (yard(), None, [1, 2], [4, 0]),
        (crossing(), None, [1, 2], [4, 0]),
        (corridor(step_s=60), None, [3.6, 10.8], [6, 2]),
    ],
)
def test_curves_of_small_sites(raw, setting, values, expected):
    found = planner.curve(read_scenario(raw), setting, values, time_limit=5, seed=1)
    assert levels(found) == pytest.approx(expected, abs=1e-5)
    assert [row[found.setting] for row in found.rows()] == sorted(values)
    assert [bool(row["error"]) for row in found.rows()] == [level is None for level in expected]


@pytest.mark.parametrize(
    "raw",
    [
        grid(5, 12, shift_s=500),
        fork(kind="sweep"),
        yard(),
        yard(coordination="partial"),
        crossing(protection=[0.5, 0.9]),
    ],
)
def test_a_point_is_never_worse_than_the_one_before_even_if_its_solver_fails(raw):
    asked = []

    def only_once(request, budget, watch):
        asked.append(request)
        if len(asked) > 1:
            raise WatchbillError("out of memory")
        return solve_here(request, budget, watch)

    found = trace(Brief.of(read_scenario(raw)), None, [1, 2, 3], Bench(1, 1, solve=only_once))
    assert [trial.error for trial in found.trials] == [None, "out of memory", "out of memory"]
    assert all(after <= before + 1e-9 for before, after in pairwise(levels(found)))
    for request, trial in zip(asked, found.trials, strict=True):
        assert verify(request.scenario, trial.plan).objective == trial.result.objective


def test_a_point_whose_time_went_on_compiling_is_solved_again():
    calls = []

    def cold_at_first(request, budget, watch):
        calls.append(budget.seconds)
        watch(COMPILING, None)
        if len(calls) > 1:
            return solve_here(request, budget, watch)
        return score(Brief.of(request.scenario), {"lottery": [{"probability": 1, "routes": [[]]}]}, "best")

    found = trace(Brief.of(read_scenario(fork())), None, [1], Bench(5, solve=cold_at_first))
    assert (levels(found), found.trials[0].error, calls) == ([pytest.approx(4)], None, [5, 300, 5])


def test_a_hurried_curve_never_rises():
    found = planner.curve(read_scenario(grid(7, 40, shift_s=1300)), values=range(1, 7), time_limit=0.15, seed=1)
    assert all(after <= before + 1e-9 for before, after in pairwise(levels(found)))
    assert len(found.trials) == 6


@pytest.mark.parametrize(
    ("raw", "setting", "values", "message"),
    [
        (fork(), "depot", None, "cannot vary 'depot'"),
        (fork(), None, [1.5], "whole number above 0"),
        (fork(), "shift_s", [math.inf], "number above 0"),
        (fork(), None, [], "1 to 100 points"),
        (yard(posts=None), "speed_kmh", None, "Choose from guards"),
    ],
)
def test_a_curve_that_makes_no_sense_is_refused(raw, setting, values, message):
    with pytest.raises(planner.InputError, match=message):
        planner.curve(read_scenario(raw), setting, values)


def test_a_method_that_fails_gives_its_cause_beside_the_others():
    found = planner.compare(
        read_scenario(yard(posts=["depot", "east"])), methods=["covering-sets", "best"], time_limit=5
    )
    assert (levels(found), found.changes()) == ([None, 0], [])
    assert "one guard" in found.rows()[0]["error"]
    with pytest.raises(planner.InputError, match="no method 'bets'"):
        planner.compare(read_scenario(fork()), methods=["bets"])


def test_a_what_if_shows_who_gains_and_who_loses():
    site = read_scenario(fork())
    site, copy = with_copy(edits.keep_plan(site, planner.solve(site)), site.missions[0])
    assert verify(site, site.plan(copy.id)).optimal
    found = planner.compare(planner.set_mission(site, copy.id, closed=["w"]), copy.id, against="day")
    assert [(one.name, round(one.before, 6), one.after) for one in found.changes()] == [("Shed", 4, 6), ("Fuel", 4, 0)]


@pytest.mark.parametrize(("out", "expected"), [(["lamp"], [4, 4]), (["fence"], [0, 6])])
def test_a_sensor_that_is_out(out, expected):
    raw = yard(sensors_out=out)
    raw["sensors"].append({"id": "lamp", "targets": {"fuel": 1}})
    result = verify(site := read_scenario(raw), planner.solve(site))
    assert [one.utility for one in result.assessment.exposures] == pytest.approx(expected)
    assert result.optimal
    assert any("sensors are out" in problem.message for problem in planner.check(site)) == (out == ["fence"])
    simulation = planner.simulate(site, result.plan, seed=1)
    assert simulation.loss == pytest.approx(max(expected), abs=0.2)
    assert simulation.replay(0).strike.gain == simulation.outcomes.gain[0]
    dearer = replace(site, targets=(site.targets[0], replace(site.targets[1], value=7)))
    with pytest.raises(planner.InputError, match="out of date"):
        verify(dearer, result.plan)


@pytest.mark.parametrize(
    ("raw", "figure"),
    [
        (fork(today=[[["targets", "fuel"]]], at_least={"shed": 0.5}), 6),
        (fork(today=[[["edges", "w"]]]), 12),
        (fork(vehicles=2, today=[[["nodes", "east"]], [["targets", "shed"]]]), 0),
        (fork(kind="sweep", today=[[["targets", "shed"], ["nodes", "east"]]]), 400),
        (yard(today=[[["nodes", "depot"]]]), 6),
        (yard(today=[[["nodes", "west"]]]), 12),
        (corridor((1, 1, 1), today=[[["targets", id] for id in "ABCB"]]), 12),
        (crossing(today=[[["ferries", "out"]]]), 6),
        (crossing(boats=2, today=[[], [["lanes", "sound", 0.5]]]), 12),
    ],
)
def test_todays_patrol_is_scored(raw, figure):
    today = score_today(read_scenario(raw))
    assert next(iter(today.assessment.figures.values())) == pytest.approx(figure)
    assert today.patrols[0].tracks


@pytest.mark.parametrize(
    ("raw", "message", "where"),
    [
        (
            fork(today=[[["targets", "fuel"], ["targets", "shed"]]]),
            "Vehicle 1 has no time for stop 2, Shed: .* 6 min 40 s",
            "shed",
        ),
        (fork(closed=["w"], today=[[["nodes", "west"]]]), "cannot get to stop 1, West Road", "west"),
        (fork(kind="sweep", today=[[["nodes", "east"]]]), "no route passes Shed", "shed"),
        (corridor((1, 1, 1), today=[[["targets", "A"], ["targets", "C"]]]), "never comes to B", "B"),
        (crossing(end="07:05", today=[[["ferries", "late"]]]), "does not sail in this shift", "late"),
    ],
)
def test_a_patrol_that_breaks_a_rule_says_where(raw, message, where):
    raw["ferries"] = (
        [*raw["ferries"], {"id": "late", "lane": "sound", "timetable": [["09:00", 0]], "value": 1}]
        if "lanes" in raw
        else []
    )
    with pytest.raises(RuleBroken, match=message) as broken:
        score_today(read_scenario(raw))
    assert broken.value.where in [Ref(group, where) for group in ("targets", "nodes", "ferries")]


def test_each_vehicle_keeps_its_own_clicks():
    site = read_scenario(fork(vehicles=3, today=[[], [["targets", "shed"]], [["targets", "fuel"]]]))
    for _ in range(5):
        assert [[stop.name for stop in one.stops] for one in score_today(site).patrols[0].tracks] == [
            [],
            ["Shed"],
            ["Fuel"],
        ]


def test_a_one_way_with_no_way_back_and_picks_that_are_gone():
    raw = fork(today=[[["nodes", "west"]]])
    raw["edges"][1]["oneway"] = True
    with pytest.raises(RuleBroken, match="no way back"):
        score_today(read_scenario(raw))
    with pytest.raises(planner.InputError, match="stop 1 is no longer on the site"):
        score_today(read_scenario(fork(today=[[["nodes", "gone"]]])))
    assert [score_today(read_scenario(fork(today=junk))) for junk in (None, 5, [5], [[5, ["a"]]])] == [None] * 4


@pytest.mark.parametrize(("stored", "share"), [(0.25, 0.25), (-5, 0), (1e308, 1), (10**400, 1)], ids=range(4))
def test_a_place_past_the_end_of_a_lane_is_that_end(stored, share):
    mission = Mission(id="m", kind="escort", extra={"today": [[["lanes", "a", stored]]]})
    assert picks_of(mission, 1) == [[("lanes", "a", share)]]
