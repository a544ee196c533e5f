"""Imports targets onto a site's streets: each place as it is, or incidents gathered into hot spots."""

import math
from itertools import compress
from pathlib import Path

import numpy as np
import shapely

from planner import wording
from planner.errors import InputError, about
from planner.files import PathLike
from planner.importers import hot_spots as clustering
from planner.importers.box import Box
from planner.importers.layers import read_layer
from planner.importers.locating import locate
from planner.importers.placing import Place, points_of, with_targets
from planner.importers.summary import Imported, Summary
from planner.importers.target_fields import TargetFields
from planner.network.layout import Layout, layout_of
from planner.network.snapping import near_streets
from planner.progress import Progress, silent
from planner.scenario.model import Scenario
from planner.scenario.validity import check_size, validate

WITHIN_M = 250.0
RADIUS_M = 100.0
# How near a junction a place must be to count as that junction. A hot spot is a wide circle, and
# without this a vehicle would turn into a street for a few metres only to touch it.
JUNCTION_M, HOT_JUNCTION_M = 4.0, 15.0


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
            Place(fields.called(feature), geometry, {"value": worth} | ({} if hot_spots else fields.others(feature)))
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
        scenario = with_targets(into, places, within_m, HOT_JUNCTION_M if hot_spots else JUNCTION_M, summary)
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


def _require(found: object, summary: Summary) -> None:
    if not found:
        raise InputError(" ".join(["there is nothing in it to make a target of.", *summary.omissions(3)]))


def _near(layout: Layout, places: list[Place], within_m: float, box: Box | None, summary: Summary) -> list[Place]:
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
