"""The `sweep` mission, as the rest of Watchbill sees it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from planner import wording
from planner.missions.habit import Habit, Pick, RuleBroken
from planner.missions.kind import Kind, Method
from planner.missions.lottery import widened
from planner.missions.streets.ground import Ground, build_ground
from planner.missions.streets.habit import HINT, clicked_routes, vehicles
from planner.missions.streets.rules import Rules
from planner.missions.streets.settings import DepotSettings, starter
from planner.missions.streets.tracks import patrol_of
from planner.missions.sweep.assess import assess
from planner.missions.sweep.problems import problems
from planner.scenario.items import Ref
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


def _clicked(scenario: Scenario, settings: DepotSettings, units: list[list[Pick]]) -> tuple[Json, Json]:
    routes, rules = clicked_routes(scenario, settings, units), Rules(scenario, settings)
    nodes, edges = {node for route in routes for node in rules.driven(route)[0]}, set().union(*routes)
    if missed := [one for one in settings.chosen_targets(scenario) if one.node not in nodes and one.edge not in edges]:
        raise RuleBroken(
            f"no route passes {wording.some([one.label for one in missed], 3)}", Ref("targets", missed[0].id)
        )
    return {}, {"routes": routes}


SWEEP = Kind(
    name="sweep",
    title="Sweep of every target",
    settings=DepotSettings,
    starter=starter,
    problems=problems,
    stakes=_stakes,
    game=build_ground,
    methods={name: Method(partial(_run, name)) for name in ("best", "tour-split", "nearest-neighbour")},
    warming="planner.missions.streets.warming",
    objective="longest_s",
    maximises=False,
    habit=Habit(("targets", "nodes", "edges"), HINT, vehicles, _clicked),
    knobs=("vehicles", "speed_kmh"),
    carry=lambda scenario, settings, strategy: widened([strategy], settings.vehicles, idle=True)[0],
    assess=assess,
    sample=lambda scenario, settings, strategy, rng: {"routes": strategy["routes"]},
    patrols=lambda scenario, settings, day, only: iter([patrol_of(scenario, settings, Rules(scenario, settings), day)]),
)
