"""The `alarm` mission, as the rest of Watchbill sees it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from planner.missions.alarm import draw
from planner.missions.alarm.assess import assess
from planner.missions.alarm.contest import AlarmContest
from planner.missions.alarm.game import Game, build_game
from planner.missions.alarm.habit import HABIT, carry
from planner.missions.alarm.problems import problems
from planner.missions.alarm.settings import AlarmSettings, starter
from planner.missions.alarm.signals import signals
from planner.missions.alarm.studies import STUDIES
from planner.missions.kind import Kind, Method, Option
from planner.scenario.model import Scenario
from planner.scenario.values import Json
from planner.solving.budget import Budget
from planner.solving.step import Step

LISTERS, COVERS = ("covering-sets", "branch-and-bound", "monotonic"), ("ilp", "greedy", "tree")
COUNTING = "How the fewest guards are found."
INSERTING = {
    "rho": Option("The share of insertions that never backtrack: 0 is exact, and 1 is greedy.", 0.0, high=1),
    "delta": Option("A target is tight, and goes first, if its attack takes under this many trips to it.", 2.0),
}
ORDERING = {"orders": Option("How many random orders of the targets to try.", 20)}
TEAM = {
    "response": Option("How the best joint route is found.", "milp", ("milp", "greedy")),
    "cover": Option(COUNTING, "ilp", COVERS),
    "routes": Option("How each guard's routes are listed.", LISTERS[0], LISTERS),
    **INSERTING,
    **ORDERING,
}
OPTIONS = {
    "best": {
        "cover": Option(COUNTING, "search", ("search", *COVERS)),
        "every_post": Option("For one guard: also work out what every other post would be worth.", False),
    },
    "covering-sets": {},
    "branch-and-bound": INSERTING,
    "monotonic": ORDERING,
    "single-route": {},
    "row-generation": TEAM,
    "enumerate": TEAM,
}


def _run(name: str, game: Game, budget: Budget, rng: np.random.Generator, options: Json) -> Iterator[Step]:
    # Imported here so that only a process that solves loads HiGHS.
    from planner.missions.alarm.methods import run

    steps = run(name, game, budget, rng, options)
    return (_with_unwatched(step, game.unwatched) for step in steps) if game.unwatched else steps


def _with_unwatched(step: Step, value: float) -> Step:
    """The search knows only the targets that a working sensor watches. He can always have this `value` elsewhere."""
    findings = {name: found for name, found in step.findings.items() if name != "missed_detections"}
    for name in ("post_worth", "post_worth_at_best"):
        if findings.get(name):
            findings[name] = {node: max(value, worth) for node, worth in findings[name].items()}
    return replace(step, bound=None if step.bound is None else max(value, step.bound), findings=findings)


def _stakes(scenario: Scenario, settings: AlarmSettings) -> list[Any]:
    targets = sorted(settings.chosen_targets(scenario), key=lambda target: target.id)
    times = [None if target.attack_time_s is None else float(target.attack_time_s) for target in targets]
    # Rounded, so that the order in which weights are added up cannot matter.
    chances = [[s, id, round(p, 10)] for s, watched in signals(scenario, settings).items() for id, p in watched.items()]
    unwatched = sorted([target.id, float(target.value)] for target in settings.unwatched(scenario))
    stakes = [[t.id, t.node, float(t.value), time] for t, time in zip(targets, times, strict=True)]
    return [*stakes, *sorted(chances), *unwatched]


ALARM = Kind(
    name="alarm",
    title="Guard posts and alarm response",
    settings=AlarmSettings,
    starter=starter,
    problems=problems,
    stakes=_stakes,
    game=build_game,
    methods={name: Method(partial(_run, name), options) for name, options in OPTIONS.items()},
    warming="planner.missions.alarm.best.warming",
    objective="attacker_utility",
    maximises=False,
    assess=assess,
    sample=draw.sample,
    patrols=draw.patrols,
    reach=draw.reach,
    contest=AlarmContest,
    habit=HABIT,
    knobs=("guards", "speed_kmh"),
    carry=carry,
    studies=STUDIES,
    triggers=lambda scenario, settings: list(signals(scenario, settings)),
)
