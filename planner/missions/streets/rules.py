"""The rules of a closed walk, for scoring. They share no logic with the solvers that they check."""

import math
from collections.abc import Sequence

from planner.errors import InputError
from planner.missions.streets.settings import OVERTIME_S, DepotSettings
from planner.network.layout import layout_of
from planner.scenario.model import Scenario


class Rules:
    def __init__(self, scenario: Scenario, settings: DepotSettings, shift_s: float = math.inf) -> None:
        self._depot, self._shift_s = settings.depot, shift_s
        seconds = layout_of(scenario).seconds(settings.speed_kmh).tolist()
        closed = set(settings.closed)
        self._open = {
            edge.id: (edge.from_node, edge.to_node, edge.oneway, time)
            for edge, time in zip(scenario.edges, seconds, strict=True)
            if edge.id not in closed
        }

    def driven(self, route: Sequence[object]) -> tuple[list[str], list[float]]:
        """The node at which each edge of a lawful route ends, and its seconds. Any other route is an error."""
        here, nodes, times = self._depot, [], []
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
            nodes.append(here)
            times.append(time)
        if here != self._depot:
            raise InputError(f"a route ends at node {here!r}, not at the depot")
        if (total := math.fsum(times)) > self._shift_s + OVERTIME_S:
            raise InputError(f"a route takes {total:g} s, and the shift is {self._shift_s:g} s")
        return nodes, times
