"""Draws a day's responses from a strategy, and lays them and the guards' reach on the streets."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from planner.errors import InputError, about
from planner.missions.alarm.rules import Rules, read_groups
from planner.missions.alarm.settings import OVERTIME_S, AlarmSettings
from planner.missions.alarm.signals import signals
from planner.missions.lottery import Routes, read_routes
from planner.network.graph import Graph
from planner.network.layout import layout_of
from planner.network.reach import Reach
from planner.network.survey import place_name
from planner.network.ways import Ways, ways_of
from planner.patrols.driving import drive
from planner.patrols.patrol import Alarm, Deadline, Patrol, Track
from planner.scenario.items import Target
from planner.scenario.model import Scenario
from planner.scenario.values import Json, clock_seconds

# An attacker may trip a sensor to watch the response, so each alarm of a day gets a draw of its own.
DRAWS = 3


def sample(scenario: Scenario, settings: AlarmSettings, strategy: Json, rng: random.Random) -> Json:
    posts, responses = strategy["posts"], {}
    for sensor in signals(scenario, settings):
        draws: list[Routes] = [[[] for _ in posts] for _ in range(DRAWS)]
        for group in read_groups(settings, strategy["responses"], sensor, len(posts)):
            chances, options = zip(*group.lottery, strict=True)
            for drawn, routes in zip(draws, rng.choices(options, chances, k=DRAWS), strict=True):
                for guard, route in zip(group.guards, routes, strict=True):
                    drawn[guard] = route
        responses[sensor] = draws
    return {"posts": posts, "responses": responses}


def _track(ways: Ways, unit: str, base: str, post: int, targets: list[Target]) -> Track:
    at, passed, edges = post, {post}, []
    for goal in (ways.layout.node_index[target.node or ""] for target in targets):
        if goal not in passed:
            (way, nodes), at = ways.between(at, goal), goal
            edges += way
            passed.update(nodes)
    return drive(ways.layout, unit, base, post, edges, ways.seconds, targets)


def patrols(scenario: Scenario, settings: AlarmSettings, day: Json, only: str | None) -> Iterator[Patrol]:
    layout, rules = layout_of(scenario), Rules(scenario, settings)
    ways = ways_of(layout, settings.speed_kmh, settings.closed)
    posts, responses = rules.posts(day.get("posts")), day.get("responses")
    landmarks = {target.node: target.name for target in scenario.targets if target.name}
    bases = {
        post: ", ".join(dict.fromkeys(filter(None, [landmarks.get(post), place_name(layout, layout.node_index[post])])))
        or f"junction {post}"
        for post in posts
    }
    for sensor in (sensor for sensor in scenario.sensors if sensor.id in rules.signals and only in (None, sensor.id)):
        with about(f"sensor {sensor.id!r}"):
            if not (isinstance(responses, dict) and isinstance(raw := responses.get(sensor.id), list) and raw):
                raise InputError("it has no drawn response")
            draws = [read_routes(drawn, len(posts), "a draw") for drawn in raw]
            rules.check_routes(run for routes in draws for run in zip(posts, routes, strict=True))
        watched = sorted((rules.targets[id] for id in rules.signals[sensor.id]), key=lambda target: -target.value)
        for number, routes in enumerate(draws, 1):
            tracks = []
            for guard, (post, route) in enumerate(zip(posts, routes, strict=True), 1):
                stops = [rules.targets[id] for id in dict.fromkeys(route)]
                track = _track(ways, f"Guard {guard}", bases[post], layout.node_index[post], stops)
                timed = (stop._replace(due_s=settings.attack_s(rules.targets[stop.target])) for stop in track.stops)
                tracks.append(replace(track, stops=tuple(timed)))
            alarm = Alarm(
                sensor.id, sensor.label, number, _deadlines(settings, watched, tracks), layout.places(watched)
            )
            yield Patrol(layout, clock_seconds(settings.start), tuple(tracks), alarm)


def _deadlines(settings: AlarmSettings, targets: list[Target], tracks: list[Track]) -> tuple[Deadline, ...]:
    stops = sorted((stop for track in tracks for stop in track.stops), key=lambda stop: -stop.time_s)
    first = {stop.target: stop.time_s for stop in stops}
    return tuple(Deadline(target.id, settings.attack_s(target), first.get(target.id)) for target in targets)


def reach(scenario: Scenario, settings: AlarmSettings, posts: Sequence[str]) -> Reach:
    layout = layout_of(scenario)
    targets = [target for target in settings.chosen_targets(scenario) if settings.attack_s(target) < np.inf]
    nodes = np.array([layout.node_index[target.node or ""] for target in targets], int)
    due = np.array([settings.attack_s(target) for target in targets]) + OVERTIME_S
    graph = Graph.of(layout, settings.speed_kmh, settings.closed)
    return Reach(graph, [layout.node_index[post] for post in posts], nodes, due)
