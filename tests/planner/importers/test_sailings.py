"""How trips become lanes, ferries and vessels."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planner
from planner.importers.clocks import clock
from planner.scenario.values import clock_seconds
from tests.support.feeds import MONDAY, STOPS, sailed, tables, trip, write_feed
from tests.support.osm import degrees


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("feeds") / "feed.zip"

    def read(*trips, stops=STOPS, shapes=None, **options):
        write_feed(path, tables(*trips, stops=stops, shapes=shapes))
        return planner.import_ferries(path, date=MONDAY, **options)

    return read


def block(*calls):
    return [trip(one, block_id="7") for one in calls]


def courses(site):
    return [[(round((x - 10) * 1000, 1), round((y - 50) * 1000, 1)) for x, y in lane.path] for lane in site.lanes]


def test_both_directions_are_one_lane_and_lanes_meet_at_a_terminal(read):
    imported = read(trip("A 07:00, B 07:10"), trip("B 08:00, A 08:10"), trip("D 09:00, B 09:30"))
    assert courses(imported.scenario) == [[(0, 0), (0, 10)], [(30, 0), (0, 10)]]
    assert sailed(imported.scenario) == ["A 07:00, B 07:10", "B 08:00, A 08:10", "D 09:00, B 09:30"]
    assert "With no shape to follow, 2 lanes run straight" in " ".join(imported.summary.notes)


@pytest.mark.parametrize("berth", [("Other", 0.2, 10), ("Birch Pier", 2, 10), ("Gate 2", 2, 10, "hall")])
def test_berths_are_one_landing_if_they_touch_or_share_a_name_or_a_station(read, berth):
    stops = STOPS | {"B": (*STOPS["B"], "hall"), "E": berth, "hall": ("Birch Hall", 1, 10)}
    imported = read(trip("A 07:00, B 07:10"), trip("E 08:00, A 08:10"), stops=stops | {"B": stops["B"][: len(berth)]})
    assert sailed(imported.scenario) == ["A 07:00, B 07:10", "B 08:00, A 08:10"]
    assert len(imported.scenario.lanes) == 1
    assert "Moved 1 stop by up to" in " ".join(imported.summary.notes)


def test_a_crossing_of_a_narrow_river_keeps_both_banks(read):
    site = read(trip("A 07:00, B 07:02"), stops={"A": ("Ferry", 0, 0), "B": ("Ferry", 0.3, 0)}).scenario
    assert courses(site) == [[(0, 0), (0.3, 0)]]


def test_a_lane_follows_its_shape_and_ends_at_the_stops_own_point(read):
    shapes = {"s": [(1.4, 0), (5, 0), (5, 10), (0, 10)]}
    imported = read(trip("A 07:00, B 07:10", shape_id="s"), trip("B 08:00, A 08:10", shape_id="s"), shapes=shapes)
    assert courses(imported.scenario) == [[(0, 0), *shapes["s"]]]
    assert imported.scenario.lanes[0].path[0] == degrees(0, 0)
    assert sailed(imported.scenario) == ["A 07:00, B 07:10", "B 08:00, A 08:10"]
    assert not imported.summary.left_out


def test_a_shape_that_passes_a_stop_twice_is_cut_in_the_order_of_the_calls(read):
    out = [(0, 0), (3, 5), (0, 10), (-3, 25), (0, 40)]
    calls = "A 07:00, B 07:10, C 07:30, B 07:50, A 08:00"
    site = read(trip(calls, shape_id="s"), shapes={"s": out + out[-2::-1]}).scenario
    assert courses(site) == [out[:3], out[2:]]
    assert sailed(site) == ["A 07:00, B 07:10", "B 07:10, C 07:30", "C 07:30, B 07:50", "B 07:50, A 08:00"]


def test_the_usual_course_stands_for_all_and_a_far_other_one_is_reported(read):
    shapes = {"east": [(0, 0), (5, 5), (0, 10)], "west": [(0, 10), (-5, 5), (0, 0)]}
    west = [trip(f"B {hour}:00, A {hour}:10", shape_id="west") for hour in (10, 11)]
    imported = read(trip("A 07:00, B 07:10", shape_id="east"), *west, shapes=shapes)
    assert courses(imported.scenario) == [shapes["west"]]
    assert "up to this far from it: Birch Pier – Ash Quay (600 m)" in " ".join(imported.summary.notes)


def test_a_shape_of_somewhere_else_is_not_followed(read):
    imported = read(trip("A 07:00, B 07:10", shape_id="s"), shapes={"s": [(90, 0), (95, 5), (90, 10)]})
    assert courses(imported.scenario) == [[(0, 0), (0, 10)]]
    assert imported.summary.left_out == {"which does not pass the trip's stops": ["the shape of trip t1"]}


def test_a_cruise_is_a_loop(read):
    ring = [(0, 0), (9, 0), (9, 9), (0, 0)]
    site = read(trip("A 07:00, A 08:00", shape_id="s"), shapes={"s": ring}).scenario
    assert (courses(site), site.ferries[0].timetable) == ([ring], (("07:00", 0), ("08:00", 1)))


def test_a_box_keeps_the_lanes_that_touch_it(read):
    imported = read(trip("A 07:00, B 07:10, C 07:30"), bbox=(*degrees(-1, 20), *degrees(1, 21)))
    assert (sailed(imported.scenario), len(imported.scenario.lanes)) == (["B 07:10, C 07:30"], 1)
    assert imported.summary.left_out == {"outside the box, with any ferries": ["Ash Quay – Birch Pier"]}


def test_a_trip_is_a_ferry_for_each_lane_of_one_vessel_that_stays_at_its_calls(read):
    site = read(trip("A 07:00, B 07:10-07:55, C 08:30")).scenario
    assert sailed(site) == ["A 07:00, B 07:10", "B 07:10, B 07:55, C 08:30"]
    assert [ferry.vessel for ferry in site.ferries] == ["Trip t1"] * 2
    assert [ferry.name for ferry in site.ferries] == ["07:00 Ash Quay to Birch Pier", "07:55 Birch Pier to Cedar Steps"]


def test_a_blank_time_goes_by_distance(read):
    assert sailed(read(trip("A 07:00, B, C 07:40")).scenario) == ["A 07:00, B 07:10", "B 07:10, C 07:40"]


@pytest.mark.parametrize(
    ("calls", "ferries"),
    [
        ("A 07:00, B 07:00, C 07:20", ["A 07:00, B 07:00:30", "B 07:00:30, C 07:20"]),
        ("A 07:00, B 07:00, C 07:00", ["A 07:00, B 07:00:20", "B 07:00:20, C 07:00:40"]),
        ("A 07:00, B 07:10, C 07:10", ["A 07:00, B 07:10", "B 07:10, C 07:10:30"]),
    ],
)
def test_calls_in_the_same_minute_are_spread(read, calls, ferries):
    imported = read(trip(calls))
    assert sailed(imported.scenario) == ferries
    assert "Spread" in " ".join(imported.summary.notes)


@pytest.mark.parametrize(
    ("leaves", "options", "waits"),
    [("07:40", {}, True), ("07:41", {}, False), ("07:41", {"wait_min": 31}, True), ("07:11", {"wait_min": 0}, False)],
)
def test_a_vessel_is_a_target_while_it_waits_unless_that_is_too_long(read, leaves, options, waits):
    imported = read(*block(f"B {leaves}, A 08:00", "A 07:00, B 07:10"), **options)
    assert sailed(imported.scenario) == ["A 07:00, B 07:10", "B 07:10, " * waits + f"B {leaves}, A 08:00"]
    assert {ferry.vessel for ferry in imported.scenario.ferries} == {"Block 7"}
    assert list(imported.summary.left_out.values()) == [[f"Block 7 from 07:10 to {leaves}"]] * (not waits)


def test_with_no_block_each_trip_is_its_own_vessel_and_the_summary_says_so(read):
    imported = read(trip("A 07:00, B 07:10"), trip("B 07:15, A 07:25"))
    assert sailed(imported.scenario) == ["A 07:00, B 07:10", "B 07:15, A 07:25"]
    assert [ferry.vessel for ferry in imported.scenario.ferries] == ["Trip t1", "Trip t2"]
    assert "For 2 sailings the feed names no vessel (block_id)" in " ".join(imported.summary.notes)
    assert "block_id" not in " ".join(read(*block("A 07:00, B 07:10")).summary.notes)


def test_a_vessel_that_jumps_between_landings_is_not_chained_there(read):
    imported = read(*block("A 07:00, B 07:10", "D 07:20, A 07:40", "A 07:45, B 07:55"))
    assert sailed(imported.scenario) == ["A 07:00, B 07:10", "D 07:20, A 07:40", "A 07:40, A 07:45, B 07:55"]
    assert imported.summary.left_out == {"changing landings with no timetable": ["Block 7 from 07:10 to 07:20"]}


def test_a_vessel_that_would_sail_two_trips_at_once_is_two(read):
    imported = read(*block("A 07:00, B 07:10", "B 07:05, A 07:15", "B 07:20, A 07:30"))
    assert [ferry.vessel for ferry in imported.scenario.ferries] == ["Block 7", "Block 7 (2)", "Block 7"]
    assert "a further one was made: Block 7 (trip t2)" in " ".join(imported.summary.notes)


CALL = st.tuples(st.sampled_from("ABCD"), st.sampled_from([0, 0, 1, 7]), st.sampled_from([0, 0, 2]))
TRIP = st.tuples(st.integers(0, 60), st.lists(CALL, min_size=2, max_size=5), st.sampled_from(["", "1", "2"]))


@given(st.lists(TRIP, max_size=6), st.sampled_from([0, 5, 30]))
def test_every_leg_is_one_ferry_on_time_and_no_vessel_is_in_two_places(read, drawn, wait_min):
    trips, legs = [trip("A 05:00, B 05:10")], [("A", "B", 5 * 60)]
    for minute, calls, vessel in drawn:
        minute, timed = minute + 420, []
        for stop, takes, stays in calls:
            timed.append((stop, minute + takes, minute := minute + takes + stays))
        trips.append(trip(",".join(f"{s} {clock(60 * a)}-{clock(60 * d)}" for s, a, d in timed), block_id=vessel))
        legs += [(a[0], b[0], a[2]) for a, b in pairwise(timed) if a[0] != b[0]]
    site = read(*trips, wait_min=wait_min).scenario
    found, spells = [], {}
    for ferry, text in zip(site.ferries, sailed(site), strict=True):
        calls = [(call[0], clock_seconds(call[2:])) for call in text.split(", ")]
        found += [(a[0], b[0], a[1] // 60) for a, b in pairwise(calls) if a[0] != b[0]]
        spells.setdefault(ferry.vessel, []).append((calls[0][1], calls[-1][1]))
    assert sorted(found) == sorted(legs)
    assert all(before[1] <= after[0] for own in spells.values() for before, after in pairwise(sorted(own)))
