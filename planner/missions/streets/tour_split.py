"""The paper's tour splitting: one tour of all the stops, cut into a piece for each vehicle.

On two-way streets the longest piece takes at most 2.5 − 1/k times the best possible. With one-ways the tour is built on
times averaged over both directions, and then driven lawfully.
"""

from itertools import pairwise

import numpy as np
import rustworkx
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from planner.arrays import Floats, Ints
from planner.missions.streets.table import Table
from planner.missions.streets.tours import Tour, tour_s

# Up to this many odd points, every pair is a candidate, as the guarantee needs. Beyond it only near ones are.
EVERY_PAIR, NEAR_PAIRS = 250, 12

Link = tuple[int, int, int]
"""Two points, and the stop whose street joins them, or -1."""


def tour_split(table: Table, stops: Ints, vehicles: int) -> list[Tour]:
    if not len(stops):
        return []
    links = [(int(table.enter[2 * s]), int(table.leave[2 * s]), s) for s in stops.tolist()]
    links += _spanning(table, links)
    degree = np.bincount([point for link in links for point in link[:2]])
    links += _matching(table, np.flatnonzero(degree % 2))
    ways = _euler(links), _euler(links, backwards=True)
    tour = min(([_visit(table, *one) for one in way] for way in ways), key=lambda tour: tour_s(table, tour))
    return _split(table, tour, vehicles)


def _apart(table: Table, rows: Ints, columns: Ints) -> Floats:
    return np.asarray((table.gap[np.ix_(rows, columns)] + table.gap_to[np.ix_(rows, columns)]) / 2)


def _spanning(table: Table, links: list[Link]) -> list[Link]:
    """Prim's tree over the parts that the target streets make. The depot is a part, as is each target at a node."""
    tails, heads, _ = np.array(links).T
    points, size = np.unique([0, *tails, *heads]), len(table.node)
    part = connected_components(csr_array((np.ones(len(links)), (tails, heads)), shape=(size, size)), False)[1][points]
    least, source, outside = np.full(len(points), np.inf), np.zeros(len(points), int), np.ones(len(points), bool)
    tree, newest = list[Link](), 0
    while True:
        outside[part == part[newest]] = False
        if not outside.any():
            return tree
        for point in points[part == part[newest]].tolist():
            apart = (table.gap[point, points] + table.gap_to[point, points]) / 2
            source[apart < least], least = point, np.minimum(least, apart)
        newest = int(np.where(outside, least, np.inf).argmin())
        tree.append((int(source[newest]), int(points[newest]), -1))


def _matching(table: Table, odd: Ints) -> list[Link]:
    if not len(odd):
        return []
    apart, graph = _apart(table, odd, odd), rustworkx.PyGraph[int, int](multigraph=False)
    weights = np.rint((1.001 - apart / (apart.max() or 1)) * 1e12).astype(np.int64)
    graph.add_nodes_from(odd.tolist())
    near = np.argsort(apart, axis=1)[:, : None if len(odd) <= EVERY_PAIR else NEAR_PAIRS + 1].tolist()
    graph.add_edges_from([(a, b, int(weights[a, b])) for a, row in enumerate(near) for b in row if a != b])
    pairs = rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int)
    left = np.delete(odd, [one for pair in pairs for one in pair])
    return [(int(odd[a]), int(odd[b]), -1) for a, b in sorted(pairs)] + _matching(table, left)


def _euler(links: list[Link], backwards: bool = False) -> list[tuple[int, int]]:
    """Hierholzer's tour from the depot: each stop, and the point from which it is driven."""
    at: dict[int, list[int]] = {0: []}
    for number, link in enumerate(links):
        for point in link[:2]:
            at.setdefault(point, []).append(number)
    used, stack, tour = set[int](), [(0, 0, -1)], []
    while stack:
        if not at[point := stack[-1][1]]:
            start, end, stop = stack.pop()
            tour += [(stop, start if backwards else end)] if stop >= 0 else []
        elif (number := at[point].pop()) not in used:
            used.add(number)
            a, b, stop = links[number]
            stack.append((point, a + b - point, stop))
    return tour[::-1] if backwards else tour


def _visit(table: Table, stop: int, start: int) -> int:
    return 2 * stop + int(table.allowed[2 * stop + 1] and table.enter[2 * stop] != start)


def _split(table: Table, tour: Tour, vehicles: int) -> list[Tour]:
    """A cut within a street moves to whichever end of it leaves the quicker way to the depot."""
    enter, leave, service = table.enter[tour], table.leave[tour], table.service[tour]
    ends = np.cumsum(table.gap[[0, *leave[:-1]], enter] + service)
    out, home = table.gap[0, enter], table.gap_to[0, leave]
    radius, total, cuts = float((out + service + home).max()) / 2, tour_s(table, tour), [0]
    for piece in range(1, vehicles):
        at = radius + piece * (total - 2 * radius) / vehicles
        cut = int(np.searchsorted(ends, at, side="right"))
        if cut < len(tour) and (driven := at - ends[cut] + service[cut]) > 0:
            cut += bool(out[cut] + driven > ends[cut] - at + home[cut])
        cuts.append(max(cut, cuts[-1]))
    return [tour[first:last] for first, last in pairwise([*cuts, len(tour)])]
