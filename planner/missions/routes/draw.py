"""Draws one day from a strategy, and times it."""

import random
from collections.abc import Iterator

from planner.missions import lottery
from planner.missions.routes.assess import Rules
from planner.missions.routes.settings import RoutesSettings
from planner.network.layout import layout_of
from planner.network.survey import place_name
from planner.patrols.patrol import Patrol, drive
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds


def sample(scenario: Scenario, settings: RoutesSettings, strategy: Json, rng: random.Random) -> Json:
    return {"routes": lottery.draw(lottery.read_lottery(strategy.get("lottery"), settings.vehicles), rng)}


def patrols(scenario: Scenario, settings: RoutesSettings, day: Json, only: str | None) -> Iterator[Patrol]:
    layout, rules = layout_of(scenario), Rules(scenario, settings)
    depot, seconds = layout.node_index[settings.depot], layout.seconds(settings.speed_kmh)
    targets = settings.chosen_targets(scenario)
    base, tracks = place_name(layout, depot) or "the depot", []
    for number, route in enumerate(lottery.read_routes(day.get("routes"), settings.vehicles, "the day"), 1):
        rules.visited(route)
        edges = [layout.edge_index[id] for id in route]
        tracks.append(drive(layout, f"Vehicle {number}", base, depot, edges, seconds, targets if edges else ()))
    yield Patrol(layout, clock_seconds(settings.start), tuple(tracks))
