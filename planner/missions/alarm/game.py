"""An `alarm` mission as arrays.

A *cell* is a sensor together with a target that can raise it. A route is a tuple of one sensor's cells.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from planner.arrays import Flags, Floats, Ints
from planner.errors import InputError
from planner.missions.alarm.settings import OVERTIME_S, AlarmSettings, Coordination, N, tolerance
from planner.missions.alarm.signals import signals
from planner.network.graph import Graph
from planner.network.layout import layout_of, spans
from planner.scenario.model import Scenario

MOST_REACH, SAMPLED = 25_000_000, 200
TOO_LARGE = (
    f"it is too large: more than {MOST_REACH:,} pairs of a junction and a target are within reach of each other. "
    "Choose fewer targets, or fix the posts."
)
MOST_IN_BEAT = 3000
CHUNK_CELLS = 4_000_000
# Stands for no time at all, which a sparse matrix would take for no way at all.
INSTANT = 1e-300
# A step passes a target if going by it takes no more than this much longer.
DETOUR_S = 1e-9

Route = tuple[int, ...]


class Beat(NamedTuple):
    """What one guard can do about one sensor: the cells whose targets she can reach in time, numbered from 0."""

    cells: Ints
    hop: Floats
    """Seconds from each to each, and in the last row from her post. Infinite where that alone is too late."""
    due: Floats

    def only(self, kept: Ints) -> "Beat":
        return Beat(self.cells[kept], self.hop[np.ix_(np.append(kept, len(self.due)), kept)], self.due[kept])


@dataclass(frozen=True, eq=False)
class Game:
    node_ids: list[str]
    target_ids: list[str]
    sensor_ids: list[str]
    graph: Graph
    node: Ints
    value: Floats
    due: Floats
    cell_sensor: Ints
    cell_target: Ints
    stake: Floats
    """By cell: the target's value, times the chance that its attack raises this sensor."""
    reach: csr_array
    """Nodes by targets: the seconds, where a guard is in time. With fixed posts, most nodes are left empty."""
    coordination: Coordination
    posts: tuple[int, ...] | None
    guards: int | None
    unwatched: float = 0.0
    """The value of the dearest target whose sensors are all out. It is not among the targets."""

    @property
    def fewest(self) -> bool:
        return self.guards is None

    def fine(self, level: N) -> N:
        """Half of what the rules take for equal, which leaves room for rounding."""
        return tolerance(level, self.dearest) / 2

    @cached_property
    def dearest(self) -> float:
        return float(self.value.max())

    def targets_of(self, post: int) -> Ints:
        return np.asarray(self.reach.indices[self.reach.indptr[post] : self.reach.indptr[post + 1]])

    def reached(self, posts: tuple[int, ...]) -> Flags:
        found = np.zeros(len(self.value), dtype=bool)
        for post in posts:
            found[self.targets_of(post)] = True
        return found

    def forfeit(self, posts: tuple[int, ...]) -> float:
        """The dearest target that none of these posts reaches."""
        return float(self.value[~self.reached(posts)].max(initial=0))

    def cells_of(self, post: int) -> dict[int, Ints]:
        """By sensor: the cells that a post reaches."""
        targets, (order, starts) = self.targets_of(post), self._by_target
        cells = np.sort(order[spans(starts[targets], starts[targets + 1] - starts[targets])])
        sensors, first = np.unique(self.cell_sensor[cells], return_index=True)
        return dict(zip(sensors.tolist(), np.split(cells, first[1:]), strict=False))

    def beat(self, post: int, cells: Ints) -> Beat:
        targets = self.cell_target[cells]
        nodes, starts = np.append(self.node[targets], post), self.reach.indptr
        sizes = starts[nodes + 1] - starts[nodes]
        entries, place = spans(starts[nodes], sizes), np.full(len(self.value), -1)
        place[targets] = np.arange(len(targets))
        columns = place[self.reach.indices[entries]]
        hop, kept = np.full((len(nodes), len(targets)), np.inf), columns >= 0
        hop[np.repeat(np.arange(len(nodes)), sizes)[kept], columns[kept]] = self.reach.data[entries[kept]]
        return Beat(cells, hop, self.due[targets])

    def utilities(self, missed: Floats) -> Floats:
        """What he expects at each target, given the chance that no guard comes to each cell."""
        return np.bincount(self.cell_target, self.stake * missed, len(self.value)).astype(float)

    @cached_property
    def _by_target(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.cell_target, kind="stable")
        return order, np.searchsorted(self.cell_target[order], np.arange(len(self.value) + 1))


def build_game(scenario: Scenario, settings: AlarmSettings) -> Game:
    layout, targets, chances = layout_of(scenario), settings.chosen_targets(scenario), signals(scenario, settings)
    index, value = {target.id: t for t, target in enumerate(targets)}, np.array([t.value for t in targets], float)
    cells = [(s, index[id], chance) for s, watched in enumerate(chances.values()) for id, chance in watched.items()]
    cell_sensor, cell_target, chance = map(np.array, zip(*sorted(cells), strict=True))
    graph = Graph.of(layout, settings.speed_kmh, settings.closed)
    node = np.array([layout.node_index[target.node or ""] for target in targets])
    # Half the rules' allowance: sums that are rounded another way must still be lawful.
    due = np.array([settings.attack_s(target) for target in targets]) + OVERTIME_S / 2
    posts = None if settings.posts is None else tuple(layout.node_index[id] for id in settings.posts)
    wanted = np.full(graph.size, posts is None)
    wanted[[*node, *(posts or ())]] = True
    game = Game(
        node_ids=[item.id for item in scenario.nodes],
        target_ids=list(index),
        sensor_ids=list(chances),
        graph=graph,
        node=node,
        value=value,
        due=due,
        cell_sensor=cell_sensor,
        cell_target=cell_target,
        stake=value[cell_target] * chance,
        reach=_reach(graph, node, due, wanted),
        coordination=settings.coordination,
        posts=posts,
        guards=len(posts) if posts else settings.guards,
        unwatched=max((target.value for target in settings.unwatched(scenario)), default=0.0),
    )
    _check_beats(game)
    return game


def _reach(graph: Graph, node: Ints, due: Floats, wanted: Flags) -> csr_array:
    if len(node) * int(wanted.sum()) > MOST_REACH:
        # To count them all would take seconds, and a refusal should come at once.
        some = np.random.default_rng(0).permutation(len(node))[:SAMPLED]
        _rows(graph, node[some], due[some], wanted, MOST_REACH * len(some) / len(node))
    return csr_array(vstack(_rows(graph, node, due, wanted, MOST_REACH), format="csr").T)


def _rows(graph: Graph, node: Ints, due: Floats, wanted: Flags, most: float) -> list[csr_array]:
    """One search backwards from each target, which ends at its deadline."""
    parts, entries, chunk = [], 0, 1 + CHUNK_CELLS // graph.size
    for first in range(0, len(node), chunk):
        limits = due[first : first + chunk]
        times = graph.reversed.times_within(node[first : first + chunk], float(limits.max()))
        targets, nodes = np.nonzero((times <= limits[:, None]) & wanted)
        if (entries := entries + len(nodes)) > most:
            raise InputError(TOO_LARGE)
        places = targets.astype(np.int32), nodes.astype(np.int32)
        parts.append(csr_array((np.maximum(times[targets, nodes], INSTANT), places), shape=times.shape))
    return parts


def _check_beats(game: Game) -> None:
    post = int(np.diff(game.reach.indptr).argmax())
    for sensor, cells in game.cells_of(post).items():
        if len(cells) > MOST_IN_BEAT:
            raise InputError(
                f"it is too large: one guard could reach {len(cells):,} targets of sensor {game.sensor_ids[sensor]!r} "
                f"in time, and the limit is {MOST_IN_BEAT:,}. Choose fewer targets, or divide the sensor."
            )
