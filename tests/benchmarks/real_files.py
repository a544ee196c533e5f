"""Imports every file of data/streets, data/incidents and data/ferries, beside figures taken from the source.

Those share no code with the importers. GDAL, osmium or networkx reads a map, and every distinct step of the ways
that `--network all` should keep is measured on the ellipsoid. A feed's trips are counted from its tables, and each
of their calls is measured against the nearest ferry that is at a landing in that minute.
"""

import argparse
import csv
import datetime
import io
import json
import subprocess
import sys
import time
import zipfile
from collections import Counter, defaultdict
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
SAILING_ON = {
    "staten-island-ferry": "2014-05-14",
    "nyc-ferry": "2025-07-16",
    "vancouver-aquabus": "2024-10-30",
    "seattle-area": "2017-11-29",
    "victoria-clipper": "2018-01-10",
    "liberty-landing": "2026-08-12",
    "gtfs-sample-feed": "2007-01-06",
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


def seconds(clock):
    return sum(int(part) * unit for part, unit in zip(clock.split(":"), (3600, 60, 1), strict=False))


def source_trips(path, day):
    """For each ferry trip of the day, its timed calls as (seconds, longitude, latitude)."""
    with zipfile.ZipFile(path) as packed:
        texts = {name[:-4]: packed.read(name).decode("utf-8-sig") for name in packed.namelist() if "/" not in name}
    rows = defaultdict(list, {name: list(csv.DictReader(io.StringIO(text))) for name, text in texts.items()})
    stamp, weekday = f"{day:%Y%m%d}", f"{day:%A}".lower()
    running = {
        r["service_id"] for r in rows["calendar"] if r[weekday] == "1" and r["start_date"] <= stamp <= r["end_date"]
    }
    for change in (r for r in rows["calendar_dates"] if r["date"] == stamp):
        (running.add if change["exception_type"] == "1" else running.discard)(change["service_id"])
    ferries = {r["route_id"] for r in rows["routes"] if r["route_type"] == "4"}
    calls = {r["trip_id"]: [] for r in rows["trips"] if r["route_id"] in ferries and r["service_id"] in running}
    stops = {r["stop_id"]: (float(r["stop_lon"]), float(r["stop_lat"])) for r in rows["stops"]}
    for r in rows["stop_times"]:
        if r["trip_id"] in calls and r["departure_time"]:
            calls[r["trip_id"]].append((seconds(r["departure_time"]), *stops[r["stop_id"]]))
    for id, own in calls.items():
        spells = [r for r in rows["frequencies"] if r["trip_id"] == id]
        starts = [range(seconds(r["start_time"]), seconds(r["end_time"]), int(r["headway_secs"])) for r in spells]
        for shift in [start - min(own)[0] for spell in starts for start in spell] or [0]:
            yield [(when + shift, x, y) for when, x, y in own]


def furthest_call(site, trips):
    paths, landed = {lane.id: lane.path for lane in site.lanes}, defaultdict(set)
    for ferry in site.ferries:
        for clock, share in ferry.timetable:
            landed[seconds(clock) // 60].add(paths[ferry.lane][-1 if share else 0])
    calls = {call for trip in trips for call in trip}
    return max(min((EARTH.inv(x, y, *end)[2] for end in landed[when // 60]), default=1e9) for when, x, y in calls)


def feeds(folder):
    import planner

    print(f"{'':20} {'date':10} sailings in source ferries vessels lanes      km pieces calls off by seconds")
    for path in sorted(folder.glob("*.zip")):
        day, began = datetime.date.fromisoformat(SAILING_ON[path.stem]), time.perf_counter()
        try:
            imported = planner.import_ferries(path, date=day)
        except planner.InputError as error:
            print(f"{path.stem:20} {day} {str(error).removeprefix(f'{path}: ')}")
            continue
        took, site, trips = time.perf_counter() - began, imported.scenario, list(source_trips(path, day))
        km = sum(EARTH.line_length(*zip(*lane.path, strict=True)) for lane in site.lanes) / 1000
        pieces = networkx.number_connected_components(networkx.Graph((n.path[0], n.path[-1]) for n in site.lanes))
        print(
            f"{path.stem:20} {day} {imported.summary.notes[0].split()[1]:>8} {len(trips):9,} {len(site.ferries):7,} "
            f"{len({ferry.vessel for ferry in site.ferries}):7,} {len(site.lanes):5} {km:7.1f} {pieces:6} "
            f"{furthest_call(site, trips):10.0f} m {took:7.2f}"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the folder that holds data/")
    parser.add_argument("--ferries", action="store_true", help="only the feeds")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.measure:
        return print(source_km(arguments.measure))
    feeds(arguments.folder / "data/ferries")
    if arguments.ferries:
        return None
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
