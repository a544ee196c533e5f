"""Turns each feature back into an item's fields and points, beside the points that it was written with."""

import json
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, cast

import numpy as np
import shapely

from planner import limits, wording
from planner.errors import InputError, about
from planner.importers import systems
from planner.importers.features import Layer, parts_of
from planner.importers.formats.geojson import crs_name, geometry_of, properties_of
from planner.importers.summary import Summary
from planner.progress import Progress
from planner.scenario.edits import fresh_ids
from planner.scenario.items import Edge, Item, Lane, Node, Sensor, Target
from planner.scenario.records import fields_by_key
from planner.scenario.values import Json, Point

KINDS: dict[str, type[Item]] = {"junction": Node, "street": Edge, "target": Target, "sensor": Sensor, "lane": Lane}
FIELDS = {kind: fields_by_key(cast(type, cls)) for kind, cls in KINDS.items()}
SHAPES = {
    "junction": "Point",
    "street": "LineString",
    "target": "Point",
    "sensor": "Point Polygon",
    "lane": "LineString",
}
OURS = {"watchbill", "extra", "drawn", "plane", "rest", "fid"}
NESTED = ("targets", "loss_rate", "landings")
# A GIS rounds degrees to seven places. That is no edit.
ROUNDING = 6e-8


@dataclass
class Entry:
    where: str
    raw: Json
    points: list[Point]
    """In the scenario's coordinates."""
    drawn: list[Point]
    """As it was written; empty for a new feature."""
    is_area: bool = False
    copy_of: str | None = None

    @property
    def moved(self) -> bool:
        return self.points != self.drawn


@dataclass
class Entries:
    rest: Json | None = None
    """The scenario without what the features hold."""
    plane: list[float] | None = None
    of: dict[str, list[Entry]] = field(default_factory=lambda: defaultdict(list))
    strangers: Layer = field(default_factory=Layer)
    """The features that Watchbill did not write, in the scenario's coordinates."""


def read_entries(top: Json, summary: Summary, progress: Progress) -> Entries:
    crs = systems.stated(crs_name(top))
    if crs and (isinstance(crs, str) or not crs.equals(systems.WGS84, ignore_axis_order=True)):
        raise InputError(f"it was saved in {systems.in_words(crs)}. Save it from the GIS in WGS 84 (EPSG:4326).")
    listed = [(f"feature {n}", f, properties_of(f, f"feature {n}")) for n, f in enumerate(top["features"], 1)]
    found, unread = Entries(plane=_plane(next((p["plane"] for *_, p in listed if p.get("plane")), None))), set[str]()
    for number, (where, feature, properties) in enumerate(listed):
        if number % 5000 == 0:
            progress("Reading features", number / len(listed))
        kind, shape = properties.get("watchbill"), geometry_of(feature.get("geometry"), where)
        if shape and not (np.abs(shapely.get_coordinates(shape)) <= (180, 90)).all():
            raise InputError(f"{where}: its coordinates are no longitudes and latitudes")
        with about(where):
            if kind == "site":
                found.rest = _nested(properties, "rest", dict)
            elif not kind:
                shape = shape and shapely.transform(shape, lambda xy: _to_scenario(xy, found.plane))
                found.strangers.add(where, shape, ((k, v) for k, v in properties.items() if v is not None))
            elif isinstance(kind, str) and kind in KINDS:
                found.of[kind] += _entries(where, kind, properties, shape, found.plane)
                unread |= {k for k, v in properties.items() if v is not None and k not in FIELDS[kind]} - OURS
            else:
                raise InputError(f"watchbill cannot be {kind!r}. {wording.choices(str(kind), KINDS)}")
    if unread:
        summary.note(f"Columns that Watchbill has no use for were not read: {wording.some(sorted(unread))}.")
    for kind, entries in found.of.items():
        _give_ids(kind, entries)
    return found


def _entries(where: str, kind: str, properties: Json, shape: Any, plane: list[float] | None) -> list[Entry]:
    raw = _nested(properties, "extra", dict) or {}
    for name, known in FIELDS[kind].items():
        if (value := properties.get(name)) is not None:
            # A GIS may write a flag as a number, and a number where text is meant.
            if isinstance(known.default, bool) and value in (0, 1):
                value = bool(value)
            elif name in ("id", "name") and type(value) is int:
                value = str(value)
            raw[name] = _nested(properties, name, dict | list) if name in NESTED else value
    listed = _nested(properties, "drawn", list) or ()
    if not all(_are_numbers(point, 2) for point in listed):
        raise InputError("its column 'drawn' was changed. Clear it.")
    drawn = [(float(x), float(y)) for x, y in listed]
    if kind == "sensor" and "targets" in raw and not drawn:
        return [Entry(where, raw, [], [])]
    parts = parts_of(shape) if shape else []
    if not parts or any(part.geom_type not in SHAPES[kind].split() for part in parts):
        raise InputError(f"a {kind} must be a {SHAPES[kind].replace(' ', ' or a ')}")
    entries = []
    for part in parts:
        points, written = shapely.get_coordinates(part), drawn
        if is_area := part.geom_type == "Polygon":
            if part.interiors:
                raise InputError("a sensor's area cannot have a hole")
            # A ring that ran clockwise was written backwards.
            backwards = _are_same(points[:0:-1], drawn, plane) and not _are_same(points[:-1], drawn, plane)
            points = points[:0:-1] if backwards else points[:-1]
        entries.append(Entry(where, dict(raw), _restored(points, written, plane), written, is_area))
    return entries


def _restored(degrees: np.ndarray, drawn: list[Point], plane: list[float] | None) -> list[Point]:
    """The points in the scenario's coordinates, and those that were not moved exactly as they were."""
    if _are_same(degrees, drawn, plane):
        return drawn
    before, points = _to_degrees(drawn, plane), []
    for point, (x, y) in zip(degrees, _to_scenario(degrees, plane).tolist(), strict=True):
        same = np.flatnonzero(np.abs(before - point).max(axis=1) <= ROUNDING)
        points.append(drawn[same[0]] if len(same) else (x, y))
    return points


def _are_same(degrees: np.ndarray, drawn: list[Point], plane: list[float] | None) -> bool:
    return len(degrees) == len(drawn) and bool(np.abs(_to_degrees(drawn, plane) - degrees).max() <= ROUNDING)


def _to_degrees(points: list[Point], plane: list[float] | None) -> np.ndarray:
    xy = np.reshape(points, (-1, 2))
    return xy if plane is None else (xy - plane[:2]) / plane[2:]


def _to_scenario(degrees: np.ndarray, plane: list[float] | None) -> np.ndarray:
    return degrees if plane is None else (degrees * plane[2:] + plane[:2]).round(3)


def _plane(cell: object) -> list[float] | None:
    plane: list[float] | None = _nested({"plane": cell}, "plane", list)
    if plane is not None and not (_are_numbers(plane, 4) and min(plane[2:]) >= 1):
        raise InputError("its column 'plane' was changed, so the site's scale is lost")
    return plane


def _are_numbers(cell: object, count: int) -> bool:
    return (
        isinstance(cell, list)
        and len(cell) == count
        and all(type(number) in (int, float) and abs(number) <= limits.LARGEST for number in cell)
    )


def _nested(properties: Json, name: str, kind: Any) -> Any:
    """A list or an object, which is written as text and which a GIS may write back as it is."""
    value = properties.get(name)
    try:
        value = json.loads(value) if isinstance(value, str) and value else value
    except (ValueError, RecursionError) as error:
        raise InputError(f"its column {name!r} is cut off, or is not JSON") from error
    if value not in (None, "") and not isinstance(value, kind):
        raise InputError(f"its column {name!r} cannot hold {str(value)[:40]!r}")
    return None if value == "" else value


def _give_ids(kind: str, entries: list[Entry]) -> None:
    """Splitting or copying a feature copies its id. The one that was not moved keeps it."""
    for entry in (entry for entry in entries if not isinstance(entry.raw.get("id", ""), str)):
        raise InputError(f"{entry.where}: id must be text")
    spare, taken = fresh_ids(kind, {entry.raw.get("id") for entry in entries}), set()
    for entry in sorted(entries, key=lambda entry: entry.moved):
        if not (id := entry.raw.get("id")) or id in taken:
            entry.copy_of, entry.raw["id"] = id, next(spare)
        taken.add(entry.raw["id"])
