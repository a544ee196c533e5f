"""Finds the header and the places in a table's rows, whether they come from text or from a workbook."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np
import shapely

from planner import wording
from planner.errors import Ambiguous, InputError
from planner.importers import numbers
from planner.importers.columns import named, tidy, usual_ends, usual_times
from planner.importers.features import Feature, Layer, key
from planner.importers.measures import SCALES
from planner.importers.options import Options
from planner.importers.systems import WGS84

HEADER_WITHIN, MARK_WITHIN = 30, 1000
TOTALS = {"total", "totals", "grand_total", "sum", "summe", "gesamt", "totale", "totaal", "suma"}
LONGITUDES = ("lon", "longitude", "lng", "long", "longitud", "langengrad", "laengengrad")
LATITUDES = ("lat", "latitude", "latitud", "breitengrad")
XS, YS = ("x", "easting"), ("y", "northing")
AXES = ("x", "y", "x2", "y2")
# What marks the columns of a line's start and of its end, as in x1, from_lon or LatEnd.
SIDES: tuple[tuple[str, ...], ...] = (
    ("1", "2"),
    ("0", "1"),
    ("from", "to"),
    ("start", "end"),
    ("source", "target"),
    ("u", "v"),
    ("a", "b"),
)
SIDES += (("begin", "end"), ("origin", "destination"), ("src", "dst"))
# Longer headers, such as "GPS latitude (deg)", are recognised only with these words: "long name" is no place.
FILLERS = {"gps", "deg", "degrees", "dd", "decimal", "wgs84", "wgs", "84", "m", "coord", "coordinate", "point"}
FILLERS |= {"stop", "geo", "n", "e", "node"}
DEGREES = re.compile(r"(^|_|from|start|begin|source|origin|src)(lat|breitengrad)")
PAIR = re.compile(r"([+-]?\d{1,3}\.\d+)(?:\s*[,;]\s*|\s+)([+-]?\d{1,3}\.\d+)\s*+\)?\s*$")
WKT = re.compile(r"\s*(MULTI)?(POINT|LINESTRING|POLYGON)\b\s*+Z?M?\s*\(", re.IGNORECASE)

Row = tuple[int, list[Any]]


class Header(NamedTuple):
    reading: int
    """Which of the ways to split the text it was found in."""
    line: int
    names: list[str]


def find_header(readings: Sequence[list[Row]], options: Options) -> Header:
    """`readings` are the first rows, split in each possible way, likeliest first."""
    headers = [
        Header(reading, line, [tidy(cell) or "" for cell in cells])
        for reading, rows in enumerate(readings)
        for line, cells in rows
    ]
    given = {key(name) for name in options.columns.values() if name}
    for fits in (lambda keys: given and given <= set(keys) and len(keys) > 1, _usual_axes, usual_ends, usual_times):
        for header in headers:
            if fits([key(name) for name in header.names]):
                return header
    first = [header for header in headers if header.reading == 0]
    filled = usual_width([(header.line, list(filter(None, header.names))) for header in first])
    for header in first:
        if sum(map(bool, header.names)) >= min(2, filled) and len(header.names) >= usual_width(readings[0]):
            return header
    raise InputError("there are no rows in it")


def usual_width(rows: list[Row]) -> int:
    return max(Counter(len(cells) for _, cells in rows).items(), key=lambda pair: pair[::-1], default=(0, 0))[0]


def table_layer(name: str, header: Header, rows: Iterable[Row], options: Options, grouping: str = ".,") -> Layer:
    """`grouping` are the marks that may stand for thousands in it."""
    keys = [key(title) for title in header.names]
    layer = Layer(name, {k: title for k, title in zip(keys, header.names, strict=True) if k}, is_table=True)
    layer.twins = {k for k, times in Counter(keys).items() if k and times > 1}
    for line, cells in rows:
        if line % 5000 == 0:
            options.progress(f"Reading rows ({line:,} so far)", None)
        cells = [cell.strip() if isinstance(cell, str) else cell for cell in cells]
        if line <= header.line or cells == header.names:
            continue
        fields = {column: cell for column, cell in zip(keys, cells, strict=False) if column}
        layer.features.append(Feature(f"row {line}", None, fields))
    first = layer.features[:MARK_WITHIN]
    layer.decimal_mark = numbers.decimal_mark_of(([f.fields.get(k) for f in first] for k in layer.columns), grouping)
    if _ends_in_totals(layer):
        layer.notes.append(f"The totals in {layer.features.pop().where} were passed over.")
    try:
        _refuse_row_of_units(layer)
        _place(layer, keys, options)
    except InputError as error:
        layer.fault = error
    return layer


def _refuse_row_of_units(layer: Layer) -> None:
    """Passing over it could take kilometres for metres."""
    if len(layer.features) < 2 or any(re.search(r"\d", str(cell)) for cell in layer.features[0].fields.values()):
        return
    (where, _, first), below = layer.features[0], layer.features[1].fields
    for column in (column for column in first if column not in usual_ends(layer.columns)):
        unit = key(str(first[column]))
        if any(unit in scale for scale in SCALES) and re.fullmatch(r"[\d.,]+", str(below.get(column))):
            title = layer.columns[column]
            raise InputError(
                f"{where} holds the columns' units, such as {first[column]!r} under {title!r}. Delete that row, and "
                f"put any unit in its column's name, as in {f'{title}_{unit}'!r}."
            )


def _ends_in_totals(layer: Layer) -> bool:
    """A place may be called Total too, so a column must also add up."""
    if len(layer.features) < 3 or not any(key(str(cell)) in TOTALS for cell in layer.features[-1].fields.values()):
        return False
    for column in layer.columns:
        *cells, last = (feature.fields.get(column) for feature in layer.features)
        with suppress(ValueError):
            total = numbers.number(last, layer.decimal_mark)
            parts = [numbers.number(cell, layer.decimal_mark) for cell in cells if not numbers.is_blank(cell)]
            if total and len(parts) > 1 and math.isclose(sum(parts), total, rel_tol=1e-4):
                return True
    return False


def _place(layer: Layer, keys: list[str], options: Options) -> None:
    columns = _place_columns(layer, options)
    layer.placed_by, layer.placeless, layer.straight = tuple(columns), not columns, len(columns) == 4
    for twin in layer.twins.intersection(columns):
        raise InputError(
            f"there are {keys.count(twin)} columns named {layer.columns[twin]!r}. Rename or remove all but one."
        )
    if len(columns) == 1:
        layer.notes.append(f"Places were read from the column {layer.columns[columns[0]]!r}.")
        cells = (str(feature.fields.get(columns[0], "")) for feature in layer.features)
        layer.crs = None if any(map(WKT.match, cells)) else WGS84
    elif columns and DEGREES.search(columns[1]):
        layer.crs = WGS84
    if layer.straight:
        layer.notes.append(f"Lines were read from the columns {wording.some([layer.columns[c] for c in columns])}.")
    if columns:
        with np.errstate(all="ignore"):
            layer.features = [f._replace(geometry=_geometry(layer, f, columns)) for f in layer.features]


def _place_columns(layer: Layer, options: Options) -> list[str]:
    """One column that holds the place, or x and y, or those of a line's two ends; or none."""
    given = options.columns
    if given.get("geometry"):
        return [named(layer, given["geometry"])]
    found = dict(zip(AXES, _usual_axes(list(layer.columns)), strict=False))
    found |= {axis: given[axis] and named(layer, given[axis]) for axis in AXES if axis in given}
    axes = [axis for axis in AXES if found.get(axis)]
    asked = any(given.get(axis) for axis in AXES)
    if asked and axes not in (list(AXES[:2]), list(AXES)):
        missing = next(axis for axis in AXES if axis not in axes)
        hint = f"Name it with --column {missing}=NAME."
        raise Ambiguous(f"which column holds {missing}?", hint, "columns", list(layer.columns.values()))
    axes = axes if axes in (list(AXES[:2]), list(AXES)) else []
    if not asked and "geometry" not in given:
        for column, title in layer.columns.items():
            cells = [str(cell) for f in layer.features[:HEADER_WITHIN] if (cell := f.fields.get(column))]
            # A line or an area says more than the columns of its ends or its middle.
            for pattern in (_outline,) if axes else (WKT.match, PAIR.search):
                if sum(map(bool, map(pattern, cells))) > len(cells) / 2 and not pattern(title):
                    return [column]
    return [found[axis] for axis in axes]


def _outline(cell: str) -> bool:
    return bool((match := WKT.match(cell)) and match[2].upper() != "POINT")


def _usual_axes(keys: list[str]) -> list[str]:
    if len(keys) < 2:
        return []
    cores = {"_".join(word for word in k.split("_") if word not in FILLERS): k for k in reversed(keys)}
    spellings = [{k: k for k in keys}, cores]
    for sides in (*SIDES, ("",)):
        for known in spellings:
            for axes in ((LONGITUDES, LATITUDES), (XS, YS)):
                found = list(takewhile(bool, (_spelled(known, usual, side) for side in sides for usual in axes)))
                if len(found) == 2 * len(sides):
                    return found
    return []


def _spelled(known: dict[str, str], usual: tuple[str, ...], side: str) -> str:
    return next(filter(None, map(known.get, _forms(usual, side))), "")


@cache
def _forms(usual: tuple[str, ...], side: str) -> list[str]:
    return [form for name in usual for form in (name + side, f"{name}_{side}", side + name, f"{side}_{name}")]


def _geometry(layer: Layer, feature: Feature, columns: list[str]) -> shapely.Geometry | None:
    if any(numbers.is_blank(feature.fields.get(column)) for column in columns):
        return None
    values = []
    for column in columns:
        cell = feature.fields[column]
        try:
            if len(columns) == 1:
                return _combined(str(cell), column)
            values.append(_coordinate(cell, layer))
        except (ValueError, shapely.errors.ShapelyError) as error:
            cause = error if isinstance(error, ValueError) else "is not valid WKT"
            raise InputError(f"{feature.where}: {layer.columns[column]} {str(cell)[:60]!r} {cause}") from error
    return shapely.points(values) if len(values) == 2 else shapely.linestrings([values[:2], values[2:]])


def _coordinate(cell: object, layer: Layer) -> float:
    if not isinstance(cell, str):
        return numbers.number(cell)
    if layer.crs:
        return numbers.degrees(cell)
    try:
        return numbers.number(cell, layer.decimal_mark)
    except ValueError:
        if layer.decimal_mark == numbers.IN_DOUBT and numbers.GROUPED.fullmatch(cell):
            raise
        return numbers.degrees(cell)


def _combined(cell: str, column: str) -> shapely.Geometry | None:
    if WKT.match(cell):
        return None if (shape := shapely.force_2d(shapely.from_wkt(cell))).is_empty else shape
    if not (pair := PAIR.search(cell)):
        return None
    first, second = map(float, pair.groups())
    return shapely.Point((first, second) if column.startswith(("lon", "lng", "x")) else (second, first))
