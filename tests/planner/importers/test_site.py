"""The site as GeoJSON, there and back."""

import json
from dataclasses import replace

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import planner
from planner.network.layout import layout_of
from planner.scenario.model import Scenario
from planner.scenario.results import Plan
from planner.scenario.storage import read_scenario
from tests.support.sites import fork

TEXT = st.text(max_size=6)
SIZE = st.floats(0.01, 1e6)
JSON = st.recursive(st.none() | st.booleans() | SIZE | TEXT, lambda inner: st.lists(inner, max_size=2), max_leaves=3)
UNKNOWN = st.dictionaries(st.sampled_from(["colour", "drawn", "extra", "watchbill", "plane"]), JSON, max_size=2)


@st.composite
def sites(draw):
    on_globe = draw(st.booleans())
    far = draw(st.sampled_from([50, 1e7]))
    point = st.tuples(st.floats(9, 11), st.floats(49, 51)) if on_globe else st.tuples(*[st.floats(-far, far)] * 2)

    def items(least, fields, **optional):
        ids = draw(st.lists(TEXT.filter(bool), min_size=least, max_size=3, unique=True))
        more = st.fixed_dictionaries({}, optional={"name": TEXT, **optional})
        return [{"id": id} | draw(fields) | draw(more) | draw(UNKNOWN) for id in ids]

    def one_of(listed):
        return st.sampled_from([item["id"] for item in listed])

    def fields(**strategies):
        return st.fixed_dictionaries(strategies)

    def path(least):
        return st.lists(point, min_size=least, max_size=5)

    xy = point.map(lambda pair: dict(zip("xy", pair, strict=True)))
    nodes = items(1, xy)
    ends = fields(**{"from": one_of(nodes), "to": one_of(nodes)})
    edges = items(1, ends, path=path(0), length_m=SIZE, oneway=st.booleans(), bridge=st.booleans(), speed_kmh=SIZE)
    place = fields(node=one_of(nodes), value=SIZE) | fields(edge=one_of(edges), value=SIZE)
    targets = items(1, place, loss_rate=st.lists(SIZE, min_size=1, max_size=2), instructions=TEXT)
    circle = st.builds(lambda centre, radius_m: centre | {"radius_m": radius_m}, xy, SIZE)
    listing = fields(targets=st.dictionaries(one_of(targets), SIZE))
    sensors = items(1, circle | fields(area=path(3)) | listing | st.builds(dict.__or__, listing, xy))
    lanes = items(1, fields(path=path(2)), landings=st.lists(TEXT, min_size=2, max_size=2))
    ferries = items(0, fields(lane=one_of(lanes), timetable=st.just([["07:00", 0], ["25:10", 1]]), value=SIZE))
    backdrop = {"credit": draw(TEXT), "shapes": [{"kind": "park", "rings": [draw(path(3))]}]} | draw(UNKNOWN)
    top = {"format": 1, "crs": "EPSG:4326" if on_globe else "local", "name": draw(st.none() | TEXT)} | draw(UNKNOWN)
    lists = {"nodes": nodes, "edges": edges, "targets": targets, "sensors": sensors, "lanes": lanes, "ferries": ferries}
    return read_scenario(top | lists | {"missions": items(0, fields(kind=st.just("routes"))), "backdrop": backdrop})


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("site") / "site.geojson"


@given(sites())
def test_a_site_comes_back_the_same_whole_or_part_by_part(path, site):
    planner.export_site(replace(site, plans=(Plan(mission="day", kind="routes", strategy={}),)), path)
    assert planner.import_site(path).scenario == site
    built = None
    for read in (planner.import_streets, planner.import_targets, planner.import_sensors, planner.import_ferries):
        built = read(path, built).scenario
    for group in ("crs", "nodes", "edges", "targets", "sensors", "lanes", "ferries"):
        assert getattr(built, group) == getattr(site, group)


@given(sites())
def test_the_file_is_flat_and_in_degrees(path, site):
    planner.export_site(site, path)
    for feature in json.loads(path.read_bytes())["features"]:
        assert {type(value) for value in feature["properties"].values()} <= {str, float, int, bool}
        if feature["geometry"]:
            assert (abs(shapely.get_coordinates(shapely.geometry.shape(feature["geometry"]))) <= (180, 90)).all()


def test_an_empty_site(path):
    planner.export_site(Scenario(), path)
    assert planner.import_site(path).scenario == Scenario()


def at(x, y):
    return [x / 111_319.491, y / 110_574.276]


@pytest.fixture
def edited(path):
    """Applies an edit to the fork's features, by id, and saves them as a GIS would."""

    def edited(edit):
        raw = fork(closed=["e"]) | {"sensors": [{"id": "cam", "targets": {"fuel": 1, "shed": 2}}]}
        raw["edges"][0]["length_m"] = 120
        planner.export_site(read_scenario(raw), path)
        features = {f["properties"].get("id"): f for f in json.loads(path.read_bytes())["features"]}
        edit(features)
        for feature in features.values():
            feature["properties"] = dict.fromkeys(["value", "length_m"]) | feature["properties"]
            rounded = json.dumps(feature["geometry"])
            feature["geometry"] = json.loads(rounded, parse_float=lambda text: round(float(text), 7))
        path.write_text(json.dumps({"type": "FeatureCollection", "features": list(features.values())}))
        return planner.import_site(path).scenario

    return edited


def move(feature, *points):
    feature["geometry"]["coordinates"] = [at(*point) for point in points] if points[1:] else at(*points[0])


def test_rounding_is_no_edit(edited):
    site = edited(lambda features: None)
    assert (site.nodes, site.edges[0].length_m) == (read_scenario(fork()).nodes, 120)


@pytest.mark.parametrize("what", ["east", "e"])
def test_a_moved_junction_or_end_takes_the_other_along(edited, what):
    site = edited(lambda features: move(features[what], *[(0, 0), (200, 0)][what == "east" :]))
    assert (len(site.nodes), site.targets[0].node) == (3, "east")
    assert (site.nodes[1].x, site.edges[0].length_m) == pytest.approx((200, 240), abs=0.02)


def test_a_reversed_street_follows_its_shape(edited):
    assert edited(lambda features: move(features["e"], (100, 0), (0, 0))).edges[0].from_node == "east"


def test_a_split_street_stays_joined_and_closed(edited):
    def split(features):
        features["copy"] = json.loads(json.dumps(features["e"]))
        move(features["e"], (0, 0), (25, 0))
        move(features["copy"], (25, 0), (100, 0))

    site = edited(split)
    assert layout_of(site).length_m == pytest.approx([30, 100, 90], abs=0.02)
    assert (layout_of(site).core.all(), site.missions[0].settings["closed"]) == (True, ["e", site.edges[2].id])


def test_a_new_line_is_joined_to_the_streets(edited):
    new = {"properties": {"name": "New"}, "geometry": {"type": "LineString", "coordinates": [at(40, 1), at(40, 90)]}}
    site = edited(lambda features: features.update(new=new))
    assert (len(site.edges), site.edges[-1].name, layout_of(site).core.all()) == (4, "New", True)


def test_targets_follow_their_points_and_deleted_ones_leave_their_sensors(edited):
    site = edited(lambda features: (move(features["fuel"], (-100, 5)), features.pop("shed")))
    assert ([(t.id, t.node, t.value) for t in site.targets], site.sensors[0].targets) == (
        [("fuel", "west", 12)],
        {"fuel": 1},
    )


def test_a_senseless_edit_gets_its_cause(edited):
    with pytest.raises(planner.InputError, match="feature 6: value must be above 0"):
        edited(lambda features: features["fuel"]["properties"].update(value=-1))
