"""How long each target takes there and back from the depot, and why some cannot be reached at all."""

from collections.abc import Iterator
from functools import cached_property
from itertools import compress

import numpy as np
from scipy.sparse import csr_array

from planner import wording
from planner.arrays import Floats, Ints
from planner.missions.streets import table
from planner.missions.streets.ground import watchers
from planner.missions.streets.settings import DepotSettings
from planner.network.graph import Graph
from planner.network.layout import layout_of
from planner.scenario.items import Ref
from planner.scenario.model import Scenario
from planner.scenario.problems import Problem


class Access:
    def __init__(self, scenario: Scenario, settings: DepotSettings) -> None:
        self._settings, self._layout, self.targets = settings, layout_of(scenario), settings.chosen_targets(scenario)
        self._depot, self._watchers = self._layout.node_index[settings.depot], watchers(self._layout, self.targets)
        self._graph = Graph.of(self._layout, settings.speed_kmh, settings.closed)
        self._round_trips = self._graph.round_trips(self._depot)
        self.needs_s = self._least(self._graph, self._round_trips)

    def cut_off(self) -> Problem:
        """For a depot from which no target can be reached."""
        layout = self._layout
        if layout.piece[self._depot] not in layout.piece[layout.tail[self._watchers.nonzero()[0]]]:
            cause = "it is on an island, with no street to any of them. Move the depot."
        elif np.isfinite(self._least(*self._unclosed)).any():
            cause = "closed streets cut it off. Open one, or move the depot."
        else:
            cause = "one-way streets leave no way there and back. Move the depot."
        message = f"no target can be reached and left from the depot {layout.nodes[self._depot].label!r}: {cause}"
        return Problem("error", message, where=Ref("nodes", self._settings.depot))

    def why_not(self, target: int, limit_s: float) -> str:
        """For a target that takes longer than the limit. It names the closed streets that are to blame."""
        time_s = self.needs_s[target]
        cause = (
            "no route leads there and back"
            if np.isinf(time_s)
            else f"it takes {wording.duration(time_s)} there and back"
        )
        if not self._settings.closed:
            return cause
        (graph, round_trips), (out, back, watching) = self._unclosed, self._ways
        arcs = watching.indices[watching.indptr[target] : watching.indptr[target + 1]]
        if round_trips[arcs].min(initial=np.inf) > limit_s:
            return cause
        arc = arcs[round_trips[arcs].argmin()]
        walk = [*graph.path(out, graph.tail[arc]), arc, *graph.reversed.path(back, graph.head[arc])]
        edges = (self._layout.edges[edge] for edge in graph.edge[walk].tolist())
        names = list(dict.fromkeys(repr(edge.label) for edge in edges if edge.id in self._settings.closed))
        return f"{cause} while {wording.some(names, 3)} {'is' if len(names) == 1 else 'are'} closed"

    def size_problems(self, limit_s: float, advice: str) -> Iterator[Problem]:
        layout, targets = self._layout, list(compress(self.targets, self.needs_s <= limit_s))
        edges = [layout.edges[layout.edge_index[target.edge]] for target in targets if target.edge]
        ends = {target.node for target in targets} | {end for edge in edges for end in (edge.from_node, edge.to_node)}
        nodes = len(np.unique(self._graph.tail[self._round_trips <= limit_s]))
        if (needed := table.table_bytes(len(ends), nodes)) > table.MOST_BYTES:
            yield Problem(
                "error",
                f"it is too large: the quickest paths between its targets would take {needed / 1e9:.1f} GB, and the "
                f"limit is {table.MOST_BYTES / 1e9:.1f}. {advice}",
            )

    @cached_property
    def _unclosed(self) -> tuple[Graph, Floats]:
        graph = Graph.of(self._layout, self._settings.speed_kmh)
        return graph, graph.round_trips(self._depot)

    @cached_property
    def _ways(self) -> tuple[Ints, Ints, csr_array]:
        graph = self._unclosed[0]
        return (
            graph.quickest(self._depot)[1],
            graph.reversed.quickest(self._depot)[1],
            self._watchers[graph.edge].T.tocsr(),
        )

    def _least(self, graph: Graph, round_trips: Floats) -> Floats:
        arcs, watched = self._watchers[graph.edge].nonzero()
        np.minimum.at(least := np.full(len(self.targets), np.inf), watched, round_trips[arcs])
        return least
