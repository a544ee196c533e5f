"""Reads a GPX file as up to three layers: waypoints, tracks and routes."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from planner.errors import InputError
from planner.importers import numbers
from planner.importers.features import Layer
from planner.importers.formats.markup import text_of
from planner.importers.systems import WGS84
from planner.scenario.values import Point

KINDS = (("wpt", "waypoint"), ("trk", "track"), ("rte", "route"))


def read_gpx(root: Element) -> list[Layer]:
    layers = []
    for tag, noun in KINDS:
        layer = Layer(f"{noun}s", crs=WGS84)
        for number, element in enumerate(root.findall(tag), 1):
            where = f"{noun} {number}"
            layer.add(where, _geometry(element, where), _fields(element))
        layers += [layer] if layer.features else []
    return layers


def _geometry(element: Element, where: str) -> shapely.Geometry:
    if element.tag == "wpt":
        return shapely.Point(_point(element, where))
    runs = [segment.findall("trkpt") for segment in element.findall("trkseg")] + [element.findall("rtept")]
    return shapely.MultiLineString([np.array([_point(p, where) for p in run]) for run in runs if len(run) > 1])


def _point(element: Element, where: str) -> Point:
    lon, lat = element.get("lon", ""), element.get("lat", "")
    try:
        return numbers.degrees(lon), numbers.degrees(lat)
    except ValueError as error:
        raise InputError(f"{where}: lat {lat[:30]!r} and lon {lon[:30]!r} are not coordinates") from error


def _fields(element: Element) -> Iterator[tuple[str, object]]:
    for child in [*element.findall("extensions//*"), *element]:
        if not len(child) and (text := text_of(child)):
            yield child.tag, text
