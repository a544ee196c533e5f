"""The best single route on a line, on a cycle, or from the centre of a star."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from planner.errors import InputError
from planner.missions.alarm.game import Beat, Game, Route
from planner.missions.alarm.papers.shapes import Links, explore, two_way_links
from planner.solving.budget import Budget

REFUSAL = "`single-route` is for lines, cycles and the centres of stars. Use the method `best`."


class SingleRoute:
    def __init__(self, game: Game) -> None:
        self._game, self._links = game, two_way_links(game, REFUSAL)

    def suits(self, post: int) -> bool:
        return _is_star(self._links, post) or all(len(self._links[node]) <= 2 for node in explore(self._links, post))

    def route(self, post: int, beat: Beat, budget: Budget) -> Route:
        """Drops the cheapest targets until one route covers the rest."""
        if not self.suits(post):
            raise InputError(f"the site has another shape around post {self._game.node_ids[post]!r}, and {REFUSAL}")
        nodes = self._game.node[self._game.cell_target[beat.cells]].tolist()
        cover: Callable[[list[int]], Route | None] = partial(_from_centre, beat, nodes)
        if not _is_star(self._links, post):
            place = {node: number for number, node in enumerate(_around(self._links, post))}
            cover = partial(_outwards, beat, [place[node] for node in nodes], budget)
        dearest = np.argsort(-self._game.stake[beat.cells], kind="stable").tolist()
        # What covers some targets covers fewer too, so the count can be found by halving.
        best: Route = (dearest[0],)
        low, high = 1, len(dearest)
        while low < high:
            middle = (low + high + 1) // 2
            if route := cover(dearest[:middle]):
                best, low = route, middle
            else:
                high = middle - 1
        return best


def _is_star(links: Links, centre: int) -> bool:
    return all(len(links[leaf]) == 1 for leaf in links[centre])


def _around(links: Links, post: int) -> list[int]:
    """From the post out to one end, and then from the other end back in. A cycle is walked once round."""
    before = explore(links, post)
    nodes = list(before)
    arms = [number for number, node in enumerate(nodes) if before[node] == post]
    return nodes if len(arms) < 2 else [*nodes[: arms[1]], *nodes[arms[1] :][::-1]]


def _from_centre(beat: Beat, nodes: list[int], stops: list[int]) -> Route | None:
    """Each spoke is a job that must be over, back at the centre, by its deadline plus its own length."""
    due = {node: min(beat.due[stop] for stop in stops if nodes[stop] == node) for node in {nodes[s] for s in stops}}
    spoke = beat.hop[-1]
    route = sorted(stops, key=lambda stop: (spoke[stop] > 1e-200, due[nodes[stop]] + spoke[stop], nodes[stop]))
    return tuple(route) if (np.cumsum(beat.hop[[-1, *route[:-1]], route]) <= beat.due[route]).all() else None


def _outwards(beat: Beat, place: list[int], budget: Budget, stops: list[int]) -> Route | None:
    """The visited stops are always some from each end of the order, so a state is how many, and which came last."""
    order, hop, due = sorted(stops, key=place.__getitem__), beat.hop, beat.due
    states: dict[tuple[int, int], tuple[float, Route]] = {(0, -1): (0.0, ())}
    for done in range(len(order)):
        grown: dict[tuple[int, int], tuple[float, Route]] = {}
        for (ahead, at), (clock, route) in states.items():
            for key in ((ahead + 1, order[ahead]), (ahead, order[ahead - done - 1])):
                if (then := clock + hop[at, key[1]]) <= due[key[1]] and then < grown.get(key, (math.inf,))[0]:
                    grown[key] = then, (*route, key[1])
        if not (states := grown) or budget.over():
            return None
    return min(states.values())[1]
