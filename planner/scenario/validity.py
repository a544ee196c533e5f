"""The rules that span fields or items. A scenario that breaks one is not opened."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from itertools import pairwise

from planner import limits
from planner.errors import InputError
from planner.scenario.items import Ferry, Item, Sensor, Target
from planner.scenario.model import GROUPS, Scenario
from planner.scenario.values import Point, clock_seconds


def check_size(group: str, size: int) -> None:
    if group in limits.ITEMS:
        limits.ITEMS[group].check(size)


def validate(scenario: Scenario) -> None:
    if picture := scenario.backdrop.picture:
        limits.PICTURE.check(len(picture.data) * 3 // 4 - picture.data[-2:].count("="))
    for fault in _faults(scenario):
        raise InputError(fault)


def _faults(scenario: Scenario) -> Iterator[str]:
    ids: dict[str, Counter[str]] = {}
    for group, (_, noun) in GROUPS.items():
        check_size(group, len(getattr(scenario, group)))
        ids[group] = Counter(item.id for item in getattr(scenario, group))
        yield from (f"{noun} {id!r}: this id is used {n} times" for id, n in ids[group].items() if n > 1)
    for noun, id, field, group, other in _references(scenario):
        if other is not None and other not in ids[group]:
            yield f"{noun} {id!r}: {field} names {GROUPS[group][1]} {other!r}, which does not exist"
    for group in ("targets", "sensors", "ferries"):
        for item in getattr(scenario, group):
            yield from (f"{GROUPS[group][1]} {item.id!r}: {fault}" for fault in item_faults(item))
    if scenario.on_globe:
        for noun, which, points in _places(scenario):
            for x, y in points:
                if abs(x) > 180 or abs(y) > 90:
                    yield f"{noun} {which!r}: ({x:g}, {y:g}) is no longitude and latitude, but crs is EPSG:4326"
    if scenario.timezone is not None and scenario.timezone not in timezones():
        yield f"timezone {scenario.timezone!r} is not an IANA name such as 'Europe/Lisbon'"


@cache
def timezones() -> frozenset[str]:
    """Those that ship with Watchbill. A system's own may differ, or be found in any letter case."""
    return frozenset(files("tzdata").joinpath("zones").read_text("utf-8").split())


def _references(scenario: Scenario) -> Iterator[tuple[str, str, str, str, str | None]]:
    for edge in scenario.edges:
        yield "edge", edge.id, "from", "nodes", edge.from_node
        yield "edge", edge.id, "to", "nodes", edge.to_node
    for target in scenario.targets:
        yield "target", target.id, "node", "nodes", target.node
        yield "target", target.id, "edge", "edges", target.edge
    for sensor in scenario.sensors:
        yield from (("sensor", sensor.id, "targets", "targets", id) for id in sensor.targets or ())
    for ferry in scenario.ferries:
        yield "ferry", ferry.id, "lane", "lanes", ferry.lane


def _places(scenario: Scenario) -> Iterator[tuple[str, str | int, Iterable[Point]]]:
    yield from (("node", node.id, [(node.x, node.y)]) for node in scenario.nodes)
    yield from (("edge", edge.id, edge.path) for edge in scenario.edges)
    yield from (("lane", lane.id, lane.path) for lane in scenario.lanes)
    yield from (("sensor", s.id, s.area or [(s.x or 0, s.y or 0)]) for s in scenario.sensors)
    if picture := scenario.backdrop.picture:
        yield "backdrop", "picture", [(picture.x, picture.y)]
    for number, shape in enumerate(scenario.backdrop.shapes, 1):
        yield from (("backdrop shape", number, points) for points in (*shape.rings, shape.line))


def item_faults(item: Item) -> Iterator[str]:
    """What is wrong between an item's own fields."""
    if isinstance(item, Target):
        yield from _target_faults(item)
    elif isinstance(item, Sensor):
        yield from _sensor_faults(item)
    elif isinstance(item, Ferry):
        yield from _ferry_faults(item)


def _target_faults(target: Target) -> Iterator[str]:
    if (target.node is None) == (target.edge is None):
        yield "it needs either a node or an edge, and not both"
    if target.reward + target.loss < 0:
        yield f"defender_reward + defender_loss must be at least 0, not {target.reward + target.loss:g}"


def _sensor_faults(sensor: Sensor) -> Iterator[str]:
    if sensor.radius_m is not None and None in (sensor.x, sensor.y):
        yield "radius_m needs an x and a y"
    if sum(way is not None for way in (sensor.targets, sensor.radius_m, sensor.area)) != 1:
        yield "it needs exactly one of targets, radius_m and area"


def _ferry_faults(ferry: Ferry) -> Iterator[str]:
    for (before, _), (after, _) in pairwise(ferry.timetable):
        if clock_seconds(after) <= clock_seconds(before):
            yield f"the timetable's times must increase, but {after} follows {before}"
    if isinstance(ferry.value, tuple):
        for (low, _), (high, _) in pairwise(ferry.value):
            if high <= low:
                yield f"the value's fractions must increase, but {high:g} follows {low:g}"
