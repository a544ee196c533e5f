"""Reads places from CSV and TSV, as people really save them."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import shapely

from planner import wording
from planner.errors import InputError
from planner.importers import numbers
from planner.importers.features import Feature, Layer, key
from planner.importers.summary import Summary
from planner.progress import Progress
from planner.scenario.model import GLOBE

DELIMITERS = ",;\t|"
HEADER_WITHIN = 30
LONGITUDES = ("lon", "longitude", "lng", "long", "longitud", "langengrad", "laengengrad")
LATITUDES = ("lat", "latitude", "latitud", "breitengrad")
XS, YS = ("x", "easting"), ("y", "northing")
# Longer headers, such as "GPS latitude (deg)", are recognised only with these words: "long name" is no place.
FILLERS = {
    "gps",
    "deg",
    "degrees",
    "dd",
    "decimal",
    "wgs84",
    "wgs",
    "84",
    "m",
    "coord",
    "coordinate",
    "point",
    "stop",
    "geo",
    "n",
    "e",
}
PAIR = re.compile(r"\(?\s*([+-]?\d{1,3}\.\d+)\s*[,;\s]\s*([+-]?\d{1,3}\.\d+)\s*\)?\s*$")
WKT = re.compile(r"\s*(MULTI)?(POINT|LINESTRING|POLYGON)\b\s*Z?\s*\(", re.IGNORECASE)

Row = tuple[int, list[str]]


class _Columns(NamedTuple):
    """Where the place is: in two columns, or with `y` None, in one."""

    x: int
    y: int | None
    crs: str | None


def read_table(text: str, summary: Summary, progress: Progress) -> Layer:
    if "\0" in text:
        raise InputError("this is not a text table. Targets are read from CSV, TSV and GeoJSON files.")
    delimiter, header_at, header, place = _find_header(text)
    keys = [key(name) for name in header]
    layer = Layer({k: name.strip() for k, name in zip(keys, header, strict=True) if k}, place.crs)
    for twin, times in Counter(filter(None, keys)).items():
        if times > 1 and keys.index(twin) in (place.x, place.y):
            raise InputError(f"there are {times} columns named {layer.columns[twin]!r}. Rename or remove all but one.")
    if place.y is None:
        summary.note(f"Places were read from the column {header[place.x].strip()!r}.")
    marks, width, row = Counter[str | None](), len(header), (header_at, header)
    for row in _rows(text, delimiter):
        line, cells = row
        if line <= header_at or cells == header:
            continue
        if line % 5000 == 0:
            progress(f"Reading rows ({line:,} so far)", None)
        if any(cell.strip() for cell in cells[len(header) :]):
            raise InputError(
                f"row {line} has {len(cells)} cells, but the header has {len(header)}. "
                f"A cell that holds {delimiter!r} needs quotes."
            )
        if len(cells) < width and line > header_at + 1 and _is_unfinished(text, delimiter, cells):
            raise InputError(f"the file is cut off: row {line} ends after {len(cells)} of its {width} cells")
        width = min(width, len(cells)) if len(cells) > 1 else width
        cells += [""] * (len(header) - len(cells))
        if len(layer.features) < 1000:
            marks.update(map(numbers.shown_decimal_mark, cells))
        if (geometry := _geometry(line, cells, header, place)) is None:
            summary.leave_out(f"row {line}", "with no coordinates")
        else:
            fields: dict[str, object] = dict(
                zip(reversed(keys), map(str.strip, reversed(cells[: len(keys)])), strict=True)
            )
            layer.features.append(Feature(f"row {line}", geometry, fields))
    shown = [mark for mark in ".," if marks[mark]]
    layer.decimal_mark = shown[0] if len(shown) == 1 else None
    return layer


def _is_unfinished(text: str, delimiter: str, cells: list[str]) -> bool:
    """Whether a row that is shorter than all before it is where the text breaks off."""
    last_line = text[max(text.rfind("\n"), text.rfind("\r")) + 1 :]
    return (
        bool(last_line)
        and next(csv.reader([last_line], delimiter=delimiter), None) == cells
        and bool(re.search(r"\d", cells[0]) or cells[1:])
    )


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold anything, numbered as a spreadsheet would."""
    ended = False

    def lines() -> Iterator[str]:
        nonlocal ended
        yield from io.StringIO(text.rstrip("\x1a"), newline="")
        ended = True

    csv.field_size_limit(2**31 - 1)
    for number, cells in enumerate(csv.reader(lines(), delimiter=delimiter, skipinitialspace=True), 1):
        # The reader runs out of lines within a row only when a quote is still open.
        if ended:
            raise InputError(f"the file is cut off, or a quote in row {number} is never closed")
        if any(cell.strip() for cell in cells):
            yield number, cells


def _find_header(text: str) -> tuple[str, int, list[str], _Columns]:
    starts: dict[str, list[Row]] = {}
    for delimiter in DELIMITERS:
        starts[delimiter] = []
        try:
            starts[delimiter].extend(islice(_rows(text, delimiter), HEADER_WITHIN))
        except InputError:
            continue  # With the right delimiter, reading the rows reports it.
    ranked = sorted(starts.items(), key=lambda pair: -_usual_width(pair[1]))
    for delimiter, rows in ranked:
        for line, cells in rows:
            if place := _named_columns([key(cell) for cell in cells]):
                return delimiter, line, cells, place
    delimiter, rows = ranked[0]
    full = [
        row for row in rows if len(row[1]) >= _usual_width(rows) and any(cell.strip() for cell in row[1][1:] or row[1])
    ]
    if not full:
        raise InputError("there are no rows in it")
    (line, header), body = full[0], full[1:]
    for index, name in enumerate(header):
        cells = [row[index] for _, row in body if row[index:] and row[index].strip()]
        pattern = next((p for p in (WKT.match, PAIR.search) if sum(map(bool, map(p, cells))) > len(cells) / 2), None)
        if pattern and not pattern(name):
            return delimiter, line, header, _Columns(index, None, None if pattern == WKT.match else GLOBE)
    found = wording.some([repr(name.strip()) for name in header if name.strip()], 12)
    raise InputError(f"no columns of coordinates were found among {found}. Name them lat and lon, or x and y.")


def _usual_width(rows: list[Row]) -> int:
    return max(Counter(len(cells) for _, cells in rows).items(), key=lambda pair: pair[::-1], default=(0, 0))[0]


def _named_columns(keys: list[str]) -> _Columns | None:
    cores = ["_".join(word for word in k.split("_") if word not in FILLERS) for k in keys]
    for names in (keys, cores):
        for xs, ys, crs in ((LONGITUDES, LATITUDES, GLOBE), (XS, YS, None)):
            x, y = (next((names.index(name) for name in usual if name in names), None) for usual in (xs, ys))
            if x is not None and y is not None:
                return _Columns(x, y, crs)
    return None


def _geometry(line: int, cells: list[str], header: list[str], place: _Columns) -> shapely.Geometry | None:
    columns = [place.x] if place.y is None else [place.x, place.y]
    if any(numbers.is_blank(cells[column]) for column in columns):
        return None
    values = []
    for column in columns:
        cell = cells[column].strip()
        try:
            if place.y is None:
                return _combined(cell, key(header[column]))
            values.append(numbers.degrees(cell) if place.crs else _coordinate(cell))
        except (ValueError, shapely.errors.ShapelyError) as error:
            cause = error if isinstance(error, ValueError) else "is not valid WKT"
            raise InputError(f"row {line}: {header[column].strip()} {cell[:60]!r} {cause}") from error
    return shapely.Point(values)


def _coordinate(cell: str) -> float:
    try:
        return numbers.degrees(cell)
    except ValueError:
        return numbers.number(cell)


def _combined(cell: str, name: str) -> shapely.Geometry | None:
    if WKT.match(cell):
        return shapely.force_2d(shapely.from_wkt(cell))
    if not (pair := PAIR.search(cell)):
        return None
    first, second = map(float, pair.groups())
    return shapely.Point((first, second) if name.startswith(("lon", "lng", "x")) else (second, first))
