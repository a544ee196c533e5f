"""The `routes` mission, as the rest of Watchbill sees it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from planner.missions.habit import Habit, Pick, always
from planner.missions.kind import Kind, Method, Option
from planner.missions.lottery import widened
from planner.missions.routes import draw
from planner.missions.routes.assess import assess
from planner.missions.routes.contest import RoutesContest
from planner.missions.routes.game import Game, build_game
from planner.missions.routes.problems import problems
from planner.missions.routes.settings import RoutesSettings
from planner.missions.streets.habit import HINT, clicked_routes, vehicles
from planner.missions.streets.settings import starter
from planner.scenario.model import Scenario
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step

PAPER_METHODS = ("two-phase", "two-phase-nearest", "uniform", "uniform-nearest")
PAPER_OPTIONS = {
    "budget": Option("How many targets a day sets out to watch. 0 finds the best number.", 0.0, high=100_000),
    "days": Option("How many days are drawn for the lottery.", 100),
}


def _best(game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    # Imported here so that only a process that solves loads HiGHS and numba.
    from planner.missions.routes.best import best

    return best(game, budget, rng)


def _paper(name: str, game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    from planner.missions.routes import two_phase

    spread = two_phase.uniform if name.startswith("uniform") else two_phase.levelled
    return two_phase.run(spread, name.endswith("nearest"), game, budget, rng, options)


def _stakes(scenario: Scenario, settings: RoutesSettings) -> list[Any]:
    targets = sorted(settings.chosen_targets(scenario), key=lambda target: target.id)
    return [[t.id, t.node, t.edge, *map(float, (t.value, t.attacker_penalty, t.loss, t.reward))] for t in targets]


def _clicked(scenario: Scenario, settings: RoutesSettings, units: list[list[Pick]]) -> tuple[Json, Json]:
    """What must be watched is a wish for the plan, and no rule for today's patrol."""
    return {"at_least": None}, {"lottery": always(clicked_routes(scenario, settings, units, settings.shift_s))}


ROUTES = Kind(
    name="routes",
    title="Random street patrols",
    settings=RoutesSettings,
    starter=partial(starter, shift_s=3600),
    problems=problems,
    stakes=_stakes,
    game=build_game,
    methods={"best": Method(_best)} | {name: Method(partial(_paper, name), PAPER_OPTIONS) for name in PAPER_METHODS},
    warming="planner.missions.streets.warming",
    objective="defender_utility",
    maximises=True,
    assess=assess,
    sample=draw.sample,
    patrols=draw.patrols,
    contest=RoutesContest,
    habit=Habit(("targets", "nodes", "edges"), HINT, vehicles, _clicked),
    knobs=("vehicles", "shift_s", "speed_kmh"),
    carry=lambda scenario, settings, strategy: {"lottery": widened(strategy["lottery"], settings.vehicles, idle=True)},
)
