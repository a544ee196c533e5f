"""Joins lines that were meant to meet: near ends, T-junctions and crossings.

In a mesh with a site, only a new line and a street of the site are joined.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from planner.arrays import Flags, Floats, Ints
from planner.importers.linework.mesh import TOUCH_M, Mesh

# An end is not joined to a place that it reaches within this many tolerances anyway: that would make a sliver.
DETOUR = 6
# Ends that have found only each other look again, for the street that they all stop short of.
ROUNDS = 3


class Crossings(NamedTuple):
    one: Ints
    other: Ints
    one_share: Floats
    other_share: Floats
    places: int


class _Join(NamedTuple):
    gap_m: float
    end: int
    step: int
    share: float


def join_ends(mesh: Mesh, tolerance_m: float) -> int:
    """Moves each loose end onto the nearest line within the tolerance. Gives the number of joins."""
    joins, ends = 0, np.flatnonzero((mesh.steps.degree > 0) & ~mesh.steps.passed)
    loose = mesh.steps.degree == 1
    loose[mesh.loose] = True
    for _ in range(ROUNDS):
        if not len(ends):
            break
        reach = np.where(loose[ends], max(tolerance_m, TOUCH_M), TOUCH_M)
        merged = set()
        for join in sorted(_nearest(mesh, ends, reach)):
            if mesh.root(join.end) == join.end and mesh.merge(
                join.end, onto := _landing(mesh, join, loose, tolerance_m)
            ):
                joins += 1
                merged.add(onto)
        merged = {mesh.root(vertex) for vertex in merged}
        mesh.settle()
        ends = np.array([v for v in sorted(merged) if not mesh.steps.passed[v] and not mesh.is_pinned(v)], dtype=int)
        ends = ends[ends < len(loose)]
        ends, loose = ends[loose[ends]], np.pad(loose, (0, len(mesh.steps.xy) - len(loose)))
    return joins


def _nearest(mesh: Mesh, ends: Ints, reach: Floats) -> list[_Join]:
    steps = mesh.steps
    (x, y), r = steps.xy[ends].T, reach
    which, step = steps.tree.query(shapely.box(x - r, y - r, x + r, y + r))
    end = ends[which]
    fits = (steps.a[step] != end) & (steps.b[step] != end) & (steps.length[step] > 0)
    if mesh.site:
        fits &= np.array([mesh.is_pinned(v) for v in ends.tolist()])[which] != (steps.line[step] >= len(mesh.lines))
    which, step, end = which[fits], step[fits], end[fits]
    along = steps.xy[steps.b[step]] - steps.xy[steps.a[step]]
    share = np.clip(((steps.xy[end] - steps.xy[steps.a[step]]) * along).sum(axis=1) / steps.length[step] ** 2, 0, 1)
    gap = np.hypot(*(steps.point(step, share) - steps.xy[end]).T)
    level = np.zeros(len(steps.xy), dtype=int)
    level[mesh.vertex] = mesh.level[mesh.owner]
    near: dict[int, list[_Join]] = defaultdict(list)
    for n in np.flatnonzero(gap <= reach[which]).tolist():
        near[int(which[n])].append(_Join(float(gap[n]), int(end[n]), int(step[n]), float(share[n])))
    joins = []
    for n, found in near.items():
        detour_m = DETOUR * float(reach[n])
        reached = steps.reach(int(ends[n]), detour_m)
        for join in sorted(found):
            a, b, whole = int(steps.a[join.step]), int(steps.b[join.step]), float(steps.length[join.step])
            round_m = min(
                reached.get(a, np.inf) + join.share * whole, reached.get(b, np.inf) + (1 - join.share) * whole
            )
            if round_m > detour_m and (landed := _on_level(mesh, join, int(level[join.end]), float(reach[n]))):
                joins.append(landed)
                break
    return joins


def _on_level(mesh: Mesh, join: _Join, level: int, reach_m: float) -> _Join | None:
    """An end under a bridge does not join it, except at the bridge's own end."""
    steps = mesh.steps
    line = steps.line[join.step]
    # Of a site's street it is known only that some part is a bridge, so an end right on it joins.
    if mesh.level[line] in (0, level) or (line >= len(mesh.lines) and join.gap_m <= TOUCH_M):
        return join
    for side, vertex in enumerate((steps.a[join.step], steps.b[join.step])):
        if steps.is_tip[steps.at[join.step] + side] and mesh.apart_m(join.end, int(vertex)) <= reach_m:
            return join._replace(share=float(side))
    return None


def _landing(mesh: Mesh, join: _Join, loose: Flags, tolerance_m: float) -> int:
    """The other line's own loose end if that is near, or else the nearest place on it."""
    steps = mesh.steps
    nearer = int(steps.a[join.step] if join.share <= 0.5 else steps.b[join.step])
    if loose[nearer] and mesh.apart_m(join.end, nearer) <= tolerance_m:
        return nearer
    return mesh.vertex_on(join.step, join.share)


def find_crossings(mesh: Mesh) -> Crossings:
    """Where lines on one level cross with no vertex in common."""
    steps = mesh.steps
    one, other, t, u = steps.crossings(steps.line < len(mesh.lines))
    fits = mesh.level[steps.line[one]] == mesh.level[steps.line[other]]
    if mesh.site:
        fits &= (steps.line[other] >= len(mesh.lines)) & (mesh.level[steps.line[one]] == 0)
    places = len(np.unique(steps.point(one[fits], t[fits]).round(1), axis=0))
    return Crossings(one[fits], other[fits], t[fits], u[fits], places)


def join_crossings(mesh: Mesh, crossings: Crossings) -> None:
    for one, other, t, u in zip(*(column.tolist() for column in crossings[:4]), strict=True):
        mesh.merge(mesh.vertex_on(one, t), mesh.vertex_on(other, u))
    mesh.settle()


def close_up(mesh: Mesh, tolerance_m: float) -> None:
    """Removes the stubs and slivers that joining left: junctions within the tolerance along a line become one."""
    if not mesh.joined:
        return
    steps, reach_m = mesh.steps, max(tolerance_m, TOUCH_M)
    joined = np.zeros(len(steps.xy), dtype=bool)
    joined[list(mesh.joined)] = True
    stops = np.flatnonzero(steps.is_tip | (steps.degree[mesh.vertex] != 2))
    run = np.zeros(len(mesh.vertex))
    run[steps.at + 1] = steps.length
    run = run.cumsum()
    first, last = stops[:-1], stops[1:]
    short = (mesh.owner[first] == mesh.owner[last]) & (run[last] - run[first] <= 2 * reach_m)
    short &= joined[mesh.vertex[first]] | joined[mesh.vertex[last]]
    pieces = sorted(
        zip((run[last] - run[first])[short].tolist(), first[short].tolist(), last[short].tolist(), strict=True)
    )
    for length_m, *points in pieces:
        # A dead end gives way to a junction, and a junction that joining made to one that was drawn.
        moved, kept = sorted((int(mesh.vertex[p]) for p in points), key=lambda v: (steps.degree[v] > 1, not joined[v]))
        on_site = mesh.owner[points[0]] >= len(mesh.lines)
        if length_m <= reach_m and mesh.apart_m(moved, kept) <= reach_m:
            mesh.merge(moved, kept, along_site=bool(on_site))
    closed = (points for _, *points in pieces if len({mesh.root(int(mesh.vertex[p])) for p in points}) == 1)
    mesh.settle([point for points in closed for start, end in pairwise(points) for point in range(start + 1, end)])
