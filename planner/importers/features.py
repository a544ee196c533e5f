"""What every reader gives: layers of geometries with their fields."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyproj
import shapely

from planner import limits
from planner.errors import InputError
from planner.importers.summary import Summary

COLLECTIONS = ("MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection")


class Feature(NamedTuple):
    where: str
    """Its place in the file, such as "row 7"."""
    geometry: shapely.Geometry | None
    fields: dict[str, object]
    """By `key` of the column's name. A column with no name is not among them."""


@dataclass(frozen=True)
class LayerInfo:
    name: str
    points: int
    lines: int
    areas: int


@dataclass
class Layer:
    name: str = ""
    columns: dict[str, str] = field(default_factory=dict)
    """The columns' names as written, by `key`."""
    crs: pyproj.CRS | str | None = None
    """The coordinate system that the file states. Text describes one that could not be read."""
    features: list[Feature] = field(default_factory=list)
    decimal_mark: str | None = None
    """The one that the file's numbers use, where they show it."""
    is_table: bool = False
    placed_by: tuple[str, ...] = ()
    """The keys of a table's columns of coordinates."""
    placeless: bool = False
    """Whether it is a table or a graph with no coordinates."""
    straight: bool = False
    """Whether its lines are only pairs of ends, which say nothing of bends."""
    directed: bool | None = None
    """For a graph, whether a two-way street is listed once each way."""
    twins: set[str] = field(default_factory=set)
    """The keys that several columns share."""
    notes: list[str] = field(default_factory=list)
    fault: InputError | None = None
    """Why it cannot be imported. That matters only once it is chosen."""

    def add(self, where: str, geometry: shapely.Geometry | None, fields: Iterable[tuple[str, object]]) -> None:
        """`fields` are by their names as written."""
        limits.FEATURES.check(len(self.features) + 1)
        cells = {}
        for name, cell in fields:
            if column := key(name):
                self.columns.setdefault(column, name)
                if cell is not None or column not in cells:
                    cells[column] = cell
        self.features.append(Feature(where, None if geometry is None or geometry.is_empty else geometry, cells))

    def placed(self, summary: Summary) -> list[Feature]:
        """The features that have a place. The others are listed as left out."""
        for feature in self.features:
            if feature.geometry is None:
                summary.leave_out(feature.where, "with no coordinates")
        return [feature for feature in self.features if feature.geometry is not None]

    def offer(self) -> "Offer":
        geometries = np.array([feature.geometry for feature in self.features], dtype=object)
        counts = np.bincount(shapely.get_dimensions(geometries) + 1, minlength=4).tolist()
        for index in np.flatnonzero(shapely.get_type_id(geometries) == shapely.GeometryType.GEOMETRYCOLLECTION):
            for dimension in {int(shapely.get_dimensions(part)) for part in parts_of(geometries[index])}:
                counts[dimension + 1] += dimension != shapely.get_dimensions(geometries[index])
        unsure = self.placeless or self.fault is not None
        return Offer(LayerInfo(self.name, *counts[1:]), lambda: self, unsure, self.is_table)


class Offer(NamedTuple):
    """A layer that may not have been read yet."""

    info: LayerInfo
    read: Callable[[], Layer]
    unsure: bool = False
    """Whether its counts leave open what it holds."""
    is_table: bool = False


def parts_of(geometry: shapely.Geometry) -> list[shapely.Geometry]:
    """Its single points, lines and areas."""
    if geometry.geom_type not in COLLECTIONS:
        return [] if geometry.is_empty else [geometry]
    return [part for member in geometry.geoms for part in parts_of(member)]


@lru_cache(maxsize=4096)
def key(name: str) -> str:
    """A column's name without case, accents, stray spaces or punctuation."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", "_", plain.casefold()).strip("_")
