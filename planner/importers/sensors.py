"""Imports sensors: points with a radius, areas, or rows that list the targets that they watch."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import shapely

from planner import wording
from planner.errors import Ambiguous, InputError, about
from planner.files import PathLike
from planner.importers.columns import Columns, called, no_coordinates, text, tidy
from planner.importers.features import Feature, Layer, parts_of
from planner.importers.formats.opening import opened
from planner.importers.layers import chosen_layer
from planner.importers.locating import locate
from planner.importers.numbers import is_blank
from planner.importers.options import UNITS, Bbox, Options, check_above_zero, checked_options
from planner.importers.own.parts import own_sensors
from planner.importers.placing import with_ids
from planner.importers.summary import Imported, Summary, named_after
from planner.network.sensing import sensor_weights
from planner.progress import Progress, silent
from planner.scenario.bulk import in_bulk
from planner.scenario.items import Sensor
from planner.scenario.model import Scenario
from planner.scenario.records import read_record
from planner.scenario.validity import validate
from planner.scenario.values import Json, Point

NOTHING = "there is nothing in it to make a sensor of."
WEIGHTED = re.compile(r"(.+?)\s*[:=]\s*([\d.,]+)")


def import_sensors(
    path: PathLike,
    into: Scenario,
    *,
    radius_m: float | None = None,
    bbox: Bbox | None = None,
    layer: str | None = None,
    crs: str | None = None,
    units: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Imported:
    """`radius_m` is for the points that the file gives no radius."""
    path, summary = Path(path), Summary()
    options = checked_options("sensors", bbox, layer, crs, units, encoding, columns, progress)
    check_above_zero("radius", radius_m)
    with about(path), in_bulk(), opened(path, options) as source:
        if source.site:
            site, drafts = own_sensors(source.site, into, options.box, summary)
        else:
            site, drafts = _read(chosen_layer(source, "sensors", options, summary), into, radius_m, options, summary)
        summary.require(drafts, NOTHING)
        added = with_ids(drafts, into.sensors, "sensor", summary)
        site = replace(site, sensors=(*site.sensors, *added))
        validate(site)
    weights = sensor_weights(site)
    idle = [sensor.label for sensor in added if not weights[sensor.id]]
    headline = f"Read {wording.count(len(added), 'sensor')}"
    if idle:
        headline += (
            f", of which {len(idle):,} {'watches' if len(idle) == 1 else 'watch'} no target: {wording.some(idle)}"
        )
    summary.notes.insert(0, f"{headline}." if idle else f"{headline}, each watching at least one target.")
    if unwatched := len(site.targets) - len({id for watched in weights.values() for id in watched}):
        summary.note(f"That leaves {wording.count(unwatched, 'target')} with no sensor.")
    return Imported(named_after(path, site), summary)


def _read(
    layer: Layer, site: Scenario, radius_m: float | None, options: Options, summary: Summary
) -> tuple[Scenario, list[Sensor]]:
    """The sensors' ids may be blank or in use."""
    columns = Columns(layer, options)
    id, name, listed = (columns.find(meaning) for meaning in ("id", "name", "targets"))
    radius, lists = columns.find_measure("radius"), _TargetLists(columns, listed, site)
    if layer.placeless and not listed:
        raise no_coordinates(layer)
    site, geometries = locate(layer, layer.features, site, options, summary)
    sensors, unsized, by_column, by_option, stitched = [], 0, 0, 0, 0
    for feature, geometry in zip(layer.features, geometries, strict=True):
        what, ways = called(feature, name), list[Json]()
        parts = [] if geometry is None else parts_of(geometry)
        points = [{"x": part.x, "y": part.y} for part in parts if isinstance(part, shapely.Point)]
        if parts and options.box and not geometry.intersects(shapely.box(*options.box)):
            summary.leave_out(what, "outside the box")
        elif watched := lists.of(feature):
            ways = [{"targets": watched, **(points[0] if points else {})}]
        elif rings := list(_rings(parts)):
            ways, stitched = [{"area": _one_ring(rings)}], stitched + (len(rings) > 1)
        elif not points:
            summary.leave_out(what, "a line, not a point or an area" if parts else "with no coordinates")
        elif (own_m := columns.metres(feature, radius)) is not None or radius_m:
            ways = [point | {"radius_m": radius_m if own_m is None else own_m} for point in points]
            by_column, by_option = by_column + (own_m is not None), by_option + (own_m is None)
        else:
            summary.leave_out(what, "a point with no radius")
            unsized += 1
        with about(what):
            read = [read_record(Sensor, way | {"id": "-", "name": text(feature, name)}) for way in ways]
        sensors += [replace(sensor, id=text(feature, id) or "") for sensor in read]
    columns.note_unread(summary)
    if unsized and not sensors:
        question = "its points have no radius. How far does each sensor reach?"
        raise Ambiguous(question, "Give it with --radius-m, or name its column with --column radius=NAME.", "radius_m")
    if radius and by_column:
        summary.note(
            f"Radii were read from the column {columns.title(radius)!r}, as {UNITS[columns.unit(radius) or 'm']}."
        )
    if by_option:
        summary.note(f"{wording.count(by_option, 'point')} had no radius, and got {radius_m:g} m.")
    if stitched:
        summary.note(f"{wording.count(stitched, 'area')} had holes or several parts, which a hairline now joins.")
    return site, sensors


def _rings(parts: list[shapely.Geometry]) -> Iterator[list[Point]]:
    """Outlines and holes, each ending where it starts."""
    areas = [part for part in parts if isinstance(part, shapely.Polygon)]
    closed = [list(p.coords) for p in parts if isinstance(p, shapely.LineString) and p.is_ring]
    # A line that stays at one point counts as a ring, too.
    areas += [shapely.Polygon(ring) for ring in closed if len(ring) > 3]
    # Where parts overlap, a single ring would cancel itself out.
    for area in parts_of(shapely.union_all(shapely.make_valid(areas))) if len(areas) > 1 else areas:
        yield from (list(ring.coords) for ring in shapely.get_rings(area))


def _one_ring(rings: list[list[Point]]) -> list[Point]:
    """A sensor has one ring. It goes out to each further one and comes back the same way, which encloses nothing."""
    whole = rings[0]
    for ring in rings[1:]:
        whole = [*whole, *ring, whole[0]]
    return whole[:-1]


class _TargetLists:
    """Reads cells such as "gate; fuel:0.5", whose entries are targets' ids or names."""

    def __init__(self, columns: Columns, column: str | None, site: Scenario) -> None:
        self._columns, self._column = columns, column
        self._ids = {target.id for target in site.targets}
        self._named: dict[str, set[str]] = defaultdict(set)
        for target in site.targets:
            for word in filter(None, (target.id, target.name)):
                self._named[word.casefold()].add(target.id)

    def of(self, feature: Feature) -> dict[str, float]:
        cell = feature.fields.get(self._column or "")
        if isinstance(cell, str) and cell.startswith(("{", "[")):
            with suppress(ValueError, RecursionError):
                cell = json.loads(cell)
        if is_blank(cell):
            return {}
        if not isinstance(cell, dict):
            cell = dict(map(self._weighted, cell if isinstance(cell, list) else self._split(tidy(cell) or "")))
        return {
            self._id(feature, word): self._columns.number(feature, self._column, weight) or 0.0
            for word, weight in cell.items()
        }

    def _split(self, said: str) -> list[str]:
        if self._weighted(said)[0].casefold() in self._named:
            return [said]
        mark = next((mark for mark in ";|," if mark in said), " ")
        return [entry.strip() for entry in said.split(mark) if entry.strip()]

    def _weighted(self, entry: object) -> tuple[str, object]:
        word = tidy(entry) or ""
        match = None if word.casefold() in self._named else WEIGHTED.fullmatch(word)
        return (match[1], match[2]) if match else (word, 1)

    def _id(self, feature: Feature, word: str) -> str:
        found = {word} if word in self._ids else self._named.get(word.casefold(), set())
        if len(found) != 1:
            cause = "is the name of several targets. Use their ids" if found else "is no target of the site"
            raise InputError(f"{feature.where}: {word!r} {cause}")
        return next(iter(found))
