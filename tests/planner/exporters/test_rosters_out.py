import csv
import errno
import json
import os
from dataclasses import replace
from datetime import UTC, date, datetime
from pathlib import Path

import gpxpy
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import planner
from planner.errors import Cancelled
from planner.exporters.csv import CsvWriter
from planner.exporters.gpx import GpxWriter
from planner.exporters.layers import LayersWriter
from planner.exporters.order import export, unit_paths
from planner.exporters.xlsx import XlsxWriter
from planner.network.plane import EARTH
from planner.scenario import journal
from planner.scenario.model import Anchor
from planner.wording import IMPERIAL
from tests.support.papers import ODD_NAME, always, demo_order, order_of, sheets
from tests.support.sites import corridor, fork

WRITERS = {"gpx": GpxWriter, "csv": CsvWriter, "xlsx": XlsxWriter, "geojson": LayersWriter}
ANCHOR = {"lon": 10, "lat": 50}


def drive(name="Fuel", start="08:00", laps=1, **options):
    raw = fork(start=start, shift_s=200 * laps) | {"anchor": ANCHOR, "timezone": "Europe/Berlin"}
    raw["targets"][0] |= {"name": name, "instructions": name}
    return order_of(raw, always(["e", "e"] * laps), **options)


def anchored(order):
    return replace(order, scenario=replace(order.scenario, anchor=Anchor(**ANCHOR)))


@pytest.fixture
def write(tmp_path):
    def write(order, suffix):
        write.warnings = export(order, WRITERS[suffix], path := tmp_path / f"out.{suffix}")
        if suffix == "xlsx":
            return path
        text = path.read_bytes().decode("utf-8-sig")
        if suffix == "csv":
            return list(csv.DictReader(text.splitlines(keepends=True)))
        return gpxpy.parse(text) if suffix == "gpx" else json.loads(text)["features"]

    return write


@pytest.mark.parametrize(
    "name", [ODD_NAME, "<r><t>x</t></r>", "-2+3", "@SUM(A1)", "007", "東京 مرحبا 🚓", 'a,"b"', "_x000D_"]
)
def test_names_stay_text_in_every_format(write, name):
    order = drive(name, units=[name])
    (waypoint,) = write(order, "gpx").waypoints
    assert (waypoint.name, waypoint.description) == (f"0107-1-1 {name}", name)
    row = write(order, "csv")[1]
    assert {row["unit"], row["text"], row["note"]} == {"'" * (name[0] in "=-@") + name}
    assert write(order, "geojson")[2]["properties"]["text"] == name
    titles, _, cells, *_ = (
        CalamineWorkbook.from_path(path := write(order, "xlsx")).get_sheet_by_name("Cues").to_python()
    )
    assert cells[titles.index("text")] == cells[titles.index("unit")] == name
    assert "f" not in {cell.data_type for table in openpyxl.load_workbook(path) for row in table for cell in row}


def test_characters_that_xml_cannot_hold_break_nothing(write):
    order = drive("a\x00b\x1bc\uffff")
    order = replace(order, roster=replace(order.roster, units=("\ud800x",)))
    assert write(order, "gpx").waypoints[0].name == "0107-1-1 a b c"
    assert openpyxl.load_workbook(write(order, "xlsx"))["Cues"].max_row == 5


@pytest.mark.parametrize("demo", ["town", "fairground", "museum", "harbour"])
def test_every_format_holds_the_same_runs(write, demo):
    order = anchored(demo_order(demo, 2))
    runs = [run for sheet in sheets(order) for run in sheet.runs]
    texts, lengths = (
        [cue.text for run in runs for cue in run.cues],
        [run.track.length_m for run in runs if run.track.length_m],
    )
    rows, features, gpx = (write(order, suffix) for suffix in ("csv", "geojson", "gpx"))
    book = CalamineWorkbook.from_path(write(order, "xlsx"))
    titles, *cells = book.get_sheet_by_name("Cues").to_python()
    assert [row["text"] for row in rows] == [row[titles.index("text")] for row in cells] == texts
    assert [one["properties"]["text"] for one in features if one["properties"]["kind"] != "route"] == texts
    assert book.get_sheet_by_name("Roster").height == 1 + len(runs)
    assert [track.length_2d() for track in gpx.tracks if track.length_2d()] == pytest.approx(lengths, rel=0.01)
    assert {row["use"] for row in rows} == {"training only"}
    assert "training only" in gpx.description
    assert gpx.version == "1.1"
    for names in ([track.name for track in gpx.tracks], [point.name for point in gpx.waypoints]):
        assert len({name[:11] for name in names}) == len(names)
        assert max(map(len, names)) <= 30


def test_a_boat_has_a_timed_track_and_a_route_of_its_legs(write):
    gpx = write(order := demo_order("harbour"), "gpx")
    for track, route, sheet in zip(gpx.tracks, gpx.routes, sheets(order), strict=True):
        assert track.get_duration() == 7200
        assert route.length() == pytest.approx(sheet.shift.track.length_m, rel=0.01)
        assert [point.comment for point in route.points if point.name] == [cue.text for cue in sheet.shift.cues]


def test_a_round_has_each_checkpoint_once_and_a_timed_route(write):
    raw = corridor((1, 1, 1), 120) | {"anchor": ANCHOR, "timezone": "UTC"}
    order = order_of(raw, {"states": [*"ABCB"], "transitions": [[n, (n + 1) % 4, 1] for n in range(4)]}, 2)
    gpx = write(order, "gpx")
    assert [point.name for point in gpx.waypoints] == ["1 A", "2 B", "3 C"]
    assert [point.name[2:] for point in gpx.routes[1].points] == order.roster.days[1]["round"]
    assert f"{gpx.routes[1].points[1].time:%d %H:%M}" == "08 08:02"
    with pytest.raises(planner.InputError, match="2030-01-01: visit 2 is at the same target"):
        write(replace(order, roster=replace(order.roster, days=({"date": "2030-01-01", "round": ["A", "A"]},))), "gpx")


def test_gpx_warns_only_past_what_devices_take(write):
    for laps, count in ((4999, 9999), (5000, 10_001)):
        assert write(drive(laps=laps), "gpx").get_track_points_no() == count
        assert [warning.split(", and")[0] for warning in write.warnings] == ["out.gpx has 10,001 track points"] * (
            laps == 5000
        )


@pytest.mark.parametrize(
    ("day", "start", "times", "utc"),
    [
        (date(2030, 1, 7), "23:59", ["2030-01-07T23:59:00+01:00", "2030-01-08T00:02:20+01:00"], (7, 22, 59)),
        (date(2030, 3, 31), "01:59", ["2030-03-31T01:59:00+01:00", "2030-03-31T03:02:20+02:00"], (31, 0, 59)),
        (date(2030, 10, 27), "02:59", ["2030-10-27T02:59:00+02:00", "2030-10-27T02:02:20+01:00"], (27, 0, 59)),
    ],
)
def test_times_cross_midnight_and_daylight_saving(write, day, start, times, utc):
    order = drive(start=start, first=day)
    rows, track = write(order, "csv"), write(order, "gpx").tracks[0]
    assert [rows[0]["time"], rows[-1]["time"]] == times
    assert (track.get_time_bounds().start_time, track.get_duration()) == (
        datetime(2030, day.month, *utc, tzinfo=UTC),
        200,
    )
    assert openpyxl.load_workbook(write(order, "xlsx"))["Roster"]["F2"].value.isoformat() == times[1][:19]


def test_imperial_columns_say_so(write):
    first, *_, last = write(drive(lengths=IMPERIAL), "csv")
    assert (first["leg_ft"], last["total_mi"]) == ("328.1", "0.124")


@pytest.mark.parametrize(("up_deg", "bearing", "word"), [(0, 90, "east"), (90, 180, "south"), (-45, 45, "north-east")])
def test_an_anchor_places_and_turns_the_site_and_keeps_its_plan(write, tmp_path, up_deg, bearing, word):
    order = drive()
    site = replace(order.scenario, anchor=Anchor(x=-100, y=0, lon=-70.6, lat=-33.4, up_deg=up_deg))
    planner.save(site, tmp_path / "site.json")
    (tmp_path / "journal").write_bytes(journal.change_line(journal.NOTHING, site))
    assert planner.load(tmp_path / "site.json") == journal.replay(tmp_path / "journal") == site
    (fuel,) = write(order := replace(order, scenario=site), "gpx").waypoints
    towards, _, metres = EARTH.inv(-70.6, -33.4, fuel.longitude, fuel.latitude)
    assert (towards % 360, metres) == pytest.approx((bearing, 200), abs=0.02)
    assert sheets(order)[0].shift.cues[0].text == f"From Gate, head {word} on East Road"


def test_with_no_place_gpx_is_refused_and_geojson_says_where_it_went(write, tmp_path):
    order = order_of(fork(), always(["e", "e"]))
    with pytest.raises(planner.InputError, match="no place on the globe"):
        write(order, "gpx")
    assert not list(tmp_path.iterdir())
    assert write(order, "geojson")[0]["geometry"]["coordinates"][1] == [0.0008983, 0]
    assert "0° N, 0° E" in write.warnings[0]


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("fault", ["cancel", "full", "locked"])
def test_a_failed_export_leaves_every_file_as_it_was(tmp_path, monkeypatch, suffix, fault):
    order = demo_order("town", 2)
    paths = unit_paths(order, tmp_path / f"out.{suffix}")
    paths[2].write_text("old")
    opening = Path.open

    def progress(stage, share):
        if fault == "cancel" and (share or 0) > 0.6:
            raise Cancelled
        if fault == "locked":
            monkeypatch.setattr(
                Path, "open", lambda path, mode: fail(errno.EACCES) if path == paths[2] else opening(path, mode)
            )

    def fail(number):
        raise OSError(number, os.strerror(number))

    if fault == "full":
        monkeypatch.setattr(os, "fsync", lambda file: fail(errno.ENOSPC))
    message = {
        "cancel": None,
        "full": "the disk is full",
        "locked": r"Vehicle 3\.\w+: it cannot be written: it is locked",
    }
    with pytest.raises(Cancelled if fault == "cancel" else planner.InputError, match=message[fault]):
        export(order, WRITERS[suffix], paths, progress)
    monkeypatch.undo()
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {paths[2]: "old"}
