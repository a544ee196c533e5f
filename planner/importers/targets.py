"""Imports targets onto a site's streets: each place as it is, or incidents gathered into hot spots."""

import math
from collections import Counter
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from planner import files, wording
from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers import hot_spots as clustering
from planner.importers.box import Box
from planner.importers.features import Layer
from planner.importers.geojson import read_geojson
from planner.importers.locating import locate
from planner.importers.summary import Imported, Summary
from planner.importers.table import read_table
from planner.importers.target_fields import TargetFields
from planner.network.layout import Layout, layout_of
from planner.network.snapping import edges_along, near_streets, nearest_spots
from planner.network.splitting import split_at
from planner.network.survey import place_name
from planner.progress import Progress, silent
from planner.scenario.edits import fresh_ids
from planner.scenario.items import Target
from planner.scenario.model import Scenario
from planner.scenario.records import read_record
from planner.scenario.validity import check_size, validate
from planner.scenario.values import Json

WITHIN_M = 250.0
RADIUS_M = 100.0
ALONG_M = 12.0
# How near a junction a place must be to count as that junction. A hot spot is a wide circle, and
# without this a vehicle would turn into a street for a few metres only to touch it.
JUNCTION_M, HOT_JUNCTION_M = 0.5, 15.0


class _Place(NamedTuple):
    called: str
    geometry: shapely.Geometry
    fields: Json


def import_targets(
    path: PathLike,
    into: Scenario,
    *,
    value: str | None = None,
    hot_spots: int | None = None,
    radius_m: float = RADIUS_M,
    within_m: float = WITHIN_M,
    bbox: tuple[float, float, float, float] | None = None,
    crs: str | None = None,
    encoding: str | None = None,
    progress: Progress = silent,
) -> Imported:
    """Reads a CSV, TSV or GeoJSON file. `value` names the column of values. With `hot_spots`, the rows are
    incidents, gathered in circles of `radius_m`. Places over `within_m` from a street are left out."""
    path, summary = Path(path), Summary()
    for what, size in (
        ("number of hot spots", 1 if hot_spots is None else hot_spots),
        ("radius", radius_m),
        ("distance to a street", within_m),
    ):
        if not 0 < size < math.inf:
            raise InputError(f"the {what} must be above 0, not {size:g}")
    with about(path):
        if not into.edges:
            raise InputError(
                "targets stand on streets, and there are none yet. Import the streets first, "
                "then add to that scenario (--into)."
            )
        layer = read_layer(path, encoding, summary, progress)
        _require(layer.features, summary)
        progress("Finding the nearest streets", None)
        # Incidents are counted, unless a column is asked for by name.
        fields = TargetFields(layer, value)
        fields.value = None if hot_spots and not value else fields.value
        geometries = locate(layer, into, crs, within_m, summary)
        places = [
            _Place(fields.called(feature), geometry, {"value": worth} | ({} if hot_spots else fields.others(feature)))
            for feature, geometry, worth in zip(
                layer.features, geometries, fields.valued(layer.features, summary), strict=True
            )
            if worth
        ]
        layout = layout_of(into)
        places = _near(layout, places, within_m, Box(*bbox).checked() if bbox else None, summary)
        _require(places, summary)
        if hot_spots:
            places = _by_usable_streets(layout, places, within_m, summary)
            _require(places, summary)
            places = _hot_spots(places, hot_spots, radius_m, summary, progress)
        elif fields.value is None:
            summary.note("There is no column of values, so every target is worth 1.")
        check_size("targets", len(into.targets) + len(places))
        scenario = _placed(into, places, within_m, HOT_JUNCTION_M if hot_spots else JUNCTION_M, summary)
        added = scenario.targets[len(into.targets) :]
        _require(added, summary)
        validate(scenario)
    low, high = (wording.number(extreme(target.value for target in added)) for extreme in (min, max))
    worth = f"worth {low}" if low == high else f"worth {high} down to {low}"
    summary.notes.insert(
        0,
        f"Read {wording.count(len(layer.features), 'place')} and made {wording.count(len(added), 'target')}, {worth}.",
    )
    return Imported(scenario, summary)


def read_layer(path: Path, encoding: str | None, summary: Summary, progress: Progress = silent) -> Layer:
    head = files.read_bytes(path, 200)
    start = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(
        (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"SQLite", b"<?xml", b"<kml", b"<gpx", b"\x1f\x8b", b"BZh")
    ):
        raise InputError(
            "targets are read from CSV, TSV and GeoJSON, and this is none of them. Save it as one of those."
        )
    if start.startswith(b"{") or path.suffix.lower() in (".geojson", ".json"):
        return read_geojson(path, encoding, summary)
    return read_table(path, encoding, summary, progress)


def _require(found: object, summary: Summary) -> None:
    if not found:
        raise InputError(" ".join(["there is nothing in it to make a target of.", *summary.omissions(3)]))


def _is_line(place: _Place) -> bool:
    return bool(shapely.get_dimensions(place.geometry) == 1 and place.geometry.length > 0)


def _points(places: list[_Place]) -> np.ndarray:
    """One point that stands for each place."""
    return np.asarray(shapely.get_coordinates(shapely.point_on_surface([place.geometry for place in places])))


def _near(layout: Layout, places: list[_Place], within_m: float, box: Box | None, summary: Summary) -> list[_Place]:
    places = [
        place._replace(geometry=part)
        for place in places
        for part in (
            shapely.get_parts(place.geometry)
            if place.geometry.geom_type in ("MultiPoint", "GeometryCollection")
            else [place.geometry]
        )
        if not part.is_empty
    ]
    if not places:
        return []
    points, kept = _points(places), []
    for place, near, (x, y) in zip(
        places, near_streets(layout, points, within_m), layout.plane.to_scenario(points), strict=True
    ):
        if box and not box.holds(x, y):
            summary.leave_out(place.called, "outside the box")
        elif near or _is_line(place):
            kept.append(place)
        else:
            summary.leave_out(place.called, f"over {within_m:g} m from any street")
    return kept


def _by_usable_streets(layout: Layout, places: list[_Place], within_m: float, summary: Summary) -> list[_Place]:
    """An extract's edge strands bits of street. A hot spot there could never be watched, and its value
    alone would then be the result of every plan."""
    near = near_streets(layout, _points(places), within_m, layout.usable if layout.usable.any() else None)
    for place in compress(places, ~near):
        summary.leave_out(place.called, "near only streets that cannot be reached and left")
    return list(compress(places, near))


def _hot_spots(places: list[_Place], most: int, radius_m: float, summary: Summary, progress: Progress) -> list[_Place]:
    weights = np.array([place.fields["value"] for place in places])
    spots = clustering.hot_spots(_points(places), weights, most, radius_m, progress)
    held = sum(spot.incidents for spot in spots)
    summary.note(
        f"The hot spots hold {held:,} ({held / len(places):.0%}) of the {len(places):,} incidents near a street, "
        f"in circles of {radius_m:g} m."
    )
    if len(spots) < most:
        summary.note(f"There were incidents enough for only {len(spots):,} of the {most:,} hot spots asked for.")
    return [
        _Place(f"hot spot {n}", shapely.Point(spot.point), {"value": spot.weight}) for n, spot in enumerate(spots, 1)
    ]


def _placed(scenario: Scenario, places: list[_Place], within_m: float, junction_m: float, summary: Summary) -> Scenario:
    """Points first, because they split the streets that lines then lie along."""
    before = scenario
    points = [place for place in places if not _is_line(place)]
    found = nearest_spots(layout_of(scenario), _points(points), within_m, junction_m) if points else []
    scenario, nodes = split_at(scenario, [spot for spot in found if spot])
    snapped = iter(nodes)
    layout, spots, drafts = layout_of(scenario), iter(found), list[tuple[_Place, Json]]()
    for place in places:
        if _is_line(place):
            edges = [layout.edges[edge] for edge in edges_along(layout, place.geometry, min(ALONG_M, within_m))]
            drafts += [(place, {"edge": edge.id, "name": edge.name}) for edge in edges]
            if not edges:
                summary.leave_out(place.called, "a line along no street")
        elif next(spots):
            node = next(snapped)
            drafts.append((place, {"node": node, "name": place_name(layout, layout.node_index[node])}))
        else:
            summary.leave_out(place.called, f"over {within_m:g} m from any street")
    old, shortened = layout_of(before), 0
    for target in before.targets:
        shortened += (
            bool(target.edge)
            and old.edges[old.edge_index[target.edge or ""]] is not layout.edges[layout.edge_index[target.edge or ""]]
        )
    if shortened:
        summary.note(
            f"Streets were split under {wording.count(shortened, 'earlier target')}. "
            "Each now stands on the longest part."
        )
    check_size("targets", len(scenario.targets) + len(drafts))
    return replace(scenario, targets=(*scenario.targets, *_targets(scenario, drafts, summary)))


def _targets(scenario: Scenario, drafts: list[tuple[_Place, Json]], summary: Summary) -> list[Target]:
    taken = {target.id for target in scenario.targets}
    spare = fresh_ids("t", taken | {place.fields.get("id") for place, _ in drafts})
    names, targets, renamed = Counter[str](), [], 0
    for place, site in drafts:
        fields = {name: value for name, value in place.fields.items() if value is not None}
        # A place that has a word for an id is known by it; a street's name would hide that.
        if site["name"] and "name" not in fields and not any(c.isalpha() for c in fields.get("id", "")):
            names[site["name"]] += 1
            fields["name"] = site["name"] + (f" ({names[site['name']]})" if names[site["name"]] > 1 else "")
        if fields.get("id") in taken:
            renamed += 1
            fields = {"name": fields["id"]} | fields | {"id": next(spare)}
        fields["id"] = fields.get("id") or next(spare)
        taken.add(fields["id"])
        with about(place.called):
            targets.append(read_record(Target, site | {"name": None} | fields))
    if renamed:
        summary.note(f"{wording.count(renamed, 'target')} got a new id, because the file's was in use.")
    return targets
