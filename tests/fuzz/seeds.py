"""Sound inputs of every format, small but with as many of its features as can be."""

import base64
import datetime
import io
import json
import tempfile
import zipfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import osmium
import shapely
from PIL import Image

import planner
from planner.plans.brief import Brief
from planner.plans.rosters import draw_roster
from planner.plans.scoring import score
from planner.scenario import edits, journal, storage
from tests.fuzz.mutations import table_text
from tests.support import feeds, gis, osm, sites
from tests.support.gis import line, point

SVG = b"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="400" height="4"
viewBox="0 0 400 4"><defs><linearGradient id="fade" x2="1"><stop offset="0.5" stop-color="#369"/></linearGradient>
<pattern id="tiles" width="2" height="2" patternUnits="userSpaceOnUse"><circle cx="1" cy="1" r="1"/></pattern>
<filter id="soft"><feGaussianBlur stdDeviation="1"/></filter><mask id="part"><rect width="9" height="3" fill="#fff"/>
</mask><g id="door"><path d="M 0 0 L 9 3 A 2 2 0 0 1 5 1 C 1 1 2 2 3 3 Z" stroke="#000" stroke-dasharray="2 1"/></g>
</defs><style>.wall { stroke-width: 2 }</style><g transform="translate(5 1) scale(2) rotate(1)" opacity="0.8">
<rect class="wall" width="30" height="2" rx="1" fill="url(#fade)" mask="url(#part)"/><use xlink:href="#door" x="40"/>
<polygon points="50,0 60,0 55,2" fill="url(#tiles)" filter="url(#soft)"/><text x="70" y="1" font-size="2">Hall</text>
</g></svg>"""

LINES = [
    line((0, 0), (1, 0), (2, 0), name="High Street", highway="primary", oneway="no", maxspeed="30 mph"),
    line((2, 0), (2, 2), name="Mill Lane", highway="residential", oneway="yes", bridge="no"),
    line((2, 2), (0, 2), (0, 0), name="Rue Émile", highway="service", oneway="no", layer="0"),
    line((1, -1), (1, 1), (1, 1.99), name="Cut", highway="tertiary", oneway="-1", bridge="yes"),
    line((-1, 1), (3, 1), name="Cross", highway="unclassified", oneway="no", maxspeed="50"),
]
POINTS = [
    point(0.5, 0.1, name="Bank", id="bank", value=12.5, radius=80, attack_time_min=3, loss_rate="1; 0.5"),
    point(2, 1.5, name="École", id="school", value=3, radius=40, attacker_penalty=2, instructions="Try the door"),
    point(0, 2, name="Depot", id="store", value=7, radius=10, targets="fuel:0.5; shed"),
]
AREAS = [(shapely.Polygon([osm.degrees(*at) for at in ((-1, -1), (3, -1), (3, 3), (-1, 3))]), {"name": "Yard"})]
FEATURES = {"streets": LINES, "ferries": LINES[:3], "targets": POINTS, "sensors": POINTS}

TABLES = {
    "streets": [
        "from,to,length_m,oneway,name,speed\na,b,100,no,High,30\nb,c,250.5,yes,Low,\nc,a,80,no,,50\nb,a,100,no,High,30",
        "id,from,to,x1,y1,x2,y2\ne,a,b,10,50,10.001,50\nf,b,c,10.001,50,10.001,50.001\ng,c,a,10.001,50.001,10,50",
    ],
    "targets": [
        "Sites of 2030\nName,Lat,Lon,Value\nBank,50°0'1\"N,10.001,5\nShop,50.001,10.002,2.5\nTotal,,,7.5",
        'name,location,defender_loss\nBank,"(50.0001, 10.001)",5\nShop,"(50.002, 10.002)",1',
    ],
    "sensors": ["id,targets,lon,lat,radius_ft\ncam,fuel;shed:2,,,\nmic,,10.001,50.001,300"],
    "ferries": [
        "from,to,departs,arrives,vessel,from_lon,from_lat,to_lon,to_lat,value\n"
        "Quay,Isle,07:00,07:20,Tern,10,50,10,50.02,5\nIsle,Quay,23:50,00:10,Tern,10,50.02,10,50,",
        "from,to,departs,takes,days\nQuay,Island,7:00 am,20,Mon-Fri\nIsland,Quay,0730,00:20,daily",
        "trip,stop,time,sequence,date,lon,lat\n1,Quay,07:00,1,2030-01-07,10,50\n1,Rock,,2,2030-01-07,10.01,50.01\n"
        "1,Isle,07:30,3,2030-01-07,10,50.02\n2,Isle,08:00,1,2030-01-07,10,50.02\n2,Quay,08:00,2,2030-01-07,10,50",
        "vessel,Depart Quay,Arrive Island\nTern,07:00,07:20\nGull,-,08:00\nTern,08:00,08:25",
        "vessel,lane,time,fraction,value\nTern,sound,07:00,0,3\nTern,sound,07:10,50%,9\nTern,sound,07:20,end,3",
    ],
}

MISSIONS = {
    "routes": (
        sites.routes(at_least={"shed": 0.1}, closed=[], targets=["fuel", "shed"], start="22:00", shift_s=300),
        {"lottery": [{"probability": 0.75, "routes": [["e", "e"]]}, {"probability": 0.25, "routes": [["w", "w"]]}]},
    ),
    "sweep": (
        {"id": "day", "kind": "sweep", "depot": "depot", "vehicles": 2, "speed_kmh": 30},
        {"routes": [["e", "e"], ["w", "w"]]},
    ),
    "alarm": (
        {"id": "day", "kind": "alarm", "speed_kmh": 3.6, "posts": ["depot"], "coordination": "full", "sensors_out": []},
        {
            "posts": ["depot"],
            "responses": {
                "fence": [
                    {"guards": [0], "lottery": [{"probability": 0.5, "routes": [[id]]} for id in ("fuel", "shed")]}
                ],
                "cam": [{"guards": [0], "lottery": [{"probability": 1, "routes": [["fuel"]]}]}],
            },
        },
    ),
    "rounds": (
        {"id": "day", "kind": "rounds", "speed_kmh": 3.6, "attacker": "local", "penalty": 1, "shift_s": 900},
        {"states": ["fuel", "shed", "shed"], "transitions": [[0, 1, 0.5], [0, 2, 0.5], [1, 0, 1], [2, 0, 1]]},
    ),
    "escort": (
        sites.crossing(step_s=300, spacing_m=1000, protection=[0.8, 1], lanes=["sound"])["missions"][0],
        {
            "moves": [[[0, 0, 0], [1, 1000, 0]], [[0, 1000, 0], [1, 2000, 0]], [[0, 1000, 0], [1, 1000, 0]]],
            "lottery": [{"probability": 0.5, "routes": [[0, 1]]}, {"probability": 0.5, "routes": [[2, 2]]}],
        },
    ),
}


def written(write, suffix):
    """The files that a writer makes, by their names."""
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder) / f"seed.{suffix}")
        return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


@cache
def picture(kind, mode="RGB"):
    Image.radial_gradient("L").resize((24, 16)).convert(mode).save(data := io.BytesIO(), kind)
    return data.getvalue()


@cache
def site(kind):
    """With one mission of that kind, and one of nearly everything else."""
    raw = sites.yard() | {name: sites.crossing()[name] for name in ("lanes", "ferries")}
    raw["nodes"][1] |= {"dead_end": True, "later": {"a": [1]}}
    raw["edges"][0] |= {"path": [[50, 5]], "length_m": 100, "speed_kmh": 50, "road": "service", "bridge": True}
    raw["edges"].append({"id": "loop", "from": "west", "to": "east", "oneway": True, "path": [[-50, 60], [20, -30]]})
    raw["targets"][0] |= {"attacker_penalty": 1, "defender_loss": 9, "loss_rate": [1, 0.5], "instructions": "Look"}
    raw["sensors"].append({"id": "cam", "x": 100, "y": 0, "radius_m": 20})
    raw["ferries"][0] |= {"value": [[0, 4], [0.5, 12]], "vessel": "Tern"}
    if kind in ("routes", "sweep"):
        raw["sensors"].append({"id": "zone", "area": [[-120, -20], [0, -20], [-100, 40]]})
        raw["targets"][1] = {"id": "shed", "edge": "w", "value": 6}
    data = base64.b64encode(picture("png")).decode()
    raw["backdrop"] = {
        "credit": "Us",
        "shapes": [{"kind": "park", "rings": [[[0, 0], [9, 0], [0, 9]]]}],
        "picture": {"x": 0, "y": 0, "width_m": 300, "data": data},
    }
    raw |= {"timezone": "Europe/Lisbon", "anchor": {"lon": 10, "lat": 50, "up_deg": 5}, "tour": [{"text": "Look"}]}
    return storage.read_scenario(raw | {"missions": [MISSIONS[kind][0]]})


@cache
def result(kind):
    found = score(Brief.of(site(kind)), MISSIONS[kind][1], "best")
    more = {"history": ((0.1, 9.0), (0.2, 8.0, 0.0)), "bound": -99.0 if kind == "routes" else 0.0}
    more |= {
        "routes": {"unwished": {"at_least": (-2.0, -1.0)}, "bound": 99.0},
        "alarm": {"post_worth": {"depot": 6.0}, "coordinations": {"none": (7.0,)}, "overlap": 0.0, "guards_bound": 1},
        "rounds": {"alpha": 0.5, "tradeoff": {"bwalk": ((0.5, 1.0, 9.0),)}},
        "escort": {"apparent_utility": 3.0},
    }.get(kind, {})
    return replace(found, plan=replace(found.plan, **more))


@cache
def roster(kind):
    return draw_roster(site(kind), result(kind), datetime.date(2030, 3, 31), 1, seed=1, units=["Ann"])


@cache
def scenario_file(kind):
    """Its plan has no fingerprint, so that it is assessed on whatever the site has become."""
    plan = replace(result(kind).plan, fingerprint=None, parts=None)
    return storage.scenario_text(replace(site(kind), plans=(plan,))).encode()


@cache
def plan_file(kind):
    return written(lambda path: storage.save_plan(result(kind).plan, path), "json")["seed.json"]


@cache
def roster_file(kind):
    (day,) = roster(kind).days
    again = replace(roster(kind), days=(day, day | {"date": "2030-04-01", "draw": 2, "mark": "KQF"}))
    return written(lambda path: storage.save_roster(again, path), "json")["seed.json"]


@cache
def journal_file(kind):
    first = site(kind)
    second = edits.put(first, "nodes", replace(first.nodes[1], x=90.0))
    third = edits.keep_roster(edits.keep_plan(first, result(kind).plan), roster(kind))
    lines = [journal.change_line(*pair) for pair in ((journal.NOTHING, first), (first, second), (second, third))]
    return b"".join([lines[0], journal.note_line({"saved": False, "name": "Yard"}), *lines[1:]])


@cache
def town():
    """A site on the globe, to import into."""
    nodes = {f"n{x}{y}": osm.degrees(x, y) for x in (0, 2) for y in (0, 2)}
    ends = [("n00", "n20"), ("n20", "n22"), ("n22", "n02"), ("n02", "n00")]
    return sites.scenario(
        crs="EPSG:4326",
        nodes=[{"id": id, "x": x, "y": y} for id, (x, y) in nodes.items()],
        edges=[{"id": a + b, "from": a, "to": b, "name": f"Road {a}"} for a, b in ends],
        targets=[{"id": "fuel", "node": "n22", "value": 5}, {"id": "shed", "edge": "n00n20", "value": 2}],
        sensors=[{"id": "cam", "x": 10.002, "y": 50.002, "radius_m": 30}],
        lanes=[{"id": "sound", "path": [[10, 50], [10, 50.02]], "landings": ["Quay", "Island"]}],
        ferries=[{"id": "out", "lane": "sound", "timetable": [["06:00", 0], ["06:20", 1]], "value": 4}],
    )


@cache
def town_file():
    missions = [sites.routes(depot="n00", shift_s=900), sites.crossing(start="06:00", id="sea")["missions"][0]]
    return json.dumps(json.loads(storage.scenario_text(town())) | {"missions": missions}).encode()


@cache
def site_geojson(on_globe):
    write = planner.export_site
    top = json.loads(written(lambda path: write(town() if on_globe else site("routes"), path), "json")["seed.json"])
    new = {"type": "LineString", "coordinates": [osm.degrees(1, 0), osm.degrees(1, 2)]}
    top["features"] += [{"type": "Feature", "properties": {"name": "New"}, "geometry": new}] * on_globe
    return json.dumps(top).encode()


@cache
def extract():
    ways = [
        osm.road((0, 0), (1, 0), (2, 0), name="High Street", maxspeed="30 mph", access="yes"),
        osm.road((2, 0), (2, 2), (0, 2), (0, 0), oneway="-1", bridge="yes", layer="1"),
        osm.road((1, 0), (1, 1), (2, 2), highway="footway"),
        osm.way((0, 1), (1, 1), (1, 2), (0, 1), building="yes"),
        osm.way((1, 0), (2, 1), (1, 1), (1, 0)),
        osm.way((3, 0), (3, 1), (0, 3), natural="coastline"),
        osm.way((0, 0), (0, 3), route="ferry", waterway="river"),
    ]
    tags = osm.tags_xml({"type": "multipolygon", "natural": "water"})
    return osm.osm_xml(
        ways, more=f'<relation id="1"><member type="way" ref="5" role="outer"/>{tags}</relation>'
    ).encode()


@cache
def pbf(text):
    """Its blocks are not packed, so that a changed byte is a changed field."""

    def write(path):
        with osmium.SimpleWriter(osmium.io.File(str(path), "pbf,pbf_compression=none")) as writer:
            for one in osmium.FileProcessor(osmium.io.FileBuffer(text, "osm")):
                writer.add(one)

    return written(write, "pbf")["seed.pbf"]


@cache
def layer(suffix, role):
    """The files of a format, with features that suit a role."""
    features = FEATURES[role] + (AREAS + LINES[:1] if suffix in ("geojson", "kml") and role[0] in "ts" else [])
    if suffix in ("shp", "gpkg"):
        features = [(shape, {name[:10]: cell for name, cell in fields.items()}) for shape, fields in features]
    return written(lambda path: (gis.WRITERS | {"graphml": gis.write_graphml})[suffix](path, features), suffix)


def tables(role):
    return [*(text.encode() for text in TABLES[role]), table_text(gis.rows_of(FEATURES[role])).encode()]


@cache
def workbook(role):
    seven, later = datetime.time(7), datetime.datetime(2030, 1, 7, 7, 30)
    sheets = {
        "streets": {
            "edges": [["from", "to", "km"], ["a", "b", 0.1], ["b", 3, 0.2]],
            "nodes": [["id", "lon", "lat"], ["a", 10, 50], ["b", 10.001, 50], [3, 10.001, 50.001]],
        },
        "ferries": {
            "times": [
                ["from", "to", "departs", "takes", "date"],
                ["Quay", "Rock", seven, datetime.timedelta(minutes=20), later.date()],
                ["Rock", "Quay", later, 20, later.date()],
            ],
            "stops": [["name", "lon", "lat"], ["Rock", 10.01, 50.01]],
        },
    }.get(role) or {"all": gis.rows_of(POINTS)}
    members = unzipped(written(lambda path: gis.write_sheets(path, **sheets), "xlsx")["seed.xlsx"])
    return {name: data for name, data in members.items() if "theme" not in name and "docProps" not in name}


@cache
def feed():
    texts = feeds.tables(
        feeds.trip("A 07:00, B 07:10-07:12, C 07:30", block_id="1", shape_id="s"),
        feeds.trip("C 07:40, B, A 24:10", block_id="1"),
        feeds.trip("A 09:00, D 09:00"),
        stops=feeds.STOPS | {"B": ("Birch Pier", 0, 10, "D")},
        shapes={"s": [(0, 0), (1, 5), (0, 10), (0, 40)]},
        calendar_dates="service_id,date,exception_type\nweek,20300108,2\nweek,20300112,1\n",
        frequencies="trip_id,start_time,end_time,headway_secs,exact_times\nt3,09:00:00,10:00:00,1800,1\n",
    )
    return {f"{name}.txt": text.encode() for name, text in texts.items()}
