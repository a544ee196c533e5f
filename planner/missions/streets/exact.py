"""Lists every set of targets that a day can watch, where there are few enough."""

from bisect import bisect_left
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from planner.arrays import Flags, Ints
from planner.missions.streets.ground import Day, Ground

MOST_TARGETS = 15
MOST_MOVES = 8_000_000


class AllDays:
    """Quickest paths over (place, targets watched so far). A set of targets is a bit mask.

    A place is the depot or a node where a target can be watched. A move joins two places: one arc that
    watches something or ends at the depot, with the blind arcs that lead to it.
    """

    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self._targets = np.flatnonzero(ground.reachable)
        self._sets = 1 << len(self._targets)
        self._moves: dict[tuple[int, int, int], tuple[float, list[int]]] = {}

    def feasible(self) -> bool:
        """Finds the moves, unless there would be too many states."""
        if len(self._targets) > MOST_TARGETS:
            return False
        ground, graph = self._ground, self._ground.graph
        bits = np.zeros(len(ground.targets), dtype=np.int64)
        bits[self._targets] = 1 << np.arange(len(self._targets))
        # A node target is credited on arrival: a closed walk arrives at every node that it touches.
        arcs, targets = ground.watches.nonzero()
        credited = (ground.node[targets] < 0) | (ground.node[targets] == graph.head[arcs])
        mask = np.bincount(arcs[credited], bits[targets[credited]], len(graph.time)).astype(np.int64)
        last_arcs = (mask > 0) | (graph.head == ground.depot)
        self._places = list(dict.fromkeys([ground.depot, *graph.head[last_arcs].tolist()]))
        blind = graph.barring(last_arcs)
        for start, node in enumerate(self._places):
            times, last = blind.quickest(node)
            for arc in np.flatnonzero(last_arcs & np.isfinite(times[graph.tail])):
                key = start, self._places.index(graph.head[arc]), int(mask[arc])
                time = float(times[graph.tail[arc]] + graph.time[arc])
                if time <= ground.limit_s and time < self._moves.get(key, (np.inf,))[0]:
                    self._moves[key] = time, [*graph.path(last, int(graph.tail[arc])), int(arc)]
        return len(self._moves) * self._sets <= MOST_MOVES

    def find(self) -> tuple[list[int], Flags]:
        """(the sets that some day watches exactly, the same as rows over all targets)."""
        self._search()
        self._allow(self._ground.limit_s)
        sets = np.flatnonzero(self._by_vehicles[-1])
        covers = np.zeros((len(sets), len(self._ground.targets)), dtype=bool)
        covers[:, self._targets] = sets[:, None] >> np.arange(len(self._targets)) & 1
        return sets.tolist(), covers

    def quickest_sweep(self) -> Day:
        """The day that watches every target in reach with the shortest longest route."""
        self._search()
        limits = np.unique(self._times[: self._sets]).tolist()
        self._allow(limits[bisect_left(limits, True, key=self._allow)])
        return self.day(self._sets - 1)

    def _search(self) -> None:
        self._times, self._before = dijkstra(
            self._states(), indices=0, return_predecessors=True, limit=self._ground.limit_s
        )

    def _allow(self, limit_s: float) -> bool:
        """Combines the routes within a limit into days, and says whether one of those watches everything."""
        one_route = self._times[: self._sets] <= limit_s
        self._route_sets = np.flatnonzero(one_route)
        self._by_vehicles = [np.arange(self._sets) == 0]
        for _ in range(min(self._ground.vehicles, len(self._targets))):
            self._by_vehicles.append(_unions(self._by_vehicles[-1], one_route))
        return bool(self._by_vehicles[-1][-1])

    def day(self, wanted: int) -> Day:
        """A day that watches exactly this set, with as few vehicles as can."""
        walks = []
        while wanted:
            vehicles = next(n for n, possible in enumerate(self._by_vehicles) if possible[wanted])
            rests = np.flatnonzero(self._by_vehicles[vehicles - 1])
            rests = rests[(rests | wanted) == wanted]
            routes = self._route_sets[(self._route_sets | wanted) == wanted]
            for route in routes[np.argsort(self._times[routes], kind="stable")]:
                if len(completing := rests[(rests | route) == wanted]):
                    walks.append(self._walk(int(route)))
                    wanted = int(completing[0])
                    break
        return self._ground.day(walks)

    def _states(self) -> csr_array:
        """State `place * sets + watched`. Two moves may lead to one state; Dijkstra takes the quicker."""
        watched = np.arange(self._sets, dtype=np.int32)[:, None]
        heads, times, widths = [], [], []
        for place in range(len(self._places)):
            moves = [(end, mask, time) for (start, end, mask), (time, _) in self._moves.items() if start == place]
            end, mask, time = np.array(moves).reshape(-1, 3).T
            heads.append((end.astype(np.int32) * self._sets + (watched | mask.astype(np.int32))).ravel())
            times.append(np.tile(time, self._sets))
            widths.append(len(moves))
        starts = np.concatenate([[0], np.cumsum(np.repeat(widths, self._sets))]).astype(np.int32)
        return csr_array((np.concatenate(times), np.concatenate(heads), starts), shape=(len(starts) - 1,) * 2)

    def _walk(self, watched: int) -> Ints:
        states = [watched]
        while states[-1]:
            states.append(int(self._before[states[-1]]))
        arcs: list[int] = []
        for (start, had), (end, has) in pairwise(divmod(state, self._sets) for state in reversed(states)):
            arcs += min(move for key, move in self._moves.items() if key[:2] == (start, end) and had | key[2] == has)[1]
        return np.array(arcs)


def _unions(first: Flags, second: Flags) -> Flags:
    """Which sets are the union of one from each family, by Möbius inversion over subsets."""
    counts = _subset_sums(first.astype(np.int64), 1) * _subset_sums(second.astype(np.int64), 1)
    return _subset_sums(counts, -1) > 0


def _subset_sums(values: Ints, sign: int) -> Ints:
    for bit in range(len(values).bit_length() - 1):
        halves = values.reshape(-1, 2, 1 << bit)
        halves[:, 1] += sign * halves[:, 0]
    return values
