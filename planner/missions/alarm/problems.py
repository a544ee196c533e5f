"""What keeps an `alarm` mission from being solved, or leaves targets unprotected."""

from collections.abc import Iterator

import numpy as np

from planner import wording
from planner.missions.alarm.game import MOST_REACH, TOO_LARGE
from planner.missions.alarm.settings import OVERTIME_S, AlarmSettings
from planner.missions.alarm.signals import signals
from planner.missions.junction_targets import on_streets
from planner.network.graph import Graph
from planner.network.layout import layout_of
from planner.network.snapping import nearest_node
from planner.scenario.items import Ref, Target
from planner.scenario.model import Scenario
from planner.scenario.problems import NO_SENSOR, OUT_OF_REACH, Problem, Repair

USUAL_ATTACK_S = 300


def problems(scenario: Scenario, settings: AlarmSettings) -> Iterator[Problem]:
    targets = settings.chosen_targets(scenario)
    yield from on_streets(scenario, settings)
    for target in (unwatched := settings.unwatched(scenario)):
        message = f"target {target.label!r} keeps its whole value, because its sensors are out"
        yield Problem("warning", message, where=Ref("targets", target.id), sort="targets whose sensors are out")
    if not targets:
        none = (
            "every sensor is out" if unwatched else "there are no targets on junctions to protect. Add or import some."
        )
        yield Problem("error", none)
        return
    watched = set().union(*signals(scenario, settings).values())
    for target in targets:
        where = Ref("targets", target.id)
        if target.id not in watched:
            message = f"no sensor watches target {target.label!r}, so no alarm would call a guard. Give it a sensor."
            repair = Repair("Give it a sensor", "add_sensor", (target.id,), for_all=True)
            yield Problem("error", message, where=where, sort=NO_SENSOR, repairs=(repair,))
        if settings.attack_s(target) == np.inf:
            message = (
                f"target {target.label!r} has no attack time. Give it one, or give the mission one for all such "
                "targets (attack_time_s)."
            )
            text, ids = f"Give it {wording.duration(USUAL_ATTACK_S)}", (target.id, str(USUAL_ATTACK_S))
            repair = Repair(text, "attack_time", ids, for_all=True)
            yield Problem("error", message, where=where, sort="targets without an attack time", repairs=(repair,))
    if settings.posts:
        yield from _out_of_reach(scenario, settings, targets)
        if settings.guards not in (None, len(settings.posts)):
            yield Problem("warning", f"guards has no effect: each of the {len(settings.posts)} fixed posts has one")
    elif (settings.guards or 0) > len(scenario.nodes):
        nodes = wording.count(len(scenario.nodes), "junction")
        yield Problem("error", f"{settings.guards} guards need a junction each, and the site has only {nodes}")
    elif len(scenario.nodes) * len(targets) > MOST_REACH and _fewest_pairs(scenario, settings, targets) > MOST_REACH:
        yield Problem("error", TOO_LARGE)


def _fewest_pairs(scenario: Scenario, settings: AlarmSettings, targets: tuple[Target, ...]) -> int:
    """Those in reach by way of one central junction. To count all takes seconds, so only a solve does."""
    layout = layout_of(scenario)
    graph, hub = (
        Graph.of(layout, settings.speed_kmh, settings.closed),
        nearest_node(layout, layout.node_xy.mean(axis=0)),
    )
    to_hub, onward = np.sort(graph.reversed.soonest([hub])), graph.soonest([hub])
    timed = (target for target in targets if settings.attack_s(target) < np.inf)
    spare = [settings.attack_s(target) - onward[layout.node_index[target.node or ""]] for target in timed]
    return int(to_hub.searchsorted(spare).sum())


def _out_of_reach(scenario: Scenario, settings: AlarmSettings, targets: tuple[Target, ...]) -> Iterator[Problem]:
    layout = layout_of(scenario)
    graph = Graph.of(layout, settings.speed_kmh, settings.closed)
    times = graph.soonest([layout.node_index[post] for post in settings.posts or ()])
    for target in sorted(targets, key=lambda target: -target.value):
        needs_s, has_s = times[layout.node_index[target.node or ""]], settings.attack_s(target)
        if needs_s > has_s + OVERTIME_S:
            cause = "no way leads there from a post"
            if needs_s < np.inf:
                cause = f"the nearest guard needs {wording.duration(needs_s)}, an attack {wording.duration(has_s)}"
            message = f"target {target.label!r} is out of reach: {cause}"
            yield Problem("warning", message, where=Ref("targets", target.id), sort=OUT_OF_REACH)
