import bz2
import gzip

import osmium
import pytest
import shapely

import planner
from planner.network.layout import layout_of
from planner.scenario.storage import read_scenario
from planner.scenario.validity import validate
from tests.support.osm import at, degrees, osm_xml, road, town, way, write_osm
from tests.support.sites import fork

STEP_NORTH_M = 111.23


@pytest.fixture
def read(tmp_path):
    def read(ways, into=None, network="drive", bbox=None, **options):
        imported = planner.import_streets(
            write_osm(tmp_path / "map.osm", ways, **options), into, network=network, bbox=bbox
        )
        validate(imported.scenario)
        return imported

    return read


def ends(imported):
    return sorted((int(edge.from_node[1:]), int(edge.to_node[1:])) for edge in imported.scenario.edges)


@pytest.fixture
def encoded(tmp_path):
    plain = write_osm(tmp_path / "map.osm", town())
    (tmp_path / "map.osm.gz").write_bytes(gzip.compress(plain.read_bytes()))
    (tmp_path / "map.osm.bz2").write_bytes(bz2.compress(plain.read_bytes()))
    with osmium.SimpleWriter(tmp_path / "map.osm.pbf") as writer:
        osmium.apply(plain, writer)
    return sorted(tmp_path.glob("map.*"))


def test_all_four_encodings_give_the_same_site_whatever_their_names(encoded):
    sites = [planner.import_streets(path.rename(path.with_name("map.dat"))).scenario for path in encoded]
    assert (len(sites), len(sites[0].edges), sites[0].crs) == (4, 60, "EPSG:4326")
    assert all(site == sites[0] for site in sites)


def test_a_cut_off_file_is_refused_in_every_encoding(encoded):
    for path in encoded:
        whole = path.read_bytes()
        for share in (0.3, 0.6, 0.98):
            path.write_bytes(whole[: int(share * len(whole))])
            with pytest.raises(planner.InputError, match=f"{path.name}: the file is cut off"):
                planner.import_streets(path)


def test_a_chain_becomes_one_edge_with_bends(read):
    (edge,) = read([road((0, 0), (0, 1), name="Süd"), road((0, 3), (0, 2), (0, 1), name="Süd")]).scenario.edges
    assert (edge.name, edge.path) == ("Süd", (degrees(0, 1), degrees(0, 2)))
    assert edge.length_m == pytest.approx(3 * STEP_NORTH_M, abs=0.05)


@pytest.mark.parametrize("other", [{"name": "Other"}, {"maxspeed": "20"}, {"oneway": "yes"}])
def test_a_chain_breaks_where_the_street_changes(read, other):
    assert len(read([road((0, 0), (0, 1)), road((0, 1), (0, 2), **other)]).scenario.edges) == 2


def test_one_ways_merge_only_when_they_run_the_same_way(read):
    assert ends(read([road((0, 1), (0, 2), oneway="yes"), road((0, 0), (0, 1), oneway="yes")])) == [(1, 3)]
    assert ends(read([road((0, 0), (0, 1), oneway="yes"), road((0, 2), (0, 1), oneway="yes")])) == [(1, 2), (3, 2)]


def test_a_ring_is_a_loop(read):
    assert ends(read([road((0, 0), (0, 1), (1, 1)), road((1, 1), (0, 0))])) in ([(1, 1)], [(at(1, 1), at(1, 1))])


def test_a_bridge_does_not_join_what_passes_under_it(read):
    imported = read([road((0, 1), (2, 1), bridge="yes"), road((1, 0), (1, 1), (1, 2))])
    assert len(imported.scenario.edges) == 2
    assert any("1 island" in note for note in imported.summary.notes)


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({}, None),
        ({"oneway": "yes"}, (1, 2)),
        ({"oneway": "-1"}, (2, 1)),
        ({"oneway": "yes; no"}, (1, 2)),
        ({"junction": "roundabout"}, (1, 2)),
        ({"highway": "motorway"}, (1, 2)),
        ({"highway": "motorway", "oneway": "no"}, None),
        ({"oneway": "yes", "oneway__bicycle": "no"}, (1, 2)),
    ],
)
def test_directions(read, tags, expected):
    imported = read([road((0, 0), (0, 1), **tags)])
    assert (ends(imported)[0] if imported.scenario.edges[0].oneway else None) == expected


def test_nothing_is_one_way_on_foot(read):
    ways = [road((0, 0), (0, 1), oneway="-1"), road((1, 0), (1, 1), junction="roundabout")]
    assert [edge.oneway for edge in read(ways, network="walk").scenario.edges] == [False, False]


@pytest.mark.parametrize(
    ("tags", "networks"),
    [
        ({}, "drive walk all"),
        ({"highway": "motorway"}, "drive all"),
        ({"highway": "footway"}, "walk all"),
        ({"highway": "cycleway"}, "all"),
        ({"highway": "cycleway", "foot": "designated"}, "walk all"),
        ({"access": "private"}, "all"),
        ({"access": "no", "motor_vehicle": "yes"}, "drive all"),
        ({"access": "no", "foot": "yes"}, "walk all"),
        ({"access": "destination"}, "drive walk all"),
        ({"motorcar": "no"}, "walk all"),
        ({"foot": "no"}, "drive all"),
        ({"highway": "service", "service": "parking_aisle"}, "walk all"),
        ({"oneway": "reversible"}, "walk all"),
        ({"highway": "construction"}, ""),
    ],
)
def test_each_network_keeps_its_ways_and_lists_the_others(read, tags, networks):
    for network in ("drive", "walk", "all"):
        imported = read([road((0, 0), (0, 1), **tags), road((5, 0), (5, 1))], network=network)
        kept = network in networks.split()
        assert len(imported.scenario.edges) == 1 + kept
        assert list(imported.summary.left_out.values()) == ([] if kept else [["way 1"]])


@pytest.mark.parametrize(
    ("text", "kmh"),
    [
        ("50", 50),
        ("25 mph", 40.2336),
        ("30mph", 48.28032),
        ("60;40", 40),
        ("walk", 7),
        ("none", None),
        ("DE:urban", None),
        ("0", None),
    ],
)
def test_speed_limits(read, text, kmh):
    assert read([road((0, 0), (0, 1), maxspeed=text)]).scenario.edges[0].speed_kmh == kmh


def test_no_street_is_invented_across_a_missing_node(read):
    imported = read([road(*((0, y) for y in range(5))), road((3, 0), (3, 1))], missing=[(0, 2), (3, 1)])
    assert ends(imported) == [(1, 2), (4, 5)]
    assert any("1 street ran off the edge" in note for note in imported.summary.notes)
    assert list(imported.summary.left_out.values()) == [["way 2"]]


def test_negative_ids_and_nodes_after_ways_are_read(read):
    (edge,) = read([road(-at(0, 0), at(0, 1), -at(0, 2))], nodes_last=True).scenario.edges
    assert edge.length_m == pytest.approx(2 * STEP_NORTH_M, abs=0.05)


def test_a_box_clips_and_joins_nothing_that_leaves_it(read):
    imported = read([road((0, 0), (0, 1), (0, 9), (1, 1), (1, 0))], bbox=(*degrees(-1, -1), *degrees(2, 2)))
    assert ends(imported) == [(at(0, 0), at(0, 1)), (at(1, 1), at(1, 0))]
    with pytest.raises(planner.InputError, match=r"no streets .* inside the box"):
        read(town(), bbox=(0, 0, 1, 1))


def test_water_parks_and_buildings_become_the_backdrop(read):
    def square(low, high):
        return (low, low), (high, low), (high, high), (low, high), (low, low)

    members = "".join(f'<member type="way" ref="{id}" role=""/>' for id in (1, 2, 3))
    lake = f'<relation id="1">{members}<tag k="type" v="multipolygon"/><tag k="natural" v="water"/></relation>'
    ways = [
        way(*square(0, 5)[:3]),
        way(*square(0, 5)[2:]),
        way(*square(2, 3)),
        way(*square(1, 2), building="yes"),
        way(*square(3, 4), leisure="park"),
    ]
    ways.append(way((1, 1), (1, 2), (7, 7), (1, 1), building="yes"))
    imported = read([*ways, *town()], more=lake, missing=[(7, 7)])
    assert [(shape.kind, len(shape.rings)) for shape in imported.scenario.backdrop.shapes] == [
        ("water", 2),
        ("building", 1),
        ("park", 1),
    ]
    assert "OpenStreetMap" in imported.scenario.backdrop.credit
    assert any("lacks 1 area" in note for note in imported.summary.notes)


def test_the_sea_lies_to_the_right_of_the_coast(read):
    (sea,) = read([road((20, 20), (30, 30)), way((28, 0), (28, 50), natural="coastline")]).scenario.backdrop.shapes
    area = shapely.Polygon(sea.rings[0])
    assert [area.contains(shapely.Point(degrees(x, 25))) for x in (27, 29)] == [False, True]


def test_a_coast_that_ends_just_past_the_streets_still_has_its_sea(read):
    lagoon = way((21, 21), (21, 22), (22, 22), (21, 21), natural="coastline")
    shapes = read(
        [road((20, 20), (30, 30)), way((28, 19), (28, 31), natural="coastline"), lagoon]
    ).scenario.backdrop.shapes
    assert any(shapely.Polygon(shape.rings[0]).contains(shapely.Point(degrees(29, 25))) for shape in shapes)


def test_overlapping_extracts_join_up_and_double_no_street(read):
    whole = layout_of(read(town()).scenario)
    west = read(town(), bbox=(*degrees(-1, -1), *degrees(3, 9))).scenario
    both = layout_of(read(town(), into=west).scenario)
    assert both.length_m.sum() == pytest.approx(whole.length_m.sum(), abs=0.5)
    assert both.core.all()


def test_a_new_street_splits_the_old_one_that_it_meets_at_a_bend(read):
    first = read([road((0, 0), (0, 1), (0, 2))]).scenario
    layout = layout_of(read([road((0, 1), (1, 1))], into=first).scenario)
    assert (len(layout.edges), layout.core.all()) == (3, True)


def test_a_map_cannot_join_a_site_on_its_own_plane(read):
    with pytest.raises(planner.InputError, match="plane of its own"):
        read(town(), into=read_scenario(fork()))


def test_an_entity_cannot_pull_in_another_file(tmp_path):
    (tmp_path / "secret").write_text("secret")
    doctype = f'<!DOCTYPE osm [<!ENTITY x SYSTEM "{tmp_path}/secret">]>\n<osm '
    (tmp_path / "map.osm").write_text(
        osm_xml([road((0, 0), (0, 1), name="X")]).replace("<osm ", doctype).replace('"X"', '"&x;"')
    )
    with pytest.raises(planner.InputError, match="entities are not supported"):
        planner.import_streets(tmp_path / "map.osm")
