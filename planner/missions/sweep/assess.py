"""Scores a `sweep` strategy by the mission's rules alone."""

import math

from planner import wording
from planner.errors import InputError, about
from planner.missions.assessment import Assessment, Exposure, Measure, Pass, Words, Workload
from planner.missions.lottery import read_routes
from planner.missions.streets.rules import Rules
from planner.missions.streets.settings import DepotSettings
from planner.scenario.model import Scenario
from planner.scenario.values import Json

WORDS = Words(caveat="A sweep is the same every day, so anyone who has seen one can foresee the next.")


def assess(scenario: Scenario, settings: DepotSettings, strategy: Json) -> Assessment:
    targets, rules = settings.chosen_targets(scenario), Rules(scenario, settings)
    if not targets:
        raise InputError("its mission has no targets")
    seconds, met = [], list[tuple[float, int, str | None, str | None, float]]()
    for unit, route in enumerate(read_routes(strategy.get("routes"), settings.vehicles, "the strategy")):
        with about(f"vehicle {unit + 1}"):
            nodes, times = rules.driven(route)
        seconds.append(math.fsum(times))
        now = 0.0
        met += [(now, unit, settings.depot, None, 0.0)] if route else []
        for edge, node, time in zip(route, nodes, times, strict=True):
            met += [(now + time / 2, unit, None, edge, time), (now := now + time, unit, node, None, 0.0)]
    # The earliest is written last, and so stays.
    first = {
        (node, edge): (Pass(unit, when), time) for when, unit, node, edge, time in sorted(met, key=lambda m: -m[0])
    }
    if missed := [repr(target.id) for target in targets if (target.node, target.edge) not in first]:
        raise InputError(f"no route passes target {wording.some(missed)}")
    first_s = [0.0] * settings.vehicles
    for (unit, _), time in (first[place] for place in {(target.node, target.edge) for target in targets}):
        first_s[unit] += time
    passes = {target.id: first[target.node, target.edge][0] for target in targets}
    exposures = tuple(Exposure(target.id, target.label, 0.0, target.value, 1.0) for target in targets)
    return Assessment(
        figures={"longest_s": max(seconds)},
        attacked=exposures[0],
        exposures=exposures,
        routine=0.0,
        measure=Measure("Longest route, min", 1 / 60),
        tolerance=1e-9 * max(seconds) + 1e-9,
        words=WORDS,
        driven={edge: 1.0 for _, edge in first if edge},
        workload=Workload(tuple(seconds), tuple(first_s), passes),
    )
