"""A `routes` mission as arrays, cut down to the streets that a shift can reach."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from planner.arrays import Flags, Floats, Ints
from planner.missions.routes.settings import OVERTIME_S, TIE, RoutesSettings
from planner.network.graph import Graph
from planner.network.layout import Layout, layout_of
from planner.scenario.items import Target
from planner.scenario.model import Scenario


class Day(NamedTuple):
    """A pure strategy: each busy vehicle's walk, as arcs of the game's graph, and the targets watched."""

    walks: tuple[Ints, ...]
    watched: Flags


@dataclass(frozen=True)
class Game:
    graph: Graph
    depot: int
    vehicles: int
    limit_s: float
    edge_ids: list[str]
    target_ids: list[str]
    node: Ints
    """Each target's node in the graph, or -1."""
    watches: csr_array
    """Arcs by targets: which are watched by driving an arc."""
    value: Floats
    gain: Floats
    """How much less the attacker expects when a target is surely watched."""
    loss: Floats
    saving: Floats
    """How much more the defender expects when the attacked target is surely watched."""
    floor: Floats

    @cached_property
    def reachable(self) -> Flags:
        return np.bincount(self.watches.indices, minlength=len(self.value)) > 0

    @cached_property
    def beyond_reach(self) -> float:
        """The most that the attacker gains where no vehicle can go."""
        return float(self.value[~self.reachable].max(initial=-np.inf))

    @cached_property
    def zero_sum(self) -> bool:
        return bool((self.loss == self.value).all() and (self.saving == self.gain).all())

    @cached_property
    def tie(self) -> float:
        return TIE * float(self.gain.max())

    @cached_property
    def fine(self) -> float:
        """The least gain that is worth searching for. Unlike a tie, one outsized value does not inflate it."""
        return TIE * float(np.median(self.gain))

    @cached_property
    def watched_from(self) -> csr_array:
        """Targets by arcs."""
        return self.watches.T.tocsr()

    def arcs_watching(self, target: int) -> Ints:
        starts = self.watched_from.indptr
        return np.asarray(self.watched_from.indices[starts[target] : starts[target + 1]])

    def day(self, walks: list[Ints] | list[list[int]]) -> Day:
        kept = tuple(np.asarray(walk, dtype=np.int32) for walk in walks if len(walk))
        driven = np.zeros(len(self.graph.time), dtype=np.float32)
        for walk in kept:
            driven[walk] = 1
        return Day(kept, self.watched_from @ driven > 0)

    def outcome(self, coverage: Floats) -> tuple[float, int]:
        """(the defender's utility, the target attacked)."""
        his = self.value - self.gain * coverage
        if self.zero_sum:
            return -float(his.max()), int(his.argmax())
        # A little inside the rule, so that rounding cannot undo a tie that is counted on.
        hers = np.where(his >= his.max() - 0.95 * self.tie, self.saving * coverage - self.loss, -np.inf)
        return float(hers.max()), int(hers.argmax())

    def prospects(self, level: float) -> Floats:
        """The most that the defender can get from each target's being the one attacked, given that no
        lottery holds the attacker below `level` on the targets in reach."""
        level = max(level, self.beyond_reach)
        coverage = np.clip((self.value - level) / self.gain, 0, 1) * self.reachable
        possible = self.value - self.gain * self.floor >= level - self.tie
        return np.where(possible, self.saving * coverage - self.loss, -np.inf)


def build_game(scenario: Scenario, settings: RoutesSettings) -> Game:
    layout, targets = layout_of(scenario), settings.chosen_targets(scenario)
    whole, depot = Graph.of(layout, settings.speed_kmh, settings.closed), layout.node_index[settings.depot]
    limit_s = shift_limit(settings)
    graph, renumber = whole.only(whole.round_trips(depot) <= limit_s, depot)
    value, penalty, loss, reward = np.array([(t.value, t.attacker_penalty, t.loss, t.reward) for t in targets]).T
    return Game(
        graph=graph,
        depot=int(renumber[depot]),
        vehicles=settings.vehicles,
        limit_s=limit_s,
        edge_ids=[edge.id for edge in scenario.edges],
        target_ids=[target.id for target in targets],
        node=np.array([-1 if t.node is None else renumber[layout.node_index[t.node]] for t in targets]),
        watches=watchers(layout, targets)[graph.edge],
        value=value,
        gain=value + penalty,
        loss=loss,
        saving=loss + reward,
        floor=np.array([settings.at_least.get(target.id, 0.0) for target in targets]),
    )


def shift_limit(settings: RoutesSettings) -> float:
    """A hair inside the rule, which leaves room for sums taken in another order."""
    return settings.shift_s + 0.99 * OVERTIME_S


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
