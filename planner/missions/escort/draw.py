"""Draws a day from a strategy, and lays its boats and the ferries on the map's plane."""

import random
from collections.abc import Iterator

import numpy as np

from planner.arrays import Ints
from planner.missions.escort.harbour import Harbour, harbour_of
from planner.missions.escort.rules import read_days
from planner.missions.escort.settings import EscortSettings
from planner.missions.lottery import Routes, draw, read_lottery
from planner.network.globe import Globe
from planner.network.lanes import LaneLine, voyage
from planner.network.layout import Layout, layout_of, spans
from planner.patrols.passages import sail
from planner.patrols.patrol import Escort, Patrol
from planner.scenario.memo import by_identity
from planner.scenario.model import Anchor, Scenario
from planner.scenario.values import Json


def sample(scenario: Scenario, settings: EscortSettings, strategy: Json, rng: random.Random) -> Json:
    lottery = read_lottery(strategy.get("lottery"), settings.boats)
    if strategy.get("sampling") == "markov":
        lottery = [(1.0, markov_day(strategy["moves"], lottery, rng))]
    day: Ints = np.array(draw(lottery, rng))
    used, routes = np.unique(day, return_inverse=True)
    return {"moves": [strategy["moves"][move] for move in used], "routes": routes.reshape(day.shape).tolist()}


def markov_day(moves: list[list[list[float]]], lottery: list[tuple[float, Routes]], rng: random.Random) -> Routes:
    """Each joint move is drawn in proportion to the flow that leaves the boats' present stations."""
    chances, days = (np.array(column) for column in zip(*lottery, strict=True))
    start = np.unique([move[0][1:] for move in moves], axis=0, return_inverse=True)[1].ravel()
    alike, drawn = np.arange(len(days)), []
    for step in range(days.shape[2]):
        (day,) = rng.choices(alike.tolist(), chances[alike].tolist())
        drawn.append(days[day, :, step])
        if step + 1 < days.shape[2]:
            stations = start[days[:, :, step + 1]]
            alike = np.flatnonzero((stations == stations[day]).all(axis=1))
    return list(np.array(drawn).T.tolist())


@by_identity
def _escort(harbour: Harbour, layout: Layout, anchor: Anchor | None) -> Escort:
    settings, lines = harbour.settings, {lane.id: LaneLine.of(lane, layout.plane) for lane in harbour.lanes}
    voyages = (voyage(ferry, lines[ferry.lane], settings.start_s, settings.duration_s) for ferry in harbour.ferries)
    globe = Globe(layout.plane, anchor)
    return Escort(settings.radius_m, tuple(harbour.lanes), lines, tuple(harbour.ferries), tuple(voyages), globe)


def patrols(scenario: Scenario, settings: EscortSettings, day: Json, only: str | None) -> Iterator[Patrol]:
    harbour, layout, tracks = harbour_of(scenario, settings), layout_of(scenario), []
    lottery = [{"probability": 1, "routes": day.get("routes")}]
    (starts, shares, points), _, (routes,) = read_days(harbour, {"moves": day.get("moves"), "lottery": lottery})
    points = layout.plane.to_metres(harbour.plane.to_scenario(points))
    escort = _escort(harbour, layout, scenario.anchor)
    for number, route in enumerate(routes, 1):
        sizes = np.diff(starts)[route] - 1
        rows, step = spans(starts[route] + 1, sizes), np.repeat(np.arange(len(route)), sizes)
        times = np.r_[0, harbour.times[step] + shares[rows] * np.diff(harbour.times)[step]]
        tracks.append(sail(escort, f"Boat {number}", times, points[np.r_[starts[route[0]], rows]]))
    yield Patrol(layout, settings.start_s, tuple(tracks), escort=escort)
