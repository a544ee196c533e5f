import numpy as np
import pytest

import planner
from planner.editing import adding, copying, junctions, merging, moving, picturing
from planner.editing.deleting import Deletion
from planner.editing.selection import refs
from planner.editing.streets import draw_street
from planner.errors import InputError
from planner.network.layout import layout_of
from planner.network.sensing import sensor_weights
from planner.network.snapping import snap
from planner.scenario.items import Picture, Ref
from planner.scenario.storage import read_scenario
from tests.support.sites import drawn, fork, routes, scenario, shapes

ROAD = [(0, 0), (100, 0)]
FERRY = {"id": "ada", "lane": "a", "timetable": [["07:00", 0], ["07:20", 0.75]], "value": [[0, 1], [0.25, 5]]}


def at(*points):
    return np.array(points, dtype=float).squeeze()


def draw(site, *points, **options):
    return draw_street(site, at(*points), 1.0, **options)[0]


@pytest.mark.parametrize(
    ("point", "lands", "on"),
    [((4, 6), (0, 0), "node"), ((30, 8), (30, 0), "spot"), ((58, 2), (60, 0), "spot"), ((30, 11), (30, 11), "free")],
)
def test_a_point_snaps_to_a_junction_a_bend_or_a_street(point, lands, on):
    found = snap(layout_of(drawn([(0, 0), (60, 0), (100, -40)])), at(point), 10)
    assert found.point.tolist() == pytest.approx(lands)
    assert {"node": found.node is not None, "spot": found.spot is not None, "free": found.free}[on]


def test_a_street_drawn_onto_another_splits_it_and_what_named_that_follows():
    site = draw(read_scenario(fork(closed=["w"])), (-20, 50), (-10, 30), (-20, 0), oneway=True)
    assert shapes(site) == [
        ((-20, 0), (-100, 0)),
        ((-20, 50), (-10, 30), (-20, 0)),
        ((0, 0), (-20, 0)),
        ((0, 0), (100, 0)),
    ]
    west = [edge for edge in site.edges if edge.name == "West Road"]
    assert sorted(site.missions[0].settings["closed"]) == sorted(edge.id for edge in west)
    assert site.find(Ref("edges", site.targets[1].edge)).to_node == "west"
    assert [edge.oneway for edge in site.edges] == [False, False, False, True]


def test_a_street_joins_what_it_crosses_and_the_junctions_that_it_passes():
    site = draw(drawn(ROAD, [(50.5, 30), (90, 30)]), (50, -20), (50, 60))
    assert len(site.edges) == 6
    assert len(set(layout_of(site).piece)) == 1
    assert not planner.check(site)


@pytest.mark.parametrize(("old", "new"), [(True, False), (False, True)])
def test_a_bridge_crosses_without_joining(old, new):
    site = draw(drawn([*ROAD, {"bridge": old}]), (50, -20), (50, 20), bridge=new)
    assert shapes(site) == [((0, 0), (100, 0)), ((50, -20), (50, 20))]


def test_a_street_may_end_on_itself_or_cross_itself():
    assert shapes(draw(scenario(), (0, 0), (90, 0), (90, 40), (50, 40), (50, -10))) == [
        ((0, 0), (50, 0)),
        ((50, 0), (50, -10)),
        ((50, 0), (90, 0), (90, 40), (50, 40), (50, 0)),
    ]
    assert len(draw(scenario(), (0, 0), (90, 0), (90, 40), (0, 0)).nodes) == 1


def test_a_street_is_never_drawn_twice():
    with pytest.raises(InputError, match="a street there already"):
        draw(drawn(ROAD), (20, 0), (70, 0))
    assert shapes(draw(drawn(ROAD), (20, 0), (150, 0))) == [((0, 0), (100, 0)), ((100, 0), (150, 0))]


def test_a_given_length_grows_with_the_drawn_line():
    site = drawn([*ROAD, {"length_m": 150}])
    assert junctions.drop_junction(site, "100,0", at((200, 0)))[0].edges[0].length_m == 300
    bent = moving.reshape(site, Ref("edges", "e1"), at((0, 0), (50, 37.5), (100, 0)))
    assert (bent.edges[0].length_m, bent.edges[0].path) == (187.5, ((50, 37.5),))
    assert moving.move(bent, refs("edges", ["e1"]), at((5, 5))).edges[0].length_m == 187.5


def test_a_junction_dropped_on_another_takes_its_targets_and_the_depot_along():
    raw = fork(depot="east")
    raw["targets"].append({"id": "wall", "edge": "e", "value": 1})
    site, kept = junctions.drop_junction(read_scenario(raw), "east", at((0, 0)))
    assert (kept, site.missions[0].settings["depot"], [edge.id for edge in site.edges]) == ("depot", "depot", ["w"])
    assert [(target.node, target.edge) for target in site.targets] == [("depot", None), (None, "w"), ("depot", None)]


def test_streets_in_a_row_merge_whichever_way_they_point():
    site = drawn(
        [(10, 0), (5, 1), (0, 0)],
        [(10, 0), (50, 0), {"name": "Quay", "length_m": 45}],
        [(60, 0), (50, 0)],
        targets=[{"id": "t", "edge": "e3", "value": 1}],
        missions=[routes(depot="0,0", closed=["e1", "e2", "e3"])],
    )
    merged, made = merging.merge(site, refs("edges", ["e1", "e2", "e3"]))
    assert shapes(merged) == [((0, 0), (5, 1), (10, 0), (50, 0), (60, 0))]
    assert (made, merged.edges[0].name, merged.targets[0].edge) == ({Ref("edges", "e2")}, "Quay", "e2")
    assert merged.edges[0].length_m == pytest.approx(layout_of(site).length_m.sum())
    assert merged.missions[0].settings["closed"] == ["e2"]


@pytest.mark.parametrize(
    ("first", "second", "lists", "cause"),
    [
        ({"oneway": True}, {}, {}, "only one of them is one-way"),
        ({"oneway": True}, {"oneway": True}, {}, "opposite directions"),
        ({"speed_kmh": 30}, {}, {}, "speed limits differ"),
        ({}, {}, {"targets": [{"id": "Fuel", "node": "100,0", "value": 1}]}, "'Fuel' stands on the junction"),
        ({}, {}, {"missions": [routes(depot="100,0")]}, "has its depot on the junction"),
        ({}, {}, {"missions": [routes(depot="0,0", closed=["e1"])]}, "only one of them is closed"),
    ],
)
def test_a_merge_that_would_change_the_game_is_refused(first, second, lists, cause):
    with pytest.raises(InputError, match=cause):
        merging.merge(drawn([*ROAD, first], [(200, 0), (100, 0), second], **lists), refs("nodes", ["100,0"]))


def test_a_reversed_lane_keeps_its_ferries_where_they_were():
    site = drawn([(0, 0), (1, 1), (2, 0), {"oneway": True}], lanes=[{"id": "a", "path": ROAD}], ferries=[FERRY])
    turned = merging.reverse(site, refs("lanes", ["a"]) | refs("edges", ["e1"]))
    assert shapes(turned) == [((2, 0), (1, 1), (0, 0))]
    assert turned.lanes[0].path == ((100, 0), (0, 0))
    assert (turned.ferries[0].timetable, turned.ferries[0].value) == (
        (("07:00", 1), ("07:20", 0.25)),
        ((0.75, 5), (1, 1)),
    )


def test_lanes_that_share_a_landing_keep_sharing_it():
    site = scenario(crs="EPSG:4326", lanes=[{"id": "a", "path": [[10.123456789, 50], [10.2, 50.1]]}])
    line = moving.outline(site, Ref("lanes", "a"))
    site, new = adding.add_lane(site, np.array([line[0] + 0.01, line[0] + 900]))
    assert site.lanes[1].path[0] == site.lanes[0].path[0]
    line = moving.outline(site, Ref("lanes", new))
    moved = moving.reshape(site, Ref("lanes", new), line + at((50, 0), (0, 0)))
    assert moved.lanes[1].path[0] == moved.lanes[0].path[0] != site.lanes[0].path[0]


def test_deleting_says_what_goes_with_it():
    raw = fork() | {
        "sensors": [{"id": "cam", "targets": {"shed": 1}}, {"id": "wire", "targets": {"shed": 1, "fuel": 2}}]
    }
    deletion = Deletion.of(read_scenario(raw), refs("nodes", ["depot"]))
    assert deletion.also() == "1 junction, 2 streets, 1 target (Shed), 1 sensor (cam) and the depot of day"
    site = deletion.done()
    assert ([node.id for node in site.nodes], site.sensors[0].targets) == (["east"], {"fuel": 2})
    assert "depot" not in site.missions[0].settings
    assert Deletion.of(site, refs("targets", ["fuel"])).also() == "1 sensor (wire)"


def test_a_copy_keeps_its_true_size_on_the_globe_and_its_own_references():
    local = read_scenario(fork() | {"sensors": [{"id": "cam", "name": "Cam", "targets": {"fuel": 2, "shed": 1}}]})
    part = copying.copy(local, refs("edges", ["e"]) | refs("targets", ["fuel"]) | refs("sensors", ["cam"]))
    globe = scenario(crs="EPSG:4326", nodes=[{"id": "j1", "x": 10, "y": 60, "name": "Gate"}])
    site, made = copying.paste(globe, part, at((500, 0)), 1)
    assert layout_of(site).length_m.tolist() == pytest.approx([100], abs=0.01)
    assert [node.name for node in site.nodes] == ["Gate", "Gate (2)", None]
    assert (site.sensors[0].targets, len(made)) == ({site.targets[0].id: 2}, 5)


def test_a_target_copied_alone_is_pasted_onto_the_nearest_street():
    site = read_scenario(fork())
    part = copying.copy(site, refs("targets", ["fuel"]))
    pasted, _ = copying.paste(site, part, at((40, 30)), 1)
    assert (pasted.targets[2].name, layout_of(pasted).place(pasted.targets[2]).tolist()) == ("Fuel (2)", [40, 0])
    assert len(pasted.edges) == 3
    with pytest.raises(InputError, match="no street within 250 m"):
        copying.paste(site, part, at((0, 900)), 1)


def test_a_sensors_boundary_counts_as_inside():
    sensors = [
        {"id": "circle", "x": 40, "y": 80, "radius_m": 100},
        {"id": "area", "area": [[-50, 0], [-60, 9], [-60, -9]]},
        {"id": "list", "targets": {"fuel": 3, "shed": 0}},
    ]
    weights = sensor_weights(read_scenario(fork() | {"sensors": sensors}))
    assert weights == {"circle": {"fuel": 1}, "area": {"shed": 1}, "list": {"fuel": 3}}


@pytest.mark.parametrize(("site_too", "metres", "radius"), [(True, 250, 25), (False, 100, 10)])
def test_scaling_a_picture_can_take_the_traced_site_along(site_too, metres, radius):
    picture = Picture(x=50, y=10, width_m=200, unscaled=True, data="")
    site = picturing.with_picture(drawn(ROAD, sensors=[{"id": "s", "x": 0, "y": 0, "radius_m": 10}]), picture)
    scaled = picturing.scale_picture(site, picture, at((10, 0), (50, 0)), 100, site_too)
    assert scaled.backdrop.picture == Picture(x=110, y=25, width_m=500, data="")
    assert (layout_of(scaled).length_m[0], scaled.sensors[0].radius_m) == (metres, radius)
