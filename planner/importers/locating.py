"""Moves a file's geometries into the scenario's coordinates: degrees on the globe, or a site's own metres."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pyproj
import shapely

from planner import limits
from planner.arrays import Floats
from planner.errors import Ambiguous, InputError
from planner.importers import systems
from planner.importers.features import Feature, Layer
from planner.importers.measures import FURTHEST_M
from planner.importers.options import METRES_PER, UNITS, Options
from planner.importers.summary import Summary
from planner.network.layout import layout_of
from planner.network.plane import transformed
from planner.network.snapping import near_streets
from planner.scenario.model import GLOBE, Backdrop, Scenario

LOCAL = "local"
SAMPLE = 500
NAME_IT = "Name it by its code, as in --crs EPSG:32633, or use --crs local for a plane of the site's own."
# A file that would span more degrees than this, or have streets with such steps, is more likely in metres.
WIDEST, LONGEST_STEP = 10.0, 0.5


def is_unplaced(site: Scenario) -> bool:
    """Whether the site has nothing yet that ties it to the globe or to a plane."""
    return not (site.nodes or site.lanes or site.sensors) and replace(site.backdrop, credit=None) == Backdrop()


def settled(site: Scenario, on_globe: bool) -> Scenario:
    """The site, ready to take things that are on the globe, or on a plane."""
    if site.on_globe == on_globe:
        return site
    if is_unplaced(site):
        return replace(site, crs=GLOBE if on_globe else "local")
    if on_globe:
        raise InputError("its places are on the globe, but the site is drawn on a plane of its own. Start a new site.")
    raise InputError("it is drawn on a plane of its own, but the site is on the globe. Start a new site.")


def locate(
    layer: Layer,
    features: Sequence[Feature],
    site: Scenario,
    options: Options,
    summary: Summary,
    *,
    near_m: float = 250.0,
    streets: bool = False,
    strays: bool = False,
) -> tuple[Scenario, np.ndarray]:
    """(the site, settled on the globe or a plane; the geometries in its coordinates).

    Swapped axes show by what lies within `near_m` of the site's streets. With `strays`, a place that is
    nowhere on the globe is the caller's to leave out.
    """
    geometries = np.array([feature.geometry for feature in features], dtype=object)
    xy, owners = shapely.get_coordinates(geometries, return_index=True)
    if not len(xy):
        return site, geometries
    for owner in owners[~np.isfinite(xy).all(axis=1)]:
        raise InputError(f"{features[owner].where}: a coordinate is not a finite number")
    # As far out as before for every purpose, but with room to work without overflow.
    xy = xy.clip(-limits.LARGEST, limits.LARGEST)
    steps = np.hypot(*np.diff(xy, axis=0).T)[owners[1:] == owners[:-1]] if streets else np.zeros(0)
    system = _system(layer, site, options, xy, float(np.median(steps)) if len(steps) else 0.0)
    site = settled(site, system is not None)
    if system is None:
        moved = xy * _metres_per_unit(layer, options, summary)
        lost = (np.abs(moved) > FURTHEST_M).any(axis=1)
    else:
        moved = _on_globe(xy, system, site, near_m, summary)
        lost = ~_in_range(moved)
    if lost.any() and (not strays or lost.mean() > 0.5):
        first = int(lost.argmax())
        place = f"{features[owners[first]].where}: ({xy[first, 0]:g}, {xy[first, 1]:g})"
        if system is None:
            raise InputError(f"{place} is too far from the origin to be on a site")
        cause = "is no longitude and latitude" if system.is_geographic else f"is not in {systems.in_words(system)}"
        if lost.mean() <= 0.5 and (layer.crs or options.crs):
            raise InputError(f"{place} {cause}")
        raise Ambiguous(f"{place} {cause}. Which coordinate system is the file in?", NAME_IT, "crs")
    return site, np.asarray(shapely.set_coordinates(geometries, finite(moved)))


def finite(xy: Floats) -> Floats:
    return np.nan_to_num(xy, nan=FURTHEST_M, posinf=FURTHEST_M, neginf=-FURTHEST_M)


def _system(layer: Layer, site: Scenario, options: Options, xy: Floats, step: float) -> pyproj.CRS | None:
    """None for a plane of the site's own."""
    is_local = not site.on_globe and not is_unplaced(site)
    span = float(np.ptp(np.percentile(xy, [5, 95], axis=0), axis=0).max())
    could_be_degrees = bool(np.median(np.abs(xy).max(axis=1)) <= 180)
    if options.crs:
        if options.crs.strip().lower() != LOCAL:
            if not (named := systems.by_code(options.crs)):
                raise Ambiguous(f"the coordinate system {options.crs!r} is not known. Which is it?", NAME_IT, "crs")
            return named
        if isinstance(layer.crs, pyproj.CRS) and layer.crs.is_geographic and could_be_degrees and span < 1:
            raise InputError("its coordinates are degrees, which cannot be taken as lengths on a plane")
        return None
    if isinstance(layer.crs, str):
        raise Ambiguous(f"its coordinate system ({layer.crs}) is not known. Which is it?", NAME_IT, "crs")
    if layer.crs:
        if is_local and layer.crs.is_projected:
            raise Ambiguous(
                f"it is in {systems.in_words(layer.crs)}, but the site is drawn on a plane of its own. "
                "Are its coordinates the site's?",
                "If so, use --crs local.",
                "crs",
                [LOCAL],
            )
        return layer.crs
    if is_local:
        if could_be_degrees and span < 1 and (xy.round(3) != xy).any():
            raise Ambiguous(
                "its coordinates look like longitudes and latitudes, but the site is drawn on a plane of its own. "
                "Are they the site's metres?",
                "If so, use --crs local.",
                "crs",
                [LOCAL],
            )
        return None
    if _in_range(xy).all() and is_unplaced(site) and (span > WIDEST or step > LONGEST_STEP):
        raise Ambiguous(
            f"it names no coordinate system, and as degrees it would be some {111 * span:,.0f} km across. "
            "Which system is it in?",
            "Use --crs local for a plane of the site's own, or --crs EPSG:4326 for degrees.",
            "crs",
            [LOCAL, GLOBE],
        )
    return systems.WGS84


def _metres_per_unit(layer: Layer, options: Options, summary: Summary) -> float:
    if not options.units and isinstance(layer.crs, pyproj.CRS) and layer.crs.is_projected:
        axis = layer.crs.axis_info[0]
        summary.note(f"Coordinates were taken on the site's own plane, in the file's unit ({axis.unit_name}).")
        return float(axis.unit_conversion_factor)
    summary.note(f"Coordinates were taken as {UNITS[options.units or 'm']} on the site's own plane.")
    return METRES_PER[options.units or "m"]


def _on_globe(xy: Floats, system: pyproj.CRS, site: Scenario, near_m: float, summary: Summary) -> Floats:
    transformer = None
    if not system.equals(systems.WGS84, ignore_axis_order=True):
        try:
            transformer = pyproj.Transformer.from_crs(system, GLOBE, always_xy=True)
        except pyproj.exceptions.ProjError as error:
            question = f"its coordinate system ({systems.in_words(system)}) is not tied to the globe. Which is it?"
            raise Ambiguous(question, NAME_IT, "crs") from error

    def degrees(points: Floats) -> Floats:
        return transformed(transformer, points) if transformer else points

    sample = xy[:: 1 + len(xy) // SAMPLE]
    readings = degrees(sample), degrees(sample[:, ::-1])
    straight, swapped = (int(_in_range(points).sum()) for points in readings)
    if site.edges and straight:
        layout = layout_of(site)
        straight, swapped = (int(near_streets(layout, layout.plane.to_metres(p), near_m).sum()) for p in readings)
    if turned := swapped > 10 * straight:
        summary.note("The two coordinates were the wrong way round, so they were swapped.")
    moved = degrees(xy[:, ::-1] if turned else xy)
    if system.is_projected:
        summary.note(f"Coordinates were converted from {systems.in_words(system)}.")
        lon, lat = np.median(finite(moved), axis=0)
        area = system.area_of_use
        if (
            area
            and area.west < area.east
            and not (area.west - 5 < lon < area.east + 5 and area.south - 5 < lat < area.north + 5)
        ):
            summary.note("They lie far outside the area that this system is meant for. Check that it is the right one.")
    return moved


def _in_range(degrees: Floats) -> np.ndarray:
    return np.asarray((np.abs(degrees) <= (180, 90)).all(axis=1))
