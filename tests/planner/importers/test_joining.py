"""How lines that were drawn apart come to meet, on a plane in metres."""

import random
from itertools import pairwise

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import planner
from planner.scenario.validity import validate
from tests.support.gis import drawn, write_geojson
from tests.support.osm import road, write_osm

MAIN = drawn((0, 0), (200, 0))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("joining") / "streets.geojson"

    def read(*features, into=None, **options):
        site = planner.import_streets(write_geojson(path, features), into, crs="local", **options).scenario
        validate(site)
        return site

    return read


def shape(site):
    """(how many streets meet at each junction, the number of pieces)."""
    graph = networkx.MultiGraph((edge.from_node, edge.to_node) for edge in site.edges)
    return sorted(degree for _, degree in graph.degree), networkx.number_connected_components(graph)


TEE, CROSS, APART = ([1, 1, 1, 3], 1), ([1, 1, 1, 1, 4], 1), ([1, 1, 1, 1], 2)
CASES = {
    "on the line": ([drawn((100, 80), (100, 0))], TEE),
    "short of it": ([drawn((100, 80), (100, 2))], TEE),
    "past it": ([drawn((100, 80), (100, -2))], TEE),
    "past it with a bend": ([drawn((100, 80), (100, -1), (101, -2))], TEE),
    "past it at a slant": ([drawn((20, 8), (120, -1))], TEE),
    "too far": ([drawn((100, 80), (100, 4))], APART),
    "crossing": ([drawn((100, 80), (100, -80))], CROSS),
    "two sides": ([drawn((100, 80), (100, 1)), drawn((102, -80), (102, -1))], CROSS),
    "two that meet short of it": ([drawn((60, 80), (100, 2)), drawn((140, 80), (100.3, 2))], CROSS),
    "near its end": ([drawn((201, 1), (260, 80)), drawn((201, -1), (260, -80))], TEE),
    "a bridge": ([drawn((100, 80), (100, -80), bridge="yes")], APART),
    "a tunnel": ([drawn((100, 80), (100, -80), TUNNEL="T")], APART),
    "a bridge that ends on it": ([drawn((100, 80), (100, 1), bridge=1)], TEE),
    "the same again, backwards": ([drawn((200, 0), (0, 0))], ([1, 1], 1)),
}


@pytest.mark.parametrize("case", CASES)
def test_in_one_file_and_onto_a_site(read, case):
    others, expected = CASES[case]
    for site in (read(MAIN, *others), read(*others, into=read(MAIN))):
        assert shape(site) == expected
        assert min(edge.length_m for edge in site.edges) > 50


def test_the_site_does_not_move(read):
    before = read(drawn((100, 80), (100, 2)))
    site = read(MAIN, into=before)
    assert (shape(site), site.nodes[:2], site.edges[0]) == (TEE, before.nodes, before.edges[0])


def test_a_rough_copy_doubles_nothing_and_its_extension_is_kept(read):
    site = read(drawn((0, 1), (90, -1), (200, 1), (300, 0)), into=read(MAIN))
    assert (shape(site), sum(edge.length_m for edge in site.edges)) == (([1, 1, 2], 1), pytest.approx(300, abs=0.1))
    site = read(drawn((100, 0), (300, 0)), into=read(MAIN))
    assert [edge.length_m for edge in site.edges] == [200, 100]


def test_the_options_overrule(read):
    assert shape(read(MAIN, *CASES["too far"][0], tolerance_m=5)) == TEE
    assert shape(read(MAIN, *CASES["short of it"][0], tolerance_m=0)) == APART
    site = read(MAIN, *CASES["crossing"][0], crossings="keep")
    assert (shape(site), sum(edge.bridge for edge in site.edges)) == (APART, 1)
    assert shape(read(MAIN, *CASES["a bridge"][0], crossings="join")) == APART


def test_a_file_that_draws_its_crossroads_means_its_other_crossings_as_bridges(read):
    avenues = [drawn((x, -80), (x, 0), (x, 80)) for x in (50, 100)]
    features = [drawn((0, 0), (50, 0), (100, 0), (200, 0)), *avenues, drawn((150, -80), (150, 80))]
    assert [shape(read(*features, crossings=rule))[1] for rule in (None, "join")] == [2, 1]


def test_lines_from_openstreetmap_meet_only_where_they_share_a_point(read):
    for case in ("crossing", "short of it"):
        assert shape(read(MAIN, (CASES[case][0][0][0], {"osm_id": 7}))) == APART


def test_nothing_under_a_bridge_joins_it(read):
    bridge = drawn((0, 0), (100, 0), (200, 0), bridge="yes")
    assert shape(read(bridge, drawn((90, 80), (90, 1)))) == APART
    assert shape(read(bridge, drawn((100, 80), (100, 0), (100, -80)))) == APART
    assert shape(read(bridge, drawn((100, 80), (100, 0)))) == TEE


def test_a_bridge_does_not_break_its_chain(read, tmp_path):
    (edge,) = read(MAIN, drawn((200, 0), (260, 0), bridge="yes"), drawn((260, 0), (400, 0))).edges
    ways = [road((0, 0), (0, 1)), road((0, 1), (0, 2), tunnel="yes"), road((3, 0), (3, 1), tunnel="building_passage")]
    edges = planner.import_streets(write_osm(tmp_path / "map.osm", ways)).scenario.edges
    assert [(edge.length_m, edge.bridge), [e.bridge for e in edges]] == [(400, True), [True, False]]


def test_a_short_stub_that_was_drawn_stays(read):
    assert shape(read(drawn((0, 0), (100, 0), (200, 0)), drawn((100, 0), (100, 2)))) == TEE


@given(st.integers(0, 2**32), st.booleans())
def test_a_grid_drawn_by_a_shaky_hand_is_a_grid(read, seed, in_two_files):
    rng, features = random.Random(seed), []
    for row in range(4):
        for turn in (1, -1):
            stops = [0, *sorted(rng.sample([1, 2], rng.randint(0, 2))), 3]
            for first, last in pairwise(stops):
                ends = [(100 * n + rng.uniform(-0.7, 0.7), 100 * row + rng.uniform(-0.7, 0.7)) for n in (first, last)]
                features.append(drawn(*(end[::turn] for end in ends), name=f"{row} {turn}"))
    rng.shuffle(features)
    site = read(*features[4:], into=read(*features[:4])) if in_two_files else read(*features)
    assert (shape(site)[1], sum(edge.length_m for edge in site.edges)) == (1, pytest.approx(2400, abs=25))
    if not in_two_files:
        assert shape(site)[0] == [2] * 4 + [3] * 8 + [4] * 4
