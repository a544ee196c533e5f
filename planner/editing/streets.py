"""Draws a street, and joins it to everything that it meets."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from planner.arrays import Flags, Floats
from planner.editing.junctions import with_junctions
from planner.errors import InputError
from planner.network.layout import Layout, layout_of
from planner.network.splitting import SAME_M
from planner.scenario import edits
from planner.scenario.items import Edge
from planner.scenario.model import Scenario


class Course(NamedTuple):
    """A drawn line, with a point added wherever it meets something."""

    points: Floats
    junction: Flags
    doubled: Flags
    """For each step, whether a street runs there already."""


def draw_street(
    scenario: Scenario, line: Floats, reach_m: float, oneway: bool = False, bridge: bool = False
) -> tuple[Scenario, list[str]]:
    """(the site with a street along a line, the ids of its parts). It takes in junctions within `reach_m`."""
    layout = layout_of(scenario)
    points, junction, doubled = course(layout, line, reach_m, bridge)
    stops = np.flatnonzero(junction).tolist()
    parts = [(first, last) for first, last in pairwise(stops) if not doubled[first]]
    if not parts:
        raise InputError("there is a street there already" if doubled.any() else "a street needs two different points")
    used = sorted({end for part in parts for end in part})
    before, (scenario, ids) = scenario, with_junctions(scenario, points[used])
    node_at = dict(zip(used, ids, strict=True))
    # Each split has taken the next free id.
    spare = edits.fresh_ids("s", layout.edge_index)
    for _ in range(len(scenario.edges) - len(before.edges)):
        next(spare)
    edges = [
        Edge(
            id=next(spare),
            from_node=node_at[first],
            to_node=node_at[last],
            path=layout.plane.stored(points[first + 1 : last]),
            oneway=oneway,
            bridge=bridge,
        )
        for first, last in parts
    ]
    return edits.add(scenario, "edges", *edges), [edge.id for edge in edges]


def course(layout: Layout, line: Floats, reach_m: float, bridge: bool = False) -> Course:
    """A bridge joins nothing but at its ends, and nothing joins a bridge by crossing it."""
    line, meetings = _without_repeats(line), [line[[0, -1]]]
    if len(line) < 2:
        return Course(line, np.ones(len(line), dtype=bool), np.zeros(0, dtype=bool))
    shape, near = shapely.LineString(line), layout.edges_near(line, reach_m)
    if not bridge:
        boxed = ((layout.node_xy >= line.min(axis=0) - reach_m) & (layout.node_xy <= line.max(axis=0) + reach_m)).all(1)
        nodes = layout.node_xy[boxed]
        meetings.append(nodes[shapely.dwithin(shape, shapely.points(nodes), reach_m)])
        line = _through(line, meetings[-1], reach_m)
    streets = layout.shapes(near)
    touched = shapely.dwithin(shapely.LineString(line), streets, SAME_M)
    near, streets = near[touched], streets[touched]
    if not bridge:
        steps = shapely.linestrings(np.stack([line[:-1], line[1:]], axis=1))
        for index in np.flatnonzero(~_doubled(line, streets)).tolist():
            met = shapely.intersection(steps[index], [*streets[~layout.bridge[near]], *steps[index + 2 :]])
            meetings.append(shapely.get_coordinates(met))
    stops = np.vstack(meetings)
    line = _through(line, stops, SAME_M)
    doubled = _doubled(line, streets)
    junction = (np.linalg.norm(line[:, None] - stops, axis=2) <= SAME_M).any(axis=1)
    junction[:-1] |= doubled
    junction[1:] |= doubled
    junction[[0, -1]] = True
    return Course(line, junction, doubled)


def _through(line: Floats, points: Floats, reach_m: float) -> Floats:
    """The line, led through those of the points that are within reach of it."""
    line = line.copy()
    for point in points:
        line[1:-1][np.hypot(*(line[1:-1] - point).T) <= reach_m] = point
    led = [line[:1]]
    for start, end in pairwise(_without_repeats(line)):
        length = np.hypot(*(end - start))
        ahead = (end - start) / length
        along, aside = (points - start) @ ahead, (points - start) @ (ahead[1], -ahead[0])
        on = (np.abs(aside) <= reach_m) & (along > SAME_M) & (along < length - SAME_M)
        led += [points[on][np.argsort(along[on])], end[None]]
    return _without_repeats(np.vstack(led))


def _doubled(line: Floats, streets: np.ndarray) -> Flags:
    shares = np.linspace(0, 1, 7)[:, None, None]
    samples = shapely.points(line[:-1] * (1 - shares) + line[1:] * shares)
    return np.asarray(shapely.dwithin(samples[..., None], streets, SAME_M).all(axis=0).any(axis=1))


def _without_repeats(line: Floats) -> Floats:
    kept = [line[0]]
    for point in line[1:]:
        if np.hypot(*(point - kept[-1])) > SAME_M:
            kept.append(point)
    return np.array(kept)
