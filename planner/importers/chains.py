"""Turns lines that share vertices into nodes and edges, with each chain between junctions as one edge."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator
from typing import NamedTuple

import numpy as np

from planner.network.plane import EARTH
from planner.scenario.items import Edge, Node
from planner.scenario.values import Point


class Traits(NamedTuple):
    """What must agree for two lines to be one street."""

    name: str | None = None
    oneway: bool = False
    speed_kmh: float | None = None
    road: str | None = None
    roundabout: bool = False


class Line(NamedTuple):
    source: str
    """The start of its edges' ids."""
    nodes: list[str]
    points: list[Point]
    traits: Traits

    def part(self, first: int, last: int) -> "Line":
        return Line(self.source, self.nodes[first : last + 1], self.points[first : last + 1], self.traits)

    def flipped(self) -> "Line":
        return Line(self.source, self.nodes[::-1], self.points[::-1], self.traits)


def build_streets(
    lines: list[Line], junctions: Container[str] = (), taken: Container[str] = ()
) -> tuple[list[Node], list[Edge]]:
    """Lines are on the globe. `junctions` must stay nodes, and `taken` are edge ids already in use."""
    chains = list(_merged(list(_cut(lines, junctions)), junctions))
    nodes: dict[str, Node] = {}
    edges, numbers = [], Counter[str]()
    for chain, length_m in zip(chains, _lengths(chains), strict=True):
        for end in (0, -1):
            if (id := chain.nodes[end]) not in nodes:
                nodes[id] = Node(id=id, x=chain.points[end][0], y=chain.points[end][1])
        numbers[chain.source] += 1
        while (id := f"{chain.source}.{numbers[chain.source]}") in taken:
            numbers[chain.source] += 1
        edges.append(
            Edge(
                id=id,
                from_node=chain.nodes[0],
                to_node=chain.nodes[-1],
                path=tuple(chain.points[1:-1]),
                length_m=length_m,
                **chain.traits._asdict(),
            )
        )
    return list(nodes.values()), edges


def _cut(lines: list[Line], junctions: Container[str]) -> Iterator[Line]:
    uses = Counter(node for line in lines for node in line.nodes)
    for line in lines:
        first = 0
        for index, node in enumerate(line.nodes[1:], 1):
            if uses[node] > 1 or node in junctions or index == len(line.nodes) - 1:
                yield line.part(first, index)
                first = index


def _merged(pieces: list[Line], junctions: Container[str]) -> Iterator[Line]:
    meeting: dict[str, list[int]] = defaultdict(list)
    for index, piece in enumerate(pieces):
        meeting[piece.nodes[0]].append(index)
        meeting[piece.nodes[-1]].append(index)
    used = [False] * len(pieces)

    def extend(chain: Line, with_the_flow: bool) -> None:
        while len(there := meeting[end := chain.nodes[-1]]) == 2 and end not in junctions:
            other = next((index for index in there if not used[index]), None)
            if other is None or pieces[other].traits != chain.traits:
                return
            starts_here = pieces[other].nodes[0] == end
            if chain.traits.oneway and starts_here != with_the_flow:
                return
            piece, used[other] = pieces[other] if starts_here else pieces[other].flipped(), True
            chain.nodes.extend(piece.nodes[1:])
            chain.points.extend(piece.points[1:])

    for index, piece in enumerate(pieces):
        if not used[index]:
            used[index] = True
            chain = piece.flipped()
            extend(chain, with_the_flow=False)
            chain = chain.flipped()
            extend(chain, with_the_flow=True)
            yield chain


def _lengths(chains: list[Line]) -> list[float]:
    """On the ellipsoid, to the centimetre."""
    if not chains:
        return []
    lon, lat = np.array([v for chain in chains for point in chain.points for v in point]).reshape(-1, 2).T
    owner = np.repeat(np.arange(len(chains)), [len(chain.points) for chain in chains])
    # Lists, because pyproj mistakes an array of one for a scalar.
    steps = np.array(EARTH.line_lengths(lon.tolist(), lat.tolist())) * (owner[1:] == owner[:-1])
    return np.bincount(owner[1:], steps).round(2).tolist()  # type: ignore[no-any-return]
