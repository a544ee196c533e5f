"""Draws one day from a strategy, and times it."""

import random
from collections.abc import Iterator

from planner.missions import lottery
from planner.missions.routes.settings import RoutesSettings
from planner.missions.streets.rules import Rules
from planner.missions.streets.tracks import patrol_of
from planner.patrols.patrol import Patrol
from planner.scenario.model import Scenario
from planner.scenario.values import Json


def sample(scenario: Scenario, settings: RoutesSettings, strategy: Json, rng: random.Random) -> Json:
    return {"routes": lottery.draw(lottery.read_lottery(strategy.get("lottery"), settings.vehicles), rng)}


def patrols(scenario: Scenario, settings: RoutesSettings, day: Json, only: str | None) -> Iterator[Patrol]:
    yield patrol_of(scenario, settings, Rules(scenario, settings, settings.shift_s), day)
