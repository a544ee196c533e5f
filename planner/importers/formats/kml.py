"""Reads the placemarks of a KML file. Each folder is a layer."""

import html
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from planner import wording
from planner.errors import InputError
from planner.importers.features import Layer
from planner.importers.formats.markup import text_of
from planner.importers.systems import WGS84
from planner.scenario.values import Point

# Some GIS programs keep a placemark's columns only as a table in its description.
CELLS = re.compile(r"<t[dh][^<>]*>([^<>]+)</t[dh]>\s*<td[^<>]*>([^<>]*)</td>", re.IGNORECASE)


def read_kml(root: Element, name: str, notes: list[str]) -> list[Layer]:
    layers, number = [], 0
    for folder in root.iter():
        if placemarks := [folder] if folder is root and root.tag == "Placemark" else folder.findall("Placemark"):
            layers.append(Layer(text_of(folder.find("name")) or name, crs=WGS84))
        for placemark in placemarks:
            where = f"placemark {(number := number + 1)}"
            try:
                with np.errstate(invalid="ignore"):
                    parts = list(_geometries(placemark))
            except (ValueError, shapely.errors.ShapelyError) as error:
                raise InputError(f"{where}: its coordinates are malformed ({error})") from error
            layers[-1].add(where, parts[0] if len(parts) == 1 else _collected(parts), _fields(placemark))
    if links := sum(1 for _ in root.iter("NetworkLink")):
        notes.append(f"It has {wording.count(links, 'link')} to other files, and links are never followed.")
    return layers


def _fields(placemark: Element) -> Iterator[tuple[str, object]]:
    yield "name", text_of(placemark.find("name"))
    for name, cell in CELLS.findall(text_of(placemark.find("description")) or ""):
        yield html.unescape(name).strip(), html.unescape(cell).strip().replace("<Null>", "") or None
    for data in placemark.iter("Data"):
        yield data.get("name", ""), text_of(data.find("value"))
    for data in placemark.iter("SimpleData"):
        yield data.get("name", ""), text_of(data)


def _geometries(placemark: Element) -> Iterator[shapely.Geometry]:
    rings = {ring for polygon in placemark.iter("Polygon") for ring in polygon.iter("LinearRing")}
    for element in placemark.iter():
        if element.tag == "Polygon":
            outer = element.findall("outerBoundaryIs/LinearRing")
            inner = element.findall("innerBoundaryIs/LinearRing")
            yield from (shapely.Polygon(_points(ring), [_points(hole) for hole in inner]) for ring in outer)
        elif element.tag in ("Point", "LineString", "LinearRing", "Track") and element not in rings:
            points = _points(element)
            if element.tag == "Point" or len(points) == 1:
                yield from map(shapely.Point, points)
            elif points:
                yield shapely.LineString(points)


def _points(element: Element) -> list[Point]:
    if element.tag == "Track":
        tuples = [(coord.text or "").split() for coord in element.iter("coord") if text_of(coord)]
    else:
        words = re.sub(r" ?, ?", ",", " ".join((element.findtext("coordinates") or "").split())).split()
        tuples = [word.rstrip(",").split(",") for word in words]
    for numbers in tuples:
        if len(numbers) not in (2, 3):
            raise ValueError(f"{','.join(numbers)[:40]!r} is not longitude,latitude")
    return [(float(numbers[0]), float(numbers[1])) for numbers in tuples]


def _collected(parts: list[shapely.Geometry]) -> shapely.Geometry:
    kinds = {part.geom_type for part in parts}
    if kinds == {"LineString"}:
        return shapely.MultiLineString(parts)
    return shapely.MultiPolygon(parts) if kinds == {"Polygon"} else shapely.GeometryCollection(parts)
