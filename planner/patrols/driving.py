"""Lays a walk along streets out in time, with a stop at each target that it passes."""

from collections.abc import Iterator, Sequence

import numpy as np

from planner.arrays import Floats
from planner.network.layout import Layout, distances_along
from planner.patrols.patrol import Leg, Stop, Track
from planner.scenario.items import Target


def drive(
    layout: Layout, unit: str, base: str, node: int, edges: Sequence[int], seconds: Floats, targets: Sequence[Target]
) -> Track:
    """The track of a unit that drives a walk from a node, where edge e takes `seconds[e]`."""
    legs, nodes, now = [], [node], 0.0
    for edge, tail, head, time_s in zip(
        edges, *(a[list(edges)].tolist() for a in (layout.tail, layout.head, seconds)), strict=True
    ):
        legs.append(Leg(edge, tail == nodes[-1], now, now := now + time_s))
        nodes.append(head if tail == nodes[-1] else tail)
    times, points = timed_points(layout, legs) if legs else (np.zeros(1), layout.node_xy[[node]])
    stops = tuple(_stops(layout, legs, nodes, targets))
    return Track(unit, base, times, points, tuple(legs), stops, float(layout.length_m[list(edges)].sum()))


def visits(layout: Layout, track: Track, targets: Sequence[Target]) -> list[Stop]:
    """The first pass of each target, also of those that are not among a track's stops."""
    if not (legs := track.legs):
        return []
    first = layout.tail if legs[0].forward else layout.head
    nodes = [int(first[legs[0].edge]), *(int((layout.head if leg.forward else layout.tail)[leg.edge]) for leg in legs)]
    return list(_stops(layout, list(legs), nodes, targets))


def timed_points(layout: Layout, legs: list[Leg]) -> tuple[Floats, Floats]:
    lines = [layout.line(leg.edge, leg.forward) for leg in legs]
    points, sizes = np.concatenate(lines), np.array([len(line) for line in lines])
    leg, last = np.repeat(np.arange(len(legs)), sizes), np.cumsum(sizes) - 1
    # A hair added to each step spreads the time over an edge that is drawn with no length.
    along = distances_along(points) + 1e-6 * np.arange(len(points))
    start, end = along[last - sizes + 1][leg], along[last][leg]
    start_s, end_s = np.array([(one.start_s, one.end_s) for one in legs])[leg].T
    times = start_s + (end_s - start_s) * (along - start) / (end - start)
    return np.delete(times, last[:-1]), np.delete(points, last[:-1], axis=0)


def _stops(layout: Layout, legs: list[Leg], nodes: list[int], targets: Sequence[Target]) -> Iterator[Stop]:
    unseen: dict[tuple[str | None, str | None], list[Target]] = {}
    for target in targets:
        unseen.setdefault((target.node, target.edge), []).append(target)
    for target in () if legs else unseen.get((layout.nodes[nodes[0]].id, None), ()):
        yield Stop(0.0, 0, target.id, target.label, target.instructions, *layout.place(target).tolist())
    for number, leg in enumerate(legs):
        before, after = (layout.nodes[node].id for node in nodes[number : number + 2])
        for share, place in ((0, (before, None)), (0.5, (None, layout.edges[leg.edge].id)), (1, (after, None))):
            for target in unseen.pop(place, ()):
                x, y = layout.place(target).tolist()
                time_s = leg.start_s + share * (leg.end_s - leg.start_s)
                yield Stop(time_s, number, target.id, target.label, target.instructions, x, y)
