import csv
import json
import os
import signal
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path

import gpxpy
import pytest

import planner
from tests.support.osm import degrees, town, write_osm
from tests.support.papers import ODD_NAME, pages
from tests.support.sites import fork, grid
from ui.cli import main

WATCHBILL = str(Path(sys.executable).with_name("watchbill"))


@pytest.fixture
def run(tmp_path, monkeypatch, capsys, compiled):
    monkeypatch.chdir(tmp_path)

    def run(line, *more, code=0):
        assert main([*line.split(), *more]) == code
        said = capsys.readouterr()
        return said.err if code else said.out

    return run


@pytest.fixture
def solved(run):
    write_osm(Path("map.osm"), town())
    Path("places.csv").write_text(
        f"name,lon,lat,value,instructions\n{ODD_NAME},10,50,9137,Try the lock\nMill,10.005,50.005,7,\n",
        encoding="utf-8",
    )
    run("import map.osm --as streets --out site.json")
    run("import places.csv --as targets --into site.json --out site.json")
    run(
        "mission site.json night --kind routes vehicles=2 shift_s=600 start=23:59", "depot={},{}".format(*degrees(3, 2))
    )
    Path("site.json").write_text(json.dumps(json.loads(Path("site.json").read_bytes()) | {"timezone": "Europe/Berlin"}))
    run("solve site.json --out plan.json")


def test_there_is_a_sheet_for_each_vehicle_and_day(run, solved):
    assert "afresh" in run("export site.json plan.json --from 2030-01-07 --days 2 --out week.pdf")
    sheets = pages("week.pdf")
    for text, (unit, day) in zip(
        [text for text in sheets if "Page 1 of" in text],
        [(1, "Monday 7"), (2, "Monday 7"), (1, "Tuesday 8"), (2, "Tuesday 8")],
        strict=True,
    ):
        assert f"Vehicle {unit} {day} January 2030" in text
    for words in (
        "23:59 From Street 2 / Avenue 3, head",
        "Past midnight: it is now Tuesday 8 January 2030 00:00",
        ODD_NAME,
        "Try the lock",
        "Arrive back",
        "OpenStreetMap",
    ):
        assert words in " ".join(sheets)
    assert not any(secret in text for text in sheets for secret in ("9137 ", "9,137", "%", "TRAINING"))


def test_a_long_sheet_runs_on_with_no_row_lost(run):
    raw = grid(3, 1, vehicles=1, shift_s=1e5)
    raw["targets"] = [{"id": "t", "node": "1,1", "value": 1, "instructions": "\n".join(f"note-{n}" for n in range(70))}]
    Path("site.json").write_text(json.dumps(raw))
    lottery = [{"probability": 1, "routes": [["h1,1"] * 90]}]
    Path("plan.json").write_text(
        json.dumps({"format": 1, "mission": "day", "kind": "routes", "strategy": {"lottery": lottery}})
    )
    run("export site.json plan.json --paper letter --seed 1 --out day.pdf")
    sheets = pages("day.pdf")
    assert all(f"Page {n} of {len(sheets)}" in text and "TRAINING ONLY" in text for n, text in enumerate(sheets, 1))
    assert (" ".join(sheets).count("U-turn"), " ".join(sheets).count("note-")) == (89, 70)


def test_the_gpx_is_the_same_drive_with_times(run, solved):
    run("export site.json plan.json --from 2030-01-07 --roster roster.json --out day.pdf")
    assert "Used roster" in run("export site.json plan.json --roster roster.json --out day.gpx")
    gpx = gpxpy.parse(Path("day.gpx").read_text(encoding="utf-8"))
    lengths = {edge.id: edge.length_m for edge in planner.load("site.json").edges}
    for track, route in zip(gpx.tracks, json.loads(Path("roster.json").read_bytes())["days"][0]["routes"], strict=True):
        first, last = track.segments[0].points[0], track.segments[0].points[-1]
        metres = sum(lengths[id] for id in route)
        assert (first.longitude, first.latitude) == (last.longitude, last.latitude) == degrees(3, 2)
        assert first.time == datetime(2030, 1, 7, 22, 59, tzinfo=UTC)
        assert track.length_2d() == pytest.approx(metres, rel=0.005)
        assert (last.time - first.time).total_seconds() == pytest.approx(metres * 3.6 / 30, abs=0.1)
    assert {point.name.partition(" ")[2] for point in gpx.waypoints} == {ODD_NAME, "Mill"}


def test_a_roster_is_never_stretched_or_reused_for_another_plan(run, solved):
    run("export site.json plan.json --from 2030-01-07 --roster roster.json --out day.gpx")
    assert "holds 1 day from 2030-01-07" in run(
        "export site.json plan.json --days 2 --roster roster.json --out x.gpx", code=2
    )
    run("mission site.json night vehicles=1")
    assert "plan.json: the plan is out of date: the settings" in run("export site.json plan.json --out x.gpx", code=2)
    run("solve site.json --out plan.json")
    assert "roster.json: the roster is out of date: the settings (vehicles) have changed" in run(
        "export site.json plan.json --roster roster.json --out x.gpx", code=2
    )


def test_a_saved_roster_is_renamed_drawn_again_and_reprinted_in_part(run, solved):
    def days():
        return json.loads(Path("r.json").read_bytes())["days"]

    export = "export site.json plan.json --roster r.json"
    run(f"{export} --from 2030-01-07 --days 3 --unit Alpha --out all.csv")
    before = days()
    run(f"{export} --from 2030-01-08 --days 1 --redraw 2030-01-08 --per-unit --out one.pdf", "--unit", "../A:B")
    assert [day.get("draw") for day in days()] == [None, 2, None]
    assert days()[::2] == before[::2]
    assert sorted(path.name for path in Path().glob("*.pdf")) == ["one 1 A B.pdf", "one 2 Vehicle 2.pdf"]
    assert all("../A:B Tuesday 8 January" in text and ", draw 2" in text for text in pages("one 1 A B.pdf"))
    run(f"{export} --pack --out pack.pdf")
    assert f"Drawn again: 2030-01-08 (draw 2{days()[1]['mark']})" in pages("pack.pdf")[0]


def test_a_local_site_gives_gpx_once_it_is_anchored(run):
    run("demo fairground --out f.json")
    assert "Name one with --mission" in run("export f.json f.json --out f.gpx", code=2)
    assert "--anchor LON,LAT" in run("export f.json f.json --mission one --out f.gpx", code=2)
    run("export f.json f.json --mission one --anchor 10,50 --out f.gpx")
    bounds = gpxpy.parse(Path("f.gpx").read_text(encoding="utf-8")).get_bounds()
    assert (bounds.min_longitude, bounds.max_latitude) == pytest.approx((10, 50), abs=0.02)


def test_curves_comparisons_and_simulations_write_their_numbers(run):
    def table(name):
        return list(csv.DictReader(Path(name).read_text(encoding="utf-8-sig").splitlines()))

    raw = fork()
    raw["missions"].append(raw["missions"][0] | {"id": "shut", "closed": ["w"]})
    Path("s.json").write_text(json.dumps(raw))
    assert "2 vehicles: attacker expects 0" in run("curve s.json --mission day --values 1,2 --out c.csv")
    assert [(row["vehicles"], row["optimal"]) for row in table("c.csv")] == [("1", "true"), ("2", "true")]
    assert "Worse off: Shed (4 to 6)" in run("compare s.json --mission shut --against day --out m.csv --targets t.csv")
    assert ([row["mission"] for row in table("m.csv")], table("t.csv")[0]["after"]) == (["day", "shut"], "6.0")
    run("solve s.json --mission day --out p.json")
    assert "Of 50 days" in run("simulate s.json p.json --attacker learning --days 50 --seed 1 --out a.csv")
    assert len(table("a.csv")) == 50


def test_the_demo_is_listed_written_checked_and_printed(run):
    assert "town\tAldermere" in run("demo")
    run("demo town --out town.json")
    assert "0 errors, 0 warnings" in run("check town.json")
    assert "holds plans or rosters" in run("import map.osm --as streets --out town.json", code=2)
    run("export town.json town.json --out night.pdf")
    assert "Police station" in pages("night.pdf")[0]


def test_no_verb_overwrites_plans(run):
    run("demo town --out town.json")
    before = Path("town.json").read_bytes()
    assert "holds plans or rosters" in run("demo town --out town.json", code=2)
    assert Path("town.json").read_bytes() == before


def test_every_role_is_imported_and_the_site_goes_out_and_back(run):
    Path("ways.csv").write_text("a;b;c;d;eins\n0;0;1000;0;ja\n500;9;500;500;nein\n")
    Path("sites.csv").write_text("name,x,y\nGate,0,0\n")
    flags = "--column x=a --column y=b --column x2=c --column y2=d --crs local --units ft"
    said = run(
        f"import ways.csv --as streets {flags} --column oneway=eins --tolerance-m 5 --crossings keep --out s.json"
    )
    assert said.startswith("Read 3 streets (460 m, 2 one-way)")
    run("import sites.csv --as targets --into s.json --out s.json")
    assert "--radius-m" in run("import sites.csv --as sensors --into s.json --out s.json", code=2)
    run("import sites.csv --as sensors --radius-m 9 --layer sites --into s.json --out s.json")
    run(f"import ways.csv --as ferries {flags} --into s.json --out s.json")
    assert "no plans or rosters" in run("export s.json --out s.geojson")
    assert "1 target, 1 sensor and 2 lanes" in run("import s.geojson --as site --out back.json")
    assert planner.load("back.json") == planner.load("s.json")


def test_settings_are_read_by_what_they_hold(run):
    raw = fork()
    raw["nodes"][0]["id"] = raw["edges"][0]["from"] = raw["edges"][1]["from"] = "12"
    Path("site.json").write_text(json.dumps(raw))
    run("mission site.json day depot=12 vehicles=3 targets=fuel,shed at_least=fuel:0.5 name=1984", 'closed=["w"]')
    mission = planner.load("site.json").missions[0]
    assert mission.name == "1984"
    assert mission.settings == {
        "depot": "12",
        "vehicles": 3,
        "speed_kmh": 3.6,
        "shift_s": 200,
        "targets": ["fuel", "shed"],
        "at_least": {"fuel": 0.5},
        "closed": ["w"],
    }
    run("mission site.json day closed= depot=Fuel")
    settings = planner.load("site.json").missions[0].settings
    assert ("closed" in settings, settings["depot"]) == (False, "east")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve cut.json --out out.json", "cut.json: the file is cut off"),
        ("solve dangling.json --out out.json", "dangling.json: mission 'day': depot names node 'moon'"),
        ("solve nan.json --out out.json", "nan.json: mission 'day': shift_s must be a finite number"),
        (
            "solve island.json --out out.json",
            "island.json: mission 'day': no target can be reached and left from the depot 'isle': it is on an island",
        ),
        ("solve short.json --out out.json", "short.json: mission 'day': a shift of 5 s is too short"),
        ("check short.json", "short.json: mission 'day': a shift of 5 s is too short"),
        ("solve gone.json --out out.json", "gone.json: it cannot be read: no such file"),
        ("solve site.json --out site.json", "would overwrite an input"),
        ("solve site.json --out short.json", "short.json: this is a scenario"),
        ("solve site.json --out no/out.json", "there is no folder"),
        ("solve site.json --mission dya --out out.json", "no mission 'dya'"),
        ("solve site.json --option rho --out out.json", "NAME=VALUE"),
        ("solve site.json --time-limit 0 --out out.json", "time limit must be"),
        ("mission site.json day shift_s=5", "site.json: mission 'day': a shift of 5 s is too short"),
        ("mission site.json day speed_kmh=NaN", "speed_kmh must be a finite number"),
        ("mission site.json day vehicles=two", "vehicles must be a whole number"),
        ("mission site.json day depot=9000,9000", "no junction within"),
        ("mission site.json new", "needs a kind"),
        ("import site.json --as streets --out out.json", "site.json: this is a Watchbill scenario"),
        ("import site.json --as streets --bbox 1,2,3 --out out.json", "four numbers"),
        ("import site.json --as streets --hot-spots 3 --out out.json", "--hot-spots cannot be used with --as streets"),
        ("import site.json --as targets --out out.json", "Import the streets first"),
        (
            "export site.json plan.json --roster roster.json --out out.gpx",
            "site.json: GPX needs longitudes and latitudes",
        ),
        ("export site.json plan.json --out out.docx", "writes .pdf, .gpx, .csv, .xlsx and .geojson"),
        ("curve site.json --values 1,x --out out.csv", "numbers with commas"),
        ("curve site.json --vary depot --out out.csv", "cannot vary 'depot'"),
        ("curve site.json --out out.xlsx", "written as .csv"),
        ("compare site.json --against dya --out out.csv", "no mission 'dya'"),
        ("compare site.json --method best --against day --out out.csv", "either methods or two missions"),
        ("simulate site.json plan.json --days 0 --out out.csv", "days must be"),
        ("export site.json plan.json --pack --out out.csv", "pack is one .pdf file"),
        ("export site.json plan.json --unit A --unit B --out out.csv", "2 names, but only 1 unit"),
        ("export site.json plan.json --redraw 2030-01-01 --out out.csv", "--redraw needs --roster"),
        ("export site.json plan.json --anchor 10 --out out.gpx", "two or three numbers"),
        ("export site.json plan.json --anchor 10,95 --out out.gpx", "--anchor: lat must be at most 90"),
        ("export site.json plan.json --roster site.json --out out.csv", "holds no roster for mission 'day'"),
        ("export site.json site.json --out out.csv", "holds no plan"),
        ("export plan.json site.json --out out.pdf", "plan.json: this is a plan"),
        ("export site.json --out out.pdf", "need a PLAN"),
        ("export site.json --days 2 --out out.geojson", "need a PLAN"),
        ("import site.json --as site --into site.json --out out.json", "--into cannot be used with --as site"),
        ("import site.json --as streets --column nmae=a --out out.json", "Did you mean 'name'"),
        ("import site.json --as streets --units furlong --out out.json", "no unit 'furlong'"),
        ("import site.json --as streets --tolerance-m nan --out out.json", "tolerance must be"),
        ("demo city --out out.json", "no demo 'city'"),
        ("slove site.json", "Did you mean 'solve'"),
    ],
)
def test_bad_input_exits_2_with_its_cause_and_changes_nothing(run, tmp_path, line, message):
    island = fork(depot="isle")
    island["nodes"].append({"id": "isle", "x": 0, "y": 500})
    sites = {
        "site": fork(),
        "dangling": fork(depot="moon"),
        "nan": fork(shift_s=float("nan")),
        "island": island,
        "short": fork(shift_s=5),
    }
    for name, raw in sites.items():
        Path(f"{name}.json").write_text(json.dumps(raw))
    Path("cut.json").write_text(json.dumps(fork())[:100])
    planner.save_plan(planner.solve(planner.load("site.json")), "plan.json")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert message in run(line, code=2)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_limit_shorter_than_the_set_up_still_gives_a_plan(run):
    Path("site.json").write_text(json.dumps(grid(14, 120)))
    run("solve site.json --time-limit 0.01 --out plan.json")
    assert planner.assess(planner.load("site.json"), planner.load_plan("plan.json")).figures["attacker_utility"] < 99


@pytest.mark.skipif(os.name == "nt", reason="process groups")
def test_ctrl_c_writes_the_best_plan_so_far(run):
    Path("site.json").write_text(json.dumps(grid(14, 120)))
    command = [WATCHBILL, "solve", "site.json", "--time-limit", "600", "--out", "plan.json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, start_new_session=True
    ) as process:
        assert "attacker expects" in process.stderr.readline()
        os.killpg(process.pid, signal.SIGINT)  # A terminal signals the whole group.
        out, err = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in err, "Wrote plan.json" in out) == (0, False, True)
    assert planner.load_plan("plan.json").bound is not None


def test_printing_needs_no_screen_and_other_verbs_load_no_qt(run):
    bare = {
        name: value
        for name, value in os.environ.items()
        if name not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    }
    script = (
        "import sys; from ui.cli import main; main('demo town --out t.json'.split()); main(['check', "
        "'t.json']); sys.exit('PySide6' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], env=bare, check=True)
    subprocess.run([WATCHBILL, "export", "t.json", "t.json", "--out", "t.pdf"], env=bare, check=True)
    assert "Vehicle 1" in pages("t.pdf")[0]
