"""For each reader: makes a spoilt input, reads it, and carries on with what was accepted."""

import bz2
import gzip
import random
import sqlite3
import struct
import tempfile
import warnings
import zlib
from contextlib import closing
from pathlib import Path

import planner
from planner.editing.fields import Reading, fields_of
from planner.editing.spreadsheet import paste_cells
from planner.editing.typing_in import Row, typed_in
from planner.errors import InputError
from planner.importers.contents import describe
from planner.missions.registry import kind_named
from planner.scenario import journal, storage
from planner.scenario.model import WORDS
from tests.fuzz import mutations as m
from tests.fuzz import seeds
from tests.fuzz.carrying import carry_plan, carry_roster, carry_site, kept
from tests.support.feeds import MONDAY
from ui import pictures
from ui.commands.typed import typed_settings
from ui.printing.offscreen import ensure_qt

KINDS, ROLES = list(seeds.MISSIONS), ["streets", "streets", "targets", "targets", "sensors", "ferries"]
BOX = (9.9995, 49.9995, 10.0015, 50.0025)
OPTIONS = {
    "streets": {"network": ("walk", "all"), "tolerance_m": (0, 50), "crossings": ("join", "keep")},
    "targets": {"hot_spots": (1, 5), "within_m": (1e9,), "value": ("value",)},
    "sensors": {"radius_m": (25,)},
    "ferries": {"wait_min": (0, 1440), "tolerance_m": (0, 1000)},
}
ANY_ROLE = {"bbox": (BOX,), "layer": ("*",), "crs": ("local", "EPSG:4326", "EPSG:32632"), "units": ("km",)}
SPOILERS = dict.fromkeys(("xml", "rels", "kml"), m.spoilt_xml) | dict.fromkeys(("shp", "shx"), m.spoilt_fields)
SPOILERS |= {"txt": m.spoilt_table, "prj": m.spoilt_text, "cpg": m.spoilt_text}
WORDS_TYPED = ["vehicles=2", "shift_s=2h", "speed_kmh=27kn", "depot=0,0", "posts=Gate;east", "closed=loop", "guards=1"]
WORDS_TYPED += ["at_least=fuel:0.5", 'targets=["fuel","shed"]', "protection=80%, 100%", "start=7.05", "end=26:00"]
WORDS_TYPED += ["step_s=30", "radius_m=1km", "spacing_m=500", "penalty=2", "attack_time_s=5min", "boats=2", "name=Day"]
WORDS_TYPED += ['options={"rho":0.5}', "method=best", 'today={"routes":[["e","e"]]}', "attacker=none", "lanes=sound"]


def saved(folder, name, data):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(data)
    return folder / name


def imported(rng, path, role, folder, **options):
    if rng.random() < 0.1:
        describe(path)
    for name, values in (OPTIONS[role] | ANY_ROLE).items():
        if rng.random() < (0.15 if name in OPTIONS[role] else 0.04):
            options[name] = rng.choice(values)
    into = None if role == "streets" and rng.random() < 0.7 else seeds.town()
    if role == "ferries" and rng.random() < 0.9:
        options["date"] = MONDAY
    found = getattr(planner, f"import_{role}")(path, into, **options)
    assert found.summary.lines()
    carry_site(rng, found.scenario, folder)


def scenario(rng, folder):
    data = seeds.town_file() if rng.random() < 0.3 else seeds.scenario_file(rng.choice(KINDS))
    carry_site(rng, planner.load(saved(folder, "in.json", m.spoilt(rng, data, m.spoilt_json))), folder)


def plan(rng, folder):
    kind = rng.choice(KINDS)
    found = planner.load_plan(saved(folder, "in.json", m.spoilt(rng, seeds.plan_file(kind), m.spoilt_json)))
    kept(found, storage.save_plan, storage.load_plan, folder)
    carry_plan(rng, seeds.site(kind), found, folder)


def roster(rng, folder):
    kind = rng.choice(KINDS)
    found = storage.load_roster(saved(folder, "in.json", m.spoilt(rng, seeds.roster_file(kind), m.spoilt_json)))
    carry_roster(rng, seeds.site(kind), seeds.result(kind), found, folder)


def recovery(rng, folder):
    path = saved(folder, "in.journal", m.spoilt(rng, seeds.journal_file(rng.choice(KINDS)), m.spoilt_lines))
    assert isinstance(journal.last_note(path), dict | None)
    carry_site(rng, site := journal.replay(path), folder)
    assert journal.replay(saved(folder, "again.journal", journal.change_line(journal.NOTHING, site))) == site


def osm(rng, folder):
    if (way := rng.random()) < 0.25:
        data = m.spoilt(rng, seeds.pbf(seeds.extract()), m.spoilt_fields if way < 0.1 else m.spoilt_bytes)
    else:
        data = m.spoilt(rng, seeds.extract(), m.spoilt_xml)
    if way > 0.9:
        data = m.spoilt(rng, rng.choice((gzip, bz2)).compress(data), lambda rng, data: data)
    imported(rng, saved(folder, "in.osm", data), "ferries" if rng.random() < 0.2 else "streets", folder)


def one_file(suffix, spoil, roles=ROLES):
    def case(rng, folder):
        ((name, data),) = seeds.layer(suffix, role := rng.choice(roles)).items()
        if suffix == "kml" and rng.random() < 0.3:
            path = saved(folder, "in.kmz", m.spoilt_zip(rng, {name: data}, SPOILERS))
        else:
            path = saved(folder, name, m.spoilt(rng, data, spoil))
        imported(rng, path, role, folder)

    return case


def site_geojson(rng, folder):
    on_globe = rng.random() < 0.6
    path = saved(folder, "in.geojson", m.spoilt(rng, seeds.site_geojson(on_globe), m.spoilt_json))
    if on_globe and rng.random() < 0.5:
        imported(rng, path, rng.choice(ROLES), folder)
    else:
        carry_site(rng, planner.import_site(path).scenario, folder)


def spoilt_dbf(rng, data):
    """Its cells have fixed widths."""
    if rng.random() < 0.4:
        return m.spoilt_fields(rng, data[:200]) + data[200:]
    start, width = struct.unpack_from("<HH", data, 8)
    at = start + rng.randrange((len(data) - start) // width) * width + 1 + 80 * rng.randrange(width // 80)
    cell = m.odd_text(rng, data[at : at + 80].decode("latin-1").strip()).encode("utf-8", "replace")
    return data[:at] + cell[:80].ljust(80) + data[at + 80 :]


def shapefile(rng, folder):
    members, spoilers = seeds.layer("shp", role := rng.choice(ROLES)), SPOILERS | {"dbf": spoilt_dbf}
    if rng.random() < 0.3:
        return imported(rng, saved(folder, "in.zip", m.spoilt_zip(rng, members, spoilers)), role, folder)
    for name, data in m.spoilt_members(rng, members, spoilers).items():
        saved(folder, Path(name).name, data)
    return imported(rng, folder / "seed.shp", role, folder)


def spoilt_database(rng, data):
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as base:
        base.deserialize(data)
        for (name,) in base.execute("select name from sqlite_master where type = 'trigger'").fetchall():
            base.execute(f'drop trigger "{name}"')
        for _ in m.times(rng):
            table = rng.choice(("seed",) * 6 + ("gpkg_contents", "gpkg_geometry_columns", "gpkg_spatial_ref_sys"))
            rows = base.execute(f"select rowid, * from {table}")
            names, row = [column[0] for column in rows.description], rng.choice(rows.fetchall())
            at = 2 if table == "seed" and rng.random() < 0.4 else rng.randrange(1, len(row))
            if isinstance(row[at], bytes) and rng.random() < 0.9:
                cell = m.spoilt(rng, row[at], m.spoilt_fields)
            else:
                text = m.odd_text(rng, str(row[at])).encode("utf-8", "replace")
                cell = rng.choice((text.decode(),) * 5 + (text, None, 0, -1, 4326, 1e308))
            if isinstance(cell, int) or names[at] not in ("fid", "srs_id"):
                base.execute(f'update or ignore {table} set "{names[at]}" = ? where rowid = ?', (cell, row[0]))
        return base.serialize()


def table(roles):
    def case(rng, folder):
        data = m.spoilt(rng, rng.choice(seeds.tables(role := rng.choice(roles))), m.spoilt_table)
        imported(rng, saved(folder, "in.csv", data), role, folder)

    return case


def workbook(rng, folder):
    members = dict(seeds.workbook(role := rng.choice([*ROLES, "ferries"])))
    if rng.random() < 0.5:
        name = rng.choice([name for name in members if "sheets/" in name or "Strings" in name])
        data = m.zipped(members | {name: m.spoilt_xml(rng, members[name])})
    else:
        data = m.spoilt_zip(rng, members, SPOILERS)
    imported(rng, saved(folder, "in.xlsx", data), role, folder)


def gtfs(rng, folder):
    if rng.random() < 0.8:
        return imported(rng, saved(folder, "in.zip", m.spoilt_zip(rng, seeds.feed(), SPOILERS)), "ferries", folder)
    for name, data in m.spoilt_members(rng, seeds.feed(), SPOILERS).items():
        saved(folder, f"feed/{Path(name).name}", data)
    return imported(rng, folder / "feed", "ferries", folder)


def spoilt_png(rng, data):
    """Each chunk keeps a true checksum."""
    chunks, at = [], 8
    while at < len(data):
        chunks.append(data[at + 4 : (at := at + 12 + struct.unpack_from(">I", data, at)[0]) - 4])
    if chunks[at := rng.randrange(len(chunks))].startswith(b"IDAT"):
        chunks[at] = b"IDAT" + zlib.compress(m.spoilt_fields(rng, zlib.decompress(chunks[at][4:])))
    elif chunks[at][4:]:
        chunks[at] = chunks[at][:4] + m.spoilt_fields(rng, chunks[at][4:])
    else:
        m.shuffle_entries(rng, chunks)
    return data[:8] + b"".join(struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)


def picture(rng, folder):
    ensure_qt()
    data, spoil = rng.choice(
        [
            *[(seeds.SVG, m.spoilt_xml)] * 2,
            (seeds.picture("png", rng.choice(("RGB", "RGBA", "P", "1"))), spoilt_png),
            (seeds.picture("jpeg", rng.choice(("RGB", "L", "CMYK"))), m.spoilt_fields),
        ]
    )
    text = pictures.read_picture(saved(folder, "in.png", m.spoilt(rng, data, spoil)))
    assert not pictures.images_of(text)[0].isNull()
    site = storage.read_scenario({"format": 1, "backdrop": {"picture": {"x": 0, "y": 0, "width_m": 9, "data": text}}})
    kept(site, storage.save, storage.load, folder)


def cells(rng, folder):
    site, group = rng.choice((seeds.town(), seeds.site("routes"))), rng.choice(list(WORDS))
    fields, items, reading = fields_of(site, group), getattr(site, group), Reading(site)
    if rng.random() < 0.5:
        item, field = rng.choice(items), rng.choice(fields)
        text = m.odd_text(rng, reading.text(item, field.key) or "1")
        return carry_site(rng, typed_in(site, group, [Row(item.id, {field.key: text})])[0], folder)
    rows = [[field.title for field in fields], *([reading.text(item, f.key) for f in fields] for item in items)]
    text = m.table_text(m.spoilt_rows(rng, rows[rng.random() < 0.3 :]), "\t")
    text = m.odd_text(rng, text) if rng.random() < 0.1 else text
    pasted = paste_cells(site, group, text, [item.id for item in items], rng.choice((0, 0, 0, 1)), rng.random() < 0.2)
    return carry_site(rng, pasted.scenario, folder)


def settings(rng, folder):
    site = seeds.site(kind := rng.choice(KINDS))
    known = {"name", *kind_named(kind).settings.asks()}
    name, _, text = rng.choice([word for word in WORDS_TYPED if word.partition("=")[0] in known]).partition("=")
    typed = typed_settings(site, "day", None, [f"{name}={m.odd_text(rng, text)}"])
    carry_site(rng, planner.set_mission(site, "day", **typed), folder)


READERS = {
    "scenario": scenario,
    "plan": plan,
    "roster": roster,
    "recovery journal": recovery,
    "OSM": osm,
    "GraphML": one_file("graphml", m.spoilt_xml, ["streets"]),
    "GeoJSON": one_file("geojson", m.spoilt_json),
    "site's GeoJSON": site_geojson,
    "Shapefile": shapefile,
    "GeoPackage": one_file("gpkg", spoilt_database),
    "KML, KMZ": one_file("kml", m.spoilt_xml),
    "GPX": one_file("gpx", m.spoilt_xml),
    "CSV, TSV": table(ROLES[:-1]),
    "XLSX": workbook,
    "GTFS": gtfs,
    "timetable": table(["ferries"]),
    "picture": picture,
    "typed or pasted cells": cells,
    "typed settings": settings,
}


def is_accepted(reader, seed):
    """Any exception is a fault. The same reader and seed give the same input."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
        warnings.simplefilter("error")
        try:
            READERS[reader](random.Random(f"{reader} {seed}"), Path(folder))
        except InputError:
            return False
    return True
