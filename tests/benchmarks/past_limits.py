"""Input just past each limit must be refused, with that limit named, within 5 s and 1 GB of address space. Linux only.

Each row runs the `watchbill` command, but for pictures: only the window reads those, so they go to its reader. It
exits with 1 if a row does not hold. It needs 2 GB of free disk.
"""

import argparse
import base64
import bz2
import gzip
import json
import math
import multiprocessing
import os
import random
import resource
import struct
import subprocess
import sys
import tempfile
import time
import zipfile
import zlib
from functools import partial
from itertools import chain, islice, repeat
from pathlib import Path

from planner import limits
from planner.limits import GB, MB

MOST_S = 5
COMMAND = str(Path(sys.executable).with_name("watchbill"))
READ_PICTURE = """
import pathlib, sys
from planner import InputError
from ui.pictures import read_picture
try:
    read_picture(pathlib.Path(sys.argv[1]))
except InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)
"""
LINES, FEATURES, DEPTH = limits.STREET_LINES.most + 1, limits.FEATURES.most + 1, limits.DEPTH.most + 1
TARGETS, UNITS = limits.ITEMS["targets"].most + 1, limits.UNITS.most + 1
# A file's start, the form of each of its entries, and its end.
FORMS = {
    "lines.geojson": (
        '{"type":"FeatureCollection","features":[',
        '{comma}{{"type":"Feature","properties":{{"name":"Street {n}"}},'
        '"geometry":{{"type":"LineString","coordinates":[[{x},{y}],[{u},{y}]]}}}}',
        "]}",
    ),
    "points.geojson": (
        '{"type":"FeatureCollection","features":[',
        '{comma}{{"type":"Feature","properties":{{}},"geometry":{{"type":"Point","coordinates":[{x},{y}]}}}}',
        "]}",
    ),
    "site.geojson": (
        '{"type":"FeatureCollection","features":[',
        '{comma}{{"type":"Feature","properties":{{"watchbill":"street","id":"e{n}"}},'
        '"geometry":{{"type":"LineString","coordinates":[[{x},{y}],[{u},{y}]]}}}}',
        "]}",
    ),
    "lines.kml": (
        "<kml>",
        "<Placemark><LineString><coordinates>{x},{y} {u},{y}</coordinates></LineString></Placemark>",
        "</kml>",
    ),
    "points.kml": ("<kml>", "<Placemark><Point><coordinates>{x},{y}</coordinates></Point></Placemark>", "</kml>"),
    "lines.gpx": (
        "<gpx>",
        '<trk><trkseg><trkpt lon="{x}" lat="{y}"/><trkpt lon="{u}" lat="{y}"/></trkseg></trk>',
        "</gpx>",
    ),
    "points.gpx": ("<gpx>", '<wpt lon="{x}" lat="{y}"/>', "</gpx>"),
    "lines.graphml": (
        '<graphml><graph edgedefault="undirected"><node id="0"/>',
        '<node id="{m}"/><edge source="{n}" target="{m}"/>',
        "</graph></graphml>",
    ),
    "lines.csv": ("x1,y1,x2,y2,name", "{x},{y},{u},{y},Street {n}", ""),
    "points.csv": ("lon,lat", "{x},{y}", ""),
    "sailings.csv": ("from,to,departs,arrives,vessel", "Quay,Island,07:00,07:20,Boat {n}", ""),
}
ITEMS = {
    "nodes": '"x":{x},"y":{y}',
    "edges": '"name":"Street {n}","from":"{n}","to":"{m}","length_m":71.52,"path":[[{x},{y}],[{u},{y}],[{x},{y}]]',
    "targets": '"node":"a","value":1',
    "sensors": '"x":{x},"y":{y},"radius_m":9',
    "lanes": '"path":[[{x},{y}],[{u},{y}]]',
    "ferries": '"lane":"a","timetable":[["07:00",0],["07:20",1]],"value":1',
    "missions": '"kind":"sweep"',
}


def place(n):
    return round(10 + n % 1000 / 5000, 6), round(50 + n // 1000 % 1000 / 5000, 6)


def entries(form, count):
    for n in range(count):
        x, y = place(n)
        yield form.format(n=n, m=n + 1, x=x, y=y, u=round(x + 1e-4, 6), comma="," * bool(n)) + "\n"


def listed(path, count, form=None):
    start, entry, end = form or FORMS[path.name]
    with path.open("w") as file:
        file.writelines(chain([start, "\n"], entries(entry, count), [end]))


def items(path, group):
    form = f'{{"format":1,"{group}":[', '{comma}{{"id":"{n}",' + ITEMS[group] + "}}", "]}"
    listed(path, limits.ITEMS[group].most + 1, form)


def text(content):
    return lambda path: path.write_text(content)


def sparse(path, size=limits.FILE.most + 1, start=b"{"):
    with path.open("wb") as file:
        file.write(start)
        file.truncate(size)


def packed(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, pieces in members.items():
            with archive.open(name, "w", force_zip64=name.startswith(("big", "xl/big"))) as member:
                member.writelines(map(str.encode, pieces))


def sheet(path, rows, **more):
    link = '<Relationships><Relationship Id="a" Type="/{}" Target="{}"/></Relationships>'.format
    members = {
        "_rels/.rels": [link("officeDocument", "xl/workbook.xml")],
        "xl/workbook.xml": ['<workbook><sheets><sheet name="a" sheetId="1" r:id="a"/></sheets></workbook>'],
        "xl/_rels/workbook.xml.rels": [link("worksheet", "worksheets/a.xml")],
        "xl/worksheets/a.xml": chain(["<worksheet><sheetData>"], rows, ["</sheetData></worksheet>"]),
    }
    packed(path, members | more)


def number_rows(count, cells):
    return entries('<row r="{m}">' + '<c r="A{m}"><v>{x}</v></c>' * cells + "</row>", count)


def blanks():
    return repeat(" " * MB, limits.UNPACKED.most // MB + 1)


def lying(path, name):
    if path.suffix == ".xlsx":
        sheet(path, islice(blanks(), 1100))
    else:
        packed(path, {"trips.txt": ["a"], name: islice(blanks(), 1100)})
    understate(path)


def lying_bzip2(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_BZIP2) as archive, archive.open("doc.kml", "w") as member:
        member.writelines(repeat(b" " * MB, 1100))
    understate(path)


def understate(path):
    """Makes it say that its last member has 1,000 bytes."""
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.rindex(b"PK\1\2") + 24, 1000)
    path.write_bytes(data)


def stream(path, real):
    """One packed stretch again and again, which both formats allow."""
    module, rng = gzip if path.suffix == ".gz" else bz2, random.Random(1)
    nodes = (
        f'<node id="{n}" lat="50.{rng.randrange(10**7)}" lon="10.{rng.randrange(10**7)}"/>\n' for n in range(10**5)
    )
    stretch = "".join(nodes).encode() if real else b" " * 8 * MB
    with path.open("wb") as file:
        file.write(module.compress(b'<osm version="0.6">'))
        file.writelines(repeat(module.compress(stretch), limits.UNPACKED.most // len(stretch) + 1))


def varint(number):
    return bytes([number & 127 | 128]) + varint(number >> 7) if number > 127 else bytes([number])


def blocks(path, stated):
    def block(kind, data, size):
        body = b"\x10" + varint(size) + b"\x1a" + varint(len(data)) + data
        header = b"\x0a" + varint(len(kind)) + kind + b"\x18" + varint(len(body))
        return struct.pack(">I", len(header)) + header + body

    start, large = b'"\x0eOsmSchema-V0.6', block(b"OSMData", zlib.compress(bytes(30 * MB)), stated)
    path.write_bytes(block(b"OSMHeader", zlib.compress(start), len(start)) + large * (2 * GB // (30 * MB) + 1))


def extract(path, count=LINES, side=501):
    """A grid with a way for each block, or with `count` unset, for each whole street."""
    import osmium

    rows = [[side * y + x + 1 for x in range(side)] for y in range(side)]
    ways = [*rows, *map(list, zip(*rows, strict=True))]
    ways = [way[n : n + 2] for way in ways for n in range(side - 1)][:count] if count else ways
    with osmium.SimpleWriter(str(path)) as writer:
        for n in range(side**2):
            writer.add_node(osmium.osm.mutable.Node(id=n + 1, location=(10 + n % side / 2e3, 50 + n // side / 2e3)))
        for n, nodes in enumerate(ways, 1):
            writer.add_way(osmium.osm.mutable.Way(id=n, nodes=nodes, tags={"highway": "residential"}))


def layer(path, count, kind):
    import numpy as np
    import shapely
    from pyogrio import raw

    xy = np.array([place(n) for n in range(count)])
    shapes = shapely.points(xy) if kind == "Point" else shapely.linestrings(np.stack([xy, xy + 1e-4], axis=1))
    options = {"SPATIAL_INDEX": "NO"} if path.suffix == ".gpkg" else {}
    raw.write(path, shapely.to_wkb(shapes), [], [], crs="EPSG:4326", geometry_type=kind, layer_options=options)


def crossing_lines(path):
    side = math.isqrt(LINES // 2) + 1
    rows = [f"0,{50 * n},{50 * side + 50},{50 * n}\n{50 * n},0,{50 * n},{50 * side + 50}" for n in range(1, side + 1)]
    path.write_text("\n".join(["x1,y1,x2,y2", *rows]))


def feed(path):
    from tests.support import feeds

    trips = repeat(feeds.trip("A 07:00, B 07:10, C 07:20, D 07:30"), limits.CALLS.most // 4 + 1)
    feeds.write_feed(path, feeds.tables(*trips))


def png(width, height):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header, rows = struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0), zlib.compress(bytes((width + 1) * height))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) + chunk(b"IDAT" + rows) + chunk(b"IEND")


def jpeg(path):
    from PIL import Image

    Image.new("L", (12_000, limits.PIXELS.most // 12_000 + 1)).save(path)


def with_picture(path):
    picture = {"x": 0, "y": 0, "width_m": 9, "data": base64.b64encode(bytes(limits.PICTURE.most + 1)).decode()}
    path.write_text(json.dumps({"format": 1, "backdrop": {"picture": picture}}))


def site(maker, **settings):
    def write(path):
        from tests.support import sites

        path.write_text(json.dumps(getattr(sites, maker)(**settings)))

    return write


def town(side, targets, **mission):
    """With a target on each of its first junctions, all under one sensor."""

    def write(path):
        from tests.support import sites

        raw = sites.grid(side, 0)
        raw["targets"] = [{"id": node["id"], "node": node["id"], "value": 1} for node in raw["nodes"][:targets]]
        raw["sensors"] = [{"id": "all", "x": 0, "y": 0, "radius_m": 1e6}]
        path.write_text(json.dumps(raw | {"missions": [{"id": "day", "speed_kmh": 30, **mission}]}))

    return write


def brought(role, *more):
    return ["import", "FILE", "--as", role, *([] if role in ("streets", "site") else ["--into", "site.json"]), *more]


def rows():
    """Each is (the limit, the file's name, what writes it, the command's words, what the refusal must say)."""
    check, solve, streets, targets = ["check", "FILE"], ["solve", "FILE"], brought("streets"), brought("targets")
    as_plan = ["export", "site.json", "FILE"]
    as_roster = ["export", "site.json", "plan.json", "--roster", "FILE"]

    def of(name, limit, *cases):
        return [(name, *case, f"the limit of {limit}") for case in cases]

    endings = ("osm", "osm.pbf", "geojson", "csv", "xlsx", "gpkg", "shp", "kml")
    yield from of("file", limits.FILE, ("site2.json", sparse, check), ("plan2.json", sparse, as_plan))
    yield from of("file", limits.FILE, *((f"a.{ending}", sparse, streets) for ending in endings))

    lists, tags = "[" * (DEPTH - 1) + "]" * (DEPTH - 1), "<a>" * (DEPTH - 1) + "</a>" * (DEPTH - 1)
    deep = text(f'{{"format":1,"a":{lists}}}')
    yield from of(
        "nesting",
        limits.DEPTH,
        ("deep.json", deep, check),
        ("plan2.json", deep, as_plan),
        ("roster.json", deep, as_roster),
        ("a.geojson", deep, streets),
        *((f"a.{root}", text(f"<{root}>{tags}</{root}>"), streets) for root in ("kml", "gpx", "graphml")),
        ("a.kmz", partial(packed, members={"doc.kml": [f"<kml>{tags}</kml>"]}), streets),
        ("a.xlsx", partial(sheet, rows=[tags[3:-4]]), streets),
        ("a.svg", text(f"<svg>{tags}</svg>"), None),
    )
    yield "nesting", "a.osm", text(f'<osm version="0.6">{tags}</osm>'), streets, "nested"

    yield from of(
        "unpacked",
        limits.UNPACKED,
        ("a.zip", lambda path: packed(path, {"big.csv": blanks()}), streets),
        ("a.kmz", lambda path: packed(path, {"big.kml": blanks()}), streets),
        ("a.xlsx", lambda path: sheet(path, [], **{"xl/big.xml": blanks()}), streets),
        ("feed.zip", lambda path: packed(path, {"big/stop_times.txt": blanks()}), brought("ferries")),
        *((f"a.osm.{ending}", partial(stream, real=True), streets) for ending in ("gz", "bz2")),
        ("a.osm.pbf", partial(blocks, stated=30 * MB), streets),
    )
    bombs = ((f"a.osm.{ending}", partial(stream, real=False), streets) for ending in ("gz", "bz2"))
    yield from of("packing", limits.PACKING, *bombs)
    for name, member in (("a.zip", "a.csv"), ("a.kmz", "doc.kml"), ("a.xlsx", "")):
        yield "lying header", name, partial(lying, name=member), streets, "damaged"
    yield "lying header", "feed.zip", partial(lying, name="routes.txt"), brought("ferries"), "damaged"
    yield "lying header", "bzip2.zip", lying_bzip2, streets, "packed in a way that is not read"
    yield "lying header", "a.osm.pbf", partial(blocks, stated=1000), streets, "damaged"

    members = {f"{n}.csv": ["a"] for n in range(limits.MEMBERS.most + 1)}
    yield from of("members", limits.MEMBERS, ("a.zip", partial(packed, members=members), streets))
    yield from of(
        "cells",
        limits.CELLS,
        ("far.xlsx", partial(sheet, rows=['<row><c r="T1000001"><v>1</v></c></row>']), targets),
        ("full.xlsx", lambda path: sheet(path, number_rows(limits.CELLS.most // 50 + 1, 50)), targets),
    )
    texts, kinds = ("csv", "geojson", "kml", "gpx"), ("shp", "gpkg")
    yield from of(
        "features",
        limits.FEATURES,
        *((f"points.{ending}", partial(listed, count=FEATURES), targets) for ending in texts),
        *((f"points.{ending}", partial(layer, count=FEATURES, kind="Point"), targets) for ending in kinds),
    )
    yield from of(
        "lines",
        limits.STREET_LINES,
        *((f"lines.{ending}", partial(listed, count=LINES), streets) for ending in (*texts, "graphml")),
        *((f"lines.{ending}", partial(layer, count=LINES, kind="LineString"), streets) for ending in kinds),
        ("lines.xlsx", lambda path: sheet(path, number_rows(LINES + 1, 4)), streets),
        *((f"ways.osm{ending}", extract, streets) for ending in ("", ".gz", ".bz2", ".pbf")),
    )
    yield from of(
        "edges",
        limits.ITEMS["edges"],
        ("grid.osm.pbf", partial(extract, count=None), streets),
        ("crossing.csv", crossing_lines, [*streets, "--crs", "local"]),
        ("site.geojson", partial(listed, count=LINES), brought("site")),
    )
    for group, limit in limits.ITEMS.items():
        yield from of(group, limit, (f"{group}.json", partial(items, group=group), check))
    places = ((f"points.{ending}", partial(listed, count=TARGETS), [*targets, "--within-m", "1e6"]) for ending in texts)
    yield from of("targets", limits.ITEMS["targets"], *places)
    sensors = partial(listed, count=limits.ITEMS["sensors"].most + 1), brought("sensors", "--radius-m", "9")
    yield from of("sensors", limits.ITEMS["sensors"], ("points.csv", *sensors))
    lanes = partial(listed, count=limits.ITEMS["lanes"].most + 1), brought("ferries")
    yield from of("lanes", limits.ITEMS["lanes"], ("lines.geojson", *lanes))
    sailings = partial(listed, count=limits.FERRY_LINES.most + 1), brought("ferries")
    yield from of("sailings", limits.FERRY_LINES, ("sailings.csv", *sailings))
    yield from of("calls", limits.CALLS, ("feed.zip", feed, brought("ferries", "--date", "2030-01-07")))

    yield from of(
        "units",
        limits.UNITS,
        ("vehicles.json", site("fork", vehicles=UNITS), solve),
        ("sweep.json", site("fork", kind="sweep", vehicles=UNITS), solve),
        ("guards.json", site("yard", posts=None, guards=UNITS), solve),
        ("posts.json", site("yard", posts=["depot"] * UNITS), solve),
        ("boats.json", site("crossing", boats=UNITS), solve),
        ("typed.json", site("fork"), ["mission", "FILE", "day", f"vehicles={UNITS}"]),
    )
    days = {"format": 1, "mission": "day", "fingerprint": "a", "number": 1, "days": [{}] * (limits.DAYS.most + 1)}
    yield from of("days", limits.DAYS, ("roster.json", text(json.dumps(days)), as_roster))
    large = partial(sparse, size=limits.PICTURE.most + 1, start=b"\x89PNG")
    yield from of("picture", limits.PICTURE, ("a.png", large, None), ("picture.json", with_picture, check))
    wide = ("a.png", lambda path: path.write_bytes(png(12_000, limits.PIXELS.most // 12_000 + 1)), None)
    yield from of("pixels", limits.PIXELS, wide, ("a.jpg", jpeg, None))

    driving, guarding = {"depot": "0,0", "vehicles": 2}, {"kind": "alarm", "attack_time_s": 1e5}
    for name, write, advice in (
        ("routes", town(88, 7700, kind="routes", shift_s=1e5, **driving), "shift_s"),
        ("sweep", town(88, 7700, kind="sweep", **driving), "(targets)"),
        ("alarm, reach", town(100, 2501, guards=2, **guarding), "fix the posts"),
        ("alarm, tight", town(100, 3300, guards=2, **guarding | {"attack_time_s": 1200}), "fix the posts"),
        ("alarm, beat", town(56, 3001, posts=["0,0"], **guarding), "Choose fewer targets"),
        ("rounds, targets", town(33, 1001, kind="rounds"), "1,000 targets"),
        ("rounds, steps", site("corridor", step_s=0.089), "step_s"),
        ("escort, stations", site("crossing", spacing_m=0.099), "spacing_m"),
        ("escort, steps", site("crossing", step_s=0.029), "step_s"),
        ("escort, moves", site("crossing", spacing_m=3), "spacing_m"),
    ):
        yield name, "mission.json", write, solve, advice


def write_row(number, folder):
    from tests.support import sites

    raw = sites.fork() | {"crs": "EPSG:4326"}
    for n, node in enumerate(raw["nodes"]):
        node["x"], node["y"] = place(n)
    (folder / "site.json").write_text(json.dumps(raw))
    plan = {"mission": "day", "kind": "routes", "strategy": {"lottery": [{"probability": 1, "routes": [[]]}]}}
    (folder / "plan.json").write_text(json.dumps({"format": 1} | plan))
    _, name, write, *_ = list(rows())[number]
    write(folder / name)


def capped(words, folder):
    """(exit code, seconds, CPU seconds, peak megabytes, message)."""
    began, cap = time.monotonic(), partial(resource.setrlimit, resource.RLIMIT_AS, (GB, GB))
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=cap) as run:
        said = run.stderr.read().decode().strip()
        _, status, used = os.wait4(run.pid, 0)
        run.returncode = os.waitstatus_to_exitcode(status)
    return run.returncode, time.monotonic() - began, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024, said


def compile_once(cache):
    """An installed copy has its bytecode, whatever this shell says about writing any."""
    if os.environ.pop("PYTHONDONTWRITEBYTECODE", None):
        os.environ["PYTHONPYCACHEPREFIX"] = cache
    loading = "import planner, rich.progress, ui.cli, ui.pictures; [getattr(planner, name) for name in planner.__all__]"
    subprocess.run([sys.executable, "-c", loading], check=True)


def main(cache):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="the limits or files to try, such as nesting or a.kmz; by default all")
    only, results = parser.parse_args().only, []
    compile_once(cache)
    for number, (limit, name, _, words, expected) in enumerate(rows()):
        if only and not {limit.partition(",")[0], name} & set(only):
            continue
        with tempfile.TemporaryDirectory() as folder:
            # Apart, because a child's peak memory starts from its parent's.
            writer = multiprocessing.Process(target=write_row, args=(number, Path(folder)))
            writer.start()
            writer.join()
            out = {"import": "out.json", "solve": "out.json", "export": "out.csv"}.get(words[0]) if words else None
            command = [COMMAND, *words] if words else [sys.executable, "-c", READ_PICTURE, "FILE"]
            command = [name if word == "FILE" else word for word in command] + (["--out", out] if out else [])
            code, seconds, cpu_s, megabytes, said = capped(command, folder)
            wrote = out and (Path(folder) / out).exists()
        holds = code == 2 and seconds <= MOST_S and expected in said and not wrote
        results.append((holds, seconds, megabytes))
        figures = f"{seconds:4.1f} s ({cpu_s:4.1f} of CPU) {megabytes:4.0f} MB"
        print(f"{'ok  ' if holds else 'MISS'} {limit:17}{figures}  {said.rpartition(chr(10))[2][:200]}", flush=True)
    held, seconds, megabytes = zip(*results, strict=True)
    print(f"{sum(held)} of {len(held)} rows hold. At most {max(seconds):.1f} s and {max(megabytes):.0f} MB.")
    return not all(held)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(scratch))
