import pytest

import planner
from planner.editing.repairs import repair
from planner.network.layout import layout_of
from tests.support.sites import drawn, grid, routes, scenario

LOOP = [[(0, 0), (100, 0), {"name": "Quay"}], [(100, 0), (100, 100), (0, 100)], [(0, 100), (0, 0)]]
FUEL = {"id": "fuel", "name": "Fuel", "value": 1}
LANES = [{"id": "a", "path": [[0, 0], [0, 900]]}, {"id": "b", "path": [[4, 900], [900, 900]]}]
CASES = {
    "short": (
        drawn(*LOOP, [(0, 100), (50, 2), {"name": "Alley"}]),
        "the end of Alley is 2 m from Quay, but is not joined",
    ),
    "long": (drawn(*LOOP, [(0, 100), (50, -1)]), "the end of a street is 1 m from Quay"),
    "touching": (drawn(*LOOP, [(0, 100), (50, 0)]), "the end of a street touches Quay"),
    "facing": (
        drawn(*LOOP, [(0, 0), (50, 50)], [(0, 100), (50, 51)]),
        "the end of a street is 1 m from another street",
    ),
    "crossing": (drawn(*LOOP, [(0, 100), (60, -20)]), "Quay crosses another street with no junction"),
    "island": (drawn(*LOOP, [(50, -20), (50, -80), {"name": "Pier"}]), r"Pier is on an island (1 street, 60 m)"),
    "no way out": (
        drawn(*LOOP, [(0, 0), (-50, 0), {"oneway": True}], [(-50, 0), (-90, 0)]),
        "a one-way street only leads in, and there is no way out (90 m)",
    ),
    "no way in": (
        drawn(*LOOP, [(-50, 0), (0, 0), {"oneway": True, "name": "Ramp"}]),
        "Ramp only leads out, and there is no way in",
    ),
    "no sensor": (
        drawn(
            *LOOP,
            targets=[FUEL | {"node": "0,0"}, {"id": "t", "node": "100,0", "value": 1}],
            sensors=[{"id": "s", "x": 99, "y": 0, "radius_m": 5}],
        ),
        "no sensor watches target 'Fuel'",
    ),
    "idle sensor": (
        drawn(
            *LOOP,
            targets=[FUEL | {"node": "0,0"}],
            sensors=[{"id": "s", "targets": {"fuel": 1}}, {"id": "idle", "targets": {}}],
        ),
        "sensor 'idle' watches no target",
    ),
    "lanes": (scenario(lanes=LANES), "lane 'b' ends 4 m from the end of 'a'"),
    "no depot": (
        drawn(*LOOP, targets=[FUEL | {"node": "0,0"}], missions=[routes(depot=None) | {"shift_s": 900}]),
        "depot is missing",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_problem_is_found_once_and_each_of_its_repairs_mends_it(case):
    site, message = CASES[case]
    (problem,) = planner.check(site)
    assert problem.message.startswith(message)
    assert problem.repairs
    for one in problem.repairs:
        assert planner.check(repair(site, [one])) == []


@pytest.mark.parametrize("case", ["short", "long", "touching", "facing", "crossing"])
def test_joining_makes_a_real_junction(case):
    site = CASES[case][0]
    before, after = layout_of(site), layout_of(repair(site, planner.check(site)[0].repairs[:1]))
    assert len(after.edges) - len(after.nodes) == len(before.edges) - len(before.nodes) + 1


@pytest.mark.parametrize("missions", [[], [routes(depot="0,0", shift_s=900)]])
def test_a_target_out_of_reach_is_told_once_and_can_be_moved(missions):
    targets = [FUEL | {"node": "50,-80"}, {"id": "t", "node": "100,0", "value": 1}]
    site = drawn(*LOOP, [(50, -40), (50, -80)], targets=targets, missions=missions)
    (problem,) = [problem for problem in planner.check(site) if "Fuel" in problem.message]
    assert problem.message.startswith("target 'Fuel' is out of reach")
    assert [one.text for one in problem.repairs] == ["Move it 80 m to a street in reach"]
    moved = repair(site, problem.repairs)
    assert layout_of(moved).place(moved.targets[0]).tolist() == [50, 0]


def test_many_crossings_of_one_street_are_repaired_at_once():
    site = drawn([(0, 0), (500, 0)], *([(x, -50), (x, 50)] for x in range(50, 500, 50)))
    joins = [problem.repairs[0] for problem in planner.check(site) if problem.sort == "crossings with no junction"]
    mended = repair(site, joins)
    assert (len(joins), len(mended.edges), planner.check(mended)) == (9, 28, [])


@pytest.mark.parametrize(
    "site",
    [
        drawn(*LOOP, [(0, 0), (2, 2)]),
        drawn(*LOOP, [(0, 100), (60, -20), {"bridge": True}]),
        drawn(*LOOP, targets=[FUEL | {"node": "0,0"}]),
        scenario(**{key: value for key, value in grid(5, 3).items() if key != "format"}),
    ],
)
def test_what_is_sound_draws_no_warning(site):
    assert planner.check(site) == []
