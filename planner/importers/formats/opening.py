"""Tells a file's format by its content, which is more reliable than its name, and opens it."""

import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from planner import files
from planner.errors import Ambiguous, InputError
from planner.importers.features import Layer, Offer
from planner.importers.formats import archive, geojson, markup, shapefile, sizes
from planner.importers.formats.delimited import read_delimited
from planner.importers.formats.feed import feed_folder, is_feed
from planner.importers.formats.geopackage import read_geopackage
from planner.importers.formats.gpx import read_gpx
from planner.importers.formats.graphml import read_graphml
from planner.importers.formats.kml import read_kml
from planner.importers.formats.workbook import read_workbook
from planner.importers.options import Options
from planner.importers.osm.packing import encoding_of
from planner.scenario.values import Json

OSM, SITE, GTFS = "an OpenStreetMap extract", "a Watchbill site in GeoJSON", "a GTFS feed"
TABLE, WORKBOOK, GEOJSON, GRAPHML = "a table", "an Excel workbook", "a GeoJSON file", "a GraphML file"
SHAPEFILE, GEOPACKAGE, KML, GPX = "a Shapefile", "a GeoPackage", "a KML file", "a GPX file"
READ_HERE = "OpenStreetMap, GraphML, GeoJSON, Shapefile, GeoPackage, KML, GPX, GTFS, CSV and XLSX files are read"
GUESSED = "The text is not UTF-8, so it was read as Windows-1252. If names look wrong, name its encoding."
NAME_ENCODING = "Name it, as in --encoding cp1251."
BINARY = re.compile("[\x01-\x08\x0e-\x19]")
# What is looked for in an archive, best first: tables beside a map are mostly its notes.
PACKED = ((".shp", ".gpkg", ".geojson", ".kml", ".gpx", ".graphml"), (".csv", ".tsv", ".json"))


@dataclass
class Source:
    format: str
    offers: list[Offer] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    site: Json | None = None
    """The parsed file, if Watchbill wrote it."""


@contextmanager
def opened(path: Path, options: Options) -> Iterator[Source]:
    """Its layers can be read only until the block ends."""
    options.progress("Reading the file", None)
    if feed_folder(path):
        yield Source(GTFS)
        return
    if path.is_dir():
        raise InputError("this is a folder, but not that of one GTFS feed. Choose a file in it.")
    with tempfile.TemporaryDirectory(prefix="watchbill-", ignore_cleanup_errors=True) as scratch:
        try:
            if files.read_bytes(path, 4) in (b"PK\x03\x04", b"PK\x05\x06"):
                source = _unpacked(path, Path(scratch), options)
            else:
                source = _single(path, path.stem, Path(scratch), options)
        except Ambiguous as error:
            if error.option != "encoding":
                raise
            raise Ambiguous(f"{error.question} Which encoding is it in?", NAME_ENCODING, "encoding") from error
        source.offers = list(_named_apart(source.offers))
        yield source


def _single(path: Path, name: str, scratch: Path, options: Options) -> Source:
    head, start, suffix = files.read_bytes(path, 16), files.read_start(path), path.suffix.lower()
    if suffix in (".dbf", ".shx", ".prj", ".cpg"):
        raise InputError("this is only a part of a Shapefile. Choose the .shp file beside it.")
    if head.startswith(shapefile.MAGIC) or suffix == ".shp":
        return Source(SHAPEFILE, [shapefile.read_shapefile(path, name, scratch, options)])
    if head.startswith(b"SQLite format 3\0"):
        return Source(GEOPACKAGE, read_geopackage(path, scratch, options))
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or password-protected Office file. Save it as .xlsx or .csv, unprotected.")
    if encoding_of(path):
        return Source(OSM)
    if re.match(rb"<[?!\w]", start):
        return _markup(path, name, options)
    if suffix in (".gpkg", ".zip", ".kmz", ".xlsx", ".pbf"):
        raise InputError(f"it is named {suffix}, but it is no such file, or it is damaged")
    if start.startswith((b"\x89PNG", b"%PDF", b"GIF8", b"\xd8\xff")):
        raise InputError(f"this is a picture or a document. {READ_HERE}.")
    if is_json := start.startswith(b"{") or suffix in (".geojson", ".json"):
        sizes.check_geojson(path, options)
    text, guessed = files.read_text(path, options.encoding)
    notes = [GUESSED] if guessed else []
    if is_json:
        top = files.parse_json(text, path)
        if geojson.is_site(top):
            return Source(SITE, notes=notes, site=top)
        return Source(GEOJSON, [geojson.read_geojson(top, name, options.progress).offer()], notes)
    if "\0" in text and BINARY.search(text):
        raise InputError(f"its format is not known. {READ_HERE}.")
    return Source(TABLE, [read_delimited(text.replace("\0", ""), name, options).offer()], notes)


def _markup(path: Path, name: str, options: Options) -> Source:
    sizes.check_markup(path, options)
    root, guessed = markup.parse(path, options)
    notes = [GUESSED] if guessed else []
    layers: list[Layer]
    if root.tag in ("kml", "Document", "Folder", "Placemark"):
        format, layers = KML, read_kml(root, name, notes)
    elif root.tag == "gpx":
        format, layers = GPX, read_gpx(root)
    elif root.tag == "graphml":
        format, layers = GRAPHML, [read_graphml(root, name)]
    else:
        raise InputError(f"this is XML of a kind that is not known (<{root.tag[:40]}>). {READ_HERE}.")
    return Source(format, [layer.offer() for layer in layers], notes)


def _unpacked(path: Path, scratch: Path, options: Options) -> Source:
    with archive.opened(path) as packed:
        names = archive.members(packed)
        if "xl/workbook.xml" in names:
            return Source(WORKBOOK, [layer.offer() for layer in read_workbook(packed, scratch, options)])
        if is_feed(names):
            return Source(GTFS)
        wanted = next(filter(None, ([n for n in names if n.lower().endswith(kinds)] for kinds in PACKED)), None)
        if not wanted:
            raise InputError(f"this archive holds no map or table. {READ_HERE}.")
        stems, found = Counter(Path(name).stem for name in wanted), []
        for name in wanted:
            copy = archive.extract(packed, name, shapefile.BESIDE if name.lower().endswith(".shp") else (), scratch)
            try:
                found.append(_single(copy, Path(name).stem if stems[Path(name).stem] == 1 else name, scratch, options))
            except InputError as error:
                cause = f"{name}: {str(error).removeprefix(f'{copy}: ')}"
                raise (
                    Ambiguous(cause, "", error.option) if isinstance(error, Ambiguous) else InputError(cause)
                ) from error
    if len(found) == 1 and found[0].format != OSM:
        return found[0]
    if any(source.format in (OSM, SITE) for source in found):
        raise InputError("this archive must be unpacked first")
    format = found[0].format if len({source.format for source in found}) == 1 else "an archive of maps"
    return Source(format, [o for source in found for o in source.offers], [n for source in found for n in source.notes])


def _named_apart(offers: list[Offer]) -> Iterator[Offer]:
    seen = Counter[str]()
    for offer in offers:
        seen[name := offer.info.name] += 1
        yield offer if seen[name] == 1 else offer._replace(info=replace(offer.info, name=f"{name} ({seen[name]})"))
