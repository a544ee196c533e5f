"""Imports targets onto a site's streets: each place as it is, or incidents gathered into hot spots."""

from collections.abc import Mapping
from itertools import compress
from pathlib import Path

import numpy as np
import shapely

from planner import wording
from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers import hot_spots as clustering
from planner.importers.box import Box
from planner.importers.columns import Columns, no_coordinates
from planner.importers.features import Layer, parts_of
from planner.importers.formats.opening import opened
from planner.importers.layers import chosen_layer
from planner.importers.locating import finite, locate
from planner.importers.options import Bbox, Options, check_above_zero, checked_options
from planner.importers.own.parts import own_targets
from planner.importers.placing import JUNCTION_M, WITHIN_M, Place, points_of, with_targets
from planner.importers.summary import Imported, Summary
from planner.importers.target_fields import TargetFields
from planner.network.layout import Layout, layout_of
from planner.network.snapping import near_streets
from planner.progress import Progress, silent
from planner.scenario.bulk import in_bulk
from planner.scenario.model import Scenario
from planner.scenario.validity import check_size, validate

RADIUS_M = 100.0
# A hot spot is a wide circle. Without this, a vehicle would turn into a street for a few metres only to touch it.
HOT_JUNCTION_M = 15.0
NOTHING = "there is nothing in it to make a target of."


def import_targets(
    path: PathLike,
    into: Scenario,
    *,
    value: str | None = None,
    hot_spots: int | None = None,
    radius_m: float = RADIUS_M,
    within_m: float = WITHIN_M,
    bbox: Bbox | None = None,
    layer: str | None = None,
    crs: str | None = None,
    units: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Progress = silent,
) -> Imported:
    """Reads places onto a site's streets. `value` names the column of values. With `hot_spots`, the places are
    incidents, gathered in circles of `radius_m`. Places over `within_m` from a street are left out."""
    path, summary = Path(path), Summary()
    columns = dict(columns or {}) | ({"value": value} if value else {})
    options = checked_options("targets", bbox, layer, crs, units, encoding, columns, progress)
    for what, size in (("number of hot spots", hot_spots), ("radius", radius_m), ("distance to a street", within_m)):
        check_above_zero(what, size)
    with about(path), in_bulk():
        if not into.edges:
            raise InputError(
                "targets stand on streets, and there are none yet. "
                "Import the streets first, then add these to that site."
            )
        with opened(path, options) as source:
            found = None if source.site else chosen_layer(source, "targets", options, summary)
        if found is None:
            if hot_spots or columns:
                raise InputError("its targets come as Watchbill wrote them: columns and hot spots do not apply")
            scenario, read = own_targets(source.site or {}, into, options.box, within_m, summary)
        else:
            places, read = _places(found, into, options, within_m, bool(hot_spots), summary)
            if hot_spots:
                places = _by_usable_streets(layout_of(into), places, within_m, summary)
                summary.require(places, NOTHING)
                places = _hot_spots(places, hot_spots, radius_m, summary, progress)
            check_size("targets", len(into.targets) + len(places))
            scenario = with_targets(into, places, within_m, HOT_JUNCTION_M if hot_spots else JUNCTION_M, summary)
        added = scenario.targets[len(into.targets) :]
        summary.require(added, NOTHING)
        validate(scenario)
    low, high = (wording.number(extreme(target.value for target in added)) for extreme in (min, max))
    worth = f"worth {low}" if low == high else f"worth {high} down to {low}"
    summary.notes.insert(
        0, f"Read {wording.count(read, 'place')} and made {wording.count(len(added), 'target')}, {worth}."
    )
    return Imported(scenario, summary)


def _places(
    layer: Layer, site: Scenario, options: Options, within_m: float, incidents: bool, summary: Summary
) -> tuple[list[Place], int]:
    """(the places that have a value and a street near them, in metres; how many were read)."""
    if layer.placeless:
        raise no_coordinates(layer)
    features = layer.placed(summary)
    summary.require(features, NOTHING)
    options.progress("Finding the nearest streets", None)
    columns = Columns(layer, options)
    fields, layout = TargetFields(columns, incidents), layout_of(site)
    located = locate(layer, features, site, options, summary, near_m=within_m, strays=True)[1]
    geometries = shapely.transform(located, lambda xy: finite(layout.plane.to_metres(xy)))
    places = [
        Place(fields.called(feature), geometry, {"value": worth} | ({} if incidents else fields.others(feature)))
        for feature, geometry, worth in zip(features, geometries, fields.valued(features, summary), strict=True)
        if worth
    ]
    places = _near(layout, places, within_m, options.box, summary)
    summary.require(places, NOTHING)
    if fields.value is None and not incidents:
        summary.note("There is no column of values, so every target is worth 1.")
    if not incidents:
        columns.note_unread(summary)
    return places, len(features)


def _near(layout: Layout, places: list[Place], within_m: float, box: Box | None, summary: Summary) -> list[Place]:
    places = [
        place._replace(geometry=part)
        for place in places
        for part in (
            parts_of(place.geometry)
            if place.geometry.geom_type in ("MultiPoint", "GeometryCollection")
            else [place.geometry]
        )
        if not part.is_empty
    ]
    if not places:
        return []
    points, kept = points_of(places), []
    for place, near, (x, y) in zip(
        places, near_streets(layout, points, within_m), layout.plane.to_scenario(points), strict=True
    ):
        if box and not box.holds(x, y):
            summary.leave_out(place.called, "outside the box")
        elif near or place.is_line:
            kept.append(place)
        else:
            summary.leave_out(place.called, f"over {within_m:g} m from any street")
    return kept


def _by_usable_streets(layout: Layout, places: list[Place], within_m: float, summary: Summary) -> list[Place]:
    """An extract's edge strands bits of street. A hot spot there could never be watched, and its value
    alone would then be the result of every plan."""
    near = near_streets(layout, points_of(places), within_m, layout.usable if layout.usable.any() else None)
    for place in compress(places, ~near):
        summary.leave_out(place.called, "near only streets that cannot be reached and left")
    return list(compress(places, near))


def _hot_spots(places: list[Place], most: int, radius_m: float, summary: Summary, progress: Progress) -> list[Place]:
    weights = np.array([place.fields["value"] for place in places])
    spots = clustering.hot_spots(points_of(places), weights, most, radius_m, progress)
    held = sum(spot.incidents for spot in spots)
    summary.note(
        f"The hot spots hold {held:,} ({held / len(places):.0%}) of the {len(places):,} incidents near a street, "
        f"in circles of {radius_m:g} m."
    )
    if len(spots) < most:
        summary.note(f"There were incidents enough for only {len(spots):,} of the {most:,} hot spots asked for.")
    return [
        Place(f"hot spot {n}", shapely.Point(spot.point), {"value": spot.weight}) for n, spot in enumerate(spots, 1)
    ]
