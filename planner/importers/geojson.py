"""Reads places from GeoJSON. It is parsed here because GDAL's reader would follow a `crs` link."""

from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape

from planner.errors import InputError
from planner.importers.features import Feature, Layer, key
from planner.importers.summary import Summary
from planner.scenario.values import Json

GEOMETRIES = {"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}


def read_geojson(top: object, summary: Summary) -> Layer:
    layer = Layer({}, _crs(top))
    for number, feature in enumerate(_features(top), 1):
        where = f"feature {number}"
        if not isinstance(feature, dict) or not isinstance(properties := feature.get("properties") or {}, dict):
            raise InputError(f"{where} is not a GeoJSON feature")
        if feature.get("id") is not None:
            properties = {"id": feature["id"]} | properties
        layer.columns |= {key(name): name for name in properties}
        if (geometry := _geometry(feature.get("geometry"), where)) is None:
            summary.leave_out(where, "with no coordinates")
        else:
            layer.features.append(Feature(where, geometry, {key(name): value for name, value in properties.items()}))
    return layer


def _features(top: object) -> list[Any]:
    kind = top.get("type") if isinstance(top, dict) else None
    if isinstance(top, dict) and isinstance(kind, str):
        if kind == "FeatureCollection" and isinstance(top.get("features"), list):
            return list(top["features"])
        if kind == "Feature":
            return [top]
        if kind in GEOMETRIES:
            return [{"geometry": top}]
    raise InputError("this is JSON, but not GeoJSON: it holds no FeatureCollection, Feature or geometry")


def _crs(top: object) -> str | None:
    if not isinstance(top, dict) or not (crs := top.get("crs")):
        return None
    name = (
        crs.get("properties", {}).get("name")
        if isinstance(crs, dict) and isinstance(crs.get("properties"), dict)
        else None
    )
    # Anything else, such as a link, is passed on to be refused unless the user names the system.
    return name if isinstance(name, str) else "one that is not named"


def _geometry(raw: Json | None, where: str) -> shapely.Geometry | None:
    if raw is None:
        return None
    try:
        with np.errstate(invalid="ignore"):
            geometry = shapely.force_2d(shape(raw))
    except (
        ValueError,
        TypeError,
        KeyError,
        IndexError,
        AttributeError,
        OverflowError,
        shapely.errors.ShapelyError,
    ) as error:
        raise InputError(f"{where}: its geometry is malformed ({error})") from error
    return None if geometry.is_empty else geometry
