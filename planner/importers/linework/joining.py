"""Adds new lines to a site that already has streets, without doubling any."""

from itertools import groupby

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner import wording
from planner.importers.chains import UNNAMED, Line
from planner.importers.linework.lines import Linework
from planner.importers.linework.meeting import Rules, mend, usual_tolerance_m
from planner.importers.linework.mesh import TOUCH_M, Mesh
from planner.importers.linework.welding import stretches
from planner.importers.summary import Summary
from planner.network.layout import Layout, layout_of
from planner.network.snapping import Spot, near_streets
from planner.network.splitting import split_at
from planner.scenario.model import Scenario

# A line counts as a rough copy of a street once it has run beside it for this many tolerances.
BESIDE = 4
SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)


def join(site: Scenario, work: Linework, rules: Rules, summary: Summary) -> tuple[Scenario, list[Line], bool]:
    """(the site with a node wherever a new line meets it, the new stretches with those nodes' ids, whether
    their crossings with the site were left unjoined on purpose)."""
    layout = layout_of(site)
    if work.schematic:
        return site, _new_links(site, work.lines, summary), True
    known = KDTree(np.vstack([layout.node_xy, layout.points]))
    shared = known.query(_metres(layout, work.lines), distance_upper_bound=TOUCH_M)[0] < np.inf
    # Two cuts of OpenStreetMap meet exactly, or not at all.
    one_source = work.from_osm and bool(shared.any())
    tolerance_m = rules.tolerance_m
    if tolerance_m is None:
        tolerance_m = 0.0 if one_source else usual_tolerance_m(work.lines, site.on_globe)
    fresh = _new_stretches(layout, work.lines, tolerance_m)
    if had := sum(found != [line] for found, line in zip(fresh, work.lines, strict=True)):
        summary.note(f"The site had {wording.count(had, 'line')} of the file already, in whole or in part.")
    if not (lines := [stretch for found in fresh for stretch in found]):
        return site, [], True

    mesh = Mesh(lines, layout.plane, layout)
    mesh.loose = [vertex for vertex, id in enumerate(mesh.ids) if id in work.loose]
    crossroads = _weld(mesh)
    kept = mend(mesh, tolerance_m, rules, one_source, crossroads, "a street of the site", summary)
    vertex_of: dict[str, int] = {}
    for line, path in zip(lines := mesh.new_lines("b"), mesh.paths(), strict=True):
        vertex_of |= {id: vertex for id, vertex in zip(line.nodes, path, strict=False) if mesh.is_pinned(vertex)}
    # Joining can lay a line onto a street that it only overlapped before.
    lines = [line for line in lines if len(line.nodes) > 1]
    lines = [stretch for found in _new_stretches(layout, lines, 0.0) for stretch in found]
    wanted = {id: vertex_of[id] for line in lines for id in line.nodes if id in vertex_of}
    site, node_of = _with_nodes(site, mesh, wanted)
    return site, [_renamed(line, node_of, layout_of(site)) for line in lines], kept


def _metres(layout: Layout, lines: list[Line]) -> np.ndarray:
    return layout.plane.to_metres([v for line in lines for point in line.points for v in point])


def _new_stretches(layout: Layout, lines: list[Line], tolerance_m: float) -> list[list[Line]]:
    """For each line, its stretches that do not run along the site's streets."""
    if not layout.edges or not lines:
        return [[line] for line in lines]
    points = _metres(layout, lines)
    steps = np.diff(points, axis=0)

    def along(within_m: float) -> np.ndarray:
        on = np.ones(len(steps), dtype=bool)
        for share in SHARES:
            on[on] = near_streets(layout, (points[:-1] + share * steps)[on], within_m)
        return on

    beside = along(max(tolerance_m, TOUCH_M))
    exact, step_m = along(TOUCH_M) if tolerance_m > TOUCH_M else beside, np.hypot(*steps.T)
    found, start = [], 0
    for line in lines:
        end = start + len(line.points) - 1
        had = exact[start:end].copy()
        # A viaduct can run right above a street.
        for is_beside, run in groupby(range(start, end) if not line.level else (), key=beside.__getitem__):
            if is_beside and step_m[members := np.array(list(run))].sum() > BESIDE * tolerance_m:
                had[members - start] = True
        found.append(list(stretches(line, (~had).tolist())) if had.any() else [line])
        start = end + 1
    return found


def _weld(mesh: Mesh) -> int:
    """Makes the vertices that new lines share with the site one. Gives the number of crossroads among them."""
    steps, new = mesh.steps, len(mesh.ids)
    old = np.union1d(mesh.vertex[mesh.vertex >= new], np.array(mesh.site_nodes, dtype=int))
    gap, nearest = KDTree(steps.xy[old]).query(steps.xy[:new], distance_upper_bound=TOUCH_M)
    aloft = np.zeros(len(steps.xy), dtype=bool)
    aloft[mesh.vertex[(mesh.level[mesh.owner] != 0) & ~steps.is_tip]] = True
    crossroads = 0
    for vertex in np.flatnonzero(gap < np.inf).tolist():
        onto = int(old[nearest[vertex]])
        crosses = min(steps.degree[vertex], steps.degree[onto]) > 1
        if not (crosses and aloft[vertex] and mesh.ids[vertex].startswith(UNNAMED)):
            crossroads += mesh.merge(vertex, onto) and crosses
    mesh.settle()
    # These are as the source drew them, so nothing near them is a sliver.
    mesh.joined.clear()
    return int(crossroads)


def _with_nodes(site: Scenario, mesh: Mesh, wanted: dict[str, int]) -> tuple[Scenario, dict[str, str]]:
    """(the site, split at the wanted vertices; the id of the node at each)."""
    layout = layout_of(site)
    node_of = {id: site.nodes[v - mesh.site_nodes.start].id for id, v in wanted.items() if v in mesh.site_nodes}
    inner = {id: vertex for id, vertex in wanted.items() if id not in node_of}
    edges = [mesh.on_edge[vertex] for vertex in inner.values()]
    places = shapely.points(mesh.steps.xy[list(inner.values())])
    along = shapely.line_locate_point(layout.tree.geometries[edges], places).tolist()
    site, ids = split_at(site, [Spot(edge, metres) for edge, metres in zip(edges, along, strict=True)])
    return site, node_of | dict(zip(inner, ids, strict=True))


def _renamed(line: Line, node_of: dict[str, str], layout: Layout) -> Line:
    nodes, points = list(line.nodes), list(line.points)
    for index, id in enumerate(line.nodes):
        if id in node_of:
            node = layout.nodes[layout.node_index[node_of[id]]]
            nodes[index], points[index] = node.id, (node.x, node.y)
        elif id in layout.node_index:
            # An id that the site uses for a node somewhere else must not join the two.
            nodes[index] = f"{UNNAMED}c{id}"
    return line.through(nodes, points)


def _new_links(site: Scenario, lines: list[Line], summary: Summary) -> list[Line]:
    """Of links between the site's own junctions, those that it lacks."""
    driven = {(edge.from_node, edge.to_node) for edge in site.edges}
    driven |= {(edge.to_node, edge.from_node) for edge in site.edges if not edge.oneway}
    fresh = []
    for line in lines:
        ends = line.nodes[0], line.nodes[-1]
        if ends in driven and (line.traits.oneway or ends[::-1] in driven):
            summary.leave_out(f"line {line.source}", "between junctions that a street of the site joins already")
        else:
            fresh.append(line)
    return fresh
