from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.editing import timetables
from planner.editing.fields import Reading, fields_of
from planner.editing.spreadsheet import cells_text, paste_cells
from planner.editing.typing_in import Row, typed_in
from planner.errors import InputError
from planner.network.layout import layout_of
from planner.scenario.storage import read_scenario
from planner.scenario.values import clock_seconds
from tests.support.sites import fork

SITE = read_scenario(
    fork()
    | {
        "sensors": [
            {"id": "c", "name": "=Cam", "x": 90.123456, "y": 0, "radius_m": 20},
            {"id": "a", "area": [[-60, -5], [-40, -5], [-50, 9]]},
            {"id": "w", "name": 'Wire "1"', "targets": {"fuel": 0.1 + 0.2, "shed": 1}},
        ],
        "lanes": [{"id": "l", "name": "Sound", "path": [[0, 0], [0, 900]]}],
        "ferries": [
            {"id": "f", "lane": "l", "timetable": [["07:00", 1 / 3], ["07:20:30", 1]], "value": [[0, 1], [1, 2]]}
        ],
    }
)


def paste(group, text, rows=(), column=0, **options):
    return paste_cells(SITE, group, text, list(rows), column, **options)


@pytest.mark.parametrize("group", ["targets", "sensors", "ferries"])
def test_a_table_copied_out_and_pasted_back_changes_nothing(group):
    fields, reading = fields_of(SITE, group), Reading(SITE)
    rows = [[item.label, *(reading.text(item, field.key) for field in fields[1:])] for item in getattr(SITE, group)]
    text = cells_text(fields, reversed(rows))
    assert "\n=" not in text
    assert paste(group, text).scenario == SITE


def test_cells_with_no_header_go_across_and_down_from_the_current_one():
    site = paste("targets", "7,5\t2 min\r\n1.234,5\t\r\n", ["shed", "fuel"], 1).scenario
    assert [(target.value, target.attack_time_s) for target in site.targets] == [(1234.5, None), (7.5, 120)]


def test_one_cell_fills_all_selected_rows():
    assert [t.value for t in paste("targets", "3\n", ["fuel", "shed"], 1, fill=True).scenario.targets] == [3, 3]


def test_cells_with_a_header_change_known_names_and_add_the_others():
    pasted = paste(
        "targets", "Our buildings\n\n VALUE\tname\tOwner\tY\tx\n20\tshed\tMe\t0\t-50\n\n5\tPump\tYou\t30\t40\n"
    )
    assert [(target.name, target.value) for target in pasted.scenario.targets] == [
        ("Fuel", 12),
        ("Shed", 20),
        ("Pump", 5),
    ]
    assert layout_of(pasted.scenario).place(pasted.scenario.targets[2]).tolist() == [40, 0]
    assert pasted.report == "Pasted into 1 target and added 1 target. Left out the column 'Owner'."


def test_sensors_and_ferries_are_added_by_pasting():
    sensors = paste("sensors", "Name\tTargets\tRadius\tX\tY\nDoor\tfuel: 2; Shed\nMast\t\t50\t1\t2\n").scenario.sensors
    assert (sensors[3].targets, sensors[4].radius_m, sensors[4].y) == ({"fuel": 2, "shed": 1}, 50, 2)
    ferry = paste("ferries", "Ada\tsound\t8\t\t7:00 start; 1:05 pm 40%").scenario.ferries[1]
    assert (ferry.name, ferry.lane, ferry.value, ferry.timetable) == ("Ada", "l", 8, (("07:00", 0), ("13:05", 0.4)))


@pytest.mark.parametrize(
    ("group", "text", "cause"),
    [
        ("targets", "Name\tValue\nFuel\t5\nShed\tlots", "row 3: value 'lots' is not a finite number"),
        ("targets", "Name\tValue\nFuel\t0", "row 2: value must be above 0"),
        ("targets", "Name\tValue\nFuel\t1,234", "decimal comma or a thousands mark"),
        ("targets", "Name\tValue\nFuel\t1.250 €\nShed\t600 €", "row 2: .* write 1250 or 1.25$"),
        ("targets", "Name\tValue\nFuel\t5\nfuel\t6", "'fuel' is in two rows"),
        ("targets", "Name\tValue\nPump\t5", "row 2: a new target needs its X and Y"),
        ("targets", "Name\tX\tY\nPump\t0\t900", "row 2: there is no street within 250 m"),
        ("targets", "\t".join("1" * 12), "row 1 has 12 cells, but there is room for 10"),
        ("targets", " \n", "no cells to paste"),
        ("sensors", "Name\tTargets\nDoor\tFule", "there is no target 'Fule'. Did you mean 'Fuel'?"),
        ("ferries", "Name\tTimetable\nf\t08:00 start; 07:00 end", "07:00 follows 08:00"),
    ],
)
def test_bad_cells_get_their_row_and_cause(group, text, cause):
    with pytest.raises(InputError, match=cause):
        paste(group, text)


def test_a_radius_makes_a_circle_and_a_list_makes_a_list():
    site, _ = typed_in(SITE, "sensors", [Row("c", {"targets": "Shed"}), Row("w", {"radius_m": "5 m"})])
    assert [(s.targets, s.radius_m) for s in site.sensors[::2]] == [({"shed": 1}, None), (None, 5)]
    assert (site.sensors[2].x, site.sensors[2].y) == (25, 0)


def test_a_field_takes_other_units():
    site, _ = typed_in(SITE, "edges", [Row("w", {"speed_kmh": "25 mph", "length_m": "1,5 km"})])
    assert [(e.speed_kmh, e.length_m) for e in site.edges if e.id == "w"] == [(pytest.approx(40.2336), 1500)]


@pytest.mark.parametrize(
    ("typed", "time"),
    [("7 am", "07:00"), ("7PM", "19:00"), ("12 a.m.", "00:00"), ("7:30 p.m.", "19:30"), ("0730", "07:30")],
)
def test_a_time_is_taken_as_timetables_print_it(typed, time):
    assert timetables.typed_timetable(f"{typed} end") == ((time, 1),)


@pytest.mark.parametrize("typed", ["7", "730", "0790", "07:301"])
def test_what_is_not_surely_a_time_is_refused(typed):
    with pytest.raises(InputError, match="is not a clock time"):
        timetables.typed_timetable(typed)


def test_a_ferry_goes_there_and_back_every_so_many_minutes():
    (one,) = timetables.regular(23 * 3600, 0, 3600, 1200, "return")
    assert timetables.timetable_text(one) == (
        "23:00 start; 23:20 end; 23:30 end; 23:50 start; 24:00 start; 24:20 end; 24:30 end; 24:50 start"
    )
    assert timetables.regular(0, 600, 600, 900, "back") == [(("00:00", 1), ("00:15", 0)), (("00:10", 1), ("00:25", 0))]


@given(st.integers(0, 86_399), st.integers(0, 20), st.integers(1, 4000), st.integers(1, 4000))
def test_regular_ferries_make_every_departure_and_never_go_back_in_time(first, more, every, crossing):
    made = timetables.regular(first, first + more * every, every, crossing, "return")
    legs = [
        (clock_seconds(a), clock_seconds(b), here, there) for one in made for (a, here), (b, there) in pairwise(one)
    ]
    assert all(start < end and (here == there or end - start == crossing) for start, end, here, there in legs)
    assert sorted(start for start, _, here, there in legs if here < there) == [
        first + n * every for n in range(more + 1)
    ]
    assert (len(made) - 1) * every < 2 * crossing
