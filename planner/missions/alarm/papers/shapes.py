"""The site as a plain two-way graph, for the methods that need it to have a certain shape."""

from planner.errors import InputError
from planner.missions.alarm.game import Game

Links = list[dict[int, float]]
"""By node: the seconds to each neighbour."""


def two_way_links(game: Game, refusal: str) -> Links:
    graph = game.graph
    links: Links = [{} for _ in range(graph.size)]
    for tail, head, seconds in zip(graph.tail.tolist(), graph.head.tolist(), graph.time.tolist(), strict=True):
        if tail != head:
            links[tail][head] = min(seconds, links[tail].get(head, seconds))
    if any(links[head].get(tail) != seconds for tail, near in enumerate(links) for head, seconds in near.items()):
        raise InputError(f"this site has one-way streets, and {refusal}")
    return links


def explore(links: Links, root: int, cut: tuple[int, int] | None = None) -> dict[int, int]:
    """The nodes joined to `root`, depth first, each with the node before it (-1 for the root)."""
    before, stack = dict[int, int](), [(root, -1)]
    while stack:
        node, parent = stack.pop()
        if node not in before:
            before[node] = parent
            stack += [(other, node) for other in links[node] if cut not in ((node, other), (other, node))]
    return before
