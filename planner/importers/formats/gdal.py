"""The one door to GDAL. It sees only copies, under plain names, of files whose first bytes were checked."""

import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from planner.errors import InputError
from planner.importers.features import Layer, LayerInfo, Offer
from planner.importers.options import Options

# Every driver but those for Shapefile and GeoPackage: some follow a file's word to other files or to the network.
SKIPPED = (
    "PCIDSK,PDS4,VICAR,PDF,MBTiles,EEDA,OGCAPI,GDALG,MapInfo File,LVBAG,S57,DGN,OGR_VRT,VRT,GTI,CSV,GML,GPX,LIBKML,KML,"
    "GeoJSON,GeoJSONSeq,ESRIJSON,TopoJSON,OGR_GMT,SQLite,WAsP,OpenFileGDB,DXF,FlatGeobuf,GeoRSS,VFK,PGDUMP,OSM,"
    "GPSBabel,OGR_PDS,WFS,OAPIF,EDIGEO,Idrisi,ODS,XLSX,Elasticsearch,Carto,AmigoCloud,SXF,Selafin,JML,PLSCENES,CSW,"
    "VDV,MVT,NGW,MapML,GTFS,PMTiles,JSONFG,MiraMonVector,ADBC,AVCBin,AVCE00,AIVector,HTTP"
)
KINDS = (("Point",), ("LineString", "Curve"), ("Polygon", "Surface"))


@cache
def _pyogrio() -> Any:
    before = os.environ.get("GDAL_SKIP")
    os.environ["GDAL_SKIP"] = SKIPPED
    try:
        import pyogrio
        import pyogrio.raw
    finally:
        del os.environ["GDAL_SKIP"]
        if before is not None:
            os.environ["GDAL_SKIP"] = before
    return pyogrio


@contextmanager
def _reading(path: Path) -> Iterator[Any]:
    try:
        with warnings.catch_warnings(), np.errstate(invalid="ignore"):
            warnings.simplefilter("ignore")
            yield _pyogrio()
    except (RuntimeError, ValueError, IndexError, shapely.errors.ShapelyError) as error:
        cause = str(error).replace(str(path), "it").split(";")[0]
        raise InputError(f"the file is cut off or damaged ({cause})") from error


def layer_names(path: Path) -> list[str]:
    """Of the layers that have geometries."""
    with _reading(path) as pyogrio:
        return [str(name) for name, kind in pyogrio.list_layers(path) if kind]


def offer(path: Path, layer: str, name: str, read: Callable[[], Layer], options: Options) -> Offer:
    """Counts a layer's features without reading them, if they are all of one kind."""
    with _reading(path) as pyogrio:
        info = pyogrio.read_info(path, layer=layer, force_feature_count=True, encoding=_bytewise(path))
    kind = (info["geometry_type"] or "").split(" ")[0]
    counts = [int(info["features"]) * kind.endswith(endings) for endings in KINDS]

    @cache
    def read_within_limits() -> Layer:
        options.check_size(int(info["features"]), counts[1])
        return read()

    return Offer(LayerInfo(name, *counts), read_within_limits) if any(counts) else read_within_limits().offer()


def read(path: Path, layer: str, name: str, recode: Callable[[str], str] = str) -> tuple[Layer, str | None]:
    """(the layer, its coordinate system as GDAL words it). A Shapefile's text reaches `recode` byte for byte."""
    with _reading(path) as pyogrio:
        meta, _, wkb, columns = pyogrio.raw.read(
            path, layer=layer, force_2d=True, datetime_as_string=True, encoding=_bytewise(path)
        )
        geometries = [] if wkb is None else shapely.from_wkb(wkb, on_invalid="fix")
    names = [recode(str(column)) for column in meta["fields"]]
    # A blank number comes as NaN, which alone differs from itself.
    cells = [
        [recode(cell) if isinstance(cell, str) else cell if cell == cell else None for cell in column.tolist()]
        for column in columns
    ]
    found = Layer(name)
    for number, (geometry, *row) in enumerate(zip(geometries, *cells, strict=True), 1):
        found.add(f"feature {number}", geometry, zip(names, row, strict=True))
    return found, meta["crs"]


def _bytewise(path: Path) -> str | None:
    return "ISO-8859-1" if path.suffix == ".shp" else None
