"""Streets and targets that a patrol cannot get to, or cannot leave."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from planner import wording
from planner.arrays import Ints
from planner.inspection.gaps import called
from planner.network.layout import Layout
from planner.network.survey import main_piece
from planner.scenario.items import Ref, Target
from planner.scenario.problems import OUT_OF_REACH, Problem, Repair

# Beyond these, a new street or a new place for a target would be a guess.
LINK_M, MOVE_M = 30.0, 250.0


def islands(layout: Layout) -> Iterator[Problem]:
    piece, main = layout.piece[layout.tail], main_piece(layout)
    for edges in _grouped(layout, np.flatnonzero(piece != main), piece):
        ids, repairs = tuple(layout.edges[edge].id for edge in edges), []
        nodes = np.unique([layout.tail[edges], layout.head[edges]])
        points = shapely.points(layout.node_xy[nodes])
        which, near = layout.tree.query(points, predicate="dwithin", distance=LINK_M)
        which, near = which[piece[near] == main], near[piece[near] == main]
        if len(near):
            links = shapely.shortest_line(points[which], layout.tree.geometries[near])
            best = shapely.length(links).argmin()
            text, (_, at) = wording.distance(links[best].length), layout.plane.stored(links[best].coords)
            repairs.append(Repair(f"Join it by a street of {text}", "link", (layout.nodes[nodes[which[best]]].id,), at))
        repairs.append(Repair("Delete it", "delete_streets", ids, for_all=True))
        longest = layout.edges[edges[layout.length_m[edges].argmax()]]
        size = f"{wording.count(len(edges), 'street')}, {wording.distance(layout.length_m[edges].sum())}"
        yield Problem(
            "warning",
            f"{called(longest)} is on an island ({size}), not joined to the main network",
            where=Ref("edges", longest.id),
            sort="islands",
            repairs=tuple(repairs),
        )


def traps(layout: Layout) -> Iterator[Problem]:
    """Parts of the main network that one-ways let a vehicle only enter, or only leave."""
    trapped = np.flatnonzero((layout.piece[layout.tail] == main_piece(layout)) & ~layout.usable)
    tail, head, core = layout.tail, layout.head, layout.core
    inner = trapped[~core[tail[trapped]] & ~core[head[trapped]]]
    links = coo_array((np.ones(len(inner)), (tail[inner], head[inner])), shape=(len(core),) * 2)
    outer_end = np.where(core[tail], head, tail)
    entered = np.full(len(core), not core.any())
    if len(trapped) and core.any():
        entered[breadth_first_order(layout.links, int(core.argmax()), return_predecessors=False)] = True
    for edges in _grouped(layout, trapped, connected_components(links, directed=False)[1][outer_end]):
        oneways = edges[layout.oneway[edges]]
        way_in = entered[outer_end[edges]].any()
        gates = oneways[core[tail[oneways] if way_in else head[oneways]]]
        gate = layout.edges[(gates if len(gates) else oneways)[0]]
        what = "leads in, and there is no way out" if way_in else "leads out, and there is no way in"
        text = "Make it two-way" if len(oneways) == 1 else f"Make {len(oneways):,} streets two-way"
        yield Problem(
            "warning",
            f"{gate.name or 'a one-way street'} only {what} ({wording.distance(layout.length_m[edges].sum())})",
            where=Ref("edges", gate.id),
            sort="places with no way in or out",
            repairs=(Repair(text, "two_way", tuple(layout.edges[edge].id for edge in oneways)),),
        )


def stranded_targets(layout: Layout, targets: tuple[Target, ...]) -> Iterator[Problem]:
    usable = layout.usable
    stranded = [
        target
        for target in targets
        if not (
            layout.core[layout.node_index[target.node]] if target.node else usable[layout.edge_index[target.edge or ""]]
        )
    ]
    if not stranded or not layout.edges:
        return
    points, main = shapely.points(layout.places(stranded)), main_piece(layout)
    tree = shapely.STRtree(layout.tree.geometries[usable])
    which, near = tree.query_nearest(points, max_distance=MOVE_M, all_matches=False)
    moves = dict(zip(which.tolist(), shapely.shortest_line(points[which], tree.geometries[near]), strict=True))
    for index, target in enumerate(stranded):
        node = layout.node_index[target.node] if target.node else layout.tail[layout.edge_index[target.edge or ""]]
        if layout.piece[node] == main:
            cause = "one-ways leave no way there and back"
        else:
            cause = "it is on an island" if layout.degree[node] else "no street leads to it"
        repairs = []
        if move := moves.get(index):
            text = f"Move it {wording.distance(move.length)} to a street in reach"
            repairs.append(Repair(text, "move_target", (target.id,), layout.plane.stored(move.coords)[1]))
        message = f"target {target.label!r} is out of reach: {cause}"
        yield Problem("warning", message, where=Ref("targets", target.id), sort=OUT_OF_REACH, repairs=tuple(repairs))


def _grouped(layout: Layout, edges: Ints, labels: Ints) -> list[Ints]:
    """The edges that share a label, the longest group first."""
    edges = edges[np.argsort(labels[edges], kind="stable")]
    groups = np.split(edges, np.flatnonzero(np.diff(labels[edges])) + 1) if len(edges) else []
    return sorted(groups, key=lambda group: -layout.length_m[group].sum())
