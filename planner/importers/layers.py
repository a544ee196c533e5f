"""Reads a file of places, in whichever format its content shows."""

from pathlib import Path

from planner import files
from planner.errors import InputError, about
from planner.importers.features import Layer
from planner.importers.geojson import read_geojson
from planner.importers.summary import Summary
from planner.importers.table import read_table
from planner.progress import Progress

OTHER_FORMATS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite", b"<?xml", b"<kml", b"<gpx", b"\x1f\x8b", b"BZh")


def read_layer(path: Path, encoding: str | None, summary: Summary, progress: Progress) -> Layer:
    with about(path):
        start = files.read_start(path)
        if start.startswith(OTHER_FORMATS) or path.suffix.lower() in (".shp", ".pbf"):
            raise InputError(
                "targets are read from CSV, TSV and GeoJSON, and this is none of them. Save it as one of those."
            )
        text, guessed = files.read_text(path, encoding)
        if guessed:
            summary.note(
                "The text is not UTF-8, so it was read as Windows-1252. If names look wrong, "
                "name its encoding (--encoding)."
            )
        if start.startswith(b"{") or path.suffix.lower() in (".geojson", ".json"):
            return read_geojson(files.parse_json(text, path), summary)
        return read_table(text, summary, progress)
