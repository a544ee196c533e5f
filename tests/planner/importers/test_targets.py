import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planner
from planner.importers import numbers
from planner.importers.hot_spots import hot_spots
from planner.progress import silent
from planner.scenario.model import Scenario
from planner.scenario.storage import read_scenario
from tests.support.osm import degrees, road, town, write_osm
from tests.support.sites import fork

CLEAN = "name,lat,lon,value\nCafé Süd,50.0005,10.0001,1200.5\nBank,50.002,10.003,7\n"


@pytest.fixture
def site(tmp_path):
    return planner.import_streets(write_osm(tmp_path / "map.osm", town())).scenario


@pytest.fixture
def read(tmp_path, site):
    def read(content, into=site, name="places.csv", **options):
        content = json.dumps(content) if isinstance(content, dict) else content
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return planner.import_targets(tmp_path / name, into, **options)

    return read


def placed(imported):
    nodes = {node.id: (round(node.x, 6), round(node.y, 6)) for node in imported.scenario.nodes}
    return [(target.name, target.value, nodes[target.node]) for target in imported.scenario.targets]


def collection(*features, **members):
    listed = [
        {"type": "Feature", "geometry": {"type": kind, "coordinates": xy}, "properties": fields}
        for kind, xy, fields in features
    ]
    return {"type": "FeatureCollection", "features": listed, **members}


def test_a_point_splits_the_nearest_street_unless_it_is_on_a_junction(read, site):
    imported = read(CLEAN)
    assert placed(imported) == [("Café Süd", 1200.5, (10.0, 50.0005)), ("Bank", 7, (10.003, 50.002))]
    assert len(imported.scenario.edges) == len(site.edges) + 1
    assert sum(e.length_m for e in imported.scenario.edges) == pytest.approx(sum(e.length_m for e in site.edges))


VARIANTS = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16 and tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "control characters": CLEAN.replace("Bank", "\x1b[32mBank\x1b[0m"),
    "no last line end": CLEAN.strip(),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "thousands": CLEAN.replace(",", ";").replace(".", ",").replace("1200", "1.200"),
    "quoted thousands and a currency": CLEAN.replace("1200.5", '"$1,200.50"'),
    "headers": CLEAN.replace("name,lat,lon,value", " NAME , Latitude (deg),GPS_Lng , Value"),
    "title and empty rows": "Sites, as of May\n\n,,,\n" + CLEAN.replace("\nBank", "\n\n,,,\nBank"),
    "separator line": "sep=;\n" + CLEAN.replace(",", ";"),
    "header ends in a comma": CLEAN.replace("value", "value,"),
    "totals": CLEAN + "Total,,,1207.5\n",
    "full-width digits": CLEAN.replace("50.002", "\uff15\uff10\uff0e002"),
    "accents apart": CLEAN.replace("é", "e\u0301"),
    "x and y": CLEAN.replace("lat,lon", "y,x"),
    "swapped": CLEAN.replace("lat,lon", "lon,lat"),
    "minutes and seconds": CLEAN.replace("50.0005,10.0001", "50°0′1.8″N,E 10 0 0.36"),
    "one column": 'name,Location 1,value\nCafé Süd,"Main St\n(50.0005, 10.0001)",1200.5\nBank,"(50.002, 10.003)",7\n',
    "wkt": "name,geometry,value\nCafé Süd,POINT (10.0001 50.0005),1200.5\nBank,POINT (10.003 50.002),7\n",
    "geojson": collection(
        ("Point", [10.0001, 50.0005, 3], {"Name": "Café Süd", "value": 1200.5}),
        ("Point", [10.003, 50.002], {"Name": "Bank", "value": "7"}),
    ),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_table_as_people_save_it_reads_like_the_clean_one(read, variant):
    assert placed(read(VARIANTS[variant])) == placed(read(CLEAN))


def test_a_guessed_code_page_is_told_and_can_be_named(read):
    content = CLEAN.replace("Café Süd", "Банк").encode("cp1251")
    assert any("Windows-1252" in note for note in read(content).summary.notes)
    assert placed(read(content, encoding="cp1251"))[0][0] == "Банк"


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (CLEAN.replace("50.002", "NaN"), {}, "row 3: lat 'NaN' is not a coordinate"),
        (CLEAN.replace(",7", ",inf"), {}, "row 3: value 'inf' is not a finite number"),
        (CLEAN.replace(",7", ",-7"), {}, "row 3: value must be above 0, not -7"),
        (CLEAN.replace("Bank", "Bank, main"), {}, "row 3 has 5 cells"),
        (CLEAN[:-6], {}, "cut off: row 3"),
        (CLEAN.replace("Bank", '"Bank'), {}, "a quote in row 3 is never closed"),
        ('lat,lon,value\n50,10,"1,200"', {}, "decimal comma or a thousands mark"),
        ("name,street\nBank,High Street\n", {}, "no columns of coordinates .* 'name' and 'street'"),
        ("lat,lon,lat\n50,10,51\n", {}, "2 columns named 'lat'"),
        ("lat,lon\n", {}, "nothing in it"),
        ("lat,lon\n0,0\n", {}, "over 250 m from any street: row 2"),
        ("x,y\n571666,5539109\n", {}, "--crs"),
        (CLEAN, {"crs": "+proj=utm +nadgrids=grid.tif"}, "is not known"),
        (CLEAN, {"value": "valeu"}, "no column 'valeu'. Did you mean 'value'"),
        (CLEAN, {"encoding": "klingon"}, "not the name of a text encoding"),
        (CLEAN, {"into": Scenario()}, "Import the streets first"),
        (CLEAN, {"into": read_scenario(fork())}, "plane of its own"),
        ("lat,lon,attacker_penalty\n50,10,-1\n", {}, "row 2: attacker_penalty must be at least 0"),
        (CLEAN.encode().replace(b"Bank", b"B\xe4nk"), {}, "line 3 .* a broken character"),
        (b"PK\x03\x04....", {}, "cut off or damaged"),
        ('{"type": "FeatureCollection", "features": [{"ty', {}, "cut off"),
        ({"format": 1}, {}, "not GeoJSON"),
        (collection(("Point", [float("nan"), 50], {})), {}, "feature 1: a coordinate is not a finite number"),
        (collection(("LineString", [[10, 50]], {})), {}, "feature 1: its geometry is malformed"),
        (collection(("LineString", [[None, 50], [10, 50]], {})), {}, "feature 1: .* is missing or is not a number"),
        (collection(("Point", ["n/a", 50], {})), {}, "feature 1: .* is missing or is not a number"),
        (collection(("Point", [10, 50], {}), crs={"type": "link", "properties": {"href": "crs.txt"}}), {}, "--crs"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(read, content, options, cause):
    with pytest.raises(planner.InputError, match=f"places.csv: .*{cause}"):
        read(content, **options)


def test_what_is_left_out_is_listed_with_the_reason(read):
    imported = read("name,lat,lon,rate\nA,50,10,3\nB,50,10,\nC,50,10,0\nD,,,4\nE,50,10.01,5\n", value="RATE")
    assert [target.name for target in imported.scenario.targets] == ["A"]
    assert imported.summary.left_out == {
        "with no coordinates": ["row 5"],
        "with a blank value": ["row 3 (B)"],
        "with a value of 0": ["row 4 (C)"],
        "over 250 m from any street": ["row 6 (E)"],
    }
    assert len(read("lat,lon\n50,10.01\n", within_m=400).scenario.targets) == 1


def test_the_fields_of_the_format_are_read_and_ids_stay_unique(read):
    content = "id,lat,lon,attacker_penalty,attack_time_s,instructions,loss_rate\ngate,50,10,2,90,Try the lock,1 0.5\n"
    first, second = read(content, into=read(content).scenario).scenario.targets
    assert (
        first.id,
        first.value,
        first.attacker_penalty,
        first.attack_time_s,
        first.instructions,
        first.loss_rate,
    ) == ("gate", 1, 2, 90, "Try the lock", (1, 0.5))
    assert (second.id, second.name) == ("t1", "gate")


def test_importing_a_list_twice_is_pointed_out(read):
    assert (
        "2 of them stand where the site had a target already." in read(CLEAN, into=read(CLEAN).scenario).summary.notes
    )


def test_projected_coordinates_are_converted(read):
    expected = [degrees(0, 0)]
    assert [xy for *_, xy in placed(read("x,y\n571666.45,5539109.82\n", crs="EPSG:32632"))] == expected
    named = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}
    assert [xy for *_, xy in placed(read(collection(("Point", [571666.45, 5539109.82], {}), crs=named)))] == expected


def test_a_site_on_its_own_plane_takes_metres(read):
    assert placed_nodes(read("x;y\n30,5;8\n", into=read_scenario(fork())).scenario)[-1] == (30.5, 0)


def placed_nodes(site):
    return [(node.x, node.y) for node in site.nodes]


def test_a_street_that_can_be_reached_and_left_is_preferred_to_a_nearer_island(tmp_path, read):
    site = planner.import_streets(
        write_osm(tmp_path / "two.osm", [*town(), road((7, 0), (7, 1)), road((30, 0), (30, 1))])
    ).scenario
    assert [xy[0] for *_, xy in placed(read("lat,lon\n50,10.007\n50,10.030\n", into=site))] == [10.005, 10.03]
    incidents = read("lat,lon\n50,10.007\n50,10.030\n", into=site, hot_spots=2)
    assert incidents.summary.left_out == {"near only streets that cannot be reached and left": ["row 3"]}


def test_a_line_becomes_targets_on_the_streets_that_it_lies_along(read):
    line = [[10.0, 50.00202], [10.003, 50.00202]]
    site = read(collection(("LineString", line, {"value": 5}))).scenario
    names = {edge.id: edge.name for edge in site.edges}
    assert [(names[target.edge], target.value) for target in site.targets] == [("Street 2", 5)] * 3


def test_splitting_a_street_under_an_earlier_target_is_told(read):
    notes = read("x,y\n-30,0\n30,0\n", into=read_scenario(fork())).summary.notes
    assert "Streets were split under 1 earlier target. Each now stands on the longest part." in notes


def test_an_area_becomes_one_target(read):
    ring = [[10.0009, 50.0019], [10.0011, 50.0019], [10.0011, 50.0021], [10.0009, 50.0021], [10.0009, 50.0019]]
    assert placed(read(collection(("Polygon", [ring], {})))) == [("Street 2 / Avenue 1", 1, degrees(1, 2))]


def test_incidents_become_hot_spots_valued_by_count_or_by_weight(read):
    content = (
        "lat,lon,harm\n" + "50.001,10.001,1\n" * 3 + "50.0012,10.001,1\n" + "50.004,10.004,9\n" * 2 + "50,10.005,1\n"
    )
    assert [(value, xy) for _, value, xy in placed(read(content, hot_spots=2))] == [
        (4, degrees(1, 1)),
        (2, degrees(4, 4)),
    ]
    assert [(value, xy) for _, value, xy in placed(read(content, hot_spots=1, value="harm"))] == [(18, degrees(4, 4))]
    assert any("only 3 of the 9" in note for note in read(content, hot_spots=9).summary.notes)


@given(st.integers(0, 2**32))
def test_each_hot_spot_is_the_heaviest_circle_that_is_left(seed):
    rng = np.random.default_rng(seed)
    points, weights = rng.uniform(0, 500, (40, 2)), rng.uniform(1, 2, 40)
    within = np.linalg.norm(points[:, None] - points, axis=2) <= 100
    for spot in hot_spots(points, weights.copy(), 5, 100, silent):
        totals = within @ weights
        assert spot.weight == pytest.approx(totals.max())
        weights[within[totals.argmax()]] = 0


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("30°1'39.2\"S", -30.027556),
        ("W 51 13.5", -51.225),
        ("−0°30'", -0.5),
        ("12,5", 12.5),
        ("12.5 e", 12.5),
        ("10d 30m 0s", 10.5),
    ],
)
def test_angles(text, expected):
    assert numbers.degrees(text) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("text", "mark", "expected"),
    [
        ("1,234", ".", 1234),
        ("1,234", ",", 1.234),
        ("1.234", ",", 1234),
        ("1.234", None, 1.234),
        ("1 234,5", None, 1234.5),
        ("1,234,567", None, 1234567),
        ("0,123", None, 0.123),
        ("2e3", None, 2000),
    ],
)
def test_numbers(text, mark, expected):
    assert numbers.number(text, mark) == expected
