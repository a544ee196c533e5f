"""Changes to lanes that their ferries and their landings' names must follow."""

from collections.abc import Container, Iterable, Mapping
from dataclasses import replace

from planner.scenario import edits
from planner.scenario.items import Ferry, Lane
from planner.scenario.model import Scenario
from planner.scenario.values import Point


def landings_of(lane: Lane) -> list[tuple[Point, str]]:
    """Its start and its end, each with its name or ""."""
    return list(zip((lane.path[0], lane.path[-1]), lane.landings or ("", ""), strict=True))


def landing_names(lanes: Iterable[Lane]) -> dict[Point, str]:
    return {point: name for lane in lanes for point, name in landings_of(lane) if name}


def with_landings(lane: Lane, names: Mapping[Point, str]) -> Lane:
    """Its ends that are among `names` take them."""
    start, end = (names.get(point, name) for point, name in landings_of(lane))
    landings = (start, end) if start or end else None
    return lane if landings == lane.landings else replace(lane, landings=landings)


def reverse_lanes(scenario: Scenario, ids: Container[str]) -> Scenario:
    """Their ferries sail as before."""
    lanes = [
        replace(lane, path=lane.path[::-1], landings=lane.landings and lane.landings[::-1])
        for lane in scenario.lanes
        if lane.id in ids
    ]
    ferries = [_mirrored(ferry) for ferry in scenario.ferries if ferry.lane in ids]
    return edits.put(edits.put(scenario, "lanes", *lanes), "ferries", *ferries)


def _mirrored(ferry: Ferry) -> Ferry:
    value = ferry.value
    if isinstance(value, tuple):
        value = tuple({round(1 - share, 12): worth for share, worth in reversed(value)}.items())
    return replace(ferry, timetable=tuple((time, round(1 - share, 12)) for time, share in ferry.timetable), value=value)
