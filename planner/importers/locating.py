"""Moves a layer's geometries onto the scenario's plane."""

import re

import numpy as np
import pyproj
import shapely

from planner.arrays import Floats
from planner.errors import InputError
from planner.importers.features import Layer
from planner.importers.summary import Summary
from planner.network.layout import layout_of
from planner.network.plane import transformed
from planner.network.snapping import near_streets
from planner.scenario.model import GLOBE, Scenario

# Codes only: a PROJ string can name files to read.
CODE = re.compile(r"(?:urn:ogc:def:crs:)?(EPSG|ESRI|OGC):(?:[\d.]*:)?(\w+)", re.IGNORECASE)
SAMPLE = 500


def locate(layer: Layer, scenario: Scenario, crs: str | None, within_m: float, summary: Summary) -> np.ndarray:
    """The features' geometries, in metres. `crs` overrides what the file says."""
    geometries = np.array([feature.geometry for feature in layer.features], dtype=object)
    xy, owners = shapely.get_coordinates(geometries, return_index=True)
    for owner in owners[~np.isfinite(xy).all(axis=1)]:
        raise InputError(f"{layer.features[owner].where}: a coordinate is not a finite number")
    system, layout = crs or layer.crs, layout_of(scenario)
    if system and not scenario.on_globe:
        raise InputError(
            "its places are on the globe, but the site is drawn on a plane of its own. "
            "Give x and y in the site's metres."
        )
    if not system and scenario.on_globe and np.median(np.abs(xy).max(axis=1)) > 180:
        raise InputError(
            f"{layer.features[0].where}: ({xy[0, 0]:g}, {xy[0, 1]:g}) is no longitude and latitude. "
            "Name the file's coordinate system, as in --crs EPSG:32633."
        )
    transformer = _to_degrees(system) if system and system != GLOBE else None

    def metres(points: Floats) -> Floats:
        return layout.plane.to_metres(transformed(transformer, points) if transformer else points)

    sample = xy[:: 1 + len(xy) // SAMPLE]
    straight, swapped = (
        int(near_streets(layout, metres(points), within_m).sum()) for points in (sample, sample[:, ::-1])
    )
    # On a plane of its own a site lies around the diagonal, so swapped points fit by chance.
    if scenario.on_globe and swapped > 10 * straight:
        summary.note("The two coordinates were the wrong way round, so they were swapped.")
        xy = xy[:, ::-1]
    return np.asarray(shapely.set_coordinates(geometries, np.nan_to_num(metres(xy), nan=1e9, posinf=1e9, neginf=-1e9)))


def _to_degrees(system: str) -> pyproj.Transformer:
    try:
        if not (code := CODE.fullmatch(system.strip())):
            raise pyproj.exceptions.CRSError("not a code")
        return pyproj.Transformer.from_crs(f"{code[1].upper()}:{code[2]}", GLOBE, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            f"its coordinate system ({system}) is not known. Name it by its code, as in --crs EPSG:32633."
        ) from error
