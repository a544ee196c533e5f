"""Reads the layers of a GeoPackage."""

import tempfile
from functools import partial
from pathlib import Path

from planner import files
from planner.errors import InputError
from planner.importers import systems
from planner.importers.features import Layer, Offer
from planner.importers.formats import gdal
from planner.importers.options import Options


def read_geopackage(path: Path, scratch: Path, options: Options) -> list[Offer]:
    head = files.read_bytes(path, 100)
    if head[68:70] != b"GP" and path.suffix.lower() != ".gpkg":
        raise InputError("this is a database, but not a GeoPackage")
    copy = Path(tempfile.mkdtemp(dir=scratch)) / "copy.gpkg"
    files.copy(path, copy)
    # While a GIS has the file open, its latest saved edits are in this log.
    if (log := path.with_name(path.name + "-wal")).is_file():
        files.copy(log, copy.with_name("copy.gpkg-wal"))
    return [gdal.offer(copy, name, name, partial(_layer, copy, name), options) for name in gdal.layer_names(copy)]


def _layer(path: Path, name: str) -> Layer:
    layer, crs = gdal.read(path, name, name)
    layer.crs = systems.stated(crs)
    return layer
