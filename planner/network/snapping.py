"""Finds the places on the streets that points and lines mean."""

from typing import NamedTuple

import numpy as np
import shapely

from planner.arrays import Flags, Floats, Ints
from planner.network.layout import Layout, distances_along, point_along


class Spot(NamedTuple):
    """A place on an edge, in metres along its drawn line."""

    edge: int
    along_m: float


def nearest_spots(layout: Layout, points: Floats, within_m: float, junction_m: float) -> list[Spot | None]:
    """For each point the nearest place on a street, or None if there is none within `within_m`.

    Streets that can be reached and left come first. A place within `junction_m` of a node, and within a
    quarter of its street, moves onto it.
    """
    shapes, lines = shapely.points(points), layout.tree.geometries
    edge = np.full(len(points), -1)
    for group in (np.flatnonzero(layout.usable), np.flatnonzero(~layout.usable)):
        todo = np.flatnonzero((edge < 0) & np.isfinite(points).all(axis=1))
        tree = shapely.STRtree(lines[group])
        found, which = tree.query_nearest(shapes[todo], max_distance=within_m, all_matches=False)
        edge[todo[found]] = group[which]
    spots: list[Spot | None] = [None] * len(points)
    hit = np.flatnonzero(edge >= 0)
    for index, along in zip(hit, shapely.line_locate_point(lines[edge[hit]], shapes[hit]), strict=True):
        reach_m = min(junction_m, layout.drawn_m[edge[index]] / 4)
        spots[index] = _onto_junction(layout, Spot(int(edge[index]), float(along)), reach_m)
    return spots


class Snap(NamedTuple):
    """Where a point lands: on a node, on a street, or on neither."""

    point: Floats
    node: int | None = None
    spot: Spot | None = None

    @property
    def free(self) -> bool:
        return self.node is None and self.spot is None


def snap(layout: Layout, point: Floats, within_m: float, moving: int | None = None) -> Snap:
    """To a node if one is near, else to a bend, else to a street. The node `moving` and its streets do not count."""
    apart = np.hypot(layout.node_xy[:, 0] - point[0], layout.node_xy[:, 1] - point[1])
    if moving is not None:
        apart[moving] = np.inf
    if apart.min(initial=np.inf) <= within_m:
        return Snap(layout.node_xy[node := int(apart.argmin())], node)
    if (spot := spot_under(layout, point, within_m, moving)) is None:
        return Snap(point)
    line = layout.line(spot.edge)
    to_bends = np.hypot(*(line[1:-1] - point).T)
    if to_bends.min(initial=np.inf) <= within_m / 2:
        spot = Spot(spot.edge, float(distances_along(line)[1 + to_bends.argmin()]))
    return Snap(point_along(line, spot.along_m), spot=spot)


def snap_far(layout: Layout, point: Floats, near_m: float, far_m: float) -> Snap:
    """As `snap` within `near_m`, or else to the nearest place on a street within `far_m`."""
    found = snap(layout, point, near_m)
    if found.free and (spot := spot_under(layout, point, far_m)):
        return snap(layout, point_along(layout.line(spot.edge), spot.along_m), near_m)
    return found


def spot_under(layout: Layout, point: Floats, within_m: float, not_at: int | None = None) -> Spot | None:
    """The place on the very street that is pointed at, whether or not it can be reached."""
    edges = layout.edges_near(point[None], within_m)
    if not_at is not None:
        edges = edges[(layout.tail[edges] != not_at) & (layout.head[edges] != not_at)]
    lines, shape = layout.shapes(edges), shapely.Point(point)
    apart = shapely.distance(lines, shape)
    if apart.min(initial=np.inf) > within_m:
        return None
    return Spot(int(edges[nearest := apart.argmin()]), float(lines[nearest].project(shape)))


def _onto_junction(layout: Layout, spot: Spot, junction_m: float) -> Spot:
    whole = float(layout.drawn_m[spot.edge])
    if min(spot.along_m, whole - spot.along_m) > junction_m:
        return spot
    return Spot(spot.edge, 0.0 if spot.along_m <= whole / 2 else whole)


def near_streets(layout: Layout, points: Floats, within_m: float, among: Flags | None = None) -> Flags:
    tree = layout.tree if among is None else shapely.STRtree(layout.tree.geometries[among])
    near = np.zeros(len(points), dtype=bool)
    finite = np.flatnonzero(np.isfinite(points).all(axis=1))
    found = tree.query_nearest(shapely.points(points[finite]), max_distance=within_m, all_matches=False)
    near[finite[found[0]]] = True
    return near


def nearest_node(layout: Layout, point: Floats) -> int:
    """The nearest node that can be reached and left, if there is any."""
    nodes = np.flatnonzero(layout.core) if layout.core.any() else np.arange(len(layout.nodes))
    return int(nodes[np.hypot(*(layout.node_xy[nodes] - point).T).argmin()])


def edges_along(layout: Layout, line: shapely.Geometry, within_m: float) -> Ints:
    """The edges that run beside a line for most of their length, or for most of the line's."""
    near = layout.tree.query(line, predicate="dwithin", distance=within_m)
    edges = layout.tree.geometries[near]
    # Sample the line and give each sample to its nearest edge, so that side streets get next to none.
    step = max(min(within_m / 4, line.length / 8), line.length / 100_000)
    samples = shapely.line_interpolate_point(line, np.arange(step / 2, line.length, step))
    _, owner = shapely.STRtree(edges).query_nearest(samples, max_distance=within_m, all_matches=False)
    beside_m = np.bincount(owner, minlength=len(near)) * step
    return np.sort(near[beside_m > np.minimum(layout.drawn_m[near], line.length) / 2])
