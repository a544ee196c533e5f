import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.network.graph import Graph
from planner.network.layout import layout_of
from planner.network.snapping import Spot
from planner.network.splitting import split_at
from planner.network.survey import place_name, street_problems
from planner.scenario.storage import read_scenario
from planner.scenario.validity import validate
from tests.support.sites import fork, grid, scenario


@given(st.integers(0, 2**32))
def test_quickest_paths_agree_with_networkx(seed):
    rng, reference = random.Random(seed), nx.MultiDiGraph()
    edges = [
        {
            "id": str(n),
            "from": str(rng.randrange(7)),
            "to": str(rng.randrange(7)),
            "length_m": rng.randrange(4),
            "oneway": rng.random() < 0.5,
        }
        for n in range(12)
    ]
    reference.add_node(0)
    for edge in edges:
        ends = int(edge["from"]), int(edge["to"])
        reference.add_edges_from([ends] if edge["oneway"] else [ends, ends[::-1]], weight=edge["length_m"])
    graph = Graph.of(layout_of(scenario(nodes=[{"id": str(n), "x": 0, "y": 0} for n in range(7)], edges=edges)), 3.6)
    times, last = graph.quickest(0)
    expected = nx.single_source_dijkstra_path_length(reference, 0)
    assert {n: time for n, time in enumerate(times) if np.isfinite(time)} == pytest.approx(expected)
    assert {n: graph.time[graph.path(last, n)].sum() for n in expected} == pytest.approx(expected)


@pytest.mark.parametrize("longitudes", [(10, 10.01), (179.995, -179.995)])
def test_lengths_on_the_globe_are_true_metres(longitudes):
    nodes = [{"id": id, "x": x, "y": 60} for id, x in zip("ab", longitudes, strict=True)]
    layout = layout_of(scenario(crs="EPSG:4326", nodes=nodes, edges=[{"id": "e", "from": "a", "to": "b"}]))
    assert layout.length_m[0] == pytest.approx(558.0, abs=0.05)


def test_a_given_length_and_a_lower_limit_set_the_time():
    raw = fork()
    raw["edges"][0] |= {"length_m": 10, "speed_kmh": 1.8}
    raw["edges"][1] |= {"speed_kmh": 50}
    assert layout_of(read_scenario(raw)).seconds(3.6).tolist() == pytest.approx([20, 100])


def test_a_split_street_keeps_its_length_shape_and_traits_and_stays_closed():
    raw = fork(closed=["w"])
    raw["edges"][1] |= {"path": [[0, 50], [-100, 50]], "length_m": 400, "oneway": True, "surface": "gravel"}
    site, nodes = split_at(read_scenario(raw), [Spot(1, 170), Spot(1, 25), Spot(1, 25.01), Spot(1, 0)])
    validate(site)
    assert nodes == ["j2", "j1", "j1", "depot"]
    assert [(e.id, e.from_node, e.to_node, e.length_m, e.path) for e in site.edges[1:]] == [
        ("s1", "depot", "j1", 50, ()),
        ("w", "j1", "j2", 290, ((0, 50), (-100, 50))),
        ("s2", "j2", "west", 60, ()),
    ]
    assert all(e.oneway and e.name == "West Road" and e.extra == {"surface": "gravel"} for e in site.edges[1:])
    assert site.missions[0].settings["closed"] == ["w", "s1", "s2"]


def test_islands_and_one_way_traps_are_reported():
    raw = fork()
    raw["nodes"] += [{"id": id, "x": x, "y": 200} for id, x in (("a", 0), ("b", 30), ("pit", 100))]
    raw["edges"] += [
        {"id": "isle", "from": "a", "to": "b"},
        {"id": "chute", "from": "east", "to": "pit", "oneway": True},
    ]
    assert [(p.message, p.where.id) for p in street_problems(layout_of(read_scenario(raw)))] == [
        ("1 island of streets, not joined to the main network (30 m in all)", "isle"),
        ("1 street with no way in or no way out, because of one-ways (200 m in all)", "chute"),
    ]


def test_a_place_is_named_by_its_streets():
    site, (middle,) = split_at(read_scenario(grid(3, 1)), [Spot(0, 80)])
    layout = layout_of(site)
    assert place_name(layout, layout.node_index["1,1"]) == "Street 1 / Avenue 1"
    assert place_name(layout, layout.node_index[middle]) == "Street 0 near Avenue 1"
