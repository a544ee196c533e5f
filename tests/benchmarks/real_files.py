"""Imports every file of data/streets and data/incidents, and sets each length beside one taken from the source.

The source's length shares no code with the importers: GDAL, osmium or networkx reads the file, and every distinct
step of the ways that `--network all` should keep is measured on the ellipsoid.
"""

import argparse
import json
import subprocess
import sys
from collections import Counter
from itertools import pairwise
from pathlib import Path

import networkx
import osmium
import pyproj
import shapely

STREETS_OF = {
    "porto-alegre": "porto-alegre.osm.pbf",
    "baltimore": "baltimore.osm.pbf",
    "crimes": "geodanet/streets.shp",
    "schools": "geodanet/streets.shp",
    "madison": "madison-roads.kml",
}
IN_USE = {"motorway", "trunk", "primary", "secondary", "tertiary"}
IN_USE |= {f"{road}_link" for road in IN_USE} | {"unclassified", "residential", "living_street", "service", "road"}
IN_USE |= {"footway", "path", "pedestrian", "steps", "track", "corridor", "bridleway", "cycleway", "busway"}
EARTH = pyproj.Geod(ellps="WGS84")


def extract_steps(path):
    for way in osmium.FileProcessor(path).with_locations():
        tags = dict(way.tags)
        is_area = tags.get("area") == "yes" and tags.get("highway") != "pedestrian"
        if way.is_way() and tags.get("highway") in IN_USE and not is_area:
            for a, b in pairwise(way.nodes):
                if a.location.valid() and b.location.valid():
                    yield (a.lon, a.lat), (b.lon, b.lat)


def graph_steps(path):
    graph = networkx.read_graphml(path)
    crs = graph.graph["crs"]
    to_globe = pyproj.Transformer.from_crs(
        json.loads(crs.replace("'", '"')) if "{" in crs else crs, 4326, always_xy=True
    )
    for *ends, data in graph.edges(data=True):
        straight = [(float(graph.nodes[end]["x"]), float(graph.nodes[end]["y"])) for end in ends]
        points = shapely.from_wkt(data["geometry"]).coords if "geometry" in data else straight
        yield from pairwise(to_globe.transform(*point) for point in points)


def gdal_steps(path):
    from pyogrio import raw

    meta, _, shapes, columns = raw.read(path, layer="streets" if path.suffix == ".gpkg" else None, force_2d=True)
    fields = dict(zip(meta["fields"], columns, strict=True))
    classes = fields.get("highway", fields.get("type", ["road"] * len(shapes)))
    to_globe = pyproj.Transformer.from_crs(meta["crs"], 4326, always_xy=True)
    for shape, road in zip(shapely.from_wkb(shapes), classes, strict=True):
        for line in shapely.get_parts(shape) if road in IN_USE else ():
            yield from pairwise(to_globe.transform(*point) for point in line.coords)


def source_km(path):
    read = extract_steps if ".osm" in path.name else graph_steps if path.suffix == ".graphml" else gdal_steps
    steps = {tuple(sorted((round(x, 8), round(y, 8)) for x, y in step)) for step in read(path)}
    return sum(EARTH.inv(*a, *b)[2] for a, b in steps) / 1000


def row(site):
    graph = networkx.MultiGraph((edge.from_node, edge.to_node) for edge in site.edges)
    km, oneways = sum(edge.length_m for edge in site.edges) / 1000, sum(edge.oneway for edge in site.edges)
    return km, f"{len(site.edges):7,} {km:9.3f} {oneways:8,} {networkx.number_connected_components(graph):6}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds data/")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        return print(source_km(arguments.measure))
    import planner

    def listed(folder):
        return sorted(p for p in folder.rglob("*.*") if p.suffix not in (".dbf", ".shx", ".prj", ".cpg"))

    streets, sites = arguments.folder / "data/streets", {}
    heads = "streets        km one-ways pieces"
    print(f"{'':30} {'--network drive':33} | --network all\n{'':30} {heads} | {heads}  source km  off by")
    for path in listed(streets):
        name = path.relative_to(streets).as_posix()
        sites[name] = planner.import_streets(path).scenario
        km, everything = row(planner.import_streets(path, network="all").scenario)
        # In a process of its own, because Watchbill switches most of GDAL's readers off.
        truth = float(subprocess.check_output([sys.executable, __file__, arguments.folder, "--measure", path]))
        print(f"{name:30} {row(sites[name])[1]} | {everything} {truth:10.3f} {km / truth - 1:+7.2%}")
    for path in listed(arguments.folder / "data/incidents"):
        site = next((sites[name] for start, name in STREETS_OF.items() if path.name.startswith(start)), None)
        show(
            path.name,
            planner.import_targets(path, site or grid_under(path)).summary,
            "" if site else " (made-up streets)",
        )
    guelph = planner.import_targets(streets / "guelph.geojson", sites["guelph.geojson"], value="CALL_RATE")
    return show("guelph.geojson, CALL_RATE", guelph.summary)


def show(name, summary, remark=""):
    omitted = Counter({reason: len(items) for reason, items in summary.left_out.items()})
    print(f"{name}{remark}: {summary.notes[0]}", *(f"{n:,} {reason}." for reason, n in omitted.most_common()))


def grid_under(path):
    """Streets every 0.004 degrees of longitude, across a GPX file's waypoints."""
    import gpxpy

    from planner.scenario.storage import read_scenario

    points = gpxpy.parse(path.read_text(encoding="utf-8")).waypoints
    west, south, east, north = shapely.MultiPoint([(point.longitude, point.latitude) for point in points]).bounds
    count = int((east - west) / 0.004) + 2
    nodes = [{"id": f"{n}{y}", "x": west + 0.004 * n, "y": y} for n in range(count) for y in (south, north)]
    links = [(f"{n}{south}", f"{n}{north}") for n in range(count)]
    links += [(f"{n}{south}", f"{n + 1}{south}") for n in range(count - 1)]
    edges = [{"id": f"e{n}", "from": tail, "to": head} for n, (tail, head) in enumerate(links)]
    return read_scenario({"format": 1, "crs": "EPSG:4326", "nodes": nodes, "edges": edges})


if __name__ == "__main__":
    main()
