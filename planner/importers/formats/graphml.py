"""Reads a GraphML file, as OSMnx old and new writes it, into a layer of edges that name their two nodes."""

import ast
import math
import re
import warnings
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from planner import limits
from planner.errors import InputError
from planner.importers import numbers, systems
from planner.importers.features import Layer, key
from planner.importers.formats.markup import text_of
from planner.scenario.values import Point

ENTRY = re.compile(r"""u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|([^,\s\[\]]+)""")
AXES = (("x", "y"), ("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"))
# Marks an edge of an undirected graph that does not say which of its ends comes first.
UNORDERED = " unordered"


def read_graphml(root: Element, name: str) -> Layer:
    if (graph := root.find("graph")) is None:
        raise InputError("it holds no graph")
    keys = root.findall("key")
    names = {entry.get("id"): entry.get("attr.name") or entry.get("id") or "" for entry in keys}
    defaults = [(k.get("for", "all"), names[k.get("id")], text) for k in keys if (text := text_of(k.find("default")))]

    def data(element: Element) -> dict[str, str]:
        given = {names.get(d.get("key"), d.get("key") or ""): text_of(d) for d in element.findall("data")}
        usual = {name: text for kind, name, text in defaults if kind in ("all", element.tag)}
        return usual | {name: text for name, text in given.items() if text and text != "nan"}

    layer = Layer(name, crs=systems.stated(data(graph).get("crs")), directed=graph.get("edgedefault") != "undirected")
    nodes = {node.get("id", ""): {key(k): v for k, v in data(node).items()} for node in graph.iter("node")}
    axes = next((pair for pair in AXES if any(pair[0] in found for found in nodes.values())), None)
    layer.placeless = axes is None
    if axes and axes != AXES[0]:
        layer.crs = systems.WGS84
    points = {id: _point(id, found, axes) for id, found in nodes.items()} if axes else {}
    layer.straight = True
    for number, edge in enumerate(graph.iter("edge"), 1):
        fields, ends = data(edge), [edge.get("source", ""), edge.get("target", "")]
        for id in ends:
            if id not in nodes:
                raise InputError(f"edge {number} names the node {id!r}, which is not in the file")
        told = [fields.get(end, "").removesuffix(".0") for end in ("from", "to")]
        ordered = layer.directed or sorted(told) == sorted(ends)
        ends = told if ordered and not layer.directed else ends
        wkt = fields.pop("geometry", None)
        line = _line(number, wkt, points[ends[0]], points[ends[1]]) if axes else None
        layer.straight &= wkt is None
        if edge.get("directed") == "true":
            fields.setdefault("oneway", "true")
        cells = {name: _listed(text) for name, text in fields.items()} | {"from": ends[0], "to": ends[1]}
        layer.add(f"edge {number}", line, cells.items())
        if not ordered:
            layer.features[-1].fields[UNORDERED] = True
    return layer


def _point(id: str, found: dict[str, str], axes: tuple[str, str]) -> Point:
    try:
        return numbers.number(found.get(axes[0])), numbers.number(found.get(axes[1]))
    except ValueError as error:
        raise InputError(f"node {id!r}: its {axes[0]} or {axes[1]} {error}") from error


def _line(number: int, wkt: str | None, start: Point, end: Point) -> shapely.LineString:
    """From `start` to `end`, whichever way its geometry was stored."""
    if wkt is None:
        return shapely.LineString([start, end])
    with np.errstate(all="ignore"):
        line = shapely.from_wkt(wkt, on_invalid="ignore") if wkt.upper().startswith("LINESTRING") else None
    if line is None or line.is_empty:
        raise InputError(f"edge {number}: its geometry is not a line in WKT")
    if not (np.abs(xy := shapely.get_coordinates(line)) <= limits.LARGEST).all():
        raise InputError(f"edge {number}: a coordinate of its geometry is not a number, or far too large")
    points = xy.tolist()
    along, against = (math.dist(points[0], a) + math.dist(points[-1], b) for a, b in ((start, end), (end, start)))
    points = points[::-1] if against < along else points
    if min(along, against) <= 0.01 * line.length:
        return shapely.LineString([start, *points[1:-1], end])
    if min(along, against) > 1000 * line.length:
        raise InputError(f"edge {number}: its geometry is nowhere near its nodes")
    return shapely.LineString([start, *points, end])


def _listed(text: str) -> object:
    """An edge made of several ways has Python lists, written out as text."""
    if not (text.startswith("[") and text.endswith("]")):
        return text
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return [
                ast.literal_eval(quoted) if quoted else bare for quoted, bare in ENTRY.findall(text) if bare != "nan"
            ]
    except (SyntaxError, ValueError):
        return text
