"""The `escort` mission, as the rest of Watchbill sees it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from planner.missions.escort import defaults, draw
from planner.missions.escort.assess import assess
from planner.missions.escort.contest import EscortContest
from planner.missions.escort.game import Game, build_game
from planner.missions.escort.habit import HABIT
from planner.missions.escort.harbour import harbour_of, suggested
from planner.missions.escort.problems import problems
from planner.missions.escort.settings import EscortSettings
from planner.missions.kind import Kind, Method, Option
from planner.missions.lottery import widened
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds
from planner.solving.budget import Budget
from planner.solving.step import Step

SAMPLING = Option(
    "How a day is drawn: whole from the plan's list, or step by step, which gives more kinds of day.",
    "decomposition",
    ("decomposition", "markov"),
)
ADJUSTING = Option("Shift a route's stations wherever that protects more at no loss.", False)
OPTIONS = {
    "best": {"sampling": SAMPLING},
    "cass": {"sampling": SAMPLING, "route_adjust": replace(ADJUSTING, default=True)},
    "dass": {"sampling": SAMPLING, "route_adjust": ADJUSTING},
    "shadow": {"sampling": SAMPLING, "route_adjust": ADJUSTING},
}


def _run(name: str, game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    # Imported here so that only a process that solves loads HiGHS and numba.
    from planner.missions.escort.methods import run

    return run(name, game, budget, rng, options)


def _stakes(scenario: Scenario, settings: EscortSettings) -> list[Any]:
    lanes = [[lane.id, np.array(lane.path, float).tolist()] for lane in settings.chosen_lanes(scenario)]
    ferries = [
        [f.id, f.lane, [[clock_seconds(t), float(at)] for t, at in f.timetable], np.array(f.value, float).tolist()]
        for f in sorted(settings.chosen_ferries(scenario), key=lambda ferry: ferry.id)
    ]
    return [*lanes, *ferries]


ESCORT = Kind(
    name="escort",
    title="Ferry escort",
    settings=EscortSettings,
    starter=defaults.starter,
    suggested=suggested,
    problems=problems,
    stakes=_stakes,
    own_plane=lambda scenario, settings: harbour_of(scenario, settings).plane,
    game=build_game,
    methods={name: Method(partial(_run, name), options) for name, options in OPTIONS.items()},
    warming="planner.missions.escort.best.warming",
    objective="attacker_utility",
    maximises=False,
    assess=assess,
    sample=draw.sample,
    patrols=draw.patrols,
    contest=EscortContest,
    habit=HABIT,
    knobs=("boats", "speed_kmh"),
    carry=lambda scenario, settings, strategy: (
        strategy | {"lottery": widened(strategy["lottery"], settings.boats, idle=False)}
    ),
)
