"""Which trips of a GTFS feed are read, and what is said of a bad one."""

import datetime
import re
import zipfile

import pytest

import planner
from planner.errors import Ambiguous
from planner.importers.contents import describe
from planner.scenario.model import Scenario
from planner.scenario.storage import read_scenario
from tests.support.feeds import MONDAY, SATURDAY, STOPS, TUESDAY, sailed, tables, trip, write_feed
from tests.support.sites import fork

CROSSING = trip("A 07:00, B 07:10")
DATES, EVERY = "service_id,date,exception_type\n", "trip_id,start_time,end_time,headway_secs,exact_times\n"


@pytest.fixture
def read(tmp_path):
    def read(texts, into=None, **options):
        return planner.import_ferries(write_feed(tmp_path / "feed.zip", texts), into, **{"date": MONDAY} | options)

    return read


def test_a_crossing_becomes_a_named_lane_and_a_ferry_worth_ten(read):
    imported = read(tables(CROSSING))
    site = imported.scenario
    (lane,), (ferry,) = site.lanes, site.ferries
    assert (site.name, site.crs, site.timezone) == ("Feed", "EPSG:4326", "Europe/Berlin")
    assert (lane.name, lane.landings) == ("Ash Quay – Birch Pier", ("Ash Quay", "Birch Pier"))
    assert (ferry.name, ferry.value) == ("07:00 Ash Quay to Birch Pier", 10)
    assert (ferry.lane, ferry.timetable) == (lane.id, (("07:00", 0), ("07:10", 1)))
    assert imported.summary.notes[0] == "Read 1 sailing of Monday 2030-01-07 as 1 ferry of 1 vessel on 1 lane."
    assert read(tables(CROSSING), value="2.5").scenario.ferries[0].value == 2.5


@pytest.mark.parametrize(
    ("name", "inside", "chosen"),
    [("feed", "", ""), ("feed", "gtfs/", ""), ("feed", "", "trips.txt"), ("feed.zip", "export/gtfs/", "")],
)
def test_a_feed_may_be_a_folder_or_lie_in_one(tmp_path, name, inside, chosen):
    path = write_feed(tmp_path / name, tables(CROSSING), inside) / chosen
    site = planner.import_ferries(path, date=MONDAY).scenario
    assert (site.name, sailed(site)) == ("Feed", ["A 07:00, B 07:10"])


@pytest.mark.parametrize(
    ("encoding", "change"),
    [
        ("utf-8-sig", str),
        ("utf-16", str),
        ("cp1252", str),
        ("utf-8", lambda text: text.replace("\n", "\r\n\r\n")),
        ("utf-8", lambda text: text.replace(",", ";").replace(".", ",")),
        ("utf-8", lambda text: text.replace(",", " , ").replace("_id", "_ID")),
        ("utf-8", lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text)),
        ("utf-8", lambda text: "Exported today\n" + text.replace(",07:", ",7:")),
    ],
)
def test_tables_are_read_as_people_save_them(read, tmp_path, encoding, change):
    texts = tables(CROSSING, stops=STOPS | {"A": ("Ås", 0, 0)}, shapes={"s": [(0, 0), (0, 10)]})
    path = write_feed(tmp_path / "feed.zip", {name: change(text) for name, text in texts.items()}, "", encoding)
    with zipfile.ZipFile(path, "a") as packed:
        packed.writestr("__MACOSX/._stop_times.txt", b"\0\5")
    assert planner.import_ferries(path, date=MONDAY).scenario == read(texts).scenario


@pytest.mark.parametrize("kind", [4, 1000, 1004, 1021, 1200])
def test_ferry_routes_are_read_and_the_rest_is_listed(read, kind):
    routes = f"route_id,route_short_name,route_type\nF,,{kind}\nbus,12,3\nair,,1100\nfast,,400\n"
    others = [trip("A 08:00, D 08:05", route_id=id) for id in ("bus", "air", "fast")]
    imported = read(tables(CROSSING, *others, routes=routes))
    assert sailed(imported.scenario) == ["A 07:00, B 07:10"]
    assert imported.summary.left_out == {"not a ferry route": ["route 12", "route air", "route fast"]}


def test_faults_in_what_no_ferry_uses_do_not_matter(read):
    texts = tables(CROSSING, trip("D 09:00, X 08:00", route_id="bus"))
    texts["stops"] += "D,Another dock,10,50,\nE,Entrance,,,\n"
    assert sailed(read(texts).scenario) == ["A 07:00, B 07:10"]


@pytest.mark.parametrize(
    ("day", "times"),
    [(MONDAY, ["07:00"]), (TUESDAY, ["09:00"]), (SATURDAY, ["07:00", "09:00"]), ("2030-12-31", ["07:00"])],
)
def test_dates_add_to_the_weekly_calendar_and_take_from_it(read, day, times):
    changes = DATES + "week,20300108,2\nfair,20300108,1\nweek,20300112,1\nfair,20300112,1\n"
    texts = tables(CROSSING, trip("A 09:00, B 09:10", service_id="fair"), calendar_dates=changes)
    assert [ferry.timetable[0][0] for ferry in read(texts, date=day).scenario.ferries] == times


def test_dates_alone_are_a_calendar(read):
    lost = trip("A 09:00, B 09:10", service_id="lost")
    texts = tables(CROSSING, lost, calendar=None, calendar_dates=DATES + "week,20300107,1\n")
    imported = read(texts, date=datetime.date(2030, 1, 7))
    assert sailed(imported.scenario) == ["A 07:00, B 07:10"]
    assert imported.summary.left_out == {"whose service is in no calendar": ["trip t2"]}


@pytest.mark.parametrize(
    ("day", "offered"),
    [
        (SATURDAY, ("2030-01-09", "2030-01-10", "2030-01-11", "2030-01-14")),
        ("2031-01-01", ("2030-12-26", "2030-12-27", "2030-12-30", "2030-12-31")),
    ],
)
def test_with_no_service_the_nearest_dates_that_have_some_are_given(read, day, offered):
    with pytest.raises(Ambiguous, match=f"no ferry sails on .* {day}. .* between 2030-01-01 and 2030-12-31") as asked:
        read(tables(CROSSING), date=day)
    assert asked.value.choices == offered
    assert all(choice in str(asked.value) for choice in offered)


def test_a_date_is_asked_for_only_if_it_matters(read, tmp_path):
    assert "Every date with sailings has these same ones." in read(tables(CROSSING), date=None).summary.notes
    texts = tables(CROSSING, trip("A 09:00, B 09:10", service_id="fair"), calendar_dates=DATES + "fair,20300112,1\n")
    with pytest.raises(Ambiguous, match=r"differ from day to day.*--date 2030-"):
        read(texts, date=None)
    contents = describe(tmp_path / "feed.zip")
    assert (contents.role, len(contents.dates)) == ("ferries", 261 + 1)


def test_frequencies_repeat_a_trip_up_to_their_end(read):
    every = EVERY + "t1,06:00:00,06:40:00,1200,1\nt1,06:40:00,07:00:00,900,0\n"
    imported = read(tables(trip("A 00:00, B 00:10"), frequencies=every))
    assert sailed(imported.scenario) == [
        *("A 06:00, B 06:10", "A 06:20, B 06:30", "A 06:40, B 06:50", "A 06:55, B 07:05")
    ]
    assert len({ferry.vessel for ferry in imported.scenario.ferries}) == 4
    assert "For 1 trip the feed gives only an interval" in imported.summary.notes[1]


@pytest.mark.parametrize(
    ("day", "ferries"),
    [
        (MONDAY, ["A 23:50, B 24:10", "B 25:00, A 25:20"]),
        (TUESDAY, ["50% 00:00, B 00:10", "B 01:00, A 01:20", "A 23:50, B 24:10", "B 25:00, A 25:20"]),
        (SATURDAY, ["50% 00:00, B 00:10", "B 01:00, A 01:20"]),
    ],
)
def test_trips_past_midnight_count_on_their_own_day_and_the_next(read, day, ferries):
    imported = read(tables(trip("A 23:50, B 24:10"), trip("B 25:00, A 25:20")), date=day)
    assert sailed(imported.scenario) == ferries
    assert ("2 from the night before" in imported.summary.notes[0]) == (day != MONDAY)


def test_frequencies_of_the_day_before_count_too(read):
    texts = tables(trip("A 00:00, B 00:10"), frequencies=EVERY + "t1,23:00:00,25:00:00,2700,1\n")
    assert sailed(read(texts, date=SATURDAY).scenario) == ["A 00:30, B 00:40"]


def test_a_vessel_waits_over_midnight(read):
    texts = tables(trip("B 00:10, A 00:20", block_id="1"), trip("A 23:40, B 23:50", block_id="1"))
    assert sailed(read(texts, date=TUESDAY).scenario) == ["B 00:00, B 00:10, A 00:20", "A 23:40, B 23:50"]


def test_times_that_start_again_at_midnight_are_taken_as_the_next_day(read):
    imported = read(tables(trip("A 23:50, B 00:10")), date=TUESDAY)
    assert sailed(imported.scenario) == ["50% 00:00, B 00:10", "A 23:50, B 24:10"]
    assert "Times that start again from 00:00 were taken as past midnight." in imported.summary.notes


@pytest.mark.parametrize(
    ("zone", "ferries"),
    [
        ("Europe/London", ["A 22:30, B 22:40", "A 23:20, B 23:30"]),
        ("Europe/Helsinki", ["A 00:30, B 00:40", "A 01:20, B 01:30", "A 24:30, B 24:40"]),
    ],
)
def test_times_are_moved_to_the_sites_zone_and_its_day_is_whole(read, zone, ferries):
    texts = tables(trip("A 00:20, B 00:30"), trip("A 23:30, B 23:40"))
    imported = read(texts, Scenario(timezone=zone), date=TUESDAY)
    assert (sailed(imported.scenario), imported.scenario.timezone) == (ferries, zone)
    assert f"h to the site's {zone}." in " ".join(imported.summary.notes)


def test_an_unknown_zone_is_noted(read):
    imported = read(tables(CROSSING, agency="agency_timezone\nMars/Olympus\n"))
    assert imported.scenario.timezone is None
    assert "Its time zone, 'Mars/Olympus', is not known." in imported.summary.notes


def test_a_second_import_doubles_nothing_and_keeps_feeds_vessels_apart(read):
    site = read(texts := tables(trip("A 07:00, B 07:10", block_id="1"))).scenario
    again = read(texts, site)
    assert again.scenario == site
    assert again.summary.left_out == {"which the site has already": ["07:00 Ash Quay to Birch Pier"]}
    other = read(tables(trip("B 07:00, A 07:10", block_id="1")), site)
    assert (other.scenario.lanes, len({ferry.vessel for ferry in other.scenario.ferries})) == (site.lanes, 2)
    assert "The site keeps 1 other ferry on these lanes" in other.summary.notes[1]


def test_trips_that_go_nowhere_are_listed(read):
    imported = read(tables(CROSSING, trip("A 08:00"), trip("A 09:00, A 10:00")))
    assert (len(imported.scenario.ferries), list(imported.summary.left_out.values())) == (1, [["trip t2"], ["trip t3"]])


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("routes", ",4", ",3", "there are no ferries in it. A ferry's route_type is 4, "),
        ("trips", ",F,", ",G,", "there are no ferries in it: its ferry routes have no trips"),
        ("trips", "week,,\n", "week,,\nt1,F,week,9,\n", "trips.txt, row 3: the trip_id 't1' is used twice"),
        ("stops", None, None, "the feed has no stops.txt"),
        ("stops", "stop_lat", "north", "stops.txt: it has no column stop_lat"),
        ("stops", "50.01,", "150.01,", "stops.txt, row 3: (10, 150.01) is no longitude and latitude"),
        ("stops", "50.01,", "NaN,", "stops.txt, row 3: stop_lat 'NaN'"),
        ("stops", "Birch Pier", "Birch, Old, Pier", "stops.txt: row 3 has 7 cells, but the header has 5"),
        ("stops", "C,Cedar", "B,Cedar", "stops.txt, row 4: the stop_id 'B' is used twice"),
        ("calendar", None, None, "the feed has neither calendar.txt nor calendar_dates.txt"),
        ("calendar", "20301231", "20301331", "calendar.txt, row 2: end_date '20301331' is not a date"),
        ("calendar", "week,1", "week,2", "calendar.txt, row 2: monday must be 0 or 1, not '2'"),
        ("calendar", "1,1,1,1,1", "0,0,0,0,0", "its calendar gives its ferries no date to sail on"),
        ("stop_times", ",B,", ",X,", "stop_times.txt, row 3: there is no stop 'X' in stops.txt"),
        ("stop_times", "07:10", "06:50", "stop_times.txt, row 3: the timetable runs backwards: 06:50 follows 07:00"),
        ("stop_times", "07:10:00", "soon", "stop_times.txt, row 3: arrival_time: 'soon' is not a clock time"),
        ("stop_times", "07:10:00", "", "stop_times.txt, row 3: a trip's last call needs a time"),
        ("stop_times", "07:10", "990:10", "stop_times.txt, row 3: 990:10 is past the limit"),
        ("stop_times", ",B,2\n", "", "stop_times.txt: row 3 ends after 3 of its 5 cells"),
        ("stop_times", ",B,2", ",B,two", "stop_times.txt, row 3: stop_sequence 'two'"),
        ("frequencies", "", EVERY + "t1,07:00:00,08:00:00,0,1", "frequencies.txt, row 2: it needs a start_time"),
        ("frequencies", "", EVERY + "t1,09:00:00,08:00:00,60,1", "frequencies.txt, row 2: the timetable runs back"),
        ("frequencies", "", EVERY + "t1,00:00:00,40:00:00,1,1", "more calls in a day than the limit of 200,000"),
    ],
)
def test_a_bad_feed_is_refused_with_its_table_and_row(read, table, old, new, message):
    texts = tables(CROSSING)
    text = texts.pop(table, "")
    with pytest.raises(planner.InputError, match=rf"feed\.zip: .*{re.escape(message)}"):
        read(texts if old is None else texts | {table: text.replace(old, new)})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"date": "2030-02-30"}, "the calendar has no date 2030-02-30"),
        ({"date": "7/1/2030"}, "'7/1/2030' is not a date written as YYYY-MM-DD"),
        ({"value": 0}, "the ferries' value must be above 0"),
        ({"value": float("nan")}, "the ferries' value must be above 0"),
        ({"value": "seats"}, "the ferries' value must be a number, not 'seats'"),
        ({"wait_min": -1}, "the longest wait must be from 0 to 1,440 minutes"),
        ({"bbox": (0, 0, 1, 1)}, "there are no sailings in it that can be used. Left out 1, outside the box"),
        ({"into": read_scenario(fork())}, "the site is drawn on a plane of its own"),
    ],
)
def test_bad_options_are_refused(read, options, message):
    with pytest.raises(planner.InputError, match=re.escape(message)):
        read(tables(CROSSING), **options)


def test_what_is_not_one_whole_feed_is_refused(tmp_path):
    texts = tables(CROSSING)
    write_feed(tmp_path / "two.zip", {f"{folder}/{name}": texts[name] for folder in "ab" for name in texts})
    (tmp_path / "cut.zip").write_bytes(write_feed(tmp_path / "feed.zip", texts).read_bytes()[:-40])
    (tmp_path / "empty").mkdir()
    for name, message in (("two.zip", "several feeds"), ("cut.zip", "cut off"), ("empty", "not that of one GTFS")):
        with pytest.raises(planner.InputError, match=message):
            planner.import_ferries(tmp_path / name)
    with pytest.raises(planner.InputError, match="a GTFS feed, which gives ferries, but no streets"):
        planner.import_streets(tmp_path / "feed.zip")
