"""Scores a strategy by the mission's rules alone. It shares no logic with the solvers that it checks."""

import math
from collections import defaultdict

import numpy as np

from planner.errors import InputError, about
from planner.missions.assessment import Assessment, Exposure, Measure, Variety
from planner.missions.lottery import read_lottery
from planner.missions.routes.settings import TIE, RoutesSettings
from planner.missions.streets.rules import Rules
from planner.network.layout import layout_of
from planner.scenario.model import Scenario
from planner.scenario.values import Json


def assess(scenario: Scenario, settings: RoutesSettings, strategy: Json) -> Assessment:
    targets, rules = settings.chosen_targets(scenario), Rules(scenario, settings, settings.shift_s)
    if not targets:
        raise InputError("its mission has no targets")
    value, penalty, loss, reward = np.array([(t.value, t.attacker_penalty, t.loss, t.reward) for t in targets]).T
    layout, days = layout_of(scenario), defaultdict[object, float](float)
    numbers = {edge.id: number for number, edge in enumerate(scenario.edges)}
    coverage, routine, driven = np.zeros(len(targets)), math.inf, np.zeros(len(scenario.edges))
    for number, (chance, routes) in enumerate(read_lottery(strategy.get("lottery"), settings.vehicles), 1):
        with about(f"day {number} of the lottery"):
            nodes = set().union(*(rules.driven(route)[0] for route in routes))
        edges = set().union(*routes)
        watched = np.array([target.node in nodes or target.edge in edges for target in targets])
        coverage += chance * watched
        driven[[numbers[id] for id in edges]] += chance
        days[tuple(sorted(map(tuple, routes)))] += chance
        routine = min(routine, float(np.where(watched, -penalty, value).max()))
    coverage = np.minimum(coverage, 1)
    for target, chance in zip(targets, coverage, strict=True):
        if chance < settings.at_least.get(target.id, 0) - 1e-6:
            raise InputError(f"target {target.id!r} is watched less often than at_least asks")

    his = (1 - coverage) * value - coverage * penalty
    hers = coverage * reward - (1 - coverage) * loss
    tie = TIE * float((value + penalty).max())
    tied = np.flatnonzero(his >= his.max() - tie)
    # Among targets that are equal for both sides, name the most valuable: it says most to a planner.
    alike = tied[hers[tied] >= hers[tied].max() - tie]
    alike = alike[his[alike] >= his[alike].max() - tie / 100]
    attacked = int(alike[value[alike].argmax()])
    exposures = tuple(
        Exposure(target.id, target.label, float(his[i]), target.value, float(coverage[i]))
        for i, target in enumerate(targets)
    )
    zero_sum = bool((loss == value).all() and (reward == penalty).all())
    daily_m = float(driven @ layout.length_m)
    shared = float(driven**2 @ layout.length_m) / daily_m if daily_m else 1.0
    return Assessment(
        figures={"attacker_utility": float(his.max()), "defender_utility": float(hers[tied].max())},
        attacked=exposures[attacked],
        exposures=exposures,
        routine=routine,
        measure=Measure("Attacker expects", -1) if zero_sum else Measure("You expect", 1, own=True),
        tolerance=2 * tie * float(((loss + reward) / (value + penalty))[tied].max()) + 1e-12,
        driven={scenario.edges[edge].id: min(1.0, float(driven[edge])) for edge in np.flatnonzero(driven).tolist()},
        variety=Variety(sum(chance > 0 for chance in days.values()), max(days.values()), shared),
    )
