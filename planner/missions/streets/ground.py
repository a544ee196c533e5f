"""A mission's streets and targets as arrays, cut down to what a vehicle can reach and return from."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Flags, Floats, Ints
from planner.missions.streets.settings import DepotSettings
from planner.network.graph import Graph
from planner.network.layout import Layout, layout_of
from planner.scenario.items import Target
from planner.scenario.model import Scenario

# Finite, so that a street with no way back is still out of reach.
NO_LIMIT_S = 1e300


class Day(NamedTuple):
    """A pure strategy: each busy vehicle's walk, as arcs of the graph, and the targets watched."""

    walks: tuple[Ints, ...]
    watched: Flags

    @property
    def key(self) -> bytes:
        """The same for days that differ only in which vehicle is which."""
        return b"\xff\xff\xff\xff".join(sorted(walk.tobytes() for walk in self.walks))


@dataclass(frozen=True)
class Ground:
    scenario: Scenario
    settings: DepotSettings
    graph: Graph
    origin: Ints
    """Each node's number in the site's layout."""
    depot: int
    vehicles: int
    limit_s: float
    targets: tuple[Target, ...]
    node: Ints
    """Each target's node in the graph, or -1."""
    watches: csr_array
    """Arcs by targets: which are watched by driving an arc."""

    @cached_property
    def layout(self) -> Layout:
        return layout_of(self.scenario)

    @cached_property
    def reachable(self) -> Flags:
        return np.bincount(self.watches.indices, minlength=len(self.targets)) > 0

    @cached_property
    def watched_from(self) -> csr_array:
        """Targets by arcs."""
        return self.watches.T.tocsr()

    @cached_property
    def round_trips(self) -> Floats:
        return self.graph.round_trips(self.depot)

    @cached_property
    def _edge_ids(self) -> np.ndarray:
        return np.array([edge.id for edge in self.scenario.edges], dtype=object)[self.graph.edge]

    @cached_property
    def _arcs(self) -> dict[tuple[str, int], int]:
        return {key: arc for arc, key in enumerate(zip(self._edge_ids, self.graph.tail.tolist(), strict=True))}

    def arcs_watching(self, target: int) -> Ints:
        starts = self.watched_from.indptr
        return np.asarray(self.watched_from.indices[starts[target] : starts[target + 1]])

    def day(self, walks: Sequence[Ints | list[int]]) -> Day:
        kept = tuple(np.asarray(walk, dtype=np.int32) for walk in walks if len(walk))
        driven = np.zeros(len(self.graph.time), dtype=np.float32)
        for walk in kept:
            driven[walk] = 1
        return Day(kept, self.watched_from @ driven > 0)

    def longest_s(self, day: Day) -> float:
        return max((float(self.graph.time[walk].sum()) for walk in day.walks), default=0.0)

    def written(self, day: Day) -> list[list[str]]:
        """Its routes as a plan holds them, one for each vehicle."""
        return [self._edge_ids[walk].tolist() for walk in day.walks] + [
            [] for _ in range(self.vehicles - len(day.walks))
        ]

    def read(self, routes: list[list[str]]) -> Day:
        """The day of lawful routes."""
        walks = [list[int]() for _ in routes]
        for walk, route in zip(walks, routes, strict=True):
            for id in route:
                walk.append(self._arcs[id, int(self.graph.head[walk[-1]]) if walk else self.depot])
        return self.day(walks)


def build_ground(scenario: Scenario, settings: DepotSettings, limit_s: float = NO_LIMIT_S) -> Ground:
    layout, targets = layout_of(scenario), settings.chosen_targets(scenario)
    whole, depot = Graph.of(layout, settings.speed_kmh, settings.closed), layout.node_index[settings.depot]
    graph, renumber = whole.only(whole.round_trips(depot) <= limit_s, depot)
    return Ground(
        scenario=scenario,
        settings=settings,
        graph=graph,
        origin=np.flatnonzero(renumber >= 0),
        depot=int(renumber[depot]),
        vehicles=settings.vehicles,
        limit_s=limit_s,
        targets=targets,
        node=np.array([-1 if t.node is None else renumber[layout.node_index[t.node]] for t in targets]),
        watches=watchers(layout, targets)[graph.edge],
    )


def watchers(layout: Layout, targets: tuple[Target, ...]) -> csr_array:
    """Edges by targets: which are watched by driving an edge."""
    pairs = [
        (edge, index)
        for index, target in enumerate(targets)
        for edge in (
            [layout.edge_index[target.edge]] if target.edge else layout.edges_at(layout.node_index[target.node or ""])
        )
    ]
    edges, indices = np.array(pairs, dtype=np.int32).reshape(-1, 2).T
    return csr_array((np.ones(len(pairs), np.float32), (edges, indices)), shape=(len(layout.edges), len(targets)))
