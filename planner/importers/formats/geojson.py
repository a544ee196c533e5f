"""Reads GeoJSON. It is parsed here because GDAL's reader would follow a `crs` link."""

from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape

from planner.errors import InputError
from planner.importers import systems
from planner.importers.features import Layer
from planner.progress import Progress
from planner.scenario.values import Json

GEOMETRIES = {"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}


def is_site(top: object) -> bool:
    """Whether Watchbill wrote it: its features say what they are, in a property of that name."""
    features = top.get("features") if isinstance(top, dict) else None
    return isinstance(features, list) and any(
        isinstance(f, dict) and isinstance(f.get("properties"), dict) and f["properties"].get("watchbill")
        for f in features
    )


def read_geojson(top: object, name: str, progress: Progress) -> Layer:
    layer, features = Layer(name, crs=systems.stated(crs_name(top))), _features(top)
    for number, feature in enumerate(features, 1):
        if number % 5000 == 0:
            progress("Reading features", number / len(features))
        where = f"feature {number}"
        properties = properties_of(feature, where)
        if feature.get("id") is not None:
            properties = {"id": feature["id"]} | properties
        if isinstance(properties.get("tags"), dict):
            properties = properties | properties["tags"]
        layer.add(where, geometry_of(feature.get("geometry"), where), properties.items())
    return layer


def properties_of(feature: object, where: str) -> Json:
    if not isinstance(feature, dict) or not isinstance(properties := feature.get("properties") or {}, dict):
        raise InputError(f"{where} is not a GeoJSON feature")
    return properties


def _features(top: object) -> list[Any]:
    kind = top.get("type") if isinstance(top, dict) else None
    if isinstance(top, dict) and isinstance(kind, str):
        if kind == "FeatureCollection" and isinstance(top.get("features"), list):
            return list(top["features"])
        if kind == "Feature":
            return [top]
        if kind in GEOMETRIES:
            return [{"geometry": top}]
    if isinstance(top, dict) and "format" in top and "nodes" in top:
        raise InputError("this is a Watchbill scenario, not GeoJSON. Open it instead of importing it.")
    raise InputError("this is JSON, but not GeoJSON: it holds no FeatureCollection, Feature or geometry")


def crs_name(top: object) -> str | None:
    if not isinstance(top, dict) or not (crs := top.get("crs")):
        return None
    name = (
        crs.get("properties", {}).get("name")
        if isinstance(crs, dict) and isinstance(crs.get("properties"), dict)
        else None
    )
    # Anything else, such as a link, is passed on to be refused unless the user names the system.
    return name if isinstance(name, str) else "one that is not named"


def geometry_of(raw: Json | None, where: str) -> shapely.Geometry | None:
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
        RecursionError,
        shapely.errors.ShapelyError,
    ) as error:
        cause = "a coordinate is missing or is not a number" if "float" in str(error) else error
        raise InputError(f"{where}: its geometry is malformed ({cause})") from error
    return None if geometry.is_empty else geometry
