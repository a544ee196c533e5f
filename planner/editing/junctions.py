"""Makes junctions, and makes several into one."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import shapely

from planner.arrays import Floats
from planner.editing.moving import moved_nodes
from planner.editing.selection import items_of
from planner.network.layout import layout_of
from planner.network.snapping import Spot, snap
from planner.network.splitting import SAME_M, split_at
from planner.scenario import edits
from planner.scenario.items import Node
from planner.scenario.model import Scenario


def with_junctions(scenario: Scenario, points: Floats) -> tuple[Scenario, list[str]]:
    """(the site with a junction at each point, their ids). One that is there is used, and a street is split."""
    layout = layout_of(scenario)
    snaps = [snap(layout, point, SAME_M) for point in points]
    scenario, split = split_at(scenario, [found.spot for found in snaps if found.spot])
    spare = (id for id in edits.fresh_ids("j", layout.node_index) if id not in split)
    made: dict[tuple[float, float], Node] = {}
    ids, on_streets = [], iter(split)
    for found in snaps:
        if found.free:
            place = next((p for p in made if np.hypot(*(found.point - p)) <= SAME_M), tuple(found.point))
            if place not in made:
                ((x, y),) = layout.plane.stored(place)
                made[place] = Node(id=next(spare), x=x, y=y)
            ids.append(made[place].id)
        else:
            ids.append(next(on_streets) if found.node is None else layout.nodes[found.node].id)
    return edits.add(scenario, "nodes", *made.values()), ids


def merge_junctions(scenario: Scenario, ids: Collection[str], point: Floats) -> tuple[Scenario, str]:
    """(the site with these junctions as one at a point, its id). A straight street between two of them goes,
    and a target on it moves to the junction."""
    scenario = moved_nodes(scenario, dict.fromkeys(ids, point))
    layout = layout_of(scenario)
    nodes: list[Node] = items_of(scenario, "nodes", ids)
    keeper = max(nodes, key=lambda node: (bool(node.name), layout.degree[layout.node_index[node.id]]))
    heirs = {node.id: keeper.id for node in nodes if node is not keeper}
    touched = {edge for id in heirs for edge in layout.edges_at(layout.node_index[id])}
    edges, shrunk = [], dict[str, str | None]()
    for edge in (layout.edges[index] for index in touched):
        start, end = (heirs.get(id, id) for id in (edge.from_node, edge.to_node))
        if start == end and edge.from_node != edge.to_node and not edge.path:
            shrunk[edge.id] = None
        else:
            edges.append(replace(edge, from_node=start, to_node=end))
    targets = [replace(t, node=keeper.id, edge=None) for t in scenario.targets if t.node in heirs or t.edge in shrunk]
    scenario = edits.put(edits.put(scenario, "targets", *targets), "edges", *edges)
    return edits.retire(edits.retire(scenario, "edges", shrunk), "nodes", heirs), keeper.id


def drop_junction(scenario: Scenario, id: str, point: Floats) -> tuple[Scenario, str]:
    """Moves a junction. Dropped on another, or on a street that is not its own, it joins that."""
    layout = layout_of(scenario)
    found = snap(layout, point, SAME_M, moving=layout.node_index[id])
    if found.spot:
        scenario, (other,) = split_at(scenario, [found.spot])
    elif found.node is not None:
        other = layout.nodes[found.node].id
    else:
        return moved_nodes(scenario, {id: point}), id
    return merge_junctions(scenario, {id, other}, found.point)


def join_crossing(scenario: Scenario, point: Floats) -> tuple[Scenario, str]:
    """One junction for all the streets that pass through a point."""
    layout, shape = layout_of(scenario), shapely.Point(point)
    near = layout.edges_near(point[None], SAME_M)
    lines = zip(near.tolist(), layout.shapes(near), strict=True)
    if not (spots := [Spot(edge, line.project(shape)) for edge, line in lines if line.distance(shape) <= SAME_M]):
        scenario, (id,) = with_junctions(scenario, point[None])
        return scenario, id
    scenario, ids = split_at(scenario, spots)
    return merge_junctions(scenario, set(ids), point) if len(set(ids)) > 1 else (scenario, ids[0])
