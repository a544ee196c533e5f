"""Finds the stops and the lanes that a table names."""

from collections import defaultdict
from collections.abc import Iterable

from planner import wording
from planner.errors import InputError
from planner.importers.clocks import ENDS
from planner.importers.features import key
from planner.importers.sailings.trips import Stop
from planner.scenario.items import Lane
from planner.scenario.lanes import landings_of
from planner.scenario.model import Scenario
from planner.scenario.values import Point

NAME_THEM = "Name the landings of the site's lanes, or its junctions, or give the table columns of coordinates."


class Places:
    def __init__(self, site: Scenario, listed: Iterable[Stop]) -> None:
        """`listed` are the stops that the file itself places."""
        self._site, at = site, {node.id: (node.x, node.y) for node in site.nodes}
        first = {key(stop.name): stop for stop in reversed(list(listed))}
        kinds = (
            first.values(),
            [Stop(name, point) for lane in site.lanes for point, name in landings_of(lane)],
            [Stop(node.name, at[node.id]) for node in site.nodes if node.name],
            [Stop(target.name, at[target.node]) for target in site.targets if target.name and target.node],
        )
        self._kinds = [_by_name(stops) for stops in kinds]
        self._ids = at

    def knows(self, name: str) -> bool:
        return name in self._ids or any(key(name) in known for known in self._kinds)

    def stop(self, where: str, name: str | None, point: Point | None = None, lane: Lane | None = None) -> Stop:
        if point:
            return Stop(name or "", point)
        if not name:
            raise InputError(f"{where}: a stop is missing")
        for word, (end, own) in zip(ENDS, landings_of(lane) if lane else (), strict=False):
            if key(name) in (word, key(own)):
                return Stop(own, end)
        for known in self._kinds:
            if len(found := known.get(key(name), {})) > 1:
                raise InputError(f"{where}: {len(found)} places are called {name!r}. Rename all but one.")
            if found:
                return next(iter(found.values()))
        if name in self._ids:
            return Stop(name, self._ids[name])
        names = sorted({stop.name for known in self._kinds for found in known.values() for stop in found.values()})
        advice = f"{wording.choices(name, names)} " if names else ""
        raise InputError(f"{where}: there is no stop {name!r}. {advice}{NAME_THEM}")

    def lane(self, where: str, name: str | None) -> Lane | None:
        if not name:
            return None
        lanes = self._site.lanes
        found = [lane for lane in lanes if lane.id == name] or [
            lane for lane in lanes if key(name) in (key(lane.label), key(lane.id))
        ]
        if len(found) > 1:
            ids = wording.some([lane.id for lane in found])
            raise InputError(f"{where}: {len(found)} lanes are called {name!r}. Rename one, or write its id: {ids}.")
        if not found:
            advice = wording.choices(name, [lane.label for lane in lanes]) if lanes else "Draw or import it first."
            raise InputError(f"{where}: there is no lane {name!r}. {advice}")
        return found[0]


def _by_name(stops: Iterable[Stop]) -> dict[str, dict[Point, Stop]]:
    known = defaultdict[str, dict[Point, Stop]](dict)
    for stop in stops:
        if key(stop.name):
            known[key(stop.name)][stop.point] = stop
    return known
