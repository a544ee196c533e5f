"""A site as GeoJSON (RFC 7946) that a GIS can show and edit, and that comes back the same. See docs/imports.md."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from planner import files
from planner.files import PathLike
from planner.network.layout import layout_of
from planner.scenario.items import Item, Sensor
from planner.scenario.model import Scenario
from planner.scenario.records import write_record
from planner.scenario.values import Json, Point
from planner.version import FORMAT

# Of longitude and of latitude, at the equator.
METRES_PER_DEGREE = np.array([111_319.491, 110_574.276])
NEAR_M, WIDEST_M = 1e5, 5e6

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, separators=(",", ":"), default=write_record).encode


def export_site(scenario: Scenario, path: PathLike) -> None:
    """Writes the site atomically. Plans and rosters are left out, because such a file gets passed around."""
    features = ",\n".join(map(_encode, _features(scenario)))
    files.write_text(Path(path), f'{{"type":"FeatureCollection","features":[\n{features}\n]}}\n')


def _features(scenario: Scenario) -> Iterator[Json]:
    layout, plane = layout_of(scenario), None if scenario.on_globe else equator_plane(scenario)
    at = {node.id: (node.x, node.y) for node in scenario.nodes}
    middles = layout.plane.to_scenario(layout.places(scenario.targets)).tolist()
    marks = {t.id: at[t.node] if t.node else (x, y) for t, (x, y) in zip(scenario.targets, middles, strict=True)}

    def feature(kind: str, item: Item, shape: str, points: Sequence[Point], *drawn: str) -> Json:
        """`drawn` are the fields that the geometry stands for."""
        fields = {k: v for k, v in write_record(replace(item, extra=None)).items() if k not in drawn}
        fields |= {"extra": item.extra, "drawn": points if shape != "MultiPoint" else None, "plane": plane}
        return _feature(kind, _geometry(shape, points, plane), fields)

    for node in scenario.nodes:
        yield feature("junction", node, "Point", [at[node.id]], "x", "y")
    for edge in scenario.edges:
        street = feature("street", edge, "LineString", [at[edge.from_node], *edge.path, at[edge.to_node]], "path")
        street["properties"]["oneway"] = edge.oneway
        yield street
    for target in scenario.targets:
        yield feature("target", target, "Point", [marks[target.id]])
    for sensor in scenario.sensors:
        yield feature("sensor", sensor, *_sensor_shape(sensor, marks))
    for lane in scenario.lanes:
        yield feature("lane", lane, "LineString", lane.path, "path")
    # A feature, because a GIS that saves the file keeps nothing else.
    rest = replace(scenario, nodes=(), edges=(), targets=(), sensors=(), lanes=(), plans=(), rosters=())
    yield _feature("site", None, {"name": scenario.name, "rest": {"format": FORMAT} | write_record(rest)})


def _sensor_shape(sensor: Sensor, marks: dict[str, Point]) -> tuple[Any, ...]:
    if sensor.area:
        return "Polygon", sensor.area, "area"
    if sensor.x is not None and sensor.y is not None:
        return "Point", [(sensor.x, sensor.y)], "x", "y"
    return "MultiPoint", [marks[id] for id in sensor.targets or ()]


def _feature(kind: str, geometry: Json | None, fields: Json) -> Json:
    flat = {k: _encode(v) if isinstance(v, dict | list | tuple) else v for k, v in fields.items() if v is not None}
    return {"type": "Feature", "properties": {"watchbill": kind} | flat, "geometry": geometry}


def _geometry(shape: str, points: Sequence[Point], plane: list[float] | None) -> Json | None:
    if not points:
        return None
    if plane:
        points = [((x - plane[0]) / plane[2], (y - plane[1]) / plane[3]) for x, y in points]
    if shape == "Polygon":
        ring = [*points, points[0]]
        return {"type": shape, "coordinates": [ring if shapely.is_ccw(shapely.LineString(ring)) else ring[::-1]]}
    return {"type": shape, "coordinates": points[0] if shape == "Point" else points}


def equator_plane(scenario: Scenario) -> list[float]:
    """GeoJSON knows only degrees, so a site on its own plane goes at 0° N, 0° E, true to scale.
    This is [x, y of that place; metres to a degree of longitude, of latitude]."""
    points = [(node.x, node.y) for node in scenario.nodes] + [
        (s.x or 0, s.y or 0) for s in scenario.sensors if s.x or s.y
    ]
    paths = [*(e.path for e in scenario.edges), *(lane.path for lane in scenario.lanes)]
    points += [point for path in (*paths, *(sensor.area or () for sensor in scenario.sensors)) for point in path]
    xy = np.array(points or [(0, 0)], dtype=float)
    origin = np.zeros(2) if np.abs(xy).max() <= NEAR_M else ((xy.min(axis=0) + xy.max(axis=0)) / 2).round()
    return [*origin.tolist(), *(METRES_PER_DEGREE * max(1, np.abs(xy - origin).max() / WIDEST_M)).tolist()]
