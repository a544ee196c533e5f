"""A short run on fixed seeds, and the right answer to each kind of input that the long run has tripped on."""

import json
from dataclasses import replace
from datetime import date
from itertools import product
from pathlib import Path

import pytest

import planner
from planner.editing.spreadsheet import paste_cells
from planner.missions.registry import KINDS
from planner.plans.rosters import draw_roster
from planner.plans.scoring import verify
from planner.scenario import edits, journal
from tests.fuzz import seeds
from tests.fuzz.mutations import LONG_TEXTS
from tests.fuzz.readers import READERS, is_accepted, saved


@pytest.mark.parametrize("reader", READERS)
def test_a_spoilt_input_is_carried_on_or_refused(reader, qapp):
    assert {is_accepted(reader, seed) for seed in range(16)} == {True, False}


def test_a_zero_byte_in_an_extracts_text_is_refused(tmp_path):
    path = saved(tmp_path, "a.pbf", seeds.pbf(seeds.extract()).replace(b"oneway", b"one\0ay"))
    with pytest.raises(planner.InputError, match="holds a zero byte"):
        planner.import_ferries(path)


@pytest.mark.parametrize(
    "note", [b'{"note":7}', b'{"note":{"saved":1,"path":[]}}', b'{"note":{"sa', b'{"note":' + b"[" * 9999]
)
def test_work_with_a_damaged_note_counts_as_unsaved(tmp_path, note):
    path = saved(tmp_path, "a.journal", seeds.journal_file("sweep") + note + b"\n")
    assert journal.last_note(path) == {"saved": False}


@pytest.mark.parametrize("line", [{"lists": {"nodes": [[0]]}}, {"top": {"backdrop": 1}}, {"top": []}])
def test_a_damaged_journal_is_called_so(tmp_path, line):
    path = saved(tmp_path, "a.journal", seeds.journal_file("sweep") + json.dumps(line).encode() + b"\n")
    with pytest.raises(planner.InputError, match="unsaved work is damaged"):
        journal.replay(path)


@pytest.mark.parametrize("group", ["nodes", "edges", "lanes"])
def test_what_must_be_drawn_is_not_added_by_pasting(group):
    with pytest.raises(planner.InputError, match=r"row 1: .* must be drawn on the map"):
        paste_cells(seeds.town(), group, "New", [], 0)


def test_a_length_beyond_any_site_is_refused(tmp_path):
    with pytest.raises(planner.InputError, match="row 2: km 1e\\+15 km is longer than anything"):
        planner.import_streets(saved(tmp_path, "a.csv", b"from,to,km\na,b,1e15\n"))


def test_lengths_near_nothing_are_kept_and_sketched(tmp_path):
    site = planner.import_streets(saved(tmp_path, "a.csv", b"from,to,m\na,b,1e-300\nb,c,1e-300\n")).scenario
    assert [edge.length_m for edge in site.edges] == [1e-300] * 2
    assert all(0 <= node.x < 1 and 0 <= node.y < 1 for node in site.nodes)


@pytest.mark.parametrize("cell", [{"plane": "[0,0,Infinity,1]"}, {"plane": "[0,0,1e-300,1]"}, {"drawn": "[[NaN,0]]"}])
def test_a_sites_own_columns_must_hold_real_numbers(tmp_path, cell):
    top = json.loads(seeds.site_geojson(on_globe=False))
    top["features"][0]["properties"] |= cell
    with pytest.raises(planner.InputError, match=f"column {next(iter(cell))!r} was changed"):
        planner.import_site(saved(tmp_path, "a.geojson", json.dumps(top).encode()))


@pytest.mark.parametrize(
    ("role", "table", "cause"),
    [
        ("ferries", "from,to,departs,takes\nQuay,Island,07:00,1e308", "row 2: a crossing cannot take 1e.308 min"),
        ("targets", "lon,lat,value\n10,50,1e308", "row 2: value must be at most 1e.15"),
        ("targets", "lon,lat\n1e308,1e308\n-1e308,-1e308", "row 2: .* is no longitude and latitude"),
        ("targets", f"lon,lat\n10,{LONG_TEXTS[0]}", "row 2: lat '1+' is not a coordinate"),
        ("targets", f"name,place\nBank,{LONG_TEXTS[1]}", "no columns of coordinates"),
    ],
    ids=lambda value: value[:30],
)
def test_an_outsized_cell_is_refused_with_its_row(tmp_path, role, table, cause):
    with pytest.raises(planner.InputError, match=cause):
        getattr(planner, f"import_{role}")(saved(tmp_path, "a.csv", table.encode()), seeds.town())


def test_a_very_long_cell_is_pasted_whole():
    assert paste_cells(seeds.town(), "targets", LONG_TEXTS[0], ["fuel"], 0).scenario.targets[0].name == LONG_TEXTS[0]


def test_a_shift_made_endless_after_the_solve_is_not_drawn():
    site = seeds.site("rounds")
    site = edits.put(site, "missions", edits.with_settings(site.missions[0], shift_s=1e12))
    with pytest.raises(planner.InputError, match="Shorten it"):
        draw_roster(site, verify(site, seeds.result("rounds").plan), date(2030, 1, 7), 1)


def test_a_graphs_shape_must_hold_real_numbers(tmp_path):
    data = seeds.layer("graphml", "streets")["seed.graphml"].replace(b"10.001 50,", b"nan 50,")
    with pytest.raises(planner.InputError, match="edge 1: a coordinate of its geometry is not a number"):
        planner.import_streets(saved(tmp_path, "a.graphml", data))


def test_half_a_character_is_imported_as_the_mark_for_a_broken_one(tmp_path):
    data = seeds.layer("geojson", "sensors")["seed.geojson"].replace(b"school", b"school\\ud800")
    site = planner.import_sensors(saved(tmp_path, "a.geojson", data), seeds.town()).scenario
    assert "school\ufffd" in [sensor.id for sensor in site.sensors]


@pytest.mark.parametrize("kind", KINDS)
def test_each_setting_may_be_as_small_or_as_large_as_a_number_can(kind):
    site, refused = seeds.site(kind), []
    for name, value in product(KINDS[kind].settings.asks(), (5e-324, 1e-300, 1e-6, 1e15)):
        try:
            planner.check(planner.set_mission(site, site.missions[0].id, **{name: value}))
        except planner.InputError:
            refused.append((name, value))
    assert ("speed_kmh", 5e-324) in refused


def test_a_line_that_stays_at_one_point_is_no_sensors_area(tmp_path):
    table = 'name,wkt\nA,"LINESTRING (10 50, 10 50)"\nB,"POLYGON ((10 50, 10.001 50, 10 50.001, 10 50))"\n'
    site = planner.import_sensors(saved(tmp_path, "a.csv", table.encode()), replace(seeds.town(), sensors=())).scenario
    assert [sensor.name for sensor in site.sensors] == ["B"]


def test_a_long_code_page_is_refused_by_its_first_letters(tmp_path):
    for name, data in seeds.layer("shp", "streets").items():
        saved(tmp_path, f"a{Path(name).suffix}", data)
    saved(tmp_path, "a.cpg", b"9" * 200_000 + b"x")
    with pytest.raises(planner.InputError, match="not the name of a text encoding"):
        planner.import_streets(tmp_path / "a.shp")
