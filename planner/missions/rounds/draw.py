"""Draws a shift from a chain, and lays it on the streets."""

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np

from planner.errors import InputError
from planner.missions.rounds.game import Game, build_game
from planner.missions.rounds.rules import read_chain, read_visits
from planner.missions.rounds.settings import RoundsSettings
from planner.network.layout import layout_of
from planner.network.ways import Ways, ways_of
from planner.patrols.driving import timed_points
from planner.patrols.patrol import Leg, Patrol, Round, Stop, Track
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds


def sample(scenario: Scenario, settings: RoundsSettings, strategy: Json, rng: random.Random) -> Json:
    """It starts where an endless walk, joined at a random moment, would next arrive."""
    if settings.shift_fault:
        raise InputError(settings.shift_fault)
    game = build_game(scenario, settings)
    chain = read_chain(game, strategy)
    lengths, starts = chain.lengths(game), chain.starts.tolist()
    move = rng.choices(range(len(lengths)), (chain.shares[chain.tail] * chain.chance * lengths).tolist())[0]
    states, left = list[int](), settings.shift_s / settings.step_s + 1e-9
    while left >= 0 or len(states) < 2:
        states.append(state := int(chain.head[move]))
        moves = range(starts[state], starts[state + 1])
        move = rng.choices(moves, chain.chance[moves.start : moves.stop].tolist())[0]
        left -= lengths[move]
    return {"round": [game.targets[at].id for at in chain.where[states].tolist()]}


def patrols(scenario: Scenario, settings: RoundsSettings, day: Json, only: str | None) -> Iterator[Patrol]:
    game, layout = build_game(scenario, settings), layout_of(scenario)
    visits = read_visits(game, day.get("round"), "visits")
    for number in np.flatnonzero(visits[1:] == visits[:-1]):
        raise InputError(f"visit {number + 2} is at the same target as the one before")
    times = np.r_[0, np.cumsum(game.steps[visits[:-1], visits[1:]])] * game.step_s
    points = layout.places(game.targets)
    track = _track(game, ways_of(layout, settings.speed_kmh, settings.closed), visits.tolist(), times.tolist())
    walked = Round(game.targets, points, visits, times, lambda idle_s: game.gain(idle_s / game.step_s))
    yield Patrol(layout, clock_seconds(settings.start), (track,), round=walked)


def _track(game: Game, ways: Ways, visits: list[int], times: list[float]) -> Track:
    """She eases her pace, so as to arrive on the step."""
    layout, between = ways.layout, lru_cache(None)(ways.between)
    nodes, legs, stops = [layout.node_index[target.node or ""] for target in game.targets], list[Leg](), list[Stop]()
    for number, (at, time_s) in enumerate(zip(visits, times, strict=True)):
        edges, reached = between(nodes[visits[number - 1]], nodes[at]) if number else ([], [])
        if edges:
            along = np.r_[0, np.cumsum(ways.seconds[edges] + 1e-9)]
            passed = pairwise((times[number - 1] + along / along[-1] * (time_s - times[number - 1])).tolist())
            for edge, node, span in zip(edges, reached, passed, strict=True):
                legs.append(Leg(edge, bool(layout.head[edge] == node), *span))
        target, (x, y) = game.targets[at], layout.node_xy[nodes[at]].tolist()
        stops.append(Stop(time_s, len(legs) - 1, target.id, target.label, target.instructions, x, y))
    # Between two targets at one junction she stands still, which no leg tells.
    moments, points = timed_points(layout, legs) if legs else (np.empty(0), np.empty((0, 2)))
    moments, first = np.unique(np.r_[times, moments].round(6), return_index=True)
    points = np.vstack([layout.node_xy[nodes][visits], points])[first]
    length_m = float(layout.length_m[[leg.edge for leg in legs]].sum())
    return Track("Guard", stops[0].name, moments, points, tuple(legs), tuple(stops), length_m)
