"""What every reader of places gives: geometries with their fields."""

import re
import unicodedata
from dataclasses import dataclass, field
from typing import NamedTuple

import shapely


class Feature(NamedTuple):
    where: str
    """Its place in the file, such as "row 7"."""
    geometry: shapely.Geometry
    fields: dict[str, object]
    """By `key` of the column's name."""


@dataclass
class Layer:
    columns: dict[str, str]
    """The columns' names as written, by `key`."""
    crs: str | None
    """The coordinate system, where the file makes it clear."""
    features: list[Feature] = field(default_factory=list)
    decimal_mark: str | None = None
    """The one that the file's numbers use, where they show it."""


def key(name: str) -> str:
    """A column's name without case, accents, stray spaces or punctuation."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.sub(r"[\W_]+", "_", plain.casefold()).strip("_")
