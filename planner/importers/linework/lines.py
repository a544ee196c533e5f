"""Makes lines of a layer's features: a drawing, whose lines meet where they touch, or a graph, which names them."""

import statistics
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from planner import wording
from planner.errors import Ambiguous, InputError
from planner.importers.chains import Line, lengths
from planner.importers.columns import USUAL, Columns, no_coordinates, text
from planner.importers.features import Feature, Layer, key, parts_of
from planner.importers.linework import graphs
from planner.importers.linework.directions import FLAGS
from planner.importers.linework.fields import Street, StreetFields
from planner.importers.linework.sketch import UNKNOWN_M, sketch
from planner.importers.linework.welding import weld
from planner.importers.locating import is_unplaced, locate, settled
from planner.importers.options import UNITS, Options
from planner.importers.osm.tags import Network
from planner.importers.summary import Summary
from planner.scenario.model import Scenario
from planner.scenario.values import Point

NO_LINES = "there are no lines in it to make streets of."


class Linework(NamedTuple):
    lines: list[Line]
    named: bool = False
    """Whether the file itself says which lines meet."""
    from_osm: bool = False
    tagged: bool = False
    """Whether it has OpenStreetMap's road classes."""
    schematic: bool = False
    """Whether the lines stand for links only, so that their crossings and overlaps mean nothing."""
    loose: frozenset[str] = frozenset()
    """Ends that were joined to each other, and may all still stop short of a street."""


def linework_of(
    layer: Layer, site: Scenario, network: Network, options: Options, summary: Summary
) -> tuple[Scenario, Linework]:
    """(the site, settled on the globe or a plane; the layer's lines in its coordinates)."""
    columns = Columns(layer, options)
    is_graph = layer.is_table or layer.directed is not None or "from" in options.columns
    ends = columns.ends() if is_graph else None
    if layer.placeless and not ends:
        raise no_coordinates(layer, lines=True)
    features = layer.features if ends and (layer.placeless or layer.straight) else only_lines(layer, summary)
    summary.require(features, NO_LINES)
    fields = StreetFields(columns, features, network)
    streets = fields.streets(summary)
    summary.require(streets, f"there are no streets of the network {network!r} in it.")
    length = _length_column(columns)
    stated = [columns.metres(street.feature, length) for street in streets]
    paths: list[list[list[Point]]] = [[] for _ in streets]
    placed = [n for n, street in enumerate(streets) if street.feature.geometry is not None]
    site, geometries = locate(layer, [streets[n].feature for n in placed], site, options, summary, streets=True)
    for n, found in zip(placed, paths_of(geometries), strict=True):
        paths[n] = found
    pairs = graphs.end_ids(columns, streets, ends, paths, site.on_globe, summary) if ends else None
    if pairs and layer.placeless:
        site, known = _positions(site, pairs, stated, summary)
        paths = [[[known[tail], known[head]]] for tail, head in pairs]
    elif pairs:
        paths = graphs.meeting_paths(streets, pairs, paths)
    lines = _lines(columns, streets, paths, stated, length, site, fields.from_osm, summary)
    if not pairs:
        drawn = [line.flipped() if street.backwards else line for street, line in lines]
        return site, Linework(
            weld(drawn, site.on_globe, fields.from_osm, summary), False, fields.from_osm, fields.tagged
        )
    linked = graphs.linked(layer, lines, pairs, network, fields.from_osm, summary)
    return site, Linework(linked, True, fields.from_osm, fields.tagged, layer.placeless)


def only_lines(layer: Layer, summary: Summary) -> list[Feature]:
    """The features that are lines, or the lines among their parts."""
    found = []
    for feature in layer.placed(summary):
        shape = feature.geometry
        if isinstance(shape, shapely.GeometryCollection):
            shape = shapely.MultiLineString([part for part in parts_of(shape) if part.geom_type == "LineString"])
        if isinstance(shape, shapely.LineString | shapely.MultiLineString) and (
            shape is feature.geometry or not shape.is_empty
        ):
            found.append(feature._replace(geometry=shape))
        else:
            summary.leave_out(feature.where, "a point or an area, not a line")
    return found


def paths_of(geometries: np.ndarray) -> list[list[list[Point]]]:
    """For each geometry, the points of each of its lines."""
    parts, owners = shapely.get_parts(geometries, return_index=True)
    xs, ys = shapely.get_coordinates(parts).T.tolist()
    points, ends = list(zip(xs, ys, strict=True)), np.cumsum(shapely.get_num_coordinates(parts)).tolist()
    paths: list[list[list[Point]]] = [[] for _ in geometries]
    for owner, start, end in zip(owners.tolist(), [0, *ends], ends, strict=False):
        paths[owner] += [points[start:end]] if end > start else []
    return paths


def _length_column(columns: Columns) -> str | None:
    """Beside true shapes, a column of lengths is often stale or in map units, so it must be asked for."""
    layer = columns.layer
    if layer.directed is not None or layer.placeless or layer.straight:
        found = columns.find_measure("length")
        if not found and layer.placeless and "length" not in columns.given:
            _ask_for_lengths(columns)
        return found
    return columns.find("length", ("length_m",) if layer.is_table else ())


def _ask_for_lengths(columns: Columns) -> None:
    """With no coordinates to measure, a column of numbers that means nothing else may well hold the lengths."""
    used = {*(columns.ends() or ()), *FLAGS, *USUAL["speed"], *USUAL["speed_mph"], *map(key, columns.given.values())}
    spare = [
        title
        for column, title in columns.layer.columns.items()
        if column not in used
        and "id" not in column.split("_")
        and any((text(feature, column) or "")[:1].isdigit() for feature in columns.layer.features)
    ]
    if spare:
        raise Ambiguous(
            f"no column of lengths was found. Is it {' or '.join(map(repr, spare[:5]))}?",
            "Name it with --column length=NAME, or use none with --column length=.",
            "columns",
            spare,
        )


def _lines(
    columns: Columns,
    streets: Sequence[Street],
    paths: list[list[list[Point]]],
    stated: list[float | None],
    length: str | None,
    site: Scenario,
    from_osm: bool,
    summary: Summary,
) -> list[tuple[Street, Line]]:
    layer, id_column = columns.layer, columns.find("id", ("id", "edge_id") if columns.layer.is_table else ())
    measured = iter(lengths([path for parts in paths for path in parts], site.on_globe))
    drawn = [sum(next(measured) for _ in parts) for parts in paths]
    if length and not layer.placeless:
        _check_unit(columns, length, stated, drawn)
    if length and from_osm and layer.directed is not None and not layer.placeless:
        # OSMnx measures on a sphere. Its figure is better than the shape's only where the shape lacks bends.
        stated = [m if m and m > 1.02 * d + 1 else None for m, d in zip(stated, drawn, strict=True)]
    if length and (given := sum(m is not None for m in stated)):
        summary.note(
            f"Lengths were read from the column {columns.title(length)!r}, as {UNITS[columns.unit(length) or 'm']}"
            + ("." if given == len(stated) else f", for {wording.count(given, 'line')}. The others were measured.")
        )
    return [
        (
            street,
            Line(
                text(street.feature, id_column) or f"s{number}",
                [],
                path,
                street.traits,
                street.level,
                None if stated_m is None else (stated_m, drawn_m),
            ),
        )
        for number, (street, parts, stated_m, drawn_m) in enumerate(zip(streets, paths, stated, drawn, strict=True), 1)
        for path in parts
    ]


def _check_unit(columns: Columns, length: str, stated: list[float | None], drawn: list[float]) -> None:
    ratios = [m / d for m, d in zip(stated, drawn, strict=True) if m and d]
    if columns.unit(length) is None and ratios and not 0.1 < (ratio := statistics.median(ratios)) < 2.9:
        raise Ambiguous(
            f"read as metres, the lengths in {columns.title(length)!r} are {wording.number(ratio, 2)} times those "
            "of the lines. Which unit are they in?",
            "Name it with --units, or measure the lines instead with --column length=.",
            "units",
            list(UNITS),
        )


def _positions(
    site: Scenario, pairs: list[tuple[str, str]], stated: list[float | None], summary: Summary
) -> tuple[Scenario, dict[str, Point]]:
    """Where the junctions of a list without coordinates go."""
    if not is_unplaced(site):
        known = {node.id: (node.x, node.y) for node in site.nodes}
        for id in (id for pair in pairs for id in pair if id not in known):
            raise InputError(f"it has no coordinates, and the site has no junction {id!r}. Start a new site.")
        return site, known
    if blank := stated.count(None):
        summary.note(
            f"{wording.count(blank, 'street')} had no length, so each counts as {UNKNOWN_M:g} m. Correct them."
        )
    stated[:] = [UNKNOWN_M if m is None else m for m in stated]
    summary.note("It has no coordinates, so the map is only a sketch of what joins what.")
    return settled(site, on_globe=False), sketch(pairs, [m or 0.0 for m in stated])
