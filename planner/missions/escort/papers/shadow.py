"""The usual practice: all boats follow one ferry, drawn evenly. The sailings of one vessel are one ferry."""

from collections.abc import Iterator

import numpy as np

from planner.arrays import Floats, Ints
from planner.missions.escort.game import Game
from planner.network.lanes import Voyage, interpolated

# Of routes that keep equally near, the shortest is taken.
TIE = 1e-9


def shadows(game: Game) -> Iterator[Ints]:
    """For each vessel, the route with the least summed distance to it at the step times."""
    vessels: dict[tuple[bool, str], list[Voyage]] = {}
    for ferry, voyage in zip(game.harbour.ferries, game.harbour.voyages, strict=True):
        vessels.setdefault((not ferry.vessel, ferry.vessel or ferry.id), []).append(voyage)
    for voyages in vessels.values():
        yield nearest_route(game, places_at(game.harbour.times, voyages))


def places_at(times: Floats, voyages: list[Voyage]) -> dict[int, Floats]:
    """By number of a step time. A service that falls between two counts at the first."""
    places: dict[int, Floats] = {}
    for voyage in voyages:
        last = int(np.searchsorted(times, voyage.times[-1], side="right"))
        some = np.arange(min(np.searchsorted(times, voyage.times[0]), last - 1), last)
        places |= dict(zip(some.tolist(), interpolated(times[some], voyage.times, voyage.points), strict=True))
    return places


def nearest_route(game: Game, places: dict[int, Floats]) -> Ints:
    moves, stations, first, last = game.moves, game.harbour.stations, min(places), max(places)
    order = np.argsort(moves.head, kind="stable")
    starts = np.searchsorted(moves.head[order], np.arange(game.stations + 1))
    label, costs = np.hypot(*(stations - places[first]).T), []
    for step in range(first, last):
        costs.append(label)
        reached = np.where(game.allowed(step), label[moves.tail] + TIE * moves.length_m, np.inf)
        label = np.minimum.reduceat(reached[order], starts[:-1])
        if step + 1 in places:
            label += np.hypot(*(stations - places[step + 1]).T)
    route = np.full(game.steps, station := int(label.argmin()), np.int32)
    for step in range(last - 1, first - 1, -1):
        ways = order[starts[station] : starts[station + 1]]
        ways = ways[game.allowed(step)[ways]]
        route[step] = ways[(costs[step - first][moves.tail[ways]] + TIE * moves.length_m[ways]).argmin()]
        station = moves.tail[route[step]]
    route[:first] = station
    return route
