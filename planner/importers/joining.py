"""Adds new lines to a site that already has streets, without doubling any."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
import shapely

from planner.importers.chains import Line
from planner.network.layout import layout_of
from planner.network.snapping import Spot, near_streets
from planner.network.splitting import split_at
from planner.scenario.edits import fresh_ids
from planner.scenario.model import Scenario
from planner.scenario.values import Point

ON_M = 0.05


def join(scenario: Scenario, lines: list[Line]) -> tuple[Scenario, list[Line], int]:
    """(the site with a node wherever a new line shares one of its points, the new stretches with those
    nodes' ids, the number of lines that the site had whole already)."""
    layout = layout_of(scenario)
    points = layout.plane.to_metres([point for line in lines for point in line.points])
    starts = np.cumsum([0, *(len(line.points) for line in lines)])
    on = near_streets(layout, points, ON_M)
    had = on[:-1] & on[1:] & near_streets(layout, (points[:-1] + points[1:]) / 2, ON_M)
    fresh = [list(_new_stretches(line, had[start:])) for line, start in zip(lines, starts, strict=False)]
    stretches = [stretch for found in fresh for stretch in found]

    wanted = {point for line in stretches for point in line.points}
    node_at: dict[Point, str] = {(node.x, node.y): node.id for node in scenario.nodes}
    bends = {
        p: index for index, edge in enumerate(scenario.edges) for p in edge.path if p in wanted and p not in node_at
    }
    along = shapely.line_locate_point(
        layout.tree.geometries[list(bends.values())], shapely.points(layout.plane.to_metres(list(bends)))
    )
    scenario, ids = split_at(scenario, [Spot(edge, float(m)) for edge, m in zip(bends.values(), along, strict=True)])
    node_at |= dict(zip(bends, ids, strict=True))

    # An id that the site uses for a node somewhere else must not join the two.
    taken = {node.id for node in scenario.nodes}
    spare, renamed = fresh_ids("j", taken), dict[str, str]()
    for line in stretches:
        for index, (id, point) in enumerate(zip(line.nodes, line.points, strict=True)):
            if id not in renamed:
                renamed[id] = node_at.get(point) or (next(spare) if id in taken else id)
            line.nodes[index] = renamed[id]
    return scenario, stretches, sum(not found for found in fresh)


def _new_stretches(line: Line, had: np.ndarray) -> Iterator[Line]:
    for known, steps in groupby(range(len(line.points) - 1), key=lambda step: had[step]):
        if not known:
            run = list(steps)
            yield line.part(run[0], run[-1] + 1)
