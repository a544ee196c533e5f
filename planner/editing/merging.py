"""Makes one street of several, and turns streets and lanes round."""

from dataclasses import replace

import numpy as np

from planner import wording
from planner.editing.junctions import merge_junctions
from planner.editing.selection import Selection, chosen, ids_in, refs
from planner.errors import InputError
from planner.network.layout import Layout, layout_of
from planner.scenario import edits
from planner.scenario.items import Edge
from planner.scenario.lanes import reverse_lanes
from planner.scenario.model import Scenario


def merge(scenario: Scenario, selection: Selection) -> tuple[Scenario, Selection]:
    """(the site, what was made). Streets in a row become one street, and so do the two at a single junction.
    Several junctions become one junction."""
    layout = layout_of(scenario)
    nodes = sorted(layout.node_index[id] for id in ids_in(selection, "nodes"))
    edges = [layout.edge_index[id] for id in ids_in(selection, "edges")]
    if len(edges) > 1:
        meeting = np.bincount(np.concatenate([layout.tail[edges], layout.head[edges]]))
        if not (nodes := np.flatnonzero(meeting > 1).tolist()):
            raise InputError("these streets do not meet. Select streets that follow one another.")
    elif len(nodes) > 1:
        scenario, id = merge_junctions(scenario, ids_in(selection, "nodes"), layout.node_xy[nodes].mean(axis=0))
        return scenario, refs("nodes", [id])
    elif not nodes:
        raise InputError("select streets in a row, or junctions, to merge")
    return _dissolved(scenario, layout, nodes)


def _dissolved(scenario: Scenario, layout: Layout, nodes: list[int]) -> tuple[Scenario, Selection]:
    """Makes bends of those junctions that nothing needs."""
    made: dict[str, tuple[Edge, float]] = {}
    heirs: dict[str, str] = {}
    bends, refusals = [], []

    def current(index: int) -> tuple[Edge, float]:
        id = heirs.get(layout.edges[index].id, layout.edges[index].id)
        return made.get(id, (layout.edges[index], float(layout.length_m[index])))

    for node in nodes:
        here, pair = layout.nodes[node], [current(index) for index in layout.edges_at(node)]
        if layout.degree[node] != 2 or len(pair) != 2 or pair[0][0] is pair[1][0]:
            refusals.append(f"{wording.count(len(pair), 'street meets', 'streets meet')} at the junction, not two")
            continue
        (longer, longer_m), (shorter, shorter_m) = sorted(pair, key=lambda one: -one[1])
        if refusal := _refusal(scenario, here.id, longer, shorter):
            refusals.append(refusal)
        else:
            onward = longer.to_node == here.id
            other = shorter if (shorter.from_node == here.id) == onward else _turned(shorter)
            first, second = (longer, other) if onward else (other, longer)
            given = longer.length_m is not None or shorter.length_m is not None
            edge = replace(
                longer,
                name=longer.name or shorter.name,
                from_node=first.from_node,
                to_node=second.to_node,
                path=(*first.path, (here.x, here.y), *second.path),
                length_m=longer_m + shorter_m if given else None,
                bridge=longer.bridge or shorter.bridge,
                extra=(shorter.extra or {}) | (longer.extra or {}) or None,
            )
            made.pop(shorter.id, None)
            made[edge.id] = edge, longer_m + shorter_m
            heirs = {old: edge.id if heir == shorter.id else heir for old, heir in heirs.items()} | {
                shorter.id: edge.id
            }
            bends.append(here.id)
    if not bends:
        raise InputError(f"they cannot be merged: {refusals[0]}")
    targets = [replace(target, edge=heirs[target.edge]) for target in scenario.targets if target.edge in heirs]
    scenario = edits.put(edits.put(scenario, "targets", *targets), "edges", *(edge for edge, _ in made.values()))
    # The parts were closed alike, so the heir is in every list already.
    scenario = edits.retire(scenario, "edges", dict.fromkeys(heirs))
    return edits.retire(scenario, "nodes", dict.fromkeys(bends)), refs("edges", made)


def _refusal(scenario: Scenario, node: str, one: Edge, other: Edge) -> str | None:
    """A merge must not change where or how fast anyone can drive."""
    for target in scenario.targets:
        if target.node == node:
            return f"target {target.label!r} stands on the junction between them"
    for mission in scenario.missions:
        for setting in edits.MENTIONS["nodes"]:
            if node in edits.named_ids(mission, setting):
                return f"mission {mission.label!r} has its {setting} on the junction between them"
        if len({one.id, other.id} & set(edits.named_ids(mission, "closed"))) == 1:
            return f"only one of them is closed in mission {mission.label!r}"
    if one.oneway != other.oneway:
        return "only one of them is one-way"
    if one.oneway and (one.to_node == node) == (other.to_node == node):
        return "they are one-way in opposite directions"
    return "their speed limits differ" if one.speed_kmh != other.speed_kmh else None


def reverse(scenario: Scenario, selection: Selection) -> Scenario:
    """A one-way street then goes the other way. A lane's ferries sail as before."""
    scenario = edits.put(scenario, "edges", *map(_turned, chosen(scenario, selection, "edges")))
    return reverse_lanes(scenario, ids_in(selection, "lanes"))


def _turned(edge: Edge) -> Edge:
    return replace(edge, from_node=edge.to_node, to_node=edge.from_node, path=edge.path[::-1])
