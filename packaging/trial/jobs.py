"""What an installed Watchbill is asked to do on the command line."""

import bz2
import gzip
from pathlib import Path

import osmium
import shapely
from pypdf import PdfReader
from roots import Root, expect

from tests.support import feeds, gis, osm

TIMETABLE = """from,to,departs,arrives,vessel,from_lon,from_lat,to_lon,to_lat
Quay,Island,07:00,07:20,Tern,10.730,59.905,10.715,59.885
"""


def solve_and_print(root: Root, watchbill: str, cwd: str, demo: str, mission: str = "") -> None:
    name = f"{demo}-{mission}".strip("-")
    root.run(f"{watchbill} demo {demo} --out {name}.json", cwd)
    chosen = f" --mission {mission}" if mission else ""
    said = root.run(f"{watchbill} solve {name}.json{chosen} --time-limit 15 --out {name}.plan.json", cwd)
    # A child that died would leave its first rough plan, and only a warning.
    expect("Warning" not in said, "the solver's process ran to its end")
    root.run(f"{watchbill} export {name}.json {name}.plan.json --out {name}.pdf", cwd)
    pages = PdfReader(root.path(cwd) / f"{name}.pdf").pages
    expect(len(pages[0].extract_text().split()) > 20, f"{name}.pdf has words, on {len(pages)} pages")


def write_samples(folder: Path) -> list[tuple[str, Path]]:
    """A file of each format, with what to import it as."""
    lines = [gis.line((0, 0), (1, 0), name="Ash"), gis.line((1, 0), (1, 1), name="Birch")]
    writers = gis.WRITERS | {"graphml": gis.write_graphml}
    streets = [write(folder / f"lines.{suffix}", lines) for suffix, write in writers.items()]
    projected = [(shapely.LineString([(500_000, 5_500_000), (500_100, 5_500_000)]), {"name": "Cedar"})]
    streets.append(gis.write_gdal(folder / "projected.gpkg", projected, crs="EPSG:32632"))
    streets.append(city := osm.write_osm(folder / "city.osm", osm.town()))
    for suffix, packer in (("gz", gzip), ("bz2", bz2)):
        streets.append(packed := folder / f"city.osm.{suffix}")
        packed.write_bytes(packer.compress(city.read_bytes()))
    streets.append(folder / "city.osm.pbf")
    with osmium.SimpleWriter(streets[-1]) as writer:
        osmium.apply(city, writer)
    (times := folder / "times.csv").write_text(TIMETABLE, encoding="utf-8")
    return [*(("streets", path) for path in streets), ("ferries", times)]


def everything_else(root: Root, watchbill: str, cwd: str) -> None:
    """Every other verb, and every format in and out. `solve_and_print` must have done the town."""
    folder = root.path(cwd)
    lines = [f"import {path.name} --as {role} --out {path.name}.json" for role, path in write_samples(folder)]
    feeds.write_feed(folder / "feed.zip", feeds.tables(feeds.trip("A 07:00, B 07:10")))
    gis.write_kml(folder / "places.kml", [gis.point(0, 0, name="Bank"), gis.point(3, 4, name="Depot")])
    lines += [
        f"import feed.zip --as ferries --date {feeds.MONDAY} --out feed.json",
        "import places.kml --as targets --into city.osm.json --out city.json",
        "import places.kml --as sensors --radius-m 50 --into city.json --out city.json",
        "mission city.json all --kind sweep",
        "check city.json",
        "solve city.json --time-limit 5 --out city.plan.json",
        "export city.json --out site.geojson",
        "import site.geojson --as site --out again.json",
        *(f"export town.json town.plan.json --out day.{suffix}" for suffix in ("gpx", "csv", "xlsx", "geojson")),
        "export town.json town.plan.json --pack --out pack.pdf",
        "curve town.json --vary vehicles --values 1,2 --time-limit 3 --out curve.csv",
        "compare town.json --time-limit 3 --out compared.csv",
        "simulate town.json town.plan.json --days 100 --out attacks.csv",
    ]
    for line in lines:
        root.run(f"{watchbill} {line}", cwd)
