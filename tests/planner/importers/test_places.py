"""Targets, sensors and lanes from every format."""

from dataclasses import replace

import pytest
import shapely

import planner
from planner.errors import Ambiguous
from planner.importers.contents import describe
from planner.network.sensing import sensor_weights
from tests.support import gis
from tests.support.gis import line, point
from tests.support.osm import degrees, town, way, write_osm

PLACES = [point(1, 1, name="Café", value=12.5, radius_ft=100), point(4, 2, name="Bank", value=7, radius_ft=50)]


def area(low, high):
    return shapely.box(*degrees(low, low), *degrees(high, high))


@pytest.fixture
def streets(tmp_path):
    return planner.import_streets(write_osm(tmp_path / "map.osm", town())).scenario


@pytest.fixture
def site(tmp_path, streets):
    return planner.import_targets(gis.write_geojson(tmp_path / "t.geojson", PLACES), streets).scenario


@pytest.mark.parametrize("suffix", gis.WRITERS)
def test_every_format_gives_the_same_targets_and_sensors(tmp_path, streets, suffix):
    path = gis.WRITERS[suffix](tmp_path / f"places.{suffix}", PLACES)
    site = planner.import_sensors(path, planner.import_targets(path, streets).scenario).scenario
    assert [(t.name, t.value, t.node) for t in site.targets] == [("Café", 12.5, "n102"), ("Bank", 7, "n403")]
    assert [(s.x, s.y, s.radius_m) for s in site.sensors] == [(*degrees(1, 1), 30.48), (*degrees(4, 2), 15.24)]
    assert (describe(path).role, describe(path).rows) == ("sensors", 2)


def test_sheets_are_layers_and_typed_numbers_are_never_regrouped(tmp_path, streets):
    rows = [["Sites"], [], ["Lat", "Lon", "Value"], ["50,001", "10,0015", 1.234], [50.002, 10.002, "2,5"]]
    path = gis.write_sheets(tmp_path / "t.xlsx", Notes=[["Read me"]], May=rows)
    assert [target.value for target in planner.import_targets(path, streets).scenario.targets] == [1.234, 2.5]
    path = gis.write_sheets(tmp_path / "t.xlsx", April=[*rows, ["north", 10]], May=rows)
    with pytest.raises(Ambiguous, match="'April' and 'May'"):
        planner.import_targets(path, streets)
    with pytest.raises(planner.InputError, match="row 6: Lat 'north' is not a coordinate"):
        planner.import_targets(path, streets, layer="april")


def test_waypoints_come_before_tracks(tmp_path, streets):
    path = gis.write_gpx(tmp_path / "log.gpx", [*PLACES, line((0, 0), (2, 0))])
    assert [target.edge for target in planner.import_targets(path, streets).scenario.targets] == [None, None]
    assert [t.edge for t in planner.import_targets(path, streets, layer="tracks").scenario.targets] == ["w1.1", "w1.2"]


def test_columns_can_be_named(tmp_path, streets):
    (path := tmp_path / "t.csv").write_text("Ost,Nord,Wert,name\n10.001,50.001,3,x\n")
    with pytest.raises(Ambiguous, match="--column x=NAME"):
        planner.import_targets(path, streets)
    columns = {"x": "ost", "y": "Nord", "value": "Wert", "name": ""}
    (target,) = planner.import_targets(path, streets, columns=columns).scenario.targets
    assert (target.name, target.value) == ("Street 1 / Avenue 1", 3)


def test_a_column_with_no_name_means_nothing(tmp_path, streets):
    (path := tmp_path / "t.csv").write_text(",lat,lon\n7,50.001,10.001\n")
    (target,) = planner.import_targets(path, streets).scenario.targets
    assert (target.id, target.instructions, target.attack_time_s, target.attacker_penalty) == ("t1", None, None, 0)


def test_sensors_with_no_radius_are_asked_about(tmp_path, site):
    path = gis.write_geojson(tmp_path / "s.geojson", [point(1, 1), point(5, 5, name="Idle")])
    with pytest.raises(Ambiguous, match="--radius-m") as asked:
        planner.import_sensors(path, site)
    assert asked.value.option == "radius_m"
    notes = planner.import_sensors(path, site, radius_m=20).summary.notes
    assert notes[0] == "Read 2 sensors, of which 1 watches no target: Idle."
    assert notes[-1] == "That leaves 1 target with no sensor."


@pytest.mark.parametrize(
    ("shape", "watched"),
    [
        (area(0, 2), ["t1"]),
        (area(-1, 6) - area(0.5, 1.5), ["t2"]),
        (area(0, 1.5) | shapely.box(*degrees(3.5, 1), *degrees(5, 3)), ["t1", "t2"]),
        (area(-1, 0) | area(2, 3), []),
    ],
)
def test_areas_watch_what_is_inside(tmp_path, site, shape, watched):
    site = planner.import_sensors(gis.write_geojson(tmp_path / "s.geojson", [(shape, {"id": "yard"})]), site).scenario
    assert list(sensor_weights(site)["yard"]) == watched


def test_sensors_can_list_their_targets(tmp_path, site):
    (path := tmp_path / "s.csv").write_text('id,targets\ngate,"t1; bank:0.5"\ngate,"{""t2"": 2}"\n')
    sensors = planner.import_sensors(path, site).scenario.sensors
    assert [(s.id, s.targets) for s in sensors] == [("gate", {"t1": 1, "t2": 0.5}), ("sensor1", {"t2": 2})]
    with pytest.raises(planner.InputError, match="row 2: 't1' is no target"):
        planner.import_sensors(path, replace(site, targets=()))


def test_lanes_meet_exactly_and_a_way_back_is_no_new_lane(tmp_path):
    lines = [line((0, 0), (9, 0), name="Out"), line((9.1, 0), (9, 9)), line((9, 0.1), (0, 0.1), name="Back")]
    imported = planner.import_ferries(path := gis.write_kml(tmp_path / "f.kml", lines))
    paths = [(degrees(0, 0), degrees(9, 0)), (degrees(9, 0), degrees(9, 9))]
    assert [lane.path for lane in imported.scenario.lanes] == paths
    assert list(imported.summary.left_out.values()) == [["Back"]]
    assert planner.import_ferries(path, imported.scenario).scenario == imported.scenario


def test_lanes_from_an_extract(tmp_path):
    path = write_osm(tmp_path / "map.osm", [way((0, 0), (9, 9), route="ferry", name="Ada"), *town()])
    (lane,) = planner.import_ferries(path).scenario.lanes
    assert (lane.name, lane.path) == ("Ada", (degrees(0, 0), degrees(9, 9)))
