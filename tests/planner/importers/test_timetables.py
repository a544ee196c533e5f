"""Timetables in CSV and XLSX."""

import datetime
import re

import pytest

import planner
from planner.errors import Ambiguous
from planner.importers.contents import describe
from tests.support import gis
from tests.support.feeds import MONDAY, SATURDAY, TUESDAY, sailed
from tests.support.osm import degrees
from tests.support.sites import scenario

LANES = [
    {"id": "n", "name": "North", "path": [[0, 0], [500, 500], [0, 1000]], "landings": ["Ash Quay", "Birch Pier"]},
    {"id": "f", "name": "Far", "path": [[0, 1000], [0, 4000]], "landings": ["Birch Pier", "Cedar Steps"]},
]
SITE = scenario(nodes=[{"id": "d", "x": 900, "y": 0, "name": "Dock"}], lanes=LANES)
HEAD, THERE = "from,to,departs,arrives", "Ash Quay,Birch Pier"
RETURN = ["A 07:00, B 07:10", "B 07:10, B 07:20, A 07:30"]


@pytest.fixture
def read(tmp_path):
    def read(*rows, into=SITE, **options):
        (tmp_path / "times.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
        return planner.import_ferries(tmp_path / "times.csv", into, **options)

    return read


@pytest.mark.parametrize(
    "rows",
    [
        [f"{HEAD},vessel", f"{THERE},07:00,07:10,Ada", "birch pier,ASH QUAY,07:20,07:30,Ada"],
        [
            "Summer",
            "",
            "Boat;Origin;Destination;Dep.;Minutes",
            "Ada;Ash Quay;Birch Pier;7:00 am;10",
            "Ada;Birch Pier;Ash Quay;7.20;10",
        ],
        [f"lane,{HEAD},ship", "North,start,end,0700,0710,Ada", "n,end,start,0720,0730,Ada"],
        ["vessel,stop,arrives,departs", "Ada,Ash Quay,,07:00", ",Birch Pier,07:10,07:20", ",Ash Quay,07:30,"],
        [
            "trip,vessel,stop,time",
            "1,Ada,Ash Quay,07:00",
            ",,Birch Pier,07:10",
            "2,Ada,Birch Pier,07:20",
            ",,Ash Quay,07:30",
        ],
        [
            "vessel,stop,time,order",
            "Ada,Ash Quay,7:30,4",
            "Ada,Ash Quay,7:00,1",
            "Ada,Birch Pier,7:20,3",
            "Ada,Birch Pier,7:10,2",
        ],
    ],
)
def test_a_row_may_be_a_sailing_or_a_call(read, tmp_path, rows):
    site = read(*rows).scenario
    assert (sailed(site), site.lanes) == (RETURN, SITE.lanes)
    assert [(ferry.vessel, ferry.value) for ferry in site.ferries] == [("Ada", 10)] * 2
    assert describe(tmp_path / "times.csv").role == "ferries"


def test_a_column_may_be_a_stop(read):
    imported = read("Ash Quay,Birch Pier,Cedar Steps", "07:00,07:10,07:40", "08:00,08:10,–", ",,09:00")
    assert sailed(imported.scenario) == ["A 07:00, B 07:10", "B 07:10, C 07:40", "A 08:00, B 08:10"]
    assert imported.summary.left_out == {"with fewer than two times": ["row 4"]}


@pytest.mark.parametrize(
    "rows",
    [
        ["Ash Quay (dep.),Birch Pier,Ash Quay (arr.)", "07:00,07:10,07:30"],
        ["Ash Quay dep,Birch Pier arr,Birch Pier dep,Ash Quay arr", "07:00,07:10,07:10,07:30"],
        ["Depart Ash Quay,Arrive Birch Pier,Leaves Birch Pier,Arrives Ash Quay", "07:00,07:10,07:10,07:30"],
    ],
)
def test_a_printed_timetable_goes_there_and_back_in_one_row(read, rows):
    assert sailed(read(*rows).scenario) == ["A 07:00, B 07:10", "B 07:10, A 07:30"]


def test_a_row_may_be_a_place_along_a_lane_and_its_values_make_a_curve(read):
    rows = [
        "Ada,North,07:00,0,9",
        "Ada,North,07:04,50%,2",
        "Ada,North,07:10,1,",
        "Ada,Far,07:10,0,",
        "Ada,Far,07:40,end,",
    ]
    first, second = read("ferry,lane,time,fraction,value", *rows).scenario.ferries
    assert (first.timetable, first.value) == ((("07:00", 0), ("07:04", 0.5), ("07:10", 1)), ((0, 9), (0.5, 2)))
    assert (second.lane, second.value, first.vessel, second.vessel) == ("f", 10, "Ada", "Ada")


def test_a_workbooks_own_times_and_its_sheet_of_stops_are_read(tmp_path):
    late = datetime.timedelta(hours=24, minutes=10)
    times = [HEAD.split(","), ["Ash", "Birch", datetime.time(7), datetime.time(7, 10)], ["Birch", "Ash", "23:50", late]]
    stops = [["name", "lon", "lat"], ["Ash", *degrees(0, 0)], ["Birch", *degrees(0, 10)]]
    path = gis.write_sheets(tmp_path / "book.xlsx", stops=stops, times=times)
    site = planner.import_ferries(path).scenario
    assert sailed(site) == ["A 07:00, B 07:10", "B 23:50, A 24:10"]
    assert site.lanes[0].path == (degrees(0, 0), degrees(0, 10))
    assert describe(path).role == "ferries"


def test_coordinates_in_the_table_need_no_site(read):
    rows = [f"{HEAD},from_lon,from_lat,to_lon,to_lat", f"{THERE},07:00,07:10,10,50,10,50.01"]
    site = read(*rows, "Birch Pier,Ash Quay,08:00,08:10,,,,", into=None).scenario
    assert (sailed(site), site.crs) == (["A 07:00, B 07:10", "B 08:00, A 08:10"], "EPSG:4326")


def test_a_named_junction_is_a_stop_with_a_new_lane(read):
    imported = read(HEAD, "Dock,Ash Quay,07:00,07:10")
    assert imported.scenario.lanes[2].path == ((900, 0), (0, 0))
    assert imported.summary.notes[0] == "Read 1 sailing as 1 ferry on 1 lane."


def test_lines_bring_the_names_of_their_landings(read, tmp_path):
    path = gis.write_geojson(tmp_path / "l.geojson", [gis.line((0, 0), (0, 9), **{"from": "Ash", "to": "Birch"})])
    site = read(HEAD, "Birch,Ash,07:00,07:10", into=planner.import_ferries(path).scenario).scenario
    assert (len(site.lanes), site.ferries[0].timetable) == (1, (("07:00", 1), ("07:10", 0)))


def test_values_come_from_a_column_or_from_the_option(read):
    rows = f"{HEAD},seats", f"{THERE},07:00,07:10,300", f"{THERE},08:00,08:10,"
    assert [ferry.value for ferry in read(*rows, value="seats").scenario.ferries] == [300, 10]
    imported = read(*rows, value=4)
    assert [ferry.value for ferry in imported.scenario.ferries] == [4, 4]
    assert "Nothing was read from the column 'seats'." in imported.summary.notes


@pytest.mark.parametrize(
    ("column", "weekday", "weekend"),
    [("days", "Mon-Fri", "Sat Sun"), ("days", "weekdays", "Saturdays only"), ("date", MONDAY, SATURDAY)],
)
def test_rows_may_say_when_they_sail(read, column, weekday, weekend):
    rows = f"{HEAD},{column}", f"{THERE},23:50,00:10,{weekday}", f"{THERE},09:00,09:10,{weekend}"
    assert sailed(read(*rows, date=MONDAY).scenario) == ["A 23:50, B 24:10"]
    assert sailed(read(*rows, date=TUESDAY).scenario)[0] == "50% 00:00, B 00:10"
    assert sailed(read(*rows, date=SATURDAY).scenario)[-1] == "A 09:00, B 09:10"
    with pytest.raises(Ambiguous, match="differ from day to day"):
        read(*rows)


def test_times_may_carry_their_dates(read):
    rows = HEAD, f"{THERE},13/01/2030 23:50,14/01/2030 00:10"
    assert sailed(read(*rows).scenario) == ["A 23:50, B 24:10"]
    with pytest.raises(
        Ambiguous, match=r"no ferry sails on Monday 2030-01-07. There are sailings on Sunday 2030-01-13"
    ):
        read(*rows, date=MONDAY)


def test_what_is_not_used_is_said(read):
    imported = read(f"{HEAD},vessel", *[f"{THERE},07:00,07:10,Ada"] * 2, f"{THERE},,,Ada", date=MONDAY)
    assert imported.summary.left_out == {"with no times": ["row 4"], "the same as an earlier row": ["row 3"]}
    assert "The date made no difference: all of its rows were read." in imported.summary.notes


def test_unusual_columns_are_asked_about(read):
    rows = "Out of,Bound for,Casts off,Ties up", f"{THERE},07:00,07:10"
    with pytest.raises(Ambiguous, match="Which of 'Out of', 'Bound for', 'Casts off' and 'Ties up' are those"):
        read(*rows)
    columns = dict(zip(HEAD.split(","), rows[0].split(","), strict=True))
    assert sailed(read(*rows, columns=columns).scenario) == RETURN[:1]


def test_of_two_lanes_between_the_same_landings_one_must_be_named(read):
    site = scenario(lanes=[LANES[0], LANES[0] | {"id": "s", "name": "South", "path": [[0, 0], [0, 1000]]}])
    with pytest.raises(planner.InputError, match="row 2: the lanes 'North' and 'South' all run between"):
        read(HEAD, f"{THERE},07:00,07:10", into=site)
    assert read(f"{HEAD},lane", f"{THERE},07:00,07:10,South", into=site).scenario.ferries[0].lane == "s"


PLACES = "ferry,lane,time,fraction"


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([HEAD, f"{THERE},07:00,07:10", f"{THERE},08:00,07:50"], "row 3: the timetable runs backwards: 07:50 follows"),
        (["trip,stop,time", "1,Ash Quay,07:00", "1,Birch Pier,06:00"], "row 3: the timetable runs backwards"),
        (["Ash Quay,Birch Pier", "07:00,07:10", "08:10,08:00"], "row 3: the timetable runs backwards"),
        ([PLACES, "Ada,n,07:00,0", "Ada,n,06:00,1"], "row 3: the timetable runs backwards"),
        (["from,to,departs,minutes", f"{THERE},07:00,-5"], "row 2: the timetable runs backwards: the crossing takes"),
        ([HEAD, f"{THERE},2030-01-07 07:00,2030-01-06 08:00"], "row 2: arrives: the timetable runs backwards"),
        ([HEAD, "Ash Quay,Brich Pier,07:00,07:10"], "row 2: there is no stop 'Brich Pier'. Did you mean 'Birch Pier'?"),
        ([HEAD, "Ash Quay,,07:00,07:10"], "row 2: a stop is missing"),
        ([f"{HEAD},lane", f"{THERE},07:00,07:10,Nord"], "row 2: there is no lane 'Nord'. Did you mean 'North'?"),
        ([PLACES, "Ada,West,07:00,0"], "row 2: there is no lane 'West'"),
        ([f"{HEAD},lane", f"{THERE},07:00,07:10,Far"], "row 2: the lane 'Far' does not run between 'Ash Quay' and"),
        ([HEAD, f"{THERE},07:00,soon"], "row 2: arrives: 'soon' is not a clock time"),
        ([HEAD, f"{THERE},19:00 am,19:10"], "row 2: departs: '19:00 am' can be read as more than one time"),
        ([HEAD, f"{THERE},11:50 pm,24:10 pm"], "row 2: arrives: '24:10 pm' can be read as more than one time"),
        ([f"{HEAD},date", f"{THERE},07:00,07:10,30.02.2030"], "row 2: date: the calendar has no date 2030-02-30"),
        ([HEAD, f"{THERE},07:00,"], "row 2: a sailing needs both its departure and its arrival"),
        (["from,to,departs", f"{THERE},07:00"], "it says when each ferry leaves, but not when it arrives"),
        (["Depart Ash Quay,Depart Birch Pier", "07:00,07:30"], "it says when each ferry leaves, but not when it"),
        (["Ash Quay,Birch Pier,Ash Quay", "07:00,07:10,07:30"], "there are several columns named 'Ash Quay'. Add"),
        (["Ash Quay,Elm Hard", "07:00,07:10"], "row 2: there is no stop 'Elm Hard'"),
        (["stop,1,2", "Ash Quay,07:00,08:00"], "none of its columns of times is named after a stop of the site"),
        ([HEAD], "there are no rows in it"),
        ([f"{HEAD},value", f"{THERE},07:00,07:10,-1"], "row 2: value must be from 0"),
        ([f"{HEAD},days", f"{THERE},07:00,07:10,often"], "row 2: days: 'often' are not days of the week"),
        ([f"{HEAD},date", f"{THERE},07:00,07:10,01/02/2030"], "row 2: date: '01/02/2030' can be read as more than one"),
        ([PLACES, "Ada,n,07:00,1.5"], "row 2: fraction: '1.5' is not a place on the lane"),
        ([PLACES, "Ada,n,07:00,0", "Ada,n,07:00,1"], "row 3: the times must increase, but the ferry is in two places"),
        ([PLACES, "Ada,,07:00,0"], "row 2: it names no lane"),
        ([PLACES, "Ada,n,,0"], "row 2: it has no time"),
        ([f"{PLACES},value", "Ada,n,07:00,0,1", "Ada,n,07:10,0,2"], "row 3: the ferry has another value at this place"),
    ],
)
def test_a_bad_timetable_is_refused_with_its_file_and_row(read, rows, message):
    with pytest.raises(planner.InputError, match=rf"times\.csv: {re.escape(message)}"):
        read(*rows)


@pytest.mark.parametrize("slip", ["ADA", "Ada.", "\uff21\uff44\uff41"])
@pytest.mark.parametrize(
    "rows",
    [
        [f"{HEAD},vessel", f"{THERE},07:00,07:10,Ada", "Birch Pier,Ash Quay,07:20,07:30,{}"],
        ["trip,vessel,stop,time", "1,Ada,Ash Quay,7:00", "1,Ada,Birch Pier,7:10", "1,{},Cedar Steps,7:30"],
        ["vessel,Ash Quay,Birch Pier,Cedar Steps", "Ada,07:00,07:10,", "{},,07:20,07:30"],
        [PLACES, "Ada,n,07:00,0", "{},n,07:10,1"],
    ],
)
def test_a_vessel_is_one_however_its_name_is_typed(read, rows, slip):
    slipped, right = (read(*(row.format(name) for row in rows)).scenario.ferries for name in (slip, "Ada"))
    assert slipped == right


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        ([f"{HEAD},value", f"{THERE},07:00,07:10,900", f"{THERE},08:00,08:10,{{}}"], "08:00 Ash Quay to Birch Pier"),
        (["Ash Quay,Birch Pier,value", "07:00,07:10,900", "08:00,08:10,{}"], "08:00 Ash Quay to Birch Pier"),
        ([f"{PLACES},value", "Ada,n,07:00,0,900", "Ada,n,07:10,1,", "Bo,n,08:00,0,{}"], "Bo"),
    ],
)
def test_a_ferry_with_no_value_among_others_that_have_one_is_named(read, rows, name):
    def notes(value):
        return [note for note in read(*(row.format(value) for row in rows)).summary.notes if "no value" in note]

    assert notes("") == notes("n/a") == [f"With no value in the table, 1 ferry got 10: {name}."]
    assert notes("0") == []
