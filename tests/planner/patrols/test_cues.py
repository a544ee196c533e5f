from datetime import date

import pytest

from planner.network.layout import layout_of
from planner.patrols.clock import Clock
from planner.patrols.cues import cues
from planner.patrols.driving import drive
from tests.support.sites import scenario


def directions(places, streets, walk, targets=()):
    """A street is 'ab' for one from a to b, with its name or its fields. The walk starts at a."""
    site = scenario(
        nodes=[{"id": id, "x": x, "y": y} for id, (x, y) in places.items()],
        edges=[
            {"id": id, "from": id[0], "to": id[1], **(more if isinstance(more, dict) else {"name": more})}
            for id, more in streets.items()
        ],
        targets=list(targets),
    )
    layout = layout_of(site)
    track = drive(
        layout,
        "Car",
        "the yard",
        layout.node_index["a"],
        [layout.edge_index[id] for id in walk.split()],
        layout.seconds(3.6),
        site.targets,
    )
    return cues(layout, track)


def texts(*arguments):
    return [cue.text for cue in directions(*arguments) if cue.action not in ("start", "end")]


def test_a_round_has_turns_checkpoints_times_and_distances():
    places = {"a": (0, 0), "b": (0, 100), "c": (0, 200), "d": (100, 200), "e": (100, 300), "x": (-50, 100)}
    streets = {"ab": "High St", "bc": "High St", "bx": "Side St", "cd": "Quay", "de": "Pier"}
    targets = [
        {"id": "bank", "edge": "bc", "value": 1, "instructions": "Try the door"},
        {"id": "crane", "node": "e", "value": 1},
    ]
    found = directions(places, streets, "ab bc cd de de cd bc ab", targets)
    assert [(cue.time_s, cue.text, cue.leg_m) for cue in found] == [
        (0, "From the yard, head north on High St", 200),
        (150, "bank", None),
        (200, "Turn right onto Quay", 100),
        (300, "Turn left onto Pier", 100),
        (400, "crane", None),
        (400, "Make a U-turn at the checkpoint and go back along Pier", 100),
        (500, "Turn right onto Quay", 100),
        (600, "Turn left onto High St", 200),
        (800, "Arrive back at the yard", None),
    ]
    assert [(cue.checkpoint, cue.at_m, cue.note) for cue in found if cue.checkpoint] == [
        (1, 150, "Try the door"),
        (2, 400, ""),
    ]


def test_a_street_that_turns_at_a_junction_gets_a_cue_and_a_mere_bend_does_not():
    places = {"a": (0, 0), "b": (0, 100), "c": (100, 100), "x": (0, 200)}
    assert texts(places, {"ab": "High St", "bc": "High St", "bx": "Lane"}, "ab bc") == ["Turn right to stay on High St"]
    assert texts(places, {"ab": "High St", "bc": "High St"}, "ab bc") == []


def test_a_fork_says_which_side_to_keep():
    places = {"a": (0, 0), "b": (0, 100), "l": (-10, 200), "r": (15, 200)}
    streets = {"ab": "Ring", "bl": "Ring", "br": "Exit"}
    assert texts(places, streets, "ab bl") == ["Keep left to stay on Ring"]
    assert texts(places, streets, "ab br") == ["Keep right onto Exit"]


def test_a_roundabout_counts_only_the_exits_that_can_be_taken():
    places = {
        "a": (0, -100),
        "s": (0, -10),
        "e": (10, 0),
        "n": (0, 10),
        "w": (-10, 0),
        "E": (100, 0),
        "N": (0, 100),
        "W": (-100, 0),
    }
    ring = dict.fromkeys(("se", "en", "nw", "ws"), {"oneway": True, "roundabout": True})  # noqa: RUF024
    streets = {"as": "South", "eE": "East", "Nn": {"oneway": True}, "wW": "West"} | ring
    assert texts(places, streets, "as se en nw wW") == ["At the roundabout take the 2nd exit onto West"]
    assert texts(places, streets, "as se en nw ws as") == ["At the roundabout take the 3rd exit onto South"]


def test_a_street_with_no_name_is_told_by_where_it_leads():
    places = {"a": (0, 0), "b": (0, 100), "c": (100, 100), "d": (200, 100)}
    assert texts(places, {"ab": "High St", "bc": {"road": "primary_link"}, "cd": "Ring"}, "ab bc cd") == [
        "Turn right onto the slip road towards Ring",
        "Continue onto Ring",
    ]


@pytest.mark.parametrize("offset_m", [0, 2])
def test_two_junctions_a_step_apart_make_no_false_turns(offset_m):
    places = {"a": (0, 0), "b": (100, 0), "c": (100, offset_m), "d": (200, offset_m)}
    assert texts(places, {"ab": "High St", "bc": "Gate", "cd": "Quay"}, "ab bc cd") == ["Continue onto Quay"]


def test_a_u_turn_says_where():
    places = {"a": (0, 0), "b": (0, 100), "c": (0, 200), "x": (50, 100)}
    streets = {"ab": "High St", "bc": "High St", "bx": "Side St"}
    assert texts(places, streets, "ab ab") == ["Make a U-turn at Side St and go back along High St"]
    assert texts(places, streets, "ab bc bc ab") == ["Make a U-turn at the dead end and go back along High St"]


def test_two_ways_that_fit_the_same_words_are_told_apart():
    places = {"a": (0, 0), "b": (0, 100), "x": (100, 130), "y": (100, 70)}
    streets = {"ab": "High St", "bx": "Ring", "by": "Ring"}
    assert texts(places, streets, "ab bx") == ["Turn right onto Ring (the left-hand of two such ways)"]
    assert texts(places, streets, "ab by") == ["Turn right onto Ring (the right-hand of two such ways)"]


def test_a_like_turning_just_before_the_right_one_is_warned_of():
    places = {"a": (0, 0), "b": (0, 100), "c": (0, 120), "x": (100, 100), "y": (100, 120)}
    streets = {"ab": "High St", "bc": "High St", "bx": "Ring", "cy": "Ring"}
    notes = [directions(places, streets, walk)[1].note for walk in ("ab bx", "ab bc cy")]
    assert notes == ["", "Pass the similar turning just before this one."]


def test_an_idle_vehicle_is_told_to_stand_by():
    assert [cue.text for cue in directions({"a": (0, 0)}, {}, "")] == ["Stand by at the yard"]


@pytest.mark.parametrize(
    ("day", "start_h", "expected"),
    [
        (date(2030, 1, 7), 23.5, ("23:30", "00:30")),
        (date(2030, 3, 31), 1.5, ("01:30", "03:30")),
        (date(2030, 10, 27), 2.5, ("02:30", "02:30")),
    ],
)
def test_an_hour_on_the_clock_across_midnight_and_daylight_saving(day, start_h, expected):
    clock = Clock(day, int(start_h * 3600), "Europe/Berlin")
    assert (clock.text(0), clock.text(3600)) == expected
