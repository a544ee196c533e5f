"""Turns lines that share vertices into nodes and edges, with each chain between junctions as one edge."""

from collections import Counter, defaultdict
from collections.abc import Collection, Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from planner import limits
from planner.network.plane import EARTH
from planner.scenario.edits import fresh_ids
from planner.scenario.items import Edge, Node
from planner.scenario.values import Point

# Starts the id of a vertex that the file does not name. Those that become junctions get a proper one.
UNNAMED = "\0"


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
    level: int = 0
    """Above 0 for a bridge, below 0 for a tunnel."""
    stated: tuple[float, float] | None = None
    """(the length that the file gives, the drawn length that it goes with). A part has its share."""
    whole: bool = False
    """Whether it is a street as it stands, which keeps its id and its two junctions."""

    def part(self, first: int, last: int) -> "Line":
        return self.through(self.nodes[first : last + 1], self.points[first : last + 1])

    def flipped(self) -> "Line":
        return self.through(self.nodes[::-1], self.points[::-1])

    def through(self, nodes: list[str], points: list[Point]) -> "Line":
        return Line(self.source, nodes, points, *self[3:])


def build_streets(
    lines: list[Line], junctions: Collection[str] = (), taken: Collection[str] = (), on_globe: bool = True
) -> tuple[list[Node], list[Edge]]:
    """`junctions` must stay nodes, and `taken` are edge ids already in use."""
    chains = list(_merged(list(_cut(lines, junctions)), junctions))
    spare = fresh_ids("j", {*junctions, *(chain.nodes[end] for chain in chains for end in (0, -1))})
    nodes: dict[str, Node] = {}
    edges, numbers, used = [], Counter[str](), set(taken)
    for chain, drawn_m in zip(chains, lengths([chain.points for chain in chains], on_globe), strict=True):
        for end in (0, -1):
            if (id := chain.nodes[end]) not in nodes:
                x, y = chain.points[end]
                nodes[id] = Node(id=next(spare) if id.startswith(UNNAMED) else id, x=x, y=y)
        id = chain.source if chain.whole else ""
        while not id or id in used:
            numbers[chain.source] += 1
            id = f"{chain.source}.{numbers[chain.source]}"
        used.add(id)
        edges.append(
            Edge(
                id=id,
                from_node=nodes[chain.nodes[0]].id,
                to_node=nodes[chain.nodes[-1]].id,
                path=tuple(chain.points[1:-1]),
                length_m=round(drawn_m, 2) if chain.stated is None else _share(*chain.stated, drawn_m),
                bridge=chain.level != 0,
                **chain.traits._asdict(),
            )
        )
    return list(nodes.values()), edges


def least_edges(lines: list[Line]) -> int:
    """Half of all the ends that meet at junctions. Only a large drawing is counted."""
    if sum(len(line.nodes) - 1 for line in lines) <= limits.ITEMS["edges"].most:
        return 0
    ends = Counter(node for line in lines for node in line.nodes[:-1] + line.nodes[1:])
    return sum(count for count in ends.values() if count != 2) // 2


def check_edges(count: int) -> None:
    limit = limits.ITEMS["edges"]
    limit._replace(refusal="its lines make more edges than {limit}", boxed=True).check(count)


def _share(stated_m: float, whole_m: float, part_m: float) -> float:
    return stated_m if not whole_m or abs(part_m - whole_m) < 1e-6 else round(stated_m * part_m / whole_m, 2)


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

    def extended(chain: Line, with_the_flow: bool) -> Line:
        while len(there := meeting[end := chain.nodes[-1]]) == 2 and end not in junctions:
            other = next((index for index in there if not used[index]), None)
            if other is None or pieces[other].traits != chain.traits or pieces[other].whole or pieces[other].stated:
                break
            starts_here = pieces[other].nodes[0] == end
            if chain.traits.oneway and starts_here != with_the_flow:
                break
            piece, used[other] = pieces[other] if starts_here else pieces[other].flipped(), True
            chain.nodes.extend(piece.nodes[1:])
            chain.points.extend(piece.points[1:])
            chain = chain._replace(level=piece.level) if piece.level else chain
        return chain

    for index, piece in enumerate(pieces):
        if not used[index]:
            used[index] = True
            if piece.whole or piece.stated:
                yield piece
            else:
                yield extended(extended(piece.flipped(), with_the_flow=False).flipped(), with_the_flow=True)


def lengths(paths: Sequence[Sequence[Point]], on_globe: bool) -> list[float]:
    """In metres: on the ellipsoid, or on a site's own plane."""
    if not paths:
        return []
    x, y = np.array([v for path in paths for point in path for v in point]).reshape(-1, 2).T
    owner = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    # Lists, because pyproj mistakes an array of one for a scalar.
    steps = np.array(EARTH.line_lengths(x.tolist(), y.tolist())) if on_globe else np.hypot(np.diff(x), np.diff(y))
    return np.bincount(owner[1:], steps * (owner[1:] == owner[:-1])).tolist()  # type: ignore[no-any-return]
