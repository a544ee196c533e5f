"""Reads a strategy's posts and lotteries, and checks that each guard comes in time. It uses no solver's code."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from planner import wording
from planner.errors import InputError, about
from planner.missions.alarm.settings import OVERTIME_S, AlarmSettings
from planner.missions.alarm.signals import signals
from planner.missions.links import CHUNK_CELLS, street_links
from planner.missions.lottery import Routes, read_lottery
from planner.network.layout import Layout, layout_of
from planner.scenario.memo import by_owner
from planner.scenario.model import Scenario


class Group(NamedTuple):
    guards: list[int]
    lottery: list[tuple[float, Routes]]


class _Streets:
    """Quickest times between nodes. Those asked for are remembered, as every plan of a solve asks again."""

    def __init__(self, layout: Layout, speed_kmh: float, closed: Iterable[str]) -> None:
        self.links = street_links(layout, speed_kmh, closed)
        self.known: dict[tuple[int, int], float] = {}

    def measure(self, pairs: set[tuple[int, int]], limit_s: float) -> None:
        ends = defaultdict(list)
        for start, end in pairs:
            if self.known.get((start, end), np.inf) == np.inf:
                ends[start].append(end)
        starts, chunk = list(ends), 1 + CHUNK_CELLS // self.links.shape[0]
        for first in range(0, len(starts), chunk):
            some = starts[first : first + chunk]
            for start, times in zip(some, dijkstra(self.links, indices=some, limit=limit_s), strict=True):
                self.known.update({(start, end): float(times[end]) for end in ends[start]})


_streets_of = by_owner(_Streets)


class Rules:
    """Says whether posts and routes are lawful."""

    def __init__(self, scenario: Scenario, settings: AlarmSettings) -> None:
        self._settings, self._layout = settings, layout_of(scenario)
        self.targets = {target.id: target for target in settings.chosen_targets(scenario)}
        self.signals = signals(scenario, settings)
        if not self.targets:
            raise InputError("its mission has no targets")
        self._node = {id: self._layout.node_index[target.node or ""] for id, target in self.targets.items()}
        self._due = {id: settings.attack_s(target) + OVERTIME_S for id, target in self.targets.items()}
        watched = set().union(*self.signals.values())
        for id, target in self.targets.items():
            if id not in watched or self._due[id] == np.inf:
                raise InputError(f"target {target.label!r} has no {'attack time' if id in watched else 'sensor'}")
        self._streets = _streets_of(self._layout, settings.speed_kmh, settings.closed)

    def posts(self, raw: object) -> list[str]:
        settings = self._settings
        if not isinstance(raw, list) or not raw:
            raise InputError("there is no list of posts")
        for post in raw:
            if not isinstance(post, str) or post not in self._layout.node_index:
                raise InputError(f"the post {post!r} is no node")
        if settings.posts is not None:
            if sorted(raw) != sorted(settings.posts):
                raise InputError("the posts are not those that the mission fixes")
        elif len(set(raw)) < len(raw):
            raise InputError("two guards share a chosen post")
        elif settings.guards not in (None, len(raw)):
            raise InputError(f"it has {wording.count(len(raw), 'post')}, and the mission asks for {settings.guards}")
        elif settings.fewest and (unreached := self.unreached(raw)):
            raise InputError(f"no post reaches target {unreached[0]!r} in time")
        return raw

    def unreached(self, posts: Sequence[str]) -> list[str]:
        nodes = [self._layout.node_index[post] for post in posts]
        times = dijkstra(self._streets.links, indices=nodes, min_only=True)
        return [id for id, node in self._node.items() if times[node] > self._due[id]]

    def check_routes(self, runs: Iterable[tuple[str, Sequence[Any]]]) -> None:
        """Each run is a post and a route from it."""
        distinct = set()
        for post, route in runs:
            for id in route:
                if not isinstance(id, str) or id not in self.targets:
                    raise InputError(f"a route lists {id!r}, which is no target of the mission")
            distinct.add((post, *route))
        hops = {}
        for post, *route in distinct:
            nodes = [self._layout.node_index[post], *(self._node[id] for id in route)]
            hops[post, *route] = list(pairwise(nodes))
        self._streets.measure(set().union(*hops.values()), max(self._due.values()))
        for (post, *route), pairs in hops.items():
            clock = 0.0
            for id, pair in zip(route, pairs, strict=True):
                if (clock := clock + self._streets.known[pair]) > self._due[id]:
                    raise InputError(f"the guard from {post!r} comes too late to target {id!r}")


def read_groups(settings: AlarmSettings, responses: object, sensor: str, guards: int) -> list[Group]:
    with about(f"the response to sensor {sensor!r}"):
        raw = responses.get(sensor) if isinstance(responses, dict) else None
        if not isinstance(raw, list):
            raise InputError("it is missing")
        teams = [group.get("guards") if isinstance(group, dict) else None for group in raw]
        wanted = [list(range(guards))] if settings.coordination == "full" else [[guard] for guard in range(guards)]
        members = [team for team in teams if isinstance(team, list) and all(type(guard) is int for guard in team)]
        if len(members) < len(teams) or sorted(map(sorted, members)) != wanted:
            raise InputError(f"its groups of guards do not fit the coordination {settings.coordination!r}")
        return [Group(group["guards"], read_lottery(group.get("lottery"), len(group["guards"]))) for group in raw]
