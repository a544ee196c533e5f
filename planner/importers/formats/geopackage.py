"""Reads the layers of a GeoPackage."""

import sqlite3
import tempfile
from contextlib import closing
from functools import partial
from pathlib import Path

from planner import files
from planner.errors import InputError
from planner.importers import systems
from planner.importers.features import Layer, Offer
from planner.importers.formats import gdal


def read_geopackage(path: Path, scratch: Path) -> list[Offer]:
    head = files.read_bytes(path, 100)
    if head[68:70] != b"GP" and path.suffix.lower() != ".gpkg":
        raise InputError("this is a database, but not a GeoPackage")
    copy = Path(tempfile.mkdtemp(dir=scratch)) / "copy.gpkg"
    files.copy(path, copy)
    # While a GIS has the file open, its latest saved edits are in this log.
    if (log := path.with_name(path.name + "-wal")).is_file():
        files.copy(log, copy.with_name("copy.gpkg-wal"))
    return [gdal.offer(copy, name, name, partial(_layer, copy, name)) for name in gdal.layer_names(copy)]


def _layer(path: Path, name: str) -> Layer:
    layer = gdal.read(path, name, name)
    layer.crs = systems.stated(_system(path, name))
    return layer


def _system(path: Path, name: str) -> str | None:
    """As the file words it. pyogrio would call any UTM system by its usual code, even one in feet."""
    query = "SELECT s.* FROM gpkg_spatial_ref_sys s JOIN gpkg_geometry_columns USING (srs_id) WHERE table_name = ?"
    try:
        with closing(sqlite3.connect(path)) as database:
            database.row_factory = sqlite3.Row
            row = dict(database.execute(query, [name]).fetchone() or {})
    except sqlite3.Error as error:
        raise InputError(f"the file is cut off or damaged ({error})") from error
    if row.get("srs_id") in (None, 0, -1):
        return None
    code = f"{row.get('organization')}:{row.get('organization_coordsys_id')}"
    if systems.by_code(code):
        return code
    return next(
        (str(row[k]) for k in ("definition", "definition_12_063") if row.get(k, "undefined") != "undefined"), None
    )
