"""Each limit is stated, lets through what is at it, and refuses what is past it."""

import bz2
import gzip
import json
import re
import struct
import zipfile
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import planner
from planner import files, limits
from planner.errors import Ambiguous
from planner.files import parsing, reading
from planner.importers.osm import packing
from planner.missions.alarm import game as alarm
from planner.missions.escort import harbour, moves
from planner.missions.rounds import game as rounds
from planner.missions.rounds.settings import MOST_SHIFT_STEPS
from planner.missions.streets import table
from planner.plans.brief import Brief
from planner.plans.scoring import score
from planner.scenario import edits
from planner.scenario.storage import read_scenario
from tests.fuzz import seeds
from tests.fuzz.mutations import zipped
from tests.support import gis, osm, sites

STATED = {
    "a file": limits.FILE,
    "levels of nesting": limits.DEPTH,
    "a file unpacked": limits.UNPACKED,
    "times that a GZ or BZ2 file grows": limits.PACKING,
    "files in an archive": limits.MEMBERS,
    "cells in a workbook": limits.CELLS,
    "rows or features in a file": limits.FEATURES,
    "lines or rows read as streets": limits.STREET_LINES,
    "lines or rows read as ferries": limits.FERRY_LINES,
    "calls of a day's ferries": limits.CALLS,
    "a picture": limits.PICTURE,
    "a picture's pixels": limits.PIXELS,
    **limits.ITEMS,
    "units of a mission": limits.UNITS,
    "days of a roster": limits.DAYS,
    "any number": {1e15: "10¹⁵"}.get(limits.LARGEST),
    "`routes`, `sweep`: the table of quickest paths": f"{table.MOST_BYTES / 1e9} GB",
    "`alarm`: pairs of a junction and a target in reach": alarm.MOST_REACH,
    "`alarm`: one sensor's targets in one guard's reach": alarm.MOST_IN_BEAT,
    "`rounds`: targets": rounds.MOST_TARGETS,
    "`rounds`: steps of one walk": rounds.MOST_STEPS,
    "`rounds`: steps of a shift": MOST_SHIFT_STEPS,
    "`escort`: stations": harbour.MOST_STATIONS,
    "`escort`: steps": harbour.MOST_STEPS,
    "`escort`: moves in a step": moves.MOST_MOVES,
    "`escort`: moves in all steps": moves.MOST_ARCS,
}
LINES = [gis.line((0, 0), (0, 1)), gis.line((0, 1), (1, 1)), gis.line((0, 1), (0, 2))]


@pytest.fixture
def lower(monkeypatch):
    def lowered(name, most):
        if name in limits.ITEMS:
            monkeypatch.setitem(limits.ITEMS, name, limits.ITEMS[name]._replace(most=most))
        else:
            monkeypatch.setattr(limits, name, getattr(limits, name)._replace(most=most, unit=""))

    return lowered


def nested(levels):
    return json.loads("[" * levels + "]" * levels)


def test_the_page_states_every_limit_as_the_code_has_it():
    page = (Path(__file__).parents[2] / "docs/limits.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"^\| (?!what|---)(.*?) \| (.*?) \|", page, re.MULTILINE))
    assert rows == {what: f"{most:,}" if isinstance(most, int) else str(most) for what, most in STATED.items()}
    assert {one for one in vars(limits).values() if isinstance(one, limits.Limit)} <= set(STATED.values())


TEXTS = st.text('[]{}"\\é:', max_size=5)
VALUES = st.recursive(TEXTS, lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXTS, inner), max_leaves=4)


@given(VALUES, st.lists(st.dictionaries(TEXTS, VALUES, max_size=1), max_size=3), st.integers(1, 9))
def test_the_outline_counts_what_a_parser_finds_wherever_the_chunks_end(other, edges, chunk):
    def depth(value):
        inner = value.values() if isinstance(value, dict) else value
        return 0 if isinstance(value, str) else 1 + max(map(depth, inner), default=0)

    top = {"nodes": other, "edges": edges, "more": {"edges": [{}]}}

    def parsed(levels, entries):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(parsing, "CHUNK", chunk)
            patch.setattr(limits, "DEPTH", limits.DEPTH._replace(most=levels))
            return files.parse_json(json.dumps(top), Path("a"), {"edges": limits.Limit(entries, "{count} edges")})

    assert parsed(depth(top), len(edges)) == top
    with pytest.raises(planner.InputError, match="nested"):
        parsed(depth(top) - 1, len(edges))
    with pytest.raises(planner.InputError, match=f"{len(edges)} edges"):
        parsed(depth(top), len(edges) - 1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_tally_finds_words_across_chunks(tmp_path, monkeypatch, encoding):
    monkeypatch.setattr(reading, "CHUNK", 23)
    (tmp_path / "a").write_text("<edge a/><edges><wpt " * 40, encoding=encoding)
    assert files.tally(tmp_path / "a", ["<edge ", "<wpt "]) == {"<edge ": 40, "<wpt ": 40}


def test_what_is_nested_as_deep_as_can_be_set_opens_again(tmp_path):
    site = planner.set_mission(read_scenario(sites.fork()), "day", today=nested(61))
    planner.save(site, tmp_path / "site.json")
    assert planner.load(tmp_path / "site.json") == site
    with pytest.raises(planner.InputError, match="limit of 64 levels"):
        planner.set_mission(site, "day", today=nested(62))


def test_a_plan_that_opens_can_be_kept_in_its_scenario(tmp_path):
    def plan(levels):
        (tmp_path / "plan.json").write_text(json.dumps(json.loads(seeds.plan_file("sweep")) | {"a": nested(levels)}))
        return planner.load_plan(tmp_path / "plan.json")

    planner.save(edits.keep_plan(seeds.site("sweep"), plan(61)), tmp_path / "site.json")
    assert planner.load(tmp_path / "site.json").plans == (plan(61),)
    with pytest.raises(planner.InputError, match="limit of 64 levels"):
        plan(62)


def test_a_file_too_large_to_open_is_not_saved(tmp_path, lower):
    planner.save(site := read_scenario(sites.fork()), path := tmp_path / "site.json")
    lower("FILE", path.stat().st_size)
    with pytest.raises(planner.InputError, match=r"site\.json: the file is past the limit"):
        planner.save(edits.keep_plan(site, seeds.result("routes").plan), path)
    assert planner.load(path) == site


@pytest.mark.parametrize("root", ["kml", "gpx", "graphml"])
def test_xml_may_be_nested_up_to_the_limit(tmp_path, root):
    for levels, cause in ((63, "nothing in it|no graph"), (64, "limit of 64 levels")):
        (tmp_path / "a.xml").write_text(f"<{root}>{'<a>' * levels}{'</a>' * levels}</{root}>")
        with pytest.raises(planner.InputError, match=cause):
            planner.import_streets(tmp_path / "a.xml")


@pytest.mark.parametrize("group", limits.ITEMS)
def test_a_list_opens_at_its_limit_and_not_past_it(tmp_path, lower, group):
    planner.save(site := seeds.site("alarm"), tmp_path / "site.json")
    lower(group, size := len(getattr(site, group)))
    assert planner.load(tmp_path / "site.json") == site
    lower(group, size - 1)
    with pytest.raises(planner.InputError, match=f"{size} {group} are past the limit of {size - 1}"):
        planner.load(tmp_path / "site.json")


@pytest.mark.parametrize("suffix", [*gis.WRITERS, "graphml", "osm", "pbf"])
def test_too_many_lines_ask_for_a_box(tmp_path, lower, suffix):
    writers = gis.WRITERS | {"graphml": gis.write_graphml}
    path = tmp_path / f"a.{suffix}"
    if suffix in ("osm", "pbf"):
        text = osm.osm_xml([osm.road((0, 0), (0, 1)), osm.road((0, 1), (1, 1)), osm.road((0, 1), (0, 2))]).encode()
        path.write_bytes(text if suffix == "osm" else seeds.pbf(text))
    else:
        writers[suffix](path, LINES)
    lower("STREET_LINES", 3)
    assert len(planner.import_streets(path).scenario.edges) == 3
    lower("STREET_LINES", 2)
    with pytest.raises(Ambiguous, match=r"more lines than the limit of 2 .*--bbox") as asked:
        planner.import_streets(path)
    assert asked.value.option == "bbox"
    assert len(planner.import_streets(path, bbox=(9, 49, 11, 51)).scenario.edges) == 3


@pytest.mark.parametrize(
    ("maker", "settings"),
    [(sites.fork, "vehicles"), (sites.yard, "guards"), (sites.yard, "posts"), (sites.crossing, "boats")],
)
def test_too_many_units_are_named(maker, settings):
    with pytest.raises(planner.InputError, match=f"{settings} must be within the limit of 500 units"):
        planner.solve(read_scenario(maker(**{settings: ["depot"] * 501 if settings == "posts" else 501})))


@pytest.mark.parametrize("name", ["a.kmz", "a.osm.gz", "a.osm.bz2", "a.pbf"])
def test_what_unpacks_past_the_limit_is_refused(tmp_path, lower, name):
    pack = {"kmz": lambda data: zipped({"doc.kml": data}), "gz": gzip.compress, "bz2": bz2.compress}
    (tmp_path / name).write_bytes(pack.get(name.rpartition(".")[2], seeds.pbf)(seeds.extract()))
    lower("UNPACKED", 300)
    with pytest.raises(planner.InputError, match="unpacked, it is past the limit of 300"):
        planner.import_streets(tmp_path / name)


def test_a_stream_that_grows_too_fast_is_refused(tmp_path):
    (tmp_path / "a.osm.gz").write_bytes(gzip.compress(b"<osm>" + b" " * packing.SAMPLE))
    with pytest.raises(planner.InputError, match="200 times its size"):
        planner.import_streets(tmp_path / "a.osm.gz")


def test_a_workbook_that_understates_a_part_is_not_unpacked_further(tmp_path):
    members = dict(seeds.workbook("targets"))
    members["xl/worksheets/sheet1.xml"] = members.pop("xl/worksheets/sheet1.xml")
    data = bytearray(zipped(members))
    struct.pack_into("<I", data, data.rindex(b"PK\1\2") + 24, 100)
    (tmp_path / "a.xlsx").write_bytes(data)
    with pytest.raises(planner.InputError, match="cut off or damaged"):
        planner.import_targets(tmp_path / "a.xlsx", seeds.town())


def test_a_packing_that_cannot_be_bounded_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.kmz", "w", zipfile.ZIP_BZIP2) as packed:
        packed.writestr("doc.kml", gis.kml_text(all=LINES))
    with pytest.raises(planner.InputError, match="Unpack it first"):
        planner.import_streets(tmp_path / "a.kmz")


@pytest.mark.parametrize(
    "row",
    [
        '<row><c r="XFD9999"><v>1</v></c></row>',
        "<row><c\nr='xfd9999'><v>1</v></c></row>",
        '<row r="99999999"><c><v>1</v></c></row>',
    ],
)
def test_a_far_cell_is_refused_however_it_is_written(tmp_path, row):
    sheet = {"xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{row}</sheetData></worksheet>"}
    (tmp_path / "a.xlsx").write_bytes(zipped(seeds.workbook("targets") | sheet))
    with pytest.raises(planner.InputError, match="more cells than the limit of 20,000,000"):
        planner.import_targets(tmp_path / "a.xlsx", seeds.town())


def test_a_figure_above_the_largest_number_opens_again(tmp_path):
    raw = sites.fork(kind="sweep", speed_kmh=0.001)
    raw["edges"][0]["length_m"] = 1e15
    plan = score(Brief.of(read_scenario(raw)), {"routes": [["e", "e", "w", "w"]]}, "best").plan
    planner.save_plan(plan, tmp_path / "plan.json")
    assert planner.load_plan(tmp_path / "plan.json").longest_s == pytest.approx(7.2e18)


def test_an_alarm_that_is_surely_too_large_is_listed_as_a_problem(monkeypatch):
    site = read_scenario(sites.yard(posts=None, guards=1))
    # Each of the two targets is in reach of its own junction and of the gate, but only the gate's way passes the hub.
    for most, found in ((4, False), (1, True)):
        monkeypatch.setattr("planner.missions.alarm.problems.MOST_REACH", most)
        assert any("too large" in problem.message for problem in planner.check(site)) == found


def test_an_alarms_reach_is_judged_from_a_sample_before_it_is_counted(monkeypatch):
    raw, searched = sites.grid(8, 0), []
    raw["targets"] = [{"id": one["id"], "node": one["id"], "value": 1} for one in raw["nodes"]]
    raw["sensors"] = [{"id": "all", "x": 0, "y": 0, "radius_m": 9999}]
    raw["missions"] = [{"id": "m", "kind": "alarm", "speed_kmh": 3.6, "attack_time_s": 250, "guards": 1}]
    brief, rows = Brief.of(read_scenario(raw)), alarm._rows
    pairs = alarm.build_game(brief.scenario, brief.settings).reach.nnz
    monkeypatch.setattr(alarm, "_rows", lambda *given: searched.append(len(given[1])) or rows(*given))
    monkeypatch.setattr(alarm, "SAMPLED", 20)
    monkeypatch.setattr(alarm, "MOST_REACH", 1.2 * pairs)
    assert alarm.build_game(brief.scenario, brief.settings).reach.nnz == pairs
    monkeypatch.setattr(alarm, "MOST_REACH", 0.8 * pairs)
    with pytest.raises(planner.InputError, match="fix the posts"):
        alarm.build_game(brief.scenario, brief.settings)
    assert searched == [20, 64, 20]
