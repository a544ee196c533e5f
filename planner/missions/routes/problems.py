"""What keeps a `routes` mission from being solved, or leaves targets unprotected."""

from collections.abc import Iterator
from itertools import compress
from typing import Literal

import numpy as np

from planner import wording
from planner.missions.routes import table
from planner.missions.routes.game import shift_limit, watchers
from planner.missions.routes.settings import TIE, RoutesSettings
from planner.network.graph import Graph
from planner.network.layout import Layout, layout_of
from planner.scenario.items import Ref, Target
from planner.scenario.model import Scenario
from planner.scenario.problems import OUT_OF_REACH, Problem


def problems(scenario: Scenario, settings: RoutesSettings) -> Iterator[Problem]:
    targets = settings.chosen_targets(scenario)
    if not targets:
        yield Problem("error", "there are no targets to protect. Add or import some.")
        return
    layout = layout_of(scenario)
    graph, depot = Graph.of(layout, settings.speed_kmh, settings.closed), layout.node_index[settings.depot]
    arcs, watched = watchers(layout, targets)[graph.edge].nonzero()
    needs_s = np.full(len(targets), np.inf)
    round_trips = graph.round_trips(depot)
    np.minimum.at(needs_s, watched, round_trips[arcs])
    beyond = needs_s > shift_limit(settings)
    if np.isinf(needs_s).all():
        cause = _why_cut_off(layout, settings, [int(edge) for edge in watchers(layout, targets).nonzero()[0]])
        message = f"no target can be reached and left from the depot {layout.nodes[depot].label!r}: {cause}"
        yield Problem("error", message, where=Ref("nodes", settings.depot))
    elif beyond.all():
        nearest = targets[int(needs_s.argmin())]
        message = (
            f"a shift of {wording.duration(settings.shift_s)} is too short to reach anything: the nearest "
            f"target, {nearest.label!r}, takes {wording.duration(needs_s.min())} there and back. "
            "Lengthen the shift (shift_s) or move the depot."
        )
        yield Problem("error", message, where=Ref("targets", nearest.id))
    else:
        for index in sorted(np.flatnonzero(beyond), key=lambda index: -targets[index].value):
            target, time_s = targets[index], needs_s[index]
            cause = (
                "no route leads there and back"
                if np.isinf(time_s)
                else f"it takes {wording.duration(time_s)} there and back"
            )
            message = f"target {target.label!r} is out of reach: {cause}"
            promised = settings.at_least.get(target.id, 0) > 0
            message += ", so at_least cannot be met" if promised else ""
            severity: Literal["error", "warning"] = "error" if promised else "warning"
            yield Problem(severity, message, where=Ref("targets", target.id), sort=OUT_OF_REACH)
    largest = max(targets, key=lambda target: target.value + target.attacker_penalty)
    if (tie := TIE * (largest.value + largest.attacker_penalty)) > 1e-3 * np.median([t.value for t in targets]):
        message = (
            f"target {largest.label!r} counts so much more than the others that results within {wording.number(tie)} "
            "of each other are taken as equal. Lower its figures, or make its watch certain with at_least."
        )
        yield Problem("warning", message, where=Ref("targets", largest.id))
    in_reach = np.unique(graph.tail[round_trips <= shift_limit(settings)])
    yield from _size_problems(layout, list(compress(targets, ~beyond)), len(in_reach))
    for id in sorted(settings.at_least.keys() - {target.id for target in targets}):
        yield Problem(
            "error", f"at_least names target {id!r}, which is not among the mission's targets", where=Ref("targets", id)
        )


def _size_problems(layout: Layout, targets: list[Target], nodes: int) -> Iterator[Problem]:
    edges = [layout.edges[layout.edge_index[target.edge]] for target in targets if target.edge]
    ends = {target.node for target in targets} | {end for edge in edges for end in (edge.from_node, edge.to_node)}
    if (needed := table.table_bytes(len(ends), nodes)) > table.MOST_BYTES:
        yield Problem(
            "error",
            f"it is too large: the quickest paths between its targets would take {needed / 1e9:.1f} GB, and the limit "
            f"is {table.MOST_BYTES / 1e9:.1f}. Choose fewer targets, or shorten the shift (shift_s).",
        )


def _why_cut_off(layout: Layout, settings: RoutesSettings, target_edges: list[int]) -> str:
    depot = layout.node_index[settings.depot]
    if layout.piece[depot] not in layout.piece[layout.tail[target_edges]]:
        return "it is on an island, with no street to any of them. Move the depot."
    unclosed = Graph.of(layout, settings.speed_kmh)
    if np.isfinite(unclosed.round_trips(depot)[np.isin(unclosed.edge, target_edges)]).any():
        return "closed streets cut it off. Open one, or move the depot."
    return "one-way streets leave no way there and back. Move the depot."
