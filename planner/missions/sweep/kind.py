"""The `sweep` mission, as the rest of Watchbill sees it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from planner.missions.kind import Kind, Method
from planner.missions.streets.ground import Ground, build_ground
from planner.missions.streets.rules import Rules
from planner.missions.streets.settings import DepotSettings, starter
from planner.missions.streets.tracks import patrol_of
from planner.missions.sweep.assess import assess
from planner.missions.sweep.problems import problems
from planner.scenario.model import Scenario
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step


def _run(name: str, ground: Ground, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    # Imported here so that only a process that solves loads HiGHS and numba.
    from planner.missions.sweep.methods import run

    return run(name, ground, budget, rng)


def _stakes(scenario: Scenario, settings: DepotSettings) -> list[Any]:
    return sorted([target.id, target.node, target.edge] for target in settings.chosen_targets(scenario))


SWEEP = Kind(
    name="sweep",
    title="Sweep of every target",
    settings=DepotSettings,
    starter=starter,
    problems=problems,
    stakes=_stakes,
    game=build_ground,
    methods={name: Method(partial(_run, name)) for name in ("best", "tour-split", "nearest-neighbour")},
    objective="longest_s",
    maximises=False,
    has_attacker=False,
    assess=assess,
    sample=lambda scenario, settings, strategy, rng: {"routes": strategy["routes"]},
    patrols=lambda scenario, settings, day, only: iter([patrol_of(scenario, settings, Rules(scenario, settings), day)]),
)
