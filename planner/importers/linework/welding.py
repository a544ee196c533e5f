"""Gives a drawing's vertices their ids, so that lines meet wherever they share one."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from planner import wording
from planner.arrays import Floats, Ints
from planner.importers.chains import UNNAMED, Line
from planner.importers.summary import Summary
from planner.network.plane import Plane

# Rounding can part two copies of a vertex by this much.
SAME_M = 0.015
# The cosine of the sharpest bend at which a bridge still counts as going straight on.
STRAIGHT_ON = -0.7


def weld(lines: list[Line], on_globe: bool, from_osm: bool, summary: Summary) -> list[Line]:
    """Also drops what is drawn twice. In OpenStreetMap a shared vertex is a junction, whatever the levels."""
    points = [point for line in lines for point in line.points]
    xy = np.array([v for point in points for v in point]).reshape(-1, 2)
    owner = np.repeat(np.arange(len(lines)), [len(line.points) for line in lines])
    metres = (Plane.around(xy) if on_globe else Plane()).to_metres(xy)
    vertex = _vertices(metres, owner)
    ids = [f"{UNNAMED}{v}" for v in vertex.tolist()]
    levels = np.array([line.level for line in lines])[owner]
    if not from_osm and (flyovers := list(_flyovers(metres, vertex, owner, levels))):
        for position in (position for positions in flyovers for position in positions):
            ids[position] += f"@{levels[position]}"
        places = wording.count(len(flyovers), "place")
        summary.note(
            f"At {places} a bridge or tunnel shares a point with a street that it crosses. They were not joined."
        )
    welded, start, firsts = [], 0, vertex.tolist()
    for line in lines:
        end = start + len(line.points)
        kept = [p for p in range(start, end) if p == start or ids[p] != ids[p - 1]]
        if len(kept) > 1:
            welded.append(line.through([ids[p] for p in kept], [points[firsts[p]] for p in kept]))
        else:
            summary.leave_out(f"line {line.source}", "with no length")
        start = end
    return undoubled(welded, summary)


def undoubled(lines: list[Line], summary: Summary | None = None) -> list[Line]:
    """Without the steps that an earlier line makes already, in every direction that they can be driven."""
    driven: set[tuple[str, str]] = set()
    kept, doubled = list[Line](), 0
    for line in lines:
        fresh = []
        for step in pairwise(line.nodes):
            ways = {step} if line.traits.oneway else {step, step[::-1]}
            fresh.append(not ways <= driven)
            driven |= ways
        doubled += not all(fresh)
        kept += [line] if all(fresh) else stretches(line, fresh)
    if doubled and summary:
        summary.note(f"{wording.count(doubled, 'line')} ran over ground that was drawn already. No street was doubled.")
    return kept


def stretches(line: Line, wanted: list[bool]) -> Iterator[Line]:
    """The runs of wanted steps."""
    first = 0
    for is_wanted, steps in groupby(wanted):
        last = first + len(list(steps))
        if is_wanted:
            yield line.part(first, last)
        first = last


def _vertices(metres: Floats, owner: Ints) -> Ints:
    """For each point, the first point that is the same vertex."""
    spots, first, which = np.unique(metres[:, 0] + 1j * metres[:, 1], return_index=True, return_inverse=True)
    pairs = KDTree(metres[first]).query_pairs(SAME_M, output_type="ndarray")
    # A finely drawn curve must not run together.
    pairs = pairs[owner[first[pairs[:, 0]]] != owner[first[pairs[:, 1]]]]
    links = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(spots),) * 2)
    group = connected_components(links, directed=False)[1][which]
    return np.asarray(np.unique(group, return_index=True)[1][group])


def _flyovers(metres: Floats, vertex: Ints, owner: Ints, levels: Ints) -> Iterator[list[int]]:
    """Where two levels both run straight on through one vertex: the points there that are off the ground."""
    sharing: dict[int, list[int]] = defaultdict(list)
    for position in np.flatnonzero(np.isin(vertex, vertex[levels != 0])).tolist():
        sharing[int(vertex[position])].append(position)
    for here, positions in sharing.items():
        onward: dict[int, set[int]] = defaultdict(set)
        for position in positions:
            for other in (position - 1, position + 1):
                if 0 <= other < len(owner) and owner[other] == owner[position] and vertex[other] != here:
                    onward[int(levels[position])].add(int(vertex[other]))
        if len(onward) > 1 and all(
            _runs_on(metres[list(near)] - metres[here], level) for level, near in onward.items()
        ):
            yield [position for position in positions if levels[position]]


def _runs_on(arms: Floats, level: int) -> bool:
    if level == 0 and len(arms) > 2:
        return True
    return len(arms) == 2 and bool(arms[0] @ arms[1] < STRAIGHT_ON * np.hypot(*arms.T).prod())
