"""Streets from every format but OpenStreetMap's."""

import sqlite3
from contextlib import closing

import networkx
import pyproj
import pytest
import shapely

import planner
from planner.errors import Ambiguous
from planner.importers import systems
from planner.importers.contents import describe
from planner.network.layout import layout_of
from planner.scenario.storage import read_scenario
from planner.scenario.validity import validate
from tests.support import gis
from tests.support.gis import drawn, line, point
from tests.support.osm import degrees
from tests.support.sites import fork

NORTH_M, EAST_M = 111.23, 71.70
TEE = [
    line((0, 0), (1, 0), name="Süd", oneway="no", maxspeed="25 mph"),
    line((1, 0), (2, 0), name="Ost", oneway="no"),
    line((1, 2), (1, 1), (1, 0), name="A & B", oneway="yes"),
]


@pytest.fixture
def read(tmp_path):
    def read(content, into=None, name="streets.geojson", **options):
        path = tmp_path / name
        if isinstance(content, list):
            (gis.WRITERS | {"graphml": gis.write_graphml})[path.suffix[1:]](path, content)
        elif content:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        imported = planner.import_streets(path, into, **options)
        validate(imported.scenario)
        return imported

    return read


def ways(imported):
    """Each street's direction along the lattice: 1 north, -1 south, 0 both."""
    y = {node.id: node.y for node in imported.scenario.nodes}
    return [edge.oneway * (1 if y[edge.to_node] > y[edge.from_node] else -1) for edge in imported.scenario.edges]


def links(imported):
    return [(edge.from_node, edge.to_node, edge.length_m, edge.oneway) for edge in imported.scenario.edges]


@pytest.mark.parametrize("suffix", [*gis.WRITERS, "graphml"])
def test_every_format_gives_the_same_streets(read, tmp_path, suffix):
    imported = read(TEE, name=f"a!b.{suffix}" if suffix not in ("shp", "gpkg") else f"streets.{suffix}")
    site = imported.scenario
    assert [(e.name, e.speed_kmh, e.path) for e in site.edges] == [
        ("Süd", 40.2336, ()),
        ("Ost", None, ()),
        ("A & B", None, (degrees(1, 1),)),
    ]
    assert [edge.length_m for edge in site.edges] == pytest.approx([EAST_M, EAST_M, 2 * NORTH_M], abs=0.02)
    assert (ways(imported), len(site.nodes), site.crs) == ([0, 0, -1], 4, "EPSG:4326")


@pytest.mark.parametrize("suffix", ["geojson", "shp", "zip", "gpkg", "kml", "kmz", "gpx", "xlsx", "graphml"])
def test_a_cut_off_file_is_refused(read, tmp_path, suffix):
    read(TEE, name=(name := f"streets.{suffix}"))
    whole = (tmp_path / name).read_bytes()
    with pytest.raises(planner.InputError, match=f"{name}: .*cut off"):
        read(whole[: len(whole) * 2 // 3], name=name)


@pytest.mark.parametrize(
    "crs", ["EPSG:3857", "EPSG:32632", "EPSG:31467", "+proj=utm +zone=32 +datum=WGS84 +units=us-ft"]
)
@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
def test_lengths_are_true_metres_in_any_system(read, tmp_path, crs, suffix):
    to_file = pyproj.Transformer.from_crs(4326, crs, always_xy=True)
    shape = shapely.LineString([to_file.transform(*degrees(0, y)) for y in (0, 9)])
    gis.write_gdal(tmp_path / f"s.{suffix}", [(shape, {"length": shape.length})], pyproj.CRS(crs).to_wkt())
    if suffix == "gpkg" and "us-ft" in crs:  # GDAL writes the code of the same zone in metres.
        with closing(sqlite3.connect(tmp_path / "s.gpkg")) as database, database:
            change = "UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = ? WHERE srs_id = 32632"
            database.execute(change, [pyproj.CRS(crs).to_wkt("WKT1_GDAL")])
    site = read(None, name=f"s.{suffix}").scenario
    assert site.edges[0].length_m == pytest.approx(9 * NORTH_M, abs=0.05)
    assert (site.nodes[0].x, site.nodes[0].y) == pytest.approx((10, 50), abs=2e-5)


@pytest.mark.parametrize("far", [80, 571_666])
def test_numbers_that_are_no_degrees_are_asked_about(read, far):
    plan = [drawn((0, 0), (far, 0))]
    with pytest.raises(Ambiguous, match="--crs local") as asked:
        read(plan)
    assert (asked.value.option, "--" in asked.value.question) == ("crs", False)
    site = read(plan, crs="local", units="ft").scenario
    assert (site.crs, site.edges[0].length_m) == ("local", pytest.approx(far * 0.3048, abs=0.01))


def test_a_local_site_takes_metres_but_not_degrees(read):
    assert read([drawn((100, 0), (100, 40))], read_scenario(fork())).scenario.edges[-1].from_node == "east"
    with pytest.raises(Ambiguous, match="look like longitudes"):
        read([line((0.5, 0), (0.5, 1))], read_scenario(fork()))


def test_a_shapefile_does_without_its_side_files(read, tmp_path):
    read(TEE, name="s.shp")
    for lost, name in (("shx", "Süd"), ("cpg", "Süd"), ("prj", "Süd"), ("dbf", None)):
        (tmp_path / f"s.{lost}").unlink()
        imported = read(None, name="s.shp")
        assert (imported.scenario.edges[0].name, sum(e.length_m for e in imported.scenario.edges)) == (
            name,
            pytest.approx(2 * EAST_M + 2 * NORTH_M, abs=0.05),
        )
    assert any(".dbf file is missing" in note for note in imported.summary.notes)


def test_a_shapefiles_code_page(read, tmp_path):
    gis.write_gdal(tmp_path / "s.shp", [line((0, 0), (0, 1), name="Невский")], encoding="cp1251")
    (tmp_path / "s.cpg").write_text("ANSI 1251")
    assert read(None, name="s.shp").scenario.edges[0].name == "Невский"
    (tmp_path / "s.cpg").unlink()
    assert any("Windows-1252" in note for note in read(None, name="s.shp").summary.notes)
    assert read(None, name="s.shp", encoding="cp1251").scenario.edges[0].name == "Невский"


def test_layers_are_chosen_or_asked_about(read, tmp_path):
    path = gis.write_gdal(tmp_path / "s.gpkg", [point(0, 0, kind="oak")], layer="trees")
    gis.write_gdal(path, TEE, layer="roads")
    assert "Took the layer 'roads' (3 lines), and not 'trees' (1 point)." in read(None, name="s.gpkg").summary.notes
    gis.write_gdal(path, [line((5, 0), (5, 1))], layer="rails")
    with pytest.raises(Ambiguous, match="--layer") as asked:
        read(None, name="s.gpkg")
    assert (asked.value.option, asked.value.choices) == ("layer", ("roads", "rails"))
    assert [len(read(None, name="s.gpkg", layer=name).scenario.edges) for name in ("RAILS", "*")] == [1, 4]
    found = describe(path)
    assert (found.format, found.role, found.columns) == ("a GeoPackage", "streets", ("name", "oneway", "maxspeed"))
    assert (describe(path, layer="trees").role, [layer.lines for layer in found.layers]) == ("targets", [0, 3, 1])


@pytest.mark.parametrize(
    ("column", "cells", "expected"),
    [
        ("oneway", ["yes", "no", "-1", None], [1, 0, -1, 0]),
        ("ONE_WAY", [1, 0, -1.0], [1, 0, -1]),
        ("OneWay", [True, False, "TRUE", "Y", "N"], [1, 0, 1, 1, 0]),
        ("ONEWAY", ["FT", "TF", "B", " "], [1, -1, 0, 0]),
        ("oneway", ["F", "T", "B"], [1, -1, 0]),
        ("oneway", ["FT", "N"], [1, 0]),
        ("oneway", ["FT", "N", "B"], [1, 0]),
        ("Direction", ["One Way", "two-way"], [1, 0]),
        ("Richtung", ["TF", "B"], [-1, 0]),
        ("DIR", ["N", "S"], [0, 0]),
        ("two_way", ["no", "yes"], [1, 0]),
        ("other_tags", ['"oneway"=>"-1","lit"=>"no"', None], [-1, 0]),
    ],
)
def test_one_way_spellings(read, column, cells, expected):
    assert ways(read([line((n, 0), (n, 1), **{column: cell}) for n, cell in enumerate(cells)])) == expected


def test_a_one_way_that_is_not_understood_is_never_two_way(read):
    with pytest.raises(Ambiguous, match="feature 1: oneway 'NB' is no known way"):
        read([line((0, 0), (0, 1), oneway="NB")])
    assert ways(read([line((0, 0), (0, 1), oneway="NB")], columns={"oneway": ""})) == [0]
    letters = [line((0, 0), (0, 1), oneway="T"), line((1, 0), (1, 1), oneway="F")]
    with pytest.raises(Ambiguous, match="true and false, or against and along"):
        read(letters)
    assert [ways(read(letters, columns={m: "oneway"})) for m in ("oneway_flag", "direction")] == [[1, 0], [-1, 1]]


def test_networks_follow_road_classes_and_keep_the_files_own(read):
    classes = ["residential", "footway", "motorway", "collector", "construction"]
    features = [line((n, 0), (n, 1), highway=road) for n, road in enumerate(classes)]
    kept = {n: [(e.road, e.oneway) for e in read(features, network=n).scenario.edges] for n in ("drive", "walk")}
    assert kept["drive"] == [("residential", False), ("motorway", True), ("collector", False)]
    assert kept["walk"] == [("residential", False), ("footway", False), ("collector", False)]


@pytest.mark.parametrize(
    ("fields", "columns", "kmh"),
    [({"SPEED_MPH": 25}, {}, 40.2336), ({"speed": 25}, {}, 25), ({"SPEED": "25"}, {"speed_mph": "speed"}, 40.2336)],
)
def test_speeds(read, fields, columns, kmh):
    assert read([line((0, 0), (0, 1), **fields)], columns=columns).scenario.edges[0].speed_kmh == kmh


def test_a_councils_classes_imply_no_one_ways_and_no_bridges(read):
    edges = read([line((n, 0), (n, 1), type="Motorway") for n in range(3)]).scenario.edges
    edges += read([line((n, 0), (n, 1), level=n + 1) for n in range(3)]).scenario.edges
    assert {(edge.oneway, edge.bridge) for edge in edges} == {(False, False)}


def test_an_encoding_that_cannot_be_guessed_is_asked_about(read):
    content = "from,to\n道、,B\n".encode("cp932")
    with pytest.raises(Ambiguous, match="--encoding"):
        read(content, name="e.csv")
    assert links(read(content, name="e.csv", encoding="cp932"))[0][0] == "道、"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_scenario_saved_by_a_windows_editor_is_the_same(read, tmp_path, encoding):
    planner.save(site := read(TEE).scenario, path := tmp_path / "site.json")
    path.write_text(path.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert planner.load(path) == site


def graphml(kind, crs, edges, **nodes):
    graph = kind(crs=crs)
    graph.add_nodes_from((id, {"x": str(x), "y": str(y)}) for id, (x, y) in nodes.items())
    graph.add_edges_from(edges)
    return "\n".join(networkx.generate_graphml(graph))


UTM = {"a": (571666.45, 5539109.82), "b": (571666.45, 5539209.82)}


def test_old_osmnx_with_lists_and_nan(read):
    data = {"osmid": "[1L, 2L]", "name": r"[u'Ver\xedssimo', nan]", "maxspeed": "[u'50', u'30']", "oneway": "False"}
    data |= {"bridge": "nan", "highway": "[u'residential', u'tertiary']", "length": "99.8"}
    crs = "{'units': 'm', 'ellps': 'WGS84', 'datum': 'WGS84', 'proj': 'utm', 'zone': 32}"
    text = graphml(networkx.MultiDiGraph, crs, [("a", "b", data), ("b", "a", data)], **UTM)
    (edge,) = read(text, name="g.graphml").scenario.edges
    assert (edge.name, edge.speed_kmh, edge.bridge, edge.oneway, edge.length_m) == (
        "Veríssimo",
        30,
        False,
        False,
        100.03,
    )


def test_an_undirected_graph_keeps_its_one_ways_or_says_that_it_cannot(read):
    data = {"osmid": "1", "oneway": "True", "length": "250"}
    text = graphml(networkx.MultiGraph, "+init=epsg:32632", [("a", "b", data | {"from": "b", "to": "a"})], **UTM)
    assert links(read(text, name="g.graphml")) == [("b", "a", 250, True)]
    with pytest.raises(Ambiguous, match="does not say which way"):
        read(graphml(networkx.MultiGraph, "epsg:32632", [("a", "b", data)], **UTM), name="g.graphml")


def test_an_arrow_with_none_back_is_one_way(read):
    assert ways(read(graphml(networkx.DiGraph, "epsg:32632", [("b", "a")], **UTM), name="g.graphml")) == [-1]


EDGES = "from,to,length_m,oneway\nA,B,1200.5,no\nB,Ü,80,yes\nÜ,A,1190,-1\nB,A,1200.5,no\n"


@pytest.mark.parametrize(
    "content",
    [
        EDGES,
        EDGES.replace(",", ";").replace(".", ",").encode("cp1252"),
        ("Roads of the works\n\n" + EDGES.replace("from,to,length_m", " Source , TARGET ,Length (m)")).encode("utf-16"),
    ],
)
def test_an_edge_list_with_no_coordinates(read, content):
    imported = read(content, name="edges.csv")
    assert links(imported) == [("A", "B", 1200.5, False), ("B", "Ü", 80, True), ("A", "Ü", 1190, True)]
    assert layout_of(imported.scenario).drawn_m == pytest.approx([1200.5, 80, 1190], rel=0.1)


def test_an_edge_list_with_no_lengths_says_what_it_took(read):
    imported = read("u,v\n1,2\n3,3\n", name="edges.csv")
    assert links(imported) == [("1", "2", 100, False), ("3", "3", 100, False)]
    assert any("each counts as 100 m" in note for note in imported.summary.notes)


def test_a_column_that_may_hold_the_lengths_is_not_passed_over(read):
    assert links(read("from,to,km\nA,B,5\n", name="e.csv")) == [("A", "B", 5000, False)]
    with pytest.raises(Ambiguous, match="Is it 'Strecke'"):
        read("from,to,Strecke\nA,B,5\n", name="e.csv")


def test_an_edge_list_with_coordinates(read):
    text = "from,to,from_lat,from_lon,to_lat,to_lon,length\nA,B,50,10,50.001,10,0.15\nB,C,50.001,10,50.002,10,\n"
    with pytest.raises(Ambiguous, match="Which unit"):
        read(text, name="edges.csv")
    assert links(read(text, name="edges.csv", units="km")) == [("A", "B", 150, False), ("B", "C", NORTH_M, False)]
    with pytest.raises(planner.InputError, match="row 3 puts the junction 'B' 445 m from"):
        read(text.replace("C,50.001", "C,50.005"), name="edges.csv")
    assert len(read("x1,y1,x2,y2\n0,0,90,0\n45,0,45,30\n", name="e.csv", crs="local").scenario.edges) == 3


def test_columns_with_other_names_are_asked_for(read, tmp_path):
    with pytest.raises(Ambiguous) as asked:
        read("Von,Nach,Meter\nA,B,5\n", name="e.csv")
    assert asked.value.choices == describe(tmp_path / "e.csv").columns == ("Von", "Nach", "Meter")
    columns = {"from": "von", "to": "Nach", "length": "Meter"}
    assert links(read(None, name="e.csv", columns=columns)) == [("A", "B", 5, False)]


def test_a_workbook_of_nodes_and_edges(read, tmp_path):
    nodes = [["id", "lat", "lon"], [1, 50, 10], [2, 50.001, 10]]
    gis.write_sheets(tmp_path / "s.xlsx", Notes=[["Read me"]], Nodes=nodes, Edges=[["from", "to"], [2, 1]])
    assert links(read(None, name="s.xlsx")) == [("2", "1", NORTH_M, False)]


def test_a_box_cuts_lines_at_its_edge(read):
    imported = read([line((0, 0), (0, 9)), line((8, 0), (8, 1))], bbox=(*degrees(-1, 2), *degrees(1, 3)))
    assert [edge.length_m for edge in imported.scenario.edges] == [NORTH_M]
    assert list(imported.summary.left_out) == ["outside the box"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("s.shp", "<OGRVRTDataSource><OGRVRTLayer name='a'/></OGRVRTDataSource>", "no Shapefile"),
        ("s.gpkg", "<OGRVRTDataSource><OGRVRTLayer name='a'/></OGRVRTDataSource>", "XML of a kind that is not known"),
        ("s.kml", '<!DOCTYPE kml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><kml>&b;</kml>', "entities"),
        ("s.gpx", '<!DOCTYPE gpx [<!ENTITY x SYSTEM "other.txt">]><gpx>&x;</gpx>', "entities"),
        ("s.kml", "<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>", "never followed"),
        ("s.csv", "from,to,length\nA,B,-5\n", "row 2: length must be at least 0"),
        ("s.csv", "from,to,length\nA,B,NaN\n", "row 2: length 'NaN' is not a finite number"),
        ("s.csv", "from,to,length\n,,(km)\nA,B,5\n", "row 2 holds the columns' units.* 'length_km'"),
        ("s.csv", "from,to\nA,B\nC,\n", "row 3 lacks one of its two junctions"),
        ("s.geojson", [point(0, 0)], "no lines in it"),
        ("s.geojson", [line((0, 0), (0, 0))], "with no length"),
        ("s.geojson", [line((0, 0), (0, 1)), drawn((10, 50), (10, 500))], "feature 2: .* no longitude and latitude"),
        ("s.graphml", "<graphml><graph><edge source='a' target='b'/></graph></graphml>", "node 'a', which is not"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(read, name, content, cause):
    with pytest.raises(planner.InputError, match=f"{name}: .*{cause}"):
        read(content, name=name)


def test_an_edge_list_may_stand_in_a_markdown_fence(read):
    assert links(read("```csv\nfrom,to,length\nA,B,5\n```\n", name="s.csv")) == [("A", "B", 5, False)]


def test_junctions_may_be_named_like_units(read):
    assert links(read("from,to\nm,s\n1,2\n", name="s.csv")) == [("m", "s", 100, False), ("1", "2", 100, False)]


def test_a_coordinate_system_cannot_name_a_file():
    wkt = pyproj.CRS(3857).to_wkt("WKT1_GDAL")
    assert systems.stated(wkt).to_epsg() == 3857
    for text in (
        wkt.replace("@null", "grid.tif"),
        "+proj=utm +zone=32 +nadgrids=grid.tif",
        "+init=definitions.txt:1",
        "{'proj': 'utm', 'zone': 32, 'geoidgrids': 'grid.tif'}",
    ):
        assert isinstance(systems.stated(text), str)
