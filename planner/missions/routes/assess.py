"""Scores a strategy by the mission's rules alone. It shares no logic with the solvers that it checks."""

import math
from collections.abc import Sequence

import numpy as np

from planner.errors import InputError, about
from planner.missions.assessment import Assessment, Exposure, Measure
from planner.missions.lottery import read_lottery
from planner.missions.routes.settings import OVERTIME_S, TIE, RoutesSettings
from planner.network.layout import layout_of
from planner.scenario.model import Scenario
from planner.scenario.values import Json


class Rules:
    """Says whether a route is a lawful closed walk."""

    def __init__(self, scenario: Scenario, settings: RoutesSettings) -> None:
        self._settings = settings
        seconds = layout_of(scenario).seconds(settings.speed_kmh).tolist()
        closed = set(settings.closed)
        self._open = {
            edge.id: (edge.from_node, edge.to_node, edge.oneway, time)
            for edge, time in zip(scenario.edges, seconds, strict=True)
            if edge.id not in closed
        }

    def visited(self, route: Sequence[object]) -> set[str]:
        """The nodes that a lawful route touches. Any other route is an error."""
        here, nodes, times = self._settings.depot, set(), []
        for id in route:
            if not isinstance(id, str) or id not in self._open:
                raise InputError(f"edge {id!r} is closed or does not exist")
            start, end, oneway, time = self._open[id]
            if here == start:
                here = end
            elif here != end:
                raise InputError(f"edge {id!r} does not touch node {here!r}, where the vehicle is")
            elif oneway:
                raise InputError(f"the one-way edge {id!r} is driven backwards")
            else:
                here = start
            nodes.add(here)
            times.append(time)
        if here != self._settings.depot:
            raise InputError(f"a route ends at node {here!r}, not at the depot")
        if (total := math.fsum(times)) > self._settings.shift_s + OVERTIME_S:
            raise InputError(f"a route takes {total:g} s, and the shift is {self._settings.shift_s:g} s")
        return nodes


def assess(scenario: Scenario, settings: RoutesSettings, strategy: Json) -> Assessment:
    targets, rules = settings.chosen_targets(scenario), Rules(scenario, settings)
    if not targets:
        raise InputError("its mission has no targets")
    value, penalty, loss, reward = np.array([(t.value, t.attacker_penalty, t.loss, t.reward) for t in targets]).T
    coverage, routine = np.zeros(len(targets)), math.inf
    for number, (chance, routes) in enumerate(read_lottery(strategy.get("lottery"), settings.vehicles), 1):
        with about(f"day {number} of the lottery"):
            nodes = set().union(*map(rules.visited, routes))
        edges = set().union(*routes)
        watched = np.array([target.node in nodes or target.edge in edges for target in targets])
        coverage += chance * watched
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
    return Assessment(
        figures={"attacker_utility": float(his.max()), "defender_utility": float(hers[tied].max())},
        attacked=exposures[attacked],
        exposures=exposures,
        routine=routine,
        measure=Measure("Attacker expects", -1) if zero_sum else Measure("You expect", 1, own=True),
        tolerance=2 * tie * float(((loss + reward) / (value + penalty))[tied].max()) + 1e-12,
    )
