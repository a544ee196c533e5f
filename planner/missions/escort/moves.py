"""Every move that a boat can sail in one step."""

import heapq
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.arrays import Floats, Ints
from planner.errors import InputError
from planner.missions.escort.harbour import Harbour
from planner.network.layout import distances_along

TIE_M = 1e-6
MOST_MOVES, MOST_ARCS, MOST_POINTS = 200_000, 30_000_000, 5_000_000
TOO_MANY = (
    "the boats have too many ways to move. Set the stations further apart (spacing_m), "
    "plan a shorter shift, or pick fewer lanes."
)

Links = list[list[tuple[int, float, Floats]]]


@dataclass(frozen=True, eq=False)
class Moves:
    """Move s stays at station s. Move m is the rows `starts[m] : starts[m + 1]` of `shares` and `points`."""

    tail: Ints
    head: Ints
    length_m: Floats
    starts: Ints
    shares: Floats
    stored: Floats
    """The points in the scenario's coordinates."""
    points: Floats
    """Those back on the plane, so that a solver sees the very points that a plan is scored by."""

    def __len__(self) -> int:
        return len(self.tail)

    def written(self, move: int) -> list[list[float]]:
        rows = slice(self.starts[move], self.starts[move + 1])
        return list(np.column_stack([self.shares[rows], self.stored[rows]]).tolist())


def list_moves(harbour: Harbour) -> Moves:
    stations, most = harbour.stations, min(MOST_MOVES, MOST_ARCS // (len(harbour.times) - 1))
    links: Links = [[] for _ in stations]
    for part in harbour.parts:
        for tail, head, line in ((part.tail, part.head, part.line), (part.head, part.tail, part.line[::-1])):
            if not any(np.array_equal(line, known) for _, _, known in links[tail]):
                links[tail].append((head, part.length_m, line))
    found = [(station, station, 0.0, stations[[station, station]]) for station in range(len(stations))]
    size = 0
    for tail in range(len(stations)):
        for head, length, line in _ways(links, tail, stations[[tail]], float(harbour.reach_m.max())):
            found.append((tail, head, length, line))
            if len(found) > most or (size := size + len(line)) > MOST_POINTS:
                raise InputError(TOO_MANY)
    tails, heads, lengths, lines = zip(*found, strict=True)
    runs = [distances_along(line) for line in lines]
    shares = np.concatenate([run / run[-1] if run[-1] else [0.0, 1.0] for run in runs])
    stored = harbour.plane.to_scenario(np.concatenate(lines))
    starts, points = np.cumsum([0, *map(len, lines)]), np.ascontiguousarray(harbour.plane.to_metres(stored))
    return Moves(np.array(tails), np.array(heads), np.array(lengths), starts, shares, stored, points)


def _ways(links: Links, source: int, start: Floats, reach_m: float) -> Iterator[tuple[int, float, Floats]]:
    """Every shortest way from a station, ties included: its end, length and line."""
    least, queue = {}, [(0.0, source)]
    while queue:
        length, station = heapq.heappop(queue)
        if station not in least:
            least[station] = length
            for head, more, _ in links[station]:
                if length + more <= reach_m:
                    heapq.heappush(queue, (length + more, head))
    stack = [(source, 0.0, start)]
    while stack:
        station, length, line = stack.pop()
        for head, more, onward in links[station]:
            if length + more <= least.get(head, -np.inf) + TIE_M:
                stack.append((head, length + more, longer := np.concatenate([line, onward[1:]])))
                yield head, least[head], longer
