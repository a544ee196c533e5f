"""Vehicles' routes from the places that were clicked, joined by quickest ways."""

import math

import numpy as np

from planner import wording
from planner.missions.habit import Pick, RuleBroken
from planner.missions.streets.settings import OVERTIME_S, DepotSettings
from planner.network.graph import Graph
from planner.network.layout import Layout, layout_of
from planner.network.survey import place_name
from planner.scenario.model import Scenario

HINT = (
    "Click the targets, junctions or streets that this vehicle passes, in order. It takes the quickest ways "
    "between them."
)


def vehicles(settings: DepotSettings) -> list[str]:
    return [f"Vehicle {number}" for number in range(1, settings.vehicles + 1)]


def clicked_routes(
    scenario: Scenario, settings: DepotSettings, units: list[list[Pick]], shift_s: float = math.inf
) -> list[list[str]]:
    layout = layout_of(scenario)
    graph, depot = Graph.of(layout, settings.speed_kmh, settings.closed), layout.node_index[settings.depot]
    (home_s, homeward), routes = graph.reversed.quickest(depot), []
    for unit, picks in zip(vehicles(settings), units, strict=True):
        here, arcs = depot, list[int]()
        for number, pick in enumerate(picks, 1):
            place, (times, last) = f"stop {number}, {_name(scenario, layout, pick)}", graph.quickest(here)
            options = _entries(scenario, layout, graph, pick)
            start, over = min(
                options, key=lambda one: (np.isinf(home_s[graph.head[one[1]]]).any(), times[one[0]]), default=(-1, [])
            )
            if start < 0 or np.isinf(times[start]):
                raise RuleBroken(f"{unit} cannot get to {place}: the way is closed, one-way or not joined", pick.ref)
            arcs += [*graph.path(last, start), *over]
            here = int(graph.head[arcs[-1]]) if arcs else depot
            if np.isinf(back_s := graph.time[arcs].sum() + home_s[here]):
                raise RuleBroken(f"{unit} has no way back to the depot from {place}", pick.ref)
            if back_s > shift_s + OVERTIME_S:
                late = f"it would be back after {wording.span(back_s)}, and the shift is {wording.span(shift_s)}"
                raise RuleBroken(f"{unit} has no time for {place}: {late}", pick.ref)
        arcs += graph.reversed.path(homeward, here)[::-1]
        routes.append([scenario.edges[edge].id for edge in graph.edge[arcs].tolist()])
    return routes


def _entries(scenario: Scenario, layout: Layout, graph: Graph, pick: Pick) -> list[tuple[int, list[int]]]:
    """The ways to take in a pick: the node to get to, and the arc to drive from there, if any."""
    node, edge = _place(scenario, pick)
    if node:
        return [(layout.node_index[node], [])]
    return [
        (int(graph.tail[arc]), [arc]) for arc in np.flatnonzero(graph.edge == layout.edge_index[edge or ""]).tolist()
    ]


def _place(scenario: Scenario, pick: Pick) -> tuple[str | None, str | None]:
    if pick.group == "targets":
        return next((target.node, target.edge) for target in scenario.targets if target.id == pick.id)
    return (pick.id, None) if pick.group == "nodes" else (None, pick.id)


def _name(scenario: Scenario, layout: Layout, pick: Pick) -> str:
    item = scenario.find(pick.ref)
    return (pick.group == "nodes" and place_name(layout, layout.node_index[pick.id])) or (
        item.label if item else pick.id
    )
