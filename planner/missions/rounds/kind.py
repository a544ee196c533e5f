"""The `rounds` mission, as the rest of Watchbill sees it."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import numpy as np

from planner.missions.assessment import Assessment
from planner.missions.kind import Kind, Method, Option, Study
from planner.missions.rounds import draw
from planner.missions.rounds.assess import assess
from planner.missions.rounds.contest import RoundsContest
from planner.missions.rounds.game import Game, build_game
from planner.missions.rounds.habit import HABIT
from planner.missions.rounds.problems import problems, starter, suggested
from planner.missions.rounds.settings import RoundsSettings
from planner.scenario.model import Scenario
from planner.scenario.results import Plan
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step

TRACED = ("tsp-b", "bwalk", "state-graph")
BACKBONE = Option("What it varies: one tour of all targets, or bgt's pieces of tours.", "both", ("both", "tour", "bgt"))
OPTIONS = {
    "best": {},
    "bgt": {},
    "tsp-b": {"alpha": Option("The chance of keeping each stop.", None, low=0.01, high=1), "backbone": BACKBONE},
    "bwalk": {"alpha": Option("How strongly short moves are favoured.", None, low=1, high=100), "backbone": BACKBONE},
    "state-graph": {
        "alpha": Option("How strongly the random form favours the move that leaves the least loss standing.", None),
        "form": Option("The best fixed round of a small site, or a random walk.", "both", ("both", "exact", "random")),
    },
    "min-kemeny": {},
    "max-entropy": {},
}


def _run(name: str, game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    # Imported here so that only a process that solves loads HiGHS and numba.
    from planner.missions.rounds.methods import run

    return run(name, game, budget, rng, options)


def _stakes(scenario: Scenario, settings: RoundsSettings) -> list[Any]:
    targets = sorted(settings.chosen_targets(scenario), key=lambda target: target.id)
    return [[target.id, target.node, [float(term) for term in target.rates]] for target in targets]


def _traced(settings: RoundsSettings, assessment: Assessment) -> dict[str, Json]:
    alone = {"tsp-b": {"backbone": "tour"}, "bwalk": {"backbone": "tour"}, "state-graph": {"form": "random"}}
    return {name: {"method": name, "options": alone[name]} for name in TRACED}


def _traces(settings: RoundsSettings, own: Plan, others: Mapping[str, Plan]) -> Json:
    return {"tradeoff": {name: trace for plan in others.values() for name, trace in (plan.tradeoff or {}).items()}}


ROUNDS = Kind(
    name="rounds",
    title="Roving guard",
    settings=RoundsSettings,
    starter=starter,
    suggested=suggested,
    problems=problems,
    stakes=_stakes,
    game=build_game,
    methods={name: Method(partial(_run, name), options) for name, options in OPTIONS.items()},
    warming="planner.missions.rounds.best.warming",
    objective="attacker_utility",
    maximises=False,
    timed_losses=True,
    assess=assess,
    sample=draw.sample,
    patrols=draw.patrols,
    contest=RoundsContest,
    habit=HABIT,
    knobs=("speed_kmh",),
    studies={"tradeoff": Study("Vary the randomness", _traced, _traces)},
)
