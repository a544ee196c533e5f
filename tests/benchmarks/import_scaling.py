"""Ten times the file must cost at most twelve times the CPU time and the memory to import. Linux only.

Each import runs in a process of its own, after a tiny one of the same format has loaded the libraries. Small and
large runs alternate, and the least of each counts. It exits with 1 if a ratio is past the limit.
"""

import argparse
import json
import math
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import osmium
import shapely

import planner
from tests.support import gis

LIMIT = 12
CHILD = """
import json, re, sys, time, planner
kind, tiny, path, *sites = sys.argv[1:]
def memory(name):
    return int(re.search(name + r":\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
def read(path, *site):
    return getattr(planner, "import_" + kind)(path, *site, **({"hot_spots": 100} if site else {}))
sites = [planner.load(site) for site in sites]
read(tiny, *sites[:1])
open("/proc/self/clear_refs", "w").write("5")
before, began = memory("VmRSS"), time.process_time()
read(path, *sites[1:])
print(json.dumps([time.process_time() - began, memory("VmHWM") - before]))
"""


def town(streets, shaky=False):
    """A grid of blocks with a bend in each street. In a shaky one, no two lines share a point."""
    rng, side, features = random.Random(1), math.isqrt(streets // 2) + 1, []
    for n in range(streets):
        (x, y), (dx, dy) = divmod(n // 2, side), ((1, 0), (0, 1))[n % 2]
        points = [(x, y), (x + dx / 2 + dy / 20, y + dy / 2 + dx / 20), (x + dx, y + dy)]
        points = [[v + shaky * rng.uniform(-0.008, 0.008) for v in point] for point in points]
        features.append(gis.line(*points, name=f"Street {n}", oneway="no" if n % 7 else "yes"))
    return features


def write_extract(path, features):
    ids = {}
    ways = [[ids.setdefault(xy, len(ids) + 1) for xy in shape.coords] for shape, _ in features]
    with osmium.SimpleWriter(path) as writer:
        for xy, id in ids.items():
            writer.add_node(osmium.osm.mutable.Node(id=id, location=xy))
        for id, (nodes, (_, tags)) in enumerate(zip(ways, features, strict=True), 1):
            writer.add_way(osmium.osm.mutable.Way(id=id, nodes=nodes, tags=tags | {"highway": "residential"}))


def site_of(path, features):
    return planner.import_streets(gis.write_geojson(path.with_suffix(".source"), features)).scenario


def write_incidents(path, features):
    """Five to a street, with the site that they go onto."""
    planner.save(site_of(path, features), path.with_suffix(".json"))
    rng = random.Random(2)
    spots = shapely.get_coordinates([shape.centroid for shape, _ in features]).tolist() * 5
    rows = (f"{y + rng.uniform(-4e-4, 4e-4):.6f},{x + rng.uniform(-4e-4, 4e-4):.6f}\n" for x, y in spots)
    path.write_text("lat,lon\n" + "".join(rows))


CASES = {
    "streets.osm.pbf": write_extract,
    "streets.graphml": gis.write_graphml,
    **{f"streets.{suffix}": gis.WRITERS[suffix] for suffix in ("geojson", "zip", "gpkg", "kml", "csv", "xlsx")},
    "streets.shaky.geojson": lambda path, features: gis.write_geojson(path, town(len(features), shaky=True)),
    "site.geojson": lambda path, features: planner.export_site(site_of(path, features), path),
    "targets.csv": write_incidents,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streets", type=int, default=5000, help="in the small file")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("only", nargs="*", help=f"some of {', '.join(CASES)}")
    arguments = parser.parse_args()
    towns, worst = [town(size) for size in (50, arguments.streets, 10 * arguments.streets)], 0
    print(f"{'':22} {len(towns[1]):9,} streets {len(towns[2]):9,} streets    time  memory")
    for name in arguments.only or CASES:
        with tempfile.TemporaryDirectory() as scratch:
            tiny, *paths = (Path(scratch) / f"{len(features)}.{name}" for features in towns)
            for path, features in zip([tiny, *paths], towns, strict=True):
                CASES[name](path, features)
            kind, runs = name.partition(".")[0], {path: [] for path in paths}
            for path in paths * arguments.runs:
                sites = [p.with_suffix(".json") for p in (tiny, path) if kind == "targets"]
                runs[path].append(
                    json.loads(subprocess.check_output([sys.executable, "-c", CHILD, kind, tiny, path, *sites]))
                )
        small, large = ([min(figures) for figures in zip(*found, strict=True)] for found in runs.values())
        ratios = [more / less for less, more in zip(small, large, strict=True)]
        worst = max(worst, *ratios)
        costs = " ".join(f"{seconds:7.2f} s {megabytes:4.0f} MB" for seconds, megabytes in (small, large))
        print(f"{name:22} {costs} {ratios[0]:6.1f}× {ratios[1]:6.1f}×", flush=True)
    sys.exit(worst > LIMIT)


if __name__ == "__main__":
    main()
