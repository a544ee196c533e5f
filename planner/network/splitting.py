"""Puts nodes into streets, and makes what referred to those streets follow."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from planner.network.layout import Layout, distances_along, layout_of, point_along
from planner.network.snapping import Spot
from planner.scenario.edits import closing_parts, fresh_ids
from planner.scenario.items import Edge, Node
from planner.scenario.model import Scenario
from planner.scenario.validity import check_size

SAME_M = 0.05


def split_at(scenario: Scenario, spots: Sequence[Spot]) -> tuple[Scenario, list[str]]:
    """(the scenario with a node at each spot, those nodes' ids).

    The longest part of a street keeps its id, and with it any target. All parts of a closed street are closed.
    """
    layout = layout_of(scenario)
    node_ids, edge_ids = fresh_ids("j", layout.node_index), fresh_ids("s", layout.edge_index)
    node_at: dict[Spot, str] = {}
    cuts: dict[int, list[tuple[float, Node]]] = defaultdict(list)
    for spot in sorted(set(spots)):
        edge = layout.edges[spot.edge]
        if spot.along_m <= SAME_M:
            node_at[spot] = edge.from_node
        elif spot.along_m >= layout.drawn_m[spot.edge] - SAME_M:
            node_at[spot] = edge.to_node
        else:
            made = cuts[spot.edge]
            if not made or spot.along_m - made[-1][0] > SAME_M:
                x, y = layout.plane.to_scenario(point_along(layout.line(spot.edge), spot.along_m))[0].tolist()
                made.append((spot.along_m, Node(id=next(node_ids), x=x, y=y)))
            node_at[spot] = made[-1][1].id
    if cuts:
        parts = {layout.edges[e].id: _parts(layout, e, made, edge_ids) for e, made in cuts.items()}
        edges: list[Edge] = []
        for after, index in pairwise([-1, *cuts]):
            edges += scenario.edges[after + 1 : index]
            edges += parts[scenario.edges[index].id]
        edges += scenario.edges[max(cuts) + 1 :]
        check_size("edges", len(edges))
        check_size("nodes", len(scenario.nodes) + sum(map(len, cuts.values())))
        scenario = replace(
            scenario,
            nodes=scenario.nodes + tuple(node for made in cuts.values() for _, node in made),
            edges=tuple(edges),
        )
        origins = {part.id: id for id, split in parts.items() for part in split if part.id != id}
        scenario = closing_parts(scenario, origins)
    return scenario, [node_at[spot] for spot in spots]


def _parts(layout: Layout, index: int, cuts: list[tuple[float, Node]], ids: Iterator[str]) -> list[Edge]:
    edge, whole = layout.edges[index], float(layout.drawn_m[index])
    bends = list(zip(distances_along(layout.line(index))[1:-1], edge.path, strict=True))
    stretches = list(pairwise([(0.0, edge.from_node), *((m, node.id) for m, node in cuts), (whole, edge.to_node)]))
    longest = max(stretches, key=lambda ends: ends[1][0] - ends[0][0])
    parts = []
    for stretch in stretches:
        (start_m, start), (end_m, end) = stretch
        parts.append(
            replace(
                edge,
                id=edge.id if stretch is longest else next(ids),
                from_node=start,
                to_node=end,
                path=tuple(point for m, point in bends if start_m + 1e-6 < m < end_m - 1e-6),
                length_m=None if edge.length_m is None else edge.length_m * (end_m - start_m) / whole,
            )
        )
    return parts
