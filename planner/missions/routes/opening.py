"""A first lottery at once, with no compiling and no table: each vehicle drives to one target and back."""

import numpy as np

from planner.arrays import Ints
from planner.missions.routes.game import Game
from planner.missions.streets.ground import Day

MOST_DAYS = 40


def _there_and_back(game: Game, target: int, out: Ints, back: Ints) -> list[int]:
    graph, arcs = game.graph, game.arcs_watching(target)
    arc = int(arcs[game.round_trips[arcs].argmin()])
    home = graph.reversed.path(back, int(graph.head[arc]))[::-1]
    return [*graph.path(out, int(graph.tail[arc])), arc, *home]


def opening_days(game: Game) -> list[Day]:
    """The day of rest, and days that share out the targets with a floor and the most valuable ones."""
    graph = game.graph
    out, back = graph.quickest(game.depot)[1], graph.reversed.quickest(game.depot)[1]
    wanted = [int(t) for t in np.lexsort((-game.value, -game.floor)) if game.reachable[t]]
    days = [game.day([])]
    while wanted and len(days) <= MOST_DAYS:
        day = game.day([])
        while wanted and len(day.walks) < game.vehicles:
            day = game.day([*day.walks, np.array(_there_and_back(game, wanted[0], out, back))])
            wanted = [target for target in wanted if not day.watched[target]]
        days.append(day)
    return days
