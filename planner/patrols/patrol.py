"""A patrol: a timed track with named stops for each unit. Times are seconds after its start."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.arrays import Floats
from planner.network.layout import Layout, distances_along, point_along
from planner.scenario.items import Target


class Leg(NamedTuple):
    """One edge, driven whole."""

    edge: int
    forward: bool
    start_s: float
    end_s: float


class Stop(NamedTuple):
    """A unit's first pass of a target, during leg number `leg`."""

    time_s: float
    leg: int
    target: str
    name: str
    instructions: str | None
    x: float
    y: float


@dataclass(frozen=True, eq=False)
class Track:
    """`points` are on the plane, and are passed at `times`."""

    unit: str
    times: Floats
    points: Floats
    legs: tuple[Leg, ...]
    stops: tuple[Stop, ...]
    length_m: float

    @property
    def end_s(self) -> float:
        return float(self.times[-1])


@dataclass(frozen=True, eq=False)
class Patrol:
    layout: Layout
    base: str
    """The name of the place where the units start."""
    start_clock_s: int
    tracks: tuple[Track, ...]

    @property
    def end_s(self) -> float:
        return max(track.end_s for track in self.tracks)


def drive(
    layout: Layout, unit: str, node: int, edges: Sequence[int], seconds: Floats, targets: Sequence[Target]
) -> Track:
    """The track of a unit that drives a walk from a node, where edge e takes `seconds[e]`."""
    unseen: dict[tuple[str | None, str | None], list[Target]] = {}
    for target in targets:
        unseen.setdefault((target.node, target.edge), []).append(target)
    times, points = [np.zeros(1)], [layout.node_xy[[node]]]
    legs: list[Leg] = []
    stops: list[Stop] = []
    now = 0.0
    for edge in edges:
        forward = bool(layout.tail[edge] == node)
        onward = int(layout.head[edge] if forward else layout.tail[edge])
        line = layout.line(edge, forward)
        along = distances_along(line)
        shares = along / along[-1] if along[-1] else np.linspace(0, 1, len(line))
        times.append(now + seconds[edge] * shares[1:])
        points.append(line[1:])
        places = (layout.nodes[node].id, None), (None, layout.edges[edge].id), (layout.nodes[onward].id, None)
        for share, place in zip((0, 0.5, 1), places, strict=True):
            for target in unseen.pop(place, ()):
                x, y = point_along(line, share * along[-1]).tolist()
                when = now + share * float(seconds[edge])
                stops.append(Stop(when, len(legs), target.id, target.label, target.instructions, x, y))
        legs.append(Leg(edge, forward, now, now + float(seconds[edge])))
        node, now = onward, legs[-1].end_s
    length_m = float(layout.length_m[list(edges)].sum())
    return Track(unit, np.concatenate(times), np.concatenate(points), tuple(legs), tuple(stops), length_m)
